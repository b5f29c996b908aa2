"""Running SAC-SMA on a deck's series."""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....cards.lines import Line
from ....core.clock import day_and_hour
from ....core.keys import NO_SERIES, SeriesKey
from ....core.missing import MISSING_CODE
from ....core.period import stamp
from ....hydro.soil.constants import TRACE
from ....hydro.soil.demand import mid_month_curve
from ....hydro.soil.structures import COMPONENTS, SoilContents, SoilResult, UnsoundStepError
from ...framework.base import Carryover
from ...framework.run import Run, Values32
from ..gaps import refuse_gaps
from . import printout
from .definition import Definition, contents_of

_LARGEST_RESIDUAL = 1.0


class SoilBalance(NamedTuple):
    """What a run publishes, in MM: the contents at its start, and structured arrays with a row for each call.

    `sums` has the 16 totals of hydro.soil.records.Sums, and `month_ends` the six contents by name.
    """

    initial: SoilContents
    sums: NDArray[np.void]
    month_ends: NDArray[np.void]


def run_area(area: Definition, run: Run, carryover: Carryover) -> Carryover:
    air, snow, frost_index = area.frozen[:3] if area.frozen else (NO_SERIES,) * 3
    if refuse_gaps(
        run,
        area.rain_melt,
        area.potential_et,
        area.snow_cover,
        air,
        snow,
        hint="Fill the gap: SAC-SMA needs every value.",
    ):
        return carryover
    demand, printed = _daily_demand(area, run, carryover), _printed_calls(area, run)
    try:
        result = _simulate(area, run, carryover, demand, any((printed, area.components, area.storages, frost_index)))
    except ValueError as fault:
        step = fault.step if isinstance(fault, UnsoundStepError) else 0
        text = f"The soil moisture cannot be computed at {stamp(run.period.time_of(step, area.interval))}: {fault}."
        hint = f"Check {area.rain_melt} there, the parameters and the carryover."
        run.error(run.period.call_of(step, area.interval), text, hint=hint)
        return carryover
    # Each "previous" value is that of the last complete interval, if the run has one.
    complete = {name: run.values(key) for name, key in area.previous_values.items()}
    complete["previous_pe"] = demand[: run.period.length(24)]
    at_end: dict[str, object] = {name: values[-1] for name, values in complete.items() if len(values)}
    at_end |= {**result.contents._asdict(), "frost_index": result.frost_index}
    _store(area, run, result)
    if area.components:
        at_end["component_sums"] = _store_components(area, run, carryover["component_sums"], result.steps)
    _print(area, run, carryover, result, printed)
    run.publish(SoilBalance(contents_of(carryover), result.sums, result.month_ends))
    return {name: at_end.get(name, value) for name, value in carryover.items()}


def _daily_demand(area: Definition, run: Run, carryover: Carryover) -> Values32:
    curve = mid_month_curve(area.et_curve, run.period.month_table[:, 1:4], forecast=run.period.is_forecast)
    if not area.potential_et:
        return curve
    potential = run.covering(area.potential_et)
    return _completed(np.where(potential < TRACE, np.float32(0), potential) * curve, carryover["previous_pe"])


def _completed(values: Values32, previous: np.float32) -> Values32:
    """The values, where an unfinished last interval repeats the one before it, or else takes the carryover."""
    if not np.isnan(values[-1]):
        return values
    return np.append(values[:-1], values[-2] if len(values) > 1 else np.float32(previous))


