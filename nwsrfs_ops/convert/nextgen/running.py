"""Running as much of a deck as its zones' forcing needs."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...core.keys import SeriesKey
from ...core.messages import Location, Message, raise_errors
from ...deck.model import Deck, Segment
from ...engine.execute import Outcome, execute
from ...engine.plan import Plan, Request, make_plan
from ...engine.run_period import Timing
from ...operations.framework.run import RunOptions, Values32
from ..conversion import Conversion, DeckOptions
from .zones import Zone


def run_zones(deck: Deck, zones: list[Zone], options: DeckOptions, conversion: Conversion) -> Outcome | None:
    """Run the deck up to its last zone. None, after a warning, if it lacks data or a period. Raises InputError."""
    request = Request(data_dir=options.data_dir, timing=Timing(clock=options.clock), data_optional=True)
    plan = make_plan(_up_to_last_zone(deck, zones), request)
    conversion.inputs += [path for path in plan.files() if path != deck.path and path.exists()]
    if reason := next(_reasons_not_to_run(plan), None):
        conversion.messages.append(replace(reason, text=f"No forcing is written. {reason.text}"))
        return None
    outcome = execute(plan, RunOptions(options.compat))
    of_deck = deck.messages
    messages = [message for message in outcome.messages if message not in of_deck]
    raise_errors(messages)
    conversion.messages += messages
    return outcome


def _up_to_last_zone(deck: Deck, zones: list[Zone]) -> Deck:
    """The deck without what follows the last zone, such as routing, which has no bearing on the forcing."""
    last = zones[-1].segment
    steps = last.steps[: max(zone.number for zone in zones if zone.segment is last) + 1]
    used = {key for step in steps for _, key in step.uses}
    # The others stay defined, because a print-out may look at one without declaring it.
    definitions = tuple(one if one.key in used else replace(one, role="INTERNAL") for one in last.definitions)
    return _ending_with(deck, replace(last, definitions=definitions, steps=steps))


def _ending_with(deck: Deck, last: Segment) -> Deck:
    earlier = deck.segments[: [segment.id for segment in deck.segments].index(last.id)]
    return replace(deck, definitions=(*earlier, last))


def _reasons_not_to_run(plan: Plan) -> Iterator[Message]:
    for step in plan.deck.unimplemented():
        yield Message("warning", f"{step.identifier} is not implemented, so the deck cannot run.", step.place)
    hint = "Give the folder of the data files with --data-dir."
    written: set[SeriesKey | None] = set()
    for segment in plan.deck.segments:
        for key, definition in segment.series.items():
            given = plan.inputs.get((segment.id, key))
            if given and given.path and not given.path.exists():
                yield Message("warning", f"The data file {given.path} does not exist.", definition.file_place, hint)
            elif definition.is_input and not given and definition.stored_as not in written - {None}:
                yield Message("warning", f"The input {key} has no data.", definition.place, hint)
        written |= {definition.stored_as for definition in segment.series.values() if definition.is_output}
    yield from (
        replace(fault, severity="warning") for fault in plan.operation_files.messages if fault.severity == "error"
    )
    if plan.period is None and not any(message.severity == "error" for message in plan.messages):
        yield Message("warning", "The deck has no run period.", Location(str(plan.deck.path)))


def series_before(outcome: Outcome, segment_id: str, number: int, key: SeriesKey) -> Values32:
    """A series as it stood before the operation at position `number`. A later operation may have written over it."""
    result = next(result for result in outcome.results if result.segment.id == segment_id)
    for written in reversed(result.written[:number]):
        if key in written:
            return written[key]
    if any(key in written for written in result.written):
        inputs = tuple(one for one in result.segment.definitions if one.is_input)
        deck = _ending_with(outcome.plan.deck, replace(result.segment, definitions=inputs, steps=()))
        result = execute(replace(outcome.plan, deck=deck), outcome.options).results[-1]
    return result.workspace.series.get(key, np.zeros(result.workspace.period.length(key.interval), np.float32))
