"""Reading the cards of one rating into a Spec. Only their syntax is judged here."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...cards.card import Card
from ...cards.keywords.blocks import Block, Pairs, WholeWord, WordField, read_word
from ...cards.keywords.numbers import is_number
from ...cards.keywords.words import Word, words_of
from ...cards.layout import read_slot
from ...core.limits import MOST_RATING_POINTS
from ...core.messages import Location
from ...schema.fields import Slot
from ...schema.spec import IncompleteSpecError, Origin, Spec
from . import cards
from .cards import starts_rating
from .faults import AFTER_THE_CARD, ERROR, WARNING, Fault, Wording, message
from .items import read_items
from .word_reader import WordReader

_PAIRS_HINT = "Each card holds whole pairs, and card 3 says how many there are in all."


class RatingCards(NamedTuple):
    """The cards that gave a rating, their `faults` of syntax, and the counts and LOOP that say which cards follow."""

    cards: tuple[Card, ...]
    wording: Wording
    faults: tuple[Fault, ...]
    outline: Spec

    @property
    def cards_counted(self) -> int:
        """The legacy's count of cards since DEF-RC, at the last of these."""
        return self.wording.numbers[self.cards[-1].number]


def parse_rating(own: Sequence[Card], following: Card, count: int) -> tuple[Spec, RatingCards]:
    """The values on a rating's `own` cards, before which `count` have been counted since DEF-RC."""
    parser = _Parser(own, following, count)
    with suppress(IncompleteSpecError):
        parser.parse()
    parser.count_the_rest()
    outline = [field.name for field in cards.OUTLINE]
    spec = parser.spec([name for name in parser.values if name not in outline])
    return spec, RatingCards(tuple(own), parser.wording, tuple(parser.faults), parser.spec(outline))


