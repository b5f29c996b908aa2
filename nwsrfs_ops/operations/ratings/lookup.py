"""Finding the rating that an operation names."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from ...cards.lines import Line
from ...core.messages import first_few
from .rating import Rating

_MOST_NAMED = 6


class Fault(NamedTuple):
    """An error or a warning about a rating that an operation names, still without its place."""

    severity: Literal["error", "warning"]
    text: str
    hint: str = ""
    legacy: tuple[Line, ...] = ()
    counted: bool = True


def find_rating(
    name: str, ratings: Mapping[str, Rating | None] | None, *, calibration: bool, needed: bool
) -> tuple[Rating | None, list[Fault]]:
    """The rating if an operation can use it, and otherwise the messages that say why not.

    Segment definitions and bare operations may rely on a forecast system's store, so a name that they do not define
    gets a warning. An MCP3 deck stands alone. There it is an error, except for a display in a deck without DEF-RC.
    """
    known = ratings or {}
    if rating := known.get(name):
        return (rating, []) if len(rating.curve.stages) >= 2 else (None, [_too_few_points(name)])
    if name in known:  # the errors of its definition say all that a person needs
        return None, _not_found(name, "", "")
    hint = "Define it with DEF-RC, " + ("before DEF-TS." if calibration else "above the operations that use it.")
    if known:
        hint += f" Defined so far: {first_few(list(known), _MOST_NAMED)}."
    if not name and needed:
        return None, _not_found(name, "The rating's name is blank.", hint)
    if calibration and (needed or ratings is not None):
        return None, _not_found(name, f"The rating {name} is not defined.", hint)
    effect = "the deck cannot run" if needed else "the display is made without it"
    return None, [Fault("warning", f"The rating {name} is not defined in this deck, so {effect}.", hint, counted=False)]


def _not_found(name: str, text: str, hint: str) -> list[Fault]:
    return [
        Fault("error", text, hint, (Line("0**ERROR** RATING CURVE {:A8} NOT FOUND.", name),)),
        Fault("error", "", legacy=(Line("0**ERROR** RATING CURVE {:A8} NOT DEFINED.", name),)),
    ]


def _too_few_points(name: str) -> Fault:
    legacy = Line(
        "0**ERROR** RATING CURVE {:A8} HAS BEEN FOUND BUT IT HAS NO POINTS DEFINING IT."
        " IT CANNOT BE USED WITH ANY OPERATION.",
        name,
    )
    return Fault(
        "error", f"The rating {name} has fewer than two points.", "Give it pairs of stage and flow.", (legacy,)
    )
