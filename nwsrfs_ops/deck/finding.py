"""Finding the decks in a folder."""

import os
from collections.abc import Iterable
from pathlib import Path

from ..cards.messages import InputError, Location, input_error
from ..cards.text import read_text, readable_start
from .reader import looks_like_deck


def files_under(folder: Path, leaving_out: Path | None = None) -> list[Path]:
    """The files in `folder` and below, in order, but for hidden ones and those in the folder `leaving_out`."""
    skipped = os.path.realpath(leaving_out) if leaving_out else None
    found = []
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if name[0] != "." and os.path.realpath(Path(parent, name)) != skipped]
        found += [Path(parent, name) for name in names if name[0] != "."]
    return sorted(path for path in found if path.is_file())


def is_deck_file(path: Path) -> bool:
    try:
        return looks_like_deck(read_text(path))
    except InputError:  # a damaged deck is to be reported, not passed over
        return looks_like_deck(readable_start(path))


def decks_in(paths: Iterable[Path], leaving_out: Path | None = None) -> list[Path]:
    """`paths`, with the decks under each folder in its place. Raises InputError for a folder that has none."""
    decks = []
    for path in paths:
        found = (
            [file for file in files_under(path, leaving_out) if is_deck_file(file)] if os.path.isdir(path) else [path]
        )
        if not found:
            raise input_error("There are no decks in this folder.", Location(str(path)), "Check its name.")
        decks += found
    return decks
