"""An MCP3 deck: title, run period, options and one segment."""

from dataclasses import replace
from pathlib import Path

from ....cards.card import Card
from ....core.messages import Message
from ....operations.ratings.definition import RatingStore
from ....series.data_types import DataTypes
from ...building.period import run_period
from ...building.segment import SegmentBuilder
from ...frame_cards import PERIOD
from ...model import Deck
from .hook import DeckStack
from .ratings import closing_comments, read_ratings, starts_ratings
from .segment import read_segment_body

_OPTIONS = ("SETBUG", "CLBDEBUG", "SRCHFILE")


def read_mcp3(stack: DeckStack, path: Path, data_types: DataTypes) -> Deck:
    messages: list[Message] = []
    deck = Deck(path, "mcp3", (), data_types)
    heading = stack.cards[:2]
    if any(card.keyword() == "DEF-TS" for card in heading):
        hint = "An MCP3 deck starts with a title card, then the run period, such as '   10 1994    9 1997'."
        messages.append(Message("error", "The title or the run period card is missing.", heading[0].at(), hint))
        stack.position += heading[0].keyword() != "DEF-TS"
    else:
        stack.position += len(heading)
        spec = stack.read_frame_card(PERIOD, heading[1], messages)
        title, period, english = heading[0].text[:80].rstrip(), run_period(spec, messages), spec.display_units == "ENG"
        deck = replace(deck, title=title, period=period, period_spec=spec, english=english)
    store = RatingStore(calibration=True)
    options = read_options(stack, store, messages)
    deck = replace(deck, rating_definitions=tuple(store.definitions))
    if stack.take() is None:
        return replace(deck, frame_messages=tuple(messages))
    segment = read_segment_body(stack, SegmentBuilder("mcp3", data_types, english=deck.english, ratings=store.ratings))
    return replace(deck, definitions=(segment,), passed_over=(*options, *stack.ahead()), frame_messages=tuple(messages))


def read_options(stack: DeckStack, store: RatingStore, messages: list[Message]) -> list[Card]:
    """Define the ratings before DEF-TS, and pass over the other cards, which switch on debugging output at most."""
    options: list[Card] = []
    while (card := stack.peek()) and card.keyword() != "DEF-TS":
        if card.keyword() == "STOP":
            legacy = (
                "0**ERROR** INPUT CARDS ARE NOT IN THE PROPER ORDER. A 'STOP' CARD WAS ENCOUNTERED"
                " BEFORE FINDING A 'DEF-TS' CARD."
            )
            break
        if starts_ratings(card):
            messages += read_ratings(stack, store, closing_comments(options))
        else:
            options.append(card)
            stack.take()
    else:
        legacy = "0**ERROR** UNEXPECTED END OF FILE ENCOUNTERED READING INPUT CARDS."
    with_data = [card for card in options if card.has_data]
    if card is None or card.keyword() == "STOP":
        place = with_data[0].at() if with_data else stack.end()
        hint = "Add it, from column 1, before the series definitions."
        messages.append(Message("error", "The DEF-TS card is missing.", place, hint, (legacy,), routine="CARDS"))
        stack.skip_rest()
    elif with_data and with_data[0].keyword() not in _OPTIONS:
        hint = "Move it after DEF-TS if it defines a series, or start it with $."
        messages.append(Message("warning", "This card is not an option, and is ignored.", with_data[0].at(), hint))
    return options
