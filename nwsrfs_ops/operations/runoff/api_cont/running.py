"""Running API-CONT on a deck's series."""

from datetime import timedelta
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....core.keys import SeriesKey
from ....core.period import Period, stamp
from ....core.units import MM_PER_INCH
from ....hydro.continuous_api.structures import MOST_RAIN, ApiContState
from ...framework import Carryover, PartOfRun, Run, Values32
from ..gaps import refuse_gaps, refuse_unsound
from .cards import TEMPERATURE
from .definition import Definition, celsius
from .forcing import forcing_of
from .printout import printed_calls, step_table

Steps = NDArray[np.void]  # of hydro.continuous_api.records.Step

_CMS_OF_AN_INCH_A_DAY = np.float32(26.89) / np.float32(35.3147)  # on a square mile


class ApiBalance(NamedTuple):
    """The totals of each call in inches, and its last step. A run that keeps its sums publishes them.

    `runoff` is the total before the riparian loss. `ends` has the fields of hydro.continuous_api.records.Step.
    """

    rain: Values32
    runoff: Values32
    impervious: Values32
    surface: Values32
    baseflow: Values32
    ends: Steps


def run_area(area: Definition, run: Run, carryover: Carryover) -> Carryover:
    if _refuse_inputs(area, run):
        return carryover
    _warn_of_unfinished_day(area, run)
    steps = _simulate(area, run, carryover)
    is_sound = np.logical_and.reduce([np.isfinite(steps[name]) for name in ("runoff", *carryover)])
    hint = "Check that smix and cp are above 0, that the limits on card 7 differ, and the inputs at that time."
    if refuse_unsound(run, is_sound, area.interval, "The runoff cannot be computed", hint):
        return carryover
    _store(area, run, steps)
    for call in printed_calls(area, run.period):
        run.display(call, partial(step_table, area, run.period, call, steps, run.english))
    if area.keep_sums:
        run.publish(_balance(area, run.period, steps))
    return {name: steps[name][-1] for name in carryover}


def carryover_at_end_of(part: PartOfRun, area: Definition, carryover: Carryover) -> Carryover:
    """The state that the whole run had at the end of `part`.

    A day's first step looks ahead to the day's evaporation or temperature, so the part cannot run alone.
    """
    last = _simulate(area, part.whole, carryover)[part.period.length(area.interval) - 1]
    return {name: last[name] for name in carryover}


def _simulate(area: Definition, run: Run, carryover: Carryover) -> Steps:
    from ....hydro.continuous_api.model import api_cont

    return api_cont(
        parameters=area.parameters,
        season=area.season,
        state=ApiContState(**carryover),
        interval=area.interval,
        first_hour=run.period.first_hour,
        frost=area.frost,
        frost_interval=area.air_temperature.interval if area.frost else None,
        **forcing_of(area, run, carryover)._asdict(),
    ).steps


def _refuse_inputs(area: Definition, run: Run) -> bool:
    """Whether an input has a gap or an absurd value. If so, an error says where."""
    if refuse_gaps(run, *area.inputs, hint="API-CONT needs every value."):
        return True
    is_real = area.parameters.pxadj * (run.values(area.rain_melt) / MM_PER_INCH) <= MOST_RAIN
    fault = f"The series {area.rain_melt} is far beyond any real rain"
    return refuse_unsound(run, is_real, area.interval, fault, "Check that value, and pxadj.")


def _warn_of_unfinished_day(area: Definition, run: Run) -> None:
    period = run.period
    day_starts = period.clock.step_start(period.end, 24)
    looked_ahead_to = filter(None, (area.evaporation, area.snow_cover, area.water_equivalent))
    estimated = [key for key in looked_ahead_to if np.isnan(run.covering(key)[-1])]
    if area.season_option == TEMPERATURE and period.start <= day_starts < period.end:
        estimated.append(area.air_temperature)
    if estimated:
        names = " and ".join(map(str, estimated))
        text = f"The run ends within a day, so API-CONT estimates the values of {names} that lie beyond its end."
        hint = f"End the run at {stamp(day_starts + timedelta(days=1))}; a state can still be saved before then."
        run.warning(period.calls[-1], text, hint=hint, counted=False)


def _store(area: Definition, run: Run, steps: Steps) -> None:
    def store(key: SeriesKey, each_step: Values32) -> None:
        """Give the series the values of the steps that end its intervals."""
        run.store(key, each_step[run.period.interval_ends(key.interval, area.interval)])

    for key, name in ((area.runoff, "runoff"), (area.ai_series, "ai"), (area.api_series, "api")):
        if key:
            store(key, steps[name] * MM_PER_INCH)
    if area.storm_runoff:
        store(area.storm_runoff, (steps["surface"] + steps["impervious"]) * MM_PER_INCH)
    if area.groundwater:
        store(area.groundwater, _groundwater_runoff(area, steps))
    if area.runoff_fraction:
        of_pervious_area, rain = steps["surface"] / (1 - area.parameters.pimpv), steps["rain"]
        store(area.runoff_fraction, np.divide(of_pervious_area, rain, out=np.zeros_like(rain), where=rain > 0))
    if area.season_series:
        index = steps["season_index"]
        store(area.season_series, celsius(index) if area.season_option == TEMPERATURE else index * MM_PER_INCH)
    if area.fi_series:
        store(area.fi_series, celsius(steps["fi"]))
    if area.fei_series:
        store(area.fei_series, steps["fei"])
    if area.states:
        store(area.states, np.column_stack([steps[name] for name in ("api", "ai", "smi", "bfsc", "bfi")]) * MM_PER_INCH)


def _groundwater_runoff(area: Definition, steps: Steps) -> Values32:
    """The baseflow after the riparian loss: in CMS if the area is known, and otherwise in MM."""
    inches: Values32 = np.maximum(steps["baseflow"] - steps["riparian_loss"], np.float32(0))
    if area.area > 0:
        return inches * (_CMS_OF_AN_INCH_A_DAY * np.float32(24 // area.interval)) * area.area
    return inches * MM_PER_INCH


def _balance(area: Definition, period: Period, steps: Steps) -> ApiBalance:
    runoff = steps["surface"] + steps["baseflow"] + steps["impervious"]
    depths = np.column_stack([steps["rain"], runoff, steps["impervious"], steps["surface"], steps["baseflow"]])
    calls = [call.steps(area.interval) for call in period.calls]
    totals = np.array([np.cumsum(depths[call], axis=0)[-1] for call in calls])  # in order, for the same rounding
    return ApiBalance._make([*totals.T, steps[[call.stop - 1 for call in calls]]])
