"""Comparing series: by time, in one unit, to the precision that their files hold."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

import numpy as np
from numpy.typing import NDArray

from ..core.messages import Location, Message, input_error
from ..core.missing import is_accumulated, to_codes
from ..core.units import conversion
from ..core.zones import mixed_zone_warnings, without_zone_messages
from ..series.data_types import builtin_data_types
from ..series.series import TimeSeries
from .pairing import label, on_clock_of, pairs
from .result import Comparison, Difference, Names, NumberPair, Point, SeriesDifference, Tolerance, largest_of

_SINGLE_ROUNDING = 2.0**-24
_DOUBLE_NOISE = 2.0**-50
_ROUNDINGS_IN_CONVERSION = 8
_MOST_NAMED = 5
Values = NDArray[np.float64]


def compare_series(
    a: Sequence[TimeSeries], b: Sequence[TimeSeries], tolerance: Tolerance | None = None, names: Names = ("A", "B")
) -> Comparison:
    """Compare the series of two files. A series without `decimals` counts as exact. Raises InputError."""
    for side, name in zip((a, b), names, strict=True):
        if not any(series.values.size for series in side):
            raise input_error("There are no values to compare.", Location(name), "Give a file that holds a series.")
    found = Comparison(names, compared={"value": 0})
    paired = pairs(a, b)
    found.messages += _reading_warnings(a, b, paired, names)
    if len(a) != len(b):
        found.differences.append(_unpaired(a, b, paired))
    for i, j in paired:
        one, other = a[i], _in_zone(b[j], a[i], names[1], found)
        one, other = _with_default_units(one, other, names[0], found), _with_default_units(other, one, names[1], found)
        mismatch = _mismatch(one, other)
        difference = Difference(mismatch) if mismatch else _compare(one, other, tolerance or Tolerance(), found)
        found.messages += _day_end_notes(one, other, names[1])
        if difference:
            name = label(one) or label(other)
            if max(len(a), len(b)) > 1:
                name = f"Series {i + 1}" + f" ({name})" * bool(name)
                difference = replace(difference, text=f"{name}: {difference.text}")
            if isinstance(difference, SeriesDifference):
                difference = replace(difference, series=name)
            found.differences.append(difference)
    return found


def _reading_warnings(
    a: Sequence[TimeSeries], b: Sequence[TimeSeries], paired: list[tuple[int, int]], names: Names
) -> list[Message]:
    """The files' warnings. Zones matter only where one of a pair has none, since otherwise the times are moved."""
    zones = ((a[i].time_zone, b[j].time_zone) for i, j in paired)
    unmoved = (named for pair in zones if pair.count(None) == 1 for named in zip(names, pair, strict=True))
    own = without_zone_messages(warning for series in (*a, *b) for warning in series.warnings)
    return [*own, *mixed_zone_warnings(unmoved, Location(names[1]))]


def _unpaired(a: Sequence[TimeSeries], b: Sequence[TimeSeries], paired: list[tuple[int, int]]) -> Difference:
    side, longer, used = ("A", a, {i for i, _ in paired}) if len(a) > len(b) else ("B", b, {j for _, j in paired})
    extra = [label(series) or f"series {index + 1}" for index, series in enumerate(longer) if index not in used]
    listed = ", ".join(extra[:_MOST_NAMED]) + ", ..." * (len(extra) > _MOST_NAMED)
    return Difference(f"A holds {len(a)} series and B holds {len(b)}. Only in {side}: {listed}.")


def _in_zone(series: TimeSeries, other: TimeSeries, name: str, found: Comparison) -> TimeSeries:
    moved = on_clock_of(other, series)
    if moved is not series:
        text = f"The times are moved from UTC{series.time_zone:+g} to UTC{other.time_zone:+g}, the other file's zone."
        found.messages.append(Message("note", text, Location(name)))
    return moved


def _day_end_notes(a: TimeSeries, b: TimeSeries, name: str) -> list[Message]:
    """A note if the intervals of two series end at different hours, so that no values meet."""
    if a.interval != b.interval or not (a.start - b.start) % timedelta(hours=a.interval):
        return []
    text = f"The {a.interval}-hour intervals count from {a.start:%H:%M} in A and from {b.start:%H:%M} in B."
    hint = "Give --day-ends if a file has days without times, as DATACARD does, or --utc-offset if one has a zone."
    return [Message("note", text, Location(name), hint)]


def _with_default_units(series: TimeSeries, other: TimeSeries, name: str, found: Comparison) -> TimeSeries:
    """The series with units. A file that names none holds the data type's standard ones, as it would for a run."""
    if series.units or not other.units:
        return series
    data_type = builtin_data_types().get(series.type or other.type)
    units = data_type.units if data_type else other.units
    if units != other.units:
        text = f"The file names no units, so its values are taken as {units}; the other file is in {other.units}."
        found.messages.append(Message("note", text, Location(name), "If that is wrong, add a column named units."))
    return replace(series, units=units)


