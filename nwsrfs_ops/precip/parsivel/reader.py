"""Reading OTT Parsivel files of any dialect into time-ordered records."""

import codecs
import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from os import PathLike
from pathlib import Path
from statistics import median_low
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...cards.limits import MOST_RECORDS, refuse_many
from ...cards.messages import InputError, Location, Message, input_error
from ...cards.text import decode, read_bytes, split_lines
from .dialects import values
from .dialects.delimited import OPEN, delimited_records, first_header
from .dialects.names import ARRAY_SIZES, NAMES, TEXT_FIELDS, TIME_FIELDS, field_order
from .dialects.numbered import is_numbered, numbered_records
from .dialects.raw import DamageError, RawRecord
from .records import Records

__all__ = ["is_parsivel", "read_records"]

_FRAMING = b"\0\x02\x03\x1a"  # what the serial line and loggers put around a telegram
_USUAL_INTERVALS_S = (10, 30, 60)
_MOST_FAULTS = 5
# A table of observed codes may share a time and a code column with a Parsivel file, but none of these.
_TELLING_FIELDS = {"spectrum", "particles", "laser_amplitude", "reflectivity_dbz"}


@dataclass(slots=True)
class _Record:
    file: str
    line: int
    seconds: int
    counts: bytes | None
    fields: dict[str, Any]
    interval_s: float


def read_records(
    paths: str | PathLike[str] | Iterable[str | PathLike[str]], fields: str | Iterable[str | int] | None = None
) -> Records:
    """Read one file or several. `fields` gives the order of the columns, by name or number, where no header does.

    A damaged record, or a second one for the same time, is skipped with a warning. InputError is raised for a file
    without a good record.
    """
    files = [Path(paths)] if isinstance(paths, str | PathLike) else [Path(path) for path in paths]
    if not files:
        raise input_error("No Parsivel file was given.")
    order = None if fields is None else field_order(fields)
    warnings: list[Message] = []
    by_time: dict[int, _Record] = {}
    for path in files:
        for record in _read_file(path, order, warnings):
            first = by_time.setdefault(record.seconds, record)
            if first is not record:
                fault = f"it repeats the time of {Location(first.file, first.line)}"
                warnings.append(_skipped(record.file, record.line, fault))
        _refuse_many(len(by_time), Location(str(path)))
    records = [by_time[time] for time in sorted(by_time)]
    _infer_intervals(records)  # for files of one record each
    present = {name for record in records for name in record.fields}
    return Records(
        times=np.array([record.seconds for record in records], "datetime64[s]"),
        interval_s=np.array([record.interval_s for record in records], np.float64),
        spectra=values.spectra([record.counts for record in records]),
        has_spectrum=np.array([record.counts is not None for record in records]),
        fields={name: _column(records, name) for name in NAMES if name in present},
        warnings=tuple(warnings),
        skipped=len(warnings),
    )


def is_parsivel(path: str | PathLike[str]) -> bool:
    """Whether the file's content marks it as Parsivel records. A bare telegram has no such mark."""
    try:
        lines = _lines(Path(path))
        if is_numbered(lines) or any(OPEN in line for line in lines):
            return True
        named = set(first_header(lines, str(path)) or ())
    except InputError:
        return False
    toa5 = bool(lines) and "TOA5" in lines[0][:5]
    return bool(named & _TELLING_FIELDS) or (toa5 and bool(named & {"code_4680", "code_4677"}))


def _lines(path: Path) -> list[str]:
    data = read_bytes(path)
    if not data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.translate(None, _FRAMING)
    return split_lines(decode(data, str(path)))


def _read_file(path: Path, order: list[str] | None, warnings: list[Message]) -> list[_Record]:
    file, lines = str(path), _lines(path)
    if not any(line.strip(" \t;,") for line in lines):
        raise input_error("The file is empty.", Location(file), "Give a file of Parsivel records.")
    records: list[_Record] = []
    damaged: list[Message] = []
    for raw in numbered_records(lines) if is_numbered(lines) else delimited_records(lines, file, order):
        if len(records) + len(damaged) == MOST_RECORDS:
            _refuse_many(MOST_RECORDS + 1, Location(file, raw.line))
        try:
            records.append(_converted(raw, file))
        except DamageError as damage:
            damaged.append(_skipped(file, raw.line, str(damage)))
    if not records:
        text = f"The file has no good Parsivel record ({len(damaged)} damaged)."
        hint = "Check that --fields lists every column, in the file's order." if order else ""
        raise InputError(*damaged[:_MOST_FAULTS], Message("error", text, Location(file), hint))
    warnings += damaged
    _infer_intervals(records)
    return records


def _refuse_many(count: int, place: Location) -> None:
    refuse_many("Up to here the input", count, "records", MOST_RECORDS, place, "Read a year at a time.")


def _converted(raw: RawRecord, file: str) -> _Record:
    if raw.fault:
        raise DamageError(raw.fault)
    seconds, counts = values.seconds(raw.cells), None
    fields: dict[str, Any] = {}
    for name, text in raw.cells.items():
        if name == "spectrum":
            counts = values.checked_counts(text)
        elif name in ARRAY_SIZES:
            fields[name] = values.class_values(name, text)
        elif name in TEXT_FIELDS:
            fields[name] = text.strip()
        elif name not in TIME_FIELDS:
            fields[name] = values.number(name, text)
    return _Record(file, raw.line, seconds, counts, fields, fields.pop("interval_s", 0) or math.nan)


def _skipped(file: str, line: int, fault: str) -> Message:
    return Message("warning", f"The record is skipped: {fault}.", Location(file, line))


def _infer_intervals(records: list[_Record]) -> None:
    """Give records that state no interval the median step, which gaps and a logger's jitter leave alone."""
    steps = [later - earlier for earlier, later in pairwise(sorted({record.seconds for record in records}))]
    if not steps:
        return
    step = median_low(steps)
    step = next((usual for usual in _USUAL_INTERVALS_S if abs(step - usual) <= usual // 30), step)
    for record in records:
        if math.isnan(record.interval_s):
            record.interval_s = step


def _column(records: list[_Record], name: str) -> NDArray[Any]:
    missing = "" if name in TEXT_FIELDS else [math.nan] * ARRAY_SIZES[name] if name in ARRAY_SIZES else math.nan
    return np.array([record.fields.get(name, missing) for record in records])
