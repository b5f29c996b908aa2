"""Cutting a keyword card into its words, each with its place."""

import re
from typing import NamedTuple

from ...core.messages import Location
from ..card import LAST_DATA_COLUMN, Card

_FIRST_MARK = re.compile(r"[^ \t]")
_PLAIN_WORD = re.compile(r"[^ \t,]*")
_WORD_WITH_QUOTES = re.compile(r"[^ \t,']*'(?:[^']|'')*+'[^ \t,]*")


class Word(NamedTuple):
    """One field of a card, without its quotes. `columns` count from 1."""

    text: str
    card: Card
    columns: tuple[int, int]

    @property
    def place(self) -> Location:
        return self.card.at(self.columns)

    def part(self, start: int, stop: int | None = None) -> "Word":
        """A slice of the word, such as the number in SS=9.5."""
        text, first = self.text[start:stop], self.columns[0] + start
        return Word(text, self.card, (first, first + max(len(text) - 1, 0)))


def words_of(card: Card, last_column: int = LAST_DATA_COLUMN) -> list[Word]:
    """The words of a card. A blank or a comma ends a word, quotes hold blanks, and $ ends the card.

    A comma that does not end a word is a word itself, and so is a $ that starts the card.
    """
    text, words, position = card.text[:last_column], list[Word](), 0
    while mark := _FIRST_MARK.search(text, position):
        start = mark.start()
        if mark[0] == "$":
            return words or [Word("$", card, (start + 1, start + 1))]
        quoted = _WORD_WITH_QUOTES.match(text, start)
        match = quoted or _PLAIN_WORD.match(text, start)
        assert match
        typed = Word(match[0] or ",", card, (start + 1, max(match.end(), start + 1)))
        ends_with_quote = quoted and typed.text.endswith("'")
        words.append(typed.part(int(mark[0] == "'"), -1 if ends_with_quote else None))
        position = match.end() + 1
    return words


def as_word(text: str) -> str | None:
    """How to type `text` so that it is read as one word, or None if that cannot be."""
    forms = (text, f"'{text}'") if re.fullmatch(r"[\w.=&/-]+", text) else (f"'{text}'", text)
    return next((form for form in forms if _texts(f"{form} 'A'") == [text, "A"]), None)


def _texts(line: str) -> list[str]:
    return [word.text for word in words_of(Card("", 0, line), len(line))]
