"""The `regress` command."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..api.regression import Regression
from ..core.messages import InputError, Message
from ..files.writing import same_file
from ..studies.regression.cases import find_cases
from ..studies.regression.check import RegressionOptions
from ..studies.regression.driver import check_cases
from ..studies.regression.report_paths import check_junit_path, check_page_path
from .compare import chosen_tolerance
from .console import show
from .options import add_clock_options, add_compat, clock
from .progress import with_progress
from .worker_options import job_count

EXAMPLE = "regress golden/rsnwelev --junit results.xml --html evidence.html"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="a case's folder, or a folder of cases at any depth")
    parser.add_argument("--junit", type=Path, metavar="FILE", help="also write the results as JUnit XML")
    parser.add_argument("--record", action="store_true", help="store today's output in each case's recorded/ folder")
    parser.add_argument(
        "--jobs", type=job_count, metavar="N", help="worker processes (default: up to one per processor)"
    )
    add_compat(parser)
    add_clock_options(parser)
    parser.add_argument(
        "--rtol", type=float, metavar="SHARE", help="also allow this share of each stored value (default: the case's)"
    )
    parser.add_argument(
        "--atol", type=float, metavar="AMOUNT", help="allow this much (default: the case's, else the printed precision)"
    )
    parser.add_argument("--html", type=Path, metavar="FILE", help="also write one page of evidence; it works offline")


def execute(options: Namespace) -> int:
    common = RegressionOptions(options.compat, options.record, chosen_tolerance(options), clock(options))
    warnings: list[Message] = []
    if options.html and options.junit and same_file(options.html, options.junit):
        options.usage_error("--html and --junit name the same file")
    cases = find_cases(options.folder, warnings)
    if options.junit:  # before the cases are run, which may take long
        check_junit_path(options.junit)
    if options.html:
        check_page_path(options.html, options.folder)
    verdicts = with_progress(check_cases(cases, common, options.jobs), len(cases), "Cases")
    regression = Regression(options.folder, list(verdicts), warnings, options.record)
    faults: list[Message] = []
    for path, save in ((options.junit, regression.save_junit), (options.html, regression.save_html)):
        if path:  # before anything is printed, since a reader such as `head` may leave early
            try:
                save(path)
            except InputError as fault:
                faults += fault.messages
    show([*warnings, *faults])
    print(regression.report())
    return int(bool(faults) or not regression.passed)
