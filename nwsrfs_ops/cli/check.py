"""The `check` command."""

import json
import os
from argparse import ArgumentParser, Namespace
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..core.messages import Message, has_errors, shown
from ..deck.finding import decks_among
from ..deck.formats.document import is_document
from ..deck.formats.reader import load_deck, parse_deck
from ..deck.model import Deck
from ..engine.inputs import default_path
from ..engine.output_names import name_clashes
from ..engine.plan import Plan, Request, data_folder, make_plan
from ..files.text import decode_cards, read_text
from ..files.writing import write_files
from ..operations.registry import status
from ..series.data_types import DataTypes, load_data_types
from ..series.formats import with_companions
from .console import counted, print_table, say, show, show_changes, tally
from .options import DECK_HELP, add_data_options, add_deck_options, bindings, timing

EXAMPLE = "check decks/cedar/deck.txt"


class _CheckedDeck(NamedTuple):
    """A deck with all its messages, those about its data included."""

    deck: Deck
    messages: list[Message]

    @property
    def is_sound(self) -> bool:
        return not has_errors(self.messages)

    @property
    def operations(self) -> list[str]:
        steps = (step for segment in self.deck.segments for step in segment.steps if not step.inserted)
        return list(dict.fromkeys(step.identifier for step in steps))

    def as_json(self) -> dict[str, object]:
        messages = [message.as_json() for message in shown(self.messages)]
        return {"deck": str(self.deck.path), "ok": self.is_sound, "operations": self.operations, "messages": messages}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("decks", nargs="+", type=Path, metavar="DECK", help=f"{DECK_HELP}; or a folder of them")
    parser.add_argument("--json", action="store_true", help="write the messages to standard output as JSON")
    parser.add_argument("--cards-only", action="store_true", help="do not open the data files")
    parser.add_argument("--fix", action="store_true", help="respace cards that hold tabs or have collapsed; needs -o")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="where --fix writes the corrected deck")
    add_data_options(parser)
    add_deck_options(parser)


def execute(options: Namespace) -> int:
    data_types = load_data_types(options.data_types)
    request = Request(bindings(options), options.data_dir, timing(options), data_optional=True)
    if options.fix or options.output:
        return _fix(options, request, data_types)
    checked, found = [], decks_among(options.decks)
    for path in found.paths:
        deck = load_deck(path, data_types)
        messages = make_plan(deck, request, open_data=not options.cards_only).messages + name_clashes(deck)
        checked.append(_CheckedDeck(deck, messages))
        if not options.json:
            show(messages)
            say(f"{path}: {tally(messages)}")
    sound = all(result.is_sound for result in checked) and not has_errors(found.messages)
    if options.json:
        report = {"ok": sound, "decks": [result.as_json() for result in checked]}
        unread = {"messages": [message.as_json() for message in found.messages]} if found.messages else {}
        print(json.dumps(report | unread, indent=2))
    elif any(map(os.path.isdir, options.decks)):
        show(found.messages)
        _print_summary(checked)
    return int(not sound)


def _fix(options: Namespace, request: Request, data_types: DataTypes) -> int:
    """Write the deck with its corrected cards, and report the changes and what is left."""
    from ..deck.formats.repair.writing import corrected_file, corrections

    path, output = options.decks[0], options.output
    if not (options.fix and output):
        options.usage_error("--fix and -o FILE go together")
    if len(options.decks) > 1 or path.is_dir():
        options.usage_error("--fix takes one deck")
    if is_document(read_text(path)):
        options.usage_error("--fix is for cards; a TOML or JSON deck has no columns")
    deck = load_deck(path, data_types)
    content = corrected_file(path, cards := corrections(deck.messages))
    text, is_utf8 = decode_cards(content, str(output))
    fixed = parse_deck(text, output, data_types, is_utf8=is_utf8)
    request = replace(request, data_dir=data_folder(deck, request.data_dir))
    plan = make_plan(fixed, request, open_data=not options.cards_only)
    write_files({output: content}, [path, *_other_inputs(options, plan, request)])
    changes = [message for message in shown(deck.messages) if message.correction is not None]
    # Only the deck as it came shows that a card which reads well may have lost a blank field.
    left = [_moved(message, output, cards) for message in deck.messages if changes and message.correction is None]
    result = _CheckedDeck(fixed, left if has_errors(left) else left + plan.messages + name_clashes(fixed))
    if options.json:
        report = result.as_json() | {"corrected": [message.as_json() for message in changes]}
        print(json.dumps({"ok": result.is_sound, "decks": [report]}, indent=2))
    else:
        show_changes(changes)
        show(result.messages)
        say(f"{output}: {counted(len(changes), 'card')} corrected; {tally(result.messages)} left")
    return int(not result.is_sound)


def _other_inputs(options: Namespace, plan: Plan, request: Request) -> list[Path]:
    """The files besides the deck that --fix must not overwrite, whether or not they were opened."""
    folder = data_folder(plan.deck, request.data_dir)
    definitions = (definition for segment in plan.deck.segments for definition in segment.definitions)
    named = (default_path(definition, folder) for definition in definitions if definition.is_input)
    given = (*bindings(options).values(), options.data_types)
    return [*plan.files()[1:], *with_companions(path for path in (*named, *given) if isinstance(path, Path))]


def _moved(message: Message, path: Path, cards: dict[int, str]) -> Message:
    """`message` at its place in the corrected file, where one line may have become two."""
    if not (place := message.location) or not place.line:
        return message
    added = sum(card.count("\n") for line, card in cards.items() if line < place.line)
    return replace(message, location=place._replace(file=str(path), line=place.line + added))


def _print_summary(checked: list[_CheckedDeck]) -> None:
    uses = Counter(name for result in checked for name in result.operations)
    print_table(("Operation", "Decks", "Status"), ((name, count, status(name)) for name, count in uses.most_common()))
    print()
    rows = ((result.deck.path, _can_run(result), " ".join(result.operations)) for result in checked)
    print_table(("Deck", "Can run", "Operations"), rows)
    print(f"\n{sum(_can_run(result) == 'yes' for result in checked)} of {len(checked)} decks can run")


def _can_run(result: _CheckedDeck) -> str:
    if lacking := dict.fromkeys(step.identifier for step in result.deck.unimplemented()):
        return f"no: needs {', '.join(lacking)}"
    if ratings := result.deck.lacking_ratings():
        return f"no: needs the rating {', '.join(ratings)}"
    return "yes" if result.is_sound else "no: errors"
