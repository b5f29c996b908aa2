"""A card's layout, declared once. It drives reading, writing, messages and the reference pages."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from ..core.messages import Message
from ..schema.fields import Field, Flag, Integer, Number, Part, Row, Series, Slot, Value
from ..schema.spec import IncompleteSpecError, Origin, Spec
from .card import LAST_DATA_COLUMN, Card
from .lines import AnyLine, Line, chunks, descriptor
from .numbers import read_integer, read_real
from .rules import Amount, Condition

# The listing's lines for a card with an unreadable number, from the card's text.
UnreadableWording = Callable[[str], Iterable[AnyLine]]

_MORE_THAN_A_NAME = re.compile(r"\S \S|^ ?[-+.0-9]+ ")


class Reading(NamedTuple):
    """The values of one card, and its faults."""

    values: Spec
    messages: list[Message]

    @property
    def unreadable(self) -> set[str]:
        """The fields that stand as blanks, because of an error among the messages."""
        return {field.name for field in self.values.unreadable_fields()}


class CardSupply(Protocol):
    """The cards from which a layout takes its own."""

    def next_card(self, layout: "Layout", count: int | None = None) -> Card:
        """The next card, on which `count` numbers of a list are wanted. Raises IncompleteSpecError if there is none."""

    def report(self, card: Card, messages: Sequence[Message]) -> None:
        """Take note of a card's faults."""


def is_tight(text: str) -> bool:
    """Whether no two blanks stand together, as on a card whose spacing has collapsed, and on some sound ones."""
    return "  " not in text.rstrip()


class Layout:
    """One card. `label` is its number in the manual.

    Args:
        present: the condition under which the card is there.
        repeat: how often it is there. A card that may be there several times needs a `group`.
        group: the name of the list of such cards.
        when: what `present` and `repeat` decide, in words for the reference page and for hints.
        unreadable: the listing's lines for an unreadable card, where they differ from the usual ones.
    """

    by_columns = True  # false for free formats, in which spacing means nothing
    count: Amount | None = None  # how many numbers a list has

    def __init__(
        self,
        label: str,
        *fields: Field,
        when: str = "",
        group: str = "",
        present: Condition | None = None,
        repeat: Amount = 1,
        unreadable: UnreadableWording | None = None,
    ) -> None:
        self.label, self.fields, self.when, self.group = label, fields, when, group
        self.present, self.repeat, self.unreadable = present, repeat, unreadable
        self.blanks: dict[str, Value] = {group: ()} if group else {field.name: field.blank for field in fields}
        if reserved := [field.name for field in fields if hasattr(Spec, field.name)]:
            raise ValueError(f"{reserved[0]!r} cannot name a field")

    def parse(self, supply: CardSupply, count: int | None) -> Spec:
        """The values of the next card. Raises IncompleteSpecError where the cards after it cannot be understood."""
        card = supply.next_card(self)
        values, messages = self.read(card)
        supply.report(card, messages)
        # A count, a switch or an interval decides which cards follow and what they mean.
        if messages and any(isinstance(field, Integer | Series) for field in values.unreadable_fields()):
            raise IncompleteSpecError
        return values

    def is_leading_comment(self, card: Card) -> bool:
        """Whether `card` is a comment that may stand before this one. Few operations allow any."""
        return False

    def slots_read(self, slots_per_row: int | None = None) -> list[tuple[Field, Slot]]:
        return [(field, slot) for field in self.fields for slot in _slots(field, slots_per_row)]

    def has_tab(self, card: Card, slots_per_row: int | None = None) -> bool:
        """Whether a tab hides the columns of a field. One at the card's end, or past its last field, does not."""
        last_column = max((slot.columns[1] for _, slot in self.slots_read(slots_per_row)), default=0)
        return "\t" in card.text.rstrip()[:last_column]

    def may_have_collapsed(self, card: Card) -> bool:
        """Whether the card's spacing may have collapsed. This is a quick test, and the repair search decides."""
        if not (self.by_columns and is_tight(card.text.lstrip())):
            return False
        slots = self.slots_read()
        parts = [card.columns(*slot.columns) for _, slot in slots]
        words, pieces = card.text[:LAST_DATA_COLUMN].split(), " ".join(parts).split()
        if "".join(words) != "".join(pieces):
            return len(slots) > 1 or slots[0][1].letter != "A"
        for (field, slot), part in zip(slots, parts, strict=True):
            if not part.strip():
                continue
            if isinstance(field, Flag):
                odd = not field.join([part.rstrip()])
            elif slot.letter == "A":
                odd = len(slots) > 1 and (words != pieces or bool(_MORE_THAN_A_NAME.search(part)))
            else:  # full fields run together on a punched card, but there each number ends in its last column
                odd = " " in (part.strip() if words == pieces else part.lstrip())
            if odd:
                return True
        return False

    def read(self, card: Card, slots_per_row: int | None = None) -> Reading:
        """Read `card`; of each Row only the first `slots_per_row` numbers, if that is given."""
        messages: list[Message] = []
        values, origins, read_slots = {}, {}, list[Slot]()
        if tabs := "\t" in card.text:
            card = card.with_text(card.text.rstrip())
        columns_lost = tabs and self.has_tab(card, slots_per_row)
        for field in self.fields:
            slots = _slots(field, slots_per_row)
            read_slots += slots
            places = tuple([card.at(slot.columns) for slot in slots])
            parts = [_read_part(field, slot, card, messages) for slot in slots]
            values[field.name] = field.join(
                [read_slot(slot, "") if part is None else part for slot, part in zip(slots, parts, strict=True)]
            )
            place = places[0] if len(field.slots) == 1 and places else card.at(field.columns)
            origins[field.name] = Origin(field, place, places, columns_lost or any(part is None for part in parts))
        if columns_lost:
            messages = [_tab_error(card)]
        elif not any(origin.unreadable for origin in origins.values()):
            messages += _stray_text(card, read_slots)
        return Reading(Spec(values, origins), messages)

    def punch(self, source: object = None, /, *, formats: Mapping[str, str] | None = None, **values: Any) -> Line:
        """The card in its legacy formats.

        Each field takes its value from `values`, or else from the item or attribute of `source` with its name.
        None leaves the field blank, and a Line or text in a numeric field is placed as it stands.
        """
        placed: list[tuple[int, str, Any, str]] = []
        for field in self.fields:
            value = values[field.name] if field.name in values else _value_in(source, field.name)
            for slot, part in field.split(value) if value is not None else ():
                if part is not None:
                    placed.append((slot.columns[0], (formats or {}).get(field.name, slot.punch_as), part, field.name))
        placed.sort(key=lambda entry: entry[0])
        template, column = "", 1
        for first, written, part, _ in placed:
            width = descriptor(written).skip + descriptor(written).width
            template += " " * (first - column) + "{:" + (f"A{width}" if isinstance(part, str) else written) + "}"
            column = first + width
        return Line(template, *(entry[2] for entry in placed), names=[entry[3] for entry in placed])


