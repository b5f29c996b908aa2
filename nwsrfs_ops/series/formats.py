"""Reading a series file in any supported format, recognised by its content."""

from pathlib import Path

from ..cards.text import read_text
from .datacard.reader import is_datacard, parse_datacard
from .series import TimeSeries


def read_series_file(path: Path, interval: int | None = None) -> list[TimeSeries]:
    """Every series in the file. `interval` is what a format that does not state its own should have."""
    text = read_text(path)
    if is_datacard(text):
        return parse_datacard(text, str(path))
    from .csv_file import parse_csv

    return parse_csv(text, str(path), interval)
