"""Reading a document as a deck."""

from dataclasses import replace
from pathlib import Path
from typing import get_args

from ....cards.card import Card
from ....core.limits import MOST_FAULTY_DEFINITIONS
from ....core.messages import Message, has_errors
from ....files.text import PAGE_BREAK
from ....operations.ratings.definition import RatingStore
from ....series.data_types import DataTypes
from ...building.period import run_period
from ...building.segment import SegmentBuilder, named_segment
from ...frame_cards import PERIOD, SEGMENT_HEADER
from ...model import Deck, DeckKind, Segment
from ..parser.fcinit import CommandReader
from ..parser.hook import DeckStack
from ..parser.kinds import unread_faults
from ..parser.mcp3 import read_options
from ..parser.ratings import without_ratings
from . import FORMAT, VERSION
from .frame import comments, frame_spec, raw_cards, read_series, segment_header
from .hints import for_document
from .keys import comments_key
from .nodes import Node, parse_document
from .operations import OperationNodes, read_operation
from .ratings import RatingNodes, read_rating
from .raw_ratings import define_raw_ratings
from .tables import Table
from .values import limited_text

_TITLE_WIDTH = 80
_PARTS = {"ratings", "period", "series", "operations"}


def read_document(text: str, path: Path, data_types: DataTypes) -> Deck:
    """The deck in a TOML or JSON text. Raises InputError only if the text is no deck document at all."""
    return DocumentReader(text, path, data_types).deck


class DocumentReader:
    """Reads `deck`. `operations` says where each of its steps stands, but for those that were inserted.

    `ratings` says so of the first of its rating definitions. The others are among `raw_cards`, each list with its node.
    """

    def __init__(self, text: str, path: Path, data_types: DataTypes) -> None:
        self.root = parse_document(text.replace(PAGE_BREAK, " "), str(path))
        self.operations: list[OperationNodes] = []
        self.ratings: list[RatingNodes] = []
        self.raw_cards: list[tuple[Node, tuple[Card, ...]]] = []
        self._messages: list[Message] = []
        top = Table(self.root, self._messages)
        self.deck = Deck(path, _kind(top), (), data_types, data_dir=top.get("data_dir", Node.text, ""))
        self._store = RatingStore(calibration=self.deck.kind == "mcp3")
        self.ratings += (read_rating(node, self._store) for node in top.get("ratings", Node.items, list[Node]()))
        if self.deck.kind == "mcp3":
            self._read_heading(top)
        if self.deck.kind == "segments":
            self._read_segments(top)
        else:
            self.deck = replace(self.deck, definitions=(self._body(top),))
        rest = raw_cards(top, "after_stop")
        top.close()
        self.deck = replace(self.deck, rating_definitions=tuple(self._store.definitions))
        messages = (*self._messages, *unread_faults(self.deck, rest))
        self.deck = replace(
            self.deck, passed_over=self.deck.passed_over + rest, after_stop=rest, frame_messages=messages
        )

    def _read_heading(self, top: Table) -> None:
        title = top.get("title", lambda node: limited_text(node, _TITLE_WIDTH), "")
        options = self._passed_over(top)
        self.deck = replace(self.deck, title=title, passed_over=options)
        if options:
            read_options(
                DeckStack(options[0].file, [*without_ratings(list(options)), options[-1].with_text("DEF-TS")]),
                RatingStore(calibration=True),
                self._messages,
            )
        if node := top.need("period", "a table of first_month, first_year, last_month and last_year"):
            table, faults = Table(node, self._messages), list[Message]()
            spec = frame_spec(table, PERIOD.fields, PERIOD.fields[:4])
            table.close()
            period, english = run_period(spec, faults), spec.display_units == "ENG"
            self._messages += map(for_document, faults)
            self.deck = replace(self.deck, period=period, period_spec=spec, english=english)

    def _read_segments(self, top: Table) -> None:
        segments: list[Segment] = []
        passed_over: list[Card] = []
        line = 0
        has_ratings_alone = "ratings" in top.nodes and "segments" not in top.nodes
        nodes = [] if has_ratings_alone else _items(top, "segments", "a list of tables, one for each segment")
        tables = [Table(node, self._messages) for node in nodes]
        *commands, last_commands = (self._commands(table) for table in (*tables, top))  # they may hold ratings
        for table, before in zip(tables, commands, strict=True):
            header = segment_header(table)
            redefinition = table.get("redefinition", lambda flag: flag.of_type(bool), False)
            # Writers tell by their numbers which segment the cards precede, whatever the order of the keys.
            passed_over += (card._replace(number=line) for card in before)
            line = (header.place_of("id") or table.node.place).line or 1
            notes = {layout.label: comments(table, comments_key(layout.label)) for layout in SEGMENT_HEADER}
            body = self._body(table)
            table.close()
            body = replace(body, comments=notes | body.comments)
            if not header.unreadable_fields():
                body = named_segment(body, header, segments, (), redefinition=redefinition)
            segments.append(replace(body, header_messages=tuple(map(for_document, body.header_messages))))
        passed_over += (card._replace(number=line) for card in last_commands)
        if not (segments or self._store.definitions) and "segments" in top.nodes and not has_errors(self._messages):
            self._messages.append(Message("error", "The deck defines no segment.", top.nodes["segments"].place))
        self.deck = replace(self.deck, definitions=tuple(segments), passed_over=tuple(passed_over))

    def _passed_over(self, table: Table) -> tuple[Card, ...]:
        """The table's raw cards, without the ratings that are defined there."""
        if cards := raw_cards(table, "passed_over"):
            self.raw_cards.append((table.nodes["passed_over"], cards))
        return tuple(define_raw_ratings(cards, self._store, self._messages))

    def _commands(self, table: Table) -> tuple[Card, ...]:
        """The cards of other FCINIT commands, such as FGDEF, with the notes that they get in a card deck."""
        cards = self._passed_over(table)
        others = list(without_ratings(list(cards)))
        reader = CommandReader(
            DeckStack(str(self.deck.path), others), self.deck.data_types, RatingStore(calibration=False)
        )
        reader.read_commands()
        self._messages += reader.messages
        kept = set(reader.passed_over)
        if lost := [card for card in others if not (card.is_blank or card in kept)]:
            text, hint = "This card cannot be passed over.", "Give segments as tables, without SEGDEF, END or STOP."
            self._messages += [] if has_errors(reader.messages) else [Message("error", text, lost[0].at(), hint)]
        return cards

    def _body(self, table: Table) -> Segment:
        builder = SegmentBuilder(
            self.deck.kind, self.deck.data_types, english=self.deck.english, ratings=self._store.ratings
        )
        notes = {}
        if self.deck.kind != "operations":
            notes["END"] = comments(table, comments_key("END"))
            _define_series(table.get("series", Node.items, []), builder)
        notes["STOP"] = comments(table, comments_key("STOP"))
        operations = _items(table, "operations", "a list of tables, one for each operation")
        self.operations += (read_operation(node, builder) for node in operations)
        return builder.segment(notes, is_cut_short=not operations and has_errors(self._messages))


