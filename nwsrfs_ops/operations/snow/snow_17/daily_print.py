"""SNOW-17's print-out during the run."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ....cards.lines import AnyLine, Line
from ....core.clock import day_and_hour
from ....core.missing import MISSING
from ....core.period import Period, Span
from ....core.zone_codes import zone_code
from ....hydro.snow.parameters import F
from ...framework.run import Values32
from .definition import Definition

if TYPE_CHECKING:
    from ....hydro.snow.simulation import Outputs

_SIGNIFICANT_MM = 5
_INCHES_PER_MM, _INCHES_PER_CM, _FEET_PER_M = F(1) / F(25.4), F(1) / F(2.54), F(1) / F(0.3048)
_METRIC_ROW = ("F9.1", "F9.1", "F9.1", "F9.2", "F10.1", "F10.1", "F9.1", "F9.1", "F9.1", "F10.0", "F9.0")
_ENGLISH_ROW = ("F9.2", "F9.2", "F9.2", "F9.2", "F10.1", "F10.2", "F9.1", "F9.2", "F9.2", "F10.2", "F9.2")
_ROW_END = ("F10.2", "F10.0")


@dataclass(frozen=True)
class DailyPrint:
    snow: Definition
    name: str
    english: bool
    period: Period
    out: "Outputs"
    observed_depth: Values32 | None

    def lines(self, call: Span, number: int, begin: int, end: int) -> Iterator[AnyLine]:
        """What the periods from `begin` up to `end` print. `call` is the run's call `number`, from 0."""
        steps, day_ends = call.steps(self.snow.interval), set(self._days_shown(call, number).tolist())
        shown = day_ends.union((np.flatnonzero(self._updated[steps]) + steps.start).tolist())
        for order, step in enumerate(sorted(shown)):
            if not begin <= step < end:
                continue
            day, hour = day_and_hour(self.period.time_of(step, self.snow.interval))
            if order == 0:
                yield from self._heading(day)
            yield from self._updates(step, day.day, hour)
            if step in day_ends:
                yield self._day(step, day.day)

    @cached_property
    def _updated(self) -> NDArray[np.bool_]:
        details = self.out.details
        changed = (details["computed_water"] != self.out.water) | (details["computed_cover"] != self.out.cover)
        return np.asarray(changed & (np.arange(len(changed)) < self.snow.updated_periods(self.period)))

    def _days_shown(self, call: Span, number: int) -> NDArray[np.int64]:
        """The last period of each day that gets a line."""
        steps, per_day = call.steps(self.snow.interval), 24 // self.snow.interval
        ends = np.arange(steps.start + (24 - call.begin % 24) // self.snow.interval - 1, steps.stop, per_day)
        has_snow, days = self.out.water[ends] > 0, self.out.details[ends]
        had_snow = np.append(self.out.stored[number] > 0, has_snow)[:-1]
        if self.snow.daily_print == "ALL":
            return np.asarray(ends[has_snow | had_snow])
        notable = (days["observed_water"] >= 0) | (days["observed_cover"] >= 0) | (ends == steps.stop - 1)
        for name in ("snowfall", "rain_on_snow", "energy"):
            notable |= days[name] > _SIGNIFICANT_MM
        if self.period.last_observed:
            last_observed_day = day_and_hour(self.period.clock.internal(self.period.last_observed)).day
            notable |= np.arange(len(ends)) == (last_observed_day - call.first).days
        return np.asarray(ends[(has_snow != had_snow) | (has_snow & notable)])

    def _heading(self, day: date) -> Iterator[AnyLine]:
        water, degrees, depth, height = ("IN", "DegF", "IN", "FT") if self.english else ("MM", "DegC", "CM", "M ")
        clock = self.period.clock
        yield from ("0", "0")
        title = Line("0'{:A8}'  SNOW-17 OUTPUT FOR {:A20}     ", self.name, self.snow.title)
        units = f"     (UNITS ARE '{water}' EXCEPT - SNOW TEMP. '{degrees}',"
        yield title + Line("{:I2}/{:I4}", day.month, day.year) + units
        yield (
            f"           DAILY OUTPUT IS FOR HOUR {clock.day_ends:2}     TIME ZONE={zone_code(clock):4}            "
            f"DEPTH '{depth}', ELEV '{height}', AND AREAL COVER 'DEC. FRAC')"
        )
        yield (
            "0                 RAIN    ENERGY     SIM.  PCT. LIQ.    HEAT     SNOW    SIM.    OBS."
            "                          OBS.   RAIN-SNOW"
        )
        yield (
            " DAY  SNOWFALL  ON SNOW  EXCHANGE   COVER    WATER     DEFICIT   TEMP.   DEPTH   DEPTH"
            "    SIM. WE   OBS. WE   COVER   ELEVATION"
        )

    def _updates(self, step: int, day: int, hour: int) -> Iterator[AnyLine]:
        if not self._updated[step]:
            return
        detail, water, cover = self.out.details[step], self.out.water[step], self.out.cover[step]
        when = Line(" " * 46 + "DAY {:I2}  HOUR {:I2}", day, hour)
        if detail["computed_water"] != water:
            scale, edit = (_INCHES_PER_MM, "{:F9.2}") if self.english else (F(1), "{:F9.0}")
            yield when + Line(f"    WE  CHANGED FROM{edit} TO{edit}", detail["computed_water"] * scale, water * scale)
        if detail["computed_cover"] != cover:
            yield when + Line("  COVER CHANGED FROM{:F9.2} TO{:F9.2}", detail["computed_cover"], cover)

    def _day(self, step: int, day: int) -> Line:
        detail = self.out.details[step]
        mm, cm, metres = (_INCHES_PER_MM, _INCHES_PER_CM, _FEET_PER_M) if self.english else (F(1),) * 3
        values = [
            *(detail[name] * mm for name in ("snowfall", "rain_on_snow", "energy")),
            self.out.cover[step],
            detail["liqw"] / detail["we"] * F(100) if detail["we"] > 0 else 0,
            detail["neghs"] * mm,
            F(1.8) * detail["sntmp"] + F(32) if self.english else detail["sntmp"],
            _scaled(self.out.depth[step], cm),
            MISSING if self.observed_depth is None else _scaled(self.observed_depth[step], cm),
            self.out.water[step] * mm,
        ]
        if detail["elevation_count"] or detail["observed_water"] >= 0 or detail["observed_cover"] >= 0:
            values += [_scaled(detail["observed_water"], mm), detail["observed_cover"]]
        if detail["elevation_count"]:
            values.append(detail["elevation_sum"] / detail["elevation_count"] * metres)
        edits = (_ENGLISH_ROW if self.english else _METRIC_ROW) + _ROW_END
        return Line(" {:I3}" + "".join(f"{{:{edit}}}" for edit in edits[: len(values)]), day, *values)


def _scaled(value: np.float32, scale: np.float32) -> np.float32:
    """A negative value stands for a missing one, and is not converted."""
    return value * scale if value >= 0 else value
