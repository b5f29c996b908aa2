"""A zone's forcing, with the adjustments for which NextGen has no parameter."""

import numpy as np

from ...core.keys import SeriesKey
from ...core.period import Period
from ...engine.execute import Outcome
from ...hydro.snow.records import constants_record
from ...hydro.soil.constants import TRACE
from ...hydro.soil.demand import daily_shares, mid_month_curve, step_demand
from ...operations.framework.run import Values32
from ...operations.runoff.sac_sma import SoilMoisture
from ...operations.snow.snow_17 import Snow17
from .running import series_before
from .zones import Zone


class Forcing:
    """The columns of one zone's file, at its time step of `interval` hours."""

    def __init__(self, outcome: Outcome, period: Period, zone: Zone, interval: int) -> None:
        self._outcome, self._period, self._zone, self._interval = outcome, period, zone, interval

    def columns(self) -> list[Values32]:
        operation = self._zone.operation
        if isinstance(operation, Snow17):
            precipitation = self._series(operation.precipitation) * np.float32(operation.parameters.pxadj)
            return [self._per_second(precipitation), self._snow_temperature(operation, self._zone.number)]
        rain_melt = self._series(operation.rain_melt) * np.float32(operation.soil.pxadj)
        return [
            self._per_second(rain_melt),
            self._soil_temperature(operation),
            self._per_second(self._demand(operation)),
        ]

    def _series(self, key: SeriesKey, number: int | None = None) -> Values32:
        return series_before(self._outcome, self._zone.segment.id, self._zone.number if number is None else number, key)

    def _each_step(self, values: Values32, interval: int) -> Values32:
        """A series at the forcing's time step: the value that holds at the end of each step."""
        return values.repeat(interval)[self._interval - 1 :: self._interval]

    def _per_second(self, depths: Values32) -> Values32:
        return depths / np.float32(self._interval * 3600)

    def _snow_temperature(self, snow: Snow17, number: int) -> Values32:
        day_starts = self._period.clock.day_starts
        constants = constants_record(snow.parameters, snow.interval, snow.precipitation_interval, day_starts)
        lapse = np.tile(constants["lapse"].ravel()[: 24 // snow.interval], self._period.days)
        return self._each_step(self._series(snow.air_temperature, number) + lapse, snow.interval)

    def _soil_temperature(self, soil: SoilMoisture) -> Values32:
        """The air temperature of the frozen ground model, else that of the SNOW-17 above, else 0."""
        if soil.frozen:
            return self._each_step(self._series(soil.frozen.air_temperature), soil.frozen.air_temperature.interval)
        for number in reversed(range(self._zone.number)):
            snow = self._zone.segment.steps[number].operation
            if isinstance(snow, Snow17) and snow.rain_plus_melt == soil.rain_melt:
                return self._snow_temperature(snow, number)
        return np.zeros(self._period.length(self._interval), np.float32)

    def _demand(self, soil: SoilMoisture) -> Values32:
        daily = mid_month_curve(soil.et_curve, self._period.month_table[:, 1:4])
        if soil.potential_et:
            potential = self._series(soil.potential_et)
            daily = np.where(potential < TRACE, np.float32(0), potential) * daily
        cover = self._each_step(self._series(soil.snow_cover), soil.snow_cover.interval) if soil.snow_cover else None
        daily = daily * np.float32(soil.soil.peadj)
        shares = daily_shares(soil.interval, soil.diurnal, self._period.clock.day_starts)
        return step_demand(daily, shares, cover, np.float32(soil.soil.efc))
