"""ADJUST-H: a simulated tidal stage, plus the daily balance of its range."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from ....cards.lines import AnyLine, Line
from ....core.keys import SeriesKey
from ....core.period import Span
from ....hydro.adjusting.stage import LIMITS, StageBalances, adjust_stage
from ...framework import Carryover, Context, Operation, Run, Spec, Style, Values32
from .cards import ADJUST_BALANCES, ADJUST_INPUTS, BALANCES, INDENT, TITLE
from .stagerev import StageReview, written_balances

_REVIEW = "STAGEREV"
_LIMITS_HINT = "Compute the limits with STAGEREV, or put them into the first five days, from the lowest."


@dataclass(frozen=True)
class AdjustStage(Operation):
    """The adjustment of a tidal stage by daily balances.

    `review` names the latest STAGEREV that writes the limits, if any. A run too short to hold them gets them from it.
    """

    layouts = (TITLE, ADJUST_INPUTS, ADJUST_BALANCES)

    title: str
    simulated: SeriesKey
    limits: SeriesKey
    balances: tuple[SeriesKey, ...]
    adjusted: SeriesKey
    review: str | None
    is_reviewed: bool  # that STAGEREV writes the balances too

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        simulated, adjusted, data_type = spec.simulated.every(1), spec.adjusted.every(1), spec.balance_4.type
        daily = {name: SeriesKey(spec[name].id, data_type, 24) for name in ("limits", *BALANCES)}
        for name, key in {"simulated": simulated, **daily, "adjusted": adjusted}.items():
            context.check_series(key, dimension="L", missing=False, at=name)
        if others := [name for name in daily if spec[name].type != data_type]:
            context.warning(
                f"As in the original, the type {data_type} of balance_4 replaces that of {', '.join(others)}.",
                at=others[0],
                hint="Give all five daily series the same data type.",
            )
        context.reads(simulated, *daily.values())
        context.replaces(adjusted)
        context.needs_interval(1)
        limits, balances = daily["limits"], tuple(daily[name] for name in BALANCES)
        review, written = _review_writing(limits, context)
        return cls.from_spec(spec, limits=limits, balances=balances, review=review, is_reviewed=written == balances)

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        period, simulated = run.period, run.values(self.simulated)
        reviews: list[StageBalances] = [] if self.review is None else run.details_of(_REVIEW, self.review)
        limits = [self._limits(run, call, reviews[n] if reviews else None) for n, call in enumerate(period.calls)]
        for call, own in zip(period.calls, limits, strict=True):
            if len(own) < LIMITS:
                text = f"The five limits are the first five days of {self.limits}, but {call} has only {len(own)}."
                run.error(call, text, hint=f"Run five whole days of each {call.noun}, or compute them with STAGEREV.")
                return {}
        if not reviews:
            self._warn_of_doubtful_limits(run, limits)
        hourly = self._daily_balances(run, reviews)[(period.first_hour + np.arange(period.hours)) // 24]
        parts = (
            adjust_stage(simulated[call.steps(1)], limits=own, balances=hourly[call.steps(1)])
            for call, own in zip(period.calls, limits, strict=True)
        )
        run.store(self.adjusted, np.concatenate(list(parts)))
        return {}

    def _limits(self, run: Run, call: Span, review: StageBalances | None) -> Values32:
        stored = run.values(self.limits)[call.steps(24)][:LIMITS]
        return stored if review is None else np.append(stored, review.limits[len(stored) :])

    def _warn_of_doubtful_limits(self, run: Run, limits: list[Values32]) -> None:
        for call, own in zip(run.period.calls, limits, strict=True):
            listed = ", ".join(f"{limit:g}" for limit in own)
            if not (np.diff(own) > 0).all():
                text = f"The limits in the first five days of {self.limits} do not rise in {call}: {listed}."
            elif not run.period.is_forecast and call.first.day > 1:
                text = f"The limits {listed} are taken from {call.first} on. The original takes days 1 to 5 of {call}."
            else:
                continue
            run.warning(call, text, hint=_LIMITS_HINT, counted=False)
            return

    def _daily_balances(self, run: Run, reviews: list[StageBalances]) -> Values32:
        """The four balances of each day that the run touches. The series have no value for an unfinished last day."""
        stored = np.column_stack([run.values(key) for key in self.balances])
        if len(stored) == run.period.days:
            return stored
        if self.is_reviewed:
            return np.vstack([stored, written_balances(reviews)[-1]])
        call = run.period.calls[-1]
        hint = "End the run with a whole day, or compute the balances with STAGEREV."
        if not len(stored):
            run.error(call, f"The run holds no whole day, so {self.adjusted} has no balances.", hint=hint)
            return np.zeros((1, len(self.balances)), np.float32)
        text = f"The run ends within a day, for which {self.adjusted} takes the balances of the day before."
        run.warning(call, text, hint=hint, counted=False)
        return np.vstack([stored, stored[-1]])

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield from ("", "", INDENT + "ADJUST STAGE- VERSION    1", INDENT + self.title, "", "")
        yield INDENT + "INPUT TIME SERIES                  ID      CODE"
        yield _series_line("DW OBS/FCST  STAGE", self.simulated)
        yield _series_line("RANGE LIMIT", self.limits)
        yield from (_series_line(f"AVE BALANCE RANGE{number}", key) for number, key in enumerate(self.balances, 1))
        yield from ("", INDENT + "PRIMARY OUTPUT TIME SERIES", _series_line("ADJUSTED STAGE TS", self.adjusted), "")

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield TITLE.punch(self)
        yield ADJUST_INPUTS.punch(self)
        yield ADJUST_BALANCES.punch(dict(zip(BALANCES, self.balances, strict=True), adjusted=self.adjusted))


def _review_writing(limits: SeriesKey, context: Context) -> tuple[str | None, tuple[SeriesKey, ...]]:
    """The name of the latest STAGEREV so far that writes these limits, and the balances that it writes."""
    for identifier, name in reversed(context.surroundings.earlier):
        review = context.earlier(identifier, name) if identifier == _REVIEW else None
        if isinstance(review, StageReview) and review.limits == limits:
            return name, review.balances
    return None, ()


def _series_line(contents: str, key: SeriesKey) -> Line:
    return Line(INDENT + "   {:A30}{:A8}  {:A4}", contents, *key)
