"""LAG/K: delay a flow and attenuate it, by constants or by tables of flow."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ....cards.lines import AnyLine, Line
from ....hydro.routing.curves import Curve
from ...framework import Carryover, Context, Dead, Operation, PlainValues, Run, Spec, Style, Transfer, Values
from ..outflow import declare_routing, deliver
from .cards import LAYOUTS
from .carryover import card_values, given_carryover, inherited
from .checks import checked_reach
from .punch import punched_cards
from .reach import Reach
from .report import carryover_lines, parameter_lines


@dataclass(frozen=True)
class LagK(Operation):
    """A reach with lag, K or both. Its carryover has the fields of `LagKState` that it uses: none with neither."""

    layouts = LAYOUTS

    reach: Reach
    initial: Carryover
    initial_given: bool

    @classmethod
    def implied_values(cls, given: Values) -> PlainValues:
        lag, k, in_transit = (len(given.get(name, ())) // 2 for name in ("lag", "k", "lag_carryover"))
        return {"lag_pairs": lag, "k_pairs": k, "carryover_count": (in_transit or int("initial_state" in given),)}

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        reach = checked_reach(context, spec)
        operation = cls(reach, given_carryover(context, spec, reach), initial_given=bool(spec.carryover_count[0]))
        declare_routing(context, reach.inflow, reach.outflow)
        return operation

    def initial_carryover(self) -> Carryover:
        return self.initial

    def carryover_values(self, carryover: Carryover) -> PlainValues:
        if not carryover:
            return {}
        reach = self.reach
        return {"carryover_count": (reach.slots or 1,), **card_values(reach, carryover, reach.english_cards)}

    def transfer(self, old: Self, old_carryover: Carryover, transfer: Transfer) -> Carryover:
        return inherited(self.reach, self.initial, old.reach, old_carryover)

    def state_basis(self) -> Mapping[str, str | int]:
        return {"interval": self.reach.inflow.interval} if self.initial else {}

    def dead_parameters(self) -> Iterator[Dead]:
        if not self.reach.k.is_on:
            yield Dead(("recession", "loss_threshold"), "K is 0, so there is no transmission loss", "Give k.")
            if not self.reach.lag.is_on:
                yield Dead(("initial_state",), "the reach has neither lag nor K", bookkeeping=True)
        elif not self.reach.recession:
            yield Dead(("loss_threshold",), "recession is 0, so there is no transmission loss", "Give recession.")

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        is_default = not self.initial_given and carryover == self.initial
        yield from parameter_lines(self.reach, style.english)
        yield from carryover_lines(self.reach, carryover, style.english, is_default)

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        return punched_cards(self.reach, carryover, style.english)

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        from ....hydro.routing.lag_k import LagKState, LagOverflowError, lag_k

        reach = self.reach
        try:
            result = lag_k(
                run.values(reach.inflow),
                interval=reach.inflow.interval,
                lag=_as_argument(reach.lag),
                k=_as_argument(reach.k),
                recession=reach.recession,
                loss_threshold=reach.loss_threshold,
                mean_inflow=reach.mean_inflow,
                state=LagKState(**carryover),
                month_starts=run.period.call_starts(reach.inflow.interval),
            )
        except LagOverflowError as fault:
            run.error(
                run.period.calls[fault.month],
                f"More flows are on their way than the {reach.slots} that the carryover has room for.",
                "0          ** ERROR",
                "           ATTEMPT TO WRITE BEYOND THE END OF THE C ARRAY",
                hint="In the lag carryover, give each flow before its hours, and no time beyond the longest lag.",
            )
            return carryover
        _warn_of_negative_storage(run, result.negative_storage)
        deliver(run, reach.inflow, reach.outflow, result.outflow)
        return {name: getattr(result.state, name) for name in carryover}


def _as_argument(curve: Curve) -> ArrayLike:
    return np.column_stack([curve.hours, curve.flows]) if curve.flows else curve.hours[0]


def _warn_of_negative_storage(run: Run, counts: NDArray[np.int64]) -> None:
    months = np.flatnonzero(counts)
    during = "" if run.period.is_forecast else f", in {len(months)} of the run's months"
    text = f"The storage of the reach goes negative{during}."
    for index in months:
        run.warning(
            run.period.calls[index],
            text if index == months[0] else "",
            Line(
                "0          **WARNING**  IN SUBROUTINE FKA7, THE VALUE OF S20DT HAS GONE BELOW -0.5 {:I10} TIMES.",
                counts[index],
            ),
            "                        THIS INDICATES A POSSIBLE ERROR IN THE LAG/K PARAMETERS.",
            hint="Check that K is not too small for the interval, and that the initial storage fits the outflow.",
        )
