"""Stage to discharge, and discharge to stage, through a rating curve."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import floats, month_bounds
from .._records import Reals
from .channel import channel_of
from .curve import Loop, RatingCurve
from .derived import section_roughness
from .lookup import points_of
from .looped import fill_by_loop
from .results import ABOVE, CAPPED, DRY, RAISED, ROUGH, UNSOLVED, RatingResult, RatingState
from .single_valued import Notes, fill_flows, fill_stages
from .wave import wave_of

_NO_STATE = RatingState()


@np.errstate(all="ignore")
def stage_to_discharge(
    stage: ArrayLike,
    curve: RatingCurve,
    *,
    interval: float | None = None,
    call_starts: ArrayLike | None = None,
    state: RatingState = _NO_STATE,
    limit: bool = False,
) -> RatingResult:
    """The discharge at each stage, in CMS, as the result's `discharge`. NaN stays NaN.

    Between two points, log(discharge) is linear in log(stage - offset), unless the rating is linear. The end segments
    are extended, except that a section gives the flow above the last point by Manning's equation. With a loop, the
    flow also depends on how fast the stage changes.

    Args:
        stage: at equal intervals, M.
        curve: the rating, as from `rating_curve`.
        interval: the hours between values. Only a loop needs it.
        call_starts: the steps at which a loop starts afresh, from 0. By default it starts once.
        state: that of an earlier result, to go on from. It changes no discharge.
        limit: whether a stage above three times the last point's gets three times its flow, as in STAGE-Q.
            A loop has no such limit.
    """
    series, points = _Series.of_stages(floats(stage, "stage")), points_of(curve)
    if curve.loop:
        return series.result(_by_loop(series, curve, curve.loop, interval, call_starts, state, to_stage=False))
    channel = channel_of(curve) if curve.section else None
    return series.result(fill_flows(points, channel, bool(limit), _in_float32(state), *series))


@np.errstate(all="ignore")
def discharge_to_stage(
    discharge: ArrayLike,
    curve: RatingCurve,
    *,
    interval: float | None = None,
    call_starts: ArrayLike | None = None,
    state: RatingState = _NO_STATE,
) -> RatingResult:
    """The stage of each discharge, in M, as the result's `stage`. NaN stays NaN.

    It is the reverse of `stage_to_discharge`. Above the last point of a rating with a section, the stage is searched
    for until a trial moves by less than 0.003 M.

    Args:
        discharge: at equal intervals, CMS.
        curve: the rating, as from `rating_curve`.
        interval: the hours between values. Only a loop needs it.
        call_starts: the steps at which a loop starts afresh, from 0. By default it starts once.
        state: that of an earlier result, from which the first search starts.
    """
    series, points = _Series.of_flows(floats(discharge, "discharge")), points_of(curve)
    if curve.loop:
        return series.result(_by_loop(series, curve, curve.loop, interval, call_starts, state, to_stage=True))
    channel = channel_of(curve) if curve.section else None
    return series.result(fill_stages(points, channel, _in_float32(state), *series))


class _Series(NamedTuple):
    """The arrays that the kernels change in place: a copy of the given series, the other one, and the notes."""

    stages: Reals
    flows: Reals
    notes: Notes

    @classmethod
    def of_stages(cls, stages: Reals) -> "_Series":
        return cls(stages.copy(), np.full_like(stages, np.nan), np.zeros(len(stages), np.uint8))

    @classmethod
    def of_flows(cls, flows: Reals) -> "_Series":
        return cls(np.full_like(flows, np.nan), flows.copy(), np.zeros(len(flows), np.uint8))

    def result(self, state: RatingState) -> RatingResult:
        noted = (self.notes & note > 0 for note in (RAISED, CAPPED, ABOVE, ROUGH, DRY, UNSOLVED))
        return RatingResult(self.stages, self.flows, _in_float32(state), *noted)


def _by_loop(
    series: _Series,
    curve: RatingCurve,
    loop: Loop,
    interval: float | None,
    call_starts: ArrayLike | None,
    state: RatingState,
    *,
    to_stage: bool,
) -> RatingState:
    if interval is None or not interval > 0:
        raise ValueError("a loop rating needs a positive interval")
    channel, calls = channel_of(curve), month_bounds(call_starts, len(series.stages))
    wave = wave_of(channel, loop, floats(section_roughness(curve), "roughness"), interval)
    return fill_by_loop(points_of(curve), channel, wave, to_stage, calls, _in_float32(state), *series)


def _in_float32(state: RatingState) -> RatingState:
    return RatingState(*map(np.float32, state))
