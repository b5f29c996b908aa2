"""The hints of checks that cards and documents share, worded for a document."""

import re
from dataclasses import replace

from ....core.messages import Message

_COLUMNS = re.compile(
    r",? (?:starting |ending )?(?:in|from) (?:these columns|\w+ columns each|columns? [-0-9]+(?: or [-0-9]+)?)"
    r"(?: of card \w+)?"
)
_WHERE_RATINGS_STAND = re.compile("with DEF-RC, (?:before DEF-TS|above the operations that use it)")
_ONLY_ABOUT_CARDS = re.compile(r"^(?:Start|End) |\bcolumns? [0-9]|these columns")


def for_document(message: Message) -> Message:
    """`message` without the advice on where to type, which has no meaning for a key."""
    hint = message.hint.replace("between DEF-TS and END", "among the series")
    hint = _WHERE_RATINGS_STAND.sub("under the top key ratings", hint)
    if "column" in hint:
        hint = _COLUMNS.sub("", hint)
        hint = "" if _ONLY_ABOUT_CARDS.search(hint) else hint
    return message if hint == message.hint else replace(message, hint=hint)
