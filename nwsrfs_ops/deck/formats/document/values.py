"""A field's value, from the forms in which a document may give it."""

from typing import NamedTuple

import numpy as np

from ....core.keys import SeriesKey
from ....core.precision import LARGEST_REAL
from ....schema.fields import Field, Flag, IntegerText, Number, Numbers, Part, Series, Slot, Value
from .nodes import Node

_LARGEST_INTEGER = 2**31 - 1


class Given(NamedTuple):
    """A value, with the node of each number of a list or of each part of a series' name."""

    value: Value
    parts: tuple[Node, ...]


def given_value(field: Field, node: Node) -> Given:
    """The value of `field` in `node`. A series keeps any interval that is given with it. Raises InputError."""
    if isinstance(field, Flag):
        return Given(node.of_type(bool), (node,))
    if isinstance(field, Series):
        return _series(field, node)
    if isinstance(field, Numbers):
        return _numbers(field, node)
    if isinstance(field, IntegerText) and not isinstance(node.value, str):
        return Given(field.typed(_integer(node, field.slots[0].width)), (node,))
    return Given(field.join([_part(field.slots[0], node)]), (node,))


def name_parts(node: Node) -> dict[str, Node]:
    """The id, type and interval of a series that is given as a table, or as ID.TYPE.DT or ID.TYPE."""
    if isinstance(node.value, dict):
        return node.members()
    if not isinstance(node.value, str):
        hint = 'Give it as "ID.TYPE.DT", or as a table of id, type and interval.'
        raise node.error(f"The value of {node.name} must be the name of a series.", hint)
    try:
        parts: tuple[object, ...] = SeriesKey.parse(node.value)
    except ValueError:
        parts = tuple(node.value.rsplit(".", 1))
    return {key: node._replace(value=part) for key, part in zip(SeriesKey._fields, parts, strict=False)}


def limited_text(node: Node, most: int) -> str:
    """Text without trailing blanks. The listing and the punched cards have room for `most` characters."""
    text = node.text().rstrip()
    if len(text) > most:
        raise node.error(f"The value of {node.name}, {text!r}, does not fit its {most} characters.", "Shorten it.")
    return text


def _series(field: Series, node: Node) -> Given:
    nodes = name_parts(node)
    for key in nodes.keys() - SeriesKey._fields:
        raise nodes[key].error(f"The key {key} has no meaning in {node.name}.", "Use id, type and interval.")
    slots = (*field.slots, Slot((1, 2), "I"))
    parts = [
        _part(slot, nodes[key]) if key in nodes else blank
        for slot, (key, blank) in zip(slots, SeriesKey._field_defaults.items(), strict=False)
    ]
    return Given(field.join(parts), tuple(nodes.get(key, node) for key in SeriesKey._fields[: len(field.slots)]))


def _numbers(field: Numbers, node: Node) -> Given:
    if not isinstance(node.value, list | int | float):
        raise node.error(f"The value of {node.name} must be a list of numbers.")
    items = node.items() if isinstance(node.value, list) else [node]
    if field.per_row > 1 and any(isinstance(item.value, list) for item in items):
        for row in items:
            if len(row.items()) != field.per_row:
                text = f"A row of {node.name} needs {field.per_row} values, and this has {len(row.items())}."
                raise row.error(text, f"It holds: {field.meaning}.")
        items = [item for row in items for item in row.items()]
    width = field.slots[0].width if field.slots else None
    numbers: list[Number] = [_integer(item, width) if field.integers else _real(item) for item in items]
    return Given(tuple(numbers), tuple(items))


def _part(slot: Slot, node: Node) -> Part:
    if slot.letter != "A":
        return _integer(node, slot.width) if slot.letter == "I" else _real(node)
    if "\t" in (text := limited_text(node, slot.width)):
        raise node.error(f"The text of {node.name} holds a tab.", "Replace it with a blank.")
    return text


def _integer(node: Node, digits: int | None) -> int:
    """A whole number within the range of its columns, since the listing shows it in as many."""
    value = node.of_type(int)
    low, high = (1 - 10 ** (digits - 1), 10**digits - 1) if digits else (-_LARGEST_INTEGER, _LARGEST_INTEGER)
    if not low <= value <= high:
        raise node.error(f"The value of {node.name} does not fit its range, {low} to {high}.", "Correct it.")
    return value


def _real(node: Node) -> np.float32:
    value = node.of_type(float)
    with np.errstate(all="ignore"):
        if not abs(value) <= LARGEST_REAL or (value and not np.float32(value)):
            raise node.error(f"The value of {node.name} is not a number that single precision can hold.")
        return np.float32(value)
