"""Records of one line each: ASDO exports, TOA5 files, headed tables, bare telegrams and logger lines."""

import csv
import re
from collections import Counter
from collections.abc import Iterator

from ....cards.limits import MOST_RECORD_CHARACTERS
from ....cards.messages import Location, input_error
from .header import header_order
from .names import ARRAY_SIZES, IGNORED, field_order
from .raw import DamageError, RawRecord

OPEN, CLOSE = "<SPECTRUM>", "</SPECTRUM>"
_PUBLISHED_ORDER = field_order("date,time,1,2,3,7,8,11,12,93")
_SPECTRUM_REST = re.compile(rf"[0-9; ]*(ZERO)?({CLOSE})?")
_TOA5_STARTS = ('"TOA5"', "TOA5")
_HAS_CLOCK = re.compile(r"[0-9]:[0-9]{2}:[0-9]{2}[^;,\t]{0,80}[;,\t]")
_SAMPLE_LINES = 20


def first_header(lines: list[str], file: str) -> list[str] | None:
    separator = _separator(lines)
    orders = (_order_in(line, separator, Location(file, n)) for n, line in enumerate(lines[:_SAMPLE_LINES], 1))
    return next(filter(None, orders), None)


def delimited_records(lines: list[str], file: str, order: list[str] | None) -> Iterator[RawRecord]:
    """`order` serves where no header does. Files joined end to end may repeat or change their header."""
    separator = _separator(lines)
    tagged = any(OPEN in line for line in lines)
    rows = _with_spectra_joined(lines) if tagged else [row for row in enumerate(lines, 1) if row[1].strip(' \t;,"')]
    header = first_header(lines, file)
    order = order or header or _published_order(rows, separator, file)
    in_heading = header is not None  # titles, and TOA5's lines of units and processing
    for number, line in rows:
        if line.startswith(_TOA5_STARTS):
            in_heading = True
        elif named := _order_in(line, separator, Location(file, number)):
            order = named
        elif not in_heading or OPEN in line or _HAS_CLOCK.search(line) or line.lstrip('" ')[:1].isdigit():
            in_heading = False
            try:
                if tagged and "spectrum" in order and OPEN not in line:
                    raise DamageError("it has no spectrum")
                yield RawRecord(number, _named(_cells(line, separator), order))
            except DamageError as damage:
                yield RawRecord(number, {}, str(damage))


def _separator(lines: list[str]) -> str:
    bare = (re.sub(rf'"[^"]*"|{OPEN}.*', "", line) for line in lines[:_SAMPLE_LINES])
    votes = Counter(next((mark for mark in ";\t," if mark in line), "") for line in bare)
    return max(";\t,", key=lambda mark: votes[mark])


def _with_spectra_joined(lines: list[str]) -> list[tuple[int, str]]:
    """The numbered lines, with a spectrum that follows on lines of its own put back on its record."""
    rows: list[tuple[int, list[str]]] = []
    opened, closed = False, True
    for number, padded in enumerate(lines, 1):
        line, within = padded.strip(), opened and not closed
        if not line.strip(";,") and not within:
            continue
        if within and _SPECTRUM_REST.fullmatch(line):
            rows[-1][1].append(line)
        elif not (opened or closed) and line.startswith(OPEN) and (before := rows[-1][1][0])[:1].isdigit():
            rows[-1][1].append(line if before.endswith((";", ",")) else ";" + line)
        else:
            rows.append((number, [line]))
            opened = False
        opened, closed = opened or OPEN in line, CLOSE in line
    return [(number, "".join(pieces)) for number, pieces in rows]


def _order_in(line: str, separator: str, place: Location) -> list[str] | None:
    if not line.lstrip('"# ')[:1].isalpha():
        return None
    try:
        return header_order(_cells(line, separator), place)
    except DamageError:
        return None


def _published_order(rows: list[tuple[int, str]], separator: str, file: str) -> list[str]:
    before = Counter(line.partition(OPEN)[0].count(separator) for _, line in rows if OPEN in line)
    if before and before[len(_PUBLISHED_ORDER) - 1] == max(before.values()):
        return _PUBLISHED_ORDER
    hint = "Give the order with --fields, as names or field numbers: for example --fields time,01,02,03,93."
    raise input_error(
        "No header names the Parsivel fields of this file.", Location(file, rows[0][0] if rows else None), hint
    )


def _cells(line: str, separator: str) -> list[str]:
    """The cells of a line. A spectrum in tags stays one cell."""
    if len(line) > MOST_RECORD_CHARACTERS:
        raise DamageError(f"it has {len(line):,} characters, and the limit is {MOST_RECORD_CHARACTERS:,}")
    head, opened, rest = line.partition(OPEN)
    if opened:
        counts, closed, tail = rest.partition(CLOSE)
        if not closed:
            raise DamageError("its spectrum is cut short")
        *before, lead = _split(head.removesuffix('"'), separator)
        trail, *after = _split(tail.removeprefix('"'), separator)
        if lead.strip() or trail.strip():
            raise DamageError("other text touches its spectrum")
        return [*before, OPEN + counts, *after]
    return _split(line, separator)


def _split(text: str, separator: str) -> list[str]:
    if '"' not in text:
        return text.split(separator)
    try:
        return next(csv.reader([text.rstrip(" ")], delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        raise DamageError("its quotation marks do not pair up") from None


def _named(cells: list[str], order: list[str]) -> dict[str, str]:
    """An array is a list in one cell, or is spread over a cell for each value."""
    named, at = {}, 0
    may_spread = len(cells) >= len(order) + min(ARRAY_SIZES.values()) - 1
    for name in order:
        if at >= len(cells):
            raise DamageError(f"it ends too soon, after {len(cells)} cells")
        cell, size = cells[at], ARRAY_SIZES.get(name)
        if size and may_spread and len(cell) < size and not cell.startswith(OPEN):
            named[name] = ";".join(cells[at : at + size]) + ";"
            at += size
        else:
            named[name] = cell
            at += 1
    if at > len(cells) or "".join(cells[at:]).strip():
        raise DamageError(f"it has {len(cells)} cells where the fields need {at}")
    named.pop(IGNORED, None)
    return named
