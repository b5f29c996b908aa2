"""Arguments in the one form for which the kernels are compiled."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray


def floats(
    values: ArrayLike | Sequence[float | np.float32], name: str, length: int | None = None
) -> NDArray[np.float32]:
    """A read-only float32 view with one dimension. numba would compile again for a writeable one."""
    array = np.ascontiguousarray(values, np.float32).view()
    if array.ndim != 1 or length not in (None, len(array)):
        wanted = "one dimension" if length is None else f"{length} values"
        raise ValueError(f"{name} needs {wanted}, and has the shape {array.shape}")
    array.flags.writeable = False
    return array


def known_floats(values: ArrayLike, name: str, length: int | None = None) -> NDArray[np.float32]:
    """Like `floats`, for values of which none may be missing or infinite."""
    array = floats(values, name, length)
    if not np.isfinite(array).all():
        raise ValueError(f"{name} has a missing or infinite value at index {np.argmin(np.isfinite(array))}")
    return array


def month_bounds(month_starts: ArrayLike | None, length: int) -> NDArray[np.int64]:
    """The step at which each month starts, then `length`. None makes the whole record one month."""
    bounds = np.append(np.asarray([0] if month_starts is None else month_starts, np.int64), length)
    if bounds[0] != 0 or (length and (np.diff(bounds) <= 0).any()):
        raise ValueError("month_starts must begin with 0, increase, and lie within the record")
    return bounds if length else bounds[:1]
