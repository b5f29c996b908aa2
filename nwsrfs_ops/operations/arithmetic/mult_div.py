"""MULT/DIV: multiply or divide one series by another."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from ...cards.lines import AnyLine, Line
from ...core.keys import SeriesKey
from ...core.missing import to_codes
from ...hydro.ratio import nonzero_divisor
from ..framework import Carryover, Context, Operation, Run, Spec, Style, Values32
from ..framework.declaring import Integer, Layout, Series

CARD_1 = Layout(
    "1",
    Series("first", (3, 10), (12, 15), "input: the series to multiply or divide", interval=(19, 20)),
    Series("second", (23, 30), (32, 35), "input: the factor or divisor, at the same interval", interval=(39, 40)),
)
CARD_2 = Layout(
    "2",
    Series("result", (3, 10), (12, 15), "output: the product or quotient"),
    Integer("multiply", (18, 19), "0 or blank divides; 1 multiplies", choices=(0, 1), default=0),
)

_DIVIDE, _MULTIPLY = 0, 1


@dataclass(frozen=True)
class MultiplyDivide(Operation):
    layouts = (CARD_1, CARD_2)

    first: SeriesKey
    second: SeriesKey
    result: SeriesKey
    multiply: int

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        interval = spec.first.interval
        operation = cls.from_spec(spec, second=spec.second.every(interval), result=spec.result.every(interval))
        kinds = [context.check_series(key, missing=False) for key in (spec.first, spec.second, operation.result)]
        if all(kinds):
            operation._check_units(context)
            operation._check_interval(context, spec.second)
        else:
            context.echo("0          MULT/DIV OPERATION WILL BE IGNORED BECAUSE OF PRECEEDING ERRORS.")
        if operation.multiply not in (_DIVIDE, _MULTIPLY):
            text = f"The switch is {operation.multiply}, so {operation.result} is never computed."
            context.warning(text, at="multiply", hint="Type 0 in column 19 to divide, or 1 to multiply.")
        context.reads(operation.first, operation.second)
        context.replaces(operation.result)
        if operation.multiply != _MULTIPLY:
            context.replaces(operation.second)  # its zeros
        context.needs_interval(interval)
        return operation

    def _check_interval(self, context: Context, typed: SeriesKey) -> None:
        if typed == self.second:
            return
        hint = "Give both series one interval; CHANGE-T converts between intervals."
        if context.find(self.second):
            context.warning(
                f"The first interval applies, so {self.second} is used, not {typed}.", at="second", hint=hint
            )
        else:
            context.error(f"The series {self.first} and {typed} differ in interval.", at="second", hint=hint)

    def _check_units(self, context: Context) -> None:
        units = {key: kind.units for key in (self.first, self.second, self.result) if (kind := context.find(key))}
        if self.second not in units:
            return

        def row(key: SeriesKey) -> Line:
            return Line(" ID={:A8} DATA TYPE={:A4} UNITS={:A4}", key.id, key.type, units[key])

        multiplies = self.multiply == _MULTIPLY
        alike_field, ratio_field = ("result", "second") if multiplies else ("second", "result")
        alike, ratio = getattr(self, alike_field), getattr(self, ratio_field)
        if units[self.first] != units[alike]:
            context.error(
                f"The series {self.first} is kept in {units[self.first]}, and {alike} in {units[alike]}.",
                f"0{' ' * (2 if multiplies else 5)}** ERROR ** TIME SERIES DO NOT HAVE THE SAME UNITS.",
                *(row(self.first), row(alike)),
                at=alike_field,
                hint="Use data types with the same units.",
            )
        if units[ratio] != "REAL":
            role, option = ("SECOND INPUT", "MULTIPLY") if multiplies else ("OUTPUT", "DIVIDE")
            context.error(
                f"The {'factor' if multiplies else 'quotient'} {ratio} is kept in {units[ratio]}, but has no unit.",
                f'0  ** ERROR ** {role} TIME SERIES MUST HAVE "REAL" UNITS FOR {option} OPTION.',
                row(ratio),
                at=ratio_field,
                hint="Use a data type with the units REAL, such as DFAC.",
            )

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        series = " TIME SERIES #{} I.D.={:A8}   TYPE={:A4}   TIME INTERVAL={:I2} HOURS"
        yield Line(series, "1", *self.first)
        yield " DIVIDED BY" if self.multiply == _DIVIDE else " MULTIPLIED BY"
        yield Line(series, "2", *self.second)
        yield Line(" EQUALS OUTPUT TIME SERIES I.D.={:A8}   TYPE={:A4}", self.result.id, self.result.type)

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield CARD_1.punch(self)
        # The program stores the switch plus 0.01 and truncates it.
        yield CARD_2.punch(self, multiply=int(self.multiply + 0.01))

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        with np.errstate(all="ignore"):
            if self.multiply == _MULTIPLY:
                result = to_codes(run.values(self.first)) * to_codes(run.values(self.second))
            else:
                result = self._divide(run)
        if (faults := np.flatnonzero(~np.isfinite(result))).size:
            run.warning(
                run.period.month_of(int(faults[0]), self.result.interval),
                f"{faults.size} values of {self.result} are too large to hold, or undefined.",
                hint=f"Check the values of {self.second}.",
                counted=False,
            )
        run.store(self.result, result)
        return carryover

    def _divide(self, run: Run) -> Values32:
        starts = run.period.call_starts(self.second.interval)
        zero = run.values(self.second) == 0
        if zero.any():
            self._warn_of_zeros(run, np.add.reduceat(zero.astype(np.int64), starts).tolist())
            run.store(self.second, nonzero_divisor(run.values(self.second), month_starts=starts))
        if self.multiply != _DIVIDE:
            return run.values(self.result)
        dividend = to_codes(run.values(self.first))
        result = dividend / to_codes(run.values(self.second))
        if self.result == self.second != self.first:
            # The value before a zero has become a quotient by then.
            zero[starts] = False
            for step in np.flatnonzero(zero):
                result[step] = dividend[step] / result[step - 1]
        return result

    def _warn_of_zeros(self, run: Run, counts: list[int]) -> None:
        text = (
            f"The divisor {self.second} is 0 in {sum(counts)} of its intervals. Each zero is overwritten with"
            f" the value before it, or with 1 at a {run.period.calls[0].noun}'s start,"
            " and later operations see the change."
        )
        legacy = "0**WARNING** {:I3} FLOW VALUES WERE EQUAL TO ZERO. THESE FLOWS WERE SET EQUAL THE PREVIOUS FLOW."
        for call, count in zip(run.period.calls, counts, strict=True):
            if count:
                run.warning(call, text, Line(legacy, count), hint="Divide by a copy if the series is used again.")
                text = ""
