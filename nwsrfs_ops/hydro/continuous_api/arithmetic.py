"""Numbers and limits for the compiled steps, where a plain literal would widen the arithmetic to float64."""

import numpy as np

from .._jit import step

F = np.float32
ZERO, HALF, ONE = F(0), F(0.5), F(1)
PI = F(3.1416)


@step
def at_most(value: F, limit: F) -> F:
    """The lesser of the two. A `value` of NaN stays NaN, so that a division by zero shows in the results."""
    return limit if value > limit else value


@step
def at_least(value: F, limit: F) -> F:
    """The greater of the two. A `value` of NaN stays NaN."""
    return limit if value < limit else value


@step
def unless_below(value: F, trace: F) -> F:
    """The value, or 0 if it is less than `trace`."""
    return ZERO if value < trace else value


@step
def s_curve(fraction: F) -> F:
    """Half a cosine wave, which rises from 0 to 1 as `fraction` does."""
    return HALF + HALF * F(np.cos(PI * (ONE - fraction)))
