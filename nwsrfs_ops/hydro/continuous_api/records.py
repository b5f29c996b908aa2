"""The records through which the compiled steps of the continuous API model share constants, state and results."""

from .._records import Real, dtype_of

BY_WEEK, BY_EVAPORATION, BY_TEMPERATURE = range(3)


class Model:
    """API-CONT's parameters and options, in the form that the kernel takes."""

    aixw: Real
    aixd: Real
    cw: Real
    cd: Real
    smix: Real
    frsx: Real
    apik: Real
    pex: Real
    pen: Real
    bfpk: Real
    bfik: Real
    bfim: Real
    aicr: Real
    cg: Real
    pimpv: Real
    efc: Real
    riva: Real
    rvai: Real
    apix: Real
    apiks: Real
    pxadj: Real
    wkw: Real
    wkd: Real
    cs: Real
    aeix: Real
    aein: Real
    aeik: Real
    peadj: Real
    atix: Real
    atin: Real
    atir: Real
    csoil: Real
    csnow: Real
    ghc: Real
    ficr: Real
    cf: Real
    cp: Real
    ct: Real
    efa: Real
    season: int  # BY_WEEK, BY_EVAPORATION or BY_TEMPERATURE
    hours: int  # in a step
    frost_hours: int  # between changes of the frost index; 0 without frozen ground
    has_cover: bool
    has_water_equivalent: bool


class Day:
    """A day's inputs, and what follows from them."""

    number: Real  # in the year
    evaporation: Real  # inches, after `peadj`
    temperature: Real  # the mean, DEGF
    dryness: Real  # the season, from 0 (wettest) to 1 (driest)
    demand: Real  # for evaporation from bare, thawed ground; inches


class State:
    """The fields of `ApiContState`, in the form that the kernel takes."""

    api: Real
    smi: Real
    bfsc: Real
    bfi: Real
    season_index: Real
    fi: Real
    fei: Real


class Step(State):
    """The state at the end of a step, and the step's inputs and results. Depths are inches over the whole area."""

    rain: Real  # with melt, after `pxadj`
    snow_cover: Real
    water_equivalent: Real
    temperature: Real
    week: Real
    dryness: Real  # the season, from 0 (wettest) to 1 (driest)
    increments: int  # into which the rain is divided; the next four values are those of the last
    ai: Real  # the antecedent index
    largest_ai: Real  # its value at an API of 0
    final_ai: Real  # its value after the correction for surface moisture
    surface_fraction: Real
    surface: Real  # runoff from the pervious area
    impervious: Real  # runoff from the rest
    recharge: Real
    baseflow: Real  # before the riparian loss
    riparian_loss: Real
    runoff: Real  # the total, after that loss


MODEL, DAY, STATE, STEP = map(dtype_of, (Model, Day, State, Step))
