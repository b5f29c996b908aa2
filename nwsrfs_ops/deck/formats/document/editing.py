"""A document's own text with the values that have changed since it was read, and nothing else touched.

The edits are made at the offsets that the reader found. tomlkit cannot make them: it has no JSON, and it regroups
[[series]] and [[operations]] where a document alternates between them.
"""

import json
import re
from collections.abc import Mapping
from dataclasses import replace

from ....cards.writing import CardWriter
from ....core.messages import raise_errors
from ....operations.ratings.writing import RatingWriter
from ....schema.spec import KeyPath, Spec
from ....series.data_types import DataTypes
from ...model import Deck, Step
from . import VERSION, is_json
from .nodes import Node
from .operations import OperationNodes
from .places import Entry, Places
from .plain import Plain, plain_field, plain_table, plain_value, units_of
from .ratings import RatingNodes, plain_rating_value
from .reading import DocumentReader

_RAW_CARDS = "This document holds the rating as raw cards. Convert it to JSON or TOML, whichever it is not, first."
_COMMA_AFTER = re.compile(r"\s*,\s*")
_LAST_NAME = re.compile(r"""(?:"[^"]*"|'[^']*'|[\w-]+)(\s*[=:]\s*)$""")


def edited_text(text: str, deck: Deck, data_dir: str) -> str:
    """`text`, from which `deck` was read, with the deck's present values and with this `data_dir`."""
    document = DocumentReader(text, deck.path, deck.data_types)
    editor = _Editor(document.root.places)
    if data_dir != document.deck.data_dir:
        top = document.root.members()
        editor.change(document.root, {"data_dir": data_dir or None}, after=top.get("kind") or top["version"])
        editor.replace(top["version"], VERSION)  # version 1 had no such key
    for nodes, old, new in zip(document.operations, _steps(document.deck), _steps(deck), strict=True):
        if old.previous_name != new.previous_name:
            own = nodes.table.members()
            editor.change(nodes.table, {"previous_name": new.previous_name}, after=own.get("name") or own["identifier"])
        if repr(old.spec) != repr(new.spec):  # which, unlike ==, tells -0.0 from 0.0
            _edit_operation(editor, nodes, old.spec, new.spec, deck.data_types)
    _edit_ratings(editor, document, deck)
    return editor.applied_to(text)


def _edit_ratings(editor: "_Editor", document: DocumentReader, deck: Deck) -> None:
    """Change the numbers that differ, in tables and on raw cards."""
    pairs = list(zip(document.deck.rating_definitions, deck.rating_definitions, strict=True))
    for nodes, (old, new) in zip(document.ratings, pairs, strict=False):
        _edit_rating(editor, nodes, old.spec, new.spec)
    writer, texts = CardWriter(), dict[int, list[str]]()
    for old, new in pairs:
        if old.typed and old.spec != new.spec:
            texts |= zip(map(id, old.typed.cards), RatingWriter(new, writer).retyped(old.typed.cards), strict=True)
    raise_errors(replace(message, severity="error", hint=_RAW_CARDS) for message in writer.messages)
    for node, cards in document.raw_cards:
        if any(id(card) in texts for card in cards):
            editor.replace(node, [text for card in cards for text in texts.get(id(card), [card.text])])


def _edit_rating(editor: "_Editor", nodes: RatingNodes, old: Spec, new: Spec) -> None:
    for key, value in new.items():
        if not (origin := new.origin_of(key)):
            continue
        plain, has_moved = (
            plain_rating_value(origin.field, value),
            key == "minimum_stage" and old.points[0] != new.points[0],
        )
        if key not in nodes.numbers:  # it was left to its default
            editor.change(nodes.table, {key: plain} if value != old[key] or has_moved else {})
        elif value != old[key]:
            before, after = (one if isinstance(one, tuple) else (one,) for one in (old[key], value))
            for node, was, number in zip(nodes.numbers[key], before, after, strict=True):
                if number != was:
                    editor.replace(node, plain_rating_value(origin.field, number))


def _steps(deck: Deck) -> list[Step]:
    return [step for segment in deck.definitions for step in segment.steps if not step.inserted]


def _edit_operation(editor: "_Editor", nodes: OperationNodes, old: Spec, new: Spec, data_types: DataTypes) -> None:
    own, table = nodes.table.members(), plain_table(new)
    before, after = _leaves(old), _leaves(new)
    changed = [path for path in before | after if repr(before.get(path)) != repr(after.get(path))]
    in_place = {path for path in changed if path in before and path in after and path in nodes.values}
    rewritten = {str(path[0]): table.get(str(path[0])) for path in changed if path not in in_place}
    if "parameters" not in own or (rewritten and not editor.last_entry(own["parameters"], rewritten)):
        editor.change(nodes.table, {"cards": None, "parameters": table}, after=own["identifier"])
        return
    for path in in_place:
        if path[0] not in rewritten:
            editor.replace(nodes.values[path], after[path])
    editor.change(own["parameters"], rewritten)
    old_units, units = units_of(old, data_types), units_of(new, data_types)
    for key, node in own["units"].members().items() if "units" in own else ():
        if key in units and node.value == old_units.get(key) != units[key]:
            editor.replace(node, units[key])


