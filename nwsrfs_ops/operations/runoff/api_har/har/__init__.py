"""API-HAR: storm runoff by built-in curves for winter and summer."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from .....cards.lines import AnyLine
from .....core.period import Period
from .....hydro.event_api.structures import HAR_API_LIMITS, ApiHarParameters, ApiHarResult, ApiHarState
from ....framework import Carryover, Context, PlainValues, Run, Spec, Style
from ..base import EventApi
from ..cards import PERIODS_PER_CARD, ZONE_CARD
from ..passed_limits import PassedLimit, aei_limit, api_limits
from .cards import CARRYOVER, INDEX_SERIES, LAYOUTS, OPTIONS, PARAMETERS, SERIES, WINDOW
from .checks import check
from .report import report_lines

_FIRST_SUMMER_MONTH, _LAST_SUMMER_MONTH = 3, 8


@dataclass(frozen=True)
class ApiHar(EventApi):
    """A runoff zone of API-HAR."""

    layouts = LAYOUTS
    shorter_window_keeps_newest = False

    parameters: ApiHarParameters

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        check(spec, context)
        return cls.with_parameters(spec, ApiHarParameters._make(spec[name] for name in ApiHarParameters._fields))

    def carryover_values(self, carryover: Carryover) -> PlainValues:
        return {**super().carryover_values(carryover), "window_rain": carryover["window_rain"][:PERIODS_PER_CARD]}

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        return report_lines(self, self.parameters, carryover)

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield ZONE_CARD.punch(self)
        yield PARAMETERS.punch(self.parameters)
        yield OPTIONS.punch(self.punched_timing(), curve=self.parameters.curve)
        yield from self.last_cards(carryover, SERIES, INDEX_SERIES, CARRYOVER, WINDOW)

    def punch_defect(self, style: Style) -> str:
        is_long = self.periods >= PERIODS_PER_CARD
        return "a window of 12 or more steps is punched on two cards, and only one is read" if is_long else ""

    def simulate(self, run: Run, state: ApiHarState) -> tuple[ApiHarResult, list[PassedLimit]]:
        from .....hydro.event_api.model import api_har

        rain, evaporation, summer = run.values(self.rain_melt), run.values(self.evaporation), summer_days(run.period)
        result = api_har(rain, evaporation, self.parameters, state, interval=self.interval, summer=summer)
        given, too_low, too_high = self.parameters, result.aei_passed < 0, result.aei_passed > 0
        winter_curve, summer_curve = "WINTER API/AEI/FI", "SUMMER API/AEI/FI"
        limits = [
            aei_limit(too_low & ~summer, "winter_aei_min", given.winter_aei_min, winter_curve, upper=False),
            aei_limit(too_high & ~summer, "winter_aei_max", given.winter_aei_max, winter_curve, upper=True),
            aei_limit(too_low & summer, "summer_aei_min", given.summer_aei_min, summer_curve, upper=False),
            aei_limit(too_high & summer, "summer_aei_max", given.summer_aei_max, summer_curve, upper=True),
        ]
        return result, limits + api_limits(result.api_passed, self.interval, HAR_API_LIMITS, indent=" ")


def summer_days(period: Period) -> NDArray[np.bool_]:
    """Whether each day is one of summer. That goes by the local date of its last hour, not by the deck's date."""
    last_hours = period.times(24) - np.timedelta64(1, "h")
    months = last_hours.astype("datetime64[M]").astype(np.int64) % 12 + 1
    return (months >= _FIRST_SUMMER_MONTH) & (months <= _LAST_SUMMER_MONTH)
