"""The SNOW-17 operation."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Self

from ....cards.lines import AnyLine
from ....core.keys import SeriesKey
from ...framework import Carryover, Context, Dead, Operation, PlainValues, Run, Spec, Style, Transfer, Values
from .building import build_definition
from .cards import LAYOUTS, points_on
from .carryover import card_values, inherited
from .dead import dead_by_inputs, dead_by_options
from .definition import Definition
from .punch import punched_cards
from .report import carryover_report, parameter_report
from .running import run_snow


@dataclass(frozen=True)
class Snow17(Definition, Operation):
    """The snow of one area. Its carryover has the fields of SnowState. A run publishes a SnowBalance."""

    layouts = LAYOUTS

    @classmethod
    def implied_values(cls, given: Values) -> PlainValues:
        points = [point for card in given.get("area_elevation", ()) for point in points_on(card)]
        return {"inner_points": max((number for number, point in enumerate(points, 1) if any(point)), default=0)}

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        snow = cls(**vars(build_definition(spec, context)))
        context.reads(snow.precipitation, snow.air_temperature, snow.percent_snowfall, snow.rain_snow_elevation)
        context.reads(snow.observed_water_equivalent, snow.observed_cover)
        context.replaces(
            snow.rain_plus_melt, snow.simulated_water_equivalent, snow.simulated_cover, snow.simulated_depth
        )
        context.needs_interval(snow.interval)
        return snow

    def initial_carryover(self) -> Carryover:
        return self.initial._asdict()

    def without_observations(self) -> Self | None:
        return replace(self, update=False) if self.update else None

    def carryover_values(self, carryover: Carryover) -> PlainValues:
        return card_values(carryover)

    def precipitation_input(self) -> SeriesKey:
        return self.precipitation

    def state_basis(self) -> Mapping[str, str | int]:
        return {"precipitation interval": self.precipitation_interval}

    def dead_parameters(self) -> Iterator[Dead]:
        return dead_by_options(self)

    def dead_parameters_in(self, run: Run, carryover: Carryover) -> Iterator[Dead]:
        return dead_by_inputs(self, run, carryover)

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield from parameter_report(self, style)
        in_full = self.full_carryover_given or carryover != self.initial_carryover()
        yield from carryover_report(self.title, carryover, in_full)

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        return punched_cards(self, carryover, style)

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        return run_snow(self, run, carryover)

    def transfer(self, old: Self, old_carryover: Carryover, transfer: Transfer) -> Carryover:
        return inherited(self, old, old_carryover)
