"""The `run` command."""

import os
from argparse import ArgumentParser, Namespace
from collections import Counter
from pathlib import Path

from ..core.messages import InputError, Message, has_errors
from ..core.period import stamp
from ..deck.formats.reader import load_deck
from ..deck.result_names import CARRYOVER, SERIES_FOLDER
from ..engine import execute as engine
from ..engine.plan import Plan, Request, make_plan
from ..engine.run_states import state_of_run
from ..engine.state import read_state, state_text
from ..operations.framework.run import RunOptions
from ..reports.run_files import Written, write_run
from ..series.data_types import load_data_types
from .console import counted, say, show, tally
from .options import (
    DECK_HELP,
    add_data_options,
    add_deck_options,
    add_set,
    add_volume_tolerance,
    bindings,
    moment,
    timing,
)

EXAMPLE = "run decks/cedar/deck.txt --out out"
_ROUNDED = " (its formats drop digits; --save-state keeps them)"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("deck", type=Path, metavar="DECK", help=DECK_HELP)
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="the folder for the results")
    add_data_options(parser)
    add_set(parser)
    parser.add_argument("--save-all", action="store_true", help="also write every series as CSV, in DIR/series")
    parser.add_argument("--html", action="store_true", help="also write DIR/report.html, with charts; it works offline")
    parser.add_argument("--save-state", type=Path, metavar="FILE", help="write the exact carryover at the end")
    parser.add_argument(
        "--state-at", type=moment, metavar="WHEN", help="save the state at this time or day's end, within the run"
    )
    parser.add_argument("--load-state", type=Path, metavar="FILE", help="start from a saved state")
    add_volume_tolerance(parser)
    add_deck_options(parser)


def execute(options: Namespace) -> int:
    if options.state_at and not options.save_state:
        options.usage_error("--state-at needs --save-state FILE")
    if options.html:
        from ..reports.html.page import require_plotly  # a plain run does not need it

        require_plotly()
    plan = _plan(options)
    outcome = engine.execute(plan, RunOptions(options.compat, options.volume_tolerance))
    extra = {}
    if options.save_state and not has_errors(outcome.messages):
        try:
            extra[options.save_state] = state_text(state_of_run(outcome, options.state_at))
        except InputError as fault:
            plan.own_messages += fault.messages
    other_inputs = [path for path in (options.load_state, options.data_types) if path]
    written = write_run(
        outcome, options.out, save_all=options.save_all, html=options.html, extra=extra, other_inputs=other_inputs
    )
    messages = outcome.messages + written.messages
    show(messages)
    _summarise(plan, messages, written, options.out)
    return int(has_errors(messages))


def _plan(options: Namespace) -> Plan:
    deck = load_deck(options.deck, load_data_types(options.data_types))
    state, faults = None, []
    try:
        state = read_state(options.load_state) if options.load_state else None
    except InputError as fault:
        faults = list(fault.messages)
    request = Request(bindings(options), options.data_dir, timing(options), state)
    if options.set:
        from ..engine.assigned_plan import plan_with_assignments  # a plain run does not need it

        plan = plan_with_assignments(deck, request, options.set)
    else:
        plan = make_plan(deck, request)
    plan.own_messages += faults
    return plan


def _summarise(plan: Plan, messages: list[Message], written: Written, folder: Path) -> None:
    paths = written.paths
    if has_errors(messages):
        say(f"The run failed: {tally(messages)}." + (f" Only {paths[0]} was written." if paths else ""))
        if os.path.isfile(folder / CARRYOVER):
            say(f"The results in {folder} are from an earlier run.")
        return
    kinds = Counter(step.identifier for segment in plan.deck.segments for step in segment.steps)
    series = {path for path in paths if path.is_relative_to(folder / SERIES_FOLDER)}
    remarks = {folder / CARRYOVER: _ROUNDED} if written.carryover_rounded else {}
    files = [f"{path}{remarks.get(path, '')}" for path in paths if path not in series]
    files += [f"{counted(len(series), 'file')} in {folder / SERIES_FOLDER}"] if series else []
    say(f"Period:     {plan.period}")
    if plan.period and plan.period.last_observed:
        say(f"Forecast:   last observed at {stamp(plan.period.last_observed)}")
    say(f"Operations: {', '.join(f'{count} {name}' for name, count in kinds.items()) or 'none'}")
    say(f"Messages:   {tally(messages)}")
    for number, file in enumerate(files):
        say(f"{'' if number else 'Written:':12}{file}")
