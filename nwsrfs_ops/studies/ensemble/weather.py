"""ESP: a historical year's inputs, moved to the forecast window."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import groupby

import numpy as np

from ...core.messages import InputError, Location, Message, input_error, raise_errors
from ...core.period import FIRST_YEAR, LAST_YEAR, Period, stamp
from ...deck.model import Deck, Step
from ...engine.input_values import gap_place, value_faults
from ...engine.inputs import Input
from ...engine.plan import Plan
from ...operations.framework.run import Values32
from ...series.series import TimeSeries


def historical_period(window: Period, year: int) -> Period:
    """The period in `year` with the same start and as many hours as `window`.

    In a year without 29 February, a window that starts on that day starts on 1 March.
    """
    first = date(year, window.first.month, 1) + timedelta(days=window.first.day - 1)
    shift = first - window.first
    return Period(window.start + shift, window.end + shift, window.clock)


def forecast_plan(plan: Plan) -> Plan:
    """The plan for ESP traces: `plan` without its errors that the inputs do not cover the forecast window."""
    inputs = {
        name: replace(
            given,
            values=None,
            opening_messages=[*given.opening_messages, *(given.series.warnings if given.series else ())],
            reading_messages=[],
        )
        for name, given in plan.inputs.items()
    }
    return replace(plan, inputs=inputs, own_messages=[*plan.own_messages, *_updating_warnings(plan.deck)])


def refuse_own_files(deck: Deck) -> None:
    """Raise InputError if an operation reads files of its own, such as soundings: these cannot be moved in time."""
    hint = "Run the deck over the record with --save-all, and give this operation's results as inputs in its place."
    raise_errors(
        Message("error", f"{step} reads files of its own, which cannot be moved to another year.", step.place, hint)
        for segment in deck.segments
        for step in segment.steps
        if step.operation and step.operation.data_files()
    )


def _updating_warnings(deck: Deck) -> Iterator[Message]:
    for step in (step for segment in deck.segments for step in segment.steps):
        if step.operation and step.operation.without_observations():
            text = f"{step} is not updated in the traces: another year's observations would replace the forecast."
            yield Message("warning", text, step.place, "Updating still applies to the run that saves the state.")


def with_weather(plan: Plan, window: Period, year: int) -> Plan:
    """The plan with the inputs of `year`, and in which observations correct nothing."""
    source = historical_period(window, year)
    inputs = {
        name: replace(given, values=_values(given.series, source)) if given.series else given
        for name, given in plan.inputs.items()
    }
    segments = (replace(part, steps=tuple(map(_not_updating, part.steps))) for part in plan.deck.segments)
    return replace(plan, deck=replace(plan.deck, definitions=tuple(segments)), inputs=inputs)


def _not_updating(step: Step) -> Step:
    changed = step.operation and step.operation.without_observations()
    return replace(step, operation=changed) if changed else step


def _values(series: TimeSeries, period: Period) -> Values32:
    values = np.asarray(series.over(period), np.float32)
    values.flags.writeable = False
    return values


def choose_years(plan: Plan, window: Period, asked: Sequence[int] | None) -> tuple[list[int], list[Message]]:
    """The years of the traces, by default all that the inputs cover, and warnings. Raises InputError."""
    inputs = [(given, given.series) for given in plan.inputs.values() if given.series]
    place = Location(str(plan.deck.path))
    if not inputs:
        raise input_error("The deck has no inputs, so every year would give the same trace.", place, "Use run.")
    strict = [(given, series) for given, series in inputs if not _allows_gaps(given)]
    limiting = [series for _, series in strict or inputs]
    first = max(FIRST_YEAR, *(series.start.year for series in limiting))
    last = min(LAST_YEAR - window.days // 365 - 1, *(series.end.year for series in limiting))
    spanned = [year for year in range(first, last + 1) if all(_spans(one, window, year) for one in limiting)]
    gaps = {year: gap for year in spanned if (gap := _gap_warning(strict, historical_period(window, year)))}
    usable = [year for year in spanned if year not in gaps]
    if not usable:
        text = f"The inputs cover the {window.days} days from {window.first.day} {window.first:%B} in no year."
        raise InputError(Message("error", text, place, "End sooner, or give longer records."), *gaps.values())
    years = usable if asked is None else list(asked)
    if lacking := [year for year in years if year not in usable]:
        hint = f"They cover the window that starts in {year_ranges(usable)}."
        fault = Message(
            "error", f"The inputs do not cover the window that starts in {year_ranges(lacking)}.", place, hint
        )
        raise InputError(fault, *(gaps[year] for year in lacking if year in gaps))
    faults = [
        fault
        for given, series in inputs
        for year in years
        for fault in value_faults(
            given.definition, series, given.findings, historical_period(window, year), given.source
        )
        if _spans(series, window, year)
    ]
    raise_errors(faults)
    return years, [*(gaps.values() if asked is None else ()), *_short_record_warnings(inputs, window, years), *faults]


def _allows_gaps(given: Input) -> bool:
    return bool(given.definition.data_type and given.definition.data_type.missing_allowed)


def _spans(series: TimeSeries, window: Period, year: int) -> bool:
    source = historical_period(window, year)
    return series.start <= source.start and source.end <= series.end


def _gap_warning(inputs: list[tuple[Input, TimeSeries]], source: Period) -> Message | None:
    for given, series in inputs:
        if len(missing := np.argwhere(np.isnan(series.over(source)))):
            time = stamp(source.time_of(missing[0, 0], series.interval))
            text = f"There is no trace for {source.first.year}: {given.definition.key} is missing at {time}."
            place = gap_place(given.definition, series, source, int(missing[0, 0]))
            return Message("warning", text, place, f"Fill the gaps in {given.source}.")
    return None


def _short_record_warnings(
    inputs: list[tuple[Input, TimeSeries]], window: Period, years: list[int]
) -> Iterator[Message]:
    for given, series in inputs:
        if short := [year for year in years if not _spans(series, window, year)]:
            text = f"{given.source} does not cover the window of {year_ranges(short)}. The time outside it is missing."
            yield Message("warning", text, given.definition.file_place, "Check that this is meant, or give --years.")


def year_ranges(years: Sequence[int]) -> str:
    """The years as text, such as `1980-1984, 1990`. They must be in rising order."""
    runs = ([year for _, year in run] for _, run in groupby(enumerate(years), lambda pair: pair[1] - pair[0]))
    return ", ".join(str(run[0]) if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs)
