"""What the cards of SNOW-17 define."""

from dataclasses import dataclass

import numpy as np

from ....core.keys import NO_SERIES, SeriesKey
from ....core.period import Period
from ....hydro.snow.parameters import SnowParameters, SnowState


@dataclass(frozen=True)
class Definition:
    """The checked options, parameters and series of one area. A series that is not used is NO_SERIES."""

    title: str
    daily_print: str  # NONE, ALL, or blank for significant days
    sums: bool
    update: bool  # card 1 asks for updating, and card 4 names a series for it
    in_calibration_deck: bool
    interval: int
    precipitation_interval: int
    parameters: SnowParameters
    initial: SnowState
    full_carryover_given: bool
    precipitation: SeriesKey
    air_temperature: SeriesKey
    rain_plus_melt: SeriesKey = NO_SERIES
    percent_snowfall: SeriesKey = NO_SERIES
    rain_snow_elevation: SeriesKey = NO_SERIES
    observed_water_equivalent: SeriesKey = NO_SERIES
    observed_cover: SeriesKey = NO_SERIES
    observed_depth: SeriesKey = NO_SERIES
    simulated_water_equivalent: SeriesKey = NO_SERIES
    simulated_cover: SeriesKey = NO_SERIES
    simulated_depth: SeriesKey = NO_SERIES

    @property
    def updates_history(self) -> bool:
        """Whether historical runs are updated. A segment definition's UPDATE counts only in a forecast."""
        return self.update and self.in_calibration_deck

    def updated_periods(self, period: Period) -> int:
        """The number of periods, from a run's start, in which observations update the snow."""
        updates = self.update if period.is_forecast else self.updates_history
        return period.observed_steps(self.interval) if updates else 0

    @property
    def elev(self) -> np.float32:
        """The mean elevation, M."""
        return np.float32(self.parameters.elev)

    @property
    def area_elevation(self) -> tuple[tuple[np.float32, np.float32], ...]:
        """Each elevation in M with the fraction of the area below it, ends included; empty without AVSE."""
        return tuple((np.float32(height), np.float32(area)) for height, area in self.parameters.area_elevation)
