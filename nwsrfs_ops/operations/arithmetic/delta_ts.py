"""DELTA-TS: the change of a series in each interval."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from ...cards.lines import AnyLine, Line
from ...core.keys import SeriesKey
from ...core.missing import MISSING, from_code, from_codes, to_code
from ...core.units import convert, english_unit
from ...hydro.change import change_per_step
from ...series.data_types import DataType
from ..framework import Carryover, Context, Dead, Operation, PlainValues, Run, Spec, Style, Transfer, Values, Values32
from ..framework.declaring import Flag, Layout, Real, Series, SeriesUnit
from .punching import widest_format

CARD_1 = Layout(
    "1",
    Series("series", (3, 10), (12, 15), "input; its interval is also that of the output", interval=(19, 20)),
    Series("change", (23, 30), (32, 35), "output: the change in each interval"),
    Flag(
        "read_initial_value", (38, 40), "YES", "YES: the next field is the carryover; otherwise the first change is 0"
    ),
    Real(
        "initial_value",
        (41, 50),
        "value of the input at the start, in standard units",
        unit=SeriesUnit("series"),
        role="carryover",
        default=0,
    ),
    Flag("report_unconverted", (52, 55), "XUNT", "XUNT: the report never converts the carryover to English units"),
)

_NOT_GIVEN = np.float32(-989)


def _is_not_given(value: np.float32 | Values32) -> np.ndarray:
    return np.asarray((value > np.float32(-989.01)) & (value < np.float32(-988.99)))


@dataclass(frozen=True)
class RateOfChange(Operation):
    """The change of a series. Its carryover, the input's `previous_value`, is -989 until a card or a run gives one."""

    layouts = (CARD_1,)

    series: SeriesKey
    change: SeriesKey
    initial_value: np.float32 | None
    report_unconverted: bool
    units: str
    dimension: str

    @classmethod
    def implied_values(cls, given: Values) -> PlainValues:
        return {"read_initial_value": "initial_value" in given}

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        kind = context.data_type(spec.series.type)
        operation = cls.from_spec(
            spec,
            change=spec.change.every(spec.series.interval),
            initial_value=from_code(spec.initial_value) if spec.read_initial_value else None,
            units=kind.units if kind else "",
            dimension=kind.dimension if kind else "",
        )
        source = context.check_series(operation.series)
        target = context.check_series(operation.change, dimension=operation.dimension or None)
        if source and target:
            operation._check_types(context, source, target)
        if context.failed:
            context.echo("0          THE DELTA-TS OPERATION WILL BE IGNORED BECAUSE OF THE PRECEEDING ERRORS.")
        elif operation.change == operation.series:
            text = "The output is the input, so each change is taken from the change before it."
            context.warning(text, at="change", hint="Name another series for the output.")
        if spec.initial_value and not spec.read_initial_value:
            text = "The initial value is ignored, because columns 38-40 do not hold YES."
            context.warning(text, at="initial_value", hint="Type YES there, or clear the value.")
        if context.english and spec.read_initial_value and english_unit(operation.units) != operation.units:
            text = f"The initial value is read in {operation.units}, though the deck has English units."
            hint = f"A punched card holds it in {english_unit(operation.units)}: convert such a value back."
            context.warning(text, at="initial_value", hint=hint)
        context.reads(operation.series)
        context.replaces(operation.change)
        context.needs_interval(operation.series.interval)
        return operation

    def _check_types(self, context: Context, source: DataType, target: DataType) -> None:
        if source.missing_allowed and not target.missing_allowed:
            context.error(
                f"The series {self.series} may have missing values, and {self.change} may not.",
                "0          **ERROR** THE INPUT TIME SERIES ALLOWS MISSING DATA.",
                "                    THEREFORE RATE OF CHANGE TIME SERIES MUST ALSO ALLOW MISSING DATA.",
                at="change",
                hint="Give the output a data type that allows missing values.",
            )
        if source.units != target.units:
            context.error(
                f"The series {self.series} is kept in {source.units}, and {self.change} in {target.units}.",
                Line(
                    "0          **ERROR** INPUT AND RATE OF CHANGE TIME SERIESDO NOT HAVE THE SAME UNITS"
                    " ({:A4} AND {:A4}).",
                    *(source.units, target.units),
                ),
                at="change",
                hint="Use data types with the same units.",
            )

    def initial_carryover(self) -> Carryover:
        return {"previous_value": _NOT_GIVEN if self.initial_value is None else self.initial_value}

    def carryover_values(self, carryover: Carryover) -> PlainValues:
        if carryover["previous_value"] == _NOT_GIVEN:
            return {"read_initial_value": False, "initial_value": np.float32(0)}
        return {"read_initial_value": True, "initial_value": to_code(carryover["previous_value"])}

    def state_basis(self) -> Mapping[str, str | int]:
        return {"units": self.units}

    def transfer(self, old: Self, old_carryover: Carryover, transfer: Transfer) -> Carryover:
        if (self.units, self.dimension) == (old.units, old.dimension):
            return old_carryover
        row = " " * 25 + "UNITS AND DIMENSION CODE OF {} TIME SERIES= {:A4} {:A4}"
        transfer.warning(
            f"The carryover is not kept, because the input's units change from {old.units} to {self.units}.",
            "          ** WARNING **  NO CARRYOVER TRANSFERED, OLD AND NEW TIME SERIES DO NOT HAVE SAME UNITS"
            " AND DIMENSION CODE",
            Line(row, "OLD", old.units, old.dimension),
            Line(row, "NEW", self.units, self.dimension),
            hint="Give the initial value on the new card.",
        )
        return self.initial_carryover()

    def _shown(self, value: np.float32, english: bool) -> tuple[np.float32, str]:
        """A value and its units for a report or card. The code of a missing value is converted like a number."""
        units = english_unit(self.units) if english else self.units
        return convert(np.array([to_code(value)]), self.units, units)[0], units

    def dead_parameters(self) -> Iterator[Dead]:
        if self.initial_value is None:
            yield Dead(("initial_value",), "columns 38-40 do not hold YES", "Type YES there.", bookkeeping=True)

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        series = "TIME SERIES (I.D.={:A8}   TYPE={:A4}   {}={:I2} HOURS)."
        yield Line("0          INPUT " + series, *self.series[:2], "TIME INTERVAL", self.series.interval)
        yield Line("           RATE OF CHANGE " + series, *self.change[:2], "TIME INTERVAL", self.change.interval)
        value = carryover["previous_value"]
        if _is_not_given(value) and value != self.initial_value:
            yield "0          CARRYOVER SET TO DEFAULT VALUE (-989.) SO THAT INITIAL RATE OF CHANGE VALUE= 0.0"
            return
        shown = (value, "XUNT") if self.report_unconverted else self._shown(value, style.english)
        yield Line("0          DELTA-TS CARRYOVER={:F10.2} {:A4}", *shown)
        yield Line(
            "                THIS IS THE PREVIOUS VALUE OF " + series, *self.series[:2], "DT", self.series.interval
        )

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        if _is_not_given(carryover["previous_value"]):
            yield CARD_1.punch(self, read_initial_value=False, initial_value=None)
            return
        value, _ = self._shown(carryover["previous_value"], style.english)
        formats = {"initial_value": widest_format(value)}
        yield CARD_1.punch(self, read_initial_value=True, initial_value=value, formats=formats)

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        values, previous = from_codes(run.values(self.series)), carryover["previous_value"]
        starts = run.period.call_starts(self.series.interval)
        if self.change == self.series:
            calls = []
            for part in np.split(values, starts[1:]):
                calls.append(_change_in_place(part, previous))
                previous = calls[-1][-1]
            change = np.concatenate(calls)
        else:
            change = change_per_step(values, previous=previous)
            restarts = starts[_is_not_given(np.append(previous, values)[starts])]
            change[restarts] = np.where(np.isnan(values[restarts]), MISSING, np.float32(0))
            previous = values[-1]
        run.store(self.change, from_codes(change) if run.data_type(self.change).missing_allowed else change)
        return {"previous_value": from_code(previous)}


def _change_in_place(values: Values32, previous: np.float32) -> Values32:
    """Each value minus the result before it, computed as a running sum with alternating signs, which rounds alike."""
    signs = np.resize(np.array([1, -1], np.float32), len(values))
    terms = values * signs
    terms[:1] = change_per_step(values[:1], previous=None if _is_not_given(previous) else from_code(previous))
    with np.errstate(over="ignore", invalid="ignore"):
        change: Values32 = np.cumsum(terms) * signs + np.float32(0)  # adding 0 turns -0 into 0
    after_gap = np.append(False, np.logical_or.accumulate(np.isnan(from_codes(change)))[:-1])
    change[after_gap | np.isnan(change)] = MISSING
    return change
