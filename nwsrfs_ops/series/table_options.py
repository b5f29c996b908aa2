"""What a user says of tables that do not speak for themselves. It is held in a context variable, for all readers."""

import os
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Literal, NamedTuple

Stamp = Literal["start", "end"]
STAMPS = ("start", "end")
DECIMAL_MARKS = (".", ",")


class TableOptions(NamedTuple):
    """`stamps` is for all files, and `stamps_of` for the files and folders with these real paths."""

    day_first: bool | None = None
    decimal: str | None = None
    sheet: str | None = None
    stamps: Stamp | None = None
    stamps_of: tuple[tuple[str, Stamp], ...] = ()

    def with_stamps_of(self, files: Mapping[Path, Stamp]) -> "TableOptions":
        named = dict(self.stamps_of) | {os.path.realpath(path): stamp for path, stamp in files.items()}
        return self._replace(stamps_of=tuple(sorted(named.items())))

    def named_stamp(self, file: str) -> Stamp | None:
        """What is said of this file itself, or else of the nearest folder above it."""
        if not self.stamps_of:
            return None
        named = dict(self.stamps_of)
        # A link belongs both to the folder that holds it and to that of its target.
        places = Path(os.path.realpath(file)), Path(os.path.realpath(Path(file).parent), Path(file).name)
        paths = (*places, *places[1].parents, *places[0].parents)
        return next((named[str(path)] for path in paths if str(path) in named), None)

    def described(self) -> dict[str, str]:
        """The options that are set, for a batch's record."""
        told = self._asdict()
        if files := told.pop("stamps_of"):
            told["stamps"] = self.stamps, files
        return {name: str(value) for name, value in told.items() if value is not None}


_CURRENT: ContextVar[TableOptions | None] = ContextVar("table_options", default=None)


def current_options() -> TableOptions:
    return _CURRENT.get() or TableOptions()


@contextmanager
def using(options: TableOptions) -> Iterator[None]:
    token = _CURRENT.set(options)
    try:
        yield
    finally:
        _CURRENT.reset(token)


def table_options(
    *,
    day_first: bool | None = None,
    decimal: Literal[".", ","] | None = None,
    sheet: str | None = None,
    stamps: Stamp | Mapping[str, Stamp] | Mapping[Path, Stamp] | None = None,
) -> AbstractContextManager[None]:
    """Say how to read the tables that are opened within a `with` block, in this thread.

    `day_first` is the order of a date such as 01/02/1995, `decimal` the decimal mark, and `sheet` the name of a
    workbook's sheet. `stamps` says whether a time labels the "start" or the "end" of its interval: one word for all
    files, or a mapping from files and folders to words. What is left out stays as in an enclosing block.
    Raises ValueError.
    """
    if day_first not in (None, True, False):
        raise ValueError(f"day_first is True or False, not {day_first!r}.")
    if decimal not in (None, *DECIMAL_MARKS):
        raise ValueError(f"decimal is '.' or ',', not {decimal!r}.")
    if not isinstance(sheet, str | None):
        raise ValueError(f"sheet is a sheet's name, not {sheet!r}.")
    files = {Path(path): stamp for path, stamp in stamps.items()} if isinstance(stamps, Mapping) else {}
    for_all = None if isinstance(stamps, Mapping) else stamps
    if for_all not in (None, *STAMPS) or any(stamp not in STAMPS for stamp in files.values()):
        raise ValueError(f"stamps is 'start', 'end' or a mapping from paths to these, not {stamps!r}.")
    if absent := [path for path in files if not os.path.exists(path)]:
        raise ValueError(f"stamps names {absent[0]}, which does not exist.")
    outer = current_options()
    inner = TableOptions(
        outer.day_first if day_first is None else day_first,
        decimal or outer.decimal,
        sheet or outer.sheet,
        for_all or outer.stamps,
        outer.stamps_of,
    )
    return using(inner.with_stamps_of(files))
