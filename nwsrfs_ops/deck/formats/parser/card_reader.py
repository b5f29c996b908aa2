"""Taking an operation's values from the cards that follow its identifier card."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ....cards.card import LAST_DATA_COLUMN, Card, CardStack, Utf8Card
from ....cards.layout import Layout, UnreadableWording
from ....cards.lines import AnyLine, Line
from ....core.messages import Message
from ....operations.framework.reader import Reader
from ....operations.framework.surroundings import Surroundings
from ....operations.registry import starts_operation
from ....schema.fields import Text
from ....schema.spec import IncompleteSpecError, Spec


class CardReader(Reader):
    """A Reader of cards.

    `taken` has each card that it took, with its layout. `missing` has the card that it did not find, with the error.
    `comments` are those among the cards, where a layout allows them.
    """

    def __init__(self, stack: CardStack, surroundings: Surroundings) -> None:
        super().__init__(surroundings)
        self.taken: list[tuple[Layout, Card]] = []
        self.missing: tuple[Layout, Message] | None = None
        self.comments: list[str] = []
        self._stack = stack
        self._wording: UnreadableWording = _usual_wording

    def _fetch(self, layout: Layout, count: int | None, unreadable: UnreadableWording | None) -> Spec:
        self._wording = unreadable or layout.unreadable or _usual_wording
        return layout.parse(self, count)

    def has_more(self) -> bool:
        card = next((card for card in self._stack.ahead() if card.has_data), None)
        return card is not None and not starts_operation(card, plug_ins_too=True)

    def report(self, card: Card, messages: Sequence[Message]) -> None:
        """Note a card's faults. The listing has one error for it, however many of its fields are unreadable."""
        is_first = True
        for message in messages:
            if message.severity == "error" and not message.legacy:
                legacy = tuple(self._wording(card.text)) if is_first else ()
                message, is_first = replace(message, legacy=legacy, counted=is_first), False
            self.messages.append(message)

    def next_card(self, layout: Layout, count: int | None = None) -> Card:
        while (card := self._stack.peek()) and layout.is_leading_comment(card):
            self.comments.append(card.text)
            self._stack.take()
        has_title = any(type(field) is Text and field.columns[0] == 1 for field in layout.fields)
        while (card := self._stack.peek()) and card.is_comment and not (has_title and _is_title(layout, card)):
            hint = "Move the comment above the operation's identifier card."
            self.messages.append(Message("error", "A comment cannot stand within an operation.", card.at((1, 1)), hint))
            self._stack.take()
        if card is None or (starts_operation(card) and not (has_title and len(layout.fields) == 1)):
            found = "the file ends" if card is None else f"{card.keyword()} follows"
            needed = f" It is needed {layout.when}." if layout.when else ""
            hint = f"Add the card, which gives {', '.join(field.name for field in layout.fields)}.{needed}"
            place = card.at((1, len(card.keyword()))) if card else self._stack.end()
            self.missing = layout, Message("error", f"Card {layout.label} is missing: {found} instead.", place, hint)
            self.messages.append(self.missing[1])
            raise IncompleteSpecError
        card = self._as_read(layout, card, count)
        self._stack.take()
        self.taken.append((layout, card))
        return card

    def _as_read(self, layout: Layout, card: Card, count: int | None) -> Card:
        """The stack's next card, with the text that is to be read."""
        return in_columns(layout, card, self.messages)


def in_columns(layout: Layout, card: Card, messages: list[Message]) -> Card:
    """`card` as laid out by characters, if it was laid out by bytes."""
    if not isinstance(card, Utf8Card):
        return card
    from ....cards.byte_columns import aligned

    return aligned(layout, card, messages)


def _is_title(layout: Layout, card: Card) -> bool:
    """Whether a card that starts with $ or # is a title and no comment. It then has its other fields too."""
    beyond_title = card.columns(layout.fields[0].columns[1] + 1, LAST_DATA_COLUMN).strip()
    return len(layout.fields) == 1 or (bool(beyond_title) and not layout.read(card).unreadable)


def _usual_wording(text: str) -> Iterable[AnyLine]:
    return "0**ERROR** READING VALUES FROM THE FOLLOWING CARD:", Line(" {:A80}", text)
