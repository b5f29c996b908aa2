"""The two steps that make an operation: parse gives its Spec, and build gives the operation."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from ...cards.layout import Layout
from ...core.messages import Location, Message, has_errors, line_of
from ...schema.spec import IncompleteSpecError, Spec
from .adapter import ReadAdapter
from .base import Operation
from .context import AbandonOperation, Context, StopReading
from .reader import PlainValues, Reader, SpecReader
from .surroundings import Surroundings


class Built(NamedTuple):
    """The outcome of a build. `operation` is None after an error; `context` has the messages and the series' uses.

    It is `abandoned` if a fault stopped it, after which it is unknown where the operation's cards end.
    """

    spec: Spec
    operation: Operation | None
    context: Context
    abandoned: bool


@cache
def _steps_of(kind: type[Operation]) -> type[Operation] | ReadAdapter[Operation]:
    return ReadAdapter(kind.read, kind.layouts) if kind.defines("read") else kind


def parse(kind: type[Operation], reader: Reader) -> Spec:
    """The values that `reader` has for an operation of this kind."""
    with suppress(IncompleteSpecError, AbandonOperation), np.errstate(all="ignore"):
        _steps_of(kind).parse(reader)
        return reader.spec(kind.layouts, is_complete=True)
    return reader.spec(kind.layouts, is_complete=False)


def build(
    kind: type[Operation],
    spec: Spec,
    surroundings: Surroundings,
    name: str,
    place: Location | None,
    syntax_faults: Sequence[Message] = (),
) -> Built:
    """Check `spec` and make the operation. The series that it fills are entered in `surroundings`."""
    context = Context(spec, surroundings, name, place, after_error=has_errors(syntax_faults))
    operation, abandoned = None, not spec.is_complete
    try:
        with np.errstate(all="ignore"):
            operation = _steps_of(kind).build(spec, context)
    except IncompleteSpecError:
        abandoned = True
    except AbandonOperation as reason:
        abandoned, context.stopped_reading = True, isinstance(reason, StopReading)
        if lines := [line_of(message.location) for message in context.messages if message.severity == "error"]:
            # The cards below were read by a count or a switch that is wrong.
            syntax_faults = [fault for fault in syntax_faults if line_of(fault.location) <= max(lines)]
    checks = (replace(message, stage="build") for message in (*context.messages, *_adjustment_notes(context)))
    context.messages[:] = _merged(syntax_faults, checks)
    if context.has_tolerated:
        strict = replace(surroundings.for_trial(), is_strict=True)
        context.strict_messages = build(kind, spec, strict, name, place, syntax_faults).context.messages
    return Built(spec, None if abandoned or context.failed else operation, context, abandoned)


def set_up(kind: type[Operation], reader: Reader, name: str, place: Location | None) -> Built:
    """Parse, then build."""
    return build(kind, parse(kind, reader), reader.surroundings, name, place, reader.messages)


def cards_of(kind: type[Operation], spec: Spec, surroundings: Surroundings) -> list[tuple[Layout, Spec]]:
    """The layout and the values of each card that `spec` fills, in their order in a deck."""
    reader = SpecReader(spec, surroundings)
    parse(kind, reader)
    return reader.cards


def edited(kind: type[Operation], spec: Spec, changes: PlainValues, surroundings: Surroundings) -> Spec:
    """`spec` with changes that may add or remove cards. It is incomplete if values are lacking for those added."""
    return parse(kind, SpecReader(spec, surroundings, changes))


def _adjustment_notes(context: Context) -> list[Message]:
    """One note for each field whose given value is not used as it is. A blank that takes its default needs none."""
    if not context.adjustments or context.failed:
        return []
    explained = {message.location for message in context.messages if message.text}
    first = {
        one.origin: one for one in reversed(context.adjustments) if one.given and one.origin.place not in explained
    }
    return [adjustment.note() for adjustment in reversed(first.values())]


def _merged(syntax_faults: Iterable[Message], checks: Iterable[Message]) -> list[Message]:
    """All the messages in the legacy listing's order: a card's faults of syntax precede the checks of its values."""
    waiting, merged = list(syntax_faults), []
    for message in checks:
        while waiting and line_of(waiting[0].location) <= line_of(message.location):
            merged.append(waiting.pop(0))
        merged.append(message)
    return merged + waiting
