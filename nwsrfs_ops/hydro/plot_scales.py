"""Round scales for plots of a hydrograph, as the legacy's printer plots choose them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

_ROUND_STEPS = np.array([float(f"{digit}e{power}") for power in range(-2, 7) for digit in (1, 2, 5)])
_WIDEST_ROUNDED = np.float32(1e6)


class PlotScale(NamedTuple):
    """The value at each grid line, from the bottom of a plot to its top, and the step between them."""

    labels: NDArray[np.float32]
    step: np.float32


def round_scale(
    highest: float | np.floating, *, base: float = 0, divisions: int = 10, least_step: float = 0
) -> PlotScale:
    """The scale from `base` that reaches `highest` with the least step of 0.01, 0.02, 0.05, 0.1, ... (PLOT-TUL).

    A range above a million is divided as it is.

    Args:
        highest: the largest value to be shown, in any unit.
        base: the bottom of the scale.
        divisions: the number of steps.
        least_step: a smaller step is raised to this.
    """
    if divisions < 1:
        raise ValueError("a scale needs at least one division")
    extent = np.float32(highest) - np.float32(base)
    if np.isnan(extent):
        raise ValueError("highest and base must be numbers")
    if extent > _WIDEST_ROUNDED:
        step = extent / np.float32(divisions)
    else:
        step = np.float32(_ROUND_STEPS[np.searchsorted((divisions * _ROUND_STEPS).astype(np.float32), extent)])
    step = max(step, np.float32(least_step))
    return PlotScale(np.cumsum(np.array([base] + [step] * divisions, np.float32)), step)


def hydrograph_scale(flows: ArrayLike, *, margin: float = 0.00001) -> PlotScale:
    """The scale of ten steps from 0 whose top is the next number of one digit above the highest flow (INSQPLOT).

    If the highest flow is at most five times the lowest, five times as much is shown, which keeps a steady flow from
    filling the page. The top is at least 1.

    Args:
        flows: in any unit and shape. Only the positive ones count.
        margin: a highest flow within this fraction of a power of ten below a top gets the next top.
    """
    given = np.asarray(flows, np.float32)
    positive, top = given[given > 0], np.float32(1)
    if len(positive):
        with np.errstate(over="ignore"):
            highest = positive.max()
            highest = min(highest * 5 if highest / positive.min() <= 5 else highest, np.finfo(np.float32).max)
            unit = next(unit for power in range(39) if highest / (unit := np.float32(10.0**power)) <= 10)
            top = unit * min(int(highest / unit + np.float32(1 + margin if unit > 1 else 1)), 10)
    tenths = np.arange(1, 11, dtype=np.float32) * np.float32(0.1)
    return PlotScale(np.append(np.float32(0), tenths * top), top / np.float32(10))
