"""Fortran's number rules applied to a whole block of fields at once."""

import numpy as np
from numpy.typing import NDArray

from ...cards.numbers import read_real

BLANK, _MINUS, _POINT, _ZERO = b" -.0"
_EXACT_DIGITS = 15
_EXACT_POWER = 22


def character_matrix(lines: list[str], width: int) -> NDArray[np.uint8]:
    """One row of `width` characters for each line, padded with blanks."""
    try:
        packed = np.array(lines, f"S{width}")
    except UnicodeEncodeError:
        packed = np.array([line.encode("ascii", "replace") for line in lines], f"S{width}")
    matrix = packed.view(np.uint8).reshape(len(lines), width)
    matrix[matrix == 0] = BLANK
    return matrix


def read_fields(fields: NDArray[np.uint8], decimals: int) -> NDArray[np.float64]:
    """The number in each row of characters; NaN where it cannot be read.

    Plain numbers (a sign, digits and a point, right-justified) are read together, one column at a time. The
    rest, such as exponents, go one by one through the card reader's rules.
    """
    count, width = fields.shape
    mantissa, fraction_digits = np.zeros(count), np.zeros(count, np.uint8)
    begun, pointed, negative, unusual = np.zeros((4, count), bool)
    for column in np.ascontiguousarray(fields.T):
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
    places = np.where(pointed, fraction_digits, decimals)
    values = mantissa / (10.0 ** np.arange(width + 1))[np.minimum(places, width)]
    np.negative(values, out=values, where=negative)
    for row in np.flatnonzero(unusual | (mantissa >= 10.0**_EXACT_DIGITS) | (places > _EXACT_POWER)):
        values[row] = _read_one(fields[row].tobytes().decode("ascii"), decimals)
    return values


def _read_one(field: str, decimals: int) -> float:
    # Fortran would close up a blank between digits, but in a data file it means that the card has shifted.
    if " " in field.strip().lstrip("+-").lstrip():
        return np.nan
    try:
        return read_real(field, decimals)
    except ValueError:
        return np.nan
