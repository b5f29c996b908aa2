"""A rating as a table of a document. Its lists give the counts, and which keys it has says which cards it has."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ....cards.keywords.blocks import NumberWord, Pairs, WordField
from ....cards.keywords.numbers import from_decimal, to_decimal
from ....cards.lines import chunks
from ....core.limits import MOST_RATING_POINTS
from ....core.messages import Message, has_errors
from ....operations.ratings import cards
from ....operations.ratings.definition import RatingDefinition, RatingStore
from ....operations.ratings.implied import with_units_of
from ....operations.ratings.items import comment_value
from ....schema.fields import Field, Value
from ....schema.spec import Origin, Spec
from ....series.data_types import DataTypes
from .frame import comments
from .nodes import Node
from .plain import Plain, TableWithUnits, plain_value, units_of
from .tables import Table
from .values import given_value

_MISSING = np.float32(-999)
_LOOP = (*cards.TYPICAL_FLOOD, *cards.LOOP_LIMITS, cards.STORAGE)
_SECTION = (cards.SECTION, *cards.CHANNEL.fields, cards.ROUGHNESS)
_RECORD = cards.RECORD.fields[1:]


class RatingNodes(NamedTuple):
    """Where a rating stands in its document: its table, and the node of each number by its key."""

    table: Node
    numbers: dict[str, tuple[Node, ...]]


def rating_table(definition: RatingDefinition, data_types: DataTypes) -> TableWithUnits:
    table = TableWithUnits({"comments": list(definition.comments)} if definition.comments else {})
    for (key, *_), _, origin in definition.spec.all_values():
        table[str(key)] = plain_rating_value(origin.field, definition.spec[str(key)])
    table.units = units_of(with_units_of(definition.spec, definition.rating), data_types)
    return table


def plain_rating_value(field: Field, value: Value) -> Plain:
    """A value as a document holds it: a number as it would be typed on its card."""
    if isinstance(field, Pairs) and isinstance(value, tuple):
        return list(chunks([to_decimal(np.float32(number)) for number in value], 2))
    is_word = isinstance(field, Pairs | NumberWord)
    return to_decimal(value) if is_word and isinstance(value, np.float32) else plain_value(value)


def read_rating(node: Node, store: RatingStore) -> RatingNodes:
    """Define the rating in a table. After a fault of syntax it is not built, as every check would be in doubt."""
    faults: list[Message] = []
    reader = _RatingReader(Table(node, faults))
    notes, spec = comments(reader.table), reader.read()
    if has_errors(faults):
        store.add(RatingDefinition(spec, None, tuple(faults)))
    else:
        store.define(spec, None, notes)
    return RatingNodes(node, reader.numbers)


class _RatingReader:
    def __init__(self, table: Table) -> None:
        self.table = table
        self.numbers: dict[str, tuple[Node, ...]] = {}
        self._values: dict[str, Value] = {}
        self._origins: dict[str, Origin] = {}

    def read(self) -> Spec:
        self._need(cards.NAME)
        self._take(cards.ACTION, default="ADD")
        if self._values["action"] in cards.NEW_POINTS_ACTIONS:
            self._take(cards.UNITS)
            self._need(cards.MINIMUM_STAGE, cards.POINTS)
            self.table.close(unknown=f"{self._values['action']} gives new points alone, and no {{}}.")
        else:
            self._whole_rating()
            self.table.close()
        return Spec(self._values, self._origins)

    def _whole_rating(self) -> None:
        for field in cards.STATION.fields:
            self._take(field, default=field.blank)
        self._need(cards.UNITS)
        for field in cards.AREAS:
            self._take(field, default=field.blank)
        self._take(*cards.PRODUCTS, cards.INTERPOLATION, cards.FLOOD_STAGE, cards.FLOOD_STAGE_KIND, cards.GAGE_ZERO)
        if self._values.get("flood_stage_kind") == "P":
            self._need(cards.FLOOD_STAGE)
        self._take(cards.MINIMUM_STAGE, cards.SECONDARY_STAGE, cards.WARNING_STAGE)
        self._take(_RECORD[0], default=_MISSING if self._has_any(_RECORD) else None)
        self._take(*_RECORD[1:])
        if self._has_any((cards.POINTS, cards.MINIMUM_STAGE, cards.OFFSETS, *_SECTION, *_LOOP)):
            self._curve()
        self._items()
        self.table.asked.update(field.name for field in (cards.POINTS, cards.OFFSETS, *_SECTION, *_LOOP))

    def _curve(self) -> None:
        self._need(cards.POINTS)
        if isinstance(points := self._values.get("points"), tuple) and points:
            self._take(cards.MINIMUM_STAGE, default=np.float32(points[0]))
        self._take(cards.OFFSETS)
        if self._has_any((*_SECTION, *_LOOP)):
            area_below, slope, plain_roughness = cards.CHANNEL.fields
            self._need(cards.SECTION)
            self._take(area_below, default=area_below.blank)
            self._need(slope)
            self._take(plain_roughness, default=np.float32(2) if self._has_any([cards.ROUGHNESS]) else None)
            self._take(cards.ROUGHNESS)
        if self._has_any(_LOOP):
            self._need(*cards.TYPICAL_FLOOD)
            self._take(*cards.LOOP_LIMITS, default=_MISSING)
            self._take(cards.STORAGE)

    def _items(self) -> None:
        """The optional items, in the document's order."""
        seen = Counter[str]()
        self.table.asked.update(cards.ITEM_KEYWORDS)
        for key in self.table.nodes:
            name, _, repeat = key.partition("-")
            if name in cards.ITEM_KEYWORDS and (key == name or repeat.isdigit()) and (node := self.table.take(key)):
                seen[name] += 1
                self._store(cards.ITEMS[cards.ITEM_KEYWORDS[name]], node, name + f"-{seen[name]}" * (seen[name] > 1))

    def _has_any(self, fields: Iterable[Field]) -> bool:
        return any(field.name in self.table.nodes for field in fields)

    def _need(self, *fields: Field) -> None:
        for field in fields:
            if (node := self.table.need(field.name, field.meaning)) and field.name not in self._values:
                self._store(field, node, field.name)
                if isinstance(field, Pairs) and node.value == []:
                    self.table.faults += node.error(
                        f"The list {field.name} is empty.", f"Give the {field.meaning}."
                    ).messages

    def _take(self, *fields: Field, default: Value | None = None) -> None:
        for field in (field for field in fields if field.name not in self._values):
            if (node := self.table.take(field.name)) and node.value != []:
                self._store(field, node, field.name)
            elif default is not None:
                self._values[field.name], self._origins[field.name] = default, Origin(field, self.table.node.place)

    def _store(self, field: Field, node: Node, key: str) -> None:
        found = self.table.attempt(lambda node: _value(field, node), node, None)
        value, parts = found or (field.blank, ())
        origin = Origin(field, node.place, tuple(part.place for part in parts), unreadable=found is None)
        self._values[key], self._origins[key], self.numbers[key] = value, origin, parts


