"""Judging many cases in worker processes."""

from collections.abc import Iterator, Sequence

from ...cards.compat import Compat
from ...engine.workers import WorkerLostError, open_workers, usable_cores
from ...series.table_options import TableOptions, current_options, using
from .cases import Case
from .judge import Verdict, judge

_CASES_PER_WORKER = 4  # a worker takes longer to start than a few cases take to run


def judge_all(cases: Sequence[Case], compat: Compat, recording: bool, jobs: int | None = None) -> Iterator[Verdict]:
    """A verdict for every case, in order."""
    count = min(jobs or min(usable_cores(), len(cases) // _CASES_PER_WORKER), len(cases))
    with open_workers(max(count, 1)) as workers:
        futures = [workers.submit(_judge_or_fail, case, compat, recording, current_options()) for case in cases]
        for case, future in zip(cases, futures, strict=True):
            try:
                yield future.result()
            except WorkerLostError as fault:
                yield Verdict(case.name, faults=[str(fault)])


def _judge_or_fail(case: Case, compat: Compat, recording: bool, tables: TableOptions) -> Verdict:
    try:
        with using(tables):
            return judge(case, compat, recording)
    except Exception as fault:  # one case must not cost the others their verdicts
        return Verdict(case.name, faults=[f"nwsrfs-ops failed on this case: {fault!r}"])
