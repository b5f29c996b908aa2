"""Muskingum routing."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays import floats


def muskingum_coefficients(k: float | np.float32, x: float | np.float32, interval: float) -> NDArray[np.float32]:
    """C0, C1 and C2: the weights of the new inflow, the previous inflow and the previous outflow."""
    with np.errstate(all="ignore"):
        hours, half = np.float32(k), np.float32(interval) * np.float32(0.5)
        wedge = hours * np.float32(x)
        return np.array([half - wedge, wedge + half, hours - wedge - half], np.float32) / (hours - wedge + half)


def muskingum(
    inflow: ArrayLike,
    *,
    k: float | np.float32,
    x: float | np.float32,
    interval: float,
    previous_inflow: float | np.float32 = 0,
    previous_outflow: float | np.float32 = 0,
) -> NDArray[np.float32]:
    """The outflow of a reach, in CMS like the inflow. An outflow of 1e-7 or less becomes 0.

    `k` is the storage constant and `interval` the step, both in hours; `x` is the weight of the inflow in storage.
    To go on later, pass the last inflow and outflow as `previous_inflow` and `previous_outflow`.
    """
    from .recursions import route_muskingum  # compiled, which reading a deck must not wait for

    weights = floats(muskingum_coefficients(k, x, interval), "coefficients")
    if interval <= 0 or not np.isfinite(weights).all():
        raise ValueError("interval must be positive, and k - k*x + interval/2 must be finite and not 0")
    flows = floats(inflow, "inflow")
    outflow = np.empty(len(flows), np.float32)
    route_muskingum(flows, weights, np.float32(previous_inflow), np.float32(previous_outflow), outflow)
    return outflow
