"""Reading cards whose kind of deck is known."""

from dataclasses import replace
from pathlib import Path

from ..cards.card import CardStack
from ..cards.messages import Message
from ..operations.registry import starts_operation
from ..series.data_types import DataTypes
from .fcinit import read_fcinit
from .mcp3 import read_mcp3
from .model import Deck, DeckKind
from .segment import read_bare_operations


def read_kind(kind: DeckKind, stack: CardStack, path: Path, data_types: DataTypes) -> Deck:
    if kind == "operations":
        segment = read_bare_operations(stack, data_types)
        deck = Deck(path, kind, (segment,), data_types, passed_over=tuple(stack.rest()))
        if card := next(filter(starts_operation, stack.rest()), None):
            text, hint = "This operation follows STOP, and is not read.", "Remove the STOP above it."
            message = Message("warning" if segment.steps else "error", text, card.at((1, 8)), hint)
            deck = replace(deck, frame_messages=(message,))
    else:
        deck = _warn_of_unread((read_mcp3 if kind == "mcp3" else read_fcinit)(stack, path, data_types), stack)
    return replace(deck, after_stop=tuple(stack.rest()))


def _warn_of_unread(deck: Deck, stack: CardStack) -> Deck:
    """Decks that were joined into one file would lose all but the first without a word."""
    card = next((card for card in stack.rest() if card.keyword() == "DEF-TS"), None)
    if card is None:
        return deck
    hint = "Give it a file of its own." if deck.kind == "mcp3" else "Remove the STOP that ends the deck above it."
    warning = Message("warning", "This segment follows the deck's last STOP, and is not read.", card.at((1, 6)), hint)
    return replace(deck, frame_messages=(*deck.frame_messages, warning))
