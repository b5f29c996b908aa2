"""The errors of a runoff model for a step that it cannot compute."""

import numpy as np
from numpy.typing import NDArray

from ...core.keys import SeriesKey
from ...core.period import stamp
from ..framework import Run


def refuse_gaps(run: Run, *keys: SeriesKey, hint: str) -> bool:
    """Whether one of the series lacks a value. If so, an error says where. Blank keys are passed over."""
    for key in filter(None, keys):
        if refuse_unsound(run, np.isfinite(run.values(key)), key.interval, f"The series {key} has no value", hint):
            return True
    return False


def refuse_unsound(run: Run, is_sound: NDArray[np.bool_], interval: int, fault: str, hint: str) -> bool:
    """Whether a step is not sound. If so, an error gives the `fault` and the time of the first."""
    if is_sound.all():
        return False
    step = int(np.argmin(is_sound))
    run.error(run.period.call_of(step, interval), f"{fault} at {stamp(run.period.time_of(step, interval))}.", hint=hint)
    return True
