"""MEAN-Q: mean discharge from instantaneous discharge."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from ...cards.lines import AnyLine, Line, chunks
from ...core.keys import SeriesKey
from ...core.missing import MISSING, MISSING_CODE, from_codes, to_code, to_codes
from ...hydro.mean_flow import by_period, trapezoid_sums, volumes
from ..framework import (
    AbandonOperation,
    Carryover,
    Context,
    Dead,
    Operation,
    PlainValues,
    Reader,
    Run,
    Spec,
    Style,
    Transfer,
    Values,
    Values32,
)
from ..framework.declaring import Integer, Layout, ListLayout, Row, Series, Switch
from ..framework.series_rows import series_rows
from ..framework.unfilled_input import reads_with_early_wording


def _flow_count(known: Values) -> int:
    """How many flows card 2 holds: as many as card 1 says, up to the steps in a period."""
    steps = known.mean_discharge.interval // known.discharge.interval if known.discharge.interval > 0 else 0
    return int(min(known.carryover_count, steps))


CARD_1 = Layout(
    "1",
    Series("discharge", (3, 10), (12, 15), "input: instantaneous discharge, CMS", interval=(19, 20)),
    Series("mean_discharge", (23, 30), (32, 35), "output: volume of each period, CMSD", interval=(39, 40)),
    Integer("carryover_count", (44, 45), "number of values on card 2"),
)
CARD_2 = ListLayout(
    "2",
    Row(
        "initial_flows",
        (1, 70),
        7,
        "flows from the start of the first period on",
        unit="CMS",
        decimals=4,
        role="carryover",
    ),
    count=_flow_count,
    present=Switch("carryover_count", amounts=range(25)),
    when="when columns 44-45 of card 1 are above 0",
)

_VALUES_PER_LINE = 15


@dataclass(frozen=True)
class MeanDischarge(Operation):
    """The mean flow of each period. Its carryover has the `flows` from the start of the current period until now."""

    layouts = (CARD_1, CARD_2)

    discharge: SeriesKey
    mean_discharge: SeriesKey
    initial_flows: tuple[np.float32, ...]

    @property
    def steps(self) -> int:
        return self.mean_discharge.interval // self.discharge.interval

    @classmethod
    def parse(cls, reader: Reader) -> None:
        reader.read(CARD_1)
        reader.read(CARD_2)  # without the card the list is empty, and documents may give it so

    @classmethod
    def implied_values(cls, given: Values) -> PlainValues:
        return {"carryover_count": len(given.get("initial_flows", ()))}

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        context.check_series(spec.discharge, dimension="L3/T")
        context.check_series(spec.mean_discharge, dimension="L3")
        if spec.discharge.interval <= 0:
            raise AbandonOperation
        _check_pair(context, spec.discharge, spec.mean_discharge)
        steps = max(spec.mean_discharge.interval // spec.discharge.interval, 0)
        _check_count(context, spec.carryover_count, steps)
        flows = from_codes(np.array(spec.initial_flows, np.float32))
        context.expect_units(spec.discharge, "CMS")
        context.expect_units(spec.mean_discharge, "CMSD")
        reads_with_early_wording(context, spec.discharge)
        context.replaces(spec.mean_discharge)
        context.needs_interval(spec.discharge.interval)
        return cls.from_spec(spec, initial_flows=tuple(flows))

    def initial_carryover(self) -> Carryover:
        return {"flows": self.initial_flows + (np.float32(0),) * (self.steps - len(self.initial_flows))}

    def carryover_values(self, carryover: Carryover) -> PlainValues:
        return {"carryover_count": self.steps, "initial_flows": tuple(map(to_code, carryover["flows"]))}

    def state_basis(self) -> Mapping[str, str | int]:
        return {"discharge interval": self.discharge.interval, "mean interval": self.mean_discharge.interval}

    def _carryover_from(self, flows: Values32) -> Carryover:
        return {"flows": (*flows, *(MISSING,) * self.steps)[: self.steps]}

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        hours = self.mean_discharge.interval
        past = run.period.steps_into(hours, self.discharge.interval)
        flows = np.concatenate([np.array(carryover["flows"][: past + 1], np.float32), run.values(self.discharge)])
        whole = run.period.length(hours) * self.steps
        periods = by_period(flows[1 : whole + 1], self.steps, flows[0])
        firsts = run.period.call_starts(hours)
        firsts = firsts[firsts < len(periods)]
        has_gap = np.isnan(periods[firsts]).any(axis=1)
        sums = trapezoid_sums(periods)
        for first in firsts[has_gap]:
            sums[first] = _sum_over_gap(periods[first], 0 if first else past)
        result = from_codes(volumes(from_codes(sums), self.steps, hours))
        result[np.isnan(result)] = MISSING
        run.store(self.mean_discharge, result)
        spoiled = firsts[has_gap & ~np.isnan(result[firsts])]
        if len(spoiled):
            call = run.period.call_of(spoiled[0], hours)
            run.warning(
                call,
                f"{self.mean_discharge} is {result[spoiled[0]]:g} at the start of {call}:"
                f" as in the original, a missing flow at the start of a {call.noun} is taken as a number."
                + (f" Months affected: {len(spoiled)}." if not run.period.is_forecast else ""),
                hint=f"Discard these values, or fill the gaps in {self.discharge} and the carryover.",
                counted=False,
            )
        return self._carryover_from(flows[whole:])

    def transfer(self, old: Self, old_carryover: Carryover, transfer: Transfer) -> Carryover:
        before, after = old.discharge.interval, self.discharge.interval
        if before % after and after % before:
            transfer.warning(
                f"Flows at {before} hours cannot be brought to {after} hours, so the new cards give the carryover.",
                Line(
                    "0          **WARNING** NEITHER THE OLD({:I2} HOURS) NOR THE NEW ({:I2} HOURS) DISCHARGE TIME"
                    " SERIES TIME INTERVAL",
                    *(before, after),
                ),
                " " * 23 + "IS AN EVEN MULTIPLE OF THE OTHER.",
                " " * 23 + "NO CARRYOVER VALUES CAN BE TRANSFERRED.",
            )
            return self.initial_carryover()
        flows, hours = np.array(old_carryover["flows"], np.float32), self.mean_discharge.interval
        if hours > old.mean_discharge.interval:
            text = "The period is longer than before, so the carryover is missing and the first mean will be wrong."
            transfer.warning(text, hint="Put the flow at the start on card 2 of the result.")
            return self._carryover_from(flows[:0])
        skipped = max(_known_length(flows) - hours // before, 0) if hours < old.mean_discharge.interval else 0
        respaced = flows[:: after // before] if after >= before else _interpolated(flows, before // after)
        if before // after > 2 and _known_length(flows) > 1:
            text = "As in the original, the flows between the old ones are misplaced, and some are left 0."
            transfer.warning(text, hint="Correct them on card 2 of the result, or redefine at the end of a period.")
        return self._carryover_from(respaced[skipped * before // after :])

    def dead_parameters(self) -> Iterator[Dead]:
        later = tuple(f"initial_flows[{number}]" for number in range(2, len(self.initial_flows) + 1))
        yield Dead(later, "only the first flow counts, unless a run starts within a period", bookkeeping=True)

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield "0          MEAN DISCHARGE OPERATION"
        yield from series_rows(("INSTANTANEOUS DISCHARGE", self.discharge), ("MEAN DISCHARGE", self.mean_discharge))
        yield Line("0          MEAN DISCHARGES ARE COMPUTED FOR{:I3} HOUR TIME PERIODS.", self.mean_discharge.interval)
        flows = np.array(carryover["flows"], np.float32)
        from_cards = np.array_equal(flows, self.initial_carryover()["flows"], equal_nan=True)
        if from_cards and not self.initial_flows:
            yield "0          INITIAL CARRYOVER VALUES HAVE BEEN SET TO THEIR DEFAULT VALUES."
            return
        yield "0          CARRYOVER VALUES FOR THE MEAN DISCHARGE OPERATION:"
        for row in chunks(np.arange(len(self.initial_flows) if from_cards else _known_length(flows)), _VALUES_PER_LINE):
            yield Line("0          CARRYOVER{:I6}{:I7}", row[0] + 1, row[1:] + 1)
            yield Line("0          Q (CMS)   {:F7.2}", flows[row])

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield CARD_1.punch(self, carryover_count=self.steps)
        yield from CARD_2.punch_list(carryover["flows"])


def _known_length(flows: Values32) -> int:
    """How many flows there are up to the last that is not missing."""
    return int(np.flatnonzero(~np.isnan(flows)).max(initial=-1)) + 1


def _sum_over_gap(flows: Values32, past: int) -> np.float32:
    """The legacy's trapezoid sum for a call's first period, which has a gap and whose first `past` steps are over.

    It tests every pair of flows but the call's first, and after a gap in the carryover it goes on adding to -999.
    """
    new = flows[past + 1 :]
    if len(new) > 1 and np.isnan(new).any():
        return MISSING
    if past and np.isnan(flows[: past + 1]).any():
        return sum((new[:-1] + new[1:]) / np.float32(2), np.float32(MISSING_CODE))
    return np.float32(trapezoid_sums(to_codes(flows)[None])[0])


def _interpolated(flows: Values32, parts: int) -> Values32:
    """The flows with `parts - 1` more after each. The legacy puts these 1, 3, 6, ... places on, with 0 between."""
    slopes = (np.append(flows[1:], MISSING) - to_codes(flows)) / np.float32(parts)
    between: Values32 = slopes[:, None] * np.arange(1, parts, dtype=np.float32) + to_codes(flows)[:, None]
    places = np.cumsum(np.arange(1, parts))
    rows = np.zeros((len(flows), places[-1] + 1), np.float32)
    rows[:, 0], rows[:, places] = flows, np.where(np.isnan(between), MISSING, between)
    return rows.ravel()[: len(flows) * parts]


def _check_pair(context: Context, discharge: SeriesKey, mean: SeriesKey) -> None:
    given, wanted = context.data_type(discharge.type), context.data_type(mean.type)
    opening = Line("0          **ERROR** THE TIME INTERVAL OF THE MEAN DISCHARGE TIME SERIES({:I2}) IS ", mean.interval)
    closing = Line("INSTANTANEOUS DISCHARGE TIME SERIES({:I2}).", discharge.interval)
    hint = "Make the interval of the mean a multiple of the other."
    legacy: tuple[AnyLine, AnyLine]
    if given and wanted and given.missing_allowed and not wanted.missing_allowed:
        text = f"The data type {discharge.type} may hold missing values, and {mean.type} may not."
        hint = "Give the mean a data type that allows them, such as QME."
        legacy = (
            "0          **ERROR** THE INSTANTANEOUS DISCHARGE TIME SERIES ALLOWS MISSING DATA.",
            " " * 20 + "THEREFORE THE MEAN DISCHARGE TIME SERIES MUST ALSO ALLOW MISSING DATA.",
        )
    elif mean.interval < discharge.interval:
        text = f"The mean's interval of {mean.interval} hours is shorter than the discharge's {discharge.interval}."
        legacy = opening + "LESS THAN THE TIME INTERVAL OF THE", Line(" " * 21) + closing
    elif mean.interval % discharge.interval:
        text = f"The mean's interval of {mean.interval} hours is no multiple of the discharge's {discharge.interval}."
        legacy = opening + "NOT AN EVEN MULTIPLE", Line(" " * 21 + "OF THE TIME INTERVAL OF THE ") + closing
    else:
        return
    context.error("" if context.failed else text, *legacy, at="mean_discharge", hint=hint)


def _check_count(context: Context, announced: int, steps: int) -> None:
    if announced < 0:
        context.warning("A negative count is taken as 0.", at="carryover_count", hint="Clear the field.")
    elif announced > steps:
        context.warning(
            "" if context.failed else f"A period has room for {steps} carryover values, so only those are read.",
            Line(
                "0          **WARNING** THE SPECIFIED NUMBER OF INITIAL CARRYOVER VALUES TO BE INPUT ({:I2}) EXCEEDS"
                " THE MAXIMUM",
                announced,
            ),
            Line(
                " " * 23 + "NUMBER OF VALUES ALLOWED ({:I2}).  ONLY THE FIRST {:I2} VALUES WILL BE READ.", steps, steps
            ),
            at="carryover_count",
            hint="Lower the count, and remove the extra values.",
        )
