"""The one reader of tables with a header row: series, profiles, observations and parameter sets."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..cards.messages import InputError, Location, Message, input_error, raise_errors
from ..cards.numbers import LARGEST_REAL
from ..cards.text import read_text, split_lines

_MISSING_WORDS = {"", "nan"}
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_ISO_TIME = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}([T ][0-9]{2}:[0-9]{2}(:[0-9]{2})?)?")
_MOST_FAULTS = 10


class Table:
    """Columns of text under lower-case names. Its methods raise InputError, located at the cell."""

    def __init__(
        self, file: str, lines: list[str], names: list[str], rows: list[list[str]], numbers: list[int]
    ) -> None:
        self.file, self.names = file, names
        self._lines, self._rows = lines, rows
        self._header_line, *self._row_lines = numbers

    def __len__(self) -> int:
        return len(self._rows)

    def __contains__(self, name: str) -> bool:
        return name in self.names

    def at(self, row: int | None = None, name: str | None = None) -> Location:
        """The place of a cell, of a row or, without `row`, of the header."""
        number = self._header_line if row is None else self._row_lines[row]
        line, columns = self._lines[number - 1], None
        if row is not None and name is not None:
            end = 0
            for cell in self._rows[row][: self.names.index(name) + 1]:
                start = max(line.find(cell, end), end)
                end = start + len(cell) + 1
            columns = (start + 1, max(end - 1, start + 1))
        return Location(self.file, number, columns, line)

    def require(self, *names: str) -> None:
        if absent := [name for name in names if name not in self]:
            hint = f"The header row must name the columns {', '.join(names)}."
            raise input_error(f"There is no column {', '.join(absent)}.", self.at(), hint)

    def texts(self, name: str) -> list[str]:
        self.require(name)
        column = self.names.index(name)
        return [row[column].strip() for row in self._rows]

    def numbers(self, name: str) -> NDArray[np.float64]:
        """A column of numbers; an empty cell is NaN."""
        cells = ["nan" if cell.lower() in _MISSING_WORDS else cell for cell in self.texts(name)]
        faulty = [row for row, cell in enumerate(cells) if cell != "nan" and not _NUMBER.fullmatch(cell)]
        self.refuse(faulty, name, "is not a number", "Type a number, or leave the cell empty if the value is missing.")
        values = np.array([float(cell) for cell in cells], np.float64)
        self.refuse(np.flatnonzero(np.abs(values) > LARGEST_REAL), name, "is too large", "Correct the value.")
        return values

    def times(self) -> NDArray[np.datetime64]:
        """The time of each row, to the second."""
        cells = self.texts("time")
        faulty = [row for row, cell in enumerate(cells) if not _is_time(cell)]
        self.refuse(faulty, "time", "is not a time", "Write times as 1990-11-01T06:00.")
        return np.array(cells, "datetime64[s]")

    def refuse(self, rows: Iterable[int | np.integer], name: str, fault: str, hint: str) -> None:
        """Raise an error for the cell of column `name` in each of `rows`, if there are any."""
        faulty = [int(row) for row in rows]
        if not faulty:
            return
        cells = self.texts(name)
        messages = [
            Message("error", f"{cells[row]!r} in column {name} {fault}.", self.at(row, name), hint)
            for row in faulty[:_MOST_FAULTS]
        ]
        if len(faulty) > _MOST_FAULTS:
            more = f"{len(faulty) - _MOST_FAULTS} more cells of column {name} have the same fault."
            messages.append(Message("note", more, Location(self.file)))
        raise InputError(*messages)


def _is_time(cell: str) -> bool:
    try:
        datetime.fromisoformat(cell)
    except ValueError:
        return False
    return bool(_ISO_TIME.fullmatch(cell))


def read_table(path: Path) -> Table:
    return parse_table(read_text(path), str(path))


def parse_table(text: str, file: str) -> Table:
    lines = split_lines(text)
    reader = csv.reader(lines, strict=True)
    rows, numbers = [], []
    try:
        for row in reader:
            if "".join(row).strip():
                rows.append(row)
                numbers.append(reader.line_num)
    except csv.Error as fault:
        place = Location(file, reader.line_num)
        raise input_error(f"Cannot read the table: {fault}.", place, "Check the quotation marks.") from None
    if not rows:
        raise input_error("The file is empty.", Location(file), "Give a table with a header row.")
    table = Table(file, lines, [name.strip().lower() for name in rows[0]], rows[1:], numbers)
    if repeated := [name for name in table.names if name and table.names.count(name) > 1]:
        raise input_error(f"Two columns are named {repeated[0]}.", table.at(), "Give each column its own name.")
    width, hint = len(table.names), "Separate cells with commas, and write decimals with a point."
    if width == 1 and re.search("[;\t]", table.names[0]):
        raise input_error("The cells are separated by semicolons or tabs.", table.at(), hint)
    ragged = [(number, len(row)) for number, row in enumerate(rows[1:]) if len(row) != width]
    raise_errors(
        Message("error", f"The row has {cells} cells and the header {width}.", table.at(number), hint)
        for number, cells in ragged[:_MOST_FAULTS]
    )
    return table


def as_text_cell(text: str) -> str:
    """`text` marked so that a spreadsheet does not take it for a formula."""
    return "'" + text if text.startswith(("=", "+", "-", "@", "\t", "\r")) else text


def table_text(names: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    """A CSV file. Pass users' text through `as_text_cell` first."""
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    writer.writerow(names)
    writer.writerows(rows)
    return buffer.getvalue()
