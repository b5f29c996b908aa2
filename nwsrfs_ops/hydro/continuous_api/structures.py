"""Parameters, state and results of the continuous API model. Nothing here needs the compiler."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._records import Number

WEEKS_IN_YEAR = np.float32(52.143)
FREEZING = np.float32(32)  # DEGF
MOST_RAIN = np.float32(4000)  # inches in one step; the time that a step takes grows with its rain


class ApiContParameters(NamedTuple):
    """The parameters of surface and groundwater runoff. Depths are in inches, and recession factors are daily."""

    aixw: Number  # antecedent index (AI) at an API of 0, in the wettest season
    aixd: Number  # the same in the driest season
    cw: Number  # factor on the wet AI for each inch of API
    cd: Number  # the same for the dry AI
    smix: Number  # capacity of surface moisture
    frsx: Number  # largest fraction of surface runoff
    apik: Number  # recession of the API
    pex: Number  # evaporation in mid-July, inches a day; with an EvaporationSeason, a factor on the day's evaporation
    pen: Number  # the same in mid-January
    bfpk: Number  # recession of primary baseflow
    bfik: Number  # recession of the baseflow index
    bfim: Number  # weight of the baseflow index
    aicr: Number  # final AI below which all the rain that does not run off is recharge
    cg: Number  # factor on recharge for each inch of final AI above that
    pimpv: Number = 0.0  # impervious fraction of the area
    efc: Number = 0.0  # forested fraction, where snow does not reduce evaporation
    riva: Number = 0.0  # fraction with riparian vegetation
    rvai: Number = 0.0  # AI above which that vegetation draws on baseflow
    apix: Number = 10.0  # largest API
    apiks: Number = 1.0  # recession of the API under snow
    pxadj: Number = 1.0  # factor on rain and melt


class WeekSeason(NamedTuple):
    """A season that follows the calendar: the wettest and the driest week, and the exponent of the wetting curve."""

    wkw: Number
    wkd: Number
    cs: Number = 1.0


class EvaporationSeason(NamedTuple):
    """A season that follows the antecedent evaporation index: its limits in inches, and its daily recession.

    `peadj` is a factor on evaporation.
    """

    aeix: Number
    aein: Number
    aeik: Number
    peadj: Number = 1.0


class TemperatureSeason(NamedTuple):
    """A season that follows the antecedent temperature index: its limits in DEGF, and the weight of a new day."""

    atix: Number
    atin: Number
    atir: Number


Season = WeekSeason | EvaporationSeason | TemperatureSeason


class IndexLimit(NamedTuple):
    """A limit of the season index, and the name of its parameter."""

    name: str
    value: Number


def index_limits(season: EvaporationSeason | TemperatureSeason) -> tuple[IndexLimit, IndexLimit]:
    """The lowest and the highest value of the season's index."""
    if isinstance(season, EvaporationSeason):
        return IndexLimit("aein", season.aein), IndexLimit("aeix", season.aeix)
    return IndexLimit("atin", season.atin), IndexLimit("atix", season.atix)


class ApiContFrost(NamedTuple):
    """The parameters of frozen ground."""

    csoil: Number  # frost coefficient of bare ground, per 6 hours
    csnow: Number  # its reduction by an inch of water equivalent
    ghc: Number  # thaw by ground heat, DEGF a day
    ficr: Number  # frost index below which the ground is frozen, DEGF
    cf: Number  # rise of the frost efficiency for each DEGF of freezing
    cp: Number  # inches of rain that fill the pores of frozen ground
    ct: Number  # fall of the frost efficiency for each DEGF of thaw, per 6 hours
    efa: Number  # fraction of the area that frost affects


class ApiContState(NamedTuple):
    """The indexes and the groundwater storage. Depths are in inches."""

    api: Number = 0.0  # antecedent precipitation index
    smi: Number = 0.0  # surface moisture index
    bfsc: Number = 0.0  # baseflow storage
    bfi: Number = 0.0  # baseflow index
    season_index: Number = 0.0  # AEI in inches, or ATI in DEGF; a WeekSeason has none
    fi: Number = 32.0  # frost index, DEGF
    fei: Number = 0.0  # frost efficiency, 0 to 1


class ApiContResult(NamedTuple):
    """Each step's total runoff in inches, the state at the end, and a structured array of `records.Step`."""

    runoff: NDArray[np.float32]
    state: ApiContState
    steps: NDArray[np.void]
