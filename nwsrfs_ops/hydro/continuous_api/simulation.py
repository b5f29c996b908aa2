"""The compiled loop of the continuous API model."""

from .._jit import kernel, step
from .._records import Records
from .arithmetic import ONE, ZERO, F, at_least
from .frost import freeze_rain, is_frozen, update_frost
from .records import Day, Model, State, Step
from .season import set_season, update_season_index
from .water import (
    drain_groundwater,
    groundwater_recharge,
    insulated_area,
    reduced_demand,
    riparian_loss,
    surface_runoff,
    update_api,
    update_surface_moisture,
)

_LARGEST_INCREMENT = F(0.2)  # inches


@kernel
def simulate(models: Records, states: Records, days: Records, steps: Records, first_hour: int) -> None:
    """Fill in `steps`, which hold their inputs, and advance the one state. `first_hour` of the first day has passed."""
    model, state = models[0], states[0]
    for index in range(len(steps)):
        start = first_hour + index * model.hours
        day, now = days[start // 24], steps[index]
        if start % 24 == 0:
            update_season_index(model, state, day)
        if start % 24 == 0 or index == 0:
            set_season(model, state, day)
        _divide_rain(model, state, day, now)
        if model.frost_hours and (start + model.hours) % model.frost_hours == 0:
            update_frost(model, state, now, insulated_area(model, now))
        _record_state(state, now)


@step
def _divide_rain(model: Model, state: State, day: Day, now: Step) -> None:
    """Work through a step in increments of its rain, and add up the runoff."""
    now.week, now.dryness = day.number / F(7), day.dryness
    now.increments = 1 if now.rain <= _LARGEST_INCREMENT else int(now.rain / _LARGEST_INCREMENT + ONE)
    rain, days = now.rain / F(now.increments), (F(model.hours) / F(now.increments)) / F(24)
    total_demand = total_evaporation = ZERO
    for _ in range(now.increments):
        surface = surface_runoff(model, state, now, rain)
        recharge = groundwater_recharge(model, state, now, rain, surface)
        now.surface += surface
        now.recharge += recharge
        now.baseflow += drain_groundwater(model, state, recharge, days)
        if is_frozen(model, state) and rain != ZERO:
            freeze_rain(model, state, now, rain)
        update_api(model, state, now, rain, days)
        demand = reduced_demand(model, state, now, day.demand * days)
        total_demand += demand
        total_evaporation += update_surface_moisture(model, state, rain, demand)

    pervious = ONE - model.pimpv
    now.surface *= pervious
    now.recharge *= pervious
    now.baseflow *= pervious
    now.impervious = model.pimpv * now.rain
    now.riparian_loss = riparian_loss(model, now, total_demand - total_evaporation)
    now.runoff = now.surface + now.baseflow + now.impervious
    if now.riparian_loss != ZERO:
        now.runoff = at_least(now.runoff - now.riparian_loss, ZERO)


@step
def _record_state(state: State, now: Step) -> None:
    now.api, now.smi, now.bfsc, now.bfi = state.api, state.smi, state.bfsc, state.bfi
    now.season_index, now.fi, now.fei = state.season_index, state.fi, state.fei
