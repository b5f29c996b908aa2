"""Converting files, for Python programs."""

import os
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from ..convert.conversion import DeckOptions, checked_segment
from ..convert.series import SeriesOptions
from ..convert.targets import TARGETS, Converted, Job, convert_file, convert_many, find_sources
from ..core.clock import DEFAULT_CLOCK, Clock
from ..core.compat import Compat, checked_compat
from ..core.keys import INTERVALS
from ..core.messages import InputError, Message, has_errors, shown
from ..series.data_types import load_data_types
from ..series.datacard.header import ValueFormat
from .arguments import as_path, as_paths
from .series import FilePath


class Conversion:
    """What happened to each file that was to be converted. Made by `convert_files`."""

    def __init__(self, files: list[Converted], search_messages: list[Message]) -> None:
        self._files, self._search_messages = files, search_messages

    def __repr__(self) -> str:
        return f"<Conversion: {sum(bool(file.written) for file in self._files)} of {len(self._files)} converted>"

    @property
    def succeeded(self) -> bool:
        """Whether every file was converted."""
        return all(file.written for file in self._files) and not has_errors(self._search_messages)

    @property
    def written(self) -> list[Path]:
        """The files that were written."""
        return [path for file in self._files for path in file.written]

    @property
    def messages(self) -> list[Message]:
        """The errors, warnings and notes of all the files. The warnings say what the target could not hold."""
        return shown([*self._search_messages, *(message for file in self._files for message in file.messages)])

    def to_frame(self) -> pd.DataFrame:
        """A row for each file, with `source`, `status`, `written`, `warnings` and its first `error`."""
        return pd.DataFrame(list(map(_row, self._files)), columns=["source", "status", "written", "warnings", "error"])


def convert_files(
    sources: FilePath | Iterable[FilePath],
    out: FilePath,
    *,
    to: str,
    data_dir: FilePath | None = None,
    segment: str | None = None,
    units: str = "",
    id: str = "",
    type: str = "",
    interval: int | None = None,
    format: str | None = None,
    utc_offset: float | None = None,
    day_ends: int = 24,
    data_types: FilePath | None = None,
    compat: Compat = "manual",
) -> Conversion:
    """Convert a deck, a series file, or many of either, as the `convert` command does.

    Given one path that is a file, it raises InputError if that fails. Given a folder or several paths, it goes on
    after a file that fails.

    Args:
        sources: a file, a folder, or several of these.
        out: the file to write, or the folder for several files and for fews and nextgen.
        to: toml, json, deck, fews, nextgen or nwrfc for decks; csv, datacard, pi-xml or netcdf for series.
        data_dir: where a deck's file names start.
        segment: for fews and nwrfc, the name to give the deck's segment, or the one to take of several.
        units: the units to which series are converted, such as MM or DEGF.
        id: a series' identifier, where its file has none.
        type: its data type, where its file has none.
        interval: the interval to write, in hours. Values at a shorter one are picked, summed or averaged.
        format: DATACARD's value format, such as 6F10.2; by default one that keeps every digit.
        utc_offset: the zone to write, in hours from UTC. Series with a zone are moved to it.
        day_ends: the hour at which a day ends, for DATACARD, dates without times, a longer interval, and nextgen.
        data_types: a CSV file of an office's own data types.
        compat: whether the manual or the original program decides where they differ.
    """
    if to not in TARGETS:
        raise ValueError(f"to must be one of {', '.join(TARGETS)}, not {to!r}")
    if interval not in (None, *INTERVALS):
        raise ValueError(f"interval must be one of {', '.join(map(str, INTERVALS))}, not {interval!r}")
    paths, types_file = as_paths(sources), as_path(data_types)
    clock = Clock(utc_offset, day_ends)
    for_decks = DeckOptions(as_path(data_dir), checked_compat(compat), checked_segment(segment, to), clock=clock)
    value_format = ValueFormat.parse(format) if format else None
    for_series = SeriesOptions(id, type.upper(), interval, units.upper(), value_format, clock)
    job = Job(to, for_decks, for_series, load_data_types(types_file), (types_file,) if types_file else ())
    if job.takes_decks and for_series != SeriesOptions(clock=clock if to == "nextgen" else DEFAULT_CLOCK):
        names = "units, id, type, interval, format, utc_offset and day_ends"
        raise ValueError(f"{names} are for series, and {to} is a format for decks")
    if len(paths) == 1 and not os.path.isdir(paths[0]):
        converted = convert_file(paths[0], Path(out), job)
        if not converted.written:
            raise InputError(*converted.messages)
        return Conversion([converted], [])
    if segment:
        raise ValueError("segment names the segment of one deck, so give one file")
    found, unread = find_sources(paths, Path(out), job)
    return Conversion(list(convert_many(found, paths, Path(out), job)), unread)


def _row(file: Converted) -> tuple[Path, str, list[Path], int, str]:
    messages = shown(file.messages)
    warnings = sum(message.severity == "warning" for message in messages)
    error = next((message.text for message in messages if message.severity == "error"), "")
    return file.source, "converted" if file.written else "failed", file.written, warnings, error