class ListLayout(Layout):
    """A list of `count` numbers that goes on over as many cards as it needs. `row` describes one full card."""

    def __init__(
        self,
        label: str,
        row: Row,
        *,
        count: Amount | None = None,
        when: str = "",
        group: str = "",
        present: Condition | None = None,
        repeat: Amount = 1,
        unreadable: UnreadableWording | None = None,
    ) -> None:
        super().__init__(label, row, when=when, group=group, present=present, repeat=repeat, unreadable=unreadable)
        self.row, self.count = row, count

    def parse(self, supply: CardSupply, count: int | None) -> Spec:
        if count is None:
            return super().parse(supply, count)
        name, numbers, origins = self.row.name, list[Number](), list[Origin]()
        while len(numbers) < count:
            card = supply.next_card(self, count - len(numbers))
            values, messages = self.read(card, slots_per_row=count - len(numbers))
            supply.report(card, messages)
            numbers += values[name]
            origins += filter(None, [values.origin_of(name)])
        places = tuple(place for origin in origins for place in origin.parts)
        whole = Origin(self.row, origins[0].place if origins else None, places, any(one.unreadable for one in origins))
        return Spec({name: tuple(numbers)}, {name: whole})

    def punch_list(self, numbers: Sequence[Any], written_as: str = "") -> list[Line]:
        formats = {self.row.name: written_as} if written_as else None
        return [self.punch({self.row.name: part}, formats=formats) for part in chunks(numbers, len(self.row.slots))]


def _slots(field: Field, slots_per_row: int | None) -> tuple[Slot, ...]:
    return field.slots[:slots_per_row] if isinstance(field, Row) else field.slots


def _value_in(source: object, name: str) -> Any:
    return source[name] if isinstance(source, Mapping) else getattr(source, name)


def read_slot(slot: Slot, text: str) -> Part:
    """The value of `text` in a slot, by Fortran's rules. Raises ValueError."""
    if slot.letter == "A":
        return text.rstrip()
    return read_integer(text) if slot.letter == "I" else np.float32(read_real(text, slot.decimals))


def _read_part(field: Field, slot: Slot, card: Card, messages: list[Message]) -> Part | None:
    """The slot's value, or None after an error."""
    text = card.columns(*slot.columns)
    try:
        value = read_slot(slot, text)
    except ValueError as fault:
        kind = "a whole number, without a point," if slot.letter == "I" else "a number"
        hint = f"Type {kind} in these columns, or check that the card has not shifted."
        messages.append(Message("error", f"Cannot read {field.name}: {fault}.", card.at(slot.columns), hint))
        return None
    if slot.letter != "A" and " " in text.strip():
        doubt = f"{field.name} has a blank inside it, and is read as {value:g}."
        messages.append(Message("warning", doubt, card.at(slot.columns), "Check that the card has not shifted."))
    elif isinstance(field, Flag) and not field.join([value]) and field.word.strip() in text.upper():
        doubt = f"{field.word.strip()} is off its columns, so {field.name} is off."
        messages.append(Message("warning", doubt, card.at(slot.columns), "Move the word, or remove it."))
    return value


def _tab_error(card: Card) -> Message:
    column = card.text.index("\t") + 1
    hint = "Replace each tab with the blanks that put the next field in its columns."
    return Message("error", "The card holds a tab, so its columns are unknown.", card.at((column, column)), hint)


def _stray_text(card: Card, slots: list[Slot]) -> list[Message]:
    unread = list(card.columns(1, LAST_DATA_COLUMN))
    for slot in slots:
        first, last = slot.columns
        unread[first - 1 : last] = " " * len(unread[first - 1 : last])
    stray = re.search(r"\S+", "".join(unread))
    if not stray:
        return []
    text = f"No field reads these columns, so {stray[0]!r} is ignored."
    hint = "If the card has shifted, move its fields back to their columns."
    return [Message("warning", text, card.at((stray.start() + 1, stray.end())), hint)]
