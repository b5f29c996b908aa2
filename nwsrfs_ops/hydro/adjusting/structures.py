"""The state and the result of an adjustment of discharge. Nothing here needs the compiler."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._records import Reals


class AdjustmentState(NamedTuple):
    """The state of an adjustment of discharge. Flows are in CMS.

    `day_flows` are the simulated flows from hour 0 of the day up to this time: just one at the start of a day.
    The last observation was `last_observation`, exceeded the simulation by `difference`, and lies `steps_done` back.
    """

    day_flows: tuple[float | np.floating, ...] = (0.0,)
    difference: float | np.floating = 0.0
    steps_done: int = 0
    last_observation: float | np.floating = 0.0


class AdjustmentResult(NamedTuple):
    """The `discharge` in CMS, the `state` at its end, and for each call whether its daily means stayed `unsettled`."""

    discharge: Reals
    state: AdjustmentState
    unsettled: NDArray[np.bool_]
