"""Putting the levels of columns in order."""

import numpy as np
from numpy.typing import ArrayLike, NDArray


def as_floats(values: ArrayLike) -> NDArray[np.float64]:
    """`values` as a plain array, NaN where they are masked."""
    return np.asarray(np.ma.filled(np.ma.asarray(values, np.float64), np.nan))


def ascending(height_m: ArrayLike, *fields: ArrayLike) -> tuple[NDArray[np.float64], ...]:
    """The heights and `fields`, broadcast to one shape, with the levels (the last axis) from the ground up.

    Levels without a height come last, and are NaN in every field. The results may be views of the arguments.
    """
    arrays = np.broadcast_arrays(*(as_floats(field) for field in (height_m, *fields)))
    height = arrays[0]
    if not height.ndim:
        raise ValueError("height_m needs an axis of levels.")
    if (height[..., 1:] >= height[..., :-1]).all() and not np.isnan(height[..., :1]).any():
        return tuple(arrays)
    order = np.argsort(height, axis=-1, kind="stable")
    unplaced = np.isnan(height)
    return tuple(np.take_along_axis(np.where(unplaced, np.nan, array), order, axis=-1) for array in arrays)
