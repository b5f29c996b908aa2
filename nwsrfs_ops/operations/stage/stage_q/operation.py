"""The STAGE-Q operation."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from ....cards.lines import AnyLine, Line
from ....core.keys import SeriesKey
from ....core.missing import MISSING_CODE
from ....hydro.rating.results import RatingState
from ...framework import Carryover, Context, Dead, Operation, PartOfRun, PlainValues, Rating, Run, Spec, Style, Transfer
from .cards import CARD_1, CARD_2, CARD_3, TO_DISCHARGE, TO_STAGE
from .checks import check_series, checked_carryover, output_word, warn_of_faults
from .run_warnings import ConversionWarnings

_ZERO, _ONE = np.float32(0), np.float32(1)
_COUNT_OFFSET = np.float32(0.01)  # the legacy adds it to a count that it stores, and then divides by the sum
_ON_CARD = ("previous_stage", "previous_discharge", "change", "missing_steps")
_CARRYOVER = (*_ON_CARD, "search_residual", "search_elevation")  # in the order of RatingState


@dataclass(frozen=True)
class StageDischarge(Operation):
    """The conversion between stage and discharge at one gage.

    `gage` is the rating named `rating`, or None if the deck does not define it.
    Its carryover is card 3's values, and the last trial of the latest search for a stage above the last point.
    """

    layouts = (CARD_1, CARD_2, CARD_3)

    title: str
    rating: str
    gage: Rating | None
    direction: int
    read_carryover: bool
    stage: SeriesKey
    discharge: SeriesKey
    previous_stage: np.float32
    previous_discharge: np.float32
    change: np.float32
    missing_steps: int

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        to_stage = spec.direction == TO_STAGE
        if spec.direction > TO_STAGE or spec.direction < 0:
            context.adjusted("direction", TO_DISCHARGE)
        check_series(spec, context)
        gage = context.rating(spec.rating, at="rating")
        discharge, change, missing = checked_carryover(spec, context)
        if context.failed:
            context.error("", "0**ERROR** INPUT AND OUTPUT TIME SERIES ARE INCOMPATIBLE")
        else:
            context.reads(spec.discharge if to_stage else spec.stage)
            if gage:
                warn_of_faults(context, spec.rating, gage.curve, to_stage)
        context.replaces(spec.stage)  # as an input, it is brought within the rating's limits
        if _changes_discharge(to_stage, gage):
            context.replaces(spec.discharge)
        context.needs_interval(spec.stage.interval)
        return cls.from_spec(
            spec,
            gage=gage,
            direction=TO_STAGE if to_stage else TO_DISCHARGE,
            previous_discharge=discharge,
            change=change,
            missing_steps=missing,
        )

    @property
    def to_stage(self) -> bool:
        return self.direction == TO_STAGE

    @property
    def interval(self) -> int:
        return self.stage.interval

    def initial_carryover(self) -> Carryover:
        missing = np.float32(self.missing_steps) + _COUNT_OFFSET
        return _carryover(RatingState(self.previous_stage, self.previous_discharge, self.change, missing))

    def carryover_values(self, carryover: Carryover) -> PlainValues:
        on_card = {name: carryover[name] for name in _ON_CARD}
        return {"read_carryover": True, **on_card, "missing_steps": int(carryover["missing_steps"])}

    def state_basis(self) -> dict[str, str | int]:
        return {"output": "stage" if self.to_stage else "discharge", "interval": self.interval}

    def dead_parameters(self) -> Iterator[Dead]:
        if self.gage and not (self.to_stage and self.gage.curve.section and not self.gage.curve.loop):
            reason = "carryover is used only to find a stage above the last point, by a section without a loop"
            yield Dead(_ON_CARD, reason, bookkeeping=True)

    def transfer(self, old: Self, old_carryover: Carryover, transfer: Transfer) -> Carryover:
        stage, discharge, change, missing = (old_carryover[name] for name in _ON_CARD)
        if self.direction != old.direction:
            change = _ZERO
        if self.interval != old.interval:
            before, after = np.float32(old.interval), np.float32(self.interval)
            change, missing = change * after / before, missing * before / after
        return _carryover(RatingState(stage, discharge, change, missing))

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        if self.gage is None:
            text = f"The rating {self.rating} is not defined, so STAGE-Q cannot run."
            run.error(run.period.calls[0], text, hint="Define it with DEF-RC, above this operation.")
            return carryover
        from ....hydro.rating.conversion import discharge_to_stage, stage_to_discharge

        curve, starts = self.gage.curve, run.period.call_starts(self.interval)
        state = RatingState(*(carryover[name] for name in _CARRYOVER))
        given = run.values(self.discharge if self.to_stage else self.stage)
        if self.to_stage:
            result = discharge_to_stage(given, curve, interval=self.interval, call_starts=starts, state=state)
        else:
            result = stage_to_discharge(
                given, curve, interval=self.interval, call_starts=starts, state=state, limit=True
            )
        run.store(self.stage, result.stage)
        if _changes_discharge(self.to_stage, self.gage):
            run.store(self.discharge, result.discharge)
        ConversionWarnings(run, self.gage, self.interval, self.to_stage, given, result).give()
        return _carryover(_in_legacy_codes(result.state) if curve.loop else result.state)

    def carryover_within(self, part: PartOfRun, carryover: Carryover) -> Carryover:
        """In a forecast run, the legacy rebuilds card 3's values from the last two steps that have both series."""
        after = self.run(part, carryover)
        if not part.period.is_forecast:
            return after
        stages, flows = part.result(self.stage), part.result(self.discharge)
        known = np.flatnonzero(~np.isnan(stages + flows))
        stage, discharge, change, missing = (carryover[name] for name in _ON_CARD)
        if len(known):
            last, output = known[-1], stages if self.to_stage else flows
            if len(known) > 1:
                change = (output[last] - output[known[-2]]) / np.float32(last - known[-2])
            else:
                change = (output[last] - (stage if self.to_stage else discharge)) / (missing + np.float32(last) + _ONE)
            stage, discharge, missing = stages[last], flows[last], np.float32(len(stages) - 1 - last)
        else:
            missing += np.float32(len(stages))
        return {**after, **dict(zip(_ON_CARD, (stage, discharge, change, missing + _COUNT_OFFSET), strict=True))}

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        conversion = "DISCHARGE TO STAGE" if self.to_stage else "STAGE TO DISCHARGE"
        yield Line("0          {} CONVERSION FOR {:A20}", conversion, self.title)
        yield Line("0                     USING RATING CURVE {:A8}", self.rating)
        yield "0                          TIME SERIES USED"
        yield ""
        yield "              CONTENTS     I.D.     TYPE    TIME INTERVAL"
        yield ""
        yield Line("               STAGE     {:A8}   {:A4}      {:I2} HOURS", *self.stage)
        yield Line("             DISCHARGE   {:A8}   {:A4}      {:I2} HOURS", *self.discharge)
        yield from ("", "")
        yield Line("0            STAGE-Q OPERATION CARRYOVER FOR {:A20}", self.title)
        if not self.read_carryover and carryover == self.initial_carryover():
            yield "0  ********** ALL CARRYOVER VALUES DEFAULTED TO ZERO."
            return
        stage, discharge, change, missing = (carryover[name] for name in _ON_CARD)
        yield Line("0   PREVIOUS STAGE (M):{:F10.2}   PREVIOUS DISCHARGE (CMS):{:F10.2}", stage, discharge)
        yield Line("                  RATE OF CHANGE IN {:A8}:{:F10.2}", output_word(self.direction), change)
        yield Line("            NUMBER OF MISSING VALUES PRIOR TO RUN START:{:F5.0}", missing)

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield CARD_1.punch(self, read_carryover=True)
        yield CARD_2.punch(self)
        yield CARD_3.punch(self.carryover_values(carryover))


def _changes_discharge(to_stage: bool, gage: Rating | None) -> bool:
    """Whether the discharge is written. A loop rounds its input, and stores it again."""
    return not to_stage or bool(gage and gage.curve.loop)


def _carryover(state: RatingState) -> Carryover:
    return dict(zip(_CARRYOVER, map(np.float32, state), strict=True))


def _in_legacy_codes(state: RatingState) -> RatingState:
    """The state after a loop, with -999 for missing. After a call without a value, the count starts from -999 too."""
    if np.isnan(state.stage) or np.isnan(state.discharge):
        code = np.float32(MISSING_CODE)
        return state._replace(stage=code, discharge=code, change=code, missing=code + state.missing + _COUNT_OFFSET)
    return state._replace(missing=state.missing + _COUNT_OFFSET) if state.missing else state
