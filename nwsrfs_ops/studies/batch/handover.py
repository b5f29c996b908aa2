"""Running a job's decks, with the series that upstream decks have made as their inputs."""

import io
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import numpy as np

from ...core.keys import SeriesKey
from ...core.messages import InputError, has_errors
from ...core.units import convert
from ...deck.formats.reader import load_deck
from ...deck.model import Deck, SeriesDefinition
from ...engine.execute import Outcome, SegmentResult, execute
from ...engine.inputs import Binding, Input, fit_to_period, open_input
from ...engine.plan import Plan, Request, make_plan
from ...engine.run_period import Timing
from ...engine.state import read_state, with_state
from ...files.writing import safe_name
from ...series.data_types import load_data_types
from ...series.series import TimeSeries
from .folders import STATE, data_base_path
from .jobs import Job, JobDeck
from .links import Link, SegmentId
from .settings import Settings

_START, _ZONE = "start", "zone"


def upstream_file(link: Link, out: Path) -> Path:
    """The file in which the upstream deck has stored a linked series."""
    return data_base_path(out, link.writer) if link.exact else out / link.writer / str(link.source.file)


def data_base_bytes(outcome: Outcome) -> bytes | None:
    """An .npz file with the exact values of a deck's data base outputs; None if it has none."""
    arrays: dict[str, np.ndarray] = {}
    for result in outcome.results:
        for key, definition in result.segment.series.items():
            if definition.is_output and (stored := definition.stored_as):
                series = _retyped(result.series(key), stored, outcome.plan.deck)
                arrays[_entry(result.segment.id, key)] = series.values
                arrays[_START] = np.array(result.workspace.period.start.isoformat())
    if not arrays:
        return None
    if (zone := outcome.plan.time_zone) is not None:
        arrays[_ZONE] = np.array(zone)
    np.savez(file := io.BytesIO(), **arrays)  # type: ignore[arg-type]
    return file.getvalue()


def run_decks(job: Job, settings: Settings) -> dict[str, Outcome]:
    """Run a job's decks over one period. Errors do not raise, and after one the other decks may be left unfinished."""
    data_types = load_data_types(settings.data_types)
    decks = {name: load_deck(member.survey.path, data_types) for name, member in job.members.items()}

    def planned(timing: Timing) -> dict[str, Plan]:
        return {name: _plan(deck, job, job.members[name], settings, timing) for name, deck in decks.items()}

    plans = planned(settings.timing)
    periods = [plan.period for plan in plans.values() if plan.period]
    if periods and any(plan.period != periods[0] for plan in plans.values()):
        start, end = max(period.start for period in periods), min(period.end for period in periods)
        plans = planned(settings.timing._replace(start=start, end=end))
    if any(has_errors(plan.messages) for plan in plans.values()):
        return {name: Outcome(plan, settings.options) for name, plan in plans.items()}
    (name, plan), *others = plans.items()
    if not others and job.order == [SegmentId(name, segment.id) for segment in plan.deck.segments]:
        return {name: execute(plan, settings.options)}
    results = dict(_run_in_order(job, plans, settings))
    return {
        name: Outcome(
            plan, settings.options, [results[n] for s in plan.deck.segments if (n := SegmentId(name, s.id)) in results]
        )
        for name, plan in plans.items()
    }


def _plan(deck: Deck, job: Job, member: JobDeck, settings: Settings, timing: Timing) -> Plan:
    """The plan of one deck, whose linked inputs come from upstream decks and never from the data folder."""
    links = {(link.port.segment, link.port.key): link for link in member.links}
    unlinked = (port for port in member.survey.reads if (port.segment, port.key) not in links)
    keys = {key for port in unlinked for key in (port.key, port.stored)}
    bindings: dict[SeriesKey, Binding] = {key: file for key, file in settings.bindings.items() if key in keys}

    def redirected(segment: str, definition: SeriesDefinition) -> SeriesDefinition:
        """The definition under a name that no card can give, so that no file is found for it, or made INTERNAL."""
        link = links.get((segment, definition.key))
        if link is None or not definition.is_input:
            return definition
        if member.will_fail or link.writer in job.members:
            return replace(definition, role="INTERNAL")
        alias = definition.key._replace(id=f"handed over {len(bindings)}")
        bindings[alias] = _received(link, deck, settings) if link.exact else upstream_file(link, settings.out)
        return replace(definition, key=alias, stored_as=None)

    renamed = _with_definitions(deck, redirected) if links else deck
    state, faults = None, []
    try:
        state = read_state(settings.load_state / member.survey.name / STATE) if settings.load_state else None
    except InputError as fault:
        faults = list(fault.messages)
    folder = settings.data_dir or deck.data_folder
    plan = make_plan(renamed, Request(bindings, folder, timing, state, data_optional=member.will_fail))
    plan.own_messages += [*faults, *member.messages]
    if links:
        plan.deck = with_state(deck, state) if state and plan.deck is not renamed else deck
        _restore_inputs(plan, renamed, member, settings)
    return plan


