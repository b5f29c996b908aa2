"""Comparing two files of any kind, or two folders of them."""

import os
import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..core.clock import DEFAULT_CLOCK, Clock
from ..core.messages import InputError, Location, input_error, raise_errors
from ..deck.formats.reader import looks_like_deck
from ..files.binary_kinds import binary_kind
from ..files.finding import Tree, search_folder
from ..files.text import decode, read_bytes
from ..files.writing import same_file
from ..series.formats import companions, looks_like_series, with_companions
from ..series.screening import wholly_missing
from .first_operation import first_operation, segments_in, series_writers
from .html_reports import compare_reports, is_run_report
from .listings import compare_cards, compare_listings
from .result import Comparison, Difference, Names, Tolerance
from .series import compare_series
from .series_files import read_both, read_with_columns

_LISTING_BANNER = re.compile(r"OPERATION +NAME=|TIME SERIES USED BY SEGMENT")
_CSV_WITHOUT_ROWS = re.compile(rb"time(,value\d*)+(,units,trace)?\s*")


def compare_paths(a: Path, b: Path, tolerance: Tolerance | None = None, clock: Clock = DEFAULT_CLOCK) -> Comparison:
    """Compare two files or two folders, whose series are read on `clock`.

    Raises InputError for what cannot be read, and if nothing is compared.
    """
    for path in (a, b):
        if not os.path.exists(path):
            raise input_error("There is no such file or folder.", Location(str(path)), "Check its name.")
    if a.is_dir() != b.is_dir():
        folder, file = (a, b) if a.is_dir() else (b, a)
        raise input_error(f"This is a folder, and {file} is a file.", Location(str(folder)), "Give two of one kind.")
    return (_compare_folders if a.is_dir() else _compare_files)(a, b, tolerance or Tolerance(), clock)


def compared_files(sides: Iterable[Path]) -> list[Path]:
    """The files that are read when `sides` are compared. Raises InputError."""
    groups = (_files_under(side).files if os.path.isdir(side) else with_companions([side]) for side in sides)
    return [file for group in groups for file in group]


def folder_around(file: Path, sides: Iterable[Path]) -> Path | None:
    """The compared folder in which `file` would lie, and so be a difference the next time. Raises InputError."""
    above = Path(os.path.realpath(file.parent), file.name).parents
    for side in filter(os.path.isdir, sides):
        folders = {side, *(path.parent for path in _files_under(side).files)}  # a link may lead elsewhere
        if any(same_file(folder, parent) for folder in folders for parent in above):
            return side
    return None


def _compare_files(a: Path, b: Path, tolerance: Tolerance, clock: Clock) -> Comparison:
    names = str(a), str(b)
    contents = read_bytes(a), read_bytes(b)
    for content, name in zip(contents, names, strict=True):
        if not content.strip():
            raise input_error("The file is empty.", Location(name), "Check the run that wrote it.")
    if all(map(is_run_report, contents)):
        return compare_reports(*contents, tolerance, names)
    is_series = [path.is_file() and looks_like_series(path) for path in (a, b)]
    if all(is_series):
        both = read_both(a, b, clock)
        found = compare_series(*both, tolerance, names)
        for side, name in zip(both, names, strict=True):
            if all(np.isnan(series.values).all() for series in side):
                found.messages.append(wholly_missing(name))
        return found
    if any(is_series):
        if is_series[0] and (sides := read_with_columns(a, b, clock)):
            return compare_series(sides[0], sides[1], tolerance, names)
        if is_series[1] and (sides := read_with_columns(b, a, clock)):
            return compare_series(sides[1], sides[0], tolerance, names)
        series, rest = "AB" if is_series[0] else "BA"
        return Comparison(names, [Difference(f"{series} is a series file and {rest} is not.{_kinds(contents)}")])
    return _compare_texts(contents, tolerance, names)


def _compare_texts(contents: tuple[bytes, bytes], tolerance: Tolerance, names: Names) -> Comparison:
    try:
        one, other = decode(contents[0], names[0]), decode(contents[1], names[1])
    except InputError:
        text = f"The files are not text, and differ.{_kinds(contents)}"
        differences = [] if contents[0] == contents[1] else [Difference(text)]
        return Comparison(names, differences, {"byte": len(contents[0])})
    are_decks = all(not _LISTING_BANNER.search(text) and looks_like_deck(text) for text in (one, other))
    return (compare_cards if are_decks else compare_listings)(one, other, tolerance, names)


def _kinds(contents: tuple[bytes, bytes]) -> str:
    """A sentence for each binary file that says what kind it is."""
    kinds = zip("AB", map(binary_kind, contents), strict=True)
    return "".join(f" {side} is {kind.name}." for side, kind in kinds if kind)


def _compare_folders(a: Path, b: Path, tolerance: Tolerance, clock: Clock) -> Comparison:
    trees = _files_under(a), _files_under(b)
    in_a, in_b = (_file_names(tree, root) for root, tree in zip((a, b), trees, strict=True))
    found = Comparison((str(a), str(b)), compared={"file": len(in_a & in_b)})
    broken: dict[str, str] = {}
    for side, root, tree in zip("AB", (a, b), trees, strict=True):
        found.messages += tree.messages
        broken |= {_name(Path(link.location.file), root): side for link in tree.messages if link.location}
    for name in sorted({*in_a, *in_b, *broken}):
        if name in broken:
            found.differences.append(Difference(f"The link in {broken[name]} leads nowhere.", file=name))
            continue
        if name not in in_a or name not in in_b:
            found.differences.append(Difference(f"The file is only in {'A' if name in in_a else 'B'}.", file=name))
            continue
        try:
            if all(_CSV_WITHOUT_ROWS.fullmatch(read_bytes(root / name)) for root in (a, b)):
                continue  # a daily series of two runs that end no day
            part = _compare_files(a / name, b / name, tolerance, clock)
        except InputError as fault:
            found.messages += fault.messages
            continue
        found.differences += [replace(difference, file=name) for difference in part.differences]
        found.messages += part.messages
        for noun, count in part.compared.items():
            found.compared[noun] = found.compared.get(noun, 0) + count
    raise_errors(found.messages)
    if found.differences:
        segments = segments_in((a, b))
        found.first_operation, found.writers = first_operation(found.differences, segments), series_writers(segments)
    return found


def _files_under(folder: Path) -> Tree:
    """The files in a folder, under every name that links give them, and warnings of broken links. Raises InputError."""
    tree = search_folder(folder, every_name=True)
    raise_errors(tree.messages)
    if not (tree.files or tree.messages):
        raise input_error("The folder has no files to compare.", Location(str(folder)), "Check the run that fills it.")
    return tree


def _file_names(tree: Tree, root: Path) -> set[str]:
    """The files' names within `root`, without the `.bin` of a PI-XML file, which is compared with that file."""
    read_with_others = {companion for path in tree.files for companion in companions(path)}
    return {_name(path, root) for path in tree.files if path not in read_with_others}


def _name(path: Path, root: Path) -> str:
    return path.relative_to(root).as_posix()