class _Parser(WordReader):
    def parse(self) -> None:
        words = self.next_words("1")
        self.check_count(cards.HEADING, words)
        if not starts_rating(self.card):
            raise self._stray_card(words)
        self.read_fields(cards.HEADING, cards.HEADING.fields[1:], words[1:])
        if len(words) < cards.HEADING.fewest:
            raise self.stop()
        if self.values["action"] in cards.NEW_POINTS_ACTIONS:
            self._new_points()
            return
        self.read_block(cards.STATION)
        self._options()
        self._stages()
        if (card := self.peek()) and (words := words_of(card)) and words[0].text.upper().startswith("RF"):
            self._record()
        if self._count(cards.POINT_COUNT):
            self._curve()
        read_items(self)

    def _stray_card(self, words: list[Word]) -> IncompleteSpecError:
        place = words[0].place if words else self.card.at()
        hint = "A rating starts with a card such as ID MILP1 ADD, and END closes DEF-RC. It has no comment cards."
        legacy = self.wording.bad_word("1", 1, place)
        self.faults[:] = (fault._replace(message=replace(fault.message, text="")) for fault in self.faults)
        self.add("1", message("error", "This card does not start a rating.", place, hint, *legacy))
        return self.stop()

    def _new_points(self) -> None:
        block, words = cards.NEW_POINTS, self.next_words("2")
        self.check_count(block, words)
        self.read_fields(block, block.fields if len(words) > 2 else block.fields[::2], words)
        if not self._count(cards.POINT_COUNT, fewest=1):
            raise self.stop()
        self._pairs(cards.POINTS, self._count(cards.POINT_COUNT))
        while self.peek():
            if words := self.next_words("11"):
                text = f"{self.values['action']} takes nothing but its {self._count(cards.POINT_COUNT)} points."
                legacy = self.wording.bad_word("1", 1, words[0].place)
                self.add("11", message("error", text, words[0].place, "Use REPL to change anything else.", *legacy))
                raise self.stop()

    def _options(self) -> None:
        block, words = cards.OPTIONS, self.next_words("3")
        self.check_count(block, words)
        self.read_fields(block, block.fields, words)
        for word in words[len(block.fields) :]:
            self._option(word)
        for field in (cards.POINT_COUNT, cards.SECTION_COUNT, cards.OFFSET_COUNT):
            self._count(field)

    def _option(self, word: Word) -> None:
        text = word.text.upper()
        for field, position in (
            *((field, 6) for field in cards.PRODUCTS),
            (cards.OFFSET_COUNT, 8),
            (cards.INTERPOLATION, 8),
        ):
            if text.startswith(field.prefix) and (field not in cards.PRODUCTS or len(text) in (6, 7)):
                self.read_field("3", position, field, word._replace(text=text))
                return
        if text in cards.LOOP.spellings:
            self.read_field("3", 7, cards.LOOP, word)
            return
        hint = "The options are RR=, RV=, EX= and FF= with a code of three or four letters, LOOP, OFF=n and INT=LIN."
        if len(text) in (1, 4, 6, 7):
            legacy = self.wording.bad_word("3", 7 if len(text) < 6 else 6, word.place)
        else:
            legacy = self.wording.word_length("3", 6, word.place, len(text), 7)
        self.add("3", message("error", f"{word.text!r} is not an option of a rating.", word.place, hint, *legacy))

    def _count(self, field: WholeWord, fewest: int = 0) -> int:
        """A count that has been read, or 0 if it is not given. The cards that follow a faulty one cannot be read."""
        if not (origin := self.origins.get(field.name)):
            return 0
        count = self.values[field.name]
        assert isinstance(count, int)
        if not origin.unreadable and not fewest <= count <= MOST_RATING_POINTS:
            text = f"The {field.meaning} is {count}, and must be from {fewest} to {MOST_RATING_POINTS:,}."
            legacy = self.wording.bad_word(self.label, 1, origin.place)
            self.add(self.label, message("error", text, origin.place, "Correct it.", *legacy))
        elif not origin.unreadable:
            return count
        raise self.stop()

    def _stages(self) -> None:
        block, words = cards.STAGES, self.next_words("4")
        self.check_count(block, words)
        if words and (kind := words[0].text[-1:].upper()) in ("P", "T") and words[0].text[0].upper() != "M":
            self.read_field("4", 1, cards.FLOOD_STAGE_KIND, words[0].part(len(words[0].text) - 1))
            words[0] = words[0]._replace(text="M") if words[0].text.upper() == kind == "T" else words[0].part(0, -1)
        fields: list[WordField] = [cards.FLOOD_STAGE, cards.GAGE_ZERO]
        if self._count(cards.POINT_COUNT):
            fields.append(cards.MINIMUM_STAGE)
            if len(words) == block.fewest:
                legacy = self.wording.bad_word("4", 3, self.card.at())
                text, hint = "The minimum stage is missing.", "Type it after the gage zero."
                self.add("4", message("error", text, self.card.at(), hint, *legacy), AFTER_THE_CARD)
        rest = words[len(fields) :]
        is_warning_alone = len(rest) == 1 and rest[0].text.upper().startswith("WS")
        fields += [cards.WARNING_STAGE] if is_warning_alone else [cards.SECONDARY_STAGE, cards.WARNING_STAGE]
        self.read_fields(block, fields, words)
        if len(fields) < len(words) <= block.most:
            self.add("4", message("warning", "This word is ignored.", words[len(fields)].place, "Remove it."))

    def _record(self) -> None:
        block, words = cards.RECORD, self.next_words("5")
        self.check_count(block, words)
        self.read_fields(block, block.fields[1:], words[1:])
        date = self.origins.get(cards.RECORD_DATE.name)
        if date and not date.unreadable and len(words[3].text) not in (4, 7, 8):
            legacy = self.wording.word_length("5", 4, words[3].place, len(words[3].text), 7)
            text, hint = f"{words[3].text!r} is not a date.", "Give MMDDYYYY, YYYY, or M for missing."
            self.add("5", message("error", text, date.place, hint, *legacy))
            self.origins[cards.RECORD_DATE.name] = date._replace(unreadable=True)

    def _curve(self) -> None:
        self._pairs(cards.POINTS, self._count(cards.POINT_COUNT))
        self._pairs(cards.OFFSETS, self._count(cards.OFFSET_COUNT))
        if not (elevations := self._count(cards.SECTION_COUNT)):
            return
        self._pairs(cards.SECTION, elevations)
        self.read_block(cards.CHANNEL)
        if isinstance(plain := self.values.get(cards.PLAIN_ROUGHNESS.name), np.float32) and plain >= 1:
            self._roughness(elevations)
        if cards.LOOP.name in self.values:
            self.read_block(cards.FLOOD)
            self._pairs(cards.STORAGE, self._count(cards.STORAGE_COUNT))

    def _pairs(self, field: Pairs, count: int) -> None:
        """Read `count` pairs. Those before a fault that ends the reading are kept, since they are checked too."""
        label, numbers, places, is_sound = cards.PAIR_LABELS[field], list[np.float32](), list[Location](), True
        try:
            while len(numbers) < 2 * count:
                words = self.next_words(label, f"{count} pairs of {field.name}, and has {len(numbers) // 2}")
                if len(words) % 2 and field is not cards.OFFSETS:
                    self.check_count(Block(label, (), 2, 2), words, "an odd number of words", _PAIRS_HINT)
                    raise self.stop()
                if surplus := words[2 * count - len(numbers) :]:
                    self._surplus(field, count, surplus[0])
                for word in words[: 2 * count - len(numbers)]:
                    column = field.column_fields[len(numbers) % 2]
                    spec, fault = read_word(column, word)
                    if fault:
                        is_sound = False
                        self.misread(label, 3 if field is cards.OFFSETS else 1 + len(numbers) % 2, fault, field)
                    numbers.append(spec[column.name])
                    places.append(word.place)
        finally:
            if numbers:
                self.values[field.name] = tuple(numbers)
                self.origins[field.name] = Origin(field, places[0], tuple(places), not is_sound)

    def _surplus(self, field: Pairs, count: int, word: Word) -> None:
        label = cards.PAIR_LABELS[field]
        legacy = f"{WARNING}TOO MANY POINTS ENTERED. ONLY EXPECTED{count:4} POINTS FOR INPUT SUMMARY CARD{label:>3}"
        text = f"The rating has only {count} pairs of {field.name}, so the rest of this card is ignored."
        hint = "Correct the count, or remove these pairs."
        self.add(label, message("warning", text, word.place, hint, *[legacy] * (field is not cards.OFFSETS)))

    def _roughness(self, count: int) -> None:
        """Read card 8a, which alone has fixed columns."""
        field, numbers, places = cards.ROUGHNESS, list[np.float32](), list[Location]()
        while len(numbers) < count:
            self.next_words("8a", f"card 8a, with the roughness at its {count} elevations", counted=False)
            slots = field.slots[: count - len(numbers)]
            places += (self.card.at(slot.columns) for slot in slots)
            try:
                numbers += _in_columns(self.card, slots)
            except ValueError as fault:
                numbers += self._respaced(slots, str(fault))
        self.values[field.name] = tuple(numbers)
        self.origins[field.name] = Origin(field, places[0], tuple(places))

    def _respaced(self, slots: Sequence[Slot], fault: str) -> list[np.float32]:
        """Report a card 8a that cannot be read. If it only lost its spacing, give its correction and its numbers."""
        words, width = self.card.text.split(), slots[0].width
        corrected = self.card.with_text("".join(word.rjust(width) for word in words))
        legacy = f"{ERROR}CANNOT READ THE MANNING N VALUES."
        hint = "A flood plain's roughness of 1 or more asks for this card: eight numbers, ten columns each."
        if len(words) > len(slots) or not all(is_number(word) and len(word) <= width for word in words):
            self.add("8a", message("error", f"Cannot read roughness: {fault}.", self.card.at(), hint, legacy))
            raise self.stop()
        text = "Card 8a holds a tab." if "\t" in self.card.text else "Card 8a's spacing has collapsed."
        self.add("8a", replace(message("error", text, self.card.at(), hint, legacy), correction=corrected.text))
        return _in_columns(corrected, slots)


def _in_columns(card: Card, slots: Sequence[Slot]) -> list[np.float32]:
    """Raises ValueError, also for a blank within a number, which the original would ignore."""
    texts = [card.columns(*slot.columns) for slot in slots]
    if split := next((text.strip() for text in texts if " " in text.strip()), None):
        raise ValueError(f"{split!r} is not one number")
    return [np.float32(read_slot(slot, text)) for slot, text in zip(slots, texts, strict=True)]
