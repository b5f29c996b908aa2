"""The parameters of SNOW-17 that its options and inputs switch off."""

from collections.abc import Iterator

import numpy as np

from ...framework.base import Carryover
from ...framework.dead import Dead, Upstream
from ...framework.run import Run
from . import cards
from .definition import Definition

_PACK = tuple(field.name for field in (*cards.CARD_9.fields[1:], *cards.CARD_10.fields))
_CURVE = ("lowest_elevation", "highest_elevation", *(field.name for field in cards.CARD_3B.fields))


def dead_by_options(snow: Definition) -> Iterator[Dead]:
    given = snow.parameters
    if snow.rain_snow_elevation:
        reason = f"with AVSE the rain-snow elevation {snow.rain_snow_elevation} divides rain from snow"
        hint = "The threshold is the pxtemp of the RSNWELEV that computes this series."
        if snow.percent_snowfall:
            hint += f" Even that counts only where {snow.percent_snowfall} is missing."
        yield Dead(("pxtemp",), reason, hint, Upstream(snow.rain_snow_elevation, "RSNWELEV", "pxtemp"))
    if not given.taelev:
        reason = "taelev is blank or equal to elev, so the air temperature is not adjusted"
        yield Dead(("lapse_max", "lapse_min"), reason, "Give the elevation of the air temperature as taelev.")
    elif not (given.lapse_max or given.lapse_min):
        yield Dead(("taelev",), "both lapse rates are 0", "Give lapse_max and lapse_min.")
    if given.mfmax == given.mfmin:
        yield Dead(("latitude", "melt_weights"), "mfmax equals mfmin, so melt has no season")
    elif given.melt_weights:
        yield Dead(("latitude",), "card 6A gives the melt season", "Change melt_weights.")
    if not given.nmf:
        yield Dead(("tipm",), "nmf is 0, so the surface exchanges no heat", "Give nmf.")
    for name, observed, what in (
        ("wetol", snow.observed_water_equivalent, "water equivalent"),
        ("sctol", snow.observed_cover, "cover"),
    ):
        if not (snow.update and observed):
            hint = f"Updating needs UPDATE on card 1 and the observed {what} on card 4."
            yield Dead((name,), f"the snow is not updated from observed {what}", hint)
    if not snow.initial.we:
        yield Dead(_PACK, "we is 0, so the run starts on bare ground", "Give we too.", bookkeeping=True)


def dead_by_inputs(snow: Definition, run: Run, carryover: Carryover) -> Iterator[Dead]:
    updates = snow.updated_periods(run.period) > 0
    if snow.update and not updates:
        observed = {"wetol": snow.observed_water_equivalent, "sctol": snow.observed_cover}
        hint = "Updating ends at --last-observed, and a segment definition is updated only with that option."
        yield Dead(tuple(name for name, key in observed.items() if key), "the snow is not updated in this run", hint)
    if snow.percent_snowfall:
        known, dry = run.values(snow.percent_snowfall) >= 0, run.values(snow.precipitation) == 0
        if np.all(known | dry):
            reason = f"the percent snowfall {snow.percent_snowfall} divides all of this run's precipitation"
            hint = "Change that series, or remove it from card 2."
            yield Dead(_CURVE if snow.rain_snow_elevation else ("pxtemp",), reason, hint)
    if snow.parameters.si <= 0 and not carryover["aeadj"] and not (updates and snow.observed_cover):
        yield Dead(("depletion_curve",), "si is 0, so any snow covers the whole area", "Give si.")
