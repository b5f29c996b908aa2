"""Checking one definition under DEF-RC against the earlier ratings, and building its rating."""

from collections.abc import Iterable, Mapping

import numpy as np

from ...cards.lines import Line
from ...core.messages import Message, has_errors
from ...schema.spec import Spec
from . import cards
from .building import Builder
from .checks import checked
from .faults import AFTER_THE_CARD, ERROR, WARNING, Fault, Wording, in_legacy_order, message, refusal
from .implied import outline_of, with_units_of
from .parsing import RatingCards
from .rating import Rating
from .updating import updated

_WILL_BE_WRITTEN = "IT WILL BE WRITTEN TO FILE IF A MESSAGE TO THAT EFFECT APPEARS BELOW WITHOUT ANY ERROR MESSAGES."


def rating_and_messages(
    spec: Spec, typed: RatingCards | None, earlier: Mapping[str, Rating | None], calibration: bool
) -> tuple[Rating | None, tuple[Message, ...]]:
    """The rating that a definition leaves, or None, and its messages.

    Outside an MCP3 deck, new points may be meant for a rating that the deck does not hold.
    """
    name, old = spec.get("name", ""), earlier.get(spec.get("name", ""))
    outline, wording = (typed.outline, typed.wording) if typed else (outline_of(spec), Wording({}))
    has_new_points = spec.get("action") in cards.NEW_POINTS_ACTIONS
    with np.errstate(all="ignore"):
        faults = [*(typed.faults if typed else ()), *_heading(spec, earlier, calibration)]
        faults += checked(spec, outline, wording)
        messages = in_legacy_order(faults, name, checkpoints=() if has_new_points else _checkpoints(outline))
        if has_errors(messages) or (has_new_points and not old):
            return None, tuple(messages)
        builder = Builder(with_units_of(spec, old))
        rating = updated(old, builder) if old and has_new_points else builder.rating()
    messages += builder.messages
    if rating is None or has_errors(messages):
        count = sum(fault.severity == "error" or not fault.counted for fault in builder.messages)
        rating, messages = None, [*messages, refusal(name, count)]
    return rating, tuple(messages)


def _checkpoints(outline: Spec) -> tuple[str, ...]:
    counts = {"6": "point_count", "7": "section_count", "10": "storage_count"}
    return tuple(label for label, count in counts.items() if outline.get(count))


def _heading(spec: Spec, earlier: Mapping[str, Rating | None], calibration: bool) -> Iterable[Fault]:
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
