"""An ensemble's folder. Files grow under hidden names and take their own together, once all are whole."""

import os
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import BinaryIO

from ...cards.files import safe_name, same_file
from ...cards.messages import Location, input_error
from ...cards.staging import make_folder, part_beside, put_in_place, signals_held, writing
from ...engine.ensemble.members import Member
from ...engine.ensemble.saved import Saved
from ...series.netcdf.writer import write_netcdf_ensemble
from ...series.series import TimeSeries
from ...series.table import as_text_cell, table_text
from .quantiles import quantile_table
from .spool import Spool
from .traces import FORMATS, Finished

MEMBERS, TRACES, QUANTILES = "members.csv", "traces", "quantiles"


class EnsembleFiles:
    """A context manager: without `finish`, it leaves nothing. Its methods raise InputError."""

    def __init__(self, folder: Path, saved: Sequence[Saved], trace_format: str, inputs: Sequence[Path]) -> None:
        self._folder, self._format = folder, trace_format
        self._traces = [_path(folder / TRACES, one, FORMATS[trace_format].suffix) for one in saved]
        self._tables = [_path(folder / QUANTILES, one, "csv") for one in saved]
        self.paths = [*self._traces, *self._tables, folder / MEMBERS]
        for path in self.paths:
            _refuse_bad_target(path, folder, inputs)
        self._cleanup = ExitStack()
        self._parts: dict[Path, tuple[Path, BinaryIO]] = {}
        self._spools: list[Spool] = []
        self._first: list[TimeSeries] = []
        self._names: list[str] = []

    def __enter__(self) -> "EnsembleFiles":
        with ExitStack() as self._cleanup:
            for path in self.paths:
                with writing(path):
                    make_folder(path.parent, self._cleanup)
                    part = part_beside(path)
                    self._cleanup.callback(_quietly, part.unlink)
                    self._parts[path] = part, self._closed_later(part.open("wb"))
            for path in self._traces:
                self._append(path, FORMATS[self._format].start.encode())
                with writing(path):
                    self._spools.append(Spool(self._closed_later(TemporaryFile(dir=self._folder))))
            self._append(self._folder / MEMBERS, b"number,member,parameter_set,year,status,error\n")
            self._cleanup = self._cleanup.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        with signals_held():
            self._cleanup.close()

    def add(self, member: Member, finished: Finished) -> None:
        for path, spool, trace, text in zip(self._traces, self._spools, finished.traces, finished.texts, strict=False):
            self._append(path, text)
            with writing(path):
                spool.add(trace.values)
        if finished.traces:
            self._first = self._first or finished.traces
            self._names.append(member.name)
        error = next((message.text for message in finished.messages if message.severity == "error"), "")
        texts = member.name, member.parameter_set.name if member.parameter_set else "", str(member.year or "")
        row = [str(member.number), *map(as_text_cell, (*texts, "done" if finished.traces else "failed", error))]
        self._append(self._folder / MEMBERS, table_text(row, []).encode("utf-8", "replace"))

    def finish(self, shares: Sequence[float]) -> None:
        """At least one member must have succeeded."""
        for path, table, spool, one in zip(self._traces, self._tables, self._spools, self._first, strict=True):
            self._append(path, FORMATS[self._format].end.encode())
            with writing(path):
                if self._format == "netcdf":
                    part, file = self._parts[path]
                    file.close()
                    write_netcdf_ensemble(part, one, self._names, spool.rows())
                for text in quantile_table(one, spool.blocks(), shares):
                    self._append(table, text.encode("utf-8", "replace"))
        for path, (_, file) in self._parts.items():
            with writing(path):
                file.close()
        put_in_place({path: part for path, (part, _) in self._parts.items()})

    def _append(self, path: Path, data: bytes) -> None:
        with writing(path):
            self._parts[path][1].write(data)

    def _closed_later(self, file: BinaryIO) -> BinaryIO:
        self._cleanup.callback(_quietly, file.close)  # closing writes, and fails again on a full disk
        return file


def _path(folder: Path, saved: Saved, suffix: str) -> Path:
    return folder / safe_name(saved.folder) / safe_name(f"{saved.name}.{suffix}")


def _quietly(action: Callable[[], object]) -> None:
    with suppress(OSError):
        action()


def _refuse_bad_target(path: Path, folder: Path, inputs: Sequence[Path]) -> None:
    place, hint = Location(str(path)), "Write the output somewhere else."
    if os.path.exists(path) and not os.path.isfile(path):
        raise input_error("A folder or a device has the name of this output.", place, hint)
    if any(same_file(path, source) for source in inputs):
        raise input_error("This file is an input, and would be overwritten.", place, hint)
    if not Path(os.path.realpath(path.parent)).is_relative_to(os.path.realpath(folder)):
        raise input_error("A link would take this file out of the output folder.", place, "Remove the link.")
