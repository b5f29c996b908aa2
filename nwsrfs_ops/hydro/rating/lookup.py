"""One stage or flow from a rating's points alone, without its section or loop. Python and the kernels both run this."""

from typing import NamedTuple

import numpy as np

from .._arrays import floats
from .._records import Number, Real, Reals
from .curve import RatingCurve
from .interpolation import TINY, ZERO, F, between, beyond, segment_from


class Points(NamedTuple):
    """A rating's points, in the form that kernels take. The names are those of `RatingCurve`."""

    stages: Reals
    flows: Reals
    offset_stages: Reals
    offsets: Reals
    minimum_stage: Real
    shift: Real
    shift_below: Real
    logarithmic: bool


def points_of(curve: RatingCurve) -> Points:
    if len(curve.stages) < 2:
        raise ValueError(f"a rating needs at least two points, and this has {len(curve.stages)}")
    return Points(
        stages=floats(curve.stages, "stages"),
        flows=floats(curve.flows, "flows", len(curve.stages)),
        offset_stages=floats([stage for stage, _ in curve.offsets], "offsets"),
        offsets=floats([offset for _, offset in curve.offsets], "offsets"),
        minimum_stage=F(curve.minimum_stage),
        shift=F(curve.shift),
        shift_below=F(curve.shift_below),
        logarithmic=bool(curve.logarithmic),
    )


@np.errstate(all="ignore")
def flow_at(curve: RatingCurve, stage: Number) -> Real:
    """The flow at one stage, by the points alone."""
    return flow_on_points(points_of(curve), F(stage))


def adjustment(points: Points, stage: Real) -> Real:
    """What is added to a stage before it is looked up: the shift, or minus the offset."""
    if stage < points.shift_below:
        return points.shift
    added = ZERO
    for index in range(len(points.offsets)):
        if stage >= points.offset_stages[index]:
            added = -points.offsets[index]
    return added


def flow_on_points(points: Points, stage: Real) -> Real:
    stages, flows = points.stages, points.flows
    stage = max(stage, points.minimum_stage)
    lower = segment_from(stage, stages)
    point = lower + 1 if stage >= stages[-1] else lower
    if stage == stages[point]:
        return F(flows[point])
    added = adjustment(points, stage)
    h1, h2, q1, q2 = stages[lower] + added, stages[lower + 1] + added, max(flows[lower], TINY), flows[lower + 1]
    if stage > stages[-1]:
        return beyond(stage + added, h2, h1, q2, q1, points.logarithmic)
    if stage < stages[0]:
        return beyond(stage + added, h1, h2, q1, q2, points.logarithmic)
    return between(stage + added, h1, h2, q1, q2, points.logarithmic)


def stage_on_points(points: Points, flow: Real) -> tuple[Real, bool]:
    """The stage of a flow, and whether it was raised to the minimum."""
    stages, flows = points.stages, points.flows
    lower = segment_from(flow, flows)
    point = lower + 1 if flow >= flows[-1] else lower
    if flow == flows[point]:
        return F(stages[point]), False
    added = points.shift if flow < flows[0] else adjustment(points, stages[point])
    h1, h2, q1, q2 = stages[lower] + added, stages[lower + 1] + added, max(flows[lower], TINY), flows[lower + 1]
    if flow > flows[-1]:
        stage = beyond(max(flow, TINY), q2, q1, h2, h1, points.logarithmic) - added
    elif flow < flows[0]:
        stage = beyond(max(flow, TINY), q1, q2, h1, h2, points.logarithmic) - added
    else:
        stage = between(max(flow, TINY), q1, q2, h1, h2, points.logarithmic) - added
    return (stage, False) if stage >= points.minimum_stage else (points.minimum_stage, True)
