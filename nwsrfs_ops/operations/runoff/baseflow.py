"""BASEFLOW: a constant flow, and a part above it that recedes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from ...cards.lines import AnyLine, Line
from ...core.keys import NO_SERIES, SeriesKey
from ..framework import Carryover, Context, Dead, Operation, PlainValues, Run, Spec, Style, Transfer, Values
from ..framework.declaring import Integer, Layout, Real, Series, Switch, UnitIf
from .card_units import in_card_units

_AREA = UnitIf("metric", "KM2", "MI2")
_FLOW = UnitIf("metric", "CMS", "CFS")
_OPTION_1 = Switch("option", on=(1,))
_OPTION_2 = Switch("option", off=(0, 1))  # the original reads these cards after a wrong option too

CARD_1 = Layout(
    "1",
    Integer("metric", (1, 1), "units of the cards: 0 or blank is English, 1 is metric", choices=(0, 1)),
    Series("baseflow", (5, 12), (15, 18), "output: baseflow, CMS", interval=(20, 21)),
    Real("area", (25, 33), "area; only printed and punched", unit=_AREA, punch="F9.2", role="structure"),
    Real("constant", (35, 43), "constant baseflow", unit=_FLOW, punch="F9.2"),
    Integer(
        "option", (45, 45), "0: constant only; 1: one recession coefficient; 2: a series of them", choices=(0, 1, 2)
    ),
)
CARD_2 = Layout(
    "2",
    Real("recession", (1, 5), "daily recession coefficient", unit="fraction", decimals=3, bounds=(0.5, 0.999)),
    present=_OPTION_1,
    when="with option 1",
)
CARD_2_SERIES = Layout(
    "2",
    Series("coefficients", (1, 8), (10, 13), "overwritten: daily coefficients, PCTD", every=24),
    present=_OPTION_2,
    when="with option 2",
)
_TOTAL = Real("total", (1, 9), "total baseflow at the start", unit=_FLOW, punch="F9.2", role="carryover")
CARD_3 = Layout("3", _TOTAL, present=_OPTION_1, when="with option 1")
CARD_3_SERIES = Layout(
    "3",
    _TOTAL,
    Real(
        "initial_recession",
        (15, 19),
        "daily recession coefficient at the start",
        unit="fraction",
        decimals=3,
        role="carryover",
    ),
    present=_OPTION_2,
    when="with option 2",
)


class _Units(NamedTuple):
    """A system of units, with this operation's own factors to metric."""

    flow: str
    area: str
    area_words: str
    to_cms: np.float32
    to_km2: np.float32


_METRIC = _Units("CMS", "(KM**2)", "KILOMETERS", np.float32(1), np.float32(1))
_ENGLISH = _Units("CFS", "(MI**2)", "MILES", np.float32(0.028317), np.float32(2.58999))
_SLOWEST_RECESSION = np.float32(0.999)
_ENTERED = "THE VALUE ENTERED WAS "
_LIMITS = ("CONSTANT RECESSION COEFFICIENT FOR BASEFLOW MUST EQUAL", "A VALUE BETWEEN 0.50 AND 0.999 INCLUSIVELY.")


