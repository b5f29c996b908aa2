"""SNOW-17's parameters and state. Decks are checked with this module, so it does not load the compiler."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._records import Number

F = np.float32

LEAST_COVER = F(0.05)
UNKNOWN_TEMPERATURE = F(-99)


class SnowParameters(NamedTuple):
    """The parameters of SNOW-17, taken as they stand: the limits that the cards apply are not applied here."""

    elev: Number  # mean elevation, M
    latitude: Number  # degrees north
    scf: Number  # snowfall correction factor
    mfmax: Number  # melt factor on 21 June, MM/DEGC/6 h
    mfmin: Number  # melt factor on 21 December, MM/DEGC/6 h
    uadj: Number  # wind function during rain, MM/MB/6 h
    si: Number  # water equivalent above which cover is complete, MM
    nmf: Number  # greatest negative melt factor, MM/DEGC/6 h
    tipm: Number  # weight of the latest 6 hours in the antecedent temperature index
    mbase: Number  # base temperature for melt, DEGC
    pxtemp: Number  # temperature that divides rain from snow, DEGC
    plwhc: Number  # liquid water capacity, as a fraction of the ice
    daygm: Number  # ground melt, MM/day
    depletion_curve: Sequence[Number]  # cover at 0.1 to 0.9 of the areal index
    pxadj: Number = 1.0  # factor on all precipitation
    melt_weights: Sequence[Number] = ()  # for the 16th of each month: 0 is mfmin and 1 is mfmax
    taelev: Number = 0.0  # elevation of the air temperature, M; 0 means `elev`
    lapse_max: Number = 0.0  # lapse rate at the time of maximum temperature, DEGC/100 M
    lapse_min: Number = 0.0  # lapse rate at the time of minimum temperature, DEGC/100 M
    area_elevation: Sequence[tuple[Number, Number]] = ()  # (elevation in M, fraction of the area below it)
    wetol: Number = 0.0  # updating tolerance, as a fraction of the water equivalent
    sctol: Number = 0.0  # updating tolerance of the cover


class SnowState(NamedTuple):
    """The snow cover at one time. The default is bare ground."""

    we: Number = 0.0  # ice, MM
    neghs: Number = 0.0  # heat deficit, MM
    liqw: Number = 0.0  # held liquid water, MM
    tindex: Number = 0.0  # antecedent temperature index, DEGC
    accmax: Number = 0.0  # greatest water equivalent of this accumulation period, MM
    sb: Number = 0.0  # water equivalent at which new snow left the depletion curve, MM
    sbaesc: Number = 0.0  # cover at that point
    sbws: Number = 0.0  # water equivalent above which the new snow covers everything, MM
    storge: Number = 0.0  # excess water in storage, MM
    aeadj: Number = 0.0  # areal index set by an update, MM; 0 is none
    exlag: Sequence[Number] = ()  # lagged excess water, MM: `5 // precipitation_interval + 2` values, or none
    sndpt: Number = 0.0  # depth, CM
    sntmp: Number = 0.0  # mean snow temperature, DEGC
    taprev: Number = UNKNOWN_TEMPERATURE  # air temperature of the previous period, DEGC


def lag_slots(precipitation_interval: int) -> int:
    return 5 // precipitation_interval + 2


def whole_curve(inner_points: Sequence[Number]) -> tuple[np.float32, ...]:
    return (LEAST_COVER, *map(F, inner_points), F(1))


def curve_cover(curve: Sequence[np.float32] | NDArray[np.float32], ratio: np.float32) -> np.float32:
    """The depletion curve's value at a ratio of water equivalent to areal index. Kernels compile it too."""
    position = ratio * F(10) + F(1)
    if not F(1) <= position < F(11):
        return curve[0] if position < F(1) else curve[10]
    point = int(position)
    return min(curve[point - 1] + (curve[point] - curve[point - 1]) * (position - F(point)), F(1))
