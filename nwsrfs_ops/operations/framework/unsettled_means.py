"""The warning that CHANGE-T and ADJUST-Q give when flows cannot be scaled to their daily means."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ...cards.lines import Line, chunks
from ...core.keys import SeriesKey
from ...core.period import Span
from .run import Run, Values32


def warn_of_unsettled_means(
    run: Run, means: SeriesKey, flow: SeriesKey, unsettled: NDArray[np.bool_], tolerance: float | np.floating, hint: str
) -> None:
    """Warn once, and list both series for each call that is `unsettled`."""
    calls = [run.period.calls[index] for index in np.flatnonzero(unsettled)]
    for call in calls:
        text = f"The volumes of {flow} did not settle within the tolerance of {tolerance:g} {during(calls)}."
        run.warning(
            call,
            text if call is calls[0] else "",
            "0          **WARNING** ADJUSTMENTS WERE STOPPED AFTER 15  ITERATIONS-ERROR WAS NOT REDUCED TO THE"
            " TOLERANCE LEVEL.",
            "          MEAN DAILY VALUES ARE",
            *_rows(run.covering(means)[call.offset : call.offset + call.days]),
            "          INSTANTANEOUS VALUES ARE",
            *_rows(run.values(flow)[call.steps(flow.interval)]),
            hint=f"The listing shows both series. {hint}",
        )


def during(calls: Sequence[Span]) -> str:
    """A phrase for a message, such as "in 3 months, first in 1994-10"."""
    return f"in {calls[0]}" if len(calls) == 1 else f"in {len(calls)} months, first in {calls[0]}"


def _rows(values: Values32) -> list[Line]:
    return [Line("{:1X,F9.1}", row) for row in chunks(values, 12)]
