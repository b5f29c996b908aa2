"""The change of a series from one step to the next."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import floats


def change_per_step(values: ArrayLike, *, previous: float | np.floating | None = None) -> NDArray[np.float32]:
    """Each value minus the one before, in the unit of `values`. It is NaN where either is NaN.

    Args:
        values: a series with one value per step.
        previous: the value at the start. None makes the first change 0.
    """
    series = floats(values, "values")
    with np.errstate(over="ignore", invalid="ignore"):
        change = np.diff(series, prepend=series[:1] if previous is None else np.array([previous], np.float32))
    change[np.isnan(change)] = np.nan  # a plain NaN, whatever kind of missing value went in
    return change
