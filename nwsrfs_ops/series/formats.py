"""Reading a series file in any supported format, recognised by its content."""

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from ..core.clock import DEFAULT_CLOCK, Clock
from ..core.messages import InputError, Location, input_error
from ..files.binary_kinds import ESP_TRACES, NETCDF, NETCDF_4, WORKBOOKS, binary_kind
from ..files.text import decode, read_bytes, readable_start
from .clocks import in_zone_of
from .datacard.reader import is_datacard, parse_datacard
from .series import TimeSeries

if TYPE_CHECKING:
    from ..files.table.model import Table

_BINARY_SERIES = (NETCDF, NETCDF_4, ESP_TRACES)
_PI_ROOT = re.compile(r"<(\w+:)?TimeSeries[\s>]")
_PI_EVENT = re.compile(rb"<(\w+:)?event[\s/>]")
_COMMENT = re.compile(rb"<!--.*?(-->|\Z)", re.DOTALL)
_XML_START_BYTES = 400_000


def read_series_file(
    path: Path, interval: int | None = None, *, instantaneous: bool = False, clock: Clock = DEFAULT_CLOCK
) -> list[TimeSeries]:
    """Every series in the file, on `clock`: times are moved to its zone, and days without times are its days.

    A format that does not state its interval should have `interval`, or a divisor of it. `instantaneous` values have
    no start, so an option that calls the stamps of all tables starts passes them by.
    """
    return [in_zone_of(clock, series) for series in _parsed(path, interval, instantaneous, clock)]


def _parsed(path: Path, interval: int | None, instantaneous: bool, clock: Clock) -> list[TimeSeries]:
    data, file = read_bytes(path), str(path)
    kind = binary_kind(data)
    if kind in (NETCDF, NETCDF_4):
        from .netcdf import parse_netcdf

        return parse_netcdf(data, file, interval)
    if kind == ESP_TRACES:
        from .esp import parse_esp

        return parse_esp(data, file)
    if kind is None and _xml_start(data):
        from .pi_xml import parse_pi_xml

        return parse_pi_xml(data, file, interval)
    _refuse_bin_file(path)
    text = None if kind in WORKBOOKS else decode(data, file)
    if text is not None and is_datacard(text):
        return parse_datacard(text, file, clock)
    from ..files.table.reading import parse_table, table_of
    from .table.reader import table_series

    table = table_of(data, file) if text is None else parse_table(text, file)
    return table_series(table, interval, instantaneous=instantaneous, clock=clock)


def table_in(path: Path) -> "Table | None":
    """The file's table, or None if it is in one of the formats that are only for series. Raises InputError."""
    from ..files.table.reading import parse_table, table_of

    data, file = read_bytes(path), str(path)
    kind = binary_kind(data)
    if kind in WORKBOOKS:
        return table_of(data, file)
    if kind in _BINARY_SERIES or (kind is None and _xml_start(data)):
        return None
    text = decode(data, file)
    return None if is_datacard(text) else parse_table(text, file)


def looks_like_series(path: Path) -> bool:
    """Whether a file seems to hold series, by a quick test without messages. It may still have faults."""
    from .table.recognition import is_series_text, is_series_workbook

    try:
        data = read_bytes(path)
        if (kind := binary_kind(data)) in _BINARY_SERIES:
            return True
        if kind in WORKBOOKS:
            return is_series_workbook(data)
        text = _xml_start(data) or decode(data, str(path))
    except InputError:  # a damaged file is to be reported, not passed over
        text = readable_start(path)
    if _is_xml(text):
        return bool(_PI_ROOT.search(text))
    return is_datacard(text) or is_series_text(text)


def companions(path: Path) -> list[Path]:
    """The other files that are read with this one: the `.bin` of a PI-XML file that has no events."""
    start = readable_start(path) if os.path.isfile(path) else ""
    if not _PI_ROOT.search(start) or _has_event(start.encode(errors="replace")):  # so a large file is not read again
        return []
    from .pi_xml import bin_files

    with suppress(InputError):
        if not _has_event(read_bytes(path).replace(b"\0", b"")):  # UTF-16
            return bin_files(path)
    return []


def with_companions(paths: Iterable[Path]) -> list[Path]:
    """`paths`, each followed by its companions."""
    return [file for path in paths for file in (path, *companions(path))]


def _has_event(xml: bytes) -> bool:
    return bool(_PI_EVENT.search(_COMMENT.sub(b"", xml)))


def _refuse_bin_file(path: Path) -> None:
    from ..files.file_names import files_meant, unpacked_name

    if (plain := unpacked_name(path)).suffix.lower() == ".bin":
        for xml in files_meant([plain.with_suffix(".xml")]):
            if path in companions(xml):
                text = f"This file holds the values of the PI-XML file {xml.name}, without their times."
                raise input_error(text, Location(str(path)), f"Give {xml.name}: the two are read together.")


def _xml_start(data: bytes) -> str:
    """The start of an XML file, or nothing for another. The whole of a large one is never made text."""
    if b"<" not in data[:_XML_START_BYTES]:
        return ""
    try:
        text = decode(data[:_XML_START_BYTES], "")
    except InputError:
        return ""
    return text if _is_xml(text) else ""


def _is_xml(text: str) -> bool:
    return text.lstrip().startswith("<") and not is_datacard(text)
