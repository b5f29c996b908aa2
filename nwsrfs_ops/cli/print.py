"""The `print` command."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..reports.parameters import report_text
from .console import show
from .options import DECK_HELP, add_deck_options, sound_deck

EXAMPLE = "print decks/rain-snow/deck.txt"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("deck", type=Path, metavar="DECK", help=DECK_HELP)
    add_deck_options(parser)


def execute(options: Namespace) -> int:
    deck = sound_deck(options.deck, options)
    show(deck.messages)
    sys.stdout.write(report_text(deck, options.compat))
    return 0
