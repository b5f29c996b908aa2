"""Whether precipitation reaches the ground, its type, and the warm nose.

The arrays have a row for each column, with its levels ascending and padded with NaN.
"""

import numpy as np
from numpy.typing import NDArray

from ...hydro._jit import kernel, step
from ..forms import Form
from ..thermodynamics import FREEZING_K, Floats, wet_bulb

_CLASSES = np.array(["none", "rain", "snow", "other", ""])  # of two levels, the later class wins
_LOWEST_LEVELS = 3
_LEAST_PCOND_G_KG = 0.01
_GENERATING_PCT = 90.0
_COLDEST_DRIZZLE_K = 265.15
_MELTS_K_M = 350.0
_REFREEZES_K_M = -250.0
_REFREEZING_DEPTH_M = 1500.0


def precipitable_condensate(height_m: Floats, rain: Floats, snow: Floats, graupel: Floats) -> Floats:
    """The most rain, snow and graupel at any of the lowest three levels."""
    lowest = np.s_[:, :_LOWEST_LEVELS]
    falling = np.where(np.isnan(height_m[lowest]), 0, rain[lowest] + snow[lowest] + graupel[lowest])
    return np.asarray(falling.max(axis=1))


def warm_nose_top(height_m: Floats, temperature_k: Floats) -> Floats:
    """The height of the highest level above 0 C that has a freezing level beneath it, or NaN."""
    over_cold = np.logical_or.accumulate(temperature_k <= FREEZING_K, axis=1)
    return np.asarray(np.fmax.reduce(np.where(over_cold & (temperature_k > FREEZING_K), height_m, np.nan), axis=1))


def precipitation_class(form: Floats) -> NDArray[np.str_]:
    return np.asarray(_CLASSES[_rank(form)])


def _rank(form: Floats) -> NDArray[np.int64]:
    return np.select([form == Form.NONE, form == Form.RAIN, form == Form.SNOW, ~np.isnan(form)], [0, 1, 2, 3], 4)


def precipitation_type(
    pcond_g_kg: Floats, height_m: Floats, pressure_pa: Floats, temperature_k: Floats, rh_pct: Floats
) -> Floats:
    """Codes of `Form`, from the lowest two levels."""
    falls = pcond_g_kg > _LEAST_PCOND_G_KG
    low, warm = height_m - height_m[:, :1] <= _REFREEZING_DEPTH_M, temperature_k > FREEZING_K
    # The wet bulb is costly, and counts only where snow melts or may freeze again.
    nose = (warm[:, 1:] & ~warm[:, :-1]).any(axis=1, keepdims=True)
    needed = falls[:, None] & (warm | (low & nose))
    wet_c = np.zeros_like(height_m)
    wet_c[needed] = wet_bulb(temperature_k[needed], rh_pct[needed], pressure_pa[needed]) - FREEZING_K
    first, second = types = np.full((2, len(falls)), float(Form.NONE))
    _lowest_types(falls, height_m, temperature_k, rh_pct, wet_c, types)
    return np.where(np.isnan(pcond_g_kg), np.nan, np.where(_rank(second) > _rank(first), second, first))


@step
def _refreezing(height_m: Floats, temperature_k: Floats, wet_c: Floats, source: int) -> float:
    """The wet-bulb area, in K m, under the highest freezing level that lies beneath the melting."""
    cold = cold_top = 0
    for level in range(len(height_m)):
        if temperature_k[level] < FREEZING_K:
            cold = level
        if wet_c[level] > 0:
            cold_top = cold
    area = 0.0
    for level in range(min(cold_top, source + 1)):
        if height_m[level] - height_m[0] <= _REFREEZING_DEPTH_M:
            area += wet_c[level] * (height_m[level + 1] - height_m[level])
    return area


@step
def _type_at(level: int, height_m: Floats, temperature_k: Floats, rh_pct: Floats, wet_c: Floats) -> Form:
    source, frozen = level, temperature_k[level] <= FREEZING_K
    for above in range(level + 1, len(height_m)):
        if rh_pct[above] > _GENERATING_PCT and temperature_k[above] < temperature_k[source]:
            source = above
    if source == level:
        return Form.NONE
    if temperature_k[source] > _COLDEST_DRIZZLE_K:
        return Form.FREEZING_DRIZZLE if frozen else Form.DRIZZLE
    melting = 0.0
    for passed in range(level, source):
        melting += max(wet_c[passed], 0.0) * (height_m[passed + 1] - height_m[passed])
    if melting < _MELTS_K_M:
        return Form.SNOW if frozen else Form.RAIN
    if _refreezing(height_m, temperature_k, wet_c, source) <= _REFREEZES_K_M:
        return Form.ICE_PELLETS
    return Form.FREEZING_RAIN if frozen else Form.RAIN


@kernel
def _lowest_types(
    falls: NDArray[np.bool_], height_m: Floats, temperature_k: Floats, rh_pct: Floats, wet_c: Floats, out: Floats
) -> None:
    for column in range(len(falls)):
        if falls[column]:
            for level in range(min(len(out), height_m.shape[1])):
                form = _type_at(level, height_m[column], temperature_k[column], rh_pct[column], wet_c[column])
                out[level, column] = form.value
