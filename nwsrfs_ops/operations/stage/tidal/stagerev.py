"""STAGEREV: the daily balances of observed less simulated stage, in four ranges of stage."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np

from ....cards.lines import AnyLine, Line
from ....core.keys import SeriesKey
from ....core.missing import to_codes
from ....core.period import Period, Span
from ....hydro.adjusting.stage import DAYS_PER_OBSERVED_DAY, LIMITS, StageBalances, stage_balances
from ...framework import Carryover, Context, Operation, Run, Spec, Style, Values32
from .cards import BALANCES, INDENT, REVIEW_BALANCES, REVIEW_SERIES, TITLE
from .tables import review_tables


@dataclass(frozen=True)
class StageReview(Operation):
    """The daily balances of observed less simulated tidal stage, found for each call alone.

    It also publishes them for ADJUST-H, since a short run's series cannot hold them.
    """

    layouts = (TITLE, REVIEW_SERIES, REVIEW_BALANCES)

    title: str
    interval: int
    observed: SeriesKey
    simulated: SeriesKey
    output_interval: int
    limits: SeriesKey
    balances: tuple[SeriesKey, ...]

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        balances = tuple(SeriesKey(spec[name], spec.limits.type, spec.output_interval) for name in BALANCES)
        review = cls.from_spec(spec, balances=balances)
        inputs = {"observed": review.observed, "simulated": review.simulated}
        outputs = {"limits": review.limits, **dict(zip(BALANCES, balances, strict=True))}
        for name, key in (inputs | outputs).items():
            context.check_series(key, dimension="L", missing=name in inputs, at=name)
        if review.output_interval != 24 and not context.failed:
            text = f"The balances are daily, so the outputs cannot have an interval of {review.output_interval} hours."
            context.error(text, at="output_interval", hint="Define the five outputs with 24 hours, and give that here.")
        for key in inputs.values():
            context.expect_units(key, "M")
        context.reads(*inputs.values())
        context.replaces(*outputs.values())
        context.needs_interval(review.interval)
        return review

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        period, simulated = run.period, run.values(self.simulated)
        observed, as_numbers = run.values(self.observed), to_codes(simulated)
        limits, reviews = run.values(self.limits).copy(), []
        for call in period.calls:
            steps = call.steps(self.interval)
            review = stage_balances(
                observed[steps],
                as_numbers[steps],
                interval=self.interval,
                observed_days=_observed_days(period, call),
                first_hour=call.begin % 24,
                day_ends=period.clock.day_ends,
            )
            room = limits[call.steps(24)][:LIMITS]
            room[:] = review.limits[: len(room)]
            reviews.append(review)
            run.display(call, partial(review_tables, self.observed.id, call.first, review))
        self._warn_of_missing_stage(run, simulated)
        self._warn_of_lapse(run, reviews[-1])
        run.store(self.limits, limits)
        daily = written_balances(reviews)[: period.length(24)]
        for key, values in reversed(list(zip(self.balances, daily.T, strict=True))):
            run.store(key, values)
        run.publish(reviews)
        return {}

    def _warn_of_missing_stage(self, run: Run, simulated: Values32) -> None:
        period = run.period
        reviewed = len(simulated)
        if period.is_forecast:
            hours = 24 * _observed_days(period, period.calls[0]) - period.first_hour
            reviewed = max(hours // self.interval, 1)
        if len(gaps := np.flatnonzero(np.isnan(simulated[:reviewed]))):
            call = period.call_of(gaps[0], self.interval)
            run.warning(
                call,
                f"{self.simulated} has missing values on observed days, first in {call}. As in the original they count"
                " as a stage of -999, so all other stages fall into range 4.",
                hint="Fill the gaps, for example with NOMSNG.",
                counted=False,
            )

    def _warn_of_lapse(self, run: Run, review: StageBalances) -> None:
        call = run.period.calls[-1]
        observed_days = _observed_days(run.period, call)
        reach = DAYS_PER_OBSERVED_DAY * observed_days
        if not observed_days:
            text = f"The run has no observed day, so the balances of {self.simulated} are all 0."
        elif reach < len(review.balances) and review.balances[reach - 1].any():
            text = (
                f"As in the original, the balances of {self.simulated} drop to 0 on day {reach} of the run, which is"
                " four times its observed days."
            )
        else:
            return
        hint = "Start the run earlier, so that more than a quarter of its days are observed."
        run.warning(call, text, hint=hint, counted=False)

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield from ("", "", INDENT + "STAGE REVIEW- VERSION    1", INDENT + self.title, "", "")
        yield INDENT + "INPUT TIME SERIES                  ID       CODE"
        yield Line(INDENT + "   OBS/FCST TIME INTERVAL      {:I4}", self.interval)
        yield Line(INDENT + "   OBSERVED        STAGE         {:A8}  {:A4}", *self.observed)
        yield Line(INDENT + "   DW OBS/FCST     STAGE         {:A8}  {:A4}", *self.simulated)
        yield from ("", INDENT + "PRIMARY OUTPUT TIME SERIES")
        yield Line(INDENT + "   OUTPUT TIME INTERVAL        {:I4}", self.output_interval)
        yield Line(INDENT + "   RANGE LIMIT                   {:A8}  {:A4}", *self.limits)
        for number, key in enumerate(self.balances, 1):
            yield INDENT + f"   AVE BALANCE RANGE{number}            {key.id}"
        yield ""

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield TITLE.punch(self)
        yield REVIEW_SERIES.punch(self)
        yield REVIEW_BALANCES.punch({name: key.id for name, key in zip(BALANCES, self.balances, strict=True)})


def written_balances(reviews: list[StageBalances]) -> Values32:
    """The four balances of each day that the run touches. As in the original, a day gets those of the next."""
    return np.concatenate([review.balances[1:] for review in reviews])


def _observed_days(period: Period, call: Span) -> int:
    """The call's days up to the one that holds the last observed time."""
    last_observed_hour = min(period.first_hour + period.observed_steps(1), call.end)
    return -(-last_observed_hour // 24) - call.offset
