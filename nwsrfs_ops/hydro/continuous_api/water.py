"""What happens to one increment of rain: surface runoff, recharge, baseflow, and the moisture indexes."""

import math

import numpy as np

from .._jit import step
from .arithmetic import ONE, ZERO, F, at_least, at_most, unless_below
from .frost import is_frozen
from .records import Model, State, Step

_LOG_OF_NINE_TENTHS = F(math.log(F(0.9)))
_LARGEST_FINAL_AI = F(50)
_TRACE = F(0.001)  # inches
_COVERING_SNOW = F(0.1)  # inches of water equivalent that count as full cover
_COVERING_SNOW_FOR_EVAPORATION = F(10)  # as in the original


@step
def surface_runoff(model: Model, state: State, now: Step, rain: F) -> F:
    """The rain that runs off the pervious area. The indexes that decide it are left in `now`."""
    wet, dry = model.aixw * model.cw**state.api, model.aixd * model.cd**state.api
    now.ai = wet + now.dryness * (dry - wet) if dry > wet else wet
    now.largest_ai = model.aixw + now.dryness * (model.aixd - model.aixw)
    moisture = at_least(state.smi / model.smix, F(0.01))
    now.final_ai = at_most(now.ai * (F(np.log(moisture)) / _LOG_OF_NINE_TENTHS + ONE), _LARGEST_FINAL_AI)
    fraction = model.frsx * F(0.7) ** now.final_ai
    if model.frost_hours:
        fraction += (ONE - fraction) * (state.fei * state.fei) * model.efa
    now.surface_fraction = fraction
    return fraction * rain


@step
def groundwater_recharge(model: Model, state: State, now: Step, rain: F, surface: F) -> F:
    """The rain that reaches the groundwater. None does until the surface moisture is at its capacity."""
    if state.smi / model.smix < ONE or rain < _TRACE:
        return ZERO
    share = ONE if now.final_ai <= model.aicr else model.cg ** (now.final_ai - model.aicr)
    return share * (rain - surface)


@step
def drain_groundwater(model: Model, state: State, recharge: F, days: F) -> F:
    """Add the recharge, and return the baseflow. Recent recharge speeds it up."""
    state.bfi = unless_below(state.bfi * model.bfik**days + recharge, _TRACE)
    storage = state.bfsc + recharge
    baseflow = at_most((ONE - model.bfpk**days) * (ONE + model.bfim * state.bfi) * storage, storage)
    state.bfsc = unless_below(storage - baseflow, _TRACE)
    return baseflow


@step
def update_api(model: Model, state: State, now: Step, rain: F, days: F) -> None:
    """Let the API recede, more slowly under snow and in frozen ground, and add the rain."""
    recession = model.apik + (model.apiks - model.apik) * snow_cover(model, now, _COVERING_SNOW)
    if is_frozen(model, state):
        recession = model.efa + (ONE - model.efa) * recession
    entering = (ONE - state.fei * model.efa) * rain if model.frost_hours else rain
    state.api = unless_below(at_most(recession**days * state.api + entering, model.apix), F(0.005))


@step
def reduced_demand(model: Model, state: State, now: Step, demand: F) -> F:
    """The demand for evaporation that snow and frozen ground leave."""
    if model.has_cover or model.has_water_equivalent:
        bare = ONE - snow_cover(model, now, _COVERING_SNOW_FOR_EVAPORATION)
        demand = model.efc * demand + (ONE - model.efc) * bare * demand
    return (ONE - model.efa) * demand if is_frozen(model, state) else demand


@step
def update_surface_moisture(model: Model, state: State, rain: F, demand: F) -> F:
    """Dry the surface and add the rain. Returns the evaporation."""
    evaporation = at_most(demand * (state.smi / model.smix), state.smi)
    state.smi = at_most(unless_below(state.smi - evaporation + rain, F(0.01)), model.smix)
    return evaporation


@step
def riparian_loss(model: Model, now: Step, unmet_demand: F) -> F:
    """The baseflow of a step that vegetation along the streams takes."""
    if model.riva == ZERO or now.ai <= model.rvai or unmet_demand <= ZERO:
        return ZERO
    return at_most(unmet_demand * model.riva * ((now.ai - model.rvai) / (now.largest_ai - model.rvai)), now.baseflow)


@step
def insulated_area(model: Model, now: Step) -> F:
    """The fraction of the ground that snow insulates. Its cover alone does not tell how well."""
    return snow_cover(model, now, _COVERING_SNOW) if model.has_water_equivalent else ZERO


@step
def snow_cover(model: Model, now: Step, covering: F) -> F:
    """The cover as given or else, where the water equivalent exceeds `covering`, 1."""
    if model.has_cover:
        return now.snow_cover
    return ONE if now.water_equivalent > covering else ZERO
