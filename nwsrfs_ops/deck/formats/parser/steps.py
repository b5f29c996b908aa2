"""The operations table: identifier cards, each followed by its operation's cards, up to STOP."""

from collections.abc import Iterator
from dataclasses import replace
from difflib import get_close_matches

from ....cards.card import LAST_DATA_COLUMN, Card
from ....core.keys import SeriesKey
from ....core.messages import Message, line_of
from ....operations.framework.base import Operation
from ....operations.framework.setting_up import Built, set_up
from ....operations.registry import (
    BUILT_IN,
    LEGACY_IDENTIFIERS,
    invalid_identifier_lines,
    is_identifier,
    operation_class,
    starts_operation,
)
from ...building.segment import SegmentBuilder
from ...frame_cards import OPERATION
from ...model import Step
from .card_reader import CardReader
from .definitions import shifted_keyword
from .hook import DeckStack, PendingOperation, WrongSwitches

_AFTER_SEGMENT = ("END", "ENDSEG", "IDENTIFI", "SEGDEF", "RESEGDEF")


class StepReader:
    """Reads operations into a builder. `closing_comments` are those that stood before STOP."""

    def __init__(self, stack: DeckStack, builder: SegmentBuilder) -> None:
        self.closing_comments: tuple[str, ...] = ()
        self._stack, self._builder, self._table = stack, builder, builder.table
        self.messages, self.steps = builder.messages, builder.steps
        self._explained_line = 0  # cards up to here that are left over are so because of a wrong switch

    def read(self) -> None:
        comments: tuple[str, ...] = ()
        while True:
            comments += self._stack.take_comments()
            card = self._stack.peek_identifier()
            self._stack.take()
            if card is None or card.keyword() == "STOP":
                break
            if card.is_blank and self._table.implicit:
                continue
            if self._ends_table_wrongly(card):
                break
            if self._stack.repair.rejects_line(card, self._builder.surroundings):
                self._table.dropped_operations.append(card.text)
            elif is_identifier(card.keyword()):
                self._read_step(card, comments)
                comments = ()
            else:
                self._refuse(card)
        self.closing_comments = comments
        if card is None and not self._table.implicit and not self._ended_within_cards():
            legacy = "0**ERROR** UNEXPECTED END OF FILE ENCOUNTERED READING INPUT CARDS."
            hint = "Add it after the last operation, or check that the file is complete."
            self.messages.append(Message("error", "The STOP card is missing.", self._stack.end(), hint, (legacy,)))

    def _ends_table_wrongly(self, card: Card) -> bool:
        """Report a shifted or forgotten STOP, so that what follows is not taken for operations."""
        if card.text.strip().upper() == "STOP":
            fault = shifted_keyword(card)
        elif card.keyword() in _AFTER_SEGMENT and not (self._builder.surroundings.calibration or self._table.implicit):
            fault = Message("error", "The STOP card is missing.", card.at((1, 8)), "Add it after the last operation.")
            self._stack.position -= 1
        else:
            return False
        self.messages.append(replace(fault, legacy=invalid_identifier_lines(card.text), routine="SETUP"))
        return True

    def _ended_within_cards(self) -> bool:
        return any(message.location == self._stack.end() and message.severity == "error" for message in self.messages)

    def _skip_cards(self) -> list[Card]:
        """Pass over cards up to the next operation, leaving the comments that precede it."""
        start = self._stack.position
        while (card := self._stack.peek_identifier()) and not starts_operation(card, plug_ins_too=True):
            self._stack.take()
        while self._stack.position > start and self._stack.cards[self._stack.position - 1].is_comment:
            self._stack.position -= 1
        return self._stack.cards[start : self._stack.position]

    def _refuse(self, card: Card) -> None:
        """Report a card that stands where an identifier card should, and go on at the next operation."""
        word = card.keyword().strip()
        skipped = self._skip_cards()
        for line in skipped:  # an identifier card is expected on each of these too
            self._stack.repair.rejects_line(line, self._builder.surroundings)
        if card.is_blank and not any(card.text.strip() for card in skipped):
            text, hint = "A blank card cannot stand between operations.", "Remove it, or start it with $."
        elif close := get_close_matches(word, [*BUILT_IN, *LEGACY_IDENTIFIERS, "STOP"], 1, 0.7):
            text, hint = f"{card.keyword()!r} is not an operation.", f"Is it {close[0]}? Start it in column 1."
        else:
            text = f"An operation's identifier or STOP should stand here, not {card.text.strip()[:20]!r}."
            hint = "Check that the operation above has no more cards than its counts and switches ask for."
        legacy = invalid_identifier_lines(card.text)
        follows_error = bool(self.steps) and self.steps[-1].implemented and self.steps[-1].operation is None
        text = "" if (follows_error and card.text[:1] == " ") or card.number <= self._explained_line else text
        self.messages.append(Message("error", text, card.at((1, 8)), hint, legacy, routine="SETUP"))
        self._table.dropped_operations += [card.text, *(card.text for card in skipped)]

    def _read_step(self, card: Card, comments: tuple[str, ...]) -> None:
        faults: list[Message] = []
        step = self._builder.start_step(self._stack.read_frame_card(OPERATION, card, faults), faults)
        start, kind = self._stack.position, operation_class(step.identifier)
        reader = CardReader(self._stack, self._builder.surroundings)
        built = self._set_up(kind, step, card, reader) if kind else None
        comments += tuple(reader.comments)
        if built is None:
            self._skip_cards()
        step = replace(step, comments=comments, cards=tuple(self._stack.cards[start : self._stack.position]))
        if built:
            self._builder.add(step, built)
        else:
            self._builder.add_unimplemented(step)

    def _set_up(self, kind: type[Operation], step: Step, card: Card, reader: CardReader) -> Built:
        stack, surroundings = self._stack, self._builder.surroundings
        wrong = stack.repair.prepare_operation(PendingOperation(kind, step.name, card.at(), stack, surroundings))
        built = set_up(kind, reader, step.name, step.place)
        context = built.context
        stack.taken += reader.taken
        if built.abandoned:
            self._skip_cards()
        if context.stopped_reading:
            context.messages += self._first_unread_card(context.messages)
        if wrong:
            context.messages[:] = list(_in_place_of(wrong, context.messages))
            self._explained_line = max(card.number for _, card in wrong.taken)
        elif context.failed and (fault := _lost_first_card(reader)):
            context.messages[:] = [fault, *(replace(message, text="") for message in context.messages)]
            self._table.dropped_operations += [key.id for key in self._table.defined]
        return built._replace(operation=None) if context.failed else built

    def _first_unread_card(self, messages: list[Message]) -> list[Message]:
        """The listing's error for the operation's card after the last fault, if there is one."""
        last_read = max((line_of(fault.location) for fault in messages if fault.severity == "error"), default=0)
        taken = self._stack.cards[: self._stack.position]
        unread = [card for card in taken if card.number > last_read and not card.is_comment]
        return [Message("error", "", card.at(), legacy=invalid_identifier_lines(card.text)) for card in unread[:1]]


def _in_place_of(wrong: WrongSwitches, messages: list[Message]) -> Iterator[Message]:
    """The error of the switch, then the other messages for the listing alone. Warnings up to its card are kept."""
    yield wrong.error
    for message in messages:
        line = message.location.line if message.location else None
        stays = message.severity == "warning" and line is not None and line <= wrong.line
        yield message if stays else replace(message, text="")


def _lost_first_card(reader: CardReader) -> Message | None:
    """The error for a missing first card, which shows in that the only card read names none of its several series."""
    took_cards = {layout for layout, _ in reader.taken}  # an empty list takes none
    read = [(layout, values) for layout, values in reader.cards if layout in took_cards]
    if len(read) != 1:
        return None
    layout, values = read[0]
    keys = [value for value in values.values() if isinstance(value, SeriesKey)]
    if len(keys) < 2 or any(key.type for key in keys):
        return None
    text = f"Card {layout.label} is missing: this card names no series."
    hint = f"Add the card, which gives {', '.join(values)}."
    return Message("error", text, reader.taken[0][1].at((1, LAST_DATA_COLUMN)), hint, counted=False)
