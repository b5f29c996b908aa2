"""The icing potential inside cloud, as in UPP's later version of FIP: the severity report does not define it."""

import numpy as np

from ..thermodynamics import FREEZING_K, Floats

_WARMEST_TOP_K = 280.0
_COLDEST_LIQUID_TOP_K = 259.15
_TRACE = 0.001


def _unit(values: Floats) -> Floats:
    return np.clip(values, 0, 1)


def potential_in_cloud(
    temperature_k: Floats, rh_pct: Floats, top_k: Floats, omega_pa_s: Floats, liquid_g_kg: Floats
) -> Floats:
    """Temperature, humidity and the top's temperature set the potential; lift and liquid water raise it."""
    supercooled = _unit((temperature_k - 248.15) / 15) ** 1.5 * _unit((FREEZING_K - temperature_k) / 5) ** 0.75
    unglaciated = (0.2 + 0.8 * _unit((top_k - 223) / 38) ** 2) * (top_k < _WARMEST_TOP_K)
    base = supercooled * _unit((rh_pct - 50) / 45) ** 3 * unglaciated
    liquid_top = (top_k >= _COLDEST_LIQUID_TOP_K) & (top_k <= FREEZING_K)
    liquid = np.where(liquid_top, _unit(liquid_g_kg / 0.2) * (liquid_g_kg > _TRACE), 0)
    boost = 0.25 * _unit(-omega_pa_s / 0.5) + 0.4 * liquid
    return np.where(base > _TRACE, base + (1 - base) * boost, base)
