"""The report's charts of flow, and its tables of scores."""

from collections.abc import Iterator

import numpy as np

from ...core.keys import SeriesKey
from ...engine.execute import SegmentResult
from ...hydro.scores import Scores, scores
from ..flow_pairs import FlowPair, flow_in_cms, flows_of, water_year_scores
from .page import Part, folded, paragraph, table
from .panels import BLACK, COLOURS, SKY, VERMILION, Trace, Unit, panel


def flow_parts(result: SegmentResult, pairs: list[FlowPair], at_gages: set[SeriesKey]) -> Iterator[Part]:
    """The charts and scores of `pairs`, then the flows that are neither among them nor drawn `at_gages`."""
    flows, end = flows_of(result), len(result.written)
    for pair in pairs:
        companions = [key for key in flows if key[:2] == (pair.simulated.id, "SQIN") and key != pair.simulated]
        yield from _comparison(result, pair, companions)
    if compared := bool(pairs or at_gages):
        shown = at_gages | {key for pair in pairs for key in (pair.simulated, pair.observed)}
        places = {(pair.simulated.id, "SQIN") for pair in pairs}
        flows = [
            key for key in flows if result.segment.series[key].is_output and not (key in shown or key[:2] in places)
        ]
    for start in range(0, len(flows), len(COLOURS)):
        keys = flows[start : start + len(COLOURS)]
        traces = [_trace(result, key, end, colour) for key, colour in zip(keys, COLOURS, strict=False)]
        yield _panel("Other flows" if compared else "Flow", result, traces)
    if flows and not compared:
        yield paragraph("There are no scores, because no simulated flow has an observed one to go with it.")


def _trace(result: SegmentResult, key: SeriesKey, position: int, colour: str, role: str = "") -> Trace:
    name, span = f"{role} ({key})" if role else str(key), result.workspace.data_types[key].time_scale != "INST"
    return Trace(name, flow_in_cms(result, key, position), key.interval, colour, span=span)


def _panel(heading: str, result: SegmentResult, traces: list[Trace]) -> Part:
    unit = Unit("CMS", result.workspace.english)
    return panel(heading, "Flow", unit, result.workspace.period, traces, height=290, flow=True)


def _comparison(result: SegmentResult, pair: FlowPair, companions: list[SeriesKey]) -> Iterator[Part]:
    observed = _trace(result, pair.observed, pair.position, BLACK, "Observed")
    simulated = _trace(result, pair.simulated, pair.position, VERMILION, "Simulated")
    others = [_trace(result, key, pair.position, SKY)._replace(hidden=True) for key in companions]
    yield _panel(f"Simulated and observed flow: {pair.observed.id}", result, [observed, simulated, *others])
    yield from score_parts(result, pair)


def score_parts(result: SegmentResult, pair: FlowPair) -> Iterator[Part]:
    unit, interval = Unit("CMS", result.workspace.english), pair.observed.interval
    model, gauge = (unit.shown(flow_in_cms(result, key, pair.position)) for key in (pair.simulated, pair.observed))
    whole, steps = scores(model, gauge), "Days" if interval == 24 else "Intervals"
    if not whole.compared:
        yield paragraph(f"There are no scores, because {pair.observed} and {pair.simulated} never both have a value.")
        return
    names = [steps, "NSE", "KGE", "Bias (%)", "Correlation"]
    names += [f"{name} ({unit})" for name in ("RMS error", "Observed mean", "Simulated mean")]
    yield table(["Period", *names], [["Whole run", *_cells(whole)]])
    if left_out := len(gauge) - whole.compared:
        yield paragraph(f"{steps} left out because a flow is missing or negative: {left_out:,}.")
    by_year = water_year_scores(model, gauge, result.workspace.period, interval)
    years = [[str(year), *_cells(found)] for year, found in by_year]
    if len(years) > 1:
        yield folded("Scores by water year", table(["Water year", *names], years))


def _cells(found: Scores) -> list[str]:
    flow = ",.2f" if found.observed_mean >= 1 else ".3g"
    formats = (",d", "z.3f", "z.3f", "+z.1f", "z.3f", flow, flow, flow)
    return [format(value, form) if np.isfinite(value) else "n/a" for value, form in zip(found, formats, strict=True)]
