"""Running ADJUST-Q, and finding its carryover within a finished run."""

import numpy as np

from ....core.missing import MISSING
from ....hydro.adjusting.structures import AdjustmentState
from ...framework import Carryover, PartOfRun, Run, Values32
from ...framework.unsettled_means import warn_of_unsettled_means
from .definition import Adjustment, carryover_of


def adjust(operation: Adjustment, run: Run, carryover: Carryover) -> Carryover:
    from ....hydro.adjusting.discharge import adjust_discharge

    simulated, start = run.values(operation.simulated), _state_at_start(operation, run, carryover)
    daily_means = run.values(operation.daily_means) if operation.daily_means else None
    adjusted, end, unsettled = adjust_discharge(
        simulated,
        interval=operation.interval,
        observed=_observed_at_each_step(operation, run) if operation.observed else None,
        daily_means=daily_means,
        blend_steps=operation.blend_steps,
        method="differences" if operation.use_differences else "ratios",
        tolerance=operation.tolerance,
        state=start,
        call_starts=run.period.call_starts(operation.interval),
    )
    run.store(operation.adjusted, adjusted)
    if daily_means is not None:
        _warn_of_unknown_day_flows(operation, run, start, simulated)
        warn_of_unsettled_means(
            run,
            operation.daily_means,
            operation.adjusted,
            unsettled,
            operation.tolerance,
            hint="Look for means of 0, or far from those of the days beside them.",
        )
    return carryover_of(operation.interval, *end)


def carryover_within(operation: Adjustment, part: PartOfRun, carryover: Carryover) -> Carryover:
    """The carryover from the whole run's series, since later observations have changed the flows before them."""
    from ....hydro.adjusting.discharge import state_after

    state, per_day = _state_at_start(operation, part, carryover), 24 // operation.interval
    series = part.values(operation.simulated), _observed_at_each_step(operation, part), part.result(operation.adjusted)
    for call in part.period.calls:
        simulated, observed, adjusted = (values[call.steps(operation.interval)] for values in series)
        state = state_after(state, simulated, observed, adjusted, per_day, operation.blend_steps)
    return carryover_of(operation.interval, *state)


def _state_at_start(operation: Adjustment, run: Run, carryover: Carryover) -> AdjustmentState:
    day_flows = carryover["day_flows"][: run.period.steps_before(operation.interval) + 1]
    steps_done = carryover["steps_done"]
    if not 0 <= steps_done < operation.blend_steps:
        return AdjustmentState(day_flows)
    return AdjustmentState(day_flows, carryover["difference"], int(steps_done), carryover["last_observation"])


def _observed_at_each_step(operation: Adjustment, run: Run) -> Values32:
    observed = np.full(run.period.length(operation.interval), MISSING)
    if operation.observed and not operation.ignores_observed:
        steps = run.period.interval_ends(operation.observed.interval, operation.interval)
        observed[steps] = run.values(operation.observed)
    return observed


def _warn_of_unknown_day_flows(operation: Adjustment, run: Run, start: AdjustmentState, simulated: Values32) -> None:
    """Warn if the first day's mean counts zeros for the hours before the start, which inflates the rest of the day."""
    means = run.values(operation.daily_means)
    if len(start.day_flows) > 1 and not any(start.day_flows[1:]) and len(means) and means[0] > 0 and simulated[0] > 0:
        run.warning(
            run.period.calls[0],
            f"The run starts within a day whose earlier flows are 0 in the carryover, so {operation.adjusted} puts the"
            " whole day's volume into the hours that are left.",
            hint="Start from a saved state, give the day's flows on card 8, or start at the beginning of a day.",
            counted=False,
        )
