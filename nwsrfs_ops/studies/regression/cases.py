"""Finding regression cases, and the deck and other files of each."""

import os
import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ...core.messages import InputError, Location, Message, input_error, raise_errors
from ...deck.finding import is_deck_file
from ...deck.result_names import CARRYOVER, LISTING
from ...files.file_names import unpacked_name
from ...files.finding import Tree, search_folder
from ...series.formats import looks_like_series
from .settings import CASE_FILE, DEFAULTS_FILE, GOLDEN_FILE, Settings

EXPECTED, RECORDED = "expected", "recorded"
PUNCHED = ("punch.txt", "rating-punch.txt", "redefined.txt")
MESSAGES = ("setup.txt", "transfer.txt")
EXCERPTS = (*MESSAGES, "report.txt", "run.txt", *PUNCHED, "punch-end.txt")
_NEVER_DECKS = (CARRYOVER, LISTING, CASE_FILE, DEFAULTS_FILE, GOLDEN_FILE)
_REPORT = re.compile(rb"<!DOCTYPE html>|<\?xml[^>]*>\s*<testsuites")


class Case(NamedTuple):
    """A folder with a deck and the output that it must give.

    `name` is the folder's path within the folder that was searched. `unread` says why it cannot be opened.
    """

    name: str
    folder: Path
    unread: Message | None = None


def find_cases(root: Path, warnings: list[Message] | None = None) -> list[Case]:
    """Every case in `root` and below it. Raises InputError if there is none.

    A warning for each thing that had to be skipped is added to `warnings`.
    """
    if not os.path.isdir(root):
        raise input_error("This is not a folder.", Location(str(root)), "Give a case's folder, or a folder of cases.")
    tree = search_folder(root, lambda folder: folder.name in (EXPECTED, RECORDED))
    unread = _unread(tree)
    folders = {folder for folder in tree.folders if folder not in unread and _is_case(folder)}
    cases = [Case(_name(folder, root), folder) for folder in folders]
    for path, message in unread.items():
        # What cannot be read may be a case, or its deck, so it fails instead of vanishing.
        if message.severity == "error" and (path in tree.folders or folders.isdisjoint(path.parents)):
            cases.append(Case(_name(path, root), path, message))
        elif warnings is not None:
            warnings.append(replace(message, severity="warning"))
    if not cases:
        hint = "A case is a folder that holds a deck, its data and the output that it must give."
        raise InputError(
            *tree.messages, Message("error", "There is no case in this folder.", Location(str(root)), hint)
        )
    return sorted(cases, key=lambda case: case.name)


def deck_of(folder: Path, settings: Settings) -> Path:
    """The case's deck: the one that its settings name, or deck.txt, or its only deck. Raises InputError."""
    if settings.deck:
        return settings.deck
    if usual := next(filter(os.path.isfile, (folder / "deck.txt", folder / "deck.txt.gz")), None):
        return usual
    decks = [path for path in _decks_in(folder) if not (settings.excerpts and path.name in EXCERPTS)]
    if len(decks) == 1:
        return decks[0]
    found = f"several decks: {', '.join(path.name for path in decks)}" if decks else "no deck"
    hint = f'Give each case one deck, or name it in {CASE_FILE}: deck = "FILE".'
    raise input_error(f"The case has {found}.", Location(str(folder)), hint)


def files_in(folder: Path) -> list[Path]:
    """The files of one folder, without hidden ones, Markdown notes and reports. Raises InputError."""
    return [path for path in _files(search_folder(folder, lambda _: True)) if not _is_report(path)]


def files_below(folder: Path) -> list[Path]:
    """The files at any depth, without hidden ones and Markdown notes; none if there is no such folder."""
    is_broken = os.path.islink(folder) and not os.path.exists(folder)
    return _files(search_folder(folder)) if os.path.isdir(folder) or is_broken else []


def _decks_in(folder: Path) -> list[Path]:
    return [
        path
        for path in files_in(folder)
        if unpacked_name(path).name not in _NEVER_DECKS and is_deck_file(path) and not looks_like_series(path)
    ]


def _is_report(path: Path) -> bool:
    """Whether it is a page or a JUnit file. These quote decks and listings, and would pass for them."""
    try:
        with path.open("rb") as file:
            return bool(_REPORT.match(file.read(100)))
    except OSError:
        return False


def _is_case(folder: Path) -> bool:
    # Stored output that has lost its deck is a case too, so that it fails instead of vanishing.
    marked = any(os.path.lexists(folder / name) for name in (CASE_FILE, GOLDEN_FILE, EXPECTED, RECORDED))
    return marked or bool(_decks_in(folder))


def _name(path: Path, root: Path) -> str:
    return Path(os.path.abspath(root)).name if path == root else path.relative_to(root).as_posix()


def _files(tree: Tree) -> list[Path]:
    """A tree's files without Markdown notes. Unreadable ones and broken links stay, to fail a case that needs them."""
    unread = _unread(tree)
    raise_errors(unread[folder] for folder in tree.folders if folder in unread)
    return sorted(path for path in (*tree.files, *unread) if path.suffix.lower() != ".md")


def _unread(tree: Tree) -> dict[Path, Message]:
    return {Path(message.location.file): message for message in tree.messages if message.location}
