"""The definitions under DEF-RC, and the ratings that they leave."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...core.messages import Message, has_errors
from ...schema.spec import Spec
from . import cards
from .rating import Rating

if TYPE_CHECKING:
    from .parsing import RatingCards

# The ratings by name. One whose definition had errors is None.
Ratings = Mapping[str, Rating | None]


@dataclass(frozen=True)
class RatingDefinition:
    """The values that were given, and the `rating` that they leave, which is None if they were refused.

    `typed` has its cards, if it came from any. `comments` stood before the DEF-RC that it follows.
    """

    spec: Spec
    rating: Rating | None
    messages: tuple[Message, ...]
    typed: "RatingCards | None" = None
    comments: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return str(self.spec.get("name", ""))

    def __str__(self) -> str:
        return f"{cards.COMMAND} {self.name}"


class RatingStore:
    """The ratings of a deck while it is read. `calibration` is true for an MCP3 deck."""

    def __init__(self, *, calibration: bool, definitions: Iterable[RatingDefinition] = ()) -> None:
        self.calibration = calibration
        self.definitions: list[RatingDefinition] = []
        self._ratings: dict[str, Rating | None] = {}
        for definition in definitions:
            self.add(definition)

    @property
    def ratings(self) -> Ratings | None:
        """What the definitions leave, or None if there are none."""
        return self._ratings if self.definitions else None

    def define(
        self, spec: Spec, typed: "RatingCards | None" = None, comments: tuple[str, ...] = ()
    ) -> RatingDefinition:
        """Check `spec`, and store its rating."""
        from .defining import rating_and_messages  # most decks have no rating, and start sooner without it

        rating, messages = rating_and_messages(spec, typed, self._ratings, self.calibration)
        definition = RatingDefinition(spec, rating, messages, typed, comments)
        self.add(definition)
        return definition

    def add(self, definition: RatingDefinition) -> None:
        """Store what a definition leaves. After its errors, an earlier rating of that name stays."""
        self.definitions.append(definition)
        if definition.rating:
            self._ratings[definition.name] = definition.rating
        elif definition.name and has_errors(definition.messages):
            self._ratings.setdefault(definition.name, None)
