"""API-HAR and API-HAR2 on arrays."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import known_floats
from .._day_steps import steps_per_day
from .._records import Number, Records
from .accounting import Forcing, Outputs, account
from .curves import curve_table
from .records import STATE, ZONE
from .structures import HAR2_API_LIMITS, HAR_API_LIMITS, ApiHar2Parameters, ApiHarParameters, ApiHarResult, ApiHarState

# API-HAR has these fixed where API-HAR2 has parameters.
_HAR_CONSTANTS = {"pa": 3.0, "pb": 0.5, "pc": 1.05, "pd": 0.17, "pe": 1.7, "evaporation_factor": 1.0}


def api_har(
    rain: ArrayLike,
    evaporation: ArrayLike,
    parameters: ApiHarParameters,
    state: ApiHarState,
    *,
    interval: int,
    summer: ArrayLike,
) -> ApiHarResult:
    """Storm runoff from rain and melt by API-HAR, over whole days (NWSRFS operation 35).

    A storm that has brought S inches has given `(S**n + D**n) ** (1/n) - D` inches of runoff, with a correction from
    5 inches on. `D = 3 + 0.5 FI` and `n = 1.05 + 0.17 FI**1.7`. The final index FI is read from a built-in curve, at
    the antecedent precipitation and evaporation indexes (API, AEI) with which the storm started.

    Args:
        rain: rain and melt in each step, MM.
        evaporation: potential evaporation on each day, MM.
        parameters: the zone.
        state: the state at the start, IN.
        interval: the step in hours; it divides 24.
        summer: whether the summer curve and limits hold, for each day or for all. The operation takes March to August.
    """
    given = parameters._asdict()
    curve = curve_table(given.pop("curve"))
    fixed = _HAR_CONSTANTS | {"aei_recession": 0.98, "runoff_factor": parameters.runoff_factor or 1.0}
    zone = _zone(given, fixed, HAR_API_LIMITS, interval)
    zone["has_curve"], zone["curve"] = True, curve
    return _simulate(zone, state, rain, evaporation, summer)


def api_har2(
    rain: ArrayLike, evaporation: ArrayLike, parameters: ApiHar2Parameters, state: ApiHarState, *, interval: int
) -> ApiHarResult:
    """Storm runoff from rain and melt by API-HAR2, over whole days (NWSRFS operation 41).

    It is `api_har` without seasons, and with formulas for its curves: `D = pa + pb AI` and `n = pc + pd AI**pe`. The
    index AI runs from `bwet * cwet**API` to `bdry * cdry**API` as the AEI goes from `aeiwet` to `aeidry`.

    Args:
        rain: rain and melt in each step, MM.
        evaporation: potential evaporation on each day, MM, before `evaporation_factor`.
        parameters: the zone.
        state: the state at the start, IN.
        interval: the step in hours; it divides 24.
    """
    wet, dry = parameters.aeiwet, parameters.aeidry
    if np.float32(wet) == np.float32(dry):
        raise ValueError("aeiwet and aeidry cannot be equal")
    fixed = {"aei_recession": 0.985, "runoff_factor": 1.0, "winter_aei_min": wet, "winter_aei_max": dry}
    zone = _zone(parameters._asdict(), fixed, HAR2_API_LIMITS, interval)
    return _simulate(zone, state, rain, evaporation, summer=False)


def _zone(
    given: Mapping[str, Number], fixed: Mapping[str, Number], api_limits: tuple[float, float], interval: int
) -> Records:
    zone = np.zeros(1, ZONE)
    zone["steps_per_day"], zone["interval"] = steps_per_day(interval), interval
    for name, value in (*given.items(), *fixed.items()):
        if not 0 <= value < np.inf:
            raise ValueError(f"{name} cannot be {value}")
        zone[name] = value
    zone["api_min"], zone["api_max"] = api_limits
    return zone


def _simulate(
    zone: Records, state: ApiHarState, rain: ArrayLike, evaporation: ArrayLike, summer: ArrayLike
) -> ApiHarResult:
    daily = known_floats(evaporation, "evaporation")
    days, steps = len(daily), len(daily) * int(zone["steps_per_day"][0])
    if np.shape(summer) not in ((), (days,)):
        raise ValueError(f"summer needs one value or {days}, and has the shape {np.shape(summer)}")
    forcing = Forcing(known_floats(rain, "rain", steps), daily, np.full(days, summer, np.bool_))
    window = known_floats(np.array(state.window_rain), "window_rain").copy()
    indexes = known_floats(np.array(state[1:]), "the state").copy()
    if not len(window):
        raise ValueError("window_rain needs at least one value")
    runoff, storm_index, storm_api, storm_aei = np.zeros((4, steps), np.float32)
    out = Outputs(runoff, storm_index, storm_api, storm_aei, np.zeros(steps, np.int8), np.zeros(days, np.int8))
    account(zone, indexes.view(STATE), window, forcing, out)
    return ApiHarResult(*out, ApiHarState(tuple(window), *indexes))
