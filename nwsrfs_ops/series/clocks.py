"""Putting a series on a deck's clock: its time zone, and the hour from which its intervals count."""

from dataclasses import replace
from datetime import timedelta

from ..core.clock import EARLIEST_OFFSET, LATEST_OFFSET, Clock
from ..core.messages import Location, input_error
from ..core.zones import without_zone_messages, zone_name
from .series import TimeSeries

_MOST_LISTED = 9


def shifted(series: TimeSeries, hours: float) -> TimeSeries:
    """The series with all its times later by `hours`."""
    shift, declared_end = timedelta(hours=hours), series.declared_end
    return replace(series, start=series.start + shift, declared_end=declared_end and declared_end + shift)


def hours_to_clock(zone: float | None, clock: Clock) -> float:
    """The hours that bring a time in `zone` to the clock: none, unless the zones of both are known."""
    return 0 if zone is None or clock.utc_offset is None else float(clock.utc_offset) - zone


def in_zone_of(clock: Clock, series: TimeSeries) -> TimeSeries:
    """The series in the clock's zone, if that is known. A series without a zone is taken to be in it already."""
    if clock.utc_offset is None:
        return series
    moved = shifted(series, hours_to_clock(series.time_zone, clock))
    return replace(moved, time_zone=float(clock.utc_offset), warnings=without_zone_messages(series.warnings))


def require_days_of(clock: Clock, series: TimeSeries, subject: str, place: Location | None) -> None:
    """Raise InputError unless the series' intervals count from the end of the clock's day.

    The error stands at the first value if that has a line, and otherwise at `place`.
    """
    if clock.is_step_end(series.start, series.interval):
        return
    zone = "" if series.time_zone is None else f" {zone_name(series.time_zone)}"
    text = (
        f"{subject} has a {series.interval}-hour interval that ends at"
        f" {series.start + timedelta(hours=series.interval):%H:%M}{zone}, but intervals count from the day's end,"
        f" {f'{clock.day_ends:02}:00' if clock.day_starts else 'midnight'}."
    )
    first = series.places(0) if series.places else None
    raise input_error(text, first if first and first.line else place, _fitting_options(clock, series))


def _fitting_options(clock: Clock, series: TimeSeries) -> str:
    hours = [hour for hour in range(1, 25) if Clock(day_ends=hour).is_step_end(series.start, series.interval)]
    advice = [f"Give --day-ends {_one_of(hours)} if the day ends then."] if hours else []
    if (zone := series.time_zone) is not None:
        offsets = [
            quarters / 4
            for quarters in range(4 * EARLIEST_OFFSET, 4 * LATEST_OFFSET + 1)
            if clock.is_step_end(series.start + timedelta(hours=quarters / 4 - zone), series.interval)
        ]
        if len(offsets) > _MOST_LISTED:
            nearest = sorted(sorted(offsets, key=lambda offset: abs(offset - zone))[:2])
            advice.append(f"Give a --utc-offset such as {_one_of(nearest)} if that is the deck's zone.")
        elif offsets:
            advice.append(f"Give --utc-offset {_one_of(offsets)} if that is the deck's zone.")
    return "\n".join(advice) or "A time stamp is the end of its interval, and must be a whole hour."


def _one_of(numbers: list[int] | list[float]) -> str:
    *others, last = (f"{number:g}" for number in numbers)
    return f"{', '.join(others)} or {last}" if others else last
