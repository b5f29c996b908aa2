"""Dividing one series by another that may hold zeros."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import floats, month_bounds


def nonzero_divisor(divisor: ArrayLike, *, month_starts: ArrayLike | None = None) -> NDArray[np.float32]:
    """`divisor` with each zero replaced by the value before it, or by 1 in a month's first step.

    Args:
        divisor: a series in any unit.
        month_starts: the index of each month's first step. None makes the whole record one month.
    """
    values = floats(divisor, "divisor").copy()
    starts = month_bounds(month_starts, len(values))[:-1]
    values[starts[values[starts] == 0]] = 1
    return values[np.maximum.accumulate(np.where(values != 0, np.arange(len(values)), 0))]
