"""The parameters, state and result of API-HAR and API-HAR2. Parameters and state are in inches, as on the cards."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._records import Number

PLACEHOLDER_CURVE = 21
HAR_API_LIMITS = (0.1, 60.0)
HAR2_API_LIMITS = (0.0, 15.0)


class ApiHarParameters(NamedTuple):
    """The parameters of API-HAR.

    Attributes:
        curve: the number of the built-in curve, 1 to 20.
        r24: the share of the API that is left after a day.
        pmax: the most rain in the window with which a new storm starts, IN.
        runoff_factor: multiplies the runoff; 0 means none.
        winter_aei_max, winter_aei_min, summer_aei_max, summer_aei_min: the limits of the AEI, IN.
    """

    curve: int
    r24: Number = 0.9
    pmax: Number = 0.1
    runoff_factor: Number = 0.0
    winter_aei_max: Number = 11.0
    winter_aei_min: Number = 1.0
    summer_aei_max: Number = 11.0
    summer_aei_min: Number = 1.0


class ApiHar2Parameters(NamedTuple):
    """The parameters of API-HAR2.

    Attributes:
        aeiwet, bwet, cwet: the lowest AEI, IN; there the index is `bwet * cwet ** api`.
        aeidry, bdry, cdry: the same for the highest AEI.
        pa, pb: a long storm loses `pa + pb * index`, IN.
        pc, pd, pe: the exponent of the runoff curve is `pc + pd * index ** pe`.
        evaporation_factor: multiplies the potential evaporation.
        r24, pmax: as in `ApiHarParameters`.
    """

    aeiwet: Number
    bwet: Number
    cwet: Number
    aeidry: Number
    bdry: Number
    cdry: Number
    pa: Number
    pb: Number
    pc: Number
    pd: Number
    pe: Number = 1.0
    evaporation_factor: Number = 1.0
    r24: Number = 0.9
    pmax: Number = 0.1


class ApiHarState(NamedTuple):
    """The state of either model at the end of a day, IN. The defaults are the original's.

    Attributes:
        window_rain: the rain of the last steps, oldest first. Its length is that of the window that ends a storm.
        api, aei: the antecedent precipitation and evaporation indexes.
        day_index: the index (FI or AI) that these two give; it is not used.
        storm_api, storm_aei, storm_index: the same three at the start of the present storm.
        storm_rain, storm_runoff: the storm's totals so far, the runoff without `runoff_factor`.
        day_rain, day_runoff: the totals of the day; they are not used.
    """

    window_rain: tuple[Number, ...]
    api: Number = 1.0
    aei: Number = 5.0
    day_index: Number = 2.6
    storm_api: Number = 1.0
    storm_aei: Number = 5.0
    storm_index: Number = 2.6
    storm_rain: Number = 0.0
    storm_runoff: Number = 0.0
    day_rain: Number = 0.0
    day_runoff: Number = 0.0


class ApiHarResult(NamedTuple):
    """What either model computes.

    Attributes:
        runoff: of each step, MM.
        storm_index: the storm's index (FI or AI) in each step.
        storm_api, storm_aei: the storm's API and AEI in each step, MM.
        api_passed: for each step, -1 if the API was raised to its lower limit, 1 if cut to its upper one, or 0.
        aei_passed: the same for the AEI on each day.
        state: the state at the end.
    """

    runoff: NDArray[np.float32]
    storm_index: NDArray[np.float32]
    storm_api: NDArray[np.float32]
    storm_aei: NDArray[np.float32]
    api_passed: NDArray[np.int8]
    aei_passed: NDArray[np.int8]
    state: ApiHarState
