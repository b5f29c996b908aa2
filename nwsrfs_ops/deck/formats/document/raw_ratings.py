"""DEF-RC among the raw cards of a document. Version 1 kept it there, as a command that played no part in a run."""

from collections.abc import Sequence

from ....cards.card import Card, CardStack
from ....core.messages import Message
from ....operations.ratings.definition import RatingStore
from ..parser.ratings import closing_comments, has_a_rating, read_sound_ratings, starts_ratings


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
        notes = closing_comments(others)
        if warnings := read_sound_ratings(stack, store, notes):
            messages += warnings
            others += (*notes, *cards[start : stack.position])
    return others
