"""Gathering an operation's values into a Spec. Each format of deck has its own Reader."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import cast

from ...cards.layout import Layout, UnreadableWording
from ...cards.rules import amount
from ...core.messages import Message
from ...schema.fields import Field, Value
from ...schema.spec import IncompleteSpecError, Origin, Spec, Values
from .surroundings import Surroundings

# Values by key, without places. A group is a sequence of rows.
PlainValues = Mapping[str, "Value | Sequence[PlainValues]"]


class Reader(ABC):
    """The source of an operation's values, which `parse` asks card by card. `messages` has the faults of syntax."""

    def __init__(self, surroundings: Surroundings) -> None:
        self.surroundings = surroundings
        self.messages: list[Message] = []
        self.cards: list[tuple[Layout, Spec]] = []
        self.known = Values({"calibration": surroundings.calibration, "data_types": surroundings.table.data_types})
        self._values: dict[str, Value] = {}
        self._rows: dict[str, list[Spec]] = {}
        self._origins: dict[str, Origin] = {}
        self._order: dict[str, None] = {}
        self._blanks: dict[str, Value] = {}

    @abstractmethod
    def _fetch(self, layout: Layout, count: int | None, unreadable: UnreadableWording | None) -> Spec:
        """The values of the next card, by field name. Raises IncompleteSpecError once a message says why."""

    def has_more(self) -> bool:
        """Whether the source gives values that have not been read."""
        return True

    def follow(self, layout: Layout) -> None:
        """Read the card as often as its own rules say."""
        is_there = layout.present is None or layout.present(self.known)
        times = amount(layout.repeat, self.known) if is_there else 0
        for _ in range(times):
            self.read(layout)
        if not times:
            self._blanks |= layout.blanks
            vars(self.known).update(layout.blanks | vars(self.known))

    def read(self, layout: Layout, count: int | None = None, unreadable: UnreadableWording | None = None) -> Spec:
        """Read the card once. Of a list, read `count` numbers: by default, as many as its own rule says."""
        for name in layout.blanks:  # another form of this card, which is not there, may have the same fields
            self._blanks.pop(name, None)
        rule = layout.count if count is None else count
        card = self._fetch(layout, None if rule is None else amount(rule, self.known), unreadable)
        return self._keep(layout, card)

    def _keep(self, layout: Layout, card: Spec) -> Spec:
        self.cards.append((layout, card))
        vars(self.known).update(vars(card))
        if layout.group:
            self._order[layout.group] = None
            self._rows.setdefault(layout.group, []).append(card)
            vars(self.known)[layout.group] = self._rows[layout.group]
            return card
        for field in layout.fields:
            key = self._key(layout, field)
            self._order[key], self._values[key] = None, card[field.name]
            self._origins[key] = card.origin_of(field.name) or Origin(field)
        return card

    def read_to_end(self, layout: Layout, is_end: Callable[[Spec], bool], end: Mapping[str, Value]) -> None:
        """Read a group's cards up to the one that ends it. Where a document leaves that out, it is `end`."""
        while self._has_next_row(layout):
            if is_end(self.read(layout)):
                return
        values = {field.name: end.get(field.name, field.blank) for field in layout.fields}
        self._keep(layout, Spec(values, {field.name: Origin(field) for field in layout.fields}))

    def _has_next_row(self, layout: Layout) -> bool:
        """Whether to ask for another row of a group that has an end card. Only a document can do without one."""
        return True

    def spec(self, layouts: Sequence[Layout], *, is_complete: bool) -> Spec:
        """All that has been read. `layouts` are all the cards that the operation may have."""
        values = {key: tuple(self._rows[key]) if key in self._rows else self._values[key] for key in self._order}
        blanks = {key: blank for layout in layouts for key, blank in layout.blanks.items()}
        return Spec(values, self._origins, blanks if is_complete else self._blanks, is_complete=is_complete)

    def _key(self, layout: Layout, field: Field) -> str:
        """The key of a field that is about to be read: its name or, if read again outside a group, name-2 and so on."""
        key, reading = field.name, 1
        while not layout.group and key in self._values:
            reading += 1
            key = f"{field.name}-{reading}"
        return key

    def _next_row(self, layout: Layout) -> int:
        """The number of the group's row that is about to be read, counted from 0."""
        return len(self._rows.get(layout.group, ()))


class SpecReader(Reader):
    """A Reader of a Spec, with any `changes` in place of its values. It stops where they do not fit the cards."""

    def __init__(self, spec: Spec, surroundings: Surroundings, changes: PlainValues | None = None) -> None:
        super().__init__(surroundings)
        self._spec, self._changes = spec, changes or {}

    def has_more(self) -> bool:
        return any(key not in self._order for key in (*self._spec, *self._changes))

    def _fetch(self, layout: Layout, count: int | None, unreadable: UnreadableWording | None) -> Spec:
        old, changes = self._spec, self._changes
        if group := layout.group:
            row, old_rows = self._next_row(layout), old.get(group, ())
            new_rows = cast(Sequence[PlainValues], changes.get(group, [{}] * len(old_rows)))
            if row >= len(new_rows):
                raise IncompleteSpecError
            old, changes = old_rows[row] if row < len(old_rows) else Spec({}, {}), new_rows[row]
        values, origins = {}, {}
        for field in layout.fields:
            key = self._key(layout, field)
            if key not in changes and key not in old and count != 0:
                raise IncompleteSpecError
            values[field.name] = cast(Value, changes[key] if key in changes else old.get(key, ()))
            origins[field.name] = old.origin_of(key) or Origin(field)
        card = Spec(values, origins)
        if count is not None and len(card[layout.fields[0].name]) != count:
            raise IncompleteSpecError
        return card
