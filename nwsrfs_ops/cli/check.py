"""The `check` command."""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..cards.messages import has_errors, shown
from ..deck.reader import load_deck
from ..engine.output_names import name_clashes
from ..engine.plan import Request, make_plan
from ..series.data_types import load_data_types
from .console import say, show, tally
from .options import DECK_HELP, add_data_options, add_deck_options, bindings

EXAMPLE = "check decks/rain-snow/deck.txt"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("decks", nargs="+", type=Path, metavar="DECK", help=DECK_HELP)
    parser.add_argument("--json", action="store_true", help="write the messages to standard output as JSON")
    parser.add_argument("--cards-only", action="store_true", help="do not open the data files")
    add_data_options(parser)
    add_deck_options(parser)


def execute(options: Namespace) -> int:
    data_types = load_data_types(options.data_types)
    request = Request(bindings(options), options.data_dir, options.start, options.end, data_optional=True)
    verdicts = []
    for path in options.decks:
        deck = load_deck(path, data_types)
        messages = make_plan(deck, request, open_data=not options.cards_only).messages + name_clashes(deck)
        listed = [message.as_json() for message in shown(messages)]
        verdicts.append({"deck": str(path), "ok": not has_errors(messages), "messages": listed})
        if not options.json:
            show(messages)
            say(f"{path}: {tally(messages)}")
    sound = all(verdict["ok"] for verdict in verdicts)
    if options.json:
        print(json.dumps({"ok": sound, "decks": verdicts}, indent=2))
    return int(not sound)
