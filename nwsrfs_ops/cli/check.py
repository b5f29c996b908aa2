"""The `check` command."""

import json
from argparse import ArgumentParser, Namespace
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from ..cards.messages import Message, has_errors, shown
from ..deck.finding import decks_in
from ..deck.model import Deck
from ..deck.reader import load_deck
from ..engine.output_names import name_clashes
from ..engine.plan import Request, make_plan
from ..operations.registry import status
from ..series.data_types import load_data_types
from .console import print_table, say, show, tally
from .options import DECK_HELP, add_data_options, add_deck_options, bindings

EXAMPLE = "check decks/cedar/deck.txt"


class _Verdict(NamedTuple):
    deck: Deck
    messages: list[Message]

    @property
    def sound(self) -> bool:
        return not has_errors(self.messages)

    @property
    def operations(self) -> list[str]:
        steps = (step for segment in self.deck.segments for step in segment.steps if not step.inserted)
        return list(dict.fromkeys(step.identifier for step in steps))

    def as_json(self) -> dict[str, object]:
        messages = [message.as_json() for message in shown(self.messages)]
        return {"deck": str(self.deck.path), "ok": self.sound, "operations": self.operations, "messages": messages}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("decks", nargs="+", type=Path, metavar="DECK", help=f"{DECK_HELP}; or a folder of them")
    parser.add_argument("--json", action="store_true", help="write the messages to standard output as JSON")
    parser.add_argument("--cards-only", action="store_true", help="do not open the data files")
    add_data_options(parser)
    add_deck_options(parser)


def execute(options: Namespace) -> int:
    data_types = load_data_types(options.data_types)
    request = Request(bindings(options), options.data_dir, options.start, options.end, data_optional=True)
    verdicts = []
    for path in decks_in(options.decks):
        deck = load_deck(path, data_types)
        messages = make_plan(deck, request, open_data=not options.cards_only).messages + name_clashes(deck)
        verdicts.append(_Verdict(deck, messages))
        if not options.json:
            show(messages)
            say(f"{path}: {tally(messages)}")
    sound = all(verdict.sound for verdict in verdicts)
    if options.json:
        print(json.dumps({"ok": sound, "decks": [verdict.as_json() for verdict in verdicts]}, indent=2))
    elif any(path.is_dir() for path in options.decks):
        _survey(verdicts)
    return int(not sound)


def _survey(verdicts: list[_Verdict]) -> None:
    uses = Counter(name for verdict in verdicts for name in verdict.operations)
    print_table(("Operation", "Decks", "Status"), ((name, count, status(name)) for name, count in uses.most_common()))
    print()
    rows = ((verdict.deck.path, _can_run(verdict), " ".join(verdict.operations)) for verdict in verdicts)
    print_table(("Deck", "Can run", "Operations"), rows)
    print(f"\n{sum(verdict.sound for verdict in verdicts)} of {len(verdicts)} decks can run")


def _can_run(verdict: _Verdict) -> str:
    if lacking := dict.fromkeys(step.identifier for step in verdict.deck.unimplemented()):
        return f"no: needs {', '.join(lacking)}"
    return "yes" if verdict.sound else "no: errors"
