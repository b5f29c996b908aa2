"""The `completion` command."""

from argparse import ArgumentParser, Namespace, _SubParsersAction
from pathlib import Path

import shtab

from ..operations.registry import BUILT_IN, LEGACY_IDENTIFIERS, plug_ins
from .main import COMMANDS, command_parser

EXAMPLE = "completion bash > nwsrfs-ops.bash"
SHELLS = ("bash", "zsh", "fish")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("shell", choices=SHELLS, help="the shell that is to load the script")


def execute(options: Namespace) -> int:
    parser = command_parser(list(COMMANDS))
    _mark_arguments(parser)
    script = shtab.complete(parser, options.shell)
    if options.shell == "zsh":
        script = script.replace('"(*):', '"*:')  # or only the first of several decks would be completed
    print(script)
    return 0


def _mark_arguments(parser: ArgumentParser) -> None:
    """Tell shtab what argparse does not: which arguments are files, folders or operations."""
    for action in parser._actions:
        if isinstance(action, _SubParsersAction):
            for command in action.choices.values():
                _mark_arguments(command)
        elif action.metavar == "DIR":
            vars(action)["complete"] = shtab.DIRECTORY
        elif action.type is Path or action.metavar == "FILE":
            vars(action)["complete"] = shtab.FILE
        elif parser.prog.endswith(" operations") and not action.option_strings:
            action.choices = sorted({*LEGACY_IDENTIFIERS, *BUILT_IN, *plug_ins()})
