"""Writing PLOT-TUL's listed values by the Fortran formats on its cards."""

import re
from collections.abc import Callable
from functools import cache

import numpy as np

from ....cards.lines import descriptor
from ....cards.numbers import write_fixed, write_integer
from ....core.compat import Compat

_ONE_DESCRIPTOR = re.compile(r"((?:[0-9]+X,)?F[1-9][0-9]*\.[0-9]+),(?:([0-9]+)X,)?")
_WRITES_A_REAL = re.compile(r"[^AILOZB]*[FEGD][SN]?[0-9]")


def has_valid_shape(list_format: str) -> bool:
    """The original's test: a final comma, and a point at least two columns from the comma before, or else from it."""
    if not list_format.endswith(","):
        return False
    comma = list_format.rfind(",", 0, -1) if "," in list_format[:-1] else len(list_format) - 1
    return any(character == "." and abs(column - comma) > 1 for column, character in enumerate(list_format))


@cache
def writer(list_format: str, compat: Compat) -> Callable[[float], str]:
    """The function that writes one value by a card's format."""
    text = list_format.replace(" ", "").upper()
    if plain := _ONE_DESCRIPTOR.fullmatch(text):  # fortranformat is slow, and rounds ties otherwise than gfortran
        edit, blanks = descriptor(plain[1]), " " * int(plain[2] or 0)
        return lambda value: edit.write(value, compat) + blanks
    from fortranformat import FortranRecordWriter

    record = FortranRecordWriter(f"({text.removesuffix(',')})")
    return lambda value: str(record.write([value]))


def is_writable(list_format: str) -> bool:
    """Whether Fortran can write a real number by the format, within one line."""
    try:
        return bool(_WRITES_A_REAL.match(list_format.upper())) and writer(list_format, "program")(1.0).isprintable()
    except Exception:  # fortranformat has no common class for its faults
        return False


def width_and_decimals(list_format: str) -> tuple[int, int]:
    """What the original picks from a format when it writes values one by one. What it cannot read is 0."""
    point = list_format.rfind(".", 0, 4)
    width, decimals = list_format[1 : point if point >= 0 else 2].strip(), list_format[-2:-1]
    columns, places = (int(text) if text.isdecimal() else 0 for text in (width, decimals))
    return columns, places if places <= columns or not columns else 0


def appended(row: str, value: float, width: int, decimals: int, compat: Compat) -> str:
    """The row with one more value, as the original writes it beside series of other intervals."""
    if decimals:
        return row + write_fixed(value, width, decimals, compat == "program") if width else row
    if not width:  # the point that should end this value replaces the last character of the one before
        return row and row[:-1] + "."
    if not abs(value) < 2**31:
        return row + "*" * (width - 1) + "."
    rounded = np.float32(value) + np.sign(np.float32(value)) if abs(value) >= 1 and abs(value) % 1 >= 0.5 else value
    return row + write_integer(int(rounded), width)[1:] + "."
