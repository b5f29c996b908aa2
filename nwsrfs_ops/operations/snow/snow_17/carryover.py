"""SNOW-17's carryover: what the cards give, and what a new definition inherits."""

import numpy as np

from ....hydro.snow.parameters import (
    LEAST_COVER,
    UNKNOWN_TEMPERATURE,
    F,
    SnowParameters,
    SnowState,
    curve_cover,
    lag_slots,
    whole_curve,
)
from ...framework import Carryover, Context, PlainValues, Spec
from .definition import Definition

_ZERO = F(0)
_EXLAG_ON_CARD = 7


def initial_state(spec: Spec, context: Context, parameters: SnowParameters, slots: int) -> SnowState:
    """The state that cards 9 and 10 give, with `slots` values of lagged water."""
    we, exlag = spec.we, spec.exlag
    if we < 0:
        context.error("The water equivalent cannot be negative.", at="we", hint="Use 0 for bare ground.")
    if any(exlag[slots:]):
        context.warning(f"Only the first {slots} values of exlag are used at this interval.", at="exlag")
    bare = SnowState._make([_ZERO] * len(SnowState._fields))._replace(
        exlag=(_ZERO,) * slots, taprev=UNKNOWN_TEMPERATURE
    )
    if we == 0:
        return bare
    liqw, tindex = min(spec.liqw, F(parameters.plwhc) * we), min(spec.tindex, _ZERO)
    water = we + liqw
    consistent = {
        "we": we,
        "neghs": max(spec.neghs, _ZERO),
        "liqw": liqw,
        "tindex": tindex,
        "accmax": max(spec.accmax, water),
        "sndpt": spec.sndpt if spec.sndpt > 0 else F(0.1) * we / F(0.2),
        "sntmp": tindex if spec.sntmp > 0 or (spec.sntmp == 0 and spec.neghs > 0) else spec.sntmp,
        "taprev": spec.taprev or UNKNOWN_TEMPERATURE,
    }
    for name, value in consistent.items():
        context.adjusted(name, value)
    state = bare._replace(**consistent)
    if spec.read_full_carryover:
        return state._replace(
            sb=spec.sb, sbaesc=spec.sbaesc, sbws=spec.sbws, storge=spec.storge, aeadj=spec.aeadj, exlag=exlag[:slots]
        )
    index = min(F(state.accmax), F(parameters.si))
    cover = F(1) if water >= index else curve_cover(whole_curve(parameters.depletion_curve), water / index)
    return state._replace(sb=water, sbws=water, sbaesc=cover)


def card_values(carryover: Carryover) -> PlainValues:
    """The values of cards 9 and 10 for a state, with their switches. Bare ground needs neither card."""
    if carryover["we"] == 0:
        return {"read_carryover": False}
    exlag = (*carryover["exlag"], *[_ZERO] * _EXLAG_ON_CARD)[:_EXLAG_ON_CARD]
    return {**carryover, "exlag": exlag, "read_carryover": True, "read_full_carryover": 1}


@np.errstate(all="ignore")
def inherited(new: Definition, old: Definition, carryover: Carryover) -> Carryover:
    """The old definition's state, fitted to the new liquid capacity, depletion curve and precipitation interval."""
    state, parameters = dict(carryover), new.parameters
    capacity = F(parameters.plwhc) * state["we"]
    if (cut := state["liqw"] - capacity) > 0:
        state.update(liqw=capacity, sb=state["sb"] - cut, sbws=state["sbws"] - cut)
    water = state["we"] + state["liqw"]
    index = state["aeadj"] if state["aeadj"] > 0 else min(state["accmax"], F(parameters.si))
    if water < index:
        cover = curve_cover(whole_curve(parameters.depletion_curve), min(state["sb"], water) / index)
        state["sbaesc"] = min(max(cover, LEAST_COVER), F(1))
    if new.precipitation_interval != old.precipitation_interval:
        state["exlag"] = _respread(state["exlag"], old.precipitation_interval, new.precipitation_interval)
    return state


def _respread(lagged: tuple[np.float32, ...], old_hours: int, new_hours: int) -> tuple[np.float32, ...]:
    hourly = [F(1) / F(old_hours) * water for water in lagged for _ in range(old_hours)]
    return tuple(sum(hourly[slot * new_hours : (slot + 1) * new_hours], _ZERO) for slot in range(lag_slots(new_hours)))
