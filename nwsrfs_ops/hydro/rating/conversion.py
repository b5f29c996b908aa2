"""Stage to discharge, and discharge to stage, through a rating curve."""

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import floats, month_bounds
from .._records import Reals
from .channel import channel_of
from .curve import RatingCurve
from .derived import section_roughness
from .lookup import points_of
from .looped import fill_by_loop
from .results import ABOVE, CAPPED, DRY, RAISED, ROUGH, UNSOLVED, RatingResult, RatingState
from .single_valued import fill_flows, fill_stages
from .wave import wave_of

_NO_STATE = RatingState()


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
    return _convert(floats(stage, "stage"), False, curve, interval, call_starts, state, limit)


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
    return _convert(floats(discharge, "discharge"), True, curve, interval, call_starts, state, False)


@np.errstate(all="ignore")
def _convert(
    given: Reals,
    to_stage: bool,
    curve: RatingCurve,
    interval: float | None,
    call_starts: ArrayLike | None,
    state: RatingState,
    limit: bool,
) -> RatingResult:
    points, state = points_of(curve), RatingState(*map(np.float32, state))
    found, notes = np.full_like(given, np.nan), np.zeros(len(given), np.uint8)
    stages, flows = (found, given.copy()) if to_stage else (given.copy(), found)
    if curve.loop:
        if interval is None or not interval > 0:
            raise ValueError("a loop rating needs a positive interval")
        channel, calls = channel_of(curve), month_bounds(call_starts, len(given))
        wave = wave_of(channel, curve.loop, floats(section_roughness(curve), "roughness"), interval)
        state = fill_by_loop(points, channel, wave, to_stage, calls, state, stages, flows, notes)
    else:
        section = channel_of(curve) if curve.section else None
        if to_stage:
            state = fill_stages(points, section, state, stages, flows, notes)
        else:
            state = fill_flows(points, section, bool(limit), state, stages, flows, notes)
    noted = (notes & note > 0 for note in (RAISED, CAPPED, ABOVE, ROUGH, DRY, UNSOLVED))
    return RatingResult(stages, flows, RatingState(*map(np.float32, state)), *noted)
