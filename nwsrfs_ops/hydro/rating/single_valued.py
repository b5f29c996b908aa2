"""Series through a rating without a loop. Where `channel` is None, the section's code is not even compiled."""

import math

import numpy as np
from numpy.typing import NDArray

from .._records import Real, Reals
from ._compiling import kernel, step
from .channel import Channel
from .extension import Search, flow_on_section, stage_on_section
from .interpolation import ONE, ZERO, F
from .lookup import Points, flow_on_points, stage_on_points
from .results import ABOVE, CAPPED, RAISED, RatingState

Notes = NDArray[np.uint8]
CAP = F(3)  # times the last point's stage, and times its flow


@kernel
def fill_flows(
    points: Points, channel: Channel | None, cap: bool, state: RatingState, stages: Reals, flows: Reals, notes: Notes
) -> RatingState:
    """Fill `flows` and `notes`, and bring `stages` within their limits."""
    for index in range(len(stages)):
        if cap and stages[index] > points.stages[-1] * CAP:
            stages[index], flows[index], notes[index] = points.stages[-1], points.flows[-1] * CAP, CAPPED
        elif not math.isnan(stages[index]):
            flows[index], notes[index] = flow_of(points, channel, stages[index])
            stages[index] = max(stages[index], points.minimum_stage)
        state = _after(state, stages[index], flows[index], flows[index] - state.discharge, search_in(state))
    return state


@kernel
def fill_stages(
    points: Points, channel: Channel | None, state: RatingState, stages: Reals, flows: Reals, notes: Notes
) -> RatingState:
    """Fill `stages` and `notes`."""
    for index in range(len(flows)):
        search = search_in(state)
        if not math.isnan(flows[index]):
            guess = F(state.stage + state.change)
            stages[index], notes[index], search = stage_of(points, channel, flows[index], guess, search)
        state = _after(state, stages[index], flows[index], stages[index] - state.stage, search)
    return state


@step
def flow_of(points: Points, channel: Channel | None, stage: Real) -> tuple[Real, int]:
    above = stage > points.stages[-1]
    if channel is not None and above:
        flow, notes = flow_on_section(points, channel, stage)
        return flow, notes | ABOVE
    return flow_on_points(points, stage), (ABOVE if above else 0) | (RAISED if stage < points.minimum_stage else 0)


@step
def stage_of(
    points: Points, channel: Channel | None, flow: Real, guess: Real, search: Search
) -> tuple[Real, int, Search]:
    above = flow > points.flows[-1]
    if channel is not None and above:
        stage, notes, search = stage_on_section(points, channel, flow, guess, search)
        return stage, notes | ABOVE, search
    stage, raised = stage_on_points(points, flow)
    return stage, (ABOVE if above else 0) | (RAISED if raised else 0), search


@step
def search_in(state: RatingState) -> Search:
    return Search(F(state.residual), F(state.elevation))


@step
def _after(state: RatingState, stage: Real, flow: Real, rise: Real, search: Search) -> RatingState:
    """The state after a step whose result lies `rise` above the last one."""
    steps = state.missing + ONE
    if math.isnan(stage) or math.isnan(flow):
        return RatingState(state.stage, state.discharge, state.change, steps, search.residual, search.elevation)
    return RatingState(stage, flow, rise / steps, ZERO, search.residual, search.elevation)
