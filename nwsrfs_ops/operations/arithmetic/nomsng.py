"""NOMSNG: a copy of a series with its gaps filled."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from ...cards.lines import AnyLine, Line
from ...core.keys import SeriesKey
from ...core.missing import MISSING, MISSING_CODE, from_code, from_codes, to_code, to_codes
from ...core.units import convert, english_unit
from ..framework import (
    Carryover,
    Context,
    Dead,
    Operation,
    PartOfRun,
    PlainValues,
    Run,
    Spec,
    Style,
    Transfer,
    Values32,
)
from ..framework.declaring import Integer, Layout, Real, Series, SeriesUnit, Switch

CARD_1 = Layout(
    "1",
    Series("input", (3, 10), (12, 15), "input, of a type that allows missing values", every="interval"),
    Integer("interval", (19, 20), "interval of both series", unit="h"),
    Series("output", (23, 30), (32, 35), "output, of a type that allows none", every="interval"),
    Integer("interpolate", (40, 40), "0: hold the last value in a gap; 1: interpolate", choices=(0, 1), default=0),
    Real(
        "recession",
        (42, 45),
        "daily recession constant; 1 extends a value unchanged",
        unit="-",
        decimals=2,
        bounds=(0.5, 1),
    ),
    Integer("read_carryover", (50, 50), "1: card 2 follows", choices=(0, 1)),
)
CARD_2 = Layout(
    "2",
    Real(
        "last_value",
        (3, 12),
        "last known value of the input",
        unit=SeriesUnit("input", "the input's"),
        decimals=2,
        role="carryover",
    ),
    Integer(
        "steps_back",
        (14, 15),
        "steps by which it precedes the start of the run",
        unit="steps",
        role="carryover",
        default=0,
    ),
    present=Switch("read_carryover", on=(1,)),
    when="when column 50 of card 1 is 1",
)

_METHODS = {0: "hold", 1: "interpolate"}
_EMPTY_MONTH = "          ** WARNING **   INPUT TIME SERIES CONTAINS ALL MISSING VALUES.  CHECK IF THIS IS OK"


@dataclass(frozen=True)
class FillMissing(Operation):
    """A gapless copy of a series. Its carryover is the input's `last_value`, and `steps_back`, which no run changes."""

    layouts = (CARD_1, CARD_2)

    input: SeriesKey
    output: SeriesKey
    interval: int
    units: str
    interpolate: int
    recession: np.float32
    read_carryover: int
    last_value: np.float32
    steps_back: int

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        _check_card_1(context, spec.recession, spec.interval)
        kind = context.data_type(spec.input.type)
        last_value = spec.last_value if spec.read_carryover == 1 else MISSING
        operation = cls.from_spec(spec, units=kind.units if kind else "", last_value=last_value)
        operation._check_series(context)
        operation._advise(context)
        return operation

    def _check_series(self, context: Context) -> None:
        usable, kind = context.check_series(self.input), context.data_type(self.input.type)
        if kind and not kind.missing_allowed:
            text = f"The data type {kind.code} allows no missing values, so there is nothing to fill." if usable else ""
            legacy: AnyLine = "0**ERROR** INPUT TIME SERIES DOES NOT ALLOW MISSING DATA."
            context.error(text, legacy, at="input", hint="Name the observed series, or remove the operation.")
        output = context.check_series(self.output, dimension=kind.dimension if kind else None, missing=False)
        if output and not context.failed and output.units != self.units:
            legacy = Line(
                "0**ERROR** INPUT AND OUTPUT TIME SERIES DO NOT HAVE THE SAME UNITS ({:A4} AND {:A4}).",
                *(self.units, output.units),
            )
            text = f"The series {self.input} is kept in {self.units}, and the output in {output.units}."
            context.error(text, legacy, at="output", hint="Use data types with the same units.")
        context.reads(self.input)
        context.replaces(self.output)
        context.needs_interval(self.interval)

    def _advise(self, context: Context) -> None:
        if self.interpolate not in _METHODS:
            text = f"With a switch of {self.interpolate}, a gap between two values is filled with 0."
            context.warning(text, at="interpolate", hint="Use 0 to hold the last value, or 1 to interpolate.")
        if self.recession < 0:
            text = "A negative recession constant gives values that are undefined or change sign."
            context.warning(text, at="recession", hint="Use a constant above 0 and at most 1.")
        if self.read_carryover > 1:
            text = f"With a switch of {self.read_carryover}, card 2 is not read."
            context.warning(text, at="read_carryover", hint="Use 1 if card 2 follows, and otherwise 0.")
        if self.steps_back < 0:
            text = "A negative count puts the last known value after the start of the run."
            context.warning(text, at="steps_back", hint="Use 0 or more.")

    def initial_carryover(self) -> Carryover:
        return {"last_value": from_code(self.last_value), "steps_back": np.float32(self.steps_back)}

    def carryover_values(self, carryover: Carryover) -> PlainValues:
        last_value, steps_back = to_code(carryover["last_value"]), int(carryover["steps_back"])
        return {"read_carryover": 1, "last_value": last_value, "steps_back": steps_back}

    def state_basis(self) -> Mapping[str, str | int]:
        return {"input series": str(self.input)}

    def transfer(self, old: Self, old_carryover: Carryover, transfer: Transfer) -> Carryover:
        if old.input == self.input:
            return old_carryover
        if old.input[:2] == self.input[:2]:
            steps = old_carryover["steps_back"] * np.float32(old.interval) / np.float32(self.interval)
            return {**old_carryover, "steps_back": max(steps, np.float32(1))}
        row = " " * 25 + "ID, DATA TYPE AND TIME STEP OF {} = {:A8} {:A4} {:I2}"
        transfer.warning(
            f"The input changes from {old.input} to {self.input}, so the carryover comes from the new cards.",
            "          ** WARNING **  NO CARRYOVER TRANS, OLD AND NEW TIME SERIES DO NOT HAVE THE SAME ID, DATA TYPE,"
            " AND TIME STEP",
            Line(row, "OLD T.S.", *old.input),
            Line(row, "NEW T.S ", *self.input),
            "          USE INITIAL CARRYOVER FROM SEGMENT (RE)DEF",
        )
        return self.initial_carryover()

    def dead_parameters_in(self, run: Run, carryover: Carryover) -> Iterator[Dead]:
        if (run.values(self.input) > MISSING_CODE).all():
            yield Dead(("recession", "interpolate", "last_value", "steps_back"), f"{self.input} has no gap in this run")

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield from ("", "          NO MISSING VALUE TIME SERIES OPERATION PRINT PARAMETER ROUTINE", "")
        yield Line("          INPUT TIME SERIES I.D.= {:A8}   TYPE= {:A4}   TIME INTERVAL= {:I2} HOURS).", *self.input)
        yield Line(
            "          NO MISSING TIME SERIES (I.D.= {:A8}   TYPE={:A4}   TIME INTERVAL= {:I2} HOURS).", *self.output
        )
        source = "USER DEFINED" if self.read_carryover == 1 else "DEFAULT"
        yield f"          OPTION FOR {source} INITIAL CARRYOVER SELECTED"
        if self.interpolate in _METHODS:
            method = "LINEARLY INTERPOLATE MISSING VALUES" if self.interpolate else "RETAIN LAST VALUE"
            yield f"          OPTION TO {method} SELECTED"
        yield Line(
            "          RECESSION COEFFICIENT IS {:F4.2}   FOR EXTENDING TIME SERIES FORWARDS OR BACKWARDS",
            self.recession,
        )
        yield from ("", "          NO-MSNG OPERATION PRINT CARRYOVER ROUTINE")
        yield from self._carryover_lines(to_code(carryover["last_value"]), carryover["steps_back"], style)

    def _carryover_lines(self, value: np.float32, steps_back: np.float32, style: Style) -> Iterator[AnyLine]:
        if value == MISSING_CODE and self.last_value != MISSING_CODE:  # a -999 typed on card 2 prints as a value
            yield "          CARRYOVER SET TO DEFAULT VALUE OF -999.0 OCCURING AT BEGINNING OF RUN"
            return
        units = english_unit(self.units) if style.english else self.units
        yield ""
        yield Line(
            "          NO MSNG TS CARRYOVER= {:F10.2}    UNITS: {:A4}",
            *(convert(np.array([value]), self.units, units), units),
        )
        yield Line(
            "          THIS IS THE VALUE OF TIME SERIES (I.D.= {:A8}   TYPE= {:A4}   DT= {:I2} HOURS {:I3}"
            " TIME STEPS BEFORE CARRY OVER DATE",
            *(*self.input, steps_back),
        )
        yield ""

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        known = to_code(carryover["last_value"]) != MISSING_CODE
        yield CARD_1.punch(self, read_carryover=1 if known else None)
        if known:
            # The program's I4 puts the count beyond the columns from which it is read.
            formats = {"steps_back": "I4"} if style.compat == "program" else None
            yield CARD_2.punch(carryover, steps_back=int(carryover["steps_back"]), formats=formats)

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        from ...hydro.gaps import fill_missing

        values = run.values(self.input)
        coded = to_codes(values)
        filled = fill_missing(
            coded,
            interval=self.interval,
            method=_METHODS.get(self.interpolate, "zero"),
            recession=self.recession,
            last_value=carryover["last_value"],
            steps_back=int(carryover["steps_back"]),
            month_starts=run.period.call_starts(self.interval),
        )
        run.store(self.output, from_codes(filled))
        self._warn_of_empty_calls(run, coded)
        return {**carryover, "last_value": values[-1]}

    def carryover_within(self, part: PartOfRun, carryover: Carryover) -> Carryover:
        """The last value that the call has had, and its age."""
        call = part.period.calls[-1]
        values, first = part.values(self.input), call.steps(self.interval).start
        known, age = (values[first - 1] if first else carryover["last_value"]), carryover["steps_back"]
        if len(present := np.flatnonzero(~np.isnan(values[first:]))):
            known, age = values[first + present[-1]], -present[-1]
        # A carried value ages one step too few, as in the legacy.
        steps_back = 0 if np.isnan(known) else int(age) + len(values) - first - 1
        return {"last_value": known, "steps_back": np.float32(steps_back)}

    def _warn_of_empty_calls(self, run: Run, coded: Values32) -> None:
        starts = run.period.call_starts(self.interval)
        is_empty = (coded[starts] <= MISSING_CODE) & (np.maximum.reduceat(coded, starts) < MISSING_CODE + 1)
        empty = [run.period.calls[number] for number in np.flatnonzero(is_empty)]
        hint = (
            f"Such a {run.period.calls[0].noun} recedes from the value just before it, or is 0 if that is missing too."
        )
        for call in empty:
            later = f", nor in {len(empty) - 1} of the later months" if len(empty) > 1 else ""
            text = f"The series {self.input} has no value in {call}{later}."
            run.warning(call, text if call == empty[0] else "", _EMPTY_MONTH, hint=hint)


def _check_card_1(context: Context, recession: np.float32, interval: int) -> None:
    if recession == 0 or recession > 1:
        legacy = Line(
            "0**ERROR** RECESSION CONSTANT OF {:F4.2} IS NOT ALLOWED. VALID VALUES ARE GREATER THAN 0.0 AND LESS THAN"
            " OR EQUAL TO 1.0.",
            recession,
        )
        text = f"A recession constant of {recession:g} is not allowed."
        context.error(text, legacy, at="recession", hint="Give one above 0 and at most 1.0, with its decimal point.")
    if interval == 0 or 24 % interval:
        legacy = Line(
            "0**ERROR** TIME INTERVAL IS {:I2} HOURS. ONLY INTERVALS OF 1, 2, 3, 4, 6, 8, 12 AND 24 HOURS ARE ALLOWED.",
            interval,
        )
        context.error("", legacy, at="interval")  # the check of the series gives the sentence
