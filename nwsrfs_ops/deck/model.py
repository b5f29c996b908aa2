"""A deck after reading. It may hold errors; `Deck.messages` has them all."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Literal

from ..cards.card import Card
from ..core.keys import SeriesKey
from ..core.messages import Location, Message, line_of
from ..core.period import Period
from ..operations.framework.base import Carryover, Operation
from ..operations.framework.series_table import Use
from ..operations.ratings.definition import RatingDefinition, Ratings, RatingStore
from ..operations.ratings.rating import Rating
from ..schema.spec import Spec
from ..series.data_types import DataType, DataTypes
from ..series.datacard.header import ValueFormat
from .parameters.names import Parameter

DeckKind = Literal["mcp3", "segments", "operations"]


def _no_values() -> Spec:
    return Spec({}, {})


@dataclass(frozen=True)
class SeriesDefinition:
    """One series of a segment. `data_type` is None when the definition was dropped for an error.

    `spec` has the values of the definition and of its file or data base card; for a series that bare operations
    imply, it is empty. An `optional` input starts at zero unless it is given.
    """

    key: SeriesKey
    role: str
    data_type: DataType | None
    place: Location | None
    file_type: str = ""
    file_name: str = ""
    station: str = ""
    description: str = ""
    value_format: ValueFormat = field(default_factory=ValueFormat)
    stored_as: SeriesKey | None = None
    optional: bool = False
    spec: Spec = field(default_factory=_no_values)
    esp_cards: tuple[Card, ...] = ()
    comments: tuple[str, ...] = ()
    messages: tuple[Message, ...] = ()

    @property
    def is_input(self) -> bool:
        return self.role in ("INPUT", "UPDATE")

    @property
    def is_output(self) -> bool:
        return self.role in ("OUTPUT", "UPDATE")

    @property
    def file_place(self) -> Location | None:
        return self.spec.place_of("file") or self.place


@dataclass(frozen=True)
class Step:
    """One line of the operations table. `operation` is None if it has errors or is not implemented.

    Only an operation that is not implemented has `cards`: the values of any other are in `spec` alone.
    `consulted` names the earlier operations that it takes values from, and `ratings` the ratings that it asks for.
    `changes` names the parameters that were changed after the cards were read.
    A display that tolerates a fault has the original's errors, with its other messages, in `strict_messages`.
    """

    identifier: str
    name: str
    operation: Operation | None
    carryover: Carryover = field(default_factory=dict)
    previous_name: str = ""
    place: Location | None = None
    inserted: bool = False
    implemented: bool = True
    spec: Spec = field(default_factory=_no_values)
    cards: tuple[Card, ...] = ()
    uses: tuple[tuple[Use, SeriesKey], ...] = ()
    intervals: frozenset[int] = frozenset()
    comments: tuple[str, ...] = ()
    consulted: frozenset[tuple[str, str]] = frozenset()
    changes: tuple[Parameter, ...] = ()
    ratings: frozenset[str] = frozenset()
    lacking_ratings: frozenset[str] = frozenset()  # those that it needs to run, and the deck does not define
    strict_messages: tuple[Message, ...] = ()

    def __str__(self) -> str:
        return f"{self.identifier} {self.name}".strip()


@dataclass(frozen=True)
class Segment:
    """Series and operations. Only a segment definition has an `id`, and `header`, the values of its cards 1 to 4.

    `comments` are those that precede neither a series nor an operation, under the card that they precede:
    IDENTIFIER, TITLE, UPSTREAM, DOWNSTREAM, END or STOP.
    """

    definitions: tuple[SeriesDefinition, ...] = ()
    steps: tuple[Step, ...] = ()
    id: str = ""
    header: Spec = field(default_factory=_no_values)
    upstream: tuple[str, ...] = ()
    downstream: tuple[str, ...] = ()
    redefinition: bool = False
    comments: dict[str, tuple[str, ...]] = field(default_factory=dict)
    header_messages: tuple[Message, ...] = ()
    table_messages: tuple[Message, ...] = ()
    closing_messages: tuple[Message, ...] = ()
    transfer_messages: tuple[Message, ...] = ()

    @cached_property
    def series(self) -> dict[SeriesKey, SeriesDefinition]:
        return {definition.key: definition for definition in self.definitions if definition.data_type}

    def messages(self) -> Iterator[Message]:
        yield from self.header_messages
        for definition in self.definitions:
            yield from definition.messages
        yield from (*self.table_messages, *self.closing_messages, *self.transfer_messages)


@dataclass(frozen=True)
class Source:
    """What a deck was read from, whatever its file holds by now.

    `text` is decoded, and `cards` are its lines as they were parsed; a document has none. `data` has the file's
    bytes, with gzip or zip undone.
    """

    text: str
    cards: tuple[Card, ...] = ()
    data: bytes = b""


@dataclass(frozen=True)
class Deck:
    """A whole deck. `definitions` has every segment in the file, redefined ones too.

    `passed_over` has the cards that play no part in a run: options, other FCINIT commands, and what follows STOP.
    `after_stop` has the last of these alone. Every operation uses the ratings that all of `rating_definitions` leave.
    """

    path: Path
    kind: DeckKind
    definitions: tuple[Segment, ...]
    data_types: DataTypes
    title: str = ""
    period: Period | None = None
    period_spec: Spec = field(default_factory=_no_values)
    english: bool = False
    passed_over: tuple[Card, ...] = ()
    after_stop: tuple[Card, ...] = ()
    frame_messages: tuple[Message, ...] = ()
    source: Source | None = field(default=None, repr=False, compare=False)
    data_dir: str = ""  # as a document records it
    rating_definitions: tuple[RatingDefinition, ...] = ()

    @cached_property
    def rating_store(self) -> Ratings | None:
        """The ratings as operations are given them."""
        return RatingStore(calibration=self.kind == "mcp3", definitions=self.rating_definitions).ratings

    @property
    def ratings(self) -> dict[str, Rating]:
        """The sound ratings by name."""
        return {name: rating for name, rating in (self.rating_store or {}).items() if rating}

    @property
    def data_folder(self) -> Path:
        """Where its file names start, unless a run is told otherwise."""
        return self.path.parent / self.data_dir

    @property
    def segments(self) -> tuple[Segment, ...]:
        """The last definition of each segment."""
        return tuple({segment.id: segment for segment in self.definitions}.values())

    @property
    def messages(self) -> list[Message]:
        found = [*self.frame_messages, *(message for segment in self.definitions for message in segment.messages())]
        found += (message for definition in self.rating_definitions for message in definition.messages)
        return sorted(found, key=lambda message: line_of(message.location))

    def passed_over_by_position(self) -> list[list[Card]]:
        """The cards passed over before each of `definitions`, and last the others that come before the deck's STOP."""
        rest, groups = list(self.passed_over[: len(self.passed_over) - len(self.after_stop)]), []
        for segment in self.definitions:
            groups.append([card for card in rest if card.number < line_of(segment.header.place_of("id"))])
            del rest[: len(groups[-1])]
        return [*groups, rest]

    def lacking_ratings(self) -> list[str]:
        """The ratings without which the deck cannot run."""
        return sorted({name for segment in self.segments for step in segment.steps for name in step.lacking_ratings})

    def unimplemented(self) -> list[Step]:
        return [step for segment in self.segments for step in segment.steps if not step.implemented]
