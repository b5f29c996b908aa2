"""What follows from a spectrum if its particles are water drops.

`spectra` are counts, with 32 speeds and 32 diameters on the last two axes; `interval_s` is one number or one for each
spectrum. `rain_filter` keeps only the particles of at most 8 mm that fall within 60% of a raindrop's speed.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .classes import (
    DIAMETER_WIDTHS_MM,
    DIAMETERS_MM,
    MEASURED,
    RAINDROPS,
    SAMPLING_AREAS_MM2,
    SPEEDS_M_S,
    as_spectra,
    weighted_sum,
)


def number_concentration(
    spectra: ArrayLike, interval_s: ArrayLike, *, rain_filter: bool = False
) -> NDArray[np.float64]:
    """N(D) in particles per m³ and mm of diameter, with the 32 diameters on the last axis."""
    swept_m3_s = SPEEDS_M_S[:, None] * SAMPLING_AREAS_MM2 * 1e-6
    weights = _cells(rain_filter) / (swept_m3_s * DIAMETER_WIDTHS_MM)
    return np.asarray(np.einsum("...vd,vd->...d", as_spectra(spectra), weights) / _seconds(interval_s)[..., None])


def rain_rate(spectra: ArrayLike, interval_s: ArrayLike, *, rain_filter: bool = True) -> NDArray[np.float64]:
    """The rate in mm/h. It is far too high for snow, whose flakes are mostly air."""
    depths_mm = _cells(rain_filter) * np.pi / 6 * DIAMETERS_MM**3 / SAMPLING_AREAS_MM2
    return np.asarray(weighted_sum(as_spectra(spectra), depths_mm) * 3600 / _seconds(interval_s))


def reflectivity(spectra: ArrayLike, interval_s: ArrayLike, *, rain_filter: bool = True) -> NDArray[np.float64]:
    """The Rayleigh reflectivity in dBZ; NaN where there are no particles."""
    concentration = number_concentration(spectra, interval_s, rain_filter=rain_filter)
    factor = concentration @ (DIAMETERS_MM**6 * DIAMETER_WIDTHS_MM)
    return np.asarray(10 * np.log10(np.where(factor > 0, factor, np.nan)))


def _cells(rain_filter: bool) -> NDArray[np.bool_]:
    return RAINDROPS if rain_filter else MEASURED


def _seconds(interval_s: ArrayLike) -> NDArray[np.float64]:
    seconds = np.asarray(interval_s, dtype=float)
    if (seconds <= 0).any():
        raise ValueError("interval_s must be positive; give a missing interval as NaN")
    return seconds
