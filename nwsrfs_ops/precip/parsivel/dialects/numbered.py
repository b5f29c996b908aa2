"""Records with one `NN:value` line for each field, as the sensor answers a poll for all its values."""

import re
from collections import Counter
from collections.abc import Iterator

from .names import BY_NUMBER
from .raw import RawRecord

_FIELD = re.compile(r"([0-9]{2}):(?![0-9]{2}:[0-9]{2}[;,\t])(.*)")
_STAMP = re.compile(r"\[?([0-9]{2,4}[-./][0-9]{2}[-./][0-9]{2,4}[ T][0-9:.+Z-]+|[0-9]{14})\]?")
_PARTICLE_LIST = 61  # the one field that goes on over further lines


def is_numbered(lines: list[str]) -> bool:
    sample = [line.strip() for line in lines[:40] if line.strip()]
    return 2 * sum(bool(_FIELD.match(line)) for line in sample) > len(sample)


def numbered_records(lines: list[str]) -> Iterator[RawRecord]:
    """Nothing marks the end of a record, so one that lacks a field which most have counts as cut short."""
    records = list(_blocks(lines))
    shapes = Counter(frozenset(record.cells) for record in records if not record.fault)
    usual = max(shapes, key=lambda shape: (shapes[shape], len(shape)), default=frozenset())
    for record in records:
        lacking = sorted(usual - set(record.cells))
        yield record._replace(fault=f"it lacks {', '.join(lacking)}") if lacking and not record.fault else record


def _blocks(lines: list[str]) -> Iterator[RawRecord]:
    """A record starts at a logger's stamp, at a TYP line, or where the field numbers stop rising."""
    record: RawRecord | None = None
    last = -1
    for number, padded in enumerate(lines, 1):
        line = padded.strip().removesuffix("]")
        if not line:
            continue
        field, stamp, marker = _FIELD.match(line), _STAMP.fullmatch(line), line.startswith(("TYP", "["))
        if record is None or stamp or (marker and last >= 0) or (field and int(field[1]) <= last):
            if record:
                yield record
            record, last = RawRecord(number, {}), -1
        if field:
            last = int(field[1])
            if last in BY_NUMBER:
                record.cells[BY_NUMBER[last]] = field[2]
        elif stamp:
            record.cells["time"] = stamp[1]
        elif line != "[" and not line.startswith("TYP") and last != _PARTICLE_LIST:
            record = record._replace(fault=f"line {number} is not a numbered field")
    if record:
        yield record
