"""Reading a deck of any kind, as cards or as a document, told apart by content."""

import re
from pathlib import Path

from ..cards.card import Card, CardStack
from ..cards.messages import InputError, Location, Message
from ..cards.text import read_text, split_lines
from ..operations.registry import is_identifier
from ..series.data_types import DataTypes, builtin_data_types
from .document import FORMAT, is_document
from .fcinit import DEFINING_COMMANDS, first_word, starts_segment
from .kinds import read_kind
from .model import Deck, DeckKind
from .spacing import may_have_lost_spacing

_PERIOD_CARD = re.compile(r"( {3}[ 01][0-9] [ 0-9]{2}[0-9]{2}){2}")
_KINDS_HINT = "A deck is an MCP3 deck (with DEF-TS), segment definitions (SEGDEF), or the cards of operations."


def load_deck(path: Path, data_types: DataTypes | None = None) -> Deck:
    """Read a deck file. Faults do not raise: they are the deck's messages."""
    try:
        return parse_deck(read_text(path), path, data_types)
    except InputError as fault:
        return Deck(path, "operations", (), data_types or builtin_data_types(), frame_messages=fault.messages)


def looks_like_deck(text: str) -> bool:
    """A quick test of a file's text, which says nothing of its faults."""
    if is_document(text):
        return f'"{FORMAT}"' in text or f"'{FORMAT}'" in text
    cards = CardStack("", split_lines(text)).cards
    return _kind(cards, [card for card in cards if not card.is_comment and not card.is_blank]) is not None


def parse_deck(text: str, path: Path, data_types: DataTypes | None = None) -> Deck:
    data_types = data_types or builtin_data_types()
    if is_document(text):
        from .document.reading import read_document  # card decks need neither parser

        try:
            return read_document(text, path, data_types)[0]
        except InputError as refusal:
            return Deck(path, "operations", (), data_types, frame_messages=refusal.messages)
    lines = split_lines(text)
    deck = _read_cards(lines, path, data_types)
    if not may_have_lost_spacing(deck, lines):
        return deck
    from .fix.faults import with_spacing_faults  # clean decks do without

    return with_spacing_faults(deck, lines, lambda respaced: _read_cards(respaced, path, deck.data_types))


def _read_cards(lines: list[str], path: Path, data_types: DataTypes) -> Deck:
    stack = CardStack(str(path), lines)
    spoken = [card for card in stack.cards if not card.is_comment and not card.is_blank]
    kind = _kind(stack.cards, spoken)
    if kind:
        return read_kind(kind, stack, path, data_types)
    place = spoken[0].at() if spoken else Location(str(path))
    fault = Message("error", "This is not a deck." if spoken else "The file has no cards.", place, _KINDS_HINT)
    return Deck(path, "operations", (), data_types, frame_messages=(fault,))


def _kind(cards: list[Card], spoken: list[Card]) -> DeckKind | None:
    # A title may be any text, an operation's identifier or a command included; so the period card decides first.
    has_period = len(cards) > 1 and bool(_PERIOD_CARD.match(cards[1].text))
    series_start = next((number for number, card in enumerate(spoken) if card.keyword() == "DEF-TS"), None)
    if has_period and (series_start is not None or not cards[1].columns(26, 30).strip()):
        return "mcp3"
    if any(first_word(card) in DEFINING_COMMANDS or card.keyword(10) == "IDENTIFIER" for card in spoken[:series_start]):
        return "segments"
    if series_start is not None and len(cards) > 1:
        return "segments" if starts_segment(spoken[0]) else "mcp3"
    return "operations" if any(is_identifier(card.keyword()) for card in spoken) else None