def _with_definitions(deck: Deck, changed: Callable[[str, SeriesDefinition], SeriesDefinition]) -> Deck:
    segments = (replace(s, definitions=tuple(changed(s.id, one) for one in s.definitions)) for s in deck.segments)
    return replace(deck, definitions=tuple(segments))


def _restore_inputs(plan: Plan, renamed: Deck, member: JobDeck, settings: Settings) -> None:
    """Give the inputs that `_plan` renamed their own names and definitions again."""
    links = {(link.port.segment, link.port.key): link for link in member.links}
    for segment, renamed_segment in zip(plan.deck.segments, renamed.segments, strict=True):
        for definition, alias in zip(segment.definitions, renamed_segment.definitions, strict=True):
            if alias.key == definition.key or not definition.data_type:
                continue
            link, given = links[segment.id, definition.key], plan.inputs.pop((segment.id, alias.key))
            given.definition = definition
            if given.opening_messages:  # again, for messages under the series' own name
                binding = given.path or _received(link, plan.deck, settings)
                given = open_input(definition, definition.data_type, binding, settings.timing.clock)
            if link.exact:
                given.path = settings.out / link.writer / str(link.source.file)
            if plan.period:
                fit_to_period(given, plan.period)
            plan.inputs[segment.id, definition.key] = given


def _run_in_order(job: Job, plans: Mapping[str, Plan], settings: Settings) -> Iterator[tuple[SegmentId, SegmentResult]]:
    """Run the segments of several decks in the job's order, passing linked series in memory."""
    segments = {SegmentId(name, segment.id): segment for name, plan in plans.items() for segment in plan.deck.segments}
    results: dict[SegmentId, SegmentResult] = {}
    for node in job.order:
        plan, segment = plans[node.deck], segments[node]
        for port, writer, source in job.members[node.deck].links:
            if port.segment == node.segment and writer in plans:
                made = results[SegmentId(writer, source.segment)].series(source.key)
                series = _retyped(_retyped(made, port.stored or port.key, plan.deck), port.key, plan.deck)
                values = np.asarray(series.values, np.float32).view()
                values.flags.writeable = False
                plan.inputs[node.segment, port.key] = Input(segment.series[port.key], values=values)
        inputs = {name: given for name, given in plan.inputs.items() if name[0] == node.segment}
        alone = replace(plan, deck=replace(plan.deck, definitions=(segment,)), inputs=inputs)
        (results[node],) = execute(alone, settings.options).results
        yield node, results[node]
        if has_errors(results[node].workspace.messages):
            return


def _entry(segment: str, key: SeriesKey) -> str:
    return safe_name(f"{segment}/{key}")


def _received(link: Link, deck: Deck, settings: Settings) -> TimeSeries:
    stored = link.port.stored or link.port.key
    with np.load(upstream_file(link, settings.out)) as arrays:
        start, values = (
            datetime.fromisoformat(str(arrays[_START])),
            arrays[_entry(link.source.segment, link.source.key)],
        )
        zone = float(arrays[_ZONE]) if _ZONE in arrays else None
    start = settings.timing.clock.step_start(start, stored.interval)
    series = TimeSeries(start, stored.interval, values, stored.type, deck.data_types[stored.type].units)
    return _retyped(replace(series, declared_end=series.end, time_zone=zone), link.port.key, deck)


def _retyped(series: TimeSeries, key: SeriesKey, deck: Deck) -> TimeSeries:
    units = deck.data_types[key.type].units
    return replace(series, values=convert(series.values, series.units, units), type=key.type, units=units)
