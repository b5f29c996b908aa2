"""Reading a rating's optional items: keywords with their values, and comments."""

from collections import Counter

from ...cards.keywords.blocks import WordField
from ...cards.keywords.words import Word
from ...schema.spec import Origin
from .cards import ITEMS
from .faults import WARNING, message
from .word_reader import WordReader

CONTINUATION = "&"
# The keywords that end a comment, and what the legacy takes each for. It mistakes two.
ENDS_COMMENT = {word: word for word in ITEMS if word not in ("COMMENT", "RIVER-LOC")}
ENDS_COMMENT |= {"MOB-STG": "NWS-ID", "HSA-ID": "MOB-STG"}
_ODD_COUNT = (
    WARNING + "OPTIONAL INFORMATION NEEDS PAIRS OF KEYWORDS AND VALUES.",
    " " * 22 + "CHECK THAT ALL OPTIONAL KEYWORDS HAVE VALUES. LAST FIELD WAS TRUNCATED.",
)


def read_items(reader: WordReader) -> None:
    """Read the rating's remaining cards."""
    seen = Counter[str]()
    while reader.peek():
        _ItemCard(reader, seen).read()


def padded(text: str) -> str:
    """`text` as the legacy stores it, in words of four characters."""
    return text + " " * (-len(text) % 4)


def comment_value(text: str) -> str:
    """A comment without the blanks that only fill its last word."""
    return text.rstrip() if padded(text.rstrip()) == padded(text) else padded(text)


class _ItemCard:
    """One card of items, with those that continue a comment. The words from `end` on are read only as values."""

    def __init__(self, reader: WordReader, seen: Counter[str]) -> None:
        self.reader, self.seen = reader, seen
        self.has_warned = self.has_failed = False
        self.words = reader.next_words("11")
        self.position, self.end = 0, len(self.words)

    def read(self) -> None:
        while self.position < self.end:
            if self.end % 2 and not self.words[-1].text.startswith(CONTINUATION) and not self.has_warned:
                self._drop_last_word()
            word = self._take()
            if word.text.upper() in ITEMS:
                self._item(word.text.upper(), word)
            else:
                self._refuse(word)

    def _take(self) -> Word:
        self.position += 1
        return self.words[self.position - 1]

    def _drop_last_word(self) -> None:
        self.end, self.has_warned = self.end - 1, True
        text = "This card of optional items has an odd number of words, so the last may be lost."
        hint = "Give each keyword one value, and put a comment in quotes."
        self.reader.add("11", message("warning", text * bool(self.end), self.words[-1].place, hint, *_ODD_COUNT), -1)

    def _refuse(self, word: Word) -> None:
        """Report a word that is no keyword. If it is as long as one, the legacy passes over its value."""
        wording, length = self.reader.wording, len(word.text)
        if length in map(len, ITEMS):
            legacy = wording.bad_word("11", 1, word.place)
            self.position += 1
        else:
            legacy = wording.word_length("11", 1, word.place, length, max(map(len, ITEMS)))
        text = f"{word.text!r} is not the keyword of an optional item."
        hint = f"They are {', '.join(ITEMS)}. If this card has pairs, check their count on card 3."
        if word.card.is_comment:
            text, hint = "A comment card cannot stand among a rating's cards.", "A comment may end a card, after $."
        self.reader.add("11", message("error", "" if self.has_failed else text, word.place, hint, *legacy))
        self.has_failed = True

    def _item(self, keyword: str, word: Word) -> None:
        if self.position == len(self.words):
            legacy = self.reader.wording.bad_word("11", 2, word.place)
            self.reader.add(
                "11", message("error", f"{word.text} has no value.", word.place, "Type it after it.", *legacy)
            )
        elif keyword == "COMMENT":
            self._comment(in_capitals=word.text.isupper())
        else:
            self.reader.read_field("11", 2, ITEMS[keyword], self._take(), self._key(ITEMS[keyword]))

    def _comment(self, *, in_capitals: bool) -> None:
        """Read the words up to a keyword or the card's end, and go on to the next card after an &.

        After a COMMENT `in_capitals`, as the legacy needs it, a keyword in small letters is part of the text.
        """
        field, text, place, ending = ITEMS["COMMENT"], "", self.words[self.position].place, None
        while not ending:
            word = self._take()
            is_last = self.position >= self.end
            if (word.text if in_capitals else word.text.upper()) in ENDS_COMMENT:
                ending = word
            elif is_last and word.text.endswith(CONTINUATION):
                text = (text + padded(word.text))[:-4]
                self._continue()
            else:
                text += padded(word.text)
                if is_last:
                    break
        key = self._key(field)
        self.reader.values[key] = comment_value(text)
        self.reader.origins[key] = Origin(field, place, (place,))
        if ending:
            self._item_after_comment(ending)

    def _continue(self) -> None:
        self.words = []
        while not self.words:
            self.words = self.reader.next_words("11", "the rest of its comment, after &")
        self.position, self.end = 0, len(self.words)

    def _item_after_comment(self, word: Word) -> None:
        keyword = ENDS_COMMENT[word.text.upper()]
        if keyword != word.text.upper():
            text = f"After a comment on the same card, {word.text} is taken for {keyword}, as the original does."
            self.reader.add("11", message("warning", text, word.place, "Give it a card of its own."))
        self._item(keyword, word)

    def _key(self, field: WordField) -> str:
        self.seen[field.name] += 1
        return field.name + f"-{self.seen[field.name]}" * (self.seen[field.name] > 1)
