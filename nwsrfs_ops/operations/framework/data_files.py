"""How an operation declares the data files that it reads itself."""

from collections.abc import Callable, Hashable
from typing import NamedTuple


class FileName(NamedTuple):
    """A data file's name, and the field that gives it. A `pattern` may stand for many files, by * and ?."""

    field: str
    name: str
    pattern: bool = False


class DataFiles(NamedTuple):
    """Files that an operation reads itself. Equal declarations are read once, and share the content.

    `reader(paths, *options)` returns the content or raises InputError, and must not import numba or pandas.
    """

    names: tuple[FileName, ...]
    reader: Callable[..., object]
    options: tuple[Hashable, ...] = ()


class DataOffset(NamedTuple):
    """The `hours` that the card's `field` adds to the times of files in UTC. With 0 it leaves that to the clock."""

    field: str
    hours: int
