"""What the cards of one API-CONT operation define."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....core.keys import SeriesKey
from ....hydro.continuous_api.lapse import Lapse
from ....hydro.continuous_api.structures import FREEZING, ApiContFrost, ApiContParameters, Season
from ...framework import Carryover, Values32


class PrintPeriod(NamedTuple):
    """Months to print, each counted as 12 * year + month. A blank is 0."""

    first: int
    last: int

    @property
    def is_given(self) -> bool:
        return self.first > 0 and self.last > 0

    @property
    def as_typed(self) -> tuple[int, ...]:
        """The first month and its year, then the last month and its year."""
        return tuple(part for count in self for part in ((count - 1) % 12 + 1, (count - 1) // 12))


@dataclass(frozen=True)
class Definition:
    """The checked options, parameters and series of one area. A series that is not used is NO_SERIES.

    `season_option` is WKN, AEI or ATI. `print_periods` is card 11, or None without that card.
    """

    title: str
    interval: int
    rain_melt: SeriesKey
    evaporation: SeriesKey
    air_temperature: SeriesKey
    snow_cover: SeriesKey
    water_equivalent: SeriesKey
    runoff: SeriesKey
    storm_runoff: SeriesKey
    groundwater: SeriesKey
    ai_series: SeriesKey
    api_series: SeriesKey
    fi_series: SeriesKey
    states: SeriesKey
    season_series: SeriesKey
    runoff_fraction: SeriesKey
    fei_series: SeriesKey
    area: np.float32
    lapse: Lapse
    parameters: ApiContParameters
    season_option: str
    season: Season
    frost: ApiContFrost | None
    keep_sums: bool
    print_details: bool
    print_periods: tuple[PrintPeriod, ...] | None
    initial: Carryover

    @property
    def inputs(self) -> tuple[SeriesKey, ...]:
        """The series that it reads."""
        keys = (self.rain_melt, self.evaporation, self.snow_cover, self.water_equivalent, self.air_temperature)
        return tuple(filter(None, keys))

    @property
    def has_snow(self) -> bool:
        return bool(self.snow_cover or self.water_equivalent)


def celsius(fahrenheit: Values32) -> Values32:
    return (fahrenheit - FREEZING) / np.float32(1.8)
