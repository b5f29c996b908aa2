"""The two relations of an API model: the index from the API and the AEI, and a storm's runoff from that index."""

import numpy as np

from .._jit import step
from .._records import Real, Reals
from .curves import AEI_SUMMER, AEI_WINTER, CDEV, CINT, COLUMNS, RADIUS, XC, YC
from .records import Zone

F = np.float32
_END_OF_ARC = F(1.95)  # the API above which a curve is a straight line
_LOWEST_FINAL_INDEX = F(0.5)
_LARGE_STORM = F(5)


@step
def antecedent_index(zone: Zone, api: Real, aei: Real, summer: bool) -> Real:
    """The index that decides a storm's runoff: the higher, the drier."""
    if zone.has_curve:
        return _index_from_curve(zone.curve, api, aei, AEI_SUMMER if summer else AEI_WINTER)
    wet = zone.bwet * zone.cwet**api
    dry = max(wet, zone.bdry * zone.cdry**api)
    return F(wet + (dry - wet) * ((aei - zone.aeiwet) / (zone.aeidry - zone.aeiwet)))


@step
def storm_runoff(zone: Zone, index: Real, rain: Real) -> Real:
    """The runoff of a storm that has brought so much rain, IN."""
    loss = zone.pa + zone.pb * index
    exponent = zone.pc + zone.pd * index**zone.pe
    runoff = (rain**exponent + loss**exponent) ** (F(1) / exponent) - loss
    if zone.has_curve and rain >= _LARGE_STORM:
        if index <= F(3.85):
            runoff = runoff + F(0.0725) * (index + rain) - F(0.396)
        elif index > F(4.25):
            runoff = runoff - F(0.1385) * (index + rain) + F(1.405)
    return F(runoff) if runoff >= 0 else F(0)


@step
def _index_from_curve(curve: Reals, api: Real, aei: Real, aei_row: int) -> Real:
    column, share = _place_in_row(curve[aei_row], aei)
    if api > _END_OF_ARC:
        index = -((api - _between(curve[CINT], column, share)) / _between(curve[CDEV], column, share))
    else:
        radius, height = _between(curve[RADIUS], column, share), _between(curve[YC], column, share) - api
        index = _between(curve[XC], column, share) - np.sqrt(radius * radius - height * height)
    return max(index, _LOWEST_FINAL_INDEX)


@step
def _place_in_row(row: Reals, aei: Real) -> tuple[int, Real]:
    """A column, and the share of the way from it to the next. A row need not rise, so the first fit counts."""
    for column in range(COLUMNS):
        if aei == row[column] or (aei < row[column] and column == 0):
            return column, F(0)
        if aei < row[column]:
            return column - 1, (aei - row[column - 1]) / (row[column] - row[column - 1])
    return COLUMNS - 1, F(0)


@step
def _between(row: Reals, column: int, share: Real) -> Real:
    return F(share * (row[column + 1] - row[column]) + row[column] if share else row[column])
