"""Choosing the period of a run, and checking it against the deck's time steps."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from math import lcm
from typing import NamedTuple

from ..core.clock import DEFAULT_CLOCK, Clock, Moment
from ..core.limits import MOST_RUN_VALUES, refuse_long_span, refuse_many
from ..core.messages import Location, input_error
from ..core.period import FIRST_YEAR, LAST_YEAR, Period, stamp
from ..deck.model import Deck, Step
from ..operations.registry import BUILT_IN
from ..series.series import TimeSeries


class Timing(NamedTuple):
    """What a user says about the time of a run. A `last_observed` time makes it a forecast."""

    start: Moment | None = None
    end: Moment | None = None
    last_observed: Moment | None = None
    clock: Clock = DEFAULT_CLOCK


def chosen_period(deck: Deck, timing: Timing, resumed: datetime | None, inputs: Sequence[TimeSeries]) -> Period | None:
    """The run's period, or None if nothing gives one. Raises InputError.

    Each end is the one asked for, or else the deck's. Failing these, the run starts where a state is `resumed`, and
    covers the whole days that all `inputs` have.
    """
    clock, place = timing.clock, Location(str(deck.path))
    first = timing.start or (deck.period.first if deck.period else resumed)
    last = timing.end or (deck.period.last if deck.period else None)
    if inputs:
        first = first or clock.internal(max(one.start for one in inputs) + timedelta(hours=23)).date()
        last = last or clock.internal(min(one.end for one in inputs)).date() - timedelta(days=1)
    if first is None or last is None:
        return None
    is_dated = all(FIRST_YEAR <= moment.year <= LAST_YEAR for moment in (first, last))
    period = is_dated and Period(on_clock(first, clock, place, at_start=True), on_clock(last, clock, place), clock)
    if not period or period.end <= period.start:
        hint = "Check --start and --end, and that the inputs have whole days in common."
        raise input_error(f"A run cannot go from {_spelled(first)} to {_spelled(last)}.", place, hint)
    is_decks_own = deck.period and (period.first, period.last) == (deck.period.first, deck.period.last)
    _refuse_large_run(deck, period, (is_decks_own and deck.period_spec.place_of("first_month", "last_year")) or place)
    steps = [step for segment in deck.segments for step in segment.steps]
    require_step_end(steps, period.start, clock, "The run cannot start")
    require_step_end(steps, period.end, clock, "The run cannot end")
    return _as_forecast(period, timing.last_observed, place) if timing.last_observed else period


def on_clock(moment: Moment, clock: Clock, place: Location, *, at_start: bool = False) -> datetime:
    """A time on the deck's clock, or the end or the start of a day. Raises InputError."""
    if not FIRST_YEAR <= moment.year <= LAST_YEAR:
        raise input_error(f"{_spelled(moment)} is out of range.", place, "Use a four-digit year.")
    try:
        time = clock.start_of(moment) if at_start else clock.end_of(moment)
    except ValueError as fault:
        raise input_error(f"{fault}.", place, "Give --utc-offset, or a time without a zone.") from None
    if not clock.is_step_end(time, 1):
        raise input_error(f"{time.isoformat()} is not a whole hour of the deck's clock.", place, "Give a whole hour.")
    return time


def require_step_end(steps: Iterable[Step], time: datetime, clock: Clock, refusal: str) -> None:
    """Raise InputError, which begins with `refusal`, if one of the operations is within a time step at `time`."""
    hours_of = [(step, _step_hours(step)) for step in steps]
    for step, hours in hours_of:
        if not clock.is_step_end(time, hours):
            common = lcm(*(hours for _, hours in hours_of))
            earlier = clock.step_start(time, common)
            text = f"{refusal} at {stamp(time)}, because {step} is then within a step of {hours} hours."
            hint = f"Give {stamp(earlier)} or {stamp(earlier + timedelta(hours=common))}, or check --day-ends."
            raise input_error(text, step.place, hint)


def _step_hours(step: Step) -> int:
    # A plug-in does not say what its step is, so it gets whole intervals of all its series.
    return lcm(*(step.intervals if step.identifier in BUILT_IN else (key.interval for _, key in step.uses)))


def _as_forecast(period: Period, last_observed: Moment, place: Location) -> Period:
    time = on_clock(last_observed, period.clock, place)
    if not period.start <= time <= period.end:
        text = f"The last observed time, {stamp(time)}, is outside the run, {period}."
        raise input_error(text, place, "Check --last-observed, --start and --end.")
    return period.as_forecast(time)


def _refuse_large_run(deck: Deck, period: Period, place: Location) -> None:
    refuse_long_span("The run", period.first.year, period.last.year, place)
    series = ((key, one.data_type) for segment in deck.segments for key, one in segment.series.items())
    count = sum(period.length(key.interval) * kind.values_per_step for key, kind in series if kind and key.interval > 0)
    refuse_many("The run", count, "values", MOST_RUN_VALUES, place, "Run it in parts, joined by --save-state.")


def _spelled(moment: Moment) -> str:
    return stamp(moment) if isinstance(moment, datetime) else moment.isoformat()
