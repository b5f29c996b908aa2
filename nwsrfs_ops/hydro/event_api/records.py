"""The records through which the compiled steps share constants and state."""

from typing import Annotated

from .._records import Real, Reals, dtype_of
from .curves import COLUMNS, ROWS


class Zone:
    """The constants of a runoff zone. With `has_curve` it is an API-HAR, and otherwise an API-HAR2."""

    has_curve: bool
    curve: Annotated[Reals, len(ROWS), COLUMNS]
    interval: int
    steps_per_day: int
    r24: Real
    pmax: Real
    runoff_factor: Real
    evaporation_factor: Real
    aei_recession: Real
    api_min: Real
    api_max: Real
    winter_aei_min: Real
    winter_aei_max: Real
    summer_aei_min: Real
    summer_aei_max: Real
    aeiwet: Real
    bwet: Real
    cwet: Real
    aeidry: Real
    bdry: Real
    cdry: Real
    pa: Real
    pb: Real
    pc: Real
    pd: Real
    pe: Real


class State:
    """The fields of `ApiHarState` but its window, in the form that the kernel takes."""

    api: Real
    aei: Real
    day_index: Real
    storm_api: Real
    storm_aei: Real
    storm_index: Real
    storm_rain: Real
    storm_runoff: Real
    day_rain: Real
    day_runoff: Real


ZONE, STATE = dtype_of(Zone), dtype_of(State)
