"""DEF-RC among the raw cards of a document. Version 1 kept it there, as a command that played no part in a run."""

from collections.abc import Sequence
from dataclasses import replace

from ....cards.card import Card, CardStack
from ....core.messages import Message, has_errors, shown
from ....operations.ratings.definition import RatingStore
from ..parser.ratings import closing_comments, has_a_rating, read_ratings, starts_ratings


def define_raw_ratings(cards: Sequence[Card], store: RatingStore, messages: list[Message]) -> list[Card]:
    """Define the ratings among `cards`, and return the other cards.

    A DEF-RC with errors gets warnings instead, and stays passed over, so that its document still opens.
    """
    stack, others = CardStack("", list(cards)), list[Card]()
    while card := stack.peek():
        start = stack.position
        if not (starts_ratings(card) and has_a_rating(stack)):
            others.append(card)
            stack.take()
            continue
        trial, notes = (
            RatingStore(calibration=store.calibration, definitions=store.definitions),
            closing_comments(others),
        )
        faults = read_ratings(stack, trial, notes)
        added = trial.definitions[len(store.definitions) :]
        faults += (message for definition in added for message in definition.messages)
        if has_errors(faults):
            errors = (fault for fault in shown(faults) if fault.severity == "error")
            messages += (_as_warning(error) for error in errors)
            others += (*notes, *cards[start : stack.position])
        else:
            for definition in added:
                store.add(definition)
    return others


def _as_warning(error: Message) -> Message:
    return replace(error, severity="warning", text=f"{error.text} So this DEF-RC is passed over.", legacy=())
