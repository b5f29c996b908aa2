"""An FCINIT deck: the segments of SEGDEF and RESEGDEF, and the ratings of DEF-RC. Other commands are passed over."""

import re
from dataclasses import replace
from itertools import dropwhile
from pathlib import Path

from ....cards.card import LAST_DATA_COLUMN, Card
from ....cards.lines import Line
from ....core.messages import Message, has_errors
from ....operations.ratings.definition import Ratings, RatingStore
from ....schema.spec import Spec
from ....series.data_types import DataTypes
from ...building.segment import SegmentBuilder, named_segment
from ...frame_cards import SEGMENT, SEGMENT_HEADER
from ...model import Deck, Segment, Step
from .hook import DeckStack
from .ratings import has_a_rating, has_faulty_ratings, read_ratings, read_sound_ratings, starts_ratings
from .segment import read_segment_body

DEFINING_COMMANDS = ("SEGDEF", "RESEGDEF")
_OTHER_COMMANDS = (
    *("PUNCHSEGS", "PRINTSEGS", "FGDEF", "SPECIALFG", "STATUS", "SETBUG", "DEBUG", "CGDEF", "DELETE", "SEGDATE"),
    *("DEF-RC", "PRINTRC", "PUNCHRC", "PRINTOPS", "PUNCHFG", "PUNCHCG", "NEWUSER", "DSATTR", "PUNCHCHR", "INCLUDE"),
)
_COMMANDS = (*DEFINING_COMMANDS, *_OTHER_COMMANDS, "STOP")


def first_word(card: Card) -> str:
    """The command on a card, wherever it starts."""
    return re.split(r"[ \t=]", card.text[:LAST_DATA_COLUMN].strip().removeprefix("@").upper())[0]


def starts_segment(card: Card) -> bool:
    return card.keyword(4) == "IDEN"


def read_fcinit(stack: DeckStack, path: Path, data_types: DataTypes) -> Deck:
    reader = _read(stack, data_types, lenient=_can_do_without_faulty_ratings(stack, data_types))
    if not (reader.segments or reader.store.definitions) and not has_errors(reader.messages):
        hint = "A segment starts with an IDENTIFIER card, after SEGDEF."
        reader.messages.append(Message("error", "The deck defines no segment.", stack.end(), hint))
    passed_over = (*reader.passed_over, *stack.ahead())
    return Deck(
        path,
        "segments",
        tuple(reader.segments),
        data_types,
        passed_over=passed_over,
        frame_messages=tuple(reader.messages),
        rating_definitions=tuple(reader.store.definitions),
    )


def _read(stack: DeckStack, data_types: DataTypes, *, lenient: bool) -> "CommandReader":
    last_ratings = _last_ratings(stack, data_types, lenient)
    reader = CommandReader(stack, data_types, RatingStore(calibration=False), last_ratings, lenient=lenient)
    reader.read_commands()
    return reader


def _can_do_without_faulty_ratings(stack: DeckStack, data_types: DataTypes) -> bool:
    """Whether a DEF-RC has errors, and no number depends on a rating. FCINIT too goes on to define the segments."""
    if not has_faulty_ratings(list(stack.ahead())):
        return False
    segments = _read(DeckStack(stack.file, list(stack.ahead())), data_types, lenient=True).segments
    return bool(segments) and not any(_computes_with_rating(step) for segment in segments for step in segment.steps)


def _computes_with_rating(step: Step) -> bool:
    return bool(step.lacking_ratings or (step.ratings and any(use != "reads" for use, _ in step.uses)))


def _last_ratings(stack: DeckStack, data_types: DataTypes, lenient: bool) -> Ratings | None:
    """The ratings that the deck leaves, if some follow a segment: a forecast uses each as it was last stored."""
    if not any(map(starts_ratings, dropwhile(lambda card: card.keyword() != "DEF-TS", stack.ahead()))):
        return None
    copy = DeckStack(stack.file, list(stack.ahead()))
    reader = CommandReader(copy, data_types, RatingStore(calibration=False), lenient=lenient)
    reader.read_commands()
    return reader.store.ratings


