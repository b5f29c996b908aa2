"""The report's charts of a gage: its flow and its stage, as observed, simulated and adjusted."""

from collections.abc import Iterator

import numpy as np

from ...core.period import Period, stamp
from ...engine.execute import SegmentResult
from ...operations.ratings.rating import Rating
from ..flow_pairs import FlowPair, flow_in_cms
from ..gages import ROLES, Gage, Hydrograph
from .flow import score_parts
from .page import Part, paragraph, subheading
from .panels import BLACK, BLUE, ORANGE, PURPLE, VERMILION, Level, Trace, Unit, panel

_COLOURS = {"observed": BLACK, "simulated": VERMILION, "adjusted": BLUE}
_DAILY_MEANS = "#8A949E"


def gage_parts(result: SegmentResult, gage: Gage, pairs: list[FlowPair]) -> Iterator[Part]:
    """The gage's charts, and the scores of `pairs`, which are among its flows."""
    period, english, rating = result.workspace.period, result.workspace.english, gage.rating
    hydrographs = sorted(gage.hydrographs, key=lambda one: (ROLES.index(one.role), one.key.interval))
    name = next(one.key.id for one in hydrographs if one.key.id in gage.identifiers)
    if rating and rating.station:
        name += f" ({rating.river} at {rating.station})" if rating.river else f" ({rating.station})"
    flows = [(one, _trace(result, one)) for one in hydrographs if not one.is_stage]
    stages = [(one, _trace(result, one)) for one in hydrographs if one.is_stage]
    if rating and len(rating.curve.stages) > 1:
        stages = sorted([*stages, *_by_rating(flows, stages, rating, period)], key=lambda two: ROLES.index(two[0].role))
    for quantity, unit, drawn in (("Flow", Unit("CMS", english), flows), ("Stage", Unit("M", english), stages)):
        if drawn:
            is_flow = drawn is flows
            traces, levels = _one_of_each(drawn), _levels(rating, is_flow=is_flow)
            heading = f"{quantity}: {name}"
            yield panel(
                heading, quantity, unit, period, traces, levels=levels, height=290, flow=is_flow, from_zero=is_flow
            )
            yield from _outlook(drawn, quantity, unit, levels[0] if levels else None, period)
    for pair in pairs:
        yield subheading(f"Scores of {pair.simulated} against {pair.observed}")
        yield from score_parts(result, pair)


def _trace(result: SegmentResult, hydrograph: Hydrograph) -> Trace:
    key, role, position, is_stage = hydrograph
    values = result.before(position, key) if is_stage else flow_in_cms(result, key, position)
    trace = Trace(f"{role.capitalize()} ({key})", values, key.interval, _COLOURS[role])
    if role == "observed" and result.workspace.data_types[key].time_scale != "INST":
        return trace._replace(colour=_DAILY_MEANS, style="steps", span=True)
    return trace._replace(style="points") if role == "observed" and result.workspace.period.is_forecast else trace


def _by_rating(
    flows: list[tuple[Hydrograph, Trace]], stages: list[tuple[Hydrograph, Trace]], rating: Rating, period: Period
) -> Iterator[tuple[Hydrograph, Trace]]:
    """The stages that the deck does not compute, from its flows. Few decks convert the simulated flow."""
    from ...hydro.rating.conversion import discharge_to_stage

    present = {one.role for one, _ in stages}
    for one, trace in flows:
        if one.role not in present and not trace.span:
            present.add(one.role)
            # A month that the run barely touches may have no step of a long interval.
            starts = sorted({0, *(start for start in period.call_starts(trace.interval) if start < len(trace.values))})
            stage = discharge_to_stage(trace.values, rating.curve, interval=trace.interval, call_starts=starts).stage
            yield one, trace._replace(name=f"{one.role.capitalize()} (from {one.key})", values=stage)


def _one_of_each(drawn: list[tuple[Hydrograph, Trace]]) -> list[Trace]:
    """The traces, with all but the first of each kind hidden. A kind is a role, as means or as instantaneous values."""
    kinds = [(one.role, trace.span) for one, trace in drawn]
    return [trace._replace(hidden=kinds.index(kinds[number]) < number) for number, (_, trace) in enumerate(drawn)]


def _levels(rating: Rating | None, *, is_flow: bool) -> list[Level]:
    """The rating's flood level, and with a flood stage its warning stage."""
    if not rating:
        return []
    if is_flow:
        return [Level("Flood flow", float(rating.flood_flow), PURPLE)] if rating.flood_flow else []
    if rating.flood_stage is None:
        return []
    flood = Level(
        "Flood stage" + " (provisional)" * (rating.flood_stage_kind == "P"), float(rating.flood_stage), PURPLE
    )
    if rating.warning_stage is None:
        return [flood]
    return [flood, Level("Warning stage", float(rating.warning_stage), ORANGE)]


def _outlook(
    drawn: list[tuple[Hydrograph, Trace]], quantity: str, unit: Unit, flood: Level | None, period: Period
) -> Iterator[Part]:
    """A sentence on the highest value after the last observed time, and when it is in flood."""
    computed = [(one, trace) for role in ("adjusted", "simulated") for one, trace in drawn if one.role == role]
    if not computed:
        return
    one, trace = computed[0]
    first = period.observed_steps(trace.interval)
    if not np.isfinite(ahead := trace.values[first:]).any():
        return

    def when(step: int | np.integer) -> str:
        return stamp(period.time_of(first + int(step), trace.interval))

    what, highest = quantity.lower(), unit.with_number(float(np.nanmax(ahead)))
    text = f"The forecast's highest {one.role} {what} is {highest}, at {when(np.nanargmax(ahead))}."
    if flood and len(above := np.flatnonzero(ahead >= flood.value)):
        times = f"first at {when(above[0])}, last at {when(above[-1])}" if len(above) > 1 else "only then"
        text += f" In flood: {times}."
    elif flood:
        text += f" It stays below flood {what}."
    yield paragraph(text)
