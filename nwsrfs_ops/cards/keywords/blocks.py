"""Keyword cards declared as data: the fields of each, and how its words become their values."""

from collections.abc import Mapping
from typing import Literal, NamedTuple, Unpack

import numpy as np

from ...schema.fields import Facts, Field, Letter, Numbers, Slot, Value
from ...schema.spec import Origin, Spec
from ...schema.units import Unit
from ..card import LAST_DATA_COLUMN
from .numbers import is_number, read_number, read_whole
from .words import Word

MISSING_WORD = "M"


class WordField(Field):
    """A field that one word gives, of at most `longest` characters. The word starts with `prefix`, such as SS=."""

    letter: Letter = "A"
    advice = "Correct it."

    def __init__(
        self,
        name: str,
        meaning: str,
        *,
        unit: Unit = "",
        prefix: str = "",
        longest: int = LAST_DATA_COLUMN,
        may_be_missing: bool = False,
        **facts: Unpack[Facts],
    ) -> None:
        super().__init__(name, [Slot((1, longest), self.letter)], meaning, unit, **facts)
        self.prefix, self.longest, self.may_be_missing = prefix, longest, may_be_missing

    def read(self, text: str) -> Value:
        """Raises ValueError."""
        return text.rstrip()


class NameWord(WordField):
    """Text that is not a number."""

    advice = "Give a name, in quotes if it has blanks."

    def read(self, text: str) -> str:
        if is_number(text):
            raise ValueError(f"{text!r} is a number")
        return text.rstrip()


class ChoiceWord(WordField):
    """One of a few words, in any letter case. `spellings` has each with the choice that it stands for."""

    def __init__(self, name: str, meaning: str, spellings: Mapping[str, str]) -> None:
        super().__init__(
            name, meaning, longest=max(map(len, spellings)), choices=tuple(dict.fromkeys(spellings.values()))
        )
        self.spellings, self.advice = spellings, f"Give one of {', '.join(spellings)}."

    def read(self, text: str) -> str:
        if text.upper() not in self.spellings:
            raise ValueError(f"{text!r} is none of its words")
        return self.spellings[text.upper()]


class WholeWord(WordField):
    """A whole number."""

    letter, blank = "I", 0
    advice = "Give digits alone, without a point."

    def read(self, text: str) -> int:
        return read_whole(text)


class NumberWord(WordField):
    """A float32."""

    letter, blank, usual_role = "F", np.float32(0), "parameter"
    advice = "Give digits with at most one point, and no + or exponent. No blank may stand before a comma."

    def read(self, text: str) -> np.float32:
        return read_number(text)


class Pairs(Numbers):
    """A table of two columns, row after row, on as many cards as it needs."""

    def __init__(self, name: str, meaning: str, columns: tuple[str, str], unit: Unit) -> None:
        super().__init__(name, [Slot((1, LAST_DATA_COLUMN), "F")], meaning, unit, per_row=2)
        self.column_fields = tuple(NumberWord(column, column) for column in columns)


class Block(NamedTuple):
    """One kind of card: its `label` in the manual, its fields in order, and how many words it may have."""

    label: str
    fields: tuple[WordField, ...]
    fewest: int
    most: int


class Misread(NamedTuple):
    """A word that does not give its field: its `length` is wrong, or else its `value`."""

    kind: Literal["length", "value"]
    field: WordField
    word: Word
    reason: str


def read_word(field: WordField, word: Word) -> tuple[Spec, Misread | None]:
    """The Spec of one field, which is empty if the word says that it is missing. After a fault, the value is blank."""
    if field.may_be_missing and word.text.upper().startswith(MISSING_WORD):
        return Spec({}, {}), None
    own, value, fault = word.part(len(field.prefix)), field.blank, None
    try:
        if not word.text.upper().startswith(field.prefix):
            raise ValueError(f"{word.text!r} does not start with {field.prefix}")
        value = field.read(own.text)
    except ValueError as error:
        fault = Misread("value", field, word, str(error))
    if _has_wrong_length(field, own.text):
        reason = fault.reason if fault else f"{own.text!r} has more than {field.longest} characters"
        fault = Misread("length", field, word, reason)
    return Spec({field.name: value}, {field.name: Origin(field, own.place, (own.place,), bool(fault))}), fault


def _has_wrong_length(field: WordField, text: str) -> bool:
    if isinstance(field, ChoiceWord):
        return len(text) not in map(len, field.spellings)
    return len(text) > field.longest
