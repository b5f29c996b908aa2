"""Checking the values of ADJUST-Q, in the order of the legacy's messages."""

import numpy as np

from ....cards.lines import Line
from ....core.keys import NO_SERIES, SeriesKey
from ...framework import AbandonOperation, Carryover, Context, Spec
from .cards import USUAL_TOLERANCE
from .definition import Adjustment, carryover_of


def checked(spec: Spec, context: Context) -> Adjustment:
    has_observed, has_means, read_carryover = (
        _is_on(spec, context, name) for name in ("has_observed", "has_daily_means", "read_carryover")
    )
    if not (has_observed or has_means):
        context.error(
            "There is nothing to adjust to: neither kind of observation is switched on.",
            "0          **ERROR** NO OBSERVED DISCHARGE, INSTANTANEOUS OR MEAN DAILY, IS AVAILABLE.",
            "                     THEREFORE, NO ADJUSTMENTS CAN BE MADE.",
            at="has_observed",
            hint="Name observations or daily means, and switch them on with a 1 in column 25 or 30 of card 1.",
        )
    observed = spec.observed if has_observed else NO_SERIES
    daily_means = spec.daily_means.every(24) if has_means else NO_SERIES
    simulated, interval = spec.simulated, spec.simulated.interval
    adjusted = spec.adjusted.every(interval)
    if has_observed:
        context.check_series(observed, dimension="L3/T", at="observed")
    if has_means:
        context.check_series(daily_means, dimension="L3", at="daily_means")
    context.check_series(simulated, dimension="L3/T", missing=False, at="simulated")
    context.check_series(adjusted, dimension="L3/T", missing=False, at="adjusted")
    if interval <= 0:
        raise AbandonOperation
    if has_observed:
        _check_intervals(context, observed, simulated)
    _check_options(spec, context)
    tolerance = _tolerance(spec, context) if has_means else np.float32(USUAL_TOLERANCE)
    carryover = _carryover(spec, context)
    for key, units in {observed: "CMS", daily_means: "CMSD", simulated: "CMS", adjusted: "CMS"}.items():
        context.expect_units(key, units)
    context.reads(observed, daily_means, simulated)
    context.replaces(adjusted)
    context.needs_interval(interval)
    return Adjustment(
        title=spec.title,
        observed=observed,
        daily_means=daily_means,
        simulated=simulated,
        adjusted=adjusted,
        blend_steps=spec.blend_steps,
        tolerance=tolerance,
        use_differences=spec.use_differences == 1,
        read_carryover=read_carryover,
        carryover_on_cards=carryover,
    )


def _is_on(spec: Spec, context: Context, switch: str) -> bool:
    is_on = bool(spec[switch] == 1)
    context.adjusted(switch, int(is_on))
    return is_on


def _check_intervals(context: Context, observed: SeriesKey, simulated: SeriesKey) -> None:
    if observed.interval not in range(simulated.interval, 25, simulated.interval):
        context.error(
            f"The observations' interval of {observed.interval} hours is no multiple of the simulation's"
            f" {simulated.interval}.",
            "0          **ERROR** THE TIME INTERVAL OF THE OBSERVED INSTANTANEOUS TIME SERIES MUST BE AN INTEGER"
            " MULTIPLE",
            "                     OF THE TIME INTERVAL OF THE SIMULATED INSTANTANEOUS TIME SERIES.",
            at="observed",
            hint="Bring the observations to the simulation's interval with CHANGE-T.",
        )


def _check_options(spec: Spec, context: Context) -> None:
    if spec.blend_steps <= 0:
        context.error(
            f"The number of blend steps is {spec.blend_steps}, and must be at least 1.",
            "0          **ERROR** THE NUMBER OF BLENDING STEPS(NSTEPS) CANNOT BE EQUAL TO ZERO.",
            at="blend_steps",
            hint="With 1, an observation changes only its own step.",
        )
    if spec.use_differences not in (0, 1):
        context.error(
            f"There is no adjustment of type {spec.use_differences}.",
            Line(
                " **ERROR** THE OBSERVED INSTANTANEOUS DISCHARGE ADJUSTMENT TYPE MUST BE A 0 OR 1, VALUE READ WAS ({})",
                spec.use_differences,
            ),
            at="use_differences",
            hint="Give 0 for ratios or 1 for differences.",
        )


def _tolerance(spec: Spec, context: Context) -> np.float32:
    """The tolerance that is used. The original meant to replace only a blank, but tests against 1, not 0.0001."""
    usual = np.float32(USUAL_TOLERANCE)
    if spec.tolerance >= 1:
        return np.float32(spec.tolerance)
    if spec.tolerance not in (0, usual):
        context.warning(
            f"The tolerance is {spec.tolerance:g}, but as in the original any below 1 becomes {USUAL_TOLERANCE}.",
            at="tolerance",
            hint=f"Give {USUAL_TOLERANCE}, or leave it blank.",
        )
    return usual


def _carryover(spec: Spec, context: Context) -> Carryover:
    lowest = {
        "day_flows": min(spec.day_flows, default=0),
        "steps_done": spec.steps_done,
        "last_observation": spec.last_observation,
    }
    if negative := [name for name, value in lowest.items() if value < 0]:
        context.warning(
            f"Negative carryover is taken as 0, in {' and '.join(negative)}.",
            "0          **WARNING** ONE OR MORE CARRYOVER VALUES WERE NEGATIVE. THE VALUES WERE CHANGED TO ZERO.",
            at=negative[0],
            hint="Only the difference may be negative.",
        )
    flows = (max(flow, 0) for flow in spec.day_flows)
    return carryover_of(
        spec.simulated.interval, flows, spec.difference, max(spec.steps_done, 0), max(spec.last_observation, 0)
    )
