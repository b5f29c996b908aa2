"""Reading a series file in any supported format, recognised by its content."""

import re
from pathlib import Path

from ..cards.messages import InputError
from ..cards.text import decode, read_bytes
from .datacard.reader import is_datacard, parse_datacard
from .series import TimeSeries

_NETCDF_SIGNATURES = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF\r\n\x1a\n")
_PI_ROOT = re.compile(r"<(\w+:)?TimeSeries[\s>]")


def read_series_file(path: Path, interval: int | None = None) -> list[TimeSeries]:
    """Every series in the file. `interval` is what a format that does not state its own should have."""
    data, file = read_bytes(path), str(path)
    if data.startswith(_NETCDF_SIGNATURES):
        from .netcdf import parse_netcdf

        return parse_netcdf(data, file, interval)
    text = decode(data, file)
    if _is_xml(text):
        from .pi_xml import parse_pi_xml

        return parse_pi_xml(data, file, interval)
    if is_datacard(text):
        return parse_datacard(text, file)
    from .csv_file import parse_csv

    return parse_csv(text, file, interval)


def looks_like_series(path: Path) -> bool:
    """A quick test without messages; the file may still have faults."""
    try:
        data = read_bytes(path)
        if data.startswith(_NETCDF_SIGNATURES):
            return True
        text = decode(data, str(path))
    except InputError:
        return False
    if _is_xml(text):
        return bool(_PI_ROOT.search(text))
    names = {name.strip(' "').lower() for name in text.lstrip(", \t\n").partition("\n")[0].split(",")}
    return is_datacard(text) or ("time" in names and bool(names & {"value", "value1"}))


def _is_xml(text: str) -> bool:
    return text.lstrip().startswith("<") and not is_datacard(text)
