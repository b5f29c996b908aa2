"""The legacy's own wording of messages, outside a listing."""

from collections.abc import Iterable

from ..cards.lines import page_text
from ..core.compat import Compat
from ..core.messages import Message


def legacy_text(messages: Iterable[Message], compat: Compat) -> str:
    """The lines that the legacy prints for these messages."""
    return page_text([line for message in messages for line in message.legacy], compat)
