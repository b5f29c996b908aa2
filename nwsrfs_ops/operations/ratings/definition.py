"""One definition under DEF-RC, and what it does to the ratings defined before it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...cards.lines import Line
from ...core.messages import Message, has_errors
from ...schema.spec import Origin, Spec
from . import cards
from .building import Builder
from .checks import checked
from .faults import AFTER_THE_CARD, ERROR, WARNING, Fault, Wording, in_legacy_order, message, refusal
from .parsing import RatingCards
from .rating import Rating
from .updating import updated

# The ratings by name. One whose definition had errors is None.
Ratings = Mapping[str, Rating | None]

_WILL_BE_WRITTEN = "IT WILL BE WRITTEN TO FILE IF A MESSAGE TO THAT EFFECT APPEARS BELOW WITHOUT ANY ERROR MESSAGES."


@dataclass(frozen=True)
class RatingDefinition:
    """The values that were given, and the `rating` that they leave, which is None if they were refused.

    `typed` has its cards, if it came from any. `comments` stood before the DEF-RC that it follows.
    """

    spec: Spec
    rating: Rating | None
    messages: tuple[Message, ...]
    typed: RatingCards | None = None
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

    def define(self, spec: Spec, typed: RatingCards | None = None, comments: tuple[str, ...] = ()) -> RatingDefinition:
        """Check `spec`, and store its rating."""
        definition = replace(_defined(spec, typed, self._ratings, self.calibration), comments=comments)
        self.add(definition)
        return definition

    def add(self, definition: RatingDefinition) -> None:
        """Store what a definition leaves. After its errors, an earlier rating of that name stays."""
        self.definitions.append(definition)
        if definition.rating:
            self._ratings[definition.name] = definition.rating
        elif definition.name and has_errors(definition.messages):
            self._ratings.setdefault(definition.name, None)


def _defined(spec: Spec, typed: RatingCards | None, earlier: Ratings, calibration: bool) -> RatingDefinition:
    """Outside an MCP3 deck, new points may be meant for a rating that the deck does not hold."""
    name, old = spec.get("name", ""), earlier.get(spec.get("name", ""))
    outline, wording = (typed.outline, typed.wording) if typed else (outline_of(spec), Wording({}))
    has_new_points = spec.get("action") in cards.NEW_POINTS_ACTIONS
    with np.errstate(all="ignore"):
        faults = [*(typed.faults if typed else ()), *_heading(spec, earlier, calibration)]
        faults += checked(spec, outline, wording)
        messages = in_legacy_order(faults, name, checkpoints=() if has_new_points else _checkpoints(outline))
        if has_errors(messages) or (has_new_points and not old):
            return RatingDefinition(spec, None, tuple(messages), typed)
        builder = Builder(with_units_of(spec, old))
        rating = updated(old, builder) if old and has_new_points else builder.rating()
    messages += builder.messages
    if rating is None or has_errors(messages):
        count = sum(fault.severity == "error" or not fault.counted for fault in builder.messages)
        rating, messages = None, [*messages, refusal(name, count)]
    return RatingDefinition(spec, rating, tuple(messages), typed)


def with_units_of(spec: Spec, old: Rating | None) -> Spec:
    """`spec` with its units, which for new points are by default those of the `old` rating."""
    units = Spec({"units": "ENGL" if old and old.english else "METR"}, {"units": Origin(cards.UNITS)})
    return units.joined_with(spec)


def outline_of(spec: Spec) -> Spec:
    """What card 3 would say of the cards that follow it, each at the place of their values."""
    counts = {
        cards.POINT_COUNT: cards.POINTS,
        cards.OFFSET_COUNT: cards.OFFSETS,
        cards.SECTION_COUNT: cards.SECTION,
        cards.STORAGE_COUNT: cards.STORAGE,
    }
    outline = Spec(
        {count.name: len(spec.get(table.name, ())) // 2 for count, table in counts.items()},
        {count.name: Origin(count, spec.place_of(table.name)) for count, table in counts.items()},
    )
    loop = Spec({"loop": "LOOP"}, {"loop": Origin(cards.LOOP, spec.place_of("days_to_peak"))})
    return outline.joined_with(loop) if "days_to_peak" in spec else outline


def _checkpoints(outline: Spec) -> tuple[str, ...]:
    counts = {"6": "point_count", "7": "section_count", "10": "storage_count"}
    return tuple(label for label, count in counts.items() if outline.get(count))


def _heading(spec: Spec, earlier: Ratings, calibration: bool) -> Iterable[Fault]:
    """The lines that announce a definition, and the message if its action does not fit the `earlier` ratings."""
    origin, action, place = spec.origin_of("name"), spec.get("action"), spec.place_of("action")
    if not origin or origin.unreadable:
        return
    name, indent = spec.name, " " * 11
    lines = ("", "", Line(indent + "THIS IS THE RATING CURVE DEFINTION FOR {:A8}", name), indent + _WILL_BE_WRITTEN)
    yield Fault("1", message("note", "", origin.place, "", *lines))
    if action == "ADD" and earlier.get(name):
        legacy = ERROR + "ADD REQUESTED BUT RATING CURVE EXISTS. CHANGE ID OR MAKE REPL OR UPDATE."
        text, hint = (
            f"The rating {name} is already defined.",
            "Use REPL to replace it, or give this another identifier.",
        )
        yield Fault("1", message("error", text, place, hint, legacy), AFTER_THE_CARD, "skip")
    elif action == "REPL" and not earlier.get(name):  # no fault, since the punch always says REPL
        template = "REPL REQUESTED FOR  {:A8} BUT RATING CURVE DOES NOT EXIST. RATING CURVE WILL BE ADDED."
        yield Fault("1", message("warning", "", place, "", Line(WARNING + template, name)), AFTER_THE_CARD)
    elif action in cards.NEW_POINTS_ACTIONS and not earlier.get(name):
        hint = "Define the whole rating above, or give it here with REPL."
        if calibration or name in earlier:
            fault = "has errors" if name in earlier else "is not defined"
            text = f"The rating {name} {fault}, so it cannot get new points."
            yield Fault("11", message("error", text, place, hint, ERROR + "RATING CURVE NOT FOUND, CAN NOT UPDATE"))
        else:
            text = f"The rating {name} is not defined in this deck, so its new points play no part in a run."
            yield Fault("11", message("warning", text, place, hint))
