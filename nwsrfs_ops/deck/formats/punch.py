"""A deck as the legacy punch routines write it. Comments and previous names are lost, as they were."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...cards.card import Card
from ...cards.lines import AnyLine
from ...cards.punch import cards_text, lost_digits
from ...core.compat import Compat
from ...core.messages import Location, Message, first_few
from ...operations.framework.base import Style
from ...operations.ratings.cards import COMMAND
from ...operations.ratings.definition import RatingDefinition
from ..building.locations import location_layout
from ..frame_cards import DATA_BASE, DEFINITION, INPUT_FILE, OPERATION, PERIOD, SEGMENT_HEADER
from ..model import Deck, Segment, SeriesDefinition, Step
from .card_writer import DeckWriter
from .parser.definitions import is_file_card

_MOST_LOSSES_NAMED = 4
_RATING_PRECISION = 5e-7  # a rating is stored in metric units, which moves the last bits of its values


def style_of(deck: Deck, compat: Compat) -> Style:
    """How the operations of `deck` report and punch."""
    return Style(compat, deck.english, deck.kind == "mcp3")


def punch_deck(deck: Deck, compat: Compat) -> tuple[str, list[Message]]:
    """The cards of a deck without errors, and warnings for what they lose, such as digits."""
    cards: list[AnyLine] = list(_heading(deck))
    warnings, echo = list[Message](), DeckWriter(deck)
    if deck.rating_definitions:
        cards += _ratings(deck, compat, warnings)
    for segment in deck.segments:
        cards += _series_section(segment) if deck.kind != "operations" else ()
        warnings += _file_name_warnings(segment)
        for position, step in enumerate(segment.steps):
            if step.operation and step.operation.is_passed_over:
                continue
            own_cards = _operation_cards(segment, position, style_of(deck, compat), echo)
            cards += [OPERATION.punch(step, previous_name=""), *own_cards]
            if step.operation and (defect := step.operation.punch_defect(style_of(deck, compat))):
                text = f"The punched cards of {step} cannot be read back: {defect}."
                warnings.append(Message("warning", text, step.place))
            elif losses := lost_digits(own_cards):
                warnings.append(_loss_warning(step, losses, step.place, deck))
        cards += ["STOP"] if deck.kind != "operations" else []
    return cards_text(cards, compat), warnings + [_echo_warning(message) for message in echo.messages]


def _heading(deck: Deck) -> Iterator[AnyLine]:
    if deck.period:
        first, last, whole = deck.period.first, deck.period.last, deck.period.whole_months()
        yield deck.title
        yield PERIOD.punch(
            deck.period_spec,
            first_month=first.month,
            first_year=first.year,
            last_month=last.month,
            last_year=last.year,
            first_day=None if first == whole.first else first.day,
            last_day=None if last == whole.last else last.day,
        )


def _ratings(deck: Deck, compat: Compat, warnings: list[Message]) -> list[AnyLine]:
    """DEF-RC with each rating as it was last defined."""
    from ...operations.ratings.punch import punch_defect, rating_cards

    cards: list[AnyLine] = []
    last = {definition.name: definition for definition in deck.rating_definitions if definition.rating}
    for name, rating in deck.ratings.items():
        own_cards, place = list(rating_cards(rating, compat)), last[name].spec.place_of("name")
        cards += own_cards
        if defect := punch_defect(rating, compat):
            warnings.append(
                Message("warning", f"The punched cards of {last[name]} cannot be read back: {defect}", place)
            )
        elif losses := lost_digits(own_cards, _RATING_PRECISION):
            warnings.append(_loss_warning(last[name], losses, place, deck))
    for definition in deck.rating_definitions:
        if definition.name not in last:
            text = f"The punched cards lack the new points of {definition}, since the deck does not hold that rating."
            warnings.append(Message("warning", text, definition.spec.place_of("name")))
    return [COMMAND, *cards, "END"] if cards else []


def _series_section(segment: Segment) -> Iterator[AnyLine]:
    for layout in SEGMENT_HEADER if segment.header else ():
        yield layout.punch(segment.header, keyword=layout.label)
    yield "DEF-TS"
    for definition in segment.definitions:
        yield from _definition_cards(definition, calibration=not segment.header)
    yield "END"


def _definition_cards(definition: SeriesDefinition, *, calibration: bool) -> Iterator[AnyLine]:
    spec, location = definition.spec, location_layout(definition.spec, calibration=calibration)
    yield DEFINITION.punch(spec, role=definition.role, file_type=definition.file_type if location else "")
    if definition.stored_as and not definition.is_output:
        yield DATA_BASE.punch(spec, latitude=None, longitude=None, description=None)
    elif location:
        yield location.punch(spec)
    yield from (card.text for card in definition.esp_cards)


def _operation_cards(segment: Segment, position: int, style: Style, echo: DeckWriter) -> list[AnyLine]:
    """The cards of the operation's punch routine. Without one, its cards are echoed."""
    step = segment.steps[position]
    with np.errstate(all="ignore"):
        if step.operation and (punched := step.operation.punch(step.carryover, style)) is not None:
            return list(punched)
    return [card.text for card in echo.step_cards(segment, position, echo.typed_cards(segment, position))]


def _file_name_warnings(segment: Segment) -> Iterator[Message]:
    """Warnings for the file names that a document may give, but a card cannot hold."""
    width = INPUT_FILE.fields[0].slots[0].width
    for definition in segment.definitions:
        card = Card("", 0, definition.spec.get("file", ""))
        if len(card.text) > width:
            fault = f"its file name is cut to {width} columns"
        elif card.is_comment or not is_file_card(card):
            fault = "its file name looks like another kind of card"
        else:
            continue
        text = f"The punched cards of {definition.key} cannot be read back: {fault}."
        yield Message("warning", text, definition.file_place)


def _echo_warning(message: Message) -> Message:
    return replace(message, severity="warning", text=f"On the punched cards, {message.text}")


def _loss_warning(owner: Step | RatingDefinition, losses: list[str], start: Location | None, deck: Deck) -> Message:
    losses.sort(key=lambda loss: "*" not in loss)
    named = first_few(losses, _MOST_LOSSES_NAMED)
    effect = "cannot be read back" if "*" in losses[0] else "drop digits"
    place = Location(str(deck.path), start.line if start else None)
    return Message("warning", f"The punched cards of {owner} {effect}: {named}.", place)
