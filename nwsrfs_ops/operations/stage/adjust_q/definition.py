"""The checked values of an ADJUST-Q, and the form of its carryover."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ....core.keys import SeriesKey
from ...framework import Carryover

Flow = float | np.floating


@dataclass(frozen=True)
class Adjustment:
    """The checked values of an ADJUST-Q. A kind of observation that is not used has the blank series."""

    title: str
    observed: SeriesKey
    daily_means: SeriesKey
    simulated: SeriesKey
    adjusted: SeriesKey
    blend_steps: int
    tolerance: np.float32
    use_differences: bool
    read_carryover: bool
    carryover_on_cards: Carryover
    ignores_observed: bool = False

    @property
    def interval(self) -> int:
        return self.simulated.interval


def carryover_of(
    interval: int, day_flows: Iterable[Flow], difference: Flow = 0, steps_done: int = 0, last_observation: Flow = 0
) -> Carryover:
    """The carryover with these values. Zeros fill the day's flows up to hour 24."""
    flows = tuple(map(np.float32, day_flows))
    return {
        "day_flows": flows + (np.float32(0),) * (24 // interval + 1 - len(flows)),
        "difference": np.float32(difference),
        "steps_done": np.float32(steps_done),
        "last_observation": np.float32(last_observation),
    }
