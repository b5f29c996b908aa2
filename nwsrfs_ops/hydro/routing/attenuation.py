"""K without transmission loss: the storage equation, solved through a table (the Atlanta method).

`stored` is 2 * storage / interval, in CMS, and `total` is that plus the outflow.
"""

from typing import NamedTuple

import numpy as np

from .._jit import step
from .curves import Floats
from .lookup import first_segment, look_up

_ZERO, _TWO, _FOUR, _EIGHT = np.float32(0), np.float32(2), np.float32(4), np.float32(8)
_HOURS_PER_DAY = np.float32(24)
_NEGLIGIBLE_FLOW = np.float32(1e-7)
_SUSPECT_STORED = np.float32(-0.5)


class Flows(NamedTuple):
    """The state of K. `memory` is the storage in CMS hours or, with transmission loss, the outflow one step before."""

    inflow: np.float32
    outflow: np.float32
    memory: np.float32


class Attenuation(NamedTuple):
    """Tables of K and of outflow for whole and quarter steps. `watch_k` is false if K is never too small."""

    k: Floats
    whole: Floats
    quarter: Floats
    hours: np.float32
    mean_inflow: bool
    watch_k: bool


@step
def attenuate_month(flow: Floats, reach: Attenuation, state: Flows) -> tuple[Flows, int]:
    """Replace the lagged `flow` by the outflow. Also returns how often the storage was clearly negative."""
    k, whole, hours = reach.k, reach.whole, reach.hours
    inflow, outflow, stored = state.inflow, state.outflow, state.memory * _TWO / hours
    negatives, row = 0, first_segment()
    k_before, k_row = look_up(k, outflow, row)
    for index in range(len(flow)):
        next_inflow = flow[index]
        supply = _TWO * next_inflow * _HOURS_PER_DAY / hours if reach.mean_inflow else inflow + next_inflow
        total = supply + stored - outflow
        if total < _NEGLIGIBLE_FLOW:
            total = _ZERO
        next_outflow, row = look_up(whole, total, row)
        next_stored = total - next_outflow
        if reach.watch_k:
            k_after, k_row = look_up(k, next_outflow, k_row)
            if min(k_before, k_after) < hours / _TWO:
                if max(k_before, k_after) <= hours / _EIGHT:
                    next_outflow = min(next_inflow, total)
                    next_stored = total - next_outflow
                else:
                    next_inflow, next_outflow, next_stored, count = _in_quarters(
                        k, reach.quarter, hours, inflow, next_inflow, outflow, stored
                    )
                    negatives += count
                k_after, k_row = look_up(k, next_outflow, k_row)
            k_before = k_after
        inflow, outflow, stored = next_inflow, next_outflow, next_stored
        negatives += int(stored < _SUSPECT_STORED)
        flow[index] = outflow
    return Flows(inflow, outflow, max(stored * hours / _TWO, _ZERO)), negatives


@step
def _in_quarters(
    k: Floats,
    quarter: Floats,
    hours: np.float32,
    inflow: np.float32,
    next_inflow: np.float32,
    outflow: np.float32,
    stored: np.float32,
) -> tuple[np.float32, np.float32, np.float32, int]:
    """One step where K is too small for it: the inflow, outflow and `stored` after it, and the count of negatives."""
    stored *= _FOUR
    negatives = int(stored < _SUSPECT_STORED)
    rise, row, k_row = (next_inflow - inflow) / _FOUR, first_segment(), first_segment()
    for part in range(4):
        at_start = inflow + np.float32(part) * rise
        next_inflow = at_start + rise
        total = at_start + next_inflow + stored - outflow
        k_before, k_row = look_up(k, outflow, k_row)
        outflow, row = look_up(quarter, total, row)
        k_after, k_row = look_up(k, outflow, k_row)
        if min(k_before, k_after) < hours / _EIGHT:
            outflow = min(next_inflow, total)
        stored = total - outflow
        negatives += int(stored < _SUSPECT_STORED)
    return next_inflow, outflow, stored / _FOUR, negatives
