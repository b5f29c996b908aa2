"""The ways to put the words of a card back in the columns of its layout, when its spacing is lost."""

import re
from collections.abc import Callable, Container, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from ..core.keys import INTERVALS
from ..schema.fields import Field, Flag, IntegerText, Keyword, Series, Slot
from .card import LAST_DATA_COLUMN
from .layout import read_slot

MOST_READINGS = 300
LOST_WORD = 5  # the doubt of a word that no field reads
_MOST_CHARACTERS = 100
_NAME_WIDTH = 8  # wider text is prose
_MARGIN = 2  # readings with this much more doubt than the least are kept, in case `accept` refuses the best

_HOURS = tuple(map(str, INTERVALS))
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([ED][+-]?[0-9]+)?", re.IGNORECASE)

SlotValues = tuple[str | float | bool, ...]


class Spacing(NamedTuple):
    """One reading of a card: its text, and the value of each slot.

    `doubt` counts what is legal but odd in it, such as an unknown keyword or a decimal number in a title.
    """

    text: str
    values: SlotValues
    doubt: int = 0


def is_number(word: str) -> bool:
    return bool(_NUMBER.fullmatch(word))


def _keywords(field: Field) -> list[str]:
    """The words that the field's declaration names."""
    return [word for word in field.choices if isinstance(word, str)]


