"""Making a series of a longer interval, by picking, summing or averaging its values."""

from dataclasses import dataclass, replace
from datetime import timedelta
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.clock import Clock
from ..core.messages import Location, Message, input_error
from ..core.missing import ACCUMULATED, is_accumulated
from ..core.units import known_units
from .series import Locator, TimeSeries

_METHODS = {"INST": "picked at the ends of", "ACCM": "summed over", "MEAN": "averaged over"}


class Lengthened(NamedTuple):
    """A series of a longer interval. `steps` has the step that each of the shorter ones went into, or -1 for none."""

    series: TimeSeries
    steps: NDArray[np.intp]


def lengthened(series: TimeSeries, interval: int, time_scale: str, clock: Clock, *, trim: bool = False) -> Lengthened:
    """The series at `interval` hours: picked (INST), summed (ACCM) or averaged (MEAN). Raises ValueError.

    Intervals count from the end of the clock's day. Sums are in float32 and in order of time. A sum or a mean is
    missing if one of its parts is missing or lies outside the series; `trim` leaves out those of the second kind.
    """
    if interval % series.interval or not clock.is_step_end(series.start, series.interval):
        raise ValueError(f"the series' {series.interval}-hour intervals do not make up the {interval}-hour ones")
    count, start = interval // series.interval, clock.step_start(series.start, interval)
    before = (series.start - start) // timedelta(hours=series.interval)
    after = -(before + len(series.values)) % count
    columns = series.values.reshape(len(series.values), series.values_per_step)
    parts = np.pad(columns, ((before, after), (0, 0)), constant_values=np.nan).reshape(-1, count, columns.shape[1])
    is_picked = time_scale == "INST"
    first = int(bool(before) and trim and not is_picked)
    last = max(first, len(parts) - bool(after and (trim or is_picked)))
    values = (parts[:, -1] if is_picked else _sums(parts) if time_scale == "ACCM" else _means(parts))[first:last]

    steps, positions = np.divmod(np.arange(len(columns)) + before, count)
    is_used = (first <= steps) & (steps < last) & ((positions == count - 1) | (not is_picked))
    shown = np.arange(len(parts)) * count - before + (count - 1 if is_picked else _parts_to_point_at(parts))
    longer = replace(
        series,
        start=start + timedelta(hours=first * interval),
        interval=interval,
        values=values.reshape(len(values), *series.values.shape[1:]),
        time_scale=time_scale,
        places=series.places and _PartPlaces(series.places, shown[first:last].clip(0, len(columns) - 1)),
        missing_words=(),
    )
    if series.declared_end == series.end:
        longer = replace(longer, declared_end=longer.end)
    return Lengthened(longer, np.where(is_used, steps - first, -1))


def time_scale_in(units: str, time_scale: str, place: Location) -> str:
    """How values in `units` are combined, given their type's time scale. Raises InputError.

    A volume that is given as a flow is a mean.
    """
    if (units, time_scale) == ("INT", "MEAN"):
        text = "The values are codes, which cannot be averaged over a longer interval."
        raise input_error(text, place, "Give them at the interval that is needed.")
    unit = known_units().get(units)
    return "MEAN" if time_scale == "ACCM" and unit and unit.dimension == "L3/T" else time_scale


def interval_note(shorter: TimeSeries, longer: TimeSeries, name: str, place: Location) -> Message:
    """The note that says how `lengthened` made the series called `name`."""
    method = _METHODS[longer.time_scale]
    text = f"The {shorter.interval}-hour values are {method} {longer.interval}-hour intervals"
    return Message("note", f"{text} for {name}." if name else f"{text}.", place)


def _in_order(parts: NDArray[np.floating]) -> NDArray[np.float32]:
    """The sums along the second axis. numpy's own sum adds in pairs, which rounds otherwise."""
    with np.errstate(over="ignore", invalid="ignore"):
        totals = np.cumsum(parts.astype(np.float32), axis=1)[:, -1]
    return np.where(np.isnan(totals), np.float32("nan"), totals)  # without the mark of -998


def _means(parts: NDArray[np.floating]) -> NDArray[np.float32]:
    return _in_order(parts) / np.float32(parts.shape[1])


def _sums(parts: NDArray[np.floating]) -> NDArray[np.float32]:
    """The sum of each interval. One that ends with -998 is -998, and all its amounts go into the later total."""
    later = is_accumulated(parts)
    amounts = np.where(later, 0, parts)
    sums = _in_order(amounts)
    for column in range(parts.shape[2]):
        edges = np.flatnonzero(np.diff(later[:, -1, column], prepend=False, append=False))
        for first, closing in edges.reshape(-1, 2).tolist():
            total = _in_order(amounts[first : closing + 1, :, column].reshape(1, -1))[0]
            sums[first:closing, column] = total if np.isnan(total) else ACCUMULATED
            sums[closing : closing + 1, column] = total
    return sums


def _parts_to_point_at(parts: NDArray[np.floating]) -> NDArray[np.intp]:
    """The part of each interval at which a message should point: the first that is missing, or else the last."""
    missing = np.isnan(parts).any(axis=2)
    return np.asarray(np.where(missing.any(axis=1), missing.argmax(axis=1), parts.shape[1] - 1))


@dataclass(frozen=True, eq=False)
class _PartPlaces:
    locate: Locator
    parts: NDArray[np.intp]

    def __call__(self, step: int) -> Location:
        return self.locate(int(self.parts[step]))
