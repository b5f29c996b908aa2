"""Baseflow that recedes towards a constant."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import month_bounds
from ._jit import kernel


def baseflow(
    steps: int,
    *,
    interval: int,
    constant: float | np.float32,
    initial: float | np.float32,
    recession: float | np.float32,
    month_starts: ArrayLike | None = None,
) -> NDArray[np.float32]:
    """The total baseflow at the end of each step, CMS.

    Args:
        steps: how many steps to compute.
        interval: the step in hours.
        constant: the part that does not recede, CMS.
        initial: the total at the start, CMS. Below `constant`, nothing is left to recede.
        recession: the fraction of the receding part that is left after a day.
        month_starts: the first step of each month, where the receding part is taken from the total again.
            None takes the record as one month, as a forecast does.
    """
    if steps < 0 or interval <= 0:
        raise ValueError(f"cannot compute {steps} steps of {interval} hours")
    if not 0 <= recession <= 1:
        raise ValueError(f"recession must lie between 0 and 1, and is {recession}")
    days = np.float32(interval) / np.float32(24)
    # Rounding the double power gives the same float32 on every processor.
    per_step = np.float32(float(np.float32(recession)) ** float(days))
    totals = np.empty(steps, np.float32)
    _recede(np.float32(constant), np.float32(initial), per_step, month_bounds(month_starts, steps), totals)
    return totals


@kernel
def _recede(
    constant: np.float32,
    total: np.float32,
    per_step: np.float32,
    bounds: NDArray[np.int64],
    totals: NDArray[np.float32],
) -> None:
    for month in range(len(bounds) - 1):
        receding = max(total - constant, np.float32(0))
        for index in range(bounds[month], bounds[month + 1]):
            receding *= per_step
            total = constant + receding
            totals[index] = total