def _define_series(nodes: list[Node], builder: SegmentBuilder) -> None:
    dropped = builder.table.dropped_definitions
    for node in nodes:
        definition = read_series(node, builder)
        builder.define(replace(definition, messages=tuple(map(for_document, definition.messages))))
        dropped += [] if definition.data_type else [definition.key.id]
        if len(dropped) > MOST_FAULTY_DEFINITIONS:
            text = f"More than {MOST_FAULTY_DEFINITIONS:,} series are faulty, so the rest are not read."
            builder.messages.append(Message("error", text, node.place))
            return


def _items(table: Table, key: str, meaning: str) -> list[Node]:
    node = table.need(key, meaning)
    return table.attempt(Node.items, node, []) if node else []


def _kind(top: Table) -> DeckKind:
    """The kind of deck, which follows from its keys if it is left out. Raises InputError for another file."""
    name, version, kind = map(top.take, ("format", "version", "kind"))
    if name is None or name.value != FORMAT:
        raise (name or top.node).error("This is not a deck.", f'A deck document has the format "{FORMAT}".')
    if version is None:
        raise top.node.error("The key version is missing from the document.", f"Add it, as {VERSION}.")
    if not 1 <= (number := version.of_type(int)) <= VERSION:
        hint = "Install a later release of nwsrfs-ops." if number > VERSION else "Correct it."
        raise version.error(f"The document has version {number}, and this release reads 1 to {VERSION}.", hint)
    if kind is None and ("segments" in top.nodes or top.nodes.keys() & _PARTS == {"ratings"}):
        return "segments"
    if kind is None:
        return "mcp3" if top.nodes.keys() & {"period", "series"} else "operations"
    kinds: tuple[DeckKind, ...] = get_args(DeckKind)
    if kind.value not in kinds:
        raise kind.error(f"The kind must be one of {', '.join(kinds)}.")
    return kinds[kinds.index(kind.value)]
