"""Carryover for a changed definition."""

import numpy as np

from ....cards.lines import Line
from ....hydro._records import Number
from ....hydro.continuous_api.structures import ApiContParameters, ApiContState, WeekSeason, index_limits
from ...framework import Carryover, Transfer
from .definition import Definition


def transferred(new: Definition, old: Definition, old_carryover: Carryover, transfer: Transfer) -> Carryover:
    """Surface moisture keeps its deficit, and the baseflow storage its outflow."""
    was, now, held = old.parameters, new.parameters, ApiContState(**old_carryover)

    def daily_drainage(parameters: ApiContParameters) -> Number:
        return (1 - parameters.bfpk) * (1 + parameters.bfim * held.bfi)

    carryover = {name: old_carryover.get(name, value) for name, value in new.initial.items()}
    carryover["api"] = min(held.api, now.apix)
    carryover["smi"] = max(now.smix - (was.smix - held.smi), np.float32(0))
    with np.errstate(all="ignore"):
        carryover["bfsc"] = (daily_drainage(was) / daily_drainage(now)) * held.bfsc
    if not isinstance(new.season, WeekSeason):
        carryover["season_index"] = _season_index(new, old, held.season_index, transfer)
    return carryover


def _season_index(new: Definition, old: Definition, index: Number, transfer: Transfer) -> Number:
    name = new.season_option
    if name != old.season_option:
        transfer.warning(
            f"The season option changes from {old.season_option} to {name}, so the {name} is that of the new cards.",
            "0**WARNING** NO CARRYOVER TRANSFER FOR AEI OR ATI WHEN CHANGING FIRST QUADRANT OPTION."
            " USER INPUT VALUE IS USED.",
            hint=f"Check that the {name} on card 10 suits the time of year.",
        )
        return np.float32(new.initial["season_index"])
    assert not isinstance(new.season, WeekSeason)
    lowest, highest = (limit.value for limit in index_limits(new.season))
    kept = min(max(index, lowest), highest)
    if kept != index:
        transfer.warning(
            f"The {name} of {index:g} is outside the new limits, and becomes {kept:g}.",
            Line("0**WARNING** IN COX24 - VALUE OF THE NEW CARRYOVER VALUE ({:F5.2}) IS ", index)
            + ("GREATER THAN" if index > highest else "LESS THAN")
            + Line(" THE MAXIMUM VALUE AND WILL BE SET TO {:F5.2}.", kept),
            hint="Check the limits on card 7.",
        )
    return kept
