"""Checking that written cards mean what their deck means."""

from collections.abc import Collection, Iterator, Sequence
from itertools import zip_longest

from ...cards.writing import WrittenCard
from ...core.messages import InputError, Location, Message, shown
from ...schema.spec import Spec
from ..model import Deck
from .reader import deck_from_bytes

_Fact = tuple[Location | None, object]
_MISREAD_HINT = "Check for a name that starts with $ or # or is a keyword such as END, and count any raw cards."
_ROUNDING_HINT = "Give values that fit their columns, or keep the deck as TOML or JSON."


def check_cards(
    data: bytes, deck: Deck, roundings: Collection[tuple[object, object]], cards: Sequence[WrittenCard]
) -> None:
    """Raise InputError unless reading `data` gives `deck` again, apart from the `roundings`, and without errors.

    `cards` are the lines of `data`, if they are new. Their places are then used in the messages.
    """
    found = deck_from_bytes(data, deck.path, deck.data_types)
    errors = [(error.text, _origin(error, cards)) for error in shown(found.messages) if error.severity == "error"]
    for (place, meant), (_, read) in zip_longest(_facts(deck), _facts(found), fillvalue=(None, None)):
        if meant != read and (meant, read) not in roundings:
            place = place or (errors[0][1] if errors else None) or Location(str(deck.path))
            raise InputError(Message("error", "As a card, this would be read as something else.", place, _MISREAD_HINT))
    if errors:
        raise InputError(*(Message("error", f"As cards: {text}", place, _ROUNDING_HINT) for text, place in errors))


def _origin(message: Message, cards: Sequence[WrittenCard]) -> Location | None:
    line = message.location and message.location.line
    return cards[line - 1].place if line and line <= len(cards) else message.location


def _facts(deck: Deck) -> Iterator[_Fact]:
    """What the cards must give back, in their order."""
    yield None, (deck.kind, deck.title.rstrip())
    yield from _values(deck.period_spec)
    for rating in deck.rating_definitions:
        yield from _values(rating.spec)
    for segment in deck.definitions:
        yield from _values(segment.header)
        for definition in segment.definitions:
            yield from _values(definition.spec)
            yield from ((card.at(), card.text.rstrip()) for card in definition.esp_cards)
        for step in (step for step in segment.steps if not step.inserted):
            yield step.place, (step.identifier, step.name.rstrip(), step.previous_name.rstrip())
            yield from _values(step.spec)
            yield from ((card.at(), card.text.rstrip()) for card in step.cards)
    yield from ((card.at(), card.text.rstrip()) for card in deck.passed_over if card.text.strip())


def _values(spec: Spec) -> Iterator[_Fact]:
    for path, value, origin in sorted(spec.all_values(), key=lambda entry: str(entry[0])):
        for part in (value if isinstance(value, tuple) else [value]) if path != ("keyword",) else ():
            yield origin.place, part.rstrip() if isinstance(part, str) else part
