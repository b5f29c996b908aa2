"""Finding cases, and telling their files apart by content."""

import os
import re
from pathlib import Path
from typing import NamedTuple

from ...cards.file_names import without_gz
from ...cards.messages import InputError, Location, input_error
from ...cards.text import read_text, readable_start
from ...deck.reader import looks_like_deck
from ...engine.output_names import CARRYOVER, LISTING
from ...series.formats import looks_like_series
from .settings import CASE_FILE, DEFAULTS_FILE, FACTS_FILE, Settings

EXPECTED, RECORDED = "expected", "recorded"
EXCERPTS = ("setup.txt", "report.txt", "run.txt", "punch.txt", "punch-end.txt")
_NEVER_DECKS = (CARRYOVER, LISTING, CASE_FILE, DEFAULTS_FILE, FACTS_FILE)
_LISTING_LINE = re.compile(
    r"^[ 01+*]*(TIME SERIES USED BY SEGMENT|PERIOD USED FOR THIS RUN --|\*\*(FATAL )?ERROR\*\*)", re.MULTILINE
)


class Case(NamedTuple):
    """`name` is the folder's path within the folder that was searched."""

    name: str
    folder: Path


def find_cases(root: Path) -> list[Case]:
    """Every case in `root` and below it. Raises InputError if there is none."""
    if not os.path.isdir(root):
        raise input_error("This is not a folder.", Location(str(root)), "Give a case's folder, or a folder of cases.")
    cases = []
    for folder in _folders(root, (EXPECTED, RECORDED)):
        # Stored output that has lost its deck is a case too, so that it fails instead of vanishing.
        marked = any(os.path.lexists(folder / name) for name in (CASE_FILE, FACTS_FILE, EXPECTED, RECORDED))
        if marked or _decks_in(folder):
            name = Path(os.path.abspath(root)).name if folder == root else folder.relative_to(root).as_posix()
            cases.append(Case(name, folder))
    if not cases:
        hint = "A case is a folder that holds a deck, its data and the output that it must give."
        raise input_error("There is no case in this folder.", Location(str(root)), hint)
    return cases


def deck_of(folder: Path, settings: Settings) -> Path:
    """Raises InputError."""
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
    """The files of one folder, without hidden ones and Markdown notes."""
    return [path for path in _entries(folder) if not os.path.isdir(path) and path.suffix.lower() != ".md"]


def files_below(folder: Path) -> list[Path]:
    return [path for inner in _folders(folder) for path in files_in(inner)] if os.path.isdir(folder) else []


def is_listing(path: Path) -> bool:
    return bool(_LISTING_LINE.search(_text_or_nothing(path)))


def _decks_in(folder: Path) -> list[Path]:
    return [
        path
        for path in files_in(folder)
        if without_gz(path).name not in _NEVER_DECKS
        and os.path.isfile(path)
        and not looks_like_series(path)
        and looks_like_deck(_text_or_nothing(path))
        and not is_listing(path)
    ]


def _text_or_nothing(path: Path) -> str:
    try:
        return read_text(path) if os.path.isfile(path) else ""
    except InputError:  # a damaged deck is still a case, which fails
        return readable_start(path)


def _entries(folder: Path) -> list[Path]:
    try:
        return sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    except OSError as fault:
        text = f"Cannot read the folder: {fault.strerror}."
        raise input_error(text, Location(str(folder)), "Check its permissions.") from None


def _folders(root: Path, skipped: tuple[str, ...] = ()) -> list[Path]:
    """Links are followed, but no folder is visited twice."""
    found: dict[str, Path] = {}
    waiting = [root]
    while waiting:
        folder = waiting.pop()
        if found.setdefault(os.path.realpath(folder), folder) is folder:
            waiting += [path for path in reversed(_entries(folder)) if os.path.isdir(path) and path.name not in skipped]
    return list(found.values())
