"""A worker's part of a batch: running a job and making the contents of its files, which the parent writes."""

import traceback
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from ...core.messages import InputError, Location, Message, has_errors, shown
from ...core.version import __version__
from ...engine.execute import Outcome
from ...engine.run_states import state_of_run
from ...engine.state import state_text
from ...files.writing import Contents, encoded
from ...reports.run_files import write_run
from ...series.formats import with_companions
from .folders import STATE, data_base_path, record_path
from .handover import data_base_bytes, run_decks, upstream_file
from .jobs import Job
from .record import Record, digest, file_digests, read_record, what_changed
from .settings import Settings

Status = Literal["ran", "already done", "failed", "skipped"]


@dataclass
class DeckResult:
    """What happened to one deck.

    `remark` says why it ran again, and `causes` names the failed decks for which it was skipped.
    """

    name: str
    status: Status
    messages: list[Message] = field(default_factory=list)
    remark: str = ""
    causes: list[str] = field(default_factory=list)
    warnings: int = 0
    contents: dict[Path, bytes] = field(default_factory=dict)
    record: Record | None = None


def run_job(settings: Settings, job: Job) -> list[DeckResult]:
    """Run the job's decks, unless their records show that they are done. Errors do not raise."""
    try:
        with settings.in_working_folder():
            return _run(settings, job)
    except Exception as fault:  # whatever goes wrong with one deck, the others go on
        return failed(job, fault)


def failed(job: Job, fault: Exception) -> list[DeckResult]:
    """A failed result for each of the job's decks."""
    if isinstance(fault, InputError):
        return [DeckResult(name, "failed", list(fault.messages)) for name in job.members]
    text = f"The run stopped unexpectedly: {traceback.format_exception_only(fault)[0].strip()}"
    hint = "Run this deck alone with `run`, and report the fault if it comes again."
    return [
        DeckResult(name, "failed", [Message("error", text, Location(str(member.survey.path)), hint)])
        for name, member in job.members.items()
    ]


def _run(settings: Settings, job: Job) -> list[DeckResult]:
    # The inputs are hashed first, so that one that changes during the run is noticed by the next batch.
    current = _input_record(settings, job)
    for survey, _, _ in job.members.values():
        if current.inputs[str(survey.path)] != survey.digest:
            fault = Message("error", "The deck changed during the batch.", Location(str(survey.path)), "Run it again.")
            raise InputError(fault)
    records = {name: record for name in job.members if (record := read_record(record_path(settings.out, name)))}
    changes = (what_changed(record, current, settings.out) for record in records.values())
    change = "" if settings.force else next(filter(None, changes), "")
    will_fail = any(member.will_fail for member in job.members.values())
    if len(records) == len(job.members) and not (change or will_fail or settings.force):
        return [DeckResult(name, "already done", warnings=record.warnings) for name, record in records.items()]
    outcomes = run_decks(job, settings)
    broken = [name for name, outcome in outcomes.items() if has_errors(outcome.messages)]
    results = []
    for name, outcome in outcomes.items():
        if broken and name not in broken:
            results.append(DeckResult(name, "skipped", causes=broken))
            continue
        results.append(result := _result(name, outcome, settings))
        if result.status == "ran":
            outputs = {
                path.relative_to(settings.out).as_posix(): digest(data) for path, data in result.contents.items()
            }
            provides = job.members[name].survey.provides
            result.record = replace(current, outputs=outputs, provides=provides, warnings=result.warnings)
            result.remark = change
    return results


def _input_record(settings: Settings, job: Job) -> Record:
    """A record of the options, sources and input files on which the job's results depend."""
    sources, files = {}, []
    for name, (survey, links, _) in job.members.items():
        writers = {link.port: link for link in links}
        files += [survey.path, *survey.operation_files]
        files += [settings.load_state / name / STATE] if settings.load_state else []
        for port in survey.reads:
            link, series = writers.get(port), "/".join(filter(None, (name, port.segment, str(port.key))))
            sources[series] = f"{link.writer}/{link.source.segment}/{link.source.key}" if link else str(port.file or "")
            if link and link.writer not in job.members:
                files.append(upstream_file(link, settings.out))
            elif not link and port.file:
                files += with_companions([port.file])
    files += [settings.data_types] if settings.data_types else []
    return Record(__version__, settings.described(), sources, file_digests(files), {}, [])


def _result(name: str, outcome: Outcome, settings: Settings) -> DeckResult:
    folder, extra = settings.out / name, {}
    contents: dict[Path, bytes] = {}

    def keep(files: Contents, _: Iterable[Path]) -> None:
        contents.update({path: encoded(content) for path, content in files.items()})

    if settings.save_state and outcome.results and not has_errors(outcome.messages):
        extra[folder / STATE] = state_text(state_of_run(outcome))
    written = write_run(outcome, folder, save_all=settings.save_all, extra=extra, write=keep)
    messages = outcome.messages + written.messages
    if not has_errors(messages) and (exact := data_base_bytes(outcome)):
        contents[data_base_path(settings.out, name)] = exact
    plain = [Message(m.severity, m.text, m.location, m.hint) for m in shown(messages)]
    warnings = sum(message.severity == "warning" for message in plain)
    return DeckResult(name, "failed" if has_errors(messages) else "ran", plain, warnings=warnings, contents=contents)
