"""Punched cards as text, and the digits that their formats drop."""

from collections.abc import Iterable

import numpy as np

from ..core.compat import Compat
from .lines import AnyLine, Line, render
from .numbers import read_real, shortest


def cards_text(cards: Iterable[AnyLine], compat: Compat) -> str:
    return "".join(render(card, compat) + "\n" for card in cards)


def lost_digits(cards: Iterable[AnyLine], tolerance: float = 0.0) -> list[str]:
    """One phrase for each number that its card would not give back, within a relative `tolerance`."""
    losses = []
    for card in cards:
        for value, edit, name in card.pieces() if isinstance(card, Line) else ():
            if edit is None or edit.letter == "A" or value != value:
                continue
            written = edit.write(value, "program").strip()
            if not _restores(written, value, tolerance):
                losses.append(f"{name} {shortest(np.float32(value))} as {written}".strip())
    return losses


def _restores(written: str, value: float, tolerance: float) -> bool:
    try:
        return abs(float(np.float32(read_real(written))) - float(np.float32(value))) <= tolerance * abs(float(value))
    except ValueError:
        return False
