"""Defining a deck's ratings again, with changed numbers."""

from collections.abc import Mapping
from dataclasses import replace

from ...core.messages import Message
from ...operations.ratings.definition import RatingStore
from ..model import Deck
from .remarks import Change, Remark


def with_changed_ratings(
    deck: Deck, changes: Mapping[int, list[Change]], said: list[Message]
) -> tuple[Deck, dict[str, list[Change]]]:
    """The deck with `changes` to its definitions by number, and those changes by rating. New messages join `said`."""
    store, causes = RatingStore(calibration=deck.kind == "mcp3"), dict[str, list[Change]]()
    for number, old in enumerate(deck.rating_definitions):
        own = changes.get(number, [])
        if not own and old.name not in causes:
            store.add(old)
            continue
        causes.setdefault(old.name, []).extend(own)
        spec = old.spec.with_values({change.target.full_path: change.number for change in own})
        new, messages = store.define(spec, old.typed, old.comments), list[Message]()
        for message in new.messages:
            is_old = any(message.text == other.text and message.location == other.location for other in old.messages)
            messages.append(message if is_old else Remark.about(message, own, causes[old.name]).worded(None))
            said += [] if is_old else messages[-1:]
        store.definitions[-1] = replace(new, messages=tuple(messages))
    return replace(deck, rating_definitions=tuple(store.definitions)), causes
