"""Fortran's list-directed cards: values in order, between blanks or commas, on as many lines as they take."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..core.messages import Location, Message, has_errors
from ..schema.fields import Field, Part, Slot
from ..schema.spec import IncompleteSpecError, Origin, Spec
from .card import LAST_DATA_COLUMN, Card
from .layout import CardSupply, Layout, Reading, UnreadableWording, read_slot

_WORD = re.compile(r"""(?:([1-9][0-9]{0,8})\*)?('[^']*'|"[^"]*"|[^\s,/]+)|[,/]""")
_NUMBER = re.compile(r"[+-]?\.?[0-9][-+.0-9EDQedq]*")


class Word(NamedTuple):
    """A value as typed. It is empty where two commas or a slash leave it out."""

    text: str
    place: Location


class ListDirected(Layout):
    """A card whose values are read by their order. Its fields' columns serve only to write new cards."""

    by_columns = False

    def __init__(self, label: str, *fields: Field, unreadable: UnreadableWording | None = None) -> None:
        when = "always, in free format: the values' order counts, not their columns"
        super().__init__(label, *fields, when=when, unreadable=unreadable)
        self.slots = [(field, slot) for field in fields for slot in field.slots]

    def parse(self, supply: CardSupply, count: int | None) -> Spec:
        """Read lines until every value is there. An unreadable one ends the operation."""
        cards: list[Card] = []
        while True:
            cards.append(supply.next_card(self))
            words = list(_split(tuple(cards), len(self.slots) + 1))
            values, messages = self._reading(words, cards[-1])
            if has_errors(messages):
                supply.report(cards[-1], messages)
                raise IncompleteSpecError
            if len(words) >= len(self.slots):
                supply.report(cards[-1], messages)
                return values

    def read(self, card: Card, slots_per_row: int | None = None) -> Reading:
        return self._reading(list(_split((card,), len(self.slots) + 1)), card)

    def _reading(self, words: list[Word], last_card: Card) -> Reading:
        rest, values, origins, messages = iter(words), {}, {}, list[Message]()
        for field in self.fields:
            own, faults = [(slot, next(rest, None)) for slot in field.slots], list[Message]()
            values[field.name] = field.join([_value(field, slot, word, faults) for slot, word in own])
            places = tuple(word.place for _, word in own if word)
            origins[field.name] = Origin(field, places[0] if places else None, places, has_errors(faults))
            messages += faults
        surplus = next(rest, None)
        if surplus and _NUMBER.fullmatch(surplus.text) and surplus.text in last_card.text[:LAST_DATA_COLUMN]:
            text = f"Card {self.label} has all its values, so {surplus.text!r} is ignored."
            messages.append(Message("warning", text, surplus.place, "Check this card and the one before."))
        return Reading(Spec(values, origins), messages)


def _split(cards: tuple[Card, ...], most_repeats: int) -> Iterator[Word]:
    after_value = False
    for card in cards:
        for match in _WORD.finditer(card.text):
            place = card.at((match.start() + 1, match.end()))
            if match[0] == "/":
                yield from [Word("", place)] * most_repeats
                return
            if word := match[2]:
                quoted = word[0] == word[-1] and word[0] in "'\""
                yield from [Word(word[1:-1] if quoted else word, place)] * min(int(match[1] or 1), most_repeats)
            elif not after_value:
                yield Word("", place)
            after_value = bool(word)


def _value(field: Field, slot: Slot, word: Word | None, messages: list[Message]) -> Part:
    if word is None:
        return read_slot(slot, "")
    try:
        if not word.text:
            raise ValueError("its value is left out")
        if slot.letter != "A":
            if not _NUMBER.fullmatch(word.text):
                raise ValueError(f"{word.text!r} is not a number")
            return read_slot(slot, word.text)
    except ValueError as fault:
        if not has_errors(messages):
            hint = "Give every value of the card, with blanks or one comma between them."
            messages.append(Message("error", f"Cannot read {field.name}: {fault}.", word.place, hint))
        return read_slot(slot, "")
    kept = word.text[: slot.width]
    if kept != word.text.rstrip():
        text = f"{word.text!r} is too long, and is read as {kept!r}."
        messages.append(Message("warning", text, word.place, "Shorten it."))
    return read_slot(slot, kept)
