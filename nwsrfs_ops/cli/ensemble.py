"""The `ensemble` command."""

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from ..core.messages import first_few
from ..deck.formats.reader import load_deck
from ..engine.plan import Request
from ..engine.state import read_state
from ..operations.framework.run import RunOptions
from ..series.data_types import load_data_types
from ..studies.ensemble.driver import run_members
from ..studies.ensemble.output.files import MEMBERS, EnsembleFiles
from ..studies.ensemble.output.quantiles import DEFAULT_PROBABILITIES, checked_probabilities
from ..studies.ensemble.output.traces import FORMATS
from ..studies.ensemble.planning import EnsemblePlan, Years, is_esp, plan_ensemble
from ..studies.ensemble.weather import year_ranges
from ..studies.workers import open_workers
from .console import counted, say, show, tally
from .options import DECK_HELP, add_data_options, add_deck_options, add_volume_tolerance, bindings, timing
from .progress import with_progress
from .worker_options import add_worker_options

EXAMPLE = "ensemble decks/cedar/deck.txt --parameters decks/cedar/parameter-sets.csv --out out"
_MOST_NAMED = 10


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("deck", type=Path, metavar="DECK", help=DECK_HELP)
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="the folder for the results")
    parser.add_argument("--load-state", type=Path, metavar="FILE", help="the saved state from which all members start")
    parser.add_argument(
        "--years",
        type=_years,
        metavar="FIRST-LAST",
        help="the years whose weather makes the ESP traces, or all (default: all, but none with --parameters)",
    )
    parser.add_argument("--parameters", type=Path, metavar="CSV", help="parameter sets, each of which is a member")
    parser.add_argument(
        "--save",
        action="append",
        default=[],
        metavar="ID.TYPE.DT",
        help="a series to keep; may be repeated (default: the deck's OUTPUT series)",
    )
    parser.add_argument("--to", choices=FORMATS, default="datacard", help="the traces' format (default: datacard)")
    parser.add_argument(
        "--quantiles",
        type=_probabilities,
        default=",".join(map(str, DEFAULT_PROBABILITIES)),
        metavar="P,P...",
        help="probabilities of not being exceeded (default: %(default)s)",
    )
    add_data_options(parser)
    add_volume_tolerance(parser)
    add_worker_options(parser)
    add_deck_options(parser)


def _years(text: str) -> Years:
    if text == "all":
        return "all"
    match = re.fullmatch("([1-9][0-9]{3})(?:-([1-9][0-9]{3}))?", text)
    if not match or not (years := range(int(match[1]), int(match[2] or match[1]) + 1)):
        raise ArgumentTypeError(f"{text!r} is not a span of years such as 1980-2020, one year, or all")
    return years


def _probabilities(text: str) -> list[float]:
    try:
        return checked_probabilities(map(float, text.split(",")))
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a list of probabilities from 0 to 1, such as 0.1,0.5,0.9") from None


def execute(options: Namespace) -> int:
    ensemble = _plan(options)
    plan, sets, years = ensemble.shared.plan, ensemble.sets, ensemble.years
    show(plan.messages)
    with EnsembleFiles(ensemble, options.out, options.to, options.data_types) as files:
        show(files.warnings)
        with open_workers(options.jobs, options.scheduler) as workers:
            messages, failed = run_members(ensemble, workers, files.add, files.style, with_progress)
        show(messages)
        show(left_over := files.finish(options.quantiles))
    kinds = [counted(len(sets), "parameter set")] * bool(sets) + [f"weather of {year_ranges(years)}"] * bool(years)
    say(f"Period:   {plan.period}")
    say(f"Members:  {ensemble.size} ({'; '.join(kinds)})")
    if failed:
        say(f"Failed:   {first_few(failed, _MOST_NAMED)}, left out of the results; see {options.out / MEMBERS}")
    say(f"Messages: {tally([*plan.messages, *files.warnings, *messages, *left_over])}")
    for number, path in enumerate(files.paths):
        say(f"{'' if number else 'Written:':10}{path}")
    return int(bool(failed))


def _plan(options: Namespace) -> EnsemblePlan:
    if is_esp(options.years, options.parameters) and not (options.load_state and options.end):
        options.usage_error(
            "ESP traces need --load-state FILE and --end DAY" + "; or give --parameters CSV" * (not options.parameters)
        )
    deck = load_deck(options.deck, load_data_types(options.data_types))
    state = read_state(options.load_state) if options.load_state else None
    request = Request(bindings(options), options.data_dir, timing(options), state)
    run_options = RunOptions(options.compat, options.volume_tolerance)
    return plan_ensemble(deck, request, run_options, options.years, options.parameters, options.save)
