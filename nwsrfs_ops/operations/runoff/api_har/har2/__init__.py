"""API-HAR2: API-HAR with formulas in place of its curves, and without seasons."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from .....cards.lines import AnyLine
from .....core.units import MM_PER_INCH
from .....hydro.event_api.structures import HAR2_API_LIMITS, ApiHar2Parameters, ApiHarResult, ApiHarState
from ....framework import Carryover, Context, PlainValues, Run, Spec, Style, Values32
from ..base import EventApi
from ..cards import ZONE_CARD
from ..passed_limits import PassedLimit, aei_limit, api_limits
from .cards import CARRYOVER, INDEX_SERIES, LAYOUTS, OPTIONS, RAIN_QUADRANT, SEASON_QUADRANT, SERIES, WINDOW
from .checks import check
from .report import report_lines


@dataclass(frozen=True)
class ApiHar2(EventApi):
    """A runoff zone of API-HAR2."""

    layouts = LAYOUTS
    shorter_window_keeps_newest = True

    parameters: ApiHar2Parameters

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        check(spec, context)
        return cls.with_parameters(spec, ApiHar2Parameters._make(spec[name] for name in ApiHar2Parameters._fields))

    def carryover_values(self, carryover: Carryover) -> PlainValues:
        return {**super().carryover_values(carryover), "ignored": ""}

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        return report_lines(self, self.parameters, carryover)

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield ZONE_CARD.punch(self)
        yield SEASON_QUADRANT.punch(self.parameters)
        yield RAIN_QUADRANT.punch(self.parameters)
        yield OPTIONS.punch(self.parameters._asdict() | self.punched_timing())
        yield from self.last_cards(carryover, SERIES, INDEX_SERIES, CARRYOVER, WINDOW)

    def simulate(self, run: Run, state: ApiHarState) -> tuple[ApiHarResult, list[PassedLimit]]:
        from .....hydro.event_api.model import api_har2

        rain, evaporation = run.values(self.rain_melt), run.values(self.evaporation)
        result = api_har2(rain, evaporation, self.parameters, state, interval=self.interval)
        return result, [
            aei_limit(result.aei_passed < 0, "aeiwet", self.parameters.aeiwet, "THE API/AEI/AI", upper=False),
            aei_limit(result.aei_passed > 0, "aeidry", self.parameters.aeidry, "THE API/AEI/AI", upper=True),
            *api_limits(result.api_passed, self.interval, HAR2_API_LIMITS, indent=""),
        ]

    def index_values(self, result: ApiHarResult) -> Values32:
        return result.storm_index * MM_PER_INCH  # the original converts it like a depth
