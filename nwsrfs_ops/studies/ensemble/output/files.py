"""Writing an ensemble's folder. The files grow under hidden names, and are renamed together when all are complete."""

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryFile

from ....core.clock import DEFAULT_CLOCK
from ....core.extras import optional_import
from ....core.messages import Location, Message, input_error
from ....files.finding import search_folder
from ....files.locking import locked
from ....files.output_folder import replace_results
from ....files.staging import Staging, writing
from ....files.table.writing import as_text_cell, table_text
from ....files.writing import encoded, refuse_bad_targets, safe_name
from ....series.netcdf.writer import write_netcdf_ensemble
from ....series.series import TimeSeries
from ..members import Member, MemberResult
from ..planning import EnsemblePlan
from ..saved import SavedSeries
from .datacard import fits_datacard
from .quantiles import quantile_table
from .spool import Spool
from .traces import FORMATS, TraceStyle, trace_texts

MEMBERS, TRACES, QUANTILES = "members.csv", "traces", "quantiles"


class EnsembleFiles:
    """An ensemble's output files, as a context manager. Without `finish` it leaves nothing.

    No input is overwritten, nor `types_file`, the file of data types. Its methods raise InputError.
    """

    def __init__(self, ensemble: EnsemblePlan, folder: Path, trace_format: str, types_file: Path | None = None) -> None:
        if trace_format == "netcdf":
            optional_import("netCDF4", "netcdf")
        self.warnings = _name_warnings(ensemble) if trace_format == "datacard" else []
        self._folder, self._saved = folder, ensemble.shared.saved
        plan = ensemble.shared.plan
        clock = plan.period.clock if plan.period else DEFAULT_CLOCK
        self.style = TraceStyle(trace_format, bool(self.warnings), clock, plan.time_zone)
        self._inputs = [*plan.files(), *filter(None, (plan.state_file, ensemble.sets_file, types_file))]
        self._traces = [_path(folder / TRACES, one, FORMATS[trace_format].suffix) for one in self._saved]
        self._tables = [_path(folder / QUANTILES, one, "csv") for one in self._saved]
        self.paths = [*self._traces, *self._tables, folder / MEMBERS]
        for path in self.paths:
            if os.path.exists(path) and not os.path.isfile(path):
                text = "A folder or a device has the name of this output."
                raise input_error(text, Location(str(path)), "Write the output somewhere else.")
        refuse_bad_targets(self.paths, self._inputs)
        self._staging = Staging()
        self._spools: list[Spool] = []
        self._first_traces: Sequence[TimeSeries] = []
        self._names: list[str] = []

    def __enter__(self) -> "EnsembleFiles":
        with ExitStack() as cleanup:
            cleanup.enter_context(self._staging)
            starts = dict.fromkeys(self._traces, self.style.start)
            starts[self._folder / MEMBERS] = "number,member,parameter_set,year,status,error\n"
            for path in self.paths:
                self._staging.append(path, encoded(starts.get(path, "")))
            with writing(self._folder):
                cleanup.enter_context(suppress(OSError))  # closing writes, and fails again on a full disk
                values = cleanup.enter_context(TemporaryFile(dir=self._folder))
            self._spools = [Spool(values) for _ in self._traces]
            self._cleanup = cleanup.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    def add(self, member: Member, result: MemberResult) -> None:
        texts = result.texts or trace_texts(self.style, self._saved, member, result.traces)
        for path, spool, trace, text in zip(self._traces, self._spools, result.traces, texts, strict=False):
            self._staging.append(path, text)
            with writing(path):
                spool.add(trace.values)
        if result.traces:
            self._first_traces = self._first_traces or result.traces
            self._names.append(member.name)
        set_name = member.parameter_set.name if member.parameter_set else ""
        cells = member.name, set_name, str(member.year or ""), result.status, result.error
        row = [str(member.number), *map(as_text_cell, cells)]
        self._staging.append(self._folder / MEMBERS, encoded(table_text(row, [])))

    def finish(self, probabilities: Sequence[float]) -> list[Message]:
        """Put the files in place of an earlier ensemble's, and return warnings about old files that stay.

        At least one member must have succeeded.
        """
        for path, table, spool, one in zip(self._traces, self._tables, self._spools, self._first_traces, strict=True):
            self._staging.append(path, encoded(FORMATS[self.style.format].end))
            with writing(path):
                if self.style.format == "netcdf":
                    zoned = replace(one, time_zone=self.style.time_zone)
                    write_netcdf_ensemble(self._staging.parts[path], zoned, self._names, spool.rows())
                for text in quantile_table(one, spool.blocks(), probabilities):
                    self._staging.append(table, encoded(text))
        with locked(self._folder):
            results = {"ensemble": self.paths}
            return replace_results(self._staging, self._folder, results, self._inputs, self._possible_earlier_results())

    def _possible_earlier_results(self) -> Iterator[Path]:
        if os.path.isfile(self._folder / MEMBERS):
            for name in (TRACES, QUANTILES):
                yield from search_folder(self._folder / name).files


def _name_warnings(ensemble: EnsemblePlan) -> list[Message]:
    """A warning if some member's name does not fit a DATACARD header."""
    name = next((member.name for member in ensemble.members() if not fits_datacard(member.name)), None)
    if name is None:
        return []
    text = f"DATACARD cannot hold the name {name}, so the traces are called MEMBER 1 and so on, as in {MEMBERS}."
    hint = "Use names of at most 20 ASCII characters, or another format."
    return [Message("warning", text, Location(str(ensemble.sets_file)) if ensemble.sets_file else None, hint)]


def _path(folder: Path, saved: SavedSeries, suffix: str) -> Path:
    return folder / safe_name(saved.folder) / safe_name(f"{saved.name}.{suffix}")
