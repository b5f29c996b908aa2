"""An operation's Spec as the plain values that TOML and JSON hold, and the units that go with them."""

from collections import ChainMap
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import cast

import numpy as np

from ....cards.lines import chunks
from ....cards.numbers import read_integer, shortest
from ....core.keys import SeriesKey
from ....schema.fields import Field, Integer, IntegerText, Numbers, Real, Value
from ....schema.spec import Spec
from ....schema.units import resolved
from ....series.data_types import DataTypes, standard_unit

Plain = str | int | float | bool | Sequence["Plain"] | Mapping[str, "Plain"]
Table = dict[str, Plain]


class TableWithUnits(dict[str, Plain]):
    """A table whose `units`, by key, stand in TOML as comments."""

    units: Mapping[str, str]


def plain_value(value: Value) -> Plain:
    """A value as a document holds it. A number has the fewest digits that restore its float32."""
    if isinstance(value, SeriesKey):
        return {key: part for key, part in value._asdict().items() if part}
    if isinstance(value, tuple):
        return [plain_value(number) for number in value]
    return float(shortest(value)) if isinstance(value, np.floating) else value


def plain_field(field: Field, value: Value) -> Plain:
    """A field's value. A list that holds a table is given row by row."""
    if isinstance(field, IntegerText) and value:
        with suppress(ValueError):
            return read_integer(str(value))
    plain = plain_value(value)
    if isinstance(field, Numbers) and isinstance(plain, list) and field.per_row > 1 and not len(plain) % field.per_row:
        return list(chunks(plain, field.per_row))
    return plain


def plain_table(spec: Spec) -> Table:
    return {
        key: plain_field(origin.field, value) if (origin := spec.origin_of(key)) else _plain_group(value)
        for key, value in spec.items()
    }


def table_width(fields: Sequence[Field]) -> int:
    """The length of a row, if these fields of one card are rows of a table, such as four pairs; otherwise 0."""
    if not all(isinstance(field, Real | Integer) for field in fields):
        return 0
    units = [field.unit for field in fields]
    width = next(n for n in range(1, len(units) + 1) if units == units[:n] * (len(units) // n))
    return width if 1 < width < len(units) else 0


def units_of(spec: Spec, data_types: DataTypes) -> dict[str, str]:
    """The unit of each key that has one, as this operation's own values decide it."""
    units: dict[str, str] = {}
    unit_of_type = partial(standard_unit, data_types)

    def unit_of(field: Field, row: Spec) -> str:
        return resolved(field.unit_rule, ChainMap(dict(row), cast(dict[str, object], spec)), None, unit_of_type)

    for key, value in spec.items():
        if origin := spec.origin_of(key):
            units[key] = unit_of(origin.field, spec)
        elif width := table_width(fields := _fields(value[0])):
            units[key] = "; ".join(unit_of(field, value[0]) for field in fields[:width])
        else:
            for field in fields:
                in_rows = {unit_of(field, row) for row in value}
                units[field.name] = in_rows.pop() if len(in_rows) == 1 else field.unit
    return {key: unit for key, unit in units.items() if unit}


def _fields(card: Spec) -> list[Field]:
    return [origin.field for _, _, origin in card.all_values()]


def _plain_group(cards: Sequence[Spec]) -> Plain:
    fields = _fields(cards[0])
    width = table_width(fields)
    if not width:
        return [plain_table(card) for card in cards]
    rows = list(chunks([plain_value(value) for card in cards for value in card.values()], width))
    # The last card's unused rows come back as defaults.
    unused = [field.default for field in fields[-width:]]
    while rows[-1] == unused and (len(rows) - 1) * width % len(fields):
        rows.pop()
    return rows
