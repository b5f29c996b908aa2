"""Running the two forms of CHANGE-T that print or warn: filling gaps, and turning daily volumes into flows."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ....cards.lines import AnyLine, Line, chunks
from ....core.keys import SeriesKey
from ....core.missing import MISSING
from ....core.period import Span
from ....hydro.intervals import change_interval
from ...framework import Carryover, PartOfRun, Run, Values32
from ...framework.unsettled_means import during, warn_of_unsettled_means


def fill_gaps(run: Run, source: SeriesKey, target: SeriesKey) -> None:
    given, hours = run.values(source), source.interval
    starts = run.period.call_starts(hours)
    filled = change_interval(given, interval=hours, new_interval=hours, time_scale="INST", month_starts=starts)
    run.store(target, filled)
    listed = (("INPUT", source, filled if source == target else given), ("OUTPUT", target, filled))
    for index in np.flatnonzero(~np.isnan(filled[starts])):
        call = run.period.calls[index]
        run.display(call, partial(_listed_series, call, listed))
    gaps = np.flatnonzero(np.isnan(filled))
    if len(gaps) and not run.data_type(target).missing_allowed:
        call = run.period.call_of(int(gaps[0]), hours)
        text = f"{target} allows no missing values, but keeps {len(gaps)}, the first in {call}."
        hint = f"A gap that reaches a {call.noun}'s end is not filled. Supply each {call.noun}'s last value."
        run.warning(call, text, hint=hint)


def _listed_series(call: Span, listed: tuple[tuple[str, SeriesKey, Values32], ...]) -> Iterator[AnyLine]:
    for role, key, values in listed:
        yield Line(" {} TIME SERIES= {:A8}  {:A4}     TIME INTERVAL={:I4} HR", role, *key)
        yield from (Line(" {:F10.2}", row) for row in chunks(values[call.steps(key.interval)], 8))


def daily_to_flow(run: Run, source: SeriesKey, target: SeriesKey, carryover: Carryover) -> Carryover:
    from ....hydro.daily_flow import daily_to_instantaneous

    volumes, tolerance = run.values(source), run.options.volume_tolerance
    flow, unsettled, shifted = daily_to_instantaneous(
        volumes,
        interval=target.interval,
        previous_flow=carryover["previous_flow"],
        previous_volume=carryover["previous_volume"],
        tolerance=tolerance,
        month_starts=run.period.call_starts(24),
    )
    run.store(target, flow)
    if calls := [run.period.calls[index] for index in np.flatnonzero(shifted)]:
        text = f"As in the original, a trough before a sharp rise makes later flows of {target} late {during(calls)}."
        run.warning(calls[0], text, hint="Compare the flows with the daily volumes there.")
    warn_of_unsettled_means(run, source, target, unsettled, tolerance, "--volume-tolerance sets the tolerance.")
    return {"previous_flow": flow[-1], "previous_volume": volumes[-1]}


def daily_carryover_within(part: PartOfRun, source: SeriesKey, target: SeriesKey, carryover: Carryover) -> Carryover:
    """The day's volume, and its last flow before the volumes are adjusted: the legacy saves them as it goes."""
    from ....hydro.daily_flow import daily_to_instantaneous

    shaped = daily_to_instantaneous(
        part.whole.values(source),
        interval=target.interval,
        previous_volume=carryover["previous_volume"],
        month_starts=part.whole.period.call_starts(24),
        adjust=False,
    )
    volume, flow = part.values(source)[-1], shaped.flow[part.period.length(target.interval) - 1]
    return {"previous_flow": MISSING if np.isnan(volume) else flow, "previous_volume": volume}
