"""Running a whole batch. The command and `run_batch` both call this."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ...core.messages import Location, Message, has_errors, input_error
from ...deck.finding import runnable_decks_among
from ...engine.tokens import token
from ...files.writing import same_file
from ...series.data_types import load_data_types
from ..progress import Progress, no_progress
from ..workers import open_workers
from .folders import named_decks
from .job_run import DeckResult, Status
from .jobs import make_jobs
from .links import listed
from .scheduler import run_jobs
from .settings import Settings
from .survey import Survey, survey
from .writing import locked_output

_DONE = ("ran", "already done")


class DeckRow(NamedTuple):
    """A deck's row in the batch's table."""

    deck: Path
    folder: Path
    status: Status
    warnings: int
    remark: str


class Summary(NamedTuple):
    """Each deck's row, by the name of its folder, and whether every deck was found and is done."""

    rows: dict[str, DeckRow]
    succeeded: bool


def output_conflict(paths: Sequence[Path], settings: Settings) -> str:
    """Why the output folder cannot be used; empty if it can."""
    if any(os.path.isdir(path) and same_file(path, settings.out) for path in paths):
        return "--out is a folder of decks, where results would be taken for decks; give another"
    if settings.load_state and same_file(settings.load_state, settings.out):
        return "--load-state names an earlier batch's folder, whose results would be lost; give a new --out"
    return ""


def run_all(
    paths: Sequence[Path],
    settings: Settings,
    report: Callable[[Sequence[Message]], None],
    jobs: int | None,
    scheduler: str | None,
    progress: Progress = no_progress,
) -> Summary:
    """Run the decks that `paths` name or hold. `report` is given the messages as they come.

    A deck that fails does not raise. Raises InputError if the batch cannot start.
    """
    load_data_types(settings.data_types)  # its errors would be every deck's, so they are raised once
    data_dir = settings.data_dir or token("calb_area_ts_dir")  # a worker may have another environment
    settings = replace(settings, data_dir=Path(data_dir) if data_dir else None)
    found, unread = runnable_decks_among(paths, settings.out)
    report(unread)
    decks, rows = named_decks(found), {}
    with open_workers(jobs, scheduler) as workers, locked_output(settings) as settings:
        surveyed = progress(workers.ordered_map(survey, settings, decks.items()), len(decks), "Reading")
        surveys = {deck.name: deck for deck in surveyed}
        _refuse_unused_bindings(surveys, settings)
        for result in progress(run_jobs(make_jobs(surveys), settings, workers), len(decks), "Running"):
            report(result.messages)
            name, remark = result.name, _remark(result, decks)
            rows[name] = DeckRow(decks[name], settings.out / name, result.status, result.warnings, remark)
    done = [row.status in _DONE for row in rows.values()]
    report([_unknown_outputs_warning(deck) for deck in surveys.values() if deck.outputs_unknown and any(done)])
    return Summary({name: rows[name] for name in decks}, all(done) and not has_errors(unread))


def _refuse_unused_bindings(surveys: Mapping[str, Survey], settings: Settings) -> None:
    taken = {key for deck in surveys.values() for series in deck.reads for key in (series.key, series.stored)}
    unused = [str(key) for key in settings.bindings if key not in taken]
    if unused and not any(deck.faulty for deck in surveys.values()):
        raise input_error(f"No deck takes {listed(unused)} as an input.", hint="Check the names after --series.")


def _unknown_outputs_warning(deck: Survey) -> Message:
    text = "Not all of this deck's outputs are known, so another deck may have read an older file in place of one."
    hint = "Correct it and repeat the batch, which redoes such decks."
    return Message("warning", text, Location(str(deck.path)), hint)


def _remark(result: DeckResult, decks: Mapping[str, Path]) -> str:
    if result.status == "skipped":
        return f"because {listed([str(decks[name]) for name in result.causes])} failed"
    errors = [message.text for message in result.messages if message.severity == "error"]
    if len(errors) > 1:
        return f"{errors[0]} (and {len(errors) - 1} more error{'s' * (len(errors) > 2)})"
    return errors[0] if errors else result.remark
