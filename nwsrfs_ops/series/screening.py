"""Finding the values of a series that are codes for missing or cannot be, whatever its format."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.messages import Location, Message, Severity
from ..core.missing import NEGATIVE_CODES, POSITIVE_CODES, SMALL_CODES, is_among, is_foreign_code
from ..core.units import conversion, convert, known_units
from .data_types import DataType
from .labels import trace_labels
from .series import TimeSeries
from .value_limits import LIMITS, Limits, limits_of

Mask = NDArray[np.bool_]

# The shared codes, and further ones of series files. Small ones count only where they are impossible values; the
# others also where no other value comes near them.
_SMALL_CODES = (*SMALL_CODES, 99.9, 99.99)
_NEGATIVE_CODES = (*NEGATIVE_CODES, -901.0, -902.0, -996.0, -997.0, -7777.0, -8888.0)
_POSITIVE_CODES = (*POSITIVE_CODES, 9999999.0)
_NEAR_NEGATIVE, _NEAR_POSITIVE = 0.2, 0.1  # shares of the code
_ROUNDING = 1e-5  # of a limit, in unit conversions
_MOST_LISTED = 10
_MISSING_HINT = "An empty cell or -999 says the same without a warning."
_UNITS_HINT = "Correct the value or the series' units; write -999 if it is missing."


class Finding(NamedTuple):
    """A fault in the `values` at `steps`. They were made missing, or else are kept and may be `unusable`.

    If they were found in a `shorter` series, from which the one in use was made, `shorter_steps` are their steps there.
    """

    steps: NDArray[np.intp]
    values: NDArray[np.floating] | NDArray[np.str_]
    fault: str
    hint: str
    missing: bool = False
    unusable: bool = False
    units: str = ""
    shorter: TimeSeries | None = None
    shorter_steps: NDArray[np.intp] | None = None

    def within(self, first: int, last: int) -> "Finding":
        kept = (first <= self.steps) & (self.steps < last)
        shorter_steps = None if self.shorter_steps is None else self.shorter_steps[kept]
        return self._replace(steps=self.steps[kept], values=self.values[kept], shorter_steps=shorter_steps)

    def lengthened(self, shorter: TimeSeries, steps: NDArray[np.intp]) -> "Finding":
        """This finding about `shorter`, for the series made from it. `steps` are as `intervals.lengthened` gives."""
        moved = self._replace(steps=steps[self.steps], shorter=shorter, shorter_steps=self.steps)
        return moved.within(0, len(steps))


def screened(
    series: TimeSeries, data_type: DataType | None, *, gaps_allowed: bool = True
) -> tuple[TimeSeries, list[Finding]]:
    """The series with codes for missing made NaN, and what was found. It must still be in its file's units."""
    values, units = series.values, series.units or (data_type.units if data_type else "")
    limits = limits_of(data_type, units, series.quantity)
    if series.running_total and limits is LIMITS["precipitation"]:
        limits = limits._replace(possible=(0, limits.usable[1]))
    codes = is_foreign_code(values)
    impossible, unusable = (mask & ~codes for mask in _outside(values, units, limits))
    apart = _codes_apart(values, codes)
    if (impossible | apart).any():
        likely = impossible & is_among(values, (*_SMALL_CODES, *_NEGATIVE_CODES, *_POSITIVE_CODES))
        # A flow may run backwards, and a number without a unit may be a flow.
        if units in known_units() and known_units()[units].dimension not in ("L3/T", "L3"):
            likely |= apart & (values < 0)
        codes |= likely if gaps_allowed else likely & unusable
    findings = [
        Finding(steps, np.full(len(steps), word), "stands for a missing value", _MISSING_HINT, missing=True)
        for word, steps in series.missing_words
    ]
    findings += _found(values, codes, "is a code for a missing value", _MISSING_HINT, missing=True)
    if limits and impossible.any():
        fault = f"is impossible for {limits.name}, which lies {_span(limits, units)}"
        for mask, is_unusable in ((unusable, True), (impossible & ~unusable, False)):
            found = _found(values, mask & ~codes, fault, _UNITS_HINT)
            findings += [one._replace(unusable=is_unusable, units=units) for one in found]
    fault = "looks like a code for a missing value, as no other value comes near it"
    findings += _found(values, apart & ~impossible & ~codes, fault, "Write -999 if it is missing.")
    return (replace(series, values=np.where(codes, np.nan, values)) if codes.any() else series), findings