class Respacer:
    """Fits text to `slots`, which are those of one layout."""

    def __init__(self, slots: Sequence[tuple[Field, Slot]], data_types: Container[str]) -> None:
        as_meant = ((f, slot._replace(letter="I") if isinstance(f, IntegerText) else slot) for f, slot in slots)
        self.slots = sorted(as_meant, key=lambda entry: entry[1].columns)
        self._data_types = data_types
        self._keywords = {word.strip() for field, _ in slots for word in _keywords(field)}

    def in_columns(self, text: str) -> Spacing | None:
        """`text` read where it stands. None if a slot cannot hold its part, or a word straddles a field's edge."""
        parts = [text[slot.columns[0] - 1 : slot.columns[1]] for _, slot in self.slots]
        doubt = 0
        for index, part in enumerate(parts):
            own = self._doubt(index, part.strip(), index > 0 and bool(parts[index - 1].strip()))
            if own is None:
                return None
            field, slot = self.slots[index]
            is_name = slot.letter == "A" and slot.width <= _NAME_WIDTH
            shifted = is_name and part.strip() and part[0] == " " and part.upper() not in _keywords(field)
            doubt += own + bool(shifted)
        for word in re.finditer(r"\S+", text[: max(LAST_DATA_COLUMN, self.slots[-1][1].columns[1])]):
            first, last = word.start() + 1, word.end()
            met = [slot for _, slot in self.slots if slot.columns[0] <= last and first <= slot.columns[1]]
            if not met:
                doubt += LOST_WORD
                continue
            start, end = met[0].columns[0], met[-1].columns[1]
            if first < start or last > end or sum(slot.width for slot in met) != end - start + 1:
                return None
            if len(met) > 1 and met[-1].letter != "A" and first != start and last != end:
                return None
            doubt += len(met) > 1 and self._is_one_number(word[0])
        return Spacing(text, tuple(map(self._value, range(len(parts)), parts)), doubt)

    def in_order(self, text: str, accept: Callable[[str], bool] | None = None) -> list[Spacing]:
        """The least doubtful readings that keep the words in order. Those that fill earlier fields come first."""
        words = text.split()
        if sum(map(len, words)) > _MOST_CHARACTERS:
            return []

        @cache
        def rest(index: int, at: int, offset: int, loose: bool, after: bool) -> list[tuple[int, tuple[str, ...]]]:
            if index == len(self.slots):
                return [(0, ())] if at == len(words) else []
            found = []
            for part, cost, *position in self._parts(index, words, at, offset, loose, after):
                if (doubt := self._doubt(index, part, after)) is not None:
                    tails = rest(index + 1, *position, bool(part))
                    found += [(cost + doubt + more, (part, *tail)) for more, tail in tails]
            found.sort(key=lambda entry: entry[0])
            distinct: dict[SlotValues, tuple[int, tuple[str, ...]]] = {}
            for entry in found:
                if entry[0] > found[0][0] + _MARGIN * bool(accept) or len(distinct) == MOST_READINGS:
                    break
                distinct.setdefault(tuple(map(value, range(index, len(self.slots)), entry[1])), entry)
            return list(distinct.values())

        value = cache(self._value)
        readings = [
            Spacing(self._card(parts), tuple(map(value, range(len(parts)), parts)), doubt)
            for doubt, parts in rest(0, 0, 0, False, False)
        ]
        return least_doubtful([reading for reading in readings if not accept or accept(reading.text)])

    def _value(self, index: int, part: str) -> str | float | bool:
        field, slot = self.slots[index]
        if isinstance(field, Flag):
            return part.strip().upper() == field.word.strip()
        return " ".join(part.split()) if slot.letter == "A" else float(read_slot(slot, part.strip()))

    def _parts(
        self, index: int, words: list[str], at: int, offset: int, loose: bool, after: bool
    ) -> Iterator[tuple[str, int, int, int, bool]]:
        """Each text that the slot may hold from `offset` in the word `at`, its doubt, and where the next slot starts.

        Full fields run together into one word. Its last number fills its field, unless its first does (`loose`).
        `after` says that the slot before is filled.
        """
        field, slot = self.slots[index]
        width, is_text = slot.width, slot.letter == "A"
        touches = index + 1 < len(self.slots) and self.slots[index + 1][1].columns[0] == slot.columns[1] + 1
        lead = ""
        for last in range(at, len(words)):
            start = offset if last == at else 0
            word, room = words[last][start:], width - len(lead)
            if len(word) == room or (len(word) < room and (is_text or loose or not start)):
                yield lead + word, 0, last + 1, 0, False
            prose = is_text and width > _NAME_WIDTH
            for cut in range(1, min(room + 1, len(word)) if touches else 0):
                if cut == room or (not start and (prose or not is_text)):
                    odd = (is_text and cut < room) + (not start and self._is_one_number(word))
                    yield lead + word[:cut], odd, last, start + cut, loose if start else cut == width and not is_text
            lead += word + " "
            if not is_text or len(lead) >= width:
                break
        if not offset:
            # Hours that follow the name of a series are its interval, even where that may be left blank.
            follows_series = index > 0 and isinstance(self.slots[index - 1][0], Series)
            is_interval = follows_series and not is_text and (field.unit == "h" or isinstance(field, Series))
            yield "", int(is_interval and after and "".join(words[at : at + 1]) in _HOURS), at, 0, False

    def _is_one_number(self, word: str) -> bool:
        return is_number(word) and any(slot.letter != "A" and slot.width >= len(word) for _, slot in self.slots)

    def _doubt(self, index: int, part: str, after_text: bool) -> int | None:
        """How odd `part` is in the slot, or None if it cannot stand there. `after_text`: the slot before is filled."""
        field, slot = self.slots[index]
        place = field.slots.index(slot) if isinstance(field, Series) else None
        if place == 1:
            return 2 * (bool(part) != after_text) + bool(part and part.upper() not in self._data_types)
        if not part:
            return 0
        if slot.letter != "A":
            try:
                number = read_slot(slot, part)
            except ValueError:
                return None
            return int(place == 2 and number != 0 and not after_text) if is_number(part) else None
        if part.upper() in (word.strip() for word in _keywords(field)):
            return 0
        if isinstance(field, Flag | Keyword):
            if is_number(part) or " " in part:
                return 4
            if isinstance(field, Flag) and part.upper() == "NO":
                return 0
            return 1 + isinstance(field, Flag) + (part.upper() in self._keywords)
        if slot.width == 1:  # any character may be a plot's symbol
            return int(part.isdigit())
        if slot.width <= _NAME_WIDTH:
            return 2 * (" " in part) + (place is None and (is_number(part) or part.upper() in self._keywords))
        return sum((is_number(word) and "." in word) or word.upper() in self._keywords for word in part.split())

    def _card(self, parts: Sequence[str]) -> str:
        card = ""
        for (field, slot), part in zip(self.slots, parts, strict=True):
            if slot.letter != "A":
                part = part.rjust(slot.width)
            elif isinstance(field, Flag) and part.upper() == field.word.strip():
                part = part.rjust(len(field.word))
            card = card.ljust(slot.columns[0] - 1) + part
        return card.rstrip()


def least_doubtful(readings: Sequence[Spacing]) -> list[Spacing]:
    """The readings with the least doubt. Of those with the same values, only the first is kept."""
    least = min((reading.doubt for reading in readings), default=0)
    distinct: dict[SlotValues, Spacing] = {}
    for reading in readings:
        if reading.doubt == least:
            distinct.setdefault(reading.values, reading)
    return list(distinct.values())
