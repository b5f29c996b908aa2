"""Finding the decks in a folder, and telling them from an earlier run's results."""

import os
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from ..core.messages import InputError, Location, Message, raise_errors
from ..files.file_names import unpacked_name
from ..files.finding import search_folder
from ..files.output_folder import read_record
from ..files.text import read_text, readable_start
from ..files.writing import identity
from .formats.reader import load_deck, looks_like_deck
from .result_names import CARRYOVER, LISTING

_LISTING_LINE = re.compile(
    r"^[ 01+*\f]*(TIME SERIES USED BY SEGMENT|PERIOD USED FOR THIS RUN --|SUMMARY OF ERRORS AND WARNINGS FOR THIS RUN"
    r"|\*\*(FATAL )?ERROR\*\*)",
    re.MULTILINE,
)


class Found(NamedTuple):
    """Files, with a message for each thing in their folders that could not be read."""

    paths: list[Path]
    messages: list[Message]


def is_listing(path: Path) -> bool:
    return bool(_LISTING_LINE.search(_text_of(path)))


def is_deck_file(path: Path) -> bool:
    """Whether a file seems to be a deck. A listing names operations too, but is none."""
    text = _text_of(path)
    return looks_like_deck(text) and not _LISTING_LINE.search(text, text.find("\n"))  # a title is any text


def is_own_deck(path: Path) -> bool:
    """Whether a file seems to be a deck, other than the one that a run punched among its results."""
    if unpacked_name(path).name == CARRYOVER:
        listing = path.with_name(path.name.replace(CARRYOVER, LISTING))
        if CARRYOVER in read_record(path.parent) or is_listing(listing):
            return False
    return is_deck_file(path)


def files_among(paths: Iterable[Path], fits: Callable[[Path], bool], kind: str, out: Path | None = None) -> Found:
    """`paths`, with each folder replaced by the files under it that fit, leaving out the output folder `out`.

    Raises InputError for a folder that has none; `kind` is what it calls them.
    """
    found, results = Found([], []), identity(out) if out else None
    for path in paths:
        if not os.path.isdir(path):
            found.paths.append(path)
            continue
        tree = search_folder(path, lambda folder: identity(folder) == results)
        if not (fitting := list(filter(fits, tree.files))):
            raise_errors(tree.messages)
            fault = Message("error", f"There are no {kind} in this folder.", Location(str(path)), "Check its name.")
            raise InputError(*tree.messages, fault)
        found.paths.extend(fitting)
        found.messages.extend(tree.messages)
    return found


def decks_among(paths: Iterable[Path], out: Path | None = None) -> Found:
    return files_among(paths, is_own_deck, "decks", out)


def runnable_decks_among(paths: Iterable[Path], out: Path | None = None) -> Found:
    """Like `decks_among`, but a folder's files of ratings alone are left out."""
    return files_among(paths, lambda path: is_own_deck(path) and not _has_ratings_alone(path), "decks", out)


def _has_ratings_alone(path: Path) -> bool:
    if re.search("DEF-TS|operations", _text_of(path), re.IGNORECASE):  # which spares reading nearly every deck
        return False
    deck = load_deck(path)
    return bool(deck.rating_definitions) and not deck.definitions


def _text_of(path: Path) -> str:
    try:
        return read_text(path) if os.path.isfile(path) else ""
    except InputError:  # a damaged deck is to be reported, not passed over
        return readable_start(path)
