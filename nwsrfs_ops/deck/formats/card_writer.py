"""The cards of a step or of a whole deck, written from their values."""

from bisect import bisect_right
from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Iterator

from ...cards.card import Card, CardStack
from ...cards.layout import Layout, UnreadableWording
from ...cards.writing import CardWriter, TypedCards, WrittenCard
from ...core.messages import Location, line_of
from ...operations.framework.setting_up import cards_of, parse
from ...operations.framework.surroundings import Surroundings
from ...operations.ratings.cards import COMMAND
from ...schema.fields import Text
from ...schema.spec import Origin, Spec
from ..building.locations import location_layout
from ..frame_cards import DEFINITION, OPERATION, PERIOD, SEGMENT_HEADER
from ..model import Deck, Segment, SeriesDefinition, Step
from ..parameters.rebuilding import surroundings_of
from .parser.card_reader import CardReader

_RUN_TITLE = Layout("title", Text("title", (1, 80), "the run's title"))


class DeckWriter(CardWriter):
    """Writes the cards of `deck`, which has no errors."""

    def __init__(self, deck: Deck) -> None:
        super().__init__()
        self.deck = deck
        self._source_cards = list(deck.source.cards if deck.source else ())

    def all_cards(self) -> Iterator[WrittenCard]:
        """New cards for the whole deck, with its comments and the cards that play no part in a run."""
        deck = self.deck
        *before_segments, passed_over = deck.passed_over_by_position()
        if deck.kind == "mcp3":
            title = Spec({"title": deck.title}, {"title": Origin(_RUN_TITLE.fields[0], Location(str(deck.path)))})
            yield from self.write(_RUN_TITLE, title)
            yield from self.write(PERIOD, deck.period_spec, blank_zeros=True)
            yield from _unchanged(passed_over)
        if deck.rating_definitions:
            yield from self._ratings()
        if deck.kind == "segments":
            for segment, before in zip(deck.definitions, before_segments, strict=True):
                yield from (*_unchanged(before), *self._header(segment), *self._body(segment), WrittenCard("END"))
            yield from (*_unchanged(passed_over), WrittenCard("STOP"))
        else:
            yield from self._body(deck.definitions[0])
        yield from _unchanged(deck.after_stop)

    def step_cards(
        self, segment: Segment, position: int, typed_cards: Iterable[tuple[Layout, TypedCards]] = ()
    ) -> list[WrittenCard]:
        """The cards after a step's identifier card. Any `typed_cards` are kept, but for their changed fields."""
        step = segment.steps[position]
        if step.operation is None:
            return _unchanged(step.cards)
        typed: dict[Layout, deque[TypedCards]] = defaultdict(deque)
        for layout, cards in typed_cards:
            typed[layout].append(cards)
        written, rows = list[WrittenCard](), Counter[str]()
        for layout, values in cards_of(type(step.operation), step.spec, surroundings_of(self.deck, segment, position)):
            rows[layout.group] += 1
            prefix = f"{step.identifier}.{step.name}." + f"{layout.group}[{rows[layout.group]}]." * bool(layout.group)
            if typed[layout]:
                written += self.rewrite(layout, values, typed[layout].popleft(), prefix)
            else:
                written += self.write(layout, values, prefix)
        return written

    def typed_cards(self, segment: Segment, position: int) -> list[tuple[Layout, TypedCards]]:
        """The step's cards as they were read, by layout. A deck that did not come from cards has none."""
        step = segment.steps[position]
        if not (self._source_cards and step.operation) or step.inserted:
            return []
        start = bisect_right(self._source_cards, line_of(step.place), key=lambda card: card.number)
        stack = CardStack(str(self.deck.path), self._source_cards, start)
        reader = _GroupingReader(stack, surroundings_of(self.deck, segment, position))
        parse(type(step.operation), reader)
        return reader.groups

    def _ratings(self) -> Iterator[WrittenCard]:
        """DEF-RC with every definition. Comments can stand only between two such commands."""
        from ...operations.ratings.writing import RatingWriter

        for number, definition in enumerate(self.deck.rating_definitions):
            place = definition.spec.place_of("name")
            if definition.comments or not number:
                yield from [WrittenCard("END")] * bool(number)
                yield from (*_comments(definition.comments, place), WrittenCard(COMMAND))
            yield from (WrittenCard(text, place) for text in RatingWriter(definition, self).new_cards())
        yield WrittenCard("END")

    def _header(self, segment: Segment) -> Iterator[WrittenCard]:
        yield WrittenCard("RESEGDEF" if segment.redefinition else "SEGDEF")
        for layout in SEGMENT_HEADER:
            yield from _comments(segment.comments.get(layout.label, ()), segment.header.place_of("id"))
            yield from self.write(layout, segment.header.with_values({("keyword",): layout.label}), blank_zeros=True)

    def _body(self, segment: Segment) -> Iterator[WrittenCard]:
        if self.deck.kind != "operations":
            yield WrittenCard("DEF-TS")
            for definition in segment.definitions:
                yield from self._definition(definition)
            yield from (*_comments(segment.comments.get("END", ())), WrittenCard("END"))
        for position, step in enumerate(segment.steps):
            if not step.inserted:
                yield from _comments(step.comments, step.place)
                yield from (*self.write(OPERATION, _heading(step)), *self.step_cards(segment, position))
        yield from (*_comments(segment.comments.get("STOP", ())), WrittenCard("STOP"))

    def _definition(self, definition: SeriesDefinition) -> Iterator[WrittenCard]:
        yield from _comments(definition.comments, definition.place)
        for layout in (DEFINITION, location_layout(definition.spec, calibration=self.deck.kind == "mcp3")):
            yield from self.write(layout, definition.spec, f"{definition.key}.", blank_zeros=True) if layout else ()
        yield from _unchanged(definition.esp_cards)


class _GroupingReader(CardReader):
    """A CardReader that keeps which cards gave which values."""

    def __init__(self, stack: CardStack, surroundings: Surroundings) -> None:
        super().__init__(stack, surroundings)
        self.groups: list[tuple[Layout, TypedCards]] = []

    def _fetch(self, layout: Layout, count: int | None, unreadable: UnreadableWording | None) -> Spec:
        start = len(self.taken)
        values = super()._fetch(layout, count, unreadable)
        self.groups.append((layout, TypedCards([card for _, card in self.taken[start:]], values)))
        return values


def _heading(step: Step) -> Spec:
    """The values of a step's identifier card."""
    values = {field.name: getattr(step, field.name) for field in OPERATION.fields}
    return Spec(values, {field.name: Origin(field, step.place) for field in OPERATION.fields})


def _unchanged(cards: Iterable[Card]) -> list[WrittenCard]:
    return [WrittenCard(card.text, card.at()) for card in cards]


def _comments(texts: Iterable[str], place: Location | None = None) -> list[WrittenCard]:
    return [WrittenCard(text, place) for text in texts]
