"""CHANGE-T's card, report, punch and carryover."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from ....cards.lines import AnyLine, Line
from ....core.keys import SeriesKey
from ....core.missing import MISSING, from_code, to_code
from ....hydro.intervals import change_interval
from ...framework import (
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
    Values,
    Values32,
)
from ...framework.declaring import Flag, Layout, Real, Series, SeriesUnit
from ..punching import widest_format
from .forms import Form, choose_form
from .running import daily_carryover_within, daily_to_flow, fill_gaps

CARD = Layout(
    "1",
    Series("input", (3, 10), (12, 15), "input", interval=(19, 20)),
    Series("output", (23, 30), (32, 35), "output, whose values are replaced", interval=(39, 40)),
    Flag("no_interpolation", (42, 45), "NTRP", "NTRP: leave the steps between instantaneous values missing"),
    Flag("carryover_given", (48, 50), "YES", "YES: carryover is given; the next two fields count without it too"),
    Real(
        "initial_value",
        (51, 60),
        "partial sum, previous value or previous flow",
        unit=SeriesUnit("output", "standard units"),
        role="carryover",
        default=0,
    ),
    Real(
        "initial_volume",
        (61, 70),
        "previous daily volume, when daily volumes become flows",
        unit="CMSD",
        role="carryover",
        default=0,
    ),
)
_CARRYOVER_FIELDS = ("initial_value", "initial_volume")


@dataclass(frozen=True)
class ChangeInterval(Operation):
    """A change of interval. Its `form` decides which carryover it has."""

    layouts = (CARD,)

    input: SeriesKey
    output: SeriesKey
    form: Form
    time_scales: tuple[str, str]
    carryover_given: bool
    initial_value: np.float32
    initial_volume: np.float32

    @classmethod
    def implied_values(cls, given: Values) -> PlainValues:
        return {"carryover_given": any(name in given for name in _CARRYOVER_FIELDS)}

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        context.check_series(spec.input)
        context.check_series(spec.output)
        given, wanted = context.data_type(spec.input.type), context.data_type(spec.output.type)
        form = choose_form(context, spec, given, wanted) if given and wanted else None
        if context.failed:
            context.echo("0          THIS OPERATION WILL BE IGNORED BECAUSE OF THE PRECEEDING ERRORS.")
        operation = cls.from_spec(
            spec,
            form=form or Form.FILL_GAPS,
            time_scales=(given.time_scale, wanted.time_scale) if given and wanted else ("", ""),
            initial_value=from_code(spec.initial_value),
            initial_volume=from_code(spec.initial_volume),
        )
        if wanted and not context.failed:
            operation._check_carryover(context, wanted.missing_allowed)
        context.reads(spec.input)
        context.replaces(spec.output)
        context.needs_interval(spec.input.interval)
        return operation

    def _check_carryover(self, context: Context, missing_allowed: bool) -> None:
        if not self.form.carryover_names or not np.isnan(self.initial_value):
            return
        if self.form is Form.DAILY_TO_FLOW:
            if not np.isnan(self.initial_volume):
                text = "The previous flow is missing but the previous volume is not, so the flow starts from -999."
                context.warning(text, at="initial_value", hint="Give both values, or -999 for both.")
        elif not missing_allowed:
            text = f"The missing carryover makes the start of {self.output} missing, which its type does not allow."
            context.warning(text, at="initial_value", hint="Give a value, or clear the field.")

    def initial_carryover(self) -> Carryover:
        return dict(zip(self.form.carryover_names, (self.initial_value, self.initial_volume), strict=False))

    def carryover_values(self, carryover: Carryover) -> dict[str, np.float32]:
        pairs = zip(_CARRYOVER_FIELDS, self.form.carryover_names, strict=False)
        return {field: to_code(carryover[name]) for field, name in pairs}

    def state_basis(self) -> Mapping[str, str | int]:
        basis: dict[str, str | int] = {"form": self.form.value}
        return basis | {"output interval": self.output.interval} if self.form.sums else basis

    def transfer(self, old: Self, old_carryover: Carryover, transfer: Transfer) -> Carryover:
        zeros = dict.fromkeys(self.form.carryover_names, np.float32(0))
        if not zeros or not old_carryover:
            return zeros
        if self.state_basis() == old.state_basis():
            return old_carryover
        what, legacy_what = ("output interval", "TIME INT") if self.form is old.form else ("conversion", "    CASE")
        transfer.warning(
            f"The {what} has changed, so the carryover starts from zero.",
            f"0          **WARNING** OLD CARRYOVER CANNOT BE USED. DEFAULT CO OF ZERO USED. {legacy_what} CHANGED.",
        )
        return zeros

    def dead_parameters(self) -> Iterator[Dead]:
        if unused := _CARRYOVER_FIELDS[len(self.form.carryover_names) :]:
            yield Dead(unused, "this change of interval does not carry it over", bookkeeping=True)

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield "0          FOLLOWING IS INFORMATION USED BY THE OPERATION  FOR CHANGING"
        yield "           THE TIME INTERVAL OF A TIME SERIES."
        yield ""
        yield "           TIME              DATA    TIME    TIME"
        yield "           SERIES    I.D.    TYPE    SCALE   INTERVAL(HRS.)"
        yield "           ------    ----    ----    -----   --------"
        yield ""
        for number, key, scale in zip("12", (self.input, self.output), self.time_scales, strict=True):
            yield Line("           {}.)    {:A8}   {:A4}     {:A4}    {:I4}", number, *key[:2], scale, key.interval)
        if self.form in (Form.INTERPOLATE, Form.SPACE_OUT):
            yield ""
            yield "           WILL THERE BE INTERPOLATION?" + (" YES" if self.form is Form.INTERPOLATE else "  NO")
        names = self.form.carryover_names
        yield ""
        yield "           CARRYOVER NEEDED?" + (" YES" if names else "  NO")
        if len(names) != 1:
            return
        if self.carryover_given:  # the original has these two the wrong way round
            yield "0          CARRYOVER SET TO DEFAULT VALUE OF ZERO."
        else:
            yield Line(
                "0          NEXT IS THE PREVIOUS VALUE OF TIME SERIES (I.D.={:A8}   TYPE={:A4}   DT={:I2} HOURS).",
                *self.input,
            )
            yield Line("           CHANGE TIME INTERVAL CARRYOVER ={:F10.2}", carryover[names[0]])

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        held = self.carryover_values(carryover)
        yield CARD.punch(
            self,
            formats={field: widest_format(value) for field, value in held.items()},
            no_interpolation=self.form is Form.SPACE_OUT,
            carryover_given=self.carryover_given and bool(held),
            initial_value=held.get("initial_value"),
            initial_volume=held.get("initial_volume"),
        )

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        if self.form is Form.DAILY_TO_FLOW:
            return daily_to_flow(run, self.input, self.output, carryover)
        if self.form is Form.FILL_GAPS:
            fill_gaps(run, self.input, self.output)
            return {}
        values, carried = run.values(self.input), next(iter(carryover.values()), np.float32(0))
        if self.output.interval > self.input.interval:
            return dict.fromkeys(self.form.carryover_names, self._lengthen(run, values, carried))
        run.store(self.output, self._changed(values, carried))
        return dict.fromkeys(self.form.carryover_names, values[-1])

    def carryover_within(self, part: PartOfRun, carryover: Carryover) -> Carryover:
        if self.form is Form.DAILY_TO_FLOW:
            return daily_carryover_within(part, self.input, self.output, carryover)
        return self.run(part, carryover)

    def _lengthen(self, run: Run, values: Values32, partial_sum: np.float32) -> np.float32:
        """Store the longer intervals that end in the run, and return the sum of the unfinished one."""
        ratio = self.output.interval // self.input.interval
        # Zeros stand for the steps before the run, which are in the partial sum.
        past = run.period.steps_into(self.output.interval, self.input.interval)
        steps = np.concatenate([np.zeros(past, np.float32), values])
        whole, rest = np.split(steps, [run.period.length(self.output.interval) * ratio])
        run.store(self.output, self._changed(whole, partial_sum))
        unfinished = sum(rest, np.float32(0) if len(whole) else partial_sum)
        return MISSING if np.isnan(unfinished) else unfinished

    def _changed(self, values: Values32, carried: np.float32) -> Values32:
        return change_interval(
            values,
            interval=self.input.interval,
            new_interval=self.output.interval,
            time_scale=self.time_scales[0],
            carryover=carried,
            interpolate=self.form is Form.INTERPOLATE,
        )
