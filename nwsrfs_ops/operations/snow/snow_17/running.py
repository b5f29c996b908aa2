"""Running SNOW-17 on a segment's series."""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....cards.lines import Line
from ....core.keys import SeriesKey
from ....hydro.snow.parameters import SnowState
from ...framework.base import Carryover
from ...framework.run import Run, Values32
from .daily_print import DailyPrint
from .definition import Definition


class SnowBalance(NamedTuple):
    """The water balance of a run in MM. The seven sums and `water_at_end` have a value for each call."""

    precipitation: Values32
    snowfall: Values32
    rain_plus_melt: Values32
    non_rain_melt: Values32
    rain_melt: Values32
    rain_on_bare_ground: Values32
    residual: Values32
    water_at_start: np.float32
    water_at_end: Values32


def run_snow(snow: Definition, run: Run, carryover: Carryover) -> Carryover:
    from ....hydro._arrays import floats
    from ....hydro.snow.model import Timing, compute
    from ....hydro.snow.simulation import Forcing

    series = [
        run.values(key) if key else ()
        for key in (snow.precipitation, snow.air_temperature, snow.percent_snowfall, snow.rain_snow_elevation)
    ]
    observed = [
        _at_period_ends(run, key, snow.interval) if key else ()
        for key in (snow.observed_water_equivalent, snow.observed_cover)
    ]
    forcing = Forcing(*map(floats, series + observed, Forcing._fields))
    prints = snow.daily_print != "NONE"
    period, hours = run.period, (snow.interval, snow.precipitation_interval)
    timing = Timing(np.datetime64(period.first), *hours, period.first_hour, period.clock.day_starts, period.is_forecast)
    out, state = compute(
        forcing,
        snow.parameters,
        SnowState(**carryover),
        timing,
        updated_periods=snow.updated_periods(period),
        details=prints,
        depths=prints or bool(snow.simulated_depth),
    )
    balance = SnowBalance._make(
        [*(out.sums[name] for name in out.sums.dtype.names or ()), out.stored[0], out.stored[1:]]
    )
    run.publish(balance)
    printer = None
    if prints:
        depth = _at_period_ends(run, snow.observed_depth, snow.interval) if snow.observed_depth else None
        printer = DailyPrint(snow, run.name, run.english, period, out, depth)
    _list_calls(run, snow.interval, printer, out.refusals, balance.residual)

    if snow.rain_plus_melt:
        run.store(snow.rain_plus_melt, out.rain_plus_melt)
    simulated = (snow.simulated_water_equivalent, snow.simulated_cover, snow.simulated_depth)
    for key, values in zip(simulated, (out.water, out.cover, out.depth), strict=True):
        if key:
            run.store(key, values[run.period.interval_ends(key.interval, snow.interval)])
    return state._asdict()


def _at_period_ends(run: Run, key: SeriesKey, interval: int) -> Values32:
    values = np.full(run.period.length(interval), np.nan, np.float32)
    values[run.period.interval_ends(key.interval, interval)] = run.values(key)
    return values


def _list_calls(
    run: Run, interval: int, printer: DailyPrint | None, refusals: NDArray[np.int8], residuals: Values32
) -> None:
    """Write each call's table and warnings to the listing. The user is shown only the first warning of a kind."""
    refused: dict[int, list[int]] = {}
    for step in np.flatnonzero(refusals).tolist():
        refused.setdefault(run.period.call_of(step, interval).offset, []).append(step)
    unbalanced = np.flatnonzero(np.abs(residuals) > 1).tolist()
    told: set[int] = set()
    if not (printer or refused or unbalanced):
        return
    for number, call in enumerate(run.period.calls):
        steps = call.steps(interval)
        begin = steps.start
        for step in refused.get(call.offset, ()):
            if printer:
                run.display(call, partial(printer.lines, call, number, begin, step))
            begin, reason = step, int(refusals[step])
            text, legacy = _refusal(reason, f"{run.period.time_of(step, interval):%Y-%m-%d %H:%M}")
            hint = "To remove the snow, give an observed water equivalent of 0."
            run.warning(call, "" if reason in told else text, legacy, hint=hint)
            told.add(reason)
        if printer:
            run.display(call, partial(printer.lines, call, number, begin, steps.stop))
        if number in unbalanced:
            text = f"The snow's water balance is off by {residuals[number]:.2f} MM in {call}."
            run.warning(
                call,
                text if number == unbalanced[0] else "",
                Line("0**WARNING** SNOW BALANCE RESIDUAL EXCEEDS 1 MM.   RESIDUAL={:F7.2}", residuals[number]),
                hint="Check SCF and the initial carryover.",
            )


def _refusal(reason: int, time: str) -> tuple[str, str]:
    from ....hydro.snow.updating import COVER_ZERO

    if reason == COVER_ZERO:
        return (
            f"An observed snow cover of 0 is not used for updating, first at {time}.",
            "0**WARNING** SNOW CANNOT BE REMOVED BY SETTING COVER TO ZERO - MUST SET WATER EQUIVALENT TO ZERO.",
        )
    return (
        f"An observed snow cover of 0.05 or less is not used for updating, first at {time}.",
        "0**WARNING** AREAL EXTENT OF SNOW IS NOT UPDATED FOR OBSERVED AREAL EXTENT VALUES IN THE RANGE"
        " GT 0.0 TO LE 0.05.",
    )
