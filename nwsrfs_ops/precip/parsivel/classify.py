"""The form of precipitation from a spectrum's sizes and speeds. docs/parsivel.md says how the constants were fitted."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..forms import Form
from .classes import DIAMETERS_MM, LARGEST_RAINDROP_MM, MEASURED, SPEED_RATIOS, SPEEDS_M_S, as_spectra, weighted_sum

SOLID_ABOVE_MM = 1.0
SOLID_BELOW_RATIO = 0.6
FLAKES_BELOW_M_S = 2.4
DRIZZLE_BELOW_MM = 0.625
_FEWEST_PARTICLES = 10
_SOLID_SHARE = 0.4
_MIXED_SHARE = 0.05
_DRIZZLE_SHARE = 0.85

_VOLUME = MEASURED * DIAMETERS_MM**3
_SOLID = (DIAMETERS_MM > LARGEST_RAINDROP_MM) | ((DIAMETERS_MM > SOLID_ABOVE_MM) & (SPEED_RATIOS < SOLID_BELOW_RATIO))
_FLAKE = _SOLID & (SPEEDS_M_S[:, None] < FLAKES_BELOW_M_S)
_LARGE_SOLID = _SOLID & (DIAMETERS_MM > 2)  # plain rain has a few small, slow particles too
_DRIZZLE = MEASURED & (DIAMETERS_MM < DRIZZLE_BELOW_MM)


def spectrum_form(spectra: ArrayLike) -> NDArray[np.float64]:
    """The `Form` of each spectrum (32 speeds by 32 diameters on the last axes); NaN where a count is missing.

    It tells none, drizzle, drizzle with rain, rain, sleet, snow and soft hail. There is no rule for hail.
    """
    counts = as_spectra(spectra)
    particles, volume = weighted_sum(counts, MEASURED), weighted_sum(counts, _VOLUME)
    solid_volume = weighted_sum(counts, _VOLUME * _SOLID)
    solid = solid_volume >= _SOLID_SHARE * volume
    rules = (
        (np.isnan(particles), np.nan),
        (particles < _FEWEST_PARTICLES, Form.NONE),
        (solid & (weighted_sum(counts, _VOLUME * _FLAKE) >= solid_volume / 2), Form.SNOW),
        (solid, Form.SOFT_HAIL),
        (weighted_sum(counts, _VOLUME * _LARGE_SOLID) >= _MIXED_SHARE * volume, Form.SLEET),
        (weighted_sum(counts, _DRIZZLE) < particles / 2, Form.RAIN),
        (weighted_sum(counts, _VOLUME * _DRIZZLE) > _DRIZZLE_SHARE * volume, Form.DRIZZLE),
    )
    return np.select([holds for holds, _ in rules], [float(form) for _, form in rules], float(Form.DRIZZLE_WITH_RAIN))
