"""The `redefine` command."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..core.messages import raise_errors
from ..deck.formats.punch import punch_deck
from ..deck.formats.reader import load_deck
from ..deck.redefine import redefined
from ..engine.state import read_state, state_of, state_text, with_state
from ..files.writing import write_files
from ..reports.legacy_messages import legacy_text
from ..reports.parameters import report_text
from ..series.data_types import load_data_types
from .console import show
from .options import add_deck_options

EXAMPLE = "redefine decks/segments/old.txt decks/segments/new.txt"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("old", type=Path, metavar="OLD", help="the deck that has the carryover")
    parser.add_argument("new", type=Path, metavar="NEW", help="the deck that takes it")
    parser.add_argument("--report", action="store_true", help="print NEW's report instead of its cards")
    parser.add_argument("--load-state", type=Path, metavar="FILE", help="take OLD's carryover from its state file")
    parser.add_argument("--save-state", type=Path, metavar="FILE", help="also write that state, transferred to NEW")
    add_deck_options(parser)


def execute(options: Namespace) -> int:
    if options.save_state and not options.load_state:
        options.usage_error("--save-state needs --load-state, which gives the state its time")
    data_types = load_data_types(options.data_types)
    old, new = load_deck(options.old, data_types), load_deck(options.new, data_types)
    raise_errors(old.messages + new.messages)
    state = read_state(options.load_state) if options.load_state else None
    new = redefined(with_state(old, state) if state else old, new)
    if state and options.save_state:
        inputs = [options.old, options.new, options.load_state]
        write_files({options.save_state: state_text(state_of(new, state.valid_time, state.clock))}, inputs)
    text, losses = (report_text(new, options.compat), []) if options.report else punch_deck(new, options.compat)
    show(new.messages + losses)
    if options.compat == "program":
        transfers = (message for segment in new.segments for message in segment.transfer_messages)
        sys.stderr.write(legacy_text(transfers, options.compat))
    sys.stdout.write(text)
    return 0
