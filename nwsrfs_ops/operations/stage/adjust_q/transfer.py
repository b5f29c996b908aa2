"""The carryover that a redefined ADJUST-Q inherits."""

import numpy as np

from ....cards.lines import Line
from ...framework import Carryover, Transfer, Values32
from .definition import Adjustment, carryover_of


def transferred(old: Adjustment, carryover: Carryover, new: Adjustment, transfer: Transfer) -> Carryover:
    flows = _day_flows(old, np.array(carryover["day_flows"], np.float32), new, transfer)
    steps_done = int(carryover["steps_done"])
    hours_done = steps_done * old.interval
    if not (old.observed and new.observed and hours_done < new.blend_steps * new.interval):
        return carryover_of(new.interval, flows)
    steps_done = int(np.float32(steps_done) * (np.float32(old.interval) / np.float32(new.interval)) + np.float32(0.5))
    if steps_done and steps_done == hours_done:  # the original compares steps with hours
        steps_done -= 1
    return carryover_of(new.interval, flows, carryover["difference"], steps_done, carryover["last_observation"])


def _day_flows(old: Adjustment, flows: Values32, new: Adjustment, transfer: Transfer) -> Values32:
    if new.interval % old.interval == 0:
        return flows[:: new.interval // old.interval]
    if old.interval % new.interval == 0:
        parts = old.interval // new.interval
        slopes = np.diff(flows) / np.float32(parts)
        return np.append(flows[:-1, None] + slopes[:, None] * np.arange(parts, dtype=np.float32), flows[-1])
    if old.daily_means and new.daily_means:
        transfer.warning(
            f"Flows at {old.interval} hours cannot be brought to {new.interval} hours, so the new cards give the"
            " day's flows.",
            Line(
                "0          **WARNING** NEITHER THE OLD({:I2} HOURS) NOR THE NEW({:I2} HOURS) SIMULATED DISCHARGE"
                " TIME SERIES",
                *(old.interval, new.interval),
            ),
            " " * 23 + "TIME INTERVAL IS AN EVEN MULTIPLE OF THE OTHER. NO DISCHARGE VALUES CAN BE TRANSFERRED.",
            hint="Put them on card 8.",
        )
    return np.array(new.carryover_on_cards["day_flows"], np.float32)
