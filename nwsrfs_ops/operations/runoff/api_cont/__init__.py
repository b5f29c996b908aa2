"""API-CONT: runoff by the continuous antecedent precipitation index model."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Self

from ....cards.lines import AnyLine
from ....core.keys import SeriesKey
from ...framework import Carryover, Context, Dead, Operation, PartOfRun, PlainValues, Run, Spec, Style, Transfer
from .building import build_definition
from .cards import LAYOUTS
from .dead import dead_by_options
from .definition import Definition
from .punch import lacks_card_11, punch_cards
from .report import report_lines
from .running import ApiBalance, carryover_at_end_of, run_area
from .transfer import transferred

__all__ = ["ApiBalance", "ContinuousApi"]


@dataclass(frozen=True)
class ContinuousApi(Definition, Operation):
    """The runoff of one area. Its carryover has the fields of card 10 that its options use."""

    layouts = LAYOUTS
    listed_interval = 24

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        return cls(**vars(build_definition(spec, context)))

    def initial_carryover(self) -> Carryover:
        return dict(self.initial)

    def carryover_values(self, carryover: Carryover) -> PlainValues:
        return carryover

    def precipitation_input(self) -> SeriesKey:
        return self.rain_melt

    def state_basis(self) -> Mapping[str, str | int]:
        return {"season": self.season_option}

    def dead_parameters(self) -> Iterator[Dead]:
        return dead_by_options(self)

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        return report_lines(self, carryover, style)

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        return punch_cards(self, carryover, style)

    def punch_defect(self, style: Style) -> str:
        return "the program punches PROT without card 11" if lacks_card_11(self, style) else ""

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        return run_area(self, run, carryover)

    def carryover_within(self, part: PartOfRun, carryover: Carryover) -> Carryover:
        return carryover_at_end_of(part, self, carryover)

    def transfer(self, old: Self, old_carryover: Carryover, transfer: Transfer) -> Carryover:
        return transferred(self, old, old_carryover, transfer)
