"""ADJUST-Q: simulated discharge, adjusted to observations."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Self

from ....cards.lines import AnyLine
from ....core.keys import NO_SERIES
from ...framework import Carryover, Context, Dead, Operation, PartOfRun, PlainValues, Run, Spec, Style, Transfer
from . import cards, printing, running
from .checks import checked
from .definition import Adjustment
from .transfer import transferred


@dataclass(frozen=True)
class AdjustDischarge(Adjustment, Operation):
    """Fits simulated discharge to instantaneous observations, to daily means, or to both."""

    layouts = cards.LAYOUTS

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        return cls(**vars(checked(spec, context)))

    def initial_carryover(self) -> Carryover:
        return self.carryover_on_cards

    def carryover_values(self, carryover: Carryover) -> PlainValues:
        return {"read_carryover": 1, **carryover, "steps_done": int(carryover["steps_done"])}

    def state_basis(self) -> Mapping[str, str | int]:
        return {"interval": self.interval}

    def without_observations(self) -> Self:
        """A blend that is under way still fades out, so the instantaneous series stays, and counts as missing."""
        return replace(self, daily_means=NO_SERIES, ignores_observed=True)

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        return running.adjust(self, run, carryover)

    def carryover_within(self, part: PartOfRun, carryover: Carryover) -> Carryover:
        return running.carryover_within(self, part, carryover)

    def transfer(self, old: Self, old_carryover: Carryover, transfer: Transfer) -> Carryover:
        return transferred(old, old_carryover, self, transfer)

    def dead_parameters(self) -> Iterator[Dead]:
        if not self.observed:
            yield Dead(("blend_steps",), "only instantaneous observations are blended")
        elif self.blend_steps == 1:
            yield Dead(("use_differences",), "with one blend step nothing is interpolated")
        elif self.use_differences:
            yield Dead(("last_observation",), "it only gives a ratio, and differences are used", bookkeeping=True)

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        return printing.report(self, carryover)

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        return printing.punch(self, carryover, style)

    def punch_defect(self, style: Style) -> str:
        has_unread_card = style.compat == "program" and self.read_carryover and not self.daily_means
        return "the program punches card 8, which is read only with daily means" if has_unread_card else ""
