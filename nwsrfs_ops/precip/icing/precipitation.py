"""Whether precipitation reaches the ground, its type, and the warm nose.

The arrays have a row for each column, with its levels ascending and padded with NaN.
"""

import numpy as np
from numpy.typing import NDArray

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
    form = np.where(np.isnan(pcond_g_kg), np.nan, float(Form.NONE))
    falls = pcond_g_kg > _LEAST_PCOND_G_KG
    height, pressure, temperature, humidity = (field[falls] for field in (height_m, pressure_pa, temperature_k, rh_pct))
    low, warm = height - height[:, :1] <= _REFREEZING_DEPTH_M, temperature > FREEZING_K
    # The wet bulb is costly, and counts only where snow melts or may freeze again.
    needed = warm | (low & warm.any(axis=1, keepdims=True))
    wet_c = np.zeros_like(height)
    wet_c[needed] = wet_bulb(temperature[needed], humidity[needed], pressure[needed]) - FREEZING_K
    area = wet_c * np.nan_to_num(np.diff(height, append=np.nan))

    levels = np.arange(height.shape[1])
    melting_top = np.where(wet_c > 0, levels, 0).max(axis=1, keepdims=True)
    cold_top = np.where((temperature < FREEZING_K) & (levels <= melting_top), levels, 0).max(axis=1, keepdims=True)
    melting, refreezing = np.maximum(area, 0), np.where(low & (levels < cold_top), area, 0)
    first, second = (_type_at(level, temperature, humidity, melting, refreezing) for level in (0, min(1, levels[-1])))
    form[falls] = np.where(_rank(second) > _rank(first), second, first)
    return form


def _type_at(level: int, temperature_k: Floats, rh_pct: Floats, melting: Floats, refreezing: Floats) -> Floats:
    levels = np.arange(temperature_k.shape[1])
    may_generate = (levels > level) & (rh_pct > _GENERATING_PCT) & (temperature_k < temperature_k[:, level, None])
    candidates_k = np.where(may_generate, temperature_k, np.inf)
    source_k, passed = candidates_k.min(axis=1), levels <= candidates_k.argmin(axis=1, keepdims=True)
    frozen = temperature_k[:, level] <= FREEZING_K
    rules = (
        (np.isinf(source_k), Form.NONE),
        (source_k > _COLDEST_DRIZZLE_K, np.where(frozen, Form.FREEZING_DRIZZLE, Form.DRIZZLE)),
        ((melting * passed)[:, level:].sum(axis=1) < _MELTS_K_M, np.where(frozen, Form.SNOW, Form.RAIN)),
        ((refreezing * passed).sum(axis=1) <= _REFREEZES_K_M, Form.ICE_PELLETS),
        (frozen, Form.FREEZING_RAIN),
    )
    return np.select([holds for holds, _ in rules], [form for _, form in rules], Form.RAIN).astype(np.float64)
