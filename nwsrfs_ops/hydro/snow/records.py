"""The records through which the compiled steps share constants, state and totals."""

from typing import Any, TypeAlias

import numpy as np

from .parameters import F, SnowParameters, SnowState, lag_slots, whole_curve

# Inside a kernel these are numba's float32, a record of a type below, and an array.
Real: TypeAlias = Any
Record: TypeAlias = Any
Array: TypeAlias = Any

ZERO, ONE, TENTH = F(0), F(1), F(0.1)
MOST_LAG_SLOTS = 7
MOST_AREA_POINTS = 14


def _record(reals: str, *others: Any) -> np.dtype[np.void]:
    return np.dtype([*((name, F) for name in reals.split()), *others], align=True)


_SCALAR_STATE = [name for name in SnowState._fields if name != "exlag"]
_UNSCALED = ("latitude", "pxadj", "scf", "si", "mbase", "pxtemp", "plwhc", "wetol", "sctol")

PACK = _record(" ".join(_SCALAR_STATE), ("exlag", F, MOST_LAG_SLOTS))
# Rates are scaled to the period (`hours` long) or to its `intervals` precipitation intervals (`tp` long).
CONSTANTS = _record(
    " ".join(_UNSCALED) + " mfmax mfmin nmf uadj tipm ground_melt sensible_heat lag_scale hours tp",
    *((name, np.int64) for name in ("intervals", "periods_per_day", "lag_slots", "area_points")),
    *((name, np.bool_) for name in ("has_weights", "updating", "with_depth")),
    ("curve", F, 11),
    ("weights", F, 12),
    ("melt_factors", F, 377),  # by day number; 0 until the kernel has worked it out
    ("lapse", F, 24),
    ("elevations", F, MOST_AREA_POINTS),
    ("areas", F, MOST_AREA_POINTS),
)
PERIOD = _record(
    "temperature melt_factor dry_melt heat_exchange snowfall melt ground_melt refrozen", ("exchanged", np.bool_)
)
SUMS = _record("precipitation snowfall rain_plus_melt non_rain_melt rain_melt rain_on_bare_ground residual")
# What the daily print-out shows. Its first five fields add up from the start of the day.
DIARY = _record(
    "snowfall rain_on_snow energy elevation_sum elevation_count computed_water computed_cover"
    " observed_water observed_cover we liqw neghs sntmp"
)


def pack_record(state: SnowState) -> Array:
    pack = np.zeros(1, PACK)
    for name in _SCALAR_STATE:
        pack[name] = getattr(state, name)
    pack["exlag"][0, : len(state.exlag)] = state.exlag
    return pack


def state_of(pack: Record, slots: int) -> SnowState:
    return SnowState(**{name: pack[name] for name in _SCALAR_STATE}, exlag=tuple(pack["exlag"][:slots]))


def constants_record(given: SnowParameters, hours: int, precipitation_hours: int, updating: bool) -> Array:
    record = np.zeros(1, CONSTANTS)
    c = record[0]
    dt, tp, intervals = F(hours), F(precipitation_hours), hours // precipitation_hours
    for name in _UNSCALED:
        c[name] = getattr(given, name)
    for name in ("mfmax", "mfmin", "nmf"):
        c[name] = F(getattr(given, name)) * dt / F(6)
    c["uadj"] = F(given.uadj) * tp / F(6)
    c["tipm"] = ONE - (ONE - F(given.tipm)) ** (dt / F(6))
    c["ground_melt"] = F(given.daygm) * dt / F(24) / F(intervals)
    c["sensible_heat"] = F(7.5) * F(0.000646) * _air_pressure(F(given.elev)) * c["uadj"]
    c["lag_scale"] = F(0.03) * tp / F(6)
    c["hours"], c["tp"], c["intervals"], c["periods_per_day"] = dt, tp, intervals, 24 // hours
    c["lag_slots"], c["updating"] = lag_slots(precipitation_hours), updating
    c["curve"] = whole_curve(given.depletion_curve)
    c["has_weights"] = len(given.melt_weights) > 0
    c["weights"][: len(given.melt_weights)] = given.melt_weights
    c["area_points"] = len(given.area_elevation)
    for point, (elevation, area) in enumerate(given.area_elevation):
        c["elevations"][point], c["areas"][point] = elevation, area
    if given.taelev != 0:
        hundreds_of_metres = (F(given.taelev) - F(given.elev)) * F(0.01)
        for period in range(24 // hours):
            rate = _lapse_rate(F((period + 0.5) * hours), F(given.lapse_max), F(given.lapse_min))
            c["lapse"][period] = hundreds_of_metres * rate
    return record


def _air_pressure(elevation: Real) -> Real:
    """In MB. Below sea level the power has no real value, and is left out."""
    height = elevation * F(0.01)
    return F(33.86) * (F(29.9) - F(0.335) * height + F(0.00022) * max(height, ZERO) ** F(2.4))


def _lapse_rate(hour: Real, at_maximum: Real, at_minimum: Real) -> Real:
    """Linear between the coldest hour, 6, and the warmest, 15."""
    spread = at_maximum - at_minimum
    if hour <= 6:
        return at_minimum + (F(6) - hour) / F(15) * spread
    if hour < 15:
        return at_minimum + (hour - F(6)) / F(9) * spread
    return at_maximum - (hour - F(15)) / F(15) * spread
