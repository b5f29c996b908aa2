"""The weighted sum of series."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import floats


def weighted_sum(series: Iterable[ArrayLike], weights: ArrayLike) -> NDArray[np.float32]:
    """The sum of each series times its weight, added in the order given, in the units of the series.

    Where a series is NaN the result is NaN, even if its weight is zero.

    Args:
        series: one or more arrays of the same shape.
        weights: one for each series. They may be negative, and are not scaled to a total of 1.
    """
    arrays = [np.asarray(values, np.float32) for values in series]
    if len({values.shape for values in arrays}) != 1:
        raise ValueError("series needs one or more arrays of the same shape")
    total = np.zeros(arrays[0].shape, np.float32)
    for values, weight in zip(arrays, floats(weights, "weights", len(arrays)), strict=True):
        total += values * weight
    # Copied, since arithmetic need not keep the payload that tells the kinds of missing value apart.
    for values in reversed(arrays):
        np.copyto(total, values, where=np.isnan(values))
    return total
