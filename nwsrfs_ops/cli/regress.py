"""The `regress` command."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from ..cards.files import write_files
from ..cards.messages import Location, input_error, printable
from ..compare.regress.cases import find_cases
from ..compare.regress.judge import Verdict
from ..compare.regress.junit import is_junit, junit_text
from ..compare.regress.pool import judge_all
from .console import counted
from .options import add_compat
from .progress import with_progress

EXAMPLE = "regress golden/rsnwelev --junit results.xml"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="a case's folder, or a folder of cases at any depth")
    parser.add_argument("--junit", type=Path, metavar="FILE", help="also write the results as JUnit XML")
    parser.add_argument("--record", action="store_true", help="store today's output in each case's recorded/ folder")
    parser.add_argument("--jobs", type=_count, metavar="N", help="worker processes (default: up to one per processor)")
    add_compat(parser)


def execute(options: Namespace) -> int:
    cases = find_cases(options.folder)
    if options.junit and options.junit.is_file() and not is_junit(options.junit):
        text = "This file is not a JUnit report, and would be overwritten."
        raise input_error(text, Location(str(options.junit)), "Give --junit another name.")
    ready = with_progress(judge_all(cases, options.compat, options.record, options.jobs), len(cases), "Cases")
    verdicts = sorted(ready, key=lambda verdict: verdict.name)
    _print_table(verdicts)
    for verdict in verdicts:
        if verdict.details():
            lines = [f"{verdict.name}:", *(f"  {line}" for line in verdict.details().split("\n"))]
            print("", *map(printable, lines), sep="\n")
    failed, recorded = sum(not one.passed for one in verdicts), sum(one.recorded for one in verdicts)
    totals = f"{counted(len(verdicts), 'case')}: {len(verdicts) - failed} passed, {failed} failed"
    print(f"\n{totals}, {recorded} recorded." if options.record else f"\n{totals}.")
    if options.junit:
        write_files({options.junit: junit_text(verdicts, str(options.folder))})
    return int(failed > 0)


def _print_table(verdicts: list[Verdict]) -> None:
    width = max(len("Case"), *(len(verdict.name) for verdict in verdicts))
    print(f"{'Case':{width}}  Result    Files  Expected output")
    for verdict in verdicts:
        result = "FAILED" if not verdict.passed else "recorded" if verdict.recorded else "passed"
        print(printable(f"{verdict.name:{width}}  {result:8}  {verdict.compared:5}  {verdict.origin or '-'}"))


def _count(text: str) -> int:
    if not (text.isascii() and text.isdigit() and int(text) > 0):
        raise ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)