@dataclass(frozen=True)
class Baseflow(Operation):
    """A baseflow in metric units. Its carryover is the `total` (options 1 and 2) and the `recession` (option 2)."""

    layouts = (CARD_1, CARD_2, CARD_2_SERIES, CARD_3, CARD_3_SERIES)

    metric: int
    baseflow: SeriesKey
    area: np.float32
    constant: np.float32
    option: int
    coefficients: SeriesKey
    recession: np.float32
    total: np.float32

    @classmethod
    def implied_values(cls, given: Values) -> PlainValues:
        if "coefficients" in given or "initial_recession" in given:
            return {"option": 2}
        return {"option": int("recession" in given or "total" in given)}

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        units = _METRIC if spec.metric else _ENGLISH
        context.check_series(spec.baseflow, dimension="L3/T", missing=False)
        _check_first_card(spec, context, units)
        coefficients, recession, total = NO_SERIES, np.float32(1), spec.constant
        if spec.option == 1:
            recession = _checked_recession(context, spec.recession, "recession")
            total = _checked_total(context, spec.total, spec.constant, units)
        elif spec.option:
            coefficients = spec.coefficients.every(24)
            _check_coefficients(context, coefficients)
            total, recession = spec.total, spec.initial_recession
            total = _checked_total(context, total, spec.constant, units)
            recession = _checked_recession(context, recession, "initial_recession")
        context.expect_units(spec.baseflow, "CMS")
        context.reads(coefficients)
        context.replaces(spec.baseflow, coefficients)
        context.needs_interval(spec.baseflow.interval)
        return cls.from_spec(
            spec,
            area=spec.area * units.to_km2,
            constant=spec.constant * units.to_cms,
            coefficients=coefficients,
            recession=recession,
            total=total * units.to_cms,
        )

    def initial_carryover(self) -> Carryover:
        if self.coefficients:
            return {"total": self.total, "recession": self.recession}
        return {"total": self.total} if self.option else {}

    def carryover_values(self, carryover: Carryover) -> PlainValues:
        if not self.option:
            return {}
        total = in_card_units(carryover["total"], (_METRIC if self.metric else _ENGLISH).to_cms)
        return {"total": total, "initial_recession": carryover["recession"]} if self.coefficients else {"total": total}

    def state_basis(self) -> Mapping[str, str | int]:
        return {"option": self.option}

    def transfer(self, old: Self, old_carryover: Carryover, transfer: Transfer) -> Carryover:
        return {name: old_carryover.get(name, value) for name, value in self.initial_carryover().items()}

    def _units(self, style: Style) -> _Units:
        return _ENGLISH if style.english or not (style.calibration or self.metric) else _METRIC

    def dead_parameters(self) -> Iterator[Dead]:
        yield Dead(("area",), "it is only printed", "The flows are given whole, not by area.", bookkeeping=True)

    def dead_parameters_in(self, run: Run, carryover: Carryover) -> Iterator[Dead]:
        if self.option == 1 and carryover["total"] <= self.constant:
            yield Dead(("recession",), "the total at the start is not above the constant baseflow", "Raise total.")

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        units = self._units(style)
        yield from ("", "", "", "", " " * 19 + "PARAMETRIC DATA FOR THE BASEFLOW SIMULATION OPERATION:", "", "")
        yield "          BASEFLOW TIME SERIES INFORMATION                   CONSTANT     VARIABLE"
        yield "               ID        TYPE     DELTA-T       AREA         BASEFLOW     BASEFLOW"
        yield f"                                  (HOURS)      {units.area}         ({units.flow})"
        yield from ("            --------     ----     -------     ---------      --------     --------", "")
        yield Line(
            "{:12X,A8}{:5X,A4}{:8X,I2}{:7X,F9.1}{:5X,F9.1}{:7X,A4}",
            *(*self.baseflow, self.area / units.to_km2, self.constant / units.to_cms, "YES" if self.option else "NO"),
        )
        if not self.option:
            return
        yield from ("", "")
        if self.coefficients:
            yield "                      BASEFLOW RECESSION COEFF TIME SERIES INFORMATION:"
            yield "                                   ID        TYPE     DELTA-T"
            yield "                                                      (HOURS)"
            yield "                                --------     ----     ------"
            yield from ("", Line("{:32X,A8}{:5X,A4}{:7X,I2}", *self.coefficients))
        else:
            yield "                      BASEFLOW RECESSION COEFF"
            yield "                      ------------------------"
            yield from ("", Line("{:41X,F5.3}", self.recession))
        yield from ("", "", "", "", " " * 19 + "CARRYOVER DATA FOR THE BASEFLOW SIMULATION OPERATION:", "")
        yield Line(" " * 26 + "PREVIOUS TOTAL BASEFLOW = {:F9.1} {}", carryover["total"] / units.to_cms, units.flow)
        if self.coefficients:
            yield Line(" " * 26 + "BASEFLOW RECESSION COEFFICIENT = {:F5.3}", carryover["recession"])

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        units = self._units(style)
        area, constant = self.area / units.to_km2, self.constant / units.to_cms
        yield CARD_1.punch(self, metric=int(units is _METRIC), area=area, constant=constant)
        if self.coefficients:
            yield CARD_2_SERIES.punch(self)
            yield CARD_3_SERIES.punch(total=carryover["total"] / units.to_cms, initial_recession=carryover["recession"])
        elif self.option:
            yield CARD_2.punch(self)
            yield CARD_3.punch(total=carryover["total"] / units.to_cms)

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        interval = self.baseflow.interval
        if not self.option:
            run.store(self.baseflow, np.full(run.period.length(interval), self.constant, np.float32))
            return carryover
        from ...hydro.recession import baseflow

        recession = carryover.get("recession", self.recession)
        if not 0 <= recession <= 1:
            text = f"The saved recession coefficient is {recession:g}, which is not between 0 and 1."
            run.error(run.period.calls[0], text, hint="Correct the state file, or start from the cards.")
            return carryover
        if carryover["total"] < self.constant:
            self._warn_of_low_total(run, carryover["total"])
        totals = baseflow(
            run.period.length(interval),
            interval=interval,
            constant=self.constant,
            initial=carryover["total"],
            recession=recession,
            month_starts=run.period.call_starts(interval),
        )
        run.store(self.baseflow, totals)
        if self.coefficients:
            run.store(self.coefficients, np.full(run.period.length(24), recession, np.float32))
        return {**carryover, "total": totals[-1]}

    def _warn_of_low_total(self, run: Run, total: np.float32) -> None:
        units = _ENGLISH if run.english else _METRIC
        per_cms = 1 / units.to_cms
        run.warning(
            run.period.calls[0],
            "The carried total baseflow is below the constant baseflow, so only the constant flows.",
            Line(
                "0          **WARNING** CONSTANT BASEFLOW({:F8.1} {}) IS GREATER THAN TOTAL BASEFLOW({:F8.1} {}).",
                *(self.constant * per_cms, units.flow, total * per_cms, units.flow),
            ),
            "                VARIABLE BASEFLOW COMPONENT IS SET TO ZERO.",
            hint="Lower the constant baseflow, or start from the total on card 3.",
            counted=False,
        )


