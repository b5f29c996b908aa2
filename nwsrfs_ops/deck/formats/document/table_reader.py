"""Taking an operation's values from its `parameters` table."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import cast

import numpy as np

from ....cards.layout import Layout, UnreadableWording
from ....cards.rules import Switch
from ....core.keys import SeriesKey
from ....core.limits import MOST_CARDS
from ....core.messages import InputError, Location, Message
from ....operations.framework.base import Operation
from ....operations.framework.context import Context
from ....operations.framework.reader import Reader
from ....operations.framework.surroundings import Surroundings
from ....schema.fields import Field, Integer, Numbers, Real, Series, Text, Value
from ....schema.spec import IncompleteSpecError, KeyPath, Origin, Spec, Values
from .implied import implied_values
from .keys import counts_of, keys_of
from .nodes import Node
from .tables import Table, group_rows
from .values import given_value

_UNKNOWN = "The operation does not read {}."
_COUNT_HINT = "Correct it, or its count."


class TableReader(Reader):
    """A Reader of a document's table. It goes on after a fault, and `close` reports what is missing or left over.

    `nodes` has the node of each value that is given, and of each number of a list, by its path in the Spec.
    """

    def __init__(self, kind: type[Operation], parameters: Node, surroundings: Surroundings) -> None:
        super().__init__(surroundings)
        self.nodes: dict[KeyPath, Node] = {}
        self._kind, self._table = kind, Table(parameters, self.messages)
        self._groups: dict[str, list[Table] | None] = {}
        self._implied = implied_values(kind, self._given_values(), self._table.nodes)
        self._left_out: list[tuple[str, Location]] = []
        self._named_intervals: list[tuple[SeriesKey, Node]] = []
        self._needed_by_switch: dict[str, dict[str, Layout]] = {}  # the keys that each switch asks for in vain
        self._may_be_on_wrong_cards = False  # or at wrong counts, because of a faulty value

    def has_more(self) -> bool:
        return any(key not in self._order for key in self._table.nodes)

    def close(self, spec: Spec) -> None:
        """Add the faults that show once the operation has asked for all that it wants."""
        if spec.is_complete and not self._may_be_on_wrong_cards:
            self._refuse_unread()
        elif not (spec.is_complete or self._kind.defines("read")):
            self._ask_for_the_rest()
        for switch, needed in self._needed_by_switch.items():
            node = self._table.nodes[switch]
            keys = dict.fromkeys(key for layout in needed.values() for key in keys_of(layout))
            text = f"With {_setting(node)} the operation needs what is missing: {', '.join(keys)}."
            self.messages.append(Message("error", text, node.place, f"Add {', '.join(needed)}, or change {switch}."))
        declared = {key for layout in self._kind.layouts for key in keys_of(layout)}
        repeated = {
            key for key in self._table.nodes if self._may_be_on_wrong_cards and key.rpartition("-")[0] in declared
        }
        self._table.close(declared | repeated, _UNKNOWN)
        for group, rows in self._groups.items():
            names = [field.name for layout in self._kind.layouts if layout.group == group for field in layout.fields]
            for row in rows or ():
                row.close(names, _UNKNOWN)

    def explained(self, message: Message) -> Message:
        """A message of `build`, which names its key if that is left out and so cannot be underlined."""
        key = next((key for key, place in self._left_out if place is message.location), "")
        return replace(message, hint=f"{message.hint} The key {key} is not given.".strip()) if key else message

    def interval_faults(self, context: Context) -> Iterator[Message]:
        """Errors for the series that are named with one interval, and that the operation takes at another."""
        for key, node in self._named_intervals:
            used = [other.interval for _, other in context.uses if other[:2] == key[:2]]
            if used and key.interval not in used:
                text = f"The operation takes {node.name} at an interval of {used[0]} hours, not {key.interval}."
                yield Message("error", text, node.place, "Make the intervals equal, or leave this one out.")

    def _fetch(self, layout: Layout, count: int | None, unreadable: UnreadableWording | None) -> Spec:
        table, implied, start = self._table, self._implied, cast(KeyPath, ())
        if layout.group:
            row = self._next_row(layout)
            table, start = self._row(layout, row), (layout.group, row)
            implied_rows = cast(Sequence[Mapping[str, object]], implied.get(layout.group, ()))
            implied = implied_rows[row] if row < len(implied_rows) else {}
        values, origins = {}, {}
        for field in layout.fields:
            key = self._key(layout, field)
            length = (len(field.slots) or None) if count is None else count
            if node := table.take(key):
                value, origin = self._given(field, table, node, (*start, key), length, is_counted=count is not None)
            else:
                value = _left_out_value(field, implied.get(key, field.default), length)
                origin = self._origin_of_left_out(field, key, table, value)
                if value is None:
                    self._note_missing(layout, table, key, field.meaning)
            if origin.unreadable:
                value = _left_out_value(field, 0, length) if isinstance(field, Numbers) else None
                self._may_be_on_wrong_cards |= isinstance(field, Integer | Text) or count is not None
            values[field.name], origins[field.name] = field.blank if value is None else value, origin
        return Spec(values, origins)

    def _given(
        self, field: Field, table: Table, node: Node, path: KeyPath, length: int | None, *, is_counted: bool
    ) -> tuple[Value | None, Origin]:
        value, origin, parts = table.value(field, node)
        self.nodes[path] = node
        if isinstance(field, Series) and isinstance(value, SeriesKey) and not field.interval_columns and value.interval:
            self._named_intervals.append((value, node))
            return value.every(0), origin
        if not isinstance(field, Numbers) or origin.unreadable:
            return value, origin
        self.nodes |= {(*path, index): part for index, part in enumerate(parts)}
        if length is None or length == len(parts):
            return value, origin
        filling = None if is_counted else _left_out_value(field, field.default, length - len(parts))
        if isinstance(filling, tuple) and isinstance(value, tuple) and len(parts) < length:
            return cast(Value, value + filling), origin._replace(parts=origin.parts + (node.place,) * len(filling))
        if not (is_counted and self._may_be_on_wrong_cards):
            text = f"{node.name} needs {length} values, and has {len(parts)}."
            self.messages.append(Message("error", text, node.place, _COUNT_HINT if is_counted else "Correct the list."))
        return None, origin._replace(unreadable=True)

    def _origin_of_left_out(self, field: Field, key: str, table: Table, value: Value | None) -> Origin:
        place = table.node.place
        counted = [keys_of(layout)[0] for layout in self._kind.layouts if key in counts_of(layout)]
        if listed := next((table.nodes[name] for name in counted if name in table.nodes), None):
            place = listed.place
        elif self._implied.get(key) in (None, 0):
            self._left_out.append((counted[0] if counted else key, place))
        parts = len(value) if isinstance(field, Numbers) and isinstance(value, tuple) else len(field.slots)
        return Origin(field, place, (place,) * parts, unreadable=value is None)

    def _note_missing(self, layout: Layout, table: Table, key: str, meaning: str) -> None:
        """Note a missing key. Those of a wholly absent card share one error, at the switch that asks for them."""
        switch = layout.present.field if isinstance(layout.present, Switch) else ""
        if switch in self._table.nodes and self._table.nodes.keys().isdisjoint(keys_of(layout)):
            self._needed_by_switch.setdefault(switch, {})[key] = layout
        elif (
            layout.present is None
            or not self._may_be_on_wrong_cards
            or not self._table.nodes.keys().isdisjoint(keys_of(layout))
        ):
            table.need(key, meaning)

    def _has_next_row(self, layout: Layout) -> bool:
        rows = self._groups.get(layout.group)
        return not rows or self._next_row(layout) < len(rows)

    def _row(self, layout: Layout, number: int) -> Table:
        node = self._table.take(layout.group)
        if node and layout.group not in self._groups:
            self._groups[layout.group] = self._table.attempt(
                lambda group: group_rows(layout, group, self.messages), node, None
            )
        rows = self._groups.get(layout.group)
        if rows and number < len(rows):
            return rows[number]
        if node is None:
            names = ", ".join(field.name for field in layout.fields)
            self._note_missing(layout, self._table, layout.group, f"a list of tables, each with {names}")
        elif rows is not None and not self._may_be_on_wrong_cards:
            text = f"{layout.group} needs more than its {len(rows)} entries."
            hint = f"It needs an entry {layout.when}." if layout.when else _COUNT_HINT
            self.messages.append(Message("error", text, node.place, hint))
        self._may_be_on_wrong_cards = True
        raise IncompleteSpecError

    def _given_values(self) -> Values:
        """The values that can be read. The faults of the others are reported when the operation asks for them."""
        given: dict[str, object] = {}
        for layout in self._kind.layouts:
            if not layout.group:
                given = _readable(layout, self._table) | given
            elif node := self._table.nodes.get(layout.group):
                with suppress(InputError):
                    given[layout.group] = tuple(Values(_readable(layout, row)) for row in group_rows(layout, node, []))
        return Values(given)

    def _ask_for_the_rest(self) -> None:
        """Where the reading broke off, find the faults of the later cards that are always there."""
        done = {layout for layout, _ in self.cards}
        for layout in self._kind.layouts:
            if layout not in done and layout.present is None and layout.count is None and not layout.group:
                self._fetch(layout, None, None)

    def _refuse_unread(self) -> None:
        """Errors for the keys and the rows that a count or a switch leaves out."""
        by_switch: dict[str, list[Node]] = {}
        for key in self._table.unasked():
            node, layout = self._table.nodes[key], self._card_with(key)
            if layout is None or node.value == []:
                continue
            if fault := self._fault_in(layout, node):
                self.messages += fault.messages
            elif switch := self._given_switch(layout):
                by_switch.setdefault(switch, []).append(node)
            else:
                hint = f"It is read {layout.when}." if layout.when else "Remove it, or change what leaves it out."
                self.messages.append(Message("error", _UNKNOWN.format(key), node.place, hint))
        for switch, nodes in by_switch.items():
            unread = f"{', '.join(node.name for node in nodes)} with {_setting(self._table.nodes[switch])}"
            hint = f"Change {switch}, or remove what it leaves out."
            self.messages.append(Message("error", _UNKNOWN.format(unread), nodes[0].place, hint))
        for group, rows in self._groups.items():
            if rows and len(rows) > (taken := len(self._rows[group])):
                text = f"The operation does not read {group} beyond {taken} of its {len(rows)} entries."
                self.messages.append(Message("error", text, rows[taken].node.place, _COUNT_HINT))

    @staticmethod
    def _fault_in(layout: Layout, node: Node) -> InputError | None:
        """Why a value cannot be read. It then implies no count or switch, which is why it was not asked for."""
        try:
            if layout.group:
                group_rows(layout, node, [])
            else:
                given_value(next(field for field in layout.fields if field.name == node.name), node)
        except InputError as fault:
            return fault
        return None

    def _card_with(self, key: str) -> Layout | None:
        return next((layout for layout in self._kind.layouts if key in keys_of(layout)), None)

    def _given_switch(self, layout: Layout | None) -> str:
        """The key that leaves a card out: its own switch or count, or that of the card on which this stands."""
        if layout is None:
            return ""
        for name in [layout.present.field] if isinstance(layout.present, Switch) else counts_of(layout):
            if name in self._table.asked:
                return name if name in self._table.nodes else ""
            return self._given_switch(self._card_with(name))
        return ""


def _readable(layout: Layout, table: Table) -> dict[str, Value]:
    values = {}
    for field in (field for field in layout.fields if field.name in table.nodes):
        with suppress(InputError):
            values[field.name] = given_value(field, table.nodes[field.name]).value
    return values


def _left_out_value(field: Field, setting: object, length: int | None) -> Value | None:
    """A default or an implied value, in the field's own type. None means that the key must be given."""
    if isinstance(field, Numbers):
        number = int if field.integers else np.float32
        if isinstance(setting, tuple):
            return tuple(map(number, setting))
        if length is None or length > MOST_CARDS or (setting is None and length):
            return None
        return tuple(number(cast(float, setting)) for _ in range(length))
    if setting is None:
        return None
    if isinstance(field, Real | Integer):
        return (np.float32 if isinstance(field, Real) else int)(cast(float, setting))
    return cast(Value, setting or field.blank)


def _setting(node: Node) -> str:
    return f"{node.name} = {json.dumps(node.value, default=str)}"
