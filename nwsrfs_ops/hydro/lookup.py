"""One variable as a piecewise linear function of another."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import floats


def table_lookup(values: ArrayLike, inputs: ArrayLike, outputs: ArrayLike) -> NDArray[np.float32]:
    """Interpolate in a table, whose end segments extrapolate (NWSRFS User Manual, V.3.3-LOOKUP).

    Args:
        values: what to look up, of any shape, in the units of `inputs`. NaN gives NaN.
        inputs: at least two increasing points.
        outputs: the result at each of those points.
    """
    xs = floats(inputs, "inputs")
    ys = floats(outputs, "outputs", len(xs))
    if len(xs) < 2 or not (xs[1:] > xs[:-1]).all():
        raise ValueError("inputs needs at least two points, in increasing order")
    x = np.asarray(values, np.float32)
    lower = np.searchsorted(xs[1:-1], x)
    return np.asarray(ys[lower] + np.diff(ys)[lower] * (x - xs[lower]) / np.diff(xs)[lower], np.float32)
