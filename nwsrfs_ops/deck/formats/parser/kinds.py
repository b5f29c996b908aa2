"""Telling the kind of a deck from its cards, and reading it as that kind."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile
from pathlib import Path

from ....cards.card import Card
from ....core.messages import Message
from ....operations.ratings.definition import RatingStore
from ....operations.registry import is_identifier, starts_operation
from ....series.data_types import DataTypes
from ...building.segment import SegmentBuilder
from ...model import Deck, DeckKind
from .fcinit import DEFINING_COMMANDS, first_word, read_fcinit, starts_segment
from .hook import DeckStack
from .mcp3 import read_mcp3
from .ratings import read_ratings, starts_ratings, without_ratings
from .segment import read_segment_body

_PERIOD_CARD = re.compile(r"( {3}[ 01][0-9] [ 0-9]{2}[0-9]{2}){2}")
_PERIOD_WORDS = re.compile(r"\s*([0-9]{1,5}\s+){3}[0-9]{1,5}(\s|$)")  # however they are spaced


def kind_of(cards: list[Card]) -> DeckKind | None:
    """The kind of deck that the cards are, if any."""
    all_data = [card for card in cards if card.has_data]
    with_data = list(without_ratings(all_data))
    series_start = next((number for number, card in enumerate(with_data) if card.keyword() == "DEF-TS"), None)
    # A title may be any text, an operation's identifier or a command included; so the period card decides first.
    second = cards[1].text if len(cards) > 1 else ""
    if _PERIOD_CARD.match(second) and (series_start is not None or not cards[1].columns(26, 30).strip()):
        return "mcp3"
    heading = with_data[:series_start]
    is_like_mcp3 = _PERIOD_WORDS.match(second) and not any(map(starts_segment, heading[1:]))
    if is_like_mcp3 and any(first_word(card) == "DEF-TS" for card in with_data):
        return "mcp3"
    if any(first_word(card) in DEFINING_COMMANDS or card.keyword(10) == "IDENTIFIER" for card in heading):
        return "segments"
    if series_start is not None and len(cards) > 1:
        return "segments" if starts_segment(with_data[0]) else "mcp3"
    if any(is_identifier(card.keyword()) for card in with_data):
        return "operations"
    return "segments" if len(with_data) < len(all_data) else None


def read_kind(kind: DeckKind, stack: DeckStack, path: Path, data_types: DataTypes) -> Deck:
    """Parse the whole stack as a deck of this kind."""
    if kind == "operations":
        deck = _read_operations(stack, path, data_types)
    else:
        deck = (read_mcp3 if kind == "mcp3" else read_fcinit)(stack, path, data_types)
    rest = tuple(stack.ahead())
    return replace(deck, after_stop=rest, frame_messages=(*deck.frame_messages, *unread_faults(deck, rest)))


def _read_operations(stack: DeckStack, path: Path, data_types: DataTypes) -> Deck:
    """Bare operations, after any ratings."""
    store, messages = RatingStore(calibration=False), list[Message]()
    while (card := next((card for card in stack.ahead() if card.has_data), None)) and starts_ratings(card):
        before = list(takewhile(lambda card: not card.has_data, stack.ahead()))
        stack.position += len(before)
        messages += read_ratings(stack, store, [card for card in before if card.is_comment])
    segment = read_segment_body(stack, SegmentBuilder("operations", data_types, ratings=store.ratings))
    deck = Deck(path, "operations", (segment,), data_types, passed_over=tuple(stack.ahead()))
    return replace(deck, frame_messages=tuple(messages), rating_definitions=tuple(store.definitions))


def unread_faults(deck: Deck, rest: tuple[Card, ...]) -> Iterator[Message]:
    """The message for a deck or an operation after the last STOP, which would otherwise be lost silently."""
    if deck.kind == "operations":
        if card := next(filter(starts_operation, rest), None):
            text, hint = "This operation follows STOP, and is not read.", "Remove the STOP above it."
            yield Message("warning" if deck.definitions[0].steps else "error", text, card.at((1, 8)), hint)
    elif card := next((card for card in rest if card.keyword() == "DEF-TS"), None):
        hint = "Give it a file of its own." if deck.kind == "mcp3" else "Remove the STOP that ends the deck above it."
        yield Message("warning", "This segment follows the deck's last STOP, and is not read.", card.at((1, 6)), hint)
