"""Runoff turned into discharge by a unit hydrograph."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import floats


def unit_hydrograph(
    runoff: ArrayLike,
    ordinates: ArrayLike,
    *,
    ordinates_per_interval: int = 1,
    previous_runoff: ArrayLike = (),
) -> NDArray[np.float32]:
    """Instantaneous discharge in CMS, at the spacing of the ordinates, up to the end of the last runoff interval.

    Args:
        runoff: the depth in each interval, MM. A NaN makes NaN of all the discharge that it reaches.
        ordinates: the response to 1 MM in one interval, CMS/MM, without the zero at the interval's start.
        ordinates_per_interval: the runoff interval divided by the spacing of the ordinates.
        previous_runoff: the depths before the first, oldest first, MM. Those not given are 0.
    """
    depths, response = floats(runoff, "runoff"), floats(ordinates, "ordinates")
    if not len(response):
        raise ValueError("ordinates is empty")
    if not isinstance(ordinates_per_interval, int | np.integer) or ordinates_per_interval < 1:
        raise ValueError("ordinates_per_interval must be a positive integer")
    memory = (len(response) - 1) // ordinates_per_interval
    history = np.concatenate([most_recent(floats(previous_runoff, "previous_runoff"), memory), depths])
    discharge = np.zeros((ordinates_per_interval, len(depths)), np.float32)
    # Last ordinate first, so that each sum takes its oldest runoff first and rounds as the legacy's does.
    for position in reversed(range(len(response))):
        age, phase = divmod(position, ordinates_per_interval)
        discharge[phase] += history[memory - age : len(history) - age] * response[position]
    return discharge.T.ravel()


def most_recent(depths: NDArray[np.float32], count: int) -> NDArray[np.float32]:
    """The last `count` depths, with zeros before them if there are fewer."""
    kept = depths[max(len(depths) - count, 0) :]
    return np.concatenate([np.zeros(count - len(kept), np.float32), kept])
