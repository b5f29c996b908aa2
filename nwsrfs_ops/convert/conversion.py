"""The options and the result of a deck's conversion."""

import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from ..core.clock import DEFAULT_CLOCK, Clock
from ..core.compat import Compat
from ..core.messages import Location, Message, input_error
from ..deck.model import Deck, Segment
from ..deck.parameters.assignments import Assignment

_SEGMENT_TARGETS = ("fews", "nwrfc")


class DeckOptions(NamedTuple):
    """What a user may choose for a deck's conversion. `output` is the file or folder that will be written."""

    data_dir: Path | None = None
    compat: Compat = "manual"
    segment: str = ""
    assignments: tuple[Assignment, ...] = ()
    output: Path | None = None
    clock: Clock = DEFAULT_CLOCK  # of the run that makes NextGen's forcing


def checked_segment(name: str | None, target: str) -> str:
    """The segment name that a user gave, for DeckOptions; blank if there is none. Raises ValueError."""
    if name is None:
        return ""
    if target not in _SEGMENT_TARGETS:
        raise ValueError(f"a segment is named for {' and '.join(_SEGMENT_TARGETS)}, not for {target}")
    if not (name.strip().isprintable() and re.search("[A-Za-z0-9]", name)):
        raise ValueError(f"{name!r} cannot name a segment: it needs a letter or digit, and only printable characters")
    return name.strip()


def named_segments(deck: Deck, name: str) -> tuple[Segment, ...]:
    """The segments to convert: all of them, unless `name` renames a deck's only segment or picks one of several."""
    if not name:
        return deck.segments
    if len(deck.segments) <= 1:
        return tuple(replace(segment, id=name) for segment in deck.segments)
    if chosen := tuple(segment for segment in deck.segments if segment.id == name):
        return chosen
    hint = f"Give --segment one of {', '.join(segment.id for segment in deck.segments)}, or leave it out for all."
    raise input_error(f"None of the deck's segments is named {name}.", Location(str(deck.path)), hint)


@dataclass
class Conversion:
    """The files and messages that a conversion gives.

    `files` are by their names within the output folder; a target of one file gives it the name ''.
    `inputs` are the data files that were read, which must not be overwritten.
    """

    files: dict[str, str | bytes] = field(default_factory=dict)
    messages: list[Message] = field(default_factory=list)
    inputs: list[Path] = field(default_factory=list)

    def cannot_hold(self, text: str, place: Location | None = None, hint: str = "") -> None:
        """Report something in the deck for which the target has no place."""
        self.messages.append(Message("warning", text, place and place._replace(columns=None, card=None), hint))
