"""Straight lines through tabled points, on linear or logarithmic scales. Python and the kernels both run these."""

import numpy as np

from .._records import Real, Reals
from .libm import exp, log

F = np.float32
ZERO, ONE, TWO, HALF = F(0), F(1), F(2), F(0.5)
TINY = F(0.0001)  # stands for zero where a logarithm is needed


def segment_from(x: Real, xs: Reals) -> int:
    """The index of the lower end of the segment that holds x. A point belongs to the segment above it."""
    lower = 0
    while lower < len(xs) - 2 and x >= xs[lower + 1]:
        lower += 1
    return lower


def segment_to(x: Real, xs: Reals) -> int:
    """The index of the lower end of the segment that holds x. A point belongs to the segment below it."""
    lower = 0
    while lower < len(xs) - 2 and x > xs[lower + 1]:
        lower += 1
    return lower


def gradient(xs: Reals, ys: Reals, lower: int) -> Real:
    """The slope of the segment that starts at an index."""
    return F((ys[lower + 1] - ys[lower]) / (xs[lower + 1] - xs[lower]))


def on_line(x: Real, x1: Real, x2: Real, y1: Real, y2: Real) -> Real:
    return (x - x1) * ((y2 - y1) / (x2 - x1)) + y1


def between(x: Real, x1: Real, x2: Real, y1: Real, y2: Real, logarithmic: bool) -> Real:
    """The value on a segment, or y1 below it. Where a logarithm does not exist, the scales are linear."""
    if not x > x1:
        return y1
    if ZERO < abs(x1) < TINY:
        x1 = TINY if x1 > ZERO else -TINY
        x = max(x, x1)
    if logarithmic:
        exponent = on_line(log(x), log(x1), log(x2), log(y1), log(y2))
        if exponent <= F(174):
            return exp(exponent)
    return on_line(x, x1, x2, y1, y2)


def interpolate(x: Real, xs: Reals, ys: Reals, logarithmic: bool) -> Real:
    """The value of a table: its first below it, and along its last segment above it."""
    lower = segment_to(x, xs)
    return between(x, xs[lower], xs[lower + 1], ys[lower], ys[lower + 1], logarithmic)


def beyond(x: Real, x_end: Real, x_inner: Real, y_end: Real, y_inner: Real, logarithmic: bool) -> Real:
    """The value past a table's end point, on the line through that and its neighbour."""
    if not logarithmic:
        return on_line(x, x_end, x_inner, y_end, y_inner)
    exponent = on_line(log(x), log(x_end), log(x_inner), log(y_end), log(y_inner))
    return exp(F(-100) if exponent < F(-100) else exponent)
