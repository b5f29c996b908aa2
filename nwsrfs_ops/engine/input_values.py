"""Checking an input's values over the period that is run."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta

import numpy as np

from ..cards.lines import Line
from ..core.messages import Location, Message
from ..core.period import Period, stamp
from ..deck.model import SeriesDefinition
from ..series.screening import Finding, finding_message
from ..series.series import TimeSeries

_GAP_HINT = "Fill the gaps, or choose a period without them with --start and --end."


def value_faults(
    definition: SeriesDefinition, series: TimeSeries, findings: list[Finding], period: Period, source: str
) -> Iterator[Message]:
    """Messages about an input's gaps, codes and impossible values in `period`.

    `findings` are about the whole series, and `source` is what a message calls it.
    """
    key, missing_allowed = definition.key, bool(definition.data_type and definition.data_type.missing_allowed)
    values, skipped = series.over(period), _steps_before(series, period)
    if not len(values):
        return
    missing = np.isnan(values).reshape(len(values), -1).any(axis=1)
    unreported = missing & (replace(series, values=np.zeros(len(series.values))).over(period) == 0)
    for finding in (whole.within(skipped, skipped + len(values)) for whole in findings):
        if not finding.steps.size:
            continue
        if finding.missing and not missing_allowed:
            unreported[finding.steps - skipped] = False
            outcome = f"So {key} is missing there, and {key.type} allows no gaps."
            message = finding_message(finding, series, str(key), "error", outcome)
            yield replace(message, hint=_GAP_HINT, counted=False)
        else:
            yield finding_message(finding, series, str(key), "error" if finding.unusable else "warning")
    if missing_allowed:
        if np.isnan(values).all():
            text = f"Every value of {key} in {source} is missing from {period}."
            yield Message("warning", text, definition.file_place, "Check the file and the run's period.")
        return
    if (gaps := np.flatnonzero(unreported)).size:
        first = stamp(period.time_of(gaps[0], key.interval))
        text = f"{key} is missing at {first} in {source} ({gaps.size} missing in all), and {key.type} allows no gaps."
        yield Message("error", text, gap_place(definition, series, period, int(gaps[0])), _GAP_HINT, counted=False)
    months = np.searchsorted(period.month_starts(key.interval), np.flatnonzero(missing), side="right") - 1
    for month in (period.months[number] for number in np.unique(months)):
        legacy = Line(
            "0**ERROR** INPUT TIME SERIES {:A8} {:A4} {:I2} HOURS CONTAINS MISSING DATA FOR"
            " {:I2}/{:I4}. MISSING DATA NOT ALLOWED.",
            *(*key, month.month, month.year),
        )
        yield Message("error", "", legacy=(legacy,), routine="FRDCAR")


def gap_place(definition: SeriesDefinition, series: TimeSeries, period: Period, step: int) -> Location | None:
    """The line of the value at a step of `period`, or the deck's card if it has none."""
    own = series.places(step + _steps_before(series, period)) if series.places else None
    return own if own and own.line else definition.file_place


def _steps_before(series: TimeSeries, period: Period) -> int:
    return (period.series_start(series.interval) - series.start) // timedelta(hours=series.interval)
