"""Frozen ground: the frost index, and the frost efficiency, which says how far ice has closed the pores."""

import numpy as np

from .._jit import step
from .arithmetic import ONE, ZERO, F, at_least, at_most, s_curve
from .records import Model, State, Step
from .structures import FREEZING

_LOWEST_INDEX = F(-450)
_DEEP_FROST = F(70)  # DEGF below `ficr`, from where all rain freezes


@step
def is_frozen(model: Model, state: State) -> bool:
    return model.frost_hours > 0 and bool(state.fi < model.ficr)


@step
def freeze_rain(model: Model, state: State, now: Step, rain: F) -> None:
    """Raise the frost efficiency by the rain that freezes in the soil."""
    frozen_share = s_curve(at_most(model.ficr - state.fi, _DEEP_FROST) / _DEEP_FROST)
    state.fei = at_most(state.fei + (ONE / model.cp) * frozen_share * _wetness(now) * rain, ONE)


@step
def update_frost(model: Model, state: State, now: Step, cover: F) -> None:
    """Freeze or thaw the ground over one interval of the temperature. Snow insulates the fraction `cover`."""
    days = F(model.frost_hours) / F(24)
    conduction, thaw, ground_heat = F(4) * days * model.csoil, F(4) * days * model.ct, model.ghc * days
    if cover != ZERO:
        through_snow = (ONE - model.csnow) ** (now.water_equivalent / cover)
        conduction = conduction * (ONE - cover) + conduction * through_snow * cover
        thaw = thaw * (ONE - cover) + thaw * cover * through_snow

    before, air, ground = state.fi, now.temperature - FREEZING, state.fi - FREEZING
    if air < ZERO:
        state.fi += -conduction * np.sqrt(air * air + ground * ground) - conduction * ground + ground_heat
    elif ground < ZERO:
        state.fi = before + conduction * air + ground_heat
    state.fi = at_least(at_most(state.fi, FREEZING), _LOWEST_INDEX)

    if state.fi >= model.ficr:
        state.fei = ZERO
    elif state.fi <= before:
        wetness = _wetness(now)
        state.fei += (ONE - state.fei) * (model.cf * (wetness * wetness) * (before - state.fi))
    elif air > ZERO:
        state.fei -= thaw * air
    state.fei = at_least(at_most(state.fei, ONE), ZERO)


@step
def _wetness(now: Step) -> F:
    return ONE - now.ai / now.largest_ai
