"""Writing a rating's values on cards with every digit: on new cards, or over the changed words of typed ones."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from ...cards.card import LAST_DATA_COLUMN, Card
from ...cards.keywords.blocks import MISSING_WORD, Pairs, WordField
from ...cards.keywords.numbers import read_number, spelled
from ...cards.keywords.words import as_word
from ...cards.layout import read_slot
from ...cards.lines import chunks
from ...cards.numbers import shortest
from ...cards.spelling import nearest_in_slot
from ...cards.writing import CardWriter
from ...core.messages import Location, Message
from ...schema.fields import Field, Number
from ...schema.spec import Spec
from . import cards
from .definition import RatingDefinition
from .implied import outline_of
from .items import CONTINUATION
from .parsing import parse_rating

_LONGEST_NUMBER = 20
_COMMENT_WIDTH = 56
_PAIRS_PER_CARD = 3


class RatingWriter:
    """Writes one definition without errors. Its roundings and messages join those of `writer`."""

    def __init__(self, definition: RatingDefinition, writer: CardWriter) -> None:
        self.definition, self.spec, self.writer = definition, definition.spec, writer
        self.outline = outline_of(definition.spec)

    def new_cards(self) -> list[str]:
        texts = list(self._cards())
        if any(len(text) > LAST_DATA_COLUMN for text in {*texts} - {*self._roughness()}):
            self._refuse("name", f"has a card that does not fit its {LAST_DATA_COLUMN} columns")
        return texts

    def retyped(self, typed: Sequence[Card]) -> list[list[str]]:
        """What stands for each of the `typed` cards, which gave the definition before its numbers were changed."""
        numbered = [card._replace(number=number) for number, card in enumerate(typed)]
        old, _ = parse_rating(numbered, Card("", len(typed), "END"), 0)
        texts = [card.text for card in typed]
        changes = [(place, name, number) for name in self.spec for place, number in self._changes(old, name)]
        for place, name, number in sorted(changes, key=lambda change: change[0].columns or (), reverse=True):
            assert place.line is not None and place.columns
            if name == cards.ROUGHNESS.name:
                first, last = place.columns
                text = texts[place.line].ljust(last)
                texts[place.line] = (text[: first - 1] + self._in_columns(number) + text[last:]).rstrip()
            else:
                texts[place.line] = _with_word(texts[place.line], place.columns, self._number(name, number))
        if any(len(text) > max(len(card.text), LAST_DATA_COLUMN) for text, card in zip(texts, typed, strict=True)):
            return [self.new_cards(), *([] for _ in typed[1:])]
        return [[text] for text in texts]

    def _changes(self, old: Spec, name: str) -> Iterator[tuple[Location, Number]]:
        before, after, origin = old[name], self.spec[name], old.origin_of(name)
        if before != after and origin and origin.place:
            if isinstance(after, tuple):
                yield from (
                    (place, new) for place, one, new in zip(origin.parts, before, after, strict=True) if one != new
                )
            else:
                yield origin.place, after

    def _cards(self) -> Iterator[str]:
        spec, outline = self.spec, self.outline
        yield f"ID {self._word(cards.NAME)} {spec.action}"
        if spec.action in cards.NEW_POINTS_ACTIONS:
            yield f" {outline.point_count}" + self._words(cards.UNITS, cards.MINIMUM_STAGE)
            yield from self._pairs(cards.POINTS)
            return
        yield self._words(*cards.STATION.fields)
        options = self._words(*cards.AREAS, *cards.PRODUCTS, cards.INTERPOLATION) + " L" * ("loop" in outline)
        options += f" OFF={outline.offset_count}" * bool(outline.offset_count)
        yield f" {spec.units[0]} {outline.point_count} {outline.section_count}{options}"
        flood, kind = self._word(cards.FLOOD_STAGE), spec.get("flood_stage_kind", "")
        yield f" {kind if kind and flood == MISSING_WORD else flood + kind}" + self._words(*cards.STAGES.fields[1:])
        if "record_stage" in spec:
            yield " RF" + self._words(*cards.RECORD.fields[1:])
        for table in (cards.POINTS, cards.OFFSETS, cards.SECTION):
            yield from self._pairs(table)
        if outline.section_count:
            yield from (self._words(*cards.CHANNEL.fields), *self._roughness())
        if "loop" in outline:
            yield self._words(*cards.TYPICAL_FLOOD, *cards.LOOP_LIMITS) + f" {outline.storage_count}"
            yield from self._pairs(cards.STORAGE)
        for key in spec:
            if (keyword := cards.ITEM_KEYWORDS.get(key.partition("-")[0])) == "COMMENT":
                yield from self._comment(key)
            elif keyword:
                yield f" {keyword} {self._word(cards.ITEMS[keyword], key)}"

    def _words(self, *fields: WordField) -> str:
        return "".join(" " + self._word(field) for field in fields if field.name in self.spec or field.may_be_missing)

    def _word(self, field: WordField, key: str = "") -> str:
        key = key or field.name
        if key not in self.spec:
            return MISSING_WORD
        if not isinstance(value := self.spec[key], str):
            return field.prefix + self._number(key, value)
        if (word := as_word(field.prefix + value)) is None:
            self._refuse(key, "has a quote that a card cannot hold")
        return word or "*"

    def _number(self, key: str, number: Number) -> str:
        field = self._field(key)
        if isinstance(number, int):
            return f"{number:04}" if field.name == cards.RECORD_DATE.name else str(number)
        text = spelled(number, min(field.slots[0].width, _LONGEST_NUMBER))
        if text is None:
            self._refuse(key, "is too large for a card")
            return "*"
        self._note_rounding(key, number, read_number(text))
        return text

    def _pairs(self, field: Pairs) -> Iterator[str]:
        words = [self._number(field.name, number) for number in self.spec.get(field.name, ())]
        per_card = _PAIRS_PER_CARD if all(len(word) < 12 for word in words) else 1
        width = max(map(len, words), default=0)
        return ("".join(" " + word.rjust(width) for word in row) for row in chunks(words, 2 * per_card))

    def _roughness(self) -> list[str]:
        rows = chunks(self.spec.get("roughness", ()), len(cards.ROUGHNESS.slots))
        return ["".join(map(self._in_columns, row)) for row in rows]

    def _in_columns(self, number: Number) -> str:
        slot = cards.ROUGHNESS.slots[0]
        text = nearest_in_slot(np.float32(number), slot) or "*"
        with suppress(ValueError):
            self._note_rounding("roughness", np.float32(number), np.float32(read_slot(slot, text)))
        return text.rjust(slot.width)

    def _comment(self, key: str) -> Iterator[str]:
        """A comment, cut where its words of four characters end, but not between two quotes."""
        start, rest = " COMMENT", self.spec[key]
        while True:
            ends = range(_COMMENT_WIDTH, 0, -4)
            end, word = next(((end, word) for end in ends if (word := as_word(rest[:end]))), (len(rest), None))
            if word is None:
                self._refuse(key, "has a quote that a card cannot hold")
            rest = rest[end:]
            yield f"{start} {word}" + f" {CONTINUATION}" * bool(rest)
            if not rest:
                return
            start = ""

    def _name(self, key: str) -> str:
        return f"{cards.COMMAND}.{self.definition.name}.{key}"

    def _field(self, key: str) -> Field:
        origin = self.spec.origin_of(key)
        assert origin
        return origin.field

    def _note_rounding(self, key: str, given: np.float32, held: np.float32) -> None:
        if held != given and (given, held) not in self.writer.roundings:
            self.writer.roundings.add((given, held))
            text = f"{self._name(key)} = {shortest(given)} is rounded to {shortest(held)} on its card."
            hint = "A TOML or JSON deck keeps every digit."
            self.writer.messages.append(Message("warning", text, self.spec.place_of(key), hint))

    def _refuse(self, key: str, fault: str) -> None:
        subject = self.definition if key == "name" else self._name(key)
        hint = "Change it, or keep the deck as TOML or JSON."
        self.writer.messages.append(Message("error", f"{subject} {fault}.", self.spec.place_of(key), hint))


def _with_word(text: str, columns: tuple[int, int], word: str) -> str:
    """`text` with `word` in place of these columns. It ends where they do, if there are blanks to spare before it."""
    before, after = text[: columns[0] - 1], text[columns[1] :]
    blanks = len(before) - len(before.rstrip(" "))
    if blanks > 1:
        before = before.rstrip(" ") + " " * max(blanks + columns[1] - columns[0] + 1 - len(word), 1)
    return before + word + after
