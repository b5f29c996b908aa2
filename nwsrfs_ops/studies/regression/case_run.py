"""Running one case into a temporary folder, and comparing its stored files with the run's."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

from ...compare.first_operation import first_operation, series_writers
from ...compare.result import OperationName, SeriesDifference, Tolerance
from ...core.compat import Compat
from ...core.messages import Message, has_errors, raise_errors, shown
from ...deck.formats.punch import punch_deck
from ...deck.formats.reader import load_deck
from ...deck.model import Deck
from ...deck.redefine import redefined
from ...deck.result_names import CARRYOVER, LISTING
from ...engine.execute import execute
from ...engine.plan import Request, make_plan
from ...files.output_folder import file_digest
from ...files.table.options import using
from ...files.text import read_text
from ...operations.framework.run import RunOptions
from ...reports.legacy_messages import legacy_text
from ...reports.parameters import report_text
from ...reports.run_files import write_run
from ...series.data_types import load_data_types
from ...series.formats import with_companions
from .archive import archive_of
from .cases import EXCERPTS, EXPECTED, MESSAGES, PUNCHED, RECORDED, Case, deck_of, files_below
from .causes import other_causes_note, volume_operations
from .recording import record, recording_of
from .settings import Settings
from .stored_files import FileResult, compare_excerpt, compare_file, has_content
from .verdict import Verdict

_NOTHING = f"There is nothing to compare. Put archived output in {EXPECTED}/ or beside the deck, or use --record."


@dataclass
class CaseRun:
    """One run of a case under one choice of settings."""

    case: Case
    settings: Settings
    compat: Compat
    recording: bool = False
    volume_operations: list[OperationName] = field(default_factory=list, init=False)

    def verdict(self) -> Verdict:
        """Run the case and compare its stored files. Raises InputError and OSError."""
        settings, folder = self.settings, self.case.folder
        verdict = Verdict(self.case.name, compat=self.compat, tolerance=Tolerance(settings.rtol, settings.atol))
        with using(settings.tables):
            deck = self._deck()
        verdict.inputs = [deck.path, *filter(None, [settings.old_deck, settings.data_types])]
        if settings.run:
            # Our own output labels the ends of intervals, whatever the case's files do.
            with (
                TemporaryDirectory(prefix="nwsrfs-regress-") as scratch,
                using(settings.tables.with_stamps_of({Path(scratch): "end", folder / RECORDED: "end"})),
            ):
                _add_results(verdict, deck, self._run(verdict, deck, Path(scratch)))
        else:
            if not settings.error:
                raise_errors(deck.messages)
            elif not has_errors(deck.messages):
                verdict.faults.append("The deck should have an error, but has none.")
            texts = dict.fromkeys(MESSAGES, legacy_text(deck.messages, self.compat))
            texts["report.txt"] = "" if has_errors(deck.messages) else report_text(deck, self.compat)
            _add_results(verdict, deck, self._excerpts(deck, texts))
            verdict.origin = settings.origin or "archived"
            stored = [path for name in (EXPECTED, RECORDED) for path in files_below(folder / name)]
            verdict.faults += [f"{path}: the deck is not run, so it does not produce this file." for path in stored]
        if not (verdict.compared or verdict.recorded or verdict.faults):
            verdict.faults.append(_NOTHING)
        return verdict

    def _deck(self) -> Deck:
        data_types = load_data_types(self.settings.data_types)
        deck = load_deck(deck_of(self.case.folder, self.settings), data_types)
        if not self.settings.old_deck:
            return deck
        old = load_deck(self.settings.old_deck, data_types)
        raise_errors(old.messages + deck.messages)
        return redefined(old, deck)

    def _run(self, verdict: Verdict, deck: Deck, out: Path) -> list[FileResult]:
        settings, folder = self.settings, self.case.folder
        # The data folder is always given, so that a token in the environment cannot change a case's input.
        plan = make_plan(deck, Request(settings.series, settings.data_dir or deck.data_folder, settings.timing))
        verdict.inputs, verdict.period = list(dict.fromkeys([*verdict.inputs, *plan.files()])), str(plan.period or "")
        self.volume_operations = volume_operations(deck.segments)
        verdict.volume_tolerance = settings.volume_tolerance if self.volume_operations else None
        outcome = execute(plan, RunOptions(self.compat, settings.volume_tolerance))
        written = write_run(outcome, out, save_all=True)
        messages = outcome.messages + written.messages
        if has_errors(messages) != settings.error:
            verdict.origin = settings.origin
            verdict.faults.append("The run should fail, but has no error." if settings.error else error_text(messages))
            return []
        produced = {Path(os.path.relpath(path, out)).as_posix(): path for path in written.paths}
        archive = archive_of(folder, plan, settings, produced)
        verdict.notes += [f"{path} is not compared: {reason}." for path, reason in archive.unused.items()]
        results = []
        if settings.excerpts:
            texts = {name: read_text(produced[name]) if name in produced else "" for name in (LISTING, CARRYOVER)}
            of_listing = dict.fromkeys((*MESSAGES, "report.txt", "run.txt"), texts[LISTING])
            results = self._excerpts(deck, {**of_listing, "punch-end.txt": texts[CARRYOVER]})
        origins = [settings.origin or "archived"] if archive.files or results else []
        stored, snapshot = dict(archive.files), None
        if self.recording:
            snapshot, verdict.recorded = record(folder, produced, self.compat, [*plan.files(), *archive.files]), True
        elif snapshot := recording_of(folder):
            stored |= {path: name for name, path in snapshot.files.items()}
        verdict.origin = "; ".join(origins + ([snapshot.origin] if snapshot else []))
        return results + [
            compare_file(path, name, produced.get(name), verdict.tolerance, settings.timing.clock)
            for path, name in stored.items()
        ]

    def _excerpts(self, deck: Deck, texts: dict[str, str]) -> list[FileResult]:
        if not has_errors(deck.messages):
            texts = texts | dict.fromkeys(PUNCHED, punch_deck(deck, self.compat)[0])
        paths = (self.case.folder / name for name in EXCERPTS)
        return [
            compare_excerpt(path, texts.get(path.name, ""))
            for path in paths
            if os.path.lexists(path) and has_content(path)
        ]


def _add_results(verdict: Verdict, deck: Deck, results: list[FileResult]) -> None:
    """Put the files' results into the verdict, series first and in the order in which the deck computes them."""
    writers = series_writers(deck.segments)
    ranks = {name: rank for rank, name in enumerate(writers)}
    results.sort(key=lambda result: ranks.get(result.file.name, len(ranks)))
    verdict.files = [result.file._replace(writers=tuple(writers.get(result.file.name, ()))) for result in results]
    verdict.faults += [result.fault for result in results if result.fault]
    used = [*verdict.inputs, *with_companions(file.path for file in verdict.files)]
    verdict.digests = {path: digest for path in used if (digest := file_digest(path))}
    differences = [difference for result in results for difference in result.differences]
    series = [found for found in differences if isinstance(found, SeriesDifference)]
    verdict.first_series = series[0] if series else None
    verdict.first_operation = first_operation(differences, deck.segments)
    if verdict.first_operation and series:
        stored, differing = {file.name for file in verdict.files}, {found.file for found in series}
        verdict.notes += other_causes_note(verdict.first_operation, deck.segments, stored, differing)


def error_text(messages: Iterable[Message]) -> str:
    return "\n".join(str(message) for message in shown(messages) if message.severity == "error") or "The run failed."