def _outside(values: NDArray[np.floating], units: str, limits: Limits | None) -> tuple[Mask, Mask]:
    if limits is None:
        return np.zeros(values.shape, bool), np.zeros(values.shape, bool)
    standard = convert(values, units, limits.units)
    impossible, unusable = (
        (standard < low - abs(low) * _ROUNDING) | (standard > high + abs(high) * _ROUNDING)
        for low, high in (limits.possible, limits.usable)
    )
    return impossible, unusable


def _codes_apart(values: NDArray[np.floating], known: Mask) -> Mask:
    """The values that may be codes, and that are far from all the others."""
    suspects = is_among(values, (*_NEGATIVE_CODES, *_POSITIVE_CODES))
    if not suspects.any():
        return suspects
    others = values[~(suspects | known | np.isnan(values))]
    if not others.size:
        return suspects & (values < 0)
    far = np.where(values < 0, others.min() > values * _NEAR_NEGATIVE, others.max() < values * _NEAR_POSITIVE)
    return np.asarray(suspects & far)


def _span(limits: Limits, units: str) -> str:
    factor, offset = conversion(limits.units, units)
    low, high = (f"{float(f'{limit * factor + offset:.3g}'):,.10g}" for limit in limits.possible)
    return f"between {low} and {high}"


def _found(values: NDArray[np.floating], mask: Mask, fault: str, hint: str, *, missing: bool = False) -> list[Finding]:
    if not mask.any():
        return []
    mask, values = mask.reshape(len(mask), -1), values.reshape(len(mask), -1)
    steps = np.flatnonzero(mask.any(axis=1))
    return [Finding(steps, values[steps, mask[steps].argmax(axis=1)], fault, hint, missing)]


def finding_message(
    finding: Finding, series: TimeSeries, source: str, severity: Severity, outcome: str = ""
) -> Message:
    """The message for a finding: located at its first value, with the lines or times of the next.

    `outcome` says what follows from it.
    """
    series, found = finding.shorter or series, finding.steps if finding.shorter_steps is None else finding.shorter_steps
    steps, times = found[: _MOST_LISTED + 1].tolist(), series.times()
    places = [series.places(step) if series.places else Location(source) for step in steps]
    value = finding.values[0].item()
    first = repr(value) if isinstance(value, str) else f"{value:.7g} {finding.units}".strip()
    if not outcome and severity != "error":
        outcome = "It is read as missing." if finding.missing else "It is kept as it stands."
    when = "" if places[0].line else f" at {times[steps[0]]}"
    text = f"{first}{when} {finding.fault}. {outcome}".strip()
    if more := len(finding.steps) - 1:
        if all(place.line for place in places):
            lines = list(dict.fromkeys(str(place.line) for place in places[1:]))
            where = f"on line{'s' * (len(lines) > 1)} {', '.join(lines)}"
        else:
            where = "at " + ", ".join(str(times[step]) for step in steps[1:])
        text += f" There {'are' if more > 1 else 'is'} {more} more, {where}{', ..' * (more > _MOST_LISTED)}."
    return Message(severity, text, places[0], finding.hint)


def running_total_warnings(series: TimeSeries, data_type: DataType | None, source: str) -> Iterator[Message]:
    if series.running_total and data_type and data_type.time_scale == "ACCM":
        text = f"The values are named as a running total, and {data_type.code} is the amount in each interval."
        yield Message("warning", text, Location(source), "Give the increments; if these are, rename the column.")


def wholly_missing(source: str) -> Message:
    return Message("warning", "Every value is missing.", Location(source), "Check how the file was made.")


def screened_file(
    traces: Iterable[tuple[TimeSeries, DataType | None]], source: str
) -> tuple[list[TimeSeries], list[Message]]:
    """The screened series of a file that is read without a deck, and the warnings about their values."""
    pairs = list(traces)
    kept, messages = [], []
    for (given, data_type), label in zip(pairs, trace_labels([series for series, _ in pairs]), strict=True):
        series, findings = screened(given, data_type)
        kept.append(series)
        own = [finding_message(finding, series, source, "warning") for finding in findings]
        own += running_total_warnings(series, data_type, source)
        if np.isnan(series.values).all():
            own.append(wholly_missing(source))
        messages += [replace(one, text=f"Series {label}: {one.text}") for one in own] if len(pairs) > 1 else own
    return kept, messages
