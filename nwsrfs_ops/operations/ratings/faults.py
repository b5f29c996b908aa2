"""The messages of one rating's definition, in the legacy's order and with its general wordings."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from ...cards.card import Card
from ...cards.keywords.words import words_of
from ...cards.lines import AnyLine, Line
from ...core.messages import Location, Message, Severity, line_of
from .cards import CARD_ORDER

AFTER_THE_CARD = 1000  # as a turn: once all of the card's words have been judged

_EXPECTED = (
    ("  'ID'    ID    'ADD/REPL'  (  LAST DAY)",),
    ("  STATION    RIVER    LATITUDE    LONGITUDE",),
    (
        "  UNITS     NUMBER OF R.C. POINTS    NUMBER OF X.S. POINTS    TOTAL AREA    LOCAL AREA",
        "(FORECAST PRODUCTS)  ('LOOP')",
    ),
    ("  FLOOD STG    GAGE ZERO    MIN STG  (2ND FLOOD STG)  (ALERT STG)",),
    ("  RECORD STG    RECORD Q    RECORD DATE    RECORD COMMENT",),
    ("1,    STAGE,DISCHARGE PAIRS",),
    ("1,    ELEVATION-TOP WIDTH PAIRS",),
    (
        "  AREA BELOW 1ST ELEV.    BOTTOM SLOPE  (  MANNING N FOR FLOODPLAIN)",
        "(  TIME TO PEAK    INITIAL Q    PEAK Q    INTIAL STG  PEAK STG)",
    ),
    ("(  OPTIONAL INFORMATION)",),
)
_INDENT = " " * 11
ERROR, WARNING = "0          **ERROR** ", "0          **WARNING** "


class Fault(NamedTuple):
    """A message about the card `label`. Those of one line are ordered by `turn`, and then by column.

    After one that `stops`, the legacy skips to the next rating, or is `there` already.
    """

    label: str
    message: Message
    turn: int = 0
    stops: Literal["", "skip", "there"] = ""
    line: int | None = None  # where the legacy finds it, if that is below its place

    @property
    def order(self) -> tuple[int, int, int, int]:
        place = self.message.location
        column = place.columns[0] if place and place.columns else 0
        return CARD_ORDER.index(self.label), self.line or line_of(place), self.turn, column


def message(severity: Severity, text: str, place: Location | None, hint: str = "", *legacy: AnyLine) -> Message:
    return Message(severity, text, place, hint, legacy, routine="DEFRC")


class Wording(NamedTuple):
    """The legacy's three general errors. `numbers` has the count of each card since DEF-RC, by its line.

    A value that no card gave has no such lines.
    """

    numbers: Mapping[int, int]

    def word_count(self, label: str, place: Location, count: int, fewest: int, most: int) -> list[AnyLine]:
        first = "IN THE NUMBER OF FIELDS ON CARD{:I3} OF INPUT SUMMARY. ACTUAL CARD SEQUENCE NUMBER={:I4}"
        return [
            Line(ERROR + first, _number(label), self.numbers[line_of(place)]),
            Line(_INDENT + "NO. OF FIELDS={:I4} MAX NO.={:I4} MIN NO.={:I4}", count, most, fewest),
            *_contents(place),
        ]

    def word_length(self, label: str, field: int, place: Location, length: int, most: int) -> list[AnyLine]:
        second = "NO. OF CHARACTERS={:I4} MAX NO.={:I4} ACTUAL FIELD AND CARD SEQUENCE NUMBERS={:I4}{:I4}"
        return [
            Line(
                ERROR + "IN NUMBER OF CHARACTERS FOR FIELD{:I4} ON CARD{:I4} OF INPUT SUMMARY.", field, _number(label)
            ),
            Line(_INDENT + second, length, most, _word_number(place), self.numbers[line_of(place)]),
            *_expected(label),
            *_contents(place),
        ]

    def bad_word(self, label: str, field: int, place: Location | None) -> list[AnyLine]:
        if place is None or line_of(place) not in self.numbers:
            return []
        first = "IN FIELD{:I4} ON CARD{:I4} OF INPUT SUMMARY. ACTUAL FIELD AND CARD SEQUENCE NUMBERS={:I4}{:I4}"
        numbers = (field, _number(label), _word_number(place), self.numbers[line_of(place)])
        return [Line(ERROR + first, *numbers), *_expected(label), *_contents(place)]


def in_legacy_order(faults: list[Fault], name: str, *, checkpoints: tuple[str, ...]) -> list[Message]:
    """The messages up to where the legacy stops reading, and its closing count if the rating has errors.

    At the end of each card among `checkpoints` it stops if there were errors from card 6 on, and counts only those.
    """
    kept, errors = list[Message](), list[str]()
    last_read, stop = len(CARD_ORDER), ""
    for fault in sorted(faults, key=lambda fault: fault.order):
        rank = CARD_ORDER.index(fault.label)
        if rank > last_read:
            break
        kept.append(fault.message)
        if fault.message.severity == "error":
            errors.append(fault.label)
        if fault.message.severity == "error" and _number(fault.label) >= 6 and not stop:
            later = [CARD_ORDER.index(label) for label in checkpoints if CARD_ORDER.index(label) >= rank]
            last_read, stop = (min(later), "skip") if later else (last_read, stop)
        if fault.stops:
            stop = fault.stops
            break
    if stop and checkpoints and errors[-1] != "11":
        errors = [label for label in errors if _number(label) >= 6] or errors
    return [*kept, refusal(name, len(errors), skips=stop == "skip")] if errors else kept


def refusal(name: str, errors: int, *, skips: bool = False) -> Message:
    """The listing's closing lines for a rating that is not stored."""
    count = (
        "    {:I4} ERRORS WERE ENCOUNTERED. RATING CURVE {:A8} WILL NOT BE WRITTEN TO FILE UNTIL ERRORS ARE CORRECTED."
    )
    skipped = [_INDENT + "LOOKING FOR NEXT ID...REMAINING CARDS SKIPPED."] * skips
    return message("note", "", None, "", *skipped, "", "", Line(count, errors, name), "", "    " + "*" * 50)


def _number(label: str) -> int:
    return int(label.removesuffix("a"))


def _word_number(place: Location) -> int:
    column = place.columns[0] if place.columns else 0
    return max(sum(word.columns[0] <= column for word in words_of(Card("", 0, place.card or ""))), 1)


def _expected(label: str) -> list[AnyLine]:
    """The list of the card's fields. From card 9 on, the legacy prints that of another card."""
    number = _number(label)
    lines: list[AnyLine] = [
        _INDENT + "EXPECTED VARIABLES FOR EACH FIELD ON THIS CARD ARE (OPTIONAL ARE IN PARANTHESES):"
    ]
    if number > len(_EXPECTED):
        lines.append(Line(ERROR + "IMPOSSIBLE VALUE={:I6}", number))
    return lines + [_INDENT + line for line in _EXPECTED[number - 1 if number <= len(_EXPECTED) else 0]]


def _contents(place: Location) -> list[AnyLine]:
    return [
        Line(_INDENT + "CONTENTS OF CARD= {:A80}", place.card or ""),
        _INDENT + "CHECK INPUT SUMMARY AND ANY MESSAGES BELOW TO CORRECT ERROR."
        " ALSO MORE ERROR MESSAGES MAY APPEAR DUE TO THIS ONE.",
    ]
