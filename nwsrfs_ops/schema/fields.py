"""The kinds of field. A field declares one named value of an operation: its type, unit, role and columns."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Literal, NamedTuple, TypedDict, Unpack, cast

import numpy as np

from ..core.keys import NO_SERIES, SeriesKey
from .units import Unit

Columns = tuple[int, int]
Letter = Literal["A", "I", "F"]
Role = Literal["parameter", "carryover", "structure"]
Number = np.float32 | int
Part = Number | str  # what one slot holds
Value = Number | bool | str | SeriesKey | tuple[Number, ...]


class Slot(NamedTuple):
    """Adjacent columns that hold one text (A), whole number (I) or real (F). A series or a row takes several slots."""

    columns: Columns
    letter: Letter
    decimals: int = 0  # implied where no point is typed
    punch: str = ""

    @property
    def width(self) -> int:
        return self.columns[1] - self.columns[0] + 1

    @property
    def read_as(self) -> str:
        """The Fortran descriptor that reads it, such as F5.1."""
        return f"{self.letter}{self.width}" + (f".{self.decimals}" if self.letter == "F" else "")

    @property
    def punch_as(self) -> str:
        return self.punch or self.read_as


class Facts(TypedDict, total=False):
    """What may be declared of any field.

    default: what a document means by leaving the field out; of a list, each element. Without one it must be given.
    role: a parameter can be calibrated, carryover is a state at the start, and structure says what is computed.
    choices: the words or numbers that mean something.
    bounds: the usual range, in the field's unit or, where the deck chooses that, in the metric one.
    """

    default: float | str | None
    role: Role
    choices: Sequence[str | int]
    bounds: tuple[float, float]


class Field:
    """One named value. `unit` is in words; `unit_rule` can tell the unit in a given deck."""

    blank: Value = ""  # the value of empty columns, and of a card that is not there
    usual_role: Role = "structure"

    def __init__(self, name: str, slots: Sequence[Slot], meaning: str, unit: Unit = "", **facts: Unpack[Facts]) -> None:
        self.name, self.slots, self.meaning = name, tuple(slots), meaning
        self.unit, self.unit_rule = str(unit), unit
        self.role, self.default = facts.get("role", self.usual_role), facts.get("default")
        self.choices, self.bounds = tuple(facts.get("choices", ())), facts.get("bounds")

    @cached_property
    def columns(self) -> Columns:
        return min(slot.columns[0] for slot in self.slots), max(slot.columns[1] for slot in self.slots)

    def join(self, parts: Sequence[Part]) -> Value:
        """The field's value, from the value in each slot."""
        return parts[0]

    def split(self, value: Value) -> Iterator[tuple[Slot, Part]]:
        """Each slot with its part of the value: the reverse of `join`."""
        return zip(
            self.slots,
            cast(Sequence[Part], value if isinstance(value, tuple | list | np.ndarray) else [value]),
            strict=False,
        )


class Text(Field):
    """Text, kept as typed but for trailing blanks. A document may leave it out, unless its default is None."""

    def __init__(self, name: str, columns: Columns, meaning: str, **facts: Unpack[Facts]) -> None:
        super().__init__(name, [Slot(columns, "A")], meaning, **Facts(default="") | facts)


class IntegerText(Text):
    """A whole number that is kept as typed, so that a slip in it cannot stop a deck. A document has it as a number."""

    def __init__(self, name: str, columns: Columns, meaning: str, *, default: int | None = None) -> None:
        super().__init__(name, columns, meaning)
        self.default = "" if default is None else self.typed(default)

    def typed(self, number: int) -> str:
        """The text of a number in these columns."""
        return str(number).rjust(self.slots[0].width)

    def split(self, value: Value) -> Iterator[tuple[Slot, Part]]:
        yield self.slots[0], self.typed(value) if isinstance(value, int) else str(value)


class Keyword(Text):
    """One of a few words, which are its `choices`. It is read in upper case."""

    def join(self, parts: Sequence[Part]) -> str:
        return str(parts[0]).upper()


class Flag(Text):
    """True when the columns hold `word`; any other text is false."""

    blank = False

    def __init__(self, name: str, columns: Columns, word: str, meaning: str) -> None:
        super().__init__(name, columns, meaning, default=False, choices=(word,))
        self.word = word

    def join(self, parts: Sequence[Part]) -> bool:
        return str(parts[0]).upper() == self.word

    def split(self, value: Value) -> Iterator[tuple[Slot, Part]]:
        yield self.slots[0], self.word if value else ""


class Integer(Field):
    """A whole number."""

    blank = 0

    def __init__(self, name: str, columns: Columns, meaning: str, *, unit: Unit = "", **facts: Unpack[Facts]) -> None:
        super().__init__(name, [Slot(columns, "I")], meaning, unit, **facts)


class Real(Field):
    """A float32. `decimals` are implied where no point is typed; `punch` is the punched format if it differs."""

    blank, usual_role = np.float32(0), "parameter"

    def __init__(
        self,
        name: str,
        columns: Columns,
        meaning: str,
        *,
        unit: Unit = "",
        decimals: int = 0,
        punch: str = "",
        **facts: Unpack[Facts],
    ) -> None:
        super().__init__(name, [Slot(columns, "F", decimals, punch)], meaning, unit, **facts)


class Numbers(Field):
    """A list of float32 or, with `integers`, of int. `per_row` of them make one row of a table."""

    blank = ()

    def __init__(
        self,
        name: str,
        slots: Sequence[Slot],
        meaning: str,
        unit: Unit = "",
        *,
        integers: bool = False,
        per_row: int = 1,
        **facts: Unpack[Facts],
    ) -> None:
        super().__init__(name, slots, meaning, unit, **Facts(role="structure" if integers else "parameter") | facts)
        self.integers, self.per_row = integers, per_row

    def join(self, parts: Sequence[Part]) -> tuple[Number, ...]:
        return cast(tuple[Number, ...], tuple(parts))


class Row(Numbers):
    """`count` adjacent numbers of equal width, as a tuple."""

    def __init__(
        self,
        name: str,
        columns: Columns,
        count: int,
        meaning: str,
        *,
        unit: Unit = "",
        decimals: int = 0,
        punch: str = "",
        integers: bool = False,
        per_row: int = 1,
        **facts: Unpack[Facts],
    ) -> None:
        width = (columns[1] - columns[0] + 1) // count
        starts = range(columns[0], columns[1] + 1, width)
        slots = [Slot((start, start + width - 1), "I" if integers else "F", decimals, punch) for start in starts]
        super().__init__(name, slots, meaning, unit, integers=integers, per_row=per_row, **facts)


class Series(Field):
    """A SeriesKey: the columns of the identifier, the data type and, where the card gives one, the interval.

    Otherwise `every` may give the interval, as hours or as the name of a field. An `optional` one may be left out.
    """

    blank = NO_SERIES

    def __init__(
        self,
        name: str,
        identifier: Columns,
        data_type: Columns,
        meaning: str,
        *,
        interval: Columns | None = None,
        every: str | int = 0,
        optional: bool = False,
        choices: Sequence[str] = (),
    ) -> None:
        slots = [Slot(identifier, "A"), Slot(data_type, "A"), *([Slot(interval, "I")] if interval else [])]
        super().__init__(name, slots, meaning, default="" if optional else None, choices=choices)
        self.interval_columns, self.every = interval, every

    def join(self, parts: Sequence[Part]) -> SeriesKey:
        return SeriesKey(str(parts[0]), str(parts[1]).upper(), *map(int, parts[2:]))
