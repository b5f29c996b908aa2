"""The elevation that separates rain from snow."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

LOWEST_ELEVATION = np.float32(-100)


def rain_snow_elevation(
    temperature: ArrayLike,
    *,
    elevation: float | np.floating,
    pxtemp: float | np.floating,
    lapse_rate: float | np.floating = 0.55,
    freezing_level: ArrayLike | None = None,
    initial_freezing_level: float | np.floating | None = None,
) -> NDArray[np.float32]:
    """The mean rain-snow elevation of each interval, in M, never below -100 (NWSRFS User Manual, V.3.3-RSNWELEV).

    It comes from the mean of the freezing levels at the interval's start and end or, where either is NaN, from
    the air temperature. Time runs along the last axis.

    Args:
        temperature: mean air temperature of each interval, DEGC.
        elevation: the elevation to which that temperature belongs, M.
        pxtemp: the temperature that divides rain from snow, DEGC.
        lapse_rate: fall of temperature with height during precipitation, DEGC per 100 M.
        freezing_level: the level at the end of each interval, M, shaped like `temperature`.
        initial_freezing_level: the level at the start of the first interval. None takes the level at its
            end, as the manual says; NaN leaves it missing, as the program does.
    """
    if np.float32(lapse_rate) == 0:
        raise ValueError("lapse_rate cannot be zero")
    air = np.asarray(temperature, np.float32)
    threshold = np.float32(pxtemp)
    metres_per_degree = np.float32(100) / np.float32(lapse_rate)
    result = np.float32(elevation) + (air - threshold) * metres_per_degree
    if freezing_level is not None:
        level = np.asarray(freezing_level, np.float32)
        if level.shape != air.shape:
            raise ValueError(f"freezing_level has the shape {level.shape} and temperature {air.shape}")
        mean = _mean_level(np.atleast_1d(level), initial_freezing_level).reshape(air.shape)
        result = np.where(np.isnan(mean), result, mean - threshold * metres_per_degree)
    return np.asarray(np.maximum(result, LOWEST_ELEVATION), np.float32)


def _mean_level(at_end: NDArray[np.float32], initial: float | np.floating | None) -> NDArray[np.float32]:
    first = at_end[..., :1] if initial is None else np.full_like(at_end[..., :1], initial)
    at_start = np.concatenate([first, at_end[..., :-1]], axis=-1)
    return np.asarray((at_start + at_end) * np.float32(0.5))
