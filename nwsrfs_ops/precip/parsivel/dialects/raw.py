"""What every dialect hands to the reader."""

from typing import NamedTuple


class RawRecord(NamedTuple):
    """The text of each field by name, or in `fault` the reason why the record could not be cut into fields."""

    line: int
    cells: dict[str, str]
    fault: str = ""


class DamageError(Exception):
    """A fault that spoils one record and leaves the rest of the file usable."""
