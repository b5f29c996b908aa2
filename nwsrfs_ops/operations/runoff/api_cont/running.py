"""Running API-CONT on a deck's series."""

from datetime import timedelta
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....core.keys import SeriesKey
from ....core.period import Period, stamp
from ....hydro.continuous_api.structures import MOST_RAIN, ApiContState
from ...framework import Carryover, PartOfRun, Run, Values32
from .cards import TEMPERATURE
from .definition import MM_PER_INCH, Definition, celsius
from .forcing import forcing_of
from .printout import printed_calls, step_table

Steps = NDArray[np.void]  # of hydro.continuous_api.records.Step

_CMS_OF_AN_INCH_A_DAY = np.float32(26.89) / np.float32(35.3147)  # on a square mile


class ApiBalance(NamedTuple):
    """What a run publishes if it keeps its sums: each call's totals in inches, and its last step.

    `runoff` is the total before the riparian loss. `ends` has the fields of hydro.continuous_api.records.Step.
    """

    rain: Values32
    runoff: Values32
    impervious: Values32
    surface: Values32
    baseflow: Values32
    ends: Steps


def run_area(area: Definition, run: Run, carryover: Carryover) -> Carryover:
    if _lacks_input(area, run):
        return carryover
    _warn_of_unfinished_day(area, run)
    steps = _simulate(area, run, carryover)
    is_sound = np.logical_and.reduce([np.isfinite(steps[name]) for name in ("runoff", *carryover)])
    if not is_sound.all():
        hint = "Check that smix and cp are above 0, that the limits on card 7 differ, and the inputs at that time."
        _fail(run, area.rain_melt, is_sound, "The runoff cannot be computed at {}.", hint)
        return carryover
    _store(area, run, steps)
    for call in printed_calls(area, run.period):
        run.display(call, partial(step_table, area, run.period, call, steps, run.english))
    if area.keep_sums:
        run.publish(_balance(area, run.period, steps))
    return {name: steps[name][-1] for name in carryover}


def carryover_at_end_of(part: PartOfRun, area: Definition, carryover: Carryover) -> Carryover:
    """The state that the whole run had then. A day's first step looks ahead to the day's evaporation or temperature."""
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


def _fail(run: Run, key: SeriesKey, is_sound: NDArray[np.bool_], text: str, hint: str) -> None:
    """Give an error for the first of the series' steps that is not sound. `text` has {} for its time."""
    step = int(np.argmin(is_sound))
    time = stamp(run.period.time_of(step, key.interval))
    run.error(run.period.call_of(step, key.interval), time.join(text.rsplit("{}", 1)), hint=hint)


def _lacks_input(area: Definition, run: Run) -> bool:
    """Whether an input has a gap or an absurd value. If so, an error says where."""
    for key in area.inputs:
        if not (is_known := np.isfinite(run.values(key))).all():
            _fail(run, key, is_known, f"The series {key} has no value at {{}}.", "API-CONT needs every value.")
            return True
    is_real = area.parameters.pxadj * (run.values(area.rain_melt) / MM_PER_INCH) <= MOST_RAIN
    if not is_real.all():
        text = f"The series {area.rain_melt} is far beyond any real rain at {{}}."
        _fail(run, area.rain_melt, is_real, text, "Check that value, and pxadj.")
    return not is_real.all()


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
        count = key.interval // area.interval
        run.store(key, each_step[count - 1 - run.period.steps_before(area.interval) % count :: count])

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
