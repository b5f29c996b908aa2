"""A deck's tree as TOML, with each unit in a comment. Import this only to write TOML, since it loads tomlkit."""

from collections.abc import Mapping, Sequence
from typing import cast

import tomlkit
from tomlkit import items

from ....cards.lines import chunks
from .plain import Plain, TableWithUnits

_NUMBERS_PER_LINE = 12
_HEADED_TABLES = ("period", "parameters")


def toml_text(tree: Mapping[str, Plain]) -> str:
    return tomlkit.dumps(_table(tree, {}))


def toml_item(value: Plain) -> items.Item:
    """A value that stands after its key. A long list of numbers, and any list of rows or texts, takes several lines."""
    if isinstance(value, Mapping):
        table = tomlkit.inline_table()
        parts = [toml_item(part) for part in value.values()]
        for key, part in zip(value, parts, strict=True):
            table.append(key, part)
        if parts:
            parts[0].trivia.indent = parts[-1].trivia.trail = " "
        return table
    if isinstance(value, str) or not isinstance(value, Sequence):
        return tomlkit.item(value)
    per_line = _NUMBERS_PER_LINE if value and isinstance(value[0], int | float) else 1
    array = tomlkit.array()
    if len(value) <= per_line:
        array.extend(map(toml_item, value))
        return array
    for line in chunks(value, per_line):
        array.add_line(*map(toml_item, line))
    array.add_line(indent="")
    return array


def _table(values: Mapping[str, Plain], units: Mapping[str, str]) -> items.Table:
    """One TOML table, with the `units` of its keys, and of those below it, as comments."""
    units = values.units if isinstance(values, TableWithUnits) else units
    table, values = tomlkit.table(is_super_table=False), dict(values)
    own_units = (
        cast(Mapping[str, str], values.pop("units", {})) if isinstance(values.get("parameters"), Mapping) else {}
    )
    for key, value in sorted(values.items(), key=lambda entry: _has_heading(*entry)):
        if not _has_heading(key, value):
            item = toml_item(value)
            if key in units:
                item.comment(" ".join(units[key].split())).trivia.comment_ws = "  "
        elif isinstance(value, Mapping):
            item = _table(value, own_units)
        else:
            item = items.AoT([_table(row, units) for row in cast(Sequence[Mapping[str, Plain]], value)])
        table.raw_append(key, item)
    return table


def _has_heading(key: str, value: Plain) -> bool:
    if isinstance(value, list):
        return bool(value) and isinstance(value[0], Mapping)
    return isinstance(value, Mapping) and key in _HEADED_TABLES
