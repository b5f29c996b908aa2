"""The parent's share of a batch: handing out the jobs that are ready, and writing what comes back."""

from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from graphlib import TopologicalSorter
from pathlib import Path
from uuid import uuid4

from ..cards.files import write_files
from ..cards.messages import InputError, Location, input_error
from ..engine.batch.folders import RECORDS, STATE, real_path, record_path
from ..engine.batch.jobs import Job
from ..engine.batch.record import Record, file_digest, read_record, record_text
from ..engine.batch.settings import Settings
from ..engine.workers import Future, WorkerLostError, Workers
from .batch_job import DeckResult, failed, run_job

_HALF_WRITTEN = ".nwsrfs-*.part"
_JOBS_PER_WORKER = 2  # one waits, so that a worker is not idle while the parent writes


@contextmanager
def witnessed(settings: Settings) -> Iterator[Settings]:
    """`settings` with a file that a worker finds only if it shares the output folder. Raises InputError."""
    witness = settings.working_folder / settings.out / RECORDS / f".nwsrfs-{uuid4().hex}.part"
    for left_over in witness.parent.glob(_HALF_WRITTEN):
        left_over.unlink(missing_ok=True)
    write_files({witness: ""})
    try:
        yield replace(settings, witness=witness)
    finally:
        with suppress(OSError):
            witness.unlink()


def run_batch(jobs: Sequence[Job], settings: Settings, workers: Workers) -> Iterator[DeckResult]:
    """Each deck's result, once its files are written."""
    job_of = {name: number for number, job in enumerate(jobs) for name in job.members}
    sorter = TopologicalSorter({number: [job_of[name] for name in job.after] for number, job in enumerate(jobs)})
    sorter.prepare()
    inputs = _inputs(jobs, settings)
    ready: deque[int] = deque()
    running: dict[Future[list[DeckResult]], int] = {}
    causes: dict[str, list[str]] = {}

    def finish(number: int, results: list[DeckResult]) -> list[DeckResult]:
        for result in results:
            _store(result, settings.out, inputs)
            if result.status in ("failed", "skipped"):
                causes[result.name] = result.causes or [result.name]
        sorter.done(number)
        return results

    while sorter.is_active():
        ready += sorter.get_ready()
        while ready and len(running) < workers.count * _JOBS_PER_WORKER:
            job = jobs[number := ready.popleft()]
            if blame := list(dict.fromkeys(cause for name in job.after for cause in causes.get(name, ()))):
                yield from finish(number, [DeckResult(name, "skipped", causes=blame) for name in job.members])
            else:
                running[workers.submit(run_job, settings, job)] = number
        for future in workers.first_finished(list(running)) if running else ():
            number = running.pop(future)
            try:
                results = future.result()
            except WorkerLostError as fault:  # a deck may take its worker down with it
                results = failed(jobs[number], fault)
            yield from finish(number, results)


def _inputs(jobs: Sequence[Job], settings: Settings) -> set[str]:
    """The real paths of the files that some deck reads, but for those that another deck is meant to write."""
    given = [settings.data_types] if settings.data_types else []
    given += [settings.load_state / name / STATE for job in jobs for name in job.members] if settings.load_state else []
    found = set(map(real_path, given))
    for job in jobs:
        for survey, links, _ in job.members.values():
            handed = {real_path(link.port.file) for link in links if link.port.file}
            found |= set(survey.files) - handed
    return found


def _store(result: DeckResult, out: Path, inputs: set[str]) -> None:
    contents, result.contents = result.contents, {}
    record, result.record = result.record, None
    try:
        for path in contents:
            if real_path(path) in inputs:
                hint = "Write the output somewhere else."
                raise input_error("This file is an input, and would be overwritten.", Location(str(path)), hint)
        write_files(contents)
        if record:
            _tidy(out, result.name, record, inputs)
            write_files({record_path(out, result.name): record_text(record)})
    except InputError as fault:
        result.status = "failed"
        result.messages += fault.messages


def _tidy(out: Path, name: str, record: Record, inputs: set[str]) -> None:
    """Remove what a killed batch left half written, and the untouched files that only an earlier run made."""
    old = read_record(record_path(out, name))
    gone = {out / file: found for file, found in old.outputs.items() if file not in record.outputs} if old else {}
    untouched = [path for path, found in gone.items() if file_digest(path) == found and real_path(path) not in inputs]
    for path in (*untouched, *(out / name).rglob(_HALF_WRITTEN)):
        with suppress(OSError):
            path.unlink()
