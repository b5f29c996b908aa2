"""Baldwin's decision tree on areas of the wet-bulb profile, with the original and the revised test for snow."""

from math import isnan, log, sqrt

from ...hydro._jit import step
from .candidates import FREEZING_RAIN, ICE_PELLETS, RAIN, SNOW
from .column import FREEZING_K, HUMIDITY, PRESSURE, TEMPERATURE, THICKNESS, WET_BULB, Array
from .wet_bulbs import baldwin_wet_bulb, dew_point, specific_humidity

_ICE_K = 269.15
_SURFACE_LAYER_PA = 15000.0


@step
def baldwin_and_revised(column: Array, count: int, surface_pa: float) -> tuple[int, int]:
    lowest_k = column[TEMPERATURE, 0]
    coldest, warmest, cloud_top = _moist_levels(column, count, surface_pa)
    if coldest > _ICE_K:
        liquid = FREEZING_RAIN if lowest_k <= FREEZING_K else RAIN
        return liquid, liquid

    above_ice = above_freezing = 0.0
    for k in range(cloud_top + 1):
        if column[TEMPERATURE, k] < _ICE_K - 1 and column[HUMIDITY, k] <= 1:
            continue  # its wet bulb cannot reach either limit
        wet = _wet_bulb(column, k)
        above_ice += max(wet - _ICE_K, 0.0) * column[THICKNESS, k]
        above_freezing += max(wet - FREEZING_K, 0.0) * column[THICKNESS, k]
    snow, revised_snow = above_ice < 3000, above_freezing < 350
    if snow and revised_snow:
        return SNOW, SNOW

    if _refreezes(column, count, surface_pa, warmest):
        melted = ICE_PELLETS
    else:
        melted = FREEZING_RAIN if lowest_k < FREEZING_K else RAIN
    return SNOW if snow else melted, SNOW if revised_snow else melted


@step
def _wet_bulb(column: Array, k: int) -> float:
    if isnan(column[WET_BULB, k]):
        column[WET_BULB, k] = baldwin_wet_bulb(column[TEMPERATURE, k], column[PRESSURE, k], column[HUMIDITY, k])
    return float(column[WET_BULB, k])


@step
def _moist_levels(column: Array, count: int, surface_pa: float) -> tuple[float, float, int]:
    """The coldest and warmest temperature of the lowest level and the moist ones, and the highest of those levels."""
    coldest = warmest = column[TEMPERATURE, 0]
    top = 0
    for depression in (2.0, 4.0, 6.0):
        for k in range(count):
            t, p = column[TEMPERATURE, k], column[PRESSURE, k]
            if 50000 <= p <= surface_pa - 7000 and t - dew_point(t, p, column[HUMIDITY, k]) < depression:
                coldest, warmest, top = min(coldest, t), max(warmest, t), max(top, k)
        if coldest < column[TEMPERATURE, 0]:
            break
    return coldest, warmest, top


@step
def _refreezes(column: Array, count: int, surface_pa: float, warmest: float) -> bool:
    cold_area = 0.0
    for k in range(count):
        if column[TEMPERATURE, k] >= warmest:
            break
        cold_area += min(_wet_bulb(column, k) - FREEZING_K, 0.0) * column[THICKNESS, k]
    if cold_area < -3000:
        return True

    warm_area = 0.0
    for k in range(count):
        if column[TEMPERATURE, k] < FREEZING_K:
            break
        warm_area += max(_wet_bulb(column, k) - FREEZING_K, 0.0) * column[THICKNESS, k]
    return warm_area < 50 and _surface_layer_area(column, count, surface_pa) < -3000


@step
def _surface_layer_area(column: Array, count: int, surface_pa: float) -> float:
    limit_pa = surface_pa - _SURFACE_LAYER_PA
    area = 0.0
    base_pa = surface_pa
    for k in range(count):
        if base_pa < limit_pa:
            break
        t, p, thickness = column[TEMPERATURE, k], column[PRESSURE, k], column[THICKNESS, k]
        top_pa = sqrt(p * column[PRESSURE, k + 1]) if k + 1 < count else p * p / base_pa
        if top_pa < limit_pa:
            virtual_k = t * (1 + 0.608 * specific_humidity(t, p, column[HUMIDITY, k]))
            thickness = 287.04 / 9.81 * virtual_k * log(base_pa / limit_pa)
        area += (_wet_bulb(column, k) - FREEZING_K) * thickness
        base_pa = top_pa
    return area
