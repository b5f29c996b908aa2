"""The rows of a plot in which time runs down the page: when they are, and what they show."""

from datetime import timedelta

import numpy as np
from numpy.typing import NDArray

from ...core.clock import DayAndHour, day_and_hour
from ...core.period import Period, Span


def row_times(period: Period, span: Span, interval: int) -> list[DayAndHour]:
    """The local date and hour at the end of each step of a span."""
    steps = span.steps(interval)
    first, step = period.time_of(steps.start, interval), timedelta(hours=interval)
    return [day_and_hour(first + number * step) for number in range(steps.stop - steps.start)]


def rows_of(span: Span, interval: int, row_interval: int) -> NDArray[np.intp]:
    """The row, counted from 0, of each value that a series with this interval has in a span."""
    ends = np.arange(span.begin // interval + 1, span.end // interval + 1, dtype=np.intp) * interval
    return (ends - span.begin) // row_interval - 1


def joined(grid: NDArray[np.str_]) -> list[str]:
    """Each row of a grid of characters as one text."""
    rows: list[str] = np.ascontiguousarray(grid).view(f"U{grid.shape[1]}").ravel().tolist()
    return rows
