"""A cursor over one rating's cards, which gathers their values and their faults of syntax."""

import re
from collections.abc import Iterable, Sequence

from ...cards.card import LAST_DATA_COLUMN, Card, is_sequence_number
from ...cards.keywords.blocks import Block, ChoiceWord, Misread, Pairs, WordField, read_word
from ...cards.keywords.words import Word, words_of
from ...core.messages import Message
from ...schema.fields import Value
from ...schema.spec import IncompleteSpecError, Origin, Spec
from .faults import ERROR, Fault, Wording, message

# What the punch puts beyond column 72, where the original could not read it: L, the end of a fourth code, and a count.
_PUNCHED_OVERFLOW = {"3": re.compile(r"[A-Z]{0,3} *L?"), "9": re.compile("[0-9]")}
_IGNORED = "           NUMBER OF CHARACTERS EXCEEDED MAX EXPECTED. PROGRAM IGNORES THIS RATING CURVE."


class WordReader:
    """A reader of one rating's cards, word by word.

    The `cards` end before the card `following`. `card` is the latest, and `label` is its number in the manual.
    A fault after which the rest cannot be read raises IncompleteSpecError.
    """

    def __init__(self, cards: Sequence[Card], following: Card, count: int) -> None:
        self.values: dict[str, Value] = {}
        self.origins: dict[str, Origin] = {}
        self.faults: list[Fault] = []
        self.card, self.label = following, "1"
        self._cards, self._following, self._position, self._counted = cards, following, 0, count
        self._numbers: dict[int, int] = {}
        self.wording = Wording(self._numbers)

    def spec(self, names: Iterable[str]) -> Spec:
        own = [name for name in names if name in self.values]
        return Spec({name: self.values[name] for name in own}, {name: self.origins[name] for name in own})

    def peek(self) -> Card | None:
        return self._cards[self._position] if self._position < len(self._cards) else None

    def next_words(self, label: str, needs: str = "", *, counted: bool = True) -> list[Word]:
        """Take the next card as the card `label`. If there is none, the message says what the rating `needs`."""
        card, self.label = self.peek(), label
        self.card = card or self._following
        self._numbers[self.card.number] = self._counted = self._counted + counted
        if card is None:
            raise self._unexpected_end(needs or f"card {label}")
        self._position += 1
        is_punched = label in _PUNCHED_OVERFLOW and _PUNCHED_OVERFLOW[label].fullmatch(card.text[LAST_DATA_COLUMN:])
        words = words_of(card, len(card.text) if is_punched else LAST_DATA_COLUMN)
        if counted and len(card.text) > LAST_DATA_COLUMN and not is_punched:
            self._warn_if_cut(words)
        return words

    def count_the_rest(self) -> None:
        while self.peek():
            self.next_words(self.label)

    def add(self, label: str, fault: Message, turn: int = 0) -> None:
        self.faults.append(Fault(label, fault, turn))

    def stop(self) -> IncompleteSpecError:
        """What to raise after an error that makes the rating's other cards meaningless."""
        errors = (index for index, fault in enumerate(self.faults) if fault.message.severity == "error")
        last = max(errors, key=lambda index: self.faults[index].order)
        self.faults[last] = self.faults[last]._replace(stops="skip")
        return IncompleteSpecError()

    def read_block(self, block: Block) -> None:
        words = self.next_words(block.label)
        self.check_count(block, words)
        self.read_fields(block, block.fields, words)

    def check_count(self, block: Block, words: Sequence[Word], has: str = "", hint: str = "") -> None:
        if block.fewest <= len(words) <= block.most:
            return
        wanted = f"{block.fewest}" + f" to {block.most}" * (block.most > block.fewest)
        text = f"Card {block.label} of the rating has {has or f'{len(words)} words, not {wanted}'}."
        if self.card.is_comment or not words:
            text, hint = "A comment or a blank card cannot stand here.", "Remove it. A comment may end a card, after $."
        names = ", ".join(field.name for field in block.fields)
        hint = hint or f"It holds {names}. A name with blanks needs quotes."
        legacy = self.wording.word_count(block.label, self.card.at(), len(words), block.fewest, block.most)
        self.add(block.label, message("error", text, self.card.at(), hint, *legacy))

    def read_fields(self, block: Block, fields: Sequence[WordField], words: Sequence[Word]) -> None:
        """Read those `fields` of the block that the card has, from as many words as there are."""
        for field, word in zip(fields, words, strict=False):
            self.read_field(block.label, block.fields.index(field) + 1, field, word)

    def read_field(self, label: str, position: int, field: WordField, word: Word, key: str = "") -> None:
        spec, fault = read_word(field, word)
        if origin := spec.origin_of(field.name):
            self.values[key or field.name], self.origins[key or field.name] = spec[field.name], origin
        if fault:
            self.misread(label, position, fault)

    def misread(self, label: str, position: int, fault: Misread, table: Pairs | None = None) -> None:
        """Report the word in the manual's field `position`. A text that is too long ends the reading."""
        field, place = fault.field, fault.word.place
        is_long_text = fault.kind == "length" and field.letter == "A" and not isinstance(field, ChoiceWord)
        if fault.kind == "length":
            legacy = self.wording.word_length(label, position, place, len(fault.word.text), field.longest)
        else:
            legacy = self.wording.bad_word(label, position, place)
        text = f"Cannot read {f'a {field.name} of {table.name}' if table else field.name}: {fault.reason}."
        hint = "Shorten it." if fault.kind == "length" and not isinstance(field, ChoiceWord) else field.advice
        is_second = table is not None and position == 2
        self.add(label, message("error", text, place, hint, *legacy, *[_IGNORED] * is_long_text), int(is_second))
        if is_long_text:
            raise self.stop()

    def _warn_if_cut(self, words: list[Word]) -> None:
        text = self.card.text
        is_numbered = text[LAST_DATA_COLUMN - 1] == " " and is_sequence_number(text[LAST_DATA_COLUMN:])
        if not is_numbered and words != words_of(self.card, len(text)):
            place, hint = self.card.at((LAST_DATA_COLUMN + 1, len(text))), "Shorten the card, or split a list over two."
            self.add(
                self.label, message("warning", f"Nothing is read beyond column {LAST_DATA_COLUMN}.", place, hint), -1
            )

    def _unexpected_end(self, needs: str) -> IncompleteSpecError:
        words = words_of(self.card)
        place = words[0].place if words else self.card.at()
        legacy = (
            ERROR + "ID OR END UNEXPECTEDLY ENCOUNTERED. PROGRAM CONTINUES. MORE INFO FOLLOWS:",
            *self.wording.bad_word(self.label, 1, place),
        )
        hint = "Add what is missing above this card, or correct the counts on the rating's card 3."
        fault = message(
            "error", f"The rating {self.values.get('name', '')} ends here, but needs {needs}.", place, hint, *legacy
        )
        self.faults.append(Fault(self.label, fault, stops="there"))
        return IncompleteSpecError()
