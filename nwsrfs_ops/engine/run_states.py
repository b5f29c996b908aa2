"""The state of a finished run, at its end or at any earlier step."""

from dataclasses import replace
from datetime import datetime

import numpy as np

from ..core.clock import Moment
from ..core.messages import Location, input_error, raise_errors
from ..core.period import stamp
from ..deck.model import Segment
from ..operations.framework.run import PartOfRun
from .execute import Outcome, SegmentResult
from .run_period import on_clock, require_step_end
from .state import State, state_of


def state_of_run(outcome: Outcome, at: Moment | None = None) -> State:
    """The carryover that a run had at a time, or at the end of a day; by default at its end. Raises InputError."""
    deck, period = outcome.plan.deck, outcome.plan.period
    assert period, "a run without a period has failed"
    time = on_clock(at, period.clock, Location(str(deck.path))) if at else period.end
    if time == period.end:
        return state_of(outcome.final_deck, time, period.clock)
    if not period.start <= time < period.end:
        text = f"A state cannot be saved at {stamp(time)}, which is outside the run, {period}."
        raise input_error(text, Location(str(deck.path)), "Give a time within the run.")
    steps = (step for segment in deck.segments for step in segment.steps)
    require_step_end(steps, time, period.clock, "A state cannot be saved")
    if time > period.start:
        pairs = zip(deck.segments, outcome.results, strict=True)
        deck = replace(deck, definitions=tuple(_segment_at(time, start, result) for start, result in pairs))
    return state_of(deck, time, period.clock)


def _segment_at(time: datetime, at_start: Segment, result: SegmentResult) -> Segment:
    """The segment with its carryover at `time`. Each operation is given the series that it had in the whole run."""
    steps, before, ends_call = [], dict(result.given), result.workspace.period.ends_call(time)
    for step, written in zip(at_start.steps, result.written, strict=True):
        if step.operation and step.carryover:
            part = PartOfRun(result.workspace, time, before, written, (step.identifier, step.name), step.place)
            carryover_after = step.operation.run if ends_call else step.operation.carryover_within
            with np.errstate(all="ignore"):
                step = replace(step, carryover=carryover_after(part, step.carryover))
            raise_errors(part.messages)
        steps.append(step)
        before = before | written
    return replace(at_start, steps=tuple(steps))