def _listed(label: str, first: AnyLine, *rest: AnyLine) -> tuple[AnyLine, ...]:
    """A message as this operation lays it out in the listing."""
    return "", Line("          {}{}", label, first), *(Line(" " * 24 + "{}", line) for line in rest)


def _error(context: Context, at: str, text: str, hint: str, *legacy: AnyLine) -> None:
    context.error(text, *_listed("** ERROR **   ", *legacy), at=at, hint=hint)


def _check_first_card(spec: Spec, context: Context, units: _Units) -> None:
    legacy: tuple[AnyLine, ...]
    if spec.metric not in (0, 1):
        legacy = "THE METRIC/ENGLISH SWITCH MUST EQUAL 0 OR 1.", Line(_ENTERED + "{:I4}", spec.metric)
        _error(context, "metric", f"The units switch is {spec.metric}.", "Use 0 for English or 1 for metric.", *legacy)
    if spec.area <= 0:
        legacy = f"AREA MUST EXCEED ZERO SQUARE {units.area_words}.", Line(_ENTERED + "{:F9.0}", spec.area)
        _error(context, "area", "The area must be above 0.", "Give the area that the baseflow comes from.", *legacy)
    if spec.constant < 0:
        gap = "  " if spec.metric else " "
        rule = f"CONSTANT BASEFLOW MUST BE GREATER{gap}THAN OR EQUAL TO ZERO {units.flow}."
        entered = Line(_ENTERED + "{:F9.0}", spec.constant)
        _error(context, "constant", "The constant baseflow is negative.", "Give 0 or more.", rule, entered)
    if spec.option not in (0, 1, 2):
        legacy = "THE VARIABLE BASEFLOW OPTION INDICATOR MUST EQUAL", "ONE OF THE FOLLOWING VALUES:  0, 1 OR 2."
        entered = Line(_ENTERED + "{:I4}", spec.option)
        _error(context, "option", f"There is no option {spec.option}.", "Use 0, 1 or 2.", *legacy, entered)


def _check_coefficients(context: Context, key: SeriesKey) -> None:
    fit, kind = context.check_series(key, dimension="DLES", at="coefficients"), context.data_type(key.type)
    if kind and kind.units != "PCTD":
        text = f"Recession coefficients need the units PCTD, and {key.type} has {kind.units}." if fit else ""
        rule = "STANDARD UNITS OF THE RECESSION COEFFICIENT DATA TYPE MUST BE PCTD"
        found = Line("DATA TYPE {:A4} HAS UNITS OF {:A4}", key.type, kind.units)
        _error(context, "coefficients", text, "Use the data type BFR.", rule, found)


def _checked_recession(context: Context, value: np.float32, at: str) -> np.float32:
    hint, entered = "Give a value from 0.5 to 0.999.", Line(_ENTERED + "{:F5.3}", value)
    if value == 1:
        legacy = _listed("** WARNING **   ", *_LIMITS, entered, "THIS VALUE WILL BE RESET TO 0.999")
        context.warning("A recession coefficient of 1 becomes 0.999.", *legacy, at=at, hint=hint)
        return _SLOWEST_RECESSION
    if not 0.5 <= value < 1:
        legacy = (*_LIMITS, entered)
        if at == "initial_recession":
            rule = "BASEFLOW RECESSION COEFFICIENT LIMITS ARE 0.5 AND 0.999 INCLUSIVELY."
            legacy = rule, Line(_ENTERED + "{:F9.5}", value)
        _error(context, at, f"A recession coefficient of {value:g} is out of range.", hint, *legacy)
    return value


def _checked_total(context: Context, total: np.float32, constant: np.float32, units: _Units) -> np.float32:
    if total >= constant:
        return total
    flow = "{:F9.0} " + units.flow + "."
    legacy = _listed(
        "** WARNING ** ",
        Line("TOTAL PREVIOUS BASEFLOW MUST EQUAL OR EXCEED THE CONSTANT BASEFLOW OF " + flow, constant),
        Line("THE TOTAL PREVIOUS BASEFLOW VALUE ENTERED WAS " + flow, total),
        "TOTAL PREVIOUS BASEFLOW WAS SET EQUAL TO CONSTANT BASEFLOW BEFORE BEING STORED AS CARRYOVER.",
    )
    text = f"The total baseflow of {total:g} {units.flow} is raised to the constant baseflow of {constant:g}."
    context.warning(text, *legacy, at="total", hint="The total includes the constant part.")
    return constant
