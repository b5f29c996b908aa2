"""What every conversion of a deck is asked for, and what it gives."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ..cards.compat import Compat
from ..cards.messages import Location, Message


class DeckOptions(NamedTuple):
    data_dir: Path | None = None
    compat: Compat = "manual"


@dataclass
class Conversion:
    """`files` are by their names within the output folder; a target of one file gives it the name ''.

    `inputs` are the data files that were read, which must not be overwritten.
    """

    files: dict[str, str | bytes] = field(default_factory=dict)
    messages: list[Message] = field(default_factory=list)
    inputs: list[Path] = field(default_factory=list)

    def cannot_hold(self, text: str, place: Location | None = None, hint: str = "") -> None:
        """Report something in the deck for which the target has no place."""
        self.messages.append(Message("warning", text, place and place._replace(columns=None, card=None), hint))
