"""Interpolation in a table from `curves.table`, inside a kernel."""

import numpy as np

from .._jit import step
from .curves import REACHED, Floats, X, Y


@step
def look_up(table: Floats, x: np.float32, upper: int) -> tuple[np.float32, int]:
    """The value at `x`, and where it was found. Passing that back as `upper` keeps the next search short."""
    size = table.shape[1]
    while upper > 0 and x <= table[REACHED, upper - 1]:
        upper -= 1
    while upper < size and x > table[REACHED, upper]:
        upper += 1
    if upper == 0:
        value = table[Y, 0]
    elif upper == size:
        value = table[Y, size - 1]
    else:
        x1, y1 = table[X, upper - 1], table[Y, upper - 1]
        value = y1 + (x - x1) / (table[X, upper] - x1) * (table[Y, upper] - y1)
    return value, upper


@step
def first_segment() -> int:
    """Where a first search starts. For a literal 0, numba would compile `look_up` a second time."""
    return len(range(0))