def _standard_units(series: TimeSeries) -> str:
    data_type = builtin_data_types().get(series.type)
    return data_type.units if data_type else ""


def _mismatch(a: TimeSeries, b: TimeSeries) -> str:
    """Why the two series cannot be compared; empty if they can."""
    if a.interval != b.interval:
        return f"The interval is {a.interval} hours in A and {b.interval} in B."
    if a.values_per_step != b.values_per_step:
        return f"The number of values per interval is {a.values_per_step} in A and {b.values_per_step} in B."
    try:
        if a.units != b.units:
            conversion(b.units, a.units)
    except ValueError as fault:
        return f"The units differ: {fault}."
    return ""


def _compare(a: TimeSeries, b: TimeSeries, tolerance: Tolerance, found: Comparison) -> SeriesDifference | None:
    times = np.union1d(a.times(), b.times())
    left, right = _at_times(a, times), _at_times(b, times)
    found.compared["value"] += left.size
    factor, offset = (1.0, 0.0) if a.units == b.units else map(float, conversion(b.units, a.units))
    with np.errstate(invalid="ignore", over="ignore"):
        right = np.where(np.isnan(right), right, right * factor + offset)
        distances = np.abs(left - right)
        apart = (distances > _allowed_distance(a, b, np.abs(left), tolerance, factor, offset)) | np.isinf(distances)
        if tolerance.atol is None and None not in (a.decimals, b.decimals):
            # 1627.27271 and 1627.2727 spell one float32, with nine digits and with the fewest that restore it.
            single = left.astype(np.float32)
            apart &= (single != right.astype(np.float32)) | np.isinf(single)
    if (distances > 0).any():
        row, column = divmod(int(np.nanargmax(distances)), a.values_per_step)
        furthest = NumberPair(
            float(left[row, column]), float(right[row, column]), str(times[row]), a.units or _standard_units(a)
        )
        found.largest = largest_of([found.largest, furthest])
    one_sided = np.isnan(left) != np.isnan(right)
    recoded = (is_accumulated(left) != is_accumulated(right)) & ~one_sided & _keeps_codes(a) & _keeps_codes(b)
    differs = apart | one_sided | recoded
    if not differs.any():
        return None

    def point(index: int) -> Point:
        row, column = divmod(index, a.values_per_step)
        pair = np.array([left[row, column], right[row, column]])
        one, other = (None if np.isnan(v) else float(v) for v in (to_codes(pair) if recoded[row, column] else pair))
        return Point(str(times[row]), one, other, column + 1 if a.values_per_step > 1 else None)

    count, missing = int(differs.sum()), int(one_sided.sum())
    first = point(int(differs.argmax()))
    largest = point(int(np.where(apart, distances, -1).argmax())) if apart.any() else None
    text = f"{count} of {left.size} values{f' ({a.units})' if a.units else ''} differ{'s' * (count == 1)}"
    text += f", from {first.time} on" if count > 1 else f", at {first.time}"
    text += f"; {missing} missing on one side only." if missing else "."
    return SeriesDifference(text, count, missing, first, largest, a.units, times, left, right, differs)


def _at_times(series: TimeSeries, times: NDArray[np.datetime64]) -> Values:
    """The series' values at `times`, missing where it has none."""
    rows = np.full((len(times), series.values_per_step), np.nan)
    rows[np.searchsorted(times, series.times())] = series.values.reshape(-1, series.values_per_step)
    return rows


def _keeps_codes(series: TimeSeries) -> bool:
    """Whether the file tells -998 from -999, as DATACARD always does."""
    return series.declared_end is not None or bool(is_accumulated(series.values).any())


def _allowed_distance(
    a: TimeSeries, b: TimeSeries, size: Values, tolerance: Tolerance, factor: float, offset: float
) -> Values:
    """How far apart the values may be: the tolerance, plus what rounding and converting can add."""
    converted = a.units != b.units
    halves = _half_digit(a), _half_digit(b) * abs(factor)
    # In one unit the coarser file's digits are among the finer's. In two, each was rounded on its own.
    printed = sum(halves) if converted else max(halves)
    single = np.float32 in (a.values.dtype, b.values.dtype) and a.values.dtype != b.values.dtype
    if converted:
        noise = _SINGLE_ROUNDING * _ROUNDINGS_IN_CONVERSION
    elif single or (tolerance.atol is None and a.decimals != b.decimals):
        noise = _SINGLE_ROUNDING
    else:
        noise = _DOUBLE_NOISE
    absolute = printed if tolerance.atol is None else tolerance.atol
    return absolute + (tolerance.rtol or 0) * size + noise * (size + abs(offset) + absolute)


def _half_digit(series: TimeSeries) -> float:
    return 0.0 if series.decimals is None else 0.5 * 10.0**-series.decimals
