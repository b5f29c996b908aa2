"""Unit codes, and the legacy's factors between them, which are not always the exact ones."""

import csv
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

MM_PER_INCH = np.float32(25.4)


class Unit(NamedTuple):
    code: str
    dimension: str
    factor_to_base: float
    offset: float


_ENGLISH = {
    "CMSD": "CFSD",
    "CMS": "CFS",
    "MM": "IN",
    "CM": "IN",
    "M": "FT",
    "KM": "MI",
    "DEGC": "DEGF",
    "M/S": "FT/S",
    "KM/H": "MI/H",
    "MMHG": "INHG",
}


@cache
def known_units() -> dict[str, Unit]:
    _, *rows = csv.reader(Path(__file__).with_name("units.csv").read_text().splitlines())
    return {code: Unit(code, dimension, float(factor), float(offset)) for code, dimension, factor, offset in rows}


def english_unit(code: str) -> str:
    """The unit in which English displays show a series whose standard unit is `code`."""
    return _ENGLISH.get(code, code)


def conversion(source: str, target: str) -> tuple[np.float32, np.float32]:
    """Factor and offset from one unit to another. Raises ValueError."""
    units = known_units()
    for code in (source, target):
        if code not in units:
            raise ValueError(f"{code!r} is not a known unit")
    old, new = units[source], units[target]
    if old.dimension != new.dimension:
        raise ValueError(f"{source} ({old.dimension}) cannot be converted to {target} ({new.dimension})")
    return np.float32(old.factor_to_base / new.factor_to_base), np.float32(
        (old.offset - new.offset) / new.factor_to_base
    )


def convert(values: NDArray[np.floating], source: str, target: str) -> NDArray[np.float32]:
    """`values` in `target` units, with the product and the sum each rounded to float32."""
    single = np.asarray(values, np.float32)
    if source == target:
        return single
    factor, offset = conversion(source, target)
    with np.errstate(over="ignore"):
        return np.where(np.isnan(single), single, single * factor + offset)
