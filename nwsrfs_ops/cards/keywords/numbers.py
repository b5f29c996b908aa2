"""The numbers of keyword cards, which the legacy reads in a way of its own.

The fraction is read as a whole number and multiplied by a float32 power of ten. So the last bit may differ from that
of the nearest float32, and even between 0.8 and 0.80.
"""

import re
from collections.abc import Iterator

import numpy as np

from ..numbers import shortest

_WHOLE = re.compile(r"-?[0-9]+")
_NUMBER = re.compile(r"(-?)(?=\.?[0-9])([0-9]*)\.?([0-9]*)")
_LARGEST_WHOLE = 2**31 - 1
_MOST_DECIMALS = 20
_TYPED_DIGITS = 6  # a decimal with more than these was not typed, but stands for one float32


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text))


def read_whole(text: str) -> int:
    """Raises ValueError."""
    if not _WHOLE.fullmatch(text.strip()):
        raise ValueError(f"{text.strip()!r} is not a whole number")
    if abs(int(text)) > _LARGEST_WHOLE:
        raise ValueError(f"{text.strip()!r} is too large")
    return int(text)


def read_number(text: str) -> np.float32:
    """A number with an optional minus and point, but no plus or exponent. Raises ValueError."""
    if not (match := _NUMBER.fullmatch(text.strip())):
        raise ValueError(f"{text.strip()!r} is not a number")
    fraction = match[3][:_MOST_DECIMALS]
    scale = np.float32(1) / np.float32(10.0 ** len(fraction))
    size = np.float32(read_whole(match[2] or "0")) + np.float32(float(fraction or 0)) * scale
    return -size if match[1] and size else size


def spelled(value: np.float32, width: int) -> str | None:
    """The shortest text that is read as `value`, or else the nearest that fits in `width`. None if none does."""
    texts = [text for text in _spellings(value) if len(text) <= width]
    if not texts or not abs(float(value)) < _LARGEST_WHOLE:
        return None
    return min(texts, key=lambda text: abs(float(read_number(text)) - float(value)))


def from_decimal(number: float) -> np.float32:
    """What a card gives when `number` is typed on it. One with more than six digits is the nearest float32."""
    text = shortest(number)
    is_typed = len(text.strip("-0.").replace(".", "")) <= _TYPED_DIGITS and 1e-9 < abs(number) < _LARGEST_WHOLE
    return read_number(text) if is_typed else np.float32(number)


def to_decimal(value: np.float32) -> float:
    """The decimal with the fewest digits from which `from_decimal` gives `value`."""
    rounded = (float(f"{float(value):.{digits}g}") for digits in range(1, 10))
    with np.errstate(over="ignore"):
        exact = next((number for number in rounded if from_decimal(number) == value), None)
    return float(f"{float(value) * (1 + 1e-8):.9g}") if exact is None else exact


def _spellings(value: np.float32) -> Iterator[str]:
    """Texts near `value`, the shorter first. The original reads no more than nine digits after the point."""
    for decimals in range(10):
        for step in (0, 1, -1, 2, -2) if decimals > 5 else (0,):
            yield f"{float(value) + step * 10.0**-decimals:.{decimals}f}"