def _leaves(spec: Spec) -> dict[KeyPath, Plain]:
    """Each value by its path, and each number of a list apart."""
    leaves: dict[KeyPath, Plain] = {}
    for path, value, origin in spec.all_values():
        plain = plain_value(value) if isinstance(value, tuple) else plain_field(origin.field, value)
        if isinstance(plain, list):
            leaves |= {(*path, index): number for index, number in enumerate(plain)}
        else:
            leaves[path] = plain
    return leaves


class _Editor:
    """Gathers replacements for stretches of a document's text."""

    def __init__(self, places: Places) -> None:
        self._text, self._entries, self._is_json = places.text, places.entries, is_json(places.text)
        self._edits: list[tuple[int, int, str]] = []
        self._commas_removed: set[int] = set()

    def applied_to(self, text: str) -> str:
        pieces, position = [], 0
        for start, end, new in sorted(self._edits, key=lambda edit: edit[:2]):
            pieces += [text[position:start], new]
            position = max(position, end)
        return "".join([*pieces, text[position:]])

    def replace(self, node: Node, value: Plain) -> None:
        entry = self._entries[node.path]
        self._edits.append((entry.value or entry.start, entry.end, self._spelled(value)))

    def change(self, table: Node, values: Mapping[str, Plain | None], after: Node | None = None) -> None:
        """Give keys of a table other values, or with None remove them. New keys follow `after`, or else the last."""
        members = table.members()
        for key, node in members.items():
            if (value := values.get(key)) is not None and self._has_own_text(node):
                self.replace(node, value)
            elif key in values:
                self._remove(node)
        for key, value in values.items():
            if value is not None and not (key in members and self._has_own_text(members[key])):
                anchor = self._entries[after.path] if after else self.last_entry(table, values)
                assert anchor is not None
                self._insert(anchor, key, value)

    def last_entry(self, table: Node, changing: Mapping[str, Plain | None]) -> Entry | None:
        """The last key that stands in the table itself and is not about to be removed."""
        staying = (node for key, node in table.members().items() if changing.get(key, "") is not None)
        return max((self._entries[node.path] for node in staying if self._has_own_text(node)), default=None)

    def _has_own_text(self, node: Node) -> bool:
        """Whether the value stands after its key, unlike a table that is made by headings or by dotted keys."""
        return node.path in self._entries and self._entries[node.path].value is not None

    def _insert(self, anchor: Entry, key: str, value: Plain) -> None:
        """Add a key after `anchor`, with the same indentation, dotted prefix and spacing."""
        name = json.dumps(key) if self._is_json or not re.fullmatch(r"[\w-]+", key, re.ASCII) else key
        line = _LAST_NAME.sub(lambda old: name + old[1], self._text[anchor.start : anchor.value]) + self._spelled(value)
        before = self._text[self._line_start(anchor.start) : anchor.start]
        if anchor.enclosed:
            self._edits.append((anchor.end, anchor.end, (", " if before.strip() else f",\n{before}") + line))
        else:
            end = self._line_end(anchor.end)
            self._edits.append((end, end, f"\n{before}{line}"))

    def _remove(self, node: Node) -> None:
        if entry := self._entries.get(node.path):
            self._edits.append((*self._extent(entry), ""))
        if not self._has_own_text(node):
            for inner in node.items() if isinstance(node.value, list) else node.members().values():
                self._remove(inner)

    def _extent(self, entry: Entry) -> tuple[int, int]:
        """An entry with its whole lines, or with one of the commas beside it."""
        if not entry.enclosed:
            return max(self._line_start(entry.start) - 1, 0), self._line_end(entry.end)
        before = len(self._text[: entry.start].rstrip()) - 1
        if self._text[before] == "," and before not in self._commas_removed:
            return before, entry.end
        if after := _COMMA_AFTER.match(self._text, entry.end):
            self._commas_removed.add(self._text.index(",", entry.end))
        return entry.start, after.end() if after else entry.end

    def _line_start(self, offset: int) -> int:
        return self._text.rfind("\n", 0, offset) + 1

    def _line_end(self, offset: int) -> int:
        end = self._text.find("\n", offset)
        return len(self._text) if end < 0 else end

    def _spelled(self, value: Plain) -> str:
        if self._is_json:
            return json.dumps(value, ensure_ascii=False)
        from .toml_text import toml_item

        return toml_item(value).as_string()
