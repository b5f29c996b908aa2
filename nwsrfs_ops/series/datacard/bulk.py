"""Fortran's number rules applied to a whole block of fields at once."""

from itertools import dropwhile
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...cards.numbers import read_real

BLANK, _MINUS, _POINT, _ZERO = b" -.0"
_EXACT_DIGITS = 15
_EXACT_POWER = 22
_UINT32_DIGITS = 9
_EXACT_SCALING = 12  # a float32 times this power of ten still fits a float64


def read_fields(fields: NDArray[np.uint8], decimals: int) -> NDArray[np.float64]:
    """The number in each row of characters; NaN where it cannot be read.

    Plain numbers (a sign, digits and a point, right-justified) are read together, one column at a time. The
    rest, such as exponents, go one by one through the card reader's rules.
    """
    count, width = fields.shape
    mantissa: NDArray[Any] = np.zeros(count, np.uint32 if width <= _UINT32_DIGITS else np.float64)
    fraction_digits = np.zeros(count, np.uint8)
    begun, pointed, negative, unusual = np.zeros((4, count), bool)
    # Most files have blank columns before every value, and their points in line.
    for column in dropwhile(lambda column: (column == BLANK).all(), np.ascontiguousarray(fields.T)):
        digit = column - np.uint8(_ZERO)
        is_digit, is_point, is_blank, is_minus = digit < 10, column == _POINT, column == BLANK, column == _MINUS
        unusual |= ~(is_digit | (is_point & ~pointed) | ((is_blank | is_minus) & ~begun))
        if is_digit.any():
            mantissa *= is_digit * np.uint8(9) + np.uint8(1)
            mantissa += digit * is_digit
            fraction_digits += pointed
        begun |= ~is_blank
        pointed |= is_point
        negative |= is_minus
    places = np.where(pointed, fraction_digits, np.uint8(decimals))
    in_line = (places == places[:1]).all()
    powers = 10.0 ** np.arange(width + 1)
    values: NDArray[np.float64] = mantissa / powers[np.minimum(places[:1] if in_line else places, width)]
    np.negative(values, out=values, where=negative)
    for row in np.flatnonzero(unusual | (mantissa >= 10.0**_EXACT_DIGITS) | (places > _EXACT_POWER)):
        values[row] = _read_one(fields[row].tobytes().decode("ascii"), decimals)
    return values


def write_fields(values: NDArray[np.floating], width: int, decimals: int) -> str | None:
    """Fw.d fields, end to end; None unless all are float32 numbers that fit with their sign and leading zero."""
    if values.dtype != np.float32 or decimals > _EXACT_SCALING or width < decimals + 2:
        return None
    # The product is exact, so this rounds as printing does: to the nearest, and ties to even.
    scaled = np.rint(np.abs(values).astype(np.float64) * 10.0**decimals)
    if not (scaled < 10.0**_EXACT_DIGITS).all():
        return None
    rest, needs_sign = scaled.astype(np.int64), np.signbit(values)
    columns, point = np.full((width, len(values)), _POINT, np.uint8), width - decimals - 1
    for column in reversed(range(width)):
        if column == point:
            continue
        higher = rest // 10
        columns[column] = rest - higher * 10 + _ZERO
        if column < point - 1:
            ended = rest == 0
            columns[column][ended] = BLANK
            columns[column][ended & needs_sign] = _MINUS
            needs_sign &= ~ended
        rest = higher
    return None if rest.any() or needs_sign.any() else columns.T.tobytes().decode("ascii")


def _read_one(field: str, decimals: int) -> float:
    # Fortran would close up a blank between digits, but in a data file it means that the card has shifted.
    if " " in field.strip().lstrip("+-").lstrip():
        return np.nan
    try:
        return read_real(field, decimals)
    except ValueError:
        return np.nan
