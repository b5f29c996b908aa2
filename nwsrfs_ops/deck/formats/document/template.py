"""A commented TOML start for one operation, made from its declarations."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import cast

import numpy as np

from ....cards.layout import Layout, UnreadableWording
from ....cards.rules import Switch
from ....core.keys import SeriesKey
from ....operations.framework.base import Operation
from ....operations.framework.reader import Reader
from ....operations.framework.series_table import SeriesTable
from ....operations.framework.setting_up import parse
from ....operations.framework.surroundings import Surroundings
from ....schema.fields import Field, Flag, Integer, Numbers, Real, Series, Value
from ....schema.spec import IncompleteSpecError, Origin, Spec, Values
from ....series.data_types import builtin_data_types
from . import FORMAT, VERSION
from .implied import implied_values
from .plain import Plain, plain_field, table_width
from .toml_text import toml_item

_USUAL_HOURS = 6
_MOST_CARDS = 100  # a plug-in may ask for cards until it meets a mark that no placeholder has
_HEADING = """\
# Fill in the values. A key that is commented out may be left out.
format = "{format}"
version = {version}
kind = "operations"

[[operations]]
identifier = {identifier}
name = "MAIN"

[operations.parameters]
"""


def template_text(identifier: str, kind: type[Operation]) -> str:
    """A document with this operation alone. The keys that it needs are live, with placeholders for values."""
    heading = _HEADING.format(format=FORMAT, version=VERSION, identifier=toml_item(identifier).as_string())
    template = _Template(kind)
    body = "\n".join(line for layout in kind.layouts for line in template.card_lines(layout))
    return heading + re.sub("\n{3,}", "\n\n", body).strip("\n") + "\n"


class _Template(Reader):
    """Finds the cards that an operation needs by giving it placeholders: switches off, and one of what is counted."""

    def __init__(self, kind: type[Operation]) -> None:
        super().__init__(Surroundings(SeriesTable(builtin_data_types(), implicit=True), False, False))
        self._switches = {layout.present.field for layout in kind.layouts if isinstance(layout.present, Switch)}
        self._needed: set[str] = set()
        self._spec = parse(kind, self)
        # Counts and switches are left to follow from the lists, so that a list can be lengthened freely.
        keys = (key for key in self._spec if key in self._needed - self._switches)
        lists = Values({key: self._spec[key] for key in keys if isinstance(self._spec[key], tuple)})
        self._implied = {key for key, value in implied_values(kind, lists, lists).items() if value is not None}

    def card_lines(self, layout: Layout) -> list[str]:
        """The lines of a card. A group, and a card that is not always there, stand apart under their condition."""
        was_read = any(layout is read for read, _ in self.cards)
        if layout.group:
            lines = list(
                _group_lines(layout, self._spec[layout.group] if was_read else (), layout.group in self._needed)
            )
        else:
            is_live = was_read or not (self._spec.is_complete or layout.present or layout.when)
            # Another form of the card may have given a field its line already.
            fields = [field for field in layout.fields if is_live or field.name not in self._spec]
            lines = [line for field in fields for line in self._field_lines(layout, field, is_live)]
            if is_live:
                return lines
        return ["", f"# {_condition(layout)}:", *lines, ""]

    def _field_lines(self, layout: Layout, field: Field, is_live: bool) -> Iterator[str]:
        """The lines of a field's key. A field that a plug-in reads twice has two keys."""
        values = {
            key: value for key, value in self._spec.items() if is_live and re.sub(r"-\d+$", "", key) == field.name
        }
        values = values or {field.name: _placeholder(field, _usual_length(layout), field.name in self._switches)}
        for key, value in values.items():
            plain, remark = _plain(field, value), _description(field)
            is_needed = field.default is None and key not in self._implied and plain != []
            if key in self._implied:
                remark += "; follows from the rest"
            elif is_needed and not is_live:
                remark += "; needed here"
            yield from _key_lines(key, plain, remark, is_live=is_live and is_needed)

    def read_to_end(self, layout: Layout, is_end: Callable[[Spec], bool], end: Mapping[str, Value]) -> None:
        self.read(layout)

    def _fetch(self, layout: Layout, count: int | None, unreadable: UnreadableWording | None) -> Spec:
        if len(self.cards) >= _MOST_CARDS:
            raise IncompleteSpecError
        self._needed |= {layout.group or field.name for field in layout.fields if field.default is None}
        values = {field.name: _placeholder(field, count, field.name in self._switches) for field in layout.fields}
        return Spec(values, {field.name: Origin(field) for field in layout.fields})


def _usual_length(layout: Layout) -> int | None:
    if isinstance(layout.count, int):
        return layout.count
    field = layout.fields[0]
    return field.per_row if isinstance(field, Numbers) and (layout.count is not None or not field.slots) else None


def _placeholder(field: Field, count: int | None, is_switch: bool = False) -> Value:
    """A field's default, or else a value of its type that asks for as little as possible."""
    if isinstance(field, Series):
        if field.choices:
            return SeriesKey(str(field.choices[0]))
        return SeriesKey(interval=_USUAL_HOURS if field.interval_columns else 0)
    if field.default is not None:
        setting = field.default
    elif field.choices:
        setting = field.choices[0]
    elif isinstance(field, Integer | Numbers) and field.role == "structure" and not is_switch:
        setting = _USUAL_HOURS if field.unit == "h" else 1
    else:
        setting = 0 if isinstance(field, Integer | Real | Numbers) else ""
    if isinstance(field, Numbers):
        number = int(setting) if field.integers else np.float32(setting)
        return (number,) * (len(field.slots) if count is None else count)
    return np.float32(setting) if isinstance(field, Real) else cast(Value, setting)


def _plain(field: Field, value: Value) -> Plain:
    if isinstance(field, Series) and isinstance(value, SeriesKey):
        return dict(zip(SeriesKey._fields, value[: len(field.slots)], strict=False))
    return plain_field(field, value)


def _group_lines(layout: Layout, cards: Sequence[Spec], is_needed: bool) -> Iterator[str]:
    width = table_width(layout.fields)
    fields = layout.fields[: width or None]
    yield from (f"#   {field.name}: {_description(field)}" for field in fields)
    blank = Spec({field.name: _placeholder(field, _usual_length(layout)) for field in fields}, {})
    rows = [{field.name: _plain(field, card[field.name]) for field in fields} for card in cards or [blank]]
    value: Plain = [list(row.values()) for row in rows] if width else rows
    yield from _key_lines(layout.group, value, "", is_live=is_needed and bool(cards))


def _key_lines(key: str, value: Plain, remark: str, *, is_live: bool) -> list[str]:
    text = f"{key} = {toml_item(value).as_string()}" + (f"  # {remark}" if remark else "")
    return [line if is_live else f"# {line}" for line in text.split("\n")]


def _description(field: Field) -> str:
    parts = [field.meaning + f" [{field.unit}]" * bool(field.unit)]
    if isinstance(field, Flag):
        parts[0] = field.meaning.removeprefix(f"`{field.word.strip()}`: ")
    elif any(str(choice) not in field.meaning for choice in field.choices):
        parts.append("one of " + ", ".join(map(str, field.choices)))
    if field.bounds:
        parts.append("usually {:g} to {:g}".format(*field.bounds))
    return " ".join("; ".join(parts).replace("`", "").split())


def _condition(layout: Layout) -> str:
    words = " ".join((layout.when or "only in some cases").replace("`", "").split()).rstrip(".")
    switch = f" (see {layout.present.field})" if isinstance(layout.present, Switch) else ""
    return words[:1].upper() + words[1:] + switch
