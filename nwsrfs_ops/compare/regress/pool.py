"""Judging many cases in one pool of worker processes."""

import multiprocessing
import os
import signal
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool

from ...cards.compat import Compat
from .cases import Case
from .judge import Verdict, judge

_CASES_PER_WORKER = 4  # a worker takes longer to start than a few cases take to run


def judge_all(cases: Sequence[Case], compat: Compat, recording: bool, jobs: int | None = None) -> Iterator[Verdict]:
    """A verdict for every case, as each is ready."""
    workers = min(jobs or min(_processors(), len(cases) // _CASES_PER_WORKER), len(cases))
    if workers <= 1:
        yield from (_judge_or_fail(case, compat, recording) for case in cases)
        return
    # Not fork: the caller may have threads, as the progress bar does.
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _leave_interrupts_to_the_parent)
    try:
        futures = {pool.submit(_judge_or_fail, case, compat, recording): case for case in cases}
        for future in as_completed(futures):
            try:
                yield future.result()
            except BrokenProcessPool:
                yield Verdict(futures[future].name, faults=["A worker process was ended. Try fewer --jobs."])
    finally:
        pool.shutdown(cancel_futures=True)


def _judge_or_fail(case: Case, compat: Compat, recording: bool) -> Verdict:
    try:
        return judge(case, compat, recording)
    except Exception as fault:  # one case must not cost the others their verdicts
        return Verdict(case.name, faults=[f"nwsrfs-ops failed on this case: {fault!r}"])


def _processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _leave_interrupts_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
