"""What changes once a day: the season between wet and dry, and the demand for evaporation."""

import numpy as np

from .._jit import step
from .arithmetic import HALF, ONE, PI, ZERO, F, at_least, at_most, s_curve
from .records import BY_EVAPORATION, BY_TEMPERATURE, Day, Model, State
from .structures import WEEKS_IN_YEAR

_MID_APRIL, _DAYS_IN_YEAR = F(105), F(365)


@step
def update_season_index(model: Model, state: State, day: Day) -> None:
    """Add a new day to the antecedent evaporation or temperature index."""
    index = state.season_index
    if model.season == BY_EVAPORATION:
        state.season_index = at_least(at_most(model.aeik * index + day.evaporation, model.aeix), model.aein)
    elif model.season == BY_TEMPERATURE:
        state.season_index = at_least(at_most(index + model.atir * (day.temperature - index), model.atix), model.atin)


@step
def set_season(model: Model, state: State, day: Day) -> None:
    """Work out the day's dryness and demand."""
    wave = F(np.sin(F(2) * PI * (day.number - _MID_APRIL) / _DAYS_IN_YEAR))
    day.demand = (model.pex + model.pen) * HALF + HALF * (model.pex - model.pen) * wave
    if model.season == BY_EVAPORATION:
        day.demand *= day.evaporation
        day.dryness = (state.season_index - model.aein) / (model.aeix - model.aein)
    elif model.season == BY_TEMPERATURE:
        day.dryness = (state.season_index - model.atin) / (model.atix - model.atin)
    else:
        day.dryness = _dryness_of_week(day.number / F(7), model.wkw, model.wkd, model.cs)


@step
def _dryness_of_week(week: F, wettest: F, driest: F, wetting_exponent: F) -> F:
    is_drying = bool(wettest <= week <= driest)
    if is_drying or driest <= week <= wettest:
        way_to_driest = (week - wettest) / (driest - wettest)
    elif wettest < driest:  # wetting over the turn of the year
        weeks_left = wettest - week if week < wettest else WEEKS_IN_YEAR - week + wettest
        way_to_driest = weeks_left / (WEEKS_IN_YEAR - driest + wettest)
    else:
        is_drying = True
        weeks_past = week - wettest if week > wettest else week + WEEKS_IN_YEAR - wettest
        way_to_driest = weeks_past / (WEEKS_IN_YEAR - wettest + driest)
    dryness = s_curve(at_most(at_least(way_to_driest, ZERO), ONE))
    return dryness if is_drying else dryness**wetting_exponent
