"""Finding a run's simulated flows that have an observed one, and scoring them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..core.keys import SeriesKey
from ..core.months import water_year, water_years
from ..core.period import Period
from ..core.units import convert
from ..engine.execute import SegmentResult
from ..hydro.scores import Scores, scores
from ..operations.displays.stat_qme.operation import DailyFlowStatistics
from ..operations.framework.run import Values32
from ..operations.stage.adjust_q import AdjustDischarge

_OBSERVED_TYPES = {"SQME": "QME", "SQIN": "QIN"}


class FlowPair(NamedTuple):
    """A simulated and an observed flow, which are compared as they stood before the step at `position`."""

    simulated: SeriesKey
    observed: SeriesKey
    position: int


def flows_of(result: SegmentResult) -> list[SeriesKey]:
    """The segment's series that hold flows or volumes of flow."""
    return [key for key in result.segment.series if key in result.workspace.series and _is_flow(result, key)]


def flow_pairs(result: SegmentResult) -> list[FlowPair]:
    """The pairs to score: those of STAT-QME and ADJUST-Q, then those that share an identifier and an interval.

    A simulated flow that was computed from the observed one is left out of the last kind.
    """
    pairs = [
        FlowPair(operation.simulated, operation.observed, position)
        for position, step in enumerate(result.segment.steps)
        if isinstance(operation := step.operation, DailyFlowStatistics)
        and operation.simulated.interval == operation.observed.interval
    ]
    pairs += [
        FlowPair(adjusting.simulated, adjusting.observed, position)
        for position, step in enumerate(result.segment.steps)
        if isinstance(adjusting := step.operation, AdjustDischarge)
        and adjusting.observed
        and adjusting.simulated.interval == adjusting.observed.interval
    ]
    flows, sources = flows_of(result), _sources(result)
    for key in flows:
        observed = key._replace(type=_OBSERVED_TYPES.get(key.type, ""))
        taken = any(pair.simulated == key for pair in pairs)
        if observed in flows and not taken and observed not in sources.get(key, ()):
            pairs.append(FlowPair(key, observed, len(result.written)))
    return pairs


def flow_in_cms(result: SegmentResult, key: SeriesKey, position: int) -> Values32:
    """A flow as it stood before the step at `position`. A volume becomes the mean flow of its interval."""
    kind, values = result.workspace.data_types[key], result.before(position, key)
    if kind.dimension == "L3":
        return convert(values, kind.units, "CMSD") * np.float32(24 / key.interval)
    return convert(values, kind.units, "CMS")


def water_year_scores(
    simulated: Values32, observed: Values32, period: Period, interval: int
) -> Iterator[tuple[int, Scores]]:
    """Each water year of `period`, with its scores."""
    for months in water_years(period):
        steps = slice(months[0].steps(interval).start, months[-1].steps(interval).stop)
        yield water_year(months[0]), scores(simulated[steps], observed[steps])


def _is_flow(result: SegmentResult, key: SeriesKey) -> bool:
    kind = result.workspace.data_types[key]
    return kind.values_per_step == 1 and (
        kind.dimension == "L3/T" or (kind.dimension, kind.time_scale) == ("L3", "ACCM")
    )


def _sources(result: SegmentResult) -> dict[SeriesKey, set[SeriesKey]]:
    """For each computed series, all the series that went into it."""
    sources: dict[SeriesKey, set[SeriesKey]] = {}
    for step, written in zip(result.segment.steps, result.written, strict=True):
        read = {key for use, key in step.uses if use != "replaces"}
        sources |= dict.fromkeys(written, read.union(*(sources.get(key, ()) for key in read)))
    return sources
