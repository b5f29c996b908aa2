"""The state and the result of a conversion between stage and discharge."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._records import Number, Reals

# What kernels note of a step, as bits. `RatingResult` says what each means.
RAISED, CAPPED, ABOVE, ROUGH, DRY, UNSOLVED = (1 << bit for bit in range(6))


class RatingState(NamedTuple):
    """The stage and discharge that were converted last.

    They matter only above the last point of a rating with a section, where the search for a stage starts from them.
    The legacy never resets the last two values, so each search is influenced by the one before.
    """

    stage: Number = 0.0  # M
    discharge: Number = 0.0  # CMS
    change: Number = 0.0  # of the result, in each step
    missing: Number = 0.0  # steps without a value since then
    residual: Number = 0.0  # of Manning's equation at the latest trial
    elevation: Number = 0.0  # of the latest trial that did not end its search, M


class RatingResult(NamedTuple):
    """Both series after a conversion, the state at its end, and the steps at which something was amiss."""

    stage: Reals  # M; given stages differ where they were raised or capped, and in the last bit after a loop
    discharge: Reals  # CMS
    state: RatingState
    raised: NDArray[np.bool_]  # the stage was below the minimum, and is now that
    capped: NDArray[np.bool_]  # the stage was above three times the last point's
    above: NDArray[np.bool_]  # the rating was extended above its last point
    rough: NDArray[np.bool_]  # the section's roughness was out of range
    dry: NDArray[np.bool_]  # the stage was above the last point, yet below the section's bed
    unsolved: NDArray[np.bool_]  # the section gave no stage, so the last two points were extended