class CommandReader:
    """Reads FCINIT's commands. Segments use the `last_ratings` or, without these, those stored before them.

    A `lenient` reader passes over a DEF-RC that has errors.
    """

    def __init__(
        self,
        stack: DeckStack,
        data_types: DataTypes,
        store: RatingStore,
        last_ratings: Ratings | None = None,
        *,
        lenient: bool = False,
    ) -> None:
        self.stack, self.data_types, self.store, self._last_ratings = stack, data_types, store, last_ratings
        self._lenient = lenient
        self.segments: list[Segment] = []
        self.passed_over: list[Card] = []
        self.messages: list[Message] = []

    def read_commands(self) -> None:
        command = ""  # punched segments come without one
        comments: list[Card] = []
        while (card := self.stack.peek()) and first_word(card) != "STOP":
            if starts_ratings(card) and has_a_rating(self.stack):
                self._read_ratings(comments)
                comments = []
                continue
            if starts_segment(card):
                self._read_segment(command == "RESEGDEF", tuple(comment.text for comment in comments))
                comments = []
                continue
            self.stack.take()
            word = first_word(card)
            if card.is_comment:
                comments.append(card)
            elif word in (*DEFINING_COMMANDS, "END", "ENDSEG"):
                command = word
            elif word in _OTHER_COMMANDS:
                self.passed_over += comments
                comments = []
                self._pass_over_command(card)
            elif not card.is_blank:
                self._refuse(card, command in DEFINING_COMMANDS)
        self.passed_over += comments
        self.stack.take()

    def _read_ratings(self, comments: list[Card]) -> None:
        start = self.stack.position
        messages = (read_sound_ratings if self._lenient else read_ratings)(self.stack, self.store, comments)
        self.messages += messages
        if self._lenient and messages:
            self.passed_over += (*comments, *self.stack.cards[start : self.stack.position])

    def _pass_over_command(self, command: Card) -> None:
        word = first_word(command)
        if word == "INCLUDE":
            hint = "Put the cards of that file in its place."
            self.messages.append(Message("warning", "INCLUDE is not carried out.", command.at(), hint))
        elif word == "DEF-RC":
            hint = "Give it a card of its own, and start each rating with a card such as ID MILP1 ADD."
            self.messages.append(Message("warning", "This DEF-RC defines no rating.", command.at(), hint))
        else:
            self.messages.append(Message("note", f"{word} plays no part in a run, and is passed over.", command.at()))
        self.passed_over.append(command)
        while (card := self.stack.peek()) and first_word(card) not in _COMMANDS:
            self.passed_over.append(card)
            self.stack.take()
            if first_word(card) == "END":
                return

    def _refuse(self, card: Card, within_command: bool) -> None:
        if within_command:
            text, hint = "The IDENTIFIER card is missing.", "A segment starts with it, and END closes the command."
            legacy: tuple[Line, ...] = (_wrong_keyword(card, "IDENTIFIER"),)
        else:
            text, hint = "This is not an FCINIT command.", "Segments follow SEGDEF or RESEGDEF; comments start with $."
            legacy = (
                Line("0**ERROR** THE FOLLOWING INPUT RECORD DOES NOT CONTAIN A VALID COMMAND:"),
                Line(" {}", card.text),
            )
        self.messages.append(Message("error", text, card.at(), hint, legacy, routine="FCINIT"))
        ends = (*DEFINING_COMMANDS, *_OTHER_COMMANDS)
        while (following := self.stack.peek()) and not starts_segment(following) and first_word(following) not in ends:
            self.stack.take()

    def _read_segment(self, redefinition: bool, first_comments: tuple[str, ...]) -> None:
        messages: list[Message] = []
        comments = {SEGMENT.label: first_comments}
        header = self._read_header(messages, comments)
        body = Segment()
        if self._find_series(messages):
            ratings = self._last_ratings or self.store.ratings
            body = read_segment_body(self.stack, SegmentBuilder("segments", self.data_types, ratings=ratings))
            self._warn_of_later_ratings(body)
        body = replace(body, comments=comments | body.comments)
        self.segments.append(named_segment(body, header, self.segments, messages, redefinition=redefinition))

    def _warn_of_later_ratings(self, segment: Segment) -> None:
        for step in segment.steps:
            for name in sorted(step.ratings):
                if name in (self._last_ratings or ()) and name not in (self.store.ratings or ()):
                    text = f"The rating {name} is defined below this segment, which FCINIT would refuse."
                    self.messages.append(Message("warning", text, step.place, "Move its DEF-RC above the segment."))

    def _read_header(self, messages: list[Message], comments: dict[str, tuple[str, ...]]) -> Spec:
        header = Spec({}, {})
        for layout in SEGMENT_HEADER:
            comments[layout.label] = comments.get(layout.label, ()) + self.stack.take_comments()
            card = self.stack.peek()
            if card is None:
                break
            if card.keyword(4) == layout.label[:4]:
                header = header.joined_with(self.stack.read_frame_card(layout, card, messages))
                self.stack.take()
                continue
            hint = "A segment starts with the cards IDENTIFIER, TITLE, UPSTREAM, DOWNSTREAM and DEF-TS, in that order."
            legacy = (_wrong_keyword(card, layout.label),)
            messages.append(
                Message(
                    "error", f"The {layout.label} card is missing.", card.at((1, 10)), hint, legacy, routine="FSGDEF"
                )
            )
            if card.keyword(4) not in ("TITL", "UPST", "DOWN", "DEF-"):
                self.stack.take()
        return header

    def _find_series(self, messages: list[Message]) -> bool:
        """Move past DEF-TS, or else to the next segment."""
        card = self.stack.peek()
        if (card is None or card.keyword() != "DEF-TS") and not has_errors(messages):
            legacy = (
                "0**ERROR** IN FSGDEF - 'DEF-TS' EXPECTED ON THE FOLLOWING CARD:",
                f" {card.text if card else ''}",
            )
            place, hint = card.at() if card else self.stack.end(), "It follows the DOWNSTREAM card directly."
            messages.append(Message("error", "The DEF-TS card is missing.", place, hint, legacy, routine="FSGDEF"))
        while (card := self.stack.peek()) and not starts_segment(card):
            self.stack.take()
            if card.keyword() == "DEF-TS":
                return True
        return False


def _wrong_keyword(card: Card, keyword: str) -> Line:
    template = (
        "0**ERROR** IN FSGDEF - CARD BEGINNING '{:A10}' SHOULD BEGIN '{:A10}'. BEGIN SEARCHING FOR 'DEF-TS' CARD."
    )
    return Line(template, card.text, keyword)
