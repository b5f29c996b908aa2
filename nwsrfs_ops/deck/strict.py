"""A deck as the original judges it: with errors for the faults that its displays tolerate."""

from dataclasses import replace

from ..core.messages import line_of
from .model import Deck, Segment


def has_tolerated_faults(deck: Deck) -> bool:
    return any(step.strict_messages for segment in deck.definitions for step in segment.steps)


def strictly_judged(deck: Deck) -> Deck:
    """The deck in which each display that tolerated a fault is refused."""
    return replace(deck, definitions=tuple(map(_strictly_judged, deck.definitions)))


def _strictly_judged(segment: Segment) -> Segment:
    steps, messages = list(segment.steps), list(segment.table_messages)
    for position, step in enumerate(segment.steps):
        if not step.strict_messages:
            continue
        steps[position], owner = replace(step, operation=None), (step.identifier, step.name)
        messages = [message for message in messages if message.operation != owner]
        later = (n for n, message in enumerate(messages) if line_of(message.location) > line_of(step.place))
        start = next(later, len(messages))
        messages[start:start] = (replace(message, operation=owner) for message in step.strict_messages)
    return replace(segment, steps=tuple(steps), table_messages=tuple(messages))
