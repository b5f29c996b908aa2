"""Filling the gaps in a series, one month at a time."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import floats, month_bounds
from ._jit import kernel, step

Floats = NDArray[np.float32]

# The legacy computes with its codes for missing values, so the kernel does too.
_MISSING = np.float32(-999)
_ACCUMULATED = np.float32(-998)
_TOLERANCE = np.float32(0.01)
_METHODS = ("hold", "interpolate", "zero")
_HOLD, _INTERPOLATE = 0, 1


class _Rule(NamedTuple):
    method: int
    recession: np.float32
    interval: np.float32
    steps_back: int


def fill_missing(
    values: ArrayLike,
    *,
    interval: int,
    method: str = "interpolate",
    recession: float | np.floating = 1.0,
    last_value: float | np.floating = np.nan,
    steps_back: int = 0,
    month_starts: ArrayLike | None = None,
) -> Floats:
    """`values` with every gap filled (NWSRFS User Manual, V.3.3-NOMSNG).

    Args:
        values: the series, in any unit. NaN and anything at or below -999 is a gap.
        interval: hours per step.
        method: "interpolate", "hold" or "zero", for a gap between two values.
        recession: the daily factor by which a value is extended into a gap that has only one neighbour.
        last_value: the last value known before the record, or NaN.
        steps_back: the steps by which `last_value` precedes the start of the record.
        month_starts: the step at which each month starts. Each is filled alone, and knows only the last input of
            the month before. None treats the record as one month.
    """
    if method not in _METHODS:
        raise ValueError(f"method must be one of {', '.join(_METHODS)}")
    if interval <= 0 or 24 % interval:
        raise ValueError("interval must divide 24 hours")
    if np.float32(recession) == 0 or not recession <= 1:
        raise ValueError("recession cannot be 0 or above 1")
    given = floats(values, "values")
    coded = np.where(np.isnan(given), _MISSING, given)
    rule = _Rule(_METHODS.index(method), np.float32(recession), np.float32(interval), int(steps_back))
    carried = _MISSING if np.isnan(last_value) else np.float32(last_value)
    filled = coded.copy()
    _fill_months(coded, month_bounds(month_starts, len(coded)), rule, carried, filled)
    return filled


@kernel
def _fill_months(values: Floats, bounds: NDArray[np.int64], rule: _Rule, carried: np.float32, filled: Floats) -> None:
    for month in range(len(bounds) - 1):
        start, end = bounds[month], bounds[month + 1]
        _fill_month(values[start:end], rule, carried, filled[start:end])
        carried = values[end - 1]


@step
def _fill_month(values: Floats, rule: _Rule, carried: np.float32, filled: Floats) -> None:
    before, before_at, after_at = carried, -rule.steps_back - 1, -1
    observed = False
    for now in range(len(values)):
        if values[now] >= _ACCUMULATED:
            before, before_at, observed = values[now], now, True
        if values[now] > _MISSING:
            continue
        while after_at < len(values) and (after_at <= now or values[after_at] < _ACCUMULATED):
            after_at += 1
        after = values[after_at] if after_at < len(values) else _MISSING
        if now == 0 and after_at == len(values):
            first = np.float32(0) if _is_code(carried) else carried * _decay(rule, rule.steps_back)
            filled[0] = first
            _recede(first, rule, filled[1:])
            return
        if not observed and not _is_code(carried):
            filled[now] = _between(before, after, now - before_at, after_at - before_at, rule)
        elif _is_code(after):
            _recede(before if observed else _MISSING, rule, filled[now:])
            return
        elif observed:
            filled[now] = _between(before, after, now - before_at, after_at - before_at, rule)
        else:
            filled[now] = after / _decay(rule, after_at - now)


@step
def _is_code(value: np.float32) -> bool:
    return bool(abs(value - _MISSING) < _TOLERANCE or abs(value - _ACCUMULATED) < _TOLERANCE)


@step
def _decay(rule: _Rule, steps: int) -> np.float32:
    return np.float32(rule.recession ** (np.float32(steps) * rule.interval / np.float32(24)))


@step
def _recede(value: np.float32, rule: _Rule, filled: Floats) -> None:
    factor = rule.recession ** (rule.interval / np.float32(24))
    for now in range(len(filled)):
        value = value * factor
        filled[now] = value


@step
def _between(before: np.float32, after: np.float32, elapsed: int, span: int, rule: _Rule) -> np.float32:
    if rule.method == _INTERPOLATE:
        return before + (after - before) * np.float32(elapsed) / np.float32(span)
    return before if rule.method == _HOLD else np.float32(0)
