"""Reading a series file in any supported format, recognised by its content."""

import re
from pathlib import Path
from typing import TYPE_CHECKING

from ..cards.messages import InputError
from ..cards.text import decode, read_bytes, readable_start
from .datacard.reader import is_datacard, parse_datacard
from .series import TimeSeries

if TYPE_CHECKING:
    from .table import Table

_PACKAGE_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # of workbooks, new and old
_NETCDF_SIGNATURES = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF\r\n\x1a\n")
_PI_ROOT = re.compile(r"<(\w+:)?TimeSeries[\s>]")


def read_series_file(path: Path, interval: int | None = None, *, instantaneous: bool = False) -> list[TimeSeries]:
    """Every series in the file. `interval` is what a format that does not state its own should have.

    `instantaneous` values have no start, so an option that calls the stamps of all tables starts passes them by.
    """
    data, file = read_bytes(path), str(path)
    if data.startswith(_NETCDF_SIGNATURES):
        from .netcdf import parse_netcdf

        return parse_netcdf(data, file, interval)
    text = None if data.startswith(_PACKAGE_SIGNATURES) else decode(data, file)
    if text is not None and _is_xml(text):
        from .pi_xml import parse_pi_xml

        return parse_pi_xml(data, file, interval)
    if text is not None and is_datacard(text):
        return parse_datacard(text, file)
    from .csv_reader import table_series
    from .table import parse_table, table_of

    table = table_of(data, file) if text is None else parse_table(text, file)
    return table_series(table, interval, instantaneous=instantaneous)


def table_in(path: Path) -> "Table | None":
    """The file's table, or None if it is in one of the formats that are only for series. Raises InputError."""
    from .table import parse_table, table_of

    data, file = read_bytes(path), str(path)
    if data.startswith(_NETCDF_SIGNATURES):
        return None
    if data.startswith(_PACKAGE_SIGNATURES):
        return table_of(data, file)
    text = decode(data, file)
    return None if is_datacard(text) or _is_xml(text) else parse_table(text, file)


def looks_like_series(path: Path) -> bool:
    """A quick test without messages; the file may still have faults."""
    try:
        data = read_bytes(path)
        if data.startswith(_NETCDF_SIGNATURES):
            return True
        text = None if data.startswith(_PACKAGE_SIGNATURES) else decode(data, str(path))
    except InputError:  # a damaged file is to be reported, not passed over
        text = readable_start(path)
    if text is not None and _is_xml(text):
        return bool(_PI_ROOT.search(text))
    if text is not None and is_datacard(text):
        return True
    from .table_sniffing import is_series_text, is_series_workbook

    return is_series_workbook(data) if text is None else is_series_text(text)


def _is_xml(text: str) -> bool:
    return text.lstrip().startswith("<") and not is_datacard(text)
