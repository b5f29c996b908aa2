"""RSNWELEV: the elevation that separates rain from snow."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from ...cards.lines import AnyLine, Line
from ...core.keys import SeriesKey
from ...core.missing import MISSING, to_code
from ...hydro.rain_snow import LOWEST_ELEVATION, rain_snow_elevation
from ..framework import Carryover, Context, Dead, Operation, PlainValues, Run, Spec, Style, Transfer, Values32
from ..framework.declaring import Integer, Layout, Real, Series, Switch

# Wide enough for any calibration; outside them a shifted field or another unit is likelier.
_PLAUSIBLE_PXTEMP = (-3.0, 6.0)
_PLAUSIBLE_LAPSE_RATE = (0.2, 1.1)


CARD_1 = Layout(
    "1",
    Series("rain_snow_elevation", (3, 10), (12, 15), "output: rain-snow elevation, M", every="interval"),
    Integer("interval", (19, 20), "interval of all three series", unit="h"),
    Real("pxtemp", (21, 25), "temperature that divides rain from snow", unit="DEGC", punch="F5.1", bounds=(0, 2)),
    Real("lapse_rate", (26, 30), "lapse rate during precipitation", unit="DEGC/100 M", punch="F5.2", bounds=(0.4, 0.7)),
    Series("air_temperature", (38, 45), (47, 50), "input: air temperature, DEGC", every="interval"),
    Real("temperature_elevation", (51, 55), "elevation of the air temperature", unit="M"),
    Series("freezing_level", (58, 65), (67, 70), "optional input: freezing level, M", every="interval", optional=True),
    Integer("read_initial_level", (72, 72), "0: no initial freezing level; otherwise card 2 gives it"),
)
CARD_2 = Layout(
    "2",
    Real("initial_level", (1, 10), "freezing level at the start; below -100 it is missing", unit="M", role="carryover"),
    present=Switch("read_initial_level", also=lambda known: known.freezing_level),
    when="with a freezing level series, when column 72 of card 1 is not 0",
)


@dataclass(frozen=True)
class RainSnowElevation(Operation):
    """The rain-snow elevation of one area.

    Its carryover is the last `freezing_level`; `level_given` is false until a card or a run has given one.
    """

    layouts = (CARD_1, CARD_2)

    rain_snow_elevation: SeriesKey
    air_temperature: SeriesKey
    freezing_level: SeriesKey
    interval: int
    pxtemp: np.float32
    lapse_rate: np.float32
    temperature_elevation: np.float32
    initial_level: np.float32 | None

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        if spec.freezing_level[:2] != ("", "") and not spec.freezing_level:
            text = "No freezing level is used, because columns 58-61 are blank."
            context.warning(text, at="freezing_level", hint="Start the identifier in column 58, or clear the field.")
        level = MISSING if spec.initial_level < LOWEST_ELEVATION else spec.initial_level
        context.adjusted("initial_level", to_code(level))
        operation = cls.from_spec(spec, initial_level=level if "initial_level" in spec else None)
        operation._check_series(context)
        operation._check_parameters(context)
        return operation

    def _check_series(self, context: Context) -> None:
        context.check_series(self.rain_snow_elevation, dimension="L", missing=False, units="M")
        context.check_series(self.air_temperature, dimension="TEMP", missing=False, units="DEGC")
        if self.freezing_level:
            context.check_series(self.freezing_level, dimension="L", units="M")
        context.reads(self.air_temperature, self.freezing_level)
        context.replaces(self.rain_snow_elevation)
        context.needs_interval(self.interval)

    def _check_parameters(self, context: Context) -> None:
        usual = "The usual lapse rate is 0.55 DEGC per 100 M."
        if self.lapse_rate == 0:
            legacy = "0          **ERROR** THE LAPSE RATE CANNOT BE ZERO."
            context.error("The lapse rate cannot be zero.", legacy, at="lapse_rate", hint=usual)
        if self.lapse_rate <= 0:
            text = "The lapse rate is not positive, so temperature rises with elevation." if self.lapse_rate else ""
            legacy = "0          **WARNING** THE LAPSE RATE IS NOT POSITIVE.  CHECK THAT VALUE IS CORRECT."
            context.warning(text, legacy, at="lapse_rate", hint=usual)
        elif not _PLAUSIBLE_LAPSE_RATE[0] <= self.lapse_rate <= _PLAUSIBLE_LAPSE_RATE[1]:
            text = f"A lapse rate of {self.lapse_rate:g} is far from the usual."
            context.warning(text, at="lapse_rate", hint=f"{usual} Check the unit and the decimal point.")
        if not _PLAUSIBLE_PXTEMP[0] <= self.pxtemp <= _PLAUSIBLE_PXTEMP[1]:
            text = f"A threshold PXTEMP of {self.pxtemp:g} is far from the usual."
            context.warning(text, at="pxtemp", hint="It is usually 1 to 2 DEGC. Check the unit and the decimal point.")

    def initial_carryover(self) -> Carryover:
        if not self.freezing_level:
            return {}
        given = self.initial_level is not None
        return {"freezing_level": self.initial_level if given else MISSING, "level_given": given}

    def carryover_values(self, carryover: Carryover) -> PlainValues:
        if not carryover.get("level_given"):
            return {"read_initial_level": 0}
        return {"read_initial_level": 1, "initial_level": to_code(carryover["freezing_level"])}

    def state_basis(self) -> Mapping[str, str | int]:
        return {"freezing level series": str(self.freezing_level)}

    def transfer(self, old: Self, old_carryover: Carryover, transfer: Transfer) -> Carryover:
        return old_carryover

    def dead_parameters(self) -> Iterator[Dead]:
        if not self.freezing_level:
            yield Dead(("read_initial_level",), "card 1 names no freezing level series", bookkeeping=True)

    def dead_parameters_in(self, run: Run, carryover: Carryover) -> Iterator[Dead]:
        if not self.freezing_level or np.isnan(run.values(self.freezing_level)).any():
            return
        starts_known = (
            not np.isnan(carryover["freezing_level"]) if carryover["level_given"] else run.options.compat == "manual"
        )
        if starts_known:
            reason = f"the freezing level {self.freezing_level} has no gap in this run"
            yield Dead(("temperature_elevation",), reason, "Air temperature is used only where that level is missing.")
            if not self.pxtemp:
                yield Dead(("lapse_rate",), f"pxtemp is 0 and {reason}")

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield Line(
            "0          RAIN-SNOW ELEVATION OPERATION--PXTEMP={:F4.1} DEGC     LAPSE RATE={:F5.2} DEGC/100 M",
            *(self.pxtemp, self.lapse_rate),
        )
        yield "0                    TIME SERIES USED"
        yield ""
        yield "                CONTENTS              I.D.     TYPE   TIME INTERVAL     OTHER"
        row = "          {:A25}{:A8}   {:A4}     {:I2} HOURS"
        yield Line("0" + row, "RAIN-SNOW ELEVATION", *self.rain_snow_elevation)
        yield Line(
            " " + row + "     ELEV={:F6.0} M", "AIR TEMPERATURE", *self.air_temperature, self.temperature_elevation
        )
        if self.freezing_level:
            yield Line(" " + row, "FREEZING LEVEL", *self.freezing_level)
            yield Line("0          PREVIOUS FREEZING LEVEL={:F6.0} M", carryover["freezing_level"])

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        as_program = style.compat == "program"
        has_card_2 = bool(self.freezing_level) and (as_program or carryover["level_given"])
        yield CARD_1.punch(self, read_initial_level=int(has_card_2), formats={"pxtemp": "F5.2"} if as_program else None)
        if has_card_2:
            yield CARD_2.punch(initial_level=carryover["freezing_level"])

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        air = run.values(self.air_temperature)
        if not self.freezing_level:
            run.store(self.rain_snow_elevation, self._compute(air, None, None))
            return carryover
        level = run.values(self.freezing_level)
        result = self._compute(air, level, carryover["freezing_level"])
        if not carryover["level_given"]:
            self._settle_first_interval(run, result, by_manual=self._compute(air[:1], level[:1], None)[0])
        run.store(self.rain_snow_elevation, result)
        return {"freezing_level": level[-1], "level_given": True}

    def _compute(self, air: Values32, level: Values32 | None, initial: np.float32 | None) -> Values32:
        return rain_snow_elevation(
            air,
            elevation=self.temperature_elevation,
            pxtemp=self.pxtemp,
            lapse_rate=self.lapse_rate,
            freezing_level=level,
            initial_freezing_level=initial,
        )

    def _settle_first_interval(self, run: Run, result: Values32, by_manual: np.float32) -> None:
        by_program = result[0]
        if run.options.compat == "manual" and by_manual != by_program:
            result[0] = by_manual
            run.warning(
                run.period.calls[0],
                f"The first value of {self.rain_snow_elevation} is {by_manual:.1f} M by the manual, which takes the"
                f" freezing level as steady; the original program uses air temperature and gives {by_program:.1f} M.",
                hint="Use --compat program for the original's value, or give an initial level on card 2.",
            )
