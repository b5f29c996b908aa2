"""The records through which the compiled steps share constants, state and totals."""

from typing import Annotated

import numpy as np

from .._records import Real, Reals, Records, dtype_of
from .parameters import F, SnowParameters, SnowState, lag_slots, whole_curve
from .seasons import DAY_NUMBERS

ZERO, ONE, TENTH = F(0), F(1), F(0.1)
MOST_LAG_SLOTS = 7
MOST_AREA_POINTS = 14


class Pack:
    """The snow cover, with the fields of `SnowState`."""

    we: Real
    neghs: Real
    liqw: Real
    tindex: Real
    accmax: Real
    sb: Real
    sbaesc: Real
    sbws: Real
    storge: Real
    aeadj: Real
    sndpt: Real
    sntmp: Real
    taprev: Real
    exlag: Annotated[Reals, MOST_LAG_SLOTS]


class Constants:
    """`SnowParameters`, with rates scaled to the computational period or to its precipitation intervals."""

    latitude: Real
    pxadj: Real
    scf: Real
    si: Real
    mbase: Real
    pxtemp: Real
    plwhc: Real
    wetol: Real
    sctol: Real
    mfmax: Real
    mfmin: Real
    nmf: Real
    uadj: Real
    tipm: Real
    ground_melt: Real  # MM in a precipitation interval
    sensible_heat: Real  # melt during rain, MM/DEGC in a precipitation interval
    lag_scale: Real
    hours: Real  # in a period
    tp: Real  # hours in a precipitation interval
    intervals: int  # precipitation intervals in a period
    periods_per_day: int
    first_period: int  # the periods of the first day that lie before the record
    updated_periods: int  # those from the start in which observations update the pack
    lag_slots: int
    area_points: int
    has_weights: bool
    with_depth: bool
    curve: Annotated[Reals, 11]  # cover at each tenth of the areal index
    weights: Annotated[Reals, 12]  # of the melt factor, by month
    melt_factors: Annotated[Reals, DAY_NUMBERS]  # by day number; 0 until the kernel has worked it out
    lapse: Annotated[Reals, 24]  # DEGC to add to the air temperature, by period of the day
    elevations: Annotated[Reals, MOST_AREA_POINTS]
    areas: Annotated[Reals, MOST_AREA_POINTS]


class Period:
    """The current computational period's air temperature, rates and totals."""

    temperature: Real
    melt_factor: Real
    dry_melt: Real
    heat_exchange: Real
    snowfall: Real
    melt: Real
    ground_melt: Real
    refrozen: Real
    exchanged: bool  # whether `dry_melt` and `heat_exchange` are those of this period


class Sums:
    """A call's water balance, MM."""

    precipitation: Real
    snowfall: Real
    rain_plus_melt: Real
    non_rain_melt: Real
    rain_melt: Real
    rain_on_bare_ground: Real
    residual: Real


class Details:
    """What the daily print-out shows of a period. The first five fields add up from the start of the day."""

    snowfall: Real
    rain_on_snow: Real
    energy: Real
    elevation_sum: Real
    elevation_count: Real
    computed_water: Real
    computed_cover: Real
    observed_water: Real
    observed_cover: Real
    we: Real
    liqw: Real
    neghs: Real
    sntmp: Real


PACK, CONSTANTS, PERIOD, SUMS, DETAILS = map(dtype_of, (Pack, Constants, Period, Sums, Details))

_SCALAR_STATE = [name for name in SnowState._fields if name != "exlag"]
_UNSCALED = ("latitude", "pxadj", "scf", "si", "mbase", "pxtemp", "plwhc", "wetol", "sctol")


def pack_record(state: SnowState) -> Records:
    pack = np.zeros(1, PACK)
    for name in _SCALAR_STATE:
        pack[name] = getattr(state, name)
    pack["exlag"][0, : len(state.exlag)] = state.exlag
    return pack


def state_of(pack: np.void, slots: int) -> SnowState:
    return SnowState(**{name: pack[name] for name in _SCALAR_STATE}, exlag=tuple(pack["exlag"][:slots]))


def constants_record(given: SnowParameters, hours: int, precipitation_hours: int, day_starts: int) -> Records:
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
    c["lag_slots"] = lag_slots(precipitation_hours)
    c["curve"] = whole_curve(given.depletion_curve)
    c["has_weights"] = len(given.melt_weights) > 0
    c["weights"][: len(given.melt_weights)] = given.melt_weights
    c["area_points"] = len(given.area_elevation)
    for point, (elevation, area) in enumerate(given.area_elevation):
        c["elevations"][point], c["areas"][point] = elevation, area
    if given.taelev != 0:
        hundreds_of_metres = (F(given.taelev) - F(given.elev)) * F(0.01)
        for period in range(24 // hours):
            rate = _lapse_rate(
                F(((period + 0.5) * hours + day_starts) % 24 or 24), F(given.lapse_max), F(given.lapse_min)
            )
            c["lapse"][period] = hundreds_of_metres * rate
    return record


def _air_pressure(elevation: Real) -> Real:
    """The air pressure at an elevation in M, in MB. Below sea level the power has no real value, and is left out."""
    height = elevation * F(0.01)
    return F(33.86) * (F(29.9) - F(0.335) * height + F(0.00022) * max(height, ZERO) ** F(2.4))


def _lapse_rate(hour: Real, at_maximum: Real, at_minimum: Real) -> Real:
    """The lapse rate at a local hour: linear between the coldest hour, 6, and the warmest, 15."""
    spread = at_maximum - at_minimum
    if hour <= 6:
        return at_minimum + (F(6) - hour) / F(15) * spread
    if hour < 15:
        return at_minimum + (hour - F(6)) / F(9) * spread
    return at_maximum - (hour - F(15)) / F(15) * spread