def _simulate(area: Definition, run: Run, carryover: Carryover, demand: Values32, details: bool) -> SoilResult:
    from ....hydro.soil.model import sac_sma

    period, frozen = run.period, area.frozen

    def each_step(previous: str) -> Values32 | None:
        if not (key := area.previous_values.get(previous)):
            return None
        values = _completed(run.covering(key), carryover[previous])
        if key.interval == area.interval:
            return values
        past = run.period.steps_into(key.interval, area.interval)
        return values.repeat(key.interval // area.interval)[past:][: run.period.length(area.interval)]

    return sac_sma(
        run.values(area.rain_melt),
        demand,
        area.soil,
        contents_of(carryover),
        interval=area.interval,
        month_starts=period.call_starts(area.interval),
        diurnal=area.diurnal,
        snow_cover=each_step("previous_snow_cover"),
        frost=frozen.parameters if frozen else None,
        temperature=each_step("previous_temperature"),
        water_equivalent=each_step("previous_water_equivalent"),
        frost_index=carryover.get("frost_index", 0.0),
        details=details,
        first_hour=period.first_hour,
        last_hour=day_and_hour(period.clock.internal(period.end)).hour,
        day_ends=period.clock.day_ends,
    )


def _store(area: Definition, run: Run, result: SoilResult) -> None:
    def at_ends(key: SeriesKey) -> NDArray[np.void]:
        return result.steps[run.period.interval_ends(key.interval, area.interval)]

    run.store(area.runoff, result.runoff)
    if area.storages:
        end = at_ends(area.storages)
        upper_deficit, lower_deficit = area.soil.uztwm - end["uztwc"], area.soil.lztwm - end["lztwc"]
        run.store(
            area.storages, np.column_stack([upper_deficit, end["uzfwc"], lower_deficit, end["lzfsc"], end["lzfpc"]])
        )
    if area.frozen and (key := area.frozen.frost_index):
        run.store(key, at_ends(key)["frost_index"].astype(np.float32))


def _store_components(
    area: Definition, run: Run, carried: tuple[np.float32, ...], steps: NDArray[np.void]
) -> tuple[np.float32, ...]:
    """Store the runoff components of each complete interval, and return the sums of the unfinished one."""
    stride = area.components.interval // area.interval
    past = run.period.steps_into(area.components.interval, area.interval)
    sums = np.zeros((run.period.length(area.components.interval) + 1, len(carried)), np.float32)
    sums[0] = carried
    for place in range(stride):  # one after another, for the original's rounding
        added, first = steps[(place - past) % stride :: stride], int(place < past)
        sums[first : first + len(added)] += np.column_stack([added[name] for name in ("runoff", *COMPONENTS)])
    run.store(area.components, sums[:-1])
    return tuple(sums[-1])


def _printed_calls(area: Definition, run: Run) -> set[int]:
    """The indexes of the calls to print. A month on card 7 in which no call starts hides those after it."""
    if area.print_months is None:
        return set(range(len(run.period.calls) if area.print_details else 0))
    queue, printed = area.months_to_print, set()
    for place, call in enumerate(run.period.calls):
        if queue and queue[0] == (call.first.month, call.first.year):
            printed.add(place)
            del queue[0]
    return printed


def _print(area: Definition, run: Run, carryover: Carryover, result: SoilResult, printed: set[int]) -> None:
    corrected = np.flatnonzero(result.month_ends["corrected"]).tolist()
    unbalanced = np.flatnonzero(np.abs(result.sums["residual"]) > _LARGEST_RESIDUAL).tolist()
    period = run.period
    for place in sorted({*printed, *corrected, *unbalanced}):
        call = period.calls[place]
        if place in printed:
            run.display(call, partial(printout.heading, area, period, call))
        if place in corrected:
            start = result.month_ends[place - 1] if place else carryover
            before, index = contents_of(start), start["frost_index"] if area.frozen else MISSING_CODE
            after = before.within(area.soil)
            changes = printout.changed_contents(before, after) or f"the frost index goes from {index:g} to 0"
            text = f"The state at the start of {call} is impossible: {changes}."
            legacy = printout.correction_lines(period, call, before, after, index)
            run.warning(call, text if place == corrected[0] else "", *legacy, hint=_later(corrected))
        if place in printed:
            run.display(call, partial(printout.step_lines, area, period, call, result.steps))
        if place in unbalanced:
            residual = result.sums["residual"][place]
            text = f"The water balance of {call} is off by {residual:.2f} MM."
            line = Line("0          **WARNING** WATER BALANCE RESIDUAL EXCEEDS 1 MM.   RESIDUAL={:F7.2}", residual)
            run.warning(call, text if place == unbalanced[0] else "", line, hint=_later(unbalanced))


def _later(months: list[int]) -> str:
    return f"This happens in {len(months)} months; the listing has them all." if len(months) > 1 else ""
