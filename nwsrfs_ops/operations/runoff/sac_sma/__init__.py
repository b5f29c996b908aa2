"""SAC-SMA: Sacramento soil-moisture accounting."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from ....cards.lines import AnyLine
from ....core.keys import SeriesKey
from ...framework import Carryover, Context, Dead, Operation, PlainValues, Run, Spec, Style, Transfer
from .building import build_definition
from .cards import LAYOUTS
from .dead import dead_by_options, dead_by_period
from .definition import CARD_6A_ZEROS, Definition
from .punch import punch_cards
from .report import report_lines
from .running import SoilBalance, run_area
from .transfer import transferred

__all__ = ["SoilBalance", "SoilMoisture"]


@dataclass(frozen=True)
class SoilMoisture(Definition, Operation):
    """The soil of one area. Its carryover has the fields of cards 6, 6A and F3. A run publishes a SoilBalance."""

    layouts = LAYOUTS

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        return cls(**vars(build_definition(spec, context)))

    def precipitation_input(self) -> SeriesKey:
        return self.rain_melt

    def initial_carryover(self) -> Carryover:
        return dict(self.initial)

    def carryover_values(self, carryover: Carryover) -> PlainValues:
        if all(carryover[name] == self.initial[name] for name in CARD_6A_ZEROS if name in carryover):
            return carryover
        return {**CARD_6A_ZEROS, **carryover, "read_more_carryover": 1}

    def dead_parameters(self) -> Iterator[Dead]:
        return dead_by_options(self)

    def dead_parameters_in(self, run: Run, carryover: Carryover) -> Iterator[Dead]:
        return dead_by_period(self, run)

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        return report_lines(self, carryover)

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        return punch_cards(self, carryover, style)

    def punch_defect(self, style: Style) -> str:
        lacks_card_7 = self.print_months is not None and style.compat == "program"
        return "the program punches PRST without card 7" if lacks_card_7 else ""

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        return run_area(self, run, carryover)

    def transfer(self, old: Self, old_carryover: Carryover, transfer: Transfer) -> Carryover:
        return transferred(self, old, old_carryover)