def _value(field: Field, node: Node) -> tuple[Value, tuple[Node, ...]]:
    """A field's value, with the node of each of its numbers. Raises InputError."""
    if isinstance(field, WordField) and field.letter == "A":
        return _text(field, node), (node,)
    value, parts = given_value(field, node)
    if len(parts) > 2 * MOST_RATING_POINTS or (isinstance(field, Pairs) and len(parts) % 2):
        text = f"The list {field.name} must hold whole pairs, and at most {MOST_RATING_POINTS:,}."
        raise node.error(text, f"Give rows of the {field.meaning}.")
    if isinstance(field, Pairs | NumberWord):
        numbers = tuple(from_decimal(float(part.of_type(float))) for part in parts)
        value = numbers if isinstance(field, Pairs) else numbers[0]
    return value, parts


def _text(field: WordField, node: Node) -> Value:
    if field.name == cards.ITEMS["COMMENT"].name:
        return comment_value(node.text())
    text = node.text().rstrip()
    try:
        value = field.read(text.upper() if field.prefix else text)
    except ValueError as fault:
        raise node.error(f"Cannot read {field.name}: {fault}.", field.advice) from None
    if len(text) > field.longest or (field in cards.PRODUCTS and len(text) < 3):
        fault_text = f"The value of {field.name}, {text!r}, must have {'3 or' if field.prefix else 'at most'}"
        raise node.error(f"{fault_text} {field.longest} characters.", "Correct it.")
    return value
