"""The `batch` command."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import get_args

from ..operations.framework.run import RunOptions
from ..studies.batch.driver import output_conflict, run_all
from ..studies.batch.folders import STATE
from ..studies.batch.job_run import Status
from ..studies.batch.settings import Settings
from .console import counted, print_table, say, show
from .options import DECK_HELP, add_data_options, add_deck_options, add_volume_tolerance, bindings, timing
from .progress import with_progress
from .worker_options import add_worker_options

EXAMPLE = "batch decks/cedar decks/rain-snow --out out"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("decks", type=Path, nargs="+", metavar="DECK", help=f"{DECK_HELP}; or a folder of decks")
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="each deck gets a folder in this one")
    parser.add_argument("--force", action="store_true", help="also run the decks that are already done")
    add_data_options(parser)
    parser.add_argument("--save-all", action="store_true", help="also write every series as CSV")
    parser.add_argument("--save-state", action="store_true", help=f"write each deck's exact carryover as {STATE}")
    parser.add_argument("--load-state", type=Path, metavar="DIR", help="start from the states of an earlier batch")
    add_volume_tolerance(parser)
    add_deck_options(parser)
    add_worker_options(parser)


def execute(options: Namespace) -> int:
    names = "data_dir", "data_types", "save_all", "save_state", "load_state", "force"
    run_options = RunOptions(options.compat, options.volume_tolerance)
    named = {name: getattr(options, name) for name in names}
    settings = Settings(options.out, run_options, bindings(options), timing=timing(options), **named)
    if conflict := output_conflict(options.decks, settings):
        options.usage_error(conflict)
    rows, succeeded = run_all(options.decks, settings, show, options.jobs, options.scheduler, with_progress)
    print_table(("Deck", "Folder", "Status", "Warnings", "Remark"), rows.values())
    statuses = [row.status for row in rows.values()]
    counts = (f"{statuses.count(status)} {status}" for status in get_args(Status))
    say(f"{counted(len(rows), 'deck')}: {', '.join(counts)}.")
    return int(not succeeded)
