"""The messages of a step whose parameters were changed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...core.messages import Location, Message
from ...operations.framework.setting_up import Built
from ...schema.fields import Number
from ..model import Segment, Step
from .dead import dead_warnings
from .names import Parameter, named_values
from .targets import Target


class Change(NamedTuple):
    """A new number for one parameter. `place` is where it was typed, if that was in a file."""

    parameter: Parameter
    target: Target
    number: Number
    place: Location | None = None


class Remark(NamedTuple):
    """A message with the changes that brought it about. It has none if the deck had it before."""

    message: Message
    changes: Sequence[Change] = ()

    @classmethod
    def about(cls, message: Message, own: Sequence[Change], causes: Sequence[Change]) -> "Remark":
        """A new message with the changes to the field at which it points, or else with all its `causes`."""
        return cls(message, [change for change in own if change.target.origin.place == message.location] or causes)

    def worded(self, operation: tuple[str, str] | None) -> Message:
        """The message as shown. A new one names the new values, since the deck's file still shows the old ones."""
        message, changes = self
        if not changes:
            return replace(message, operation=operation)
        place = changes[0].place
        if place and len(changes) > 1:
            place = place._replace(columns=None)
        named = named_values([(change.parameter, change.number) for change in changes])
        text = message.text and f"With {named}: {message.text}"
        return replace(message, text=text, location=place, operation=operation, stage="change")


def remarks_on(segment: Segment, position: int, built: Built, own: list[Change], causes: list[Change]) -> list[Remark]:
    """The messages of the new build, and a warning for each of the step's `own` changes that has no effect as given."""
    step = segment.steps[position]
    before = {_essentials(one) for one in segment.table_messages if _is_from_building(one, step)}
    changed_places = {change.target.origin.place for change in own}
    remarks = [
        Remark(message) if _essentials(message) in before else Remark.about(message, own, causes)
        for message in built.context.messages
        if not (message.severity == "note" and message.text and message.location in changed_places)  # a warning below
    ]
    if built.operation is None:
        return remarks
    explained = {remark.message.location for remark in remarks if remark.changes and remark.message.text}
    alive = {change.parameter: change for change in own}
    for message, parameters in dead_warnings(segment, position, built.operation.dead_parameters(), alive):
        remarks.append(Remark(message, [alive.pop(parameter) for parameter in parameters]))
    return [*remarks, *_adjusted(built, [one for one in alive.values() if one.target.origin.place not in explained])]


def with_step_messages(messages: tuple[Message, ...], steps: Sequence[Step], new: list[Message]) -> tuple[Message, ...]:
    """A segment's `messages`, with `new` in place of those that came from building the first of `steps`."""
    later = {(step.identifier, step.name) for step in steps[1:]}
    is_old = [_is_from_building(message, steps[0]) for message in messages]
    at = next((n for n, message in enumerate(messages) if is_old[n] or message.operation in later), len(messages))
    return (
        *messages[:at],
        *new,
        *(message for message, old in zip(messages[at:], is_old[at:], strict=True) if not old),
    )


def _adjusted(built: Built, changes: list[Change]) -> Iterator[Remark]:
    for adjustment in built.context.adjustments:
        for change in changes:
            if (adjustment.origin, adjustment.element) == (change.target.origin, change.target.element):
                hint = f"The page of {change.parameter.operation} in the documentation has its limits and defaults."
                yield Remark(Message("warning", f"The operation {adjustment.outcome}.", hint=hint), [change])


def _is_from_building(message: Message, step: Step) -> bool:
    return bool(message.stage) and message.operation == (step.identifier, step.name)


def _essentials(message: Message) -> tuple[str, str, Location | None]:
    return message.severity, message.text, message.location
