"""Writing files so that they appear whole or not at all, and never over an input."""

import os
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import quote

from .messages import Location, input_error
from .staging import make_folder, part_beside, put_in_place, remove, signals_held, writing


def safe_name(text: str) -> str:
    """`text` as one file name: characters that mean something to a file system are written as %XX."""
    name = quote(text, safe="+=@#")
    return "%2E" + name[1:] if name.startswith(".") else name


def same_file(one: Path, other: Path) -> bool:
    return _identity(one) == _identity(other)


def _identity(path: Path) -> tuple[int, int] | str:
    """What all the names of a file share, whether or not it exists yet."""
    try:
        status = path.stat()
    except OSError:
        # "new/../deck.txt" names no file now, but will once the folder is made.
        real = os.path.realpath(path)
        if not os.path.exists(real):
            return real
        status = os.stat(real)
    return status.st_dev, status.st_ino


def write_files(contents: Mapping[Path, str | bytes], inputs: Iterable[Path] = ()) -> None:
    """Write every file beside its place first and rename them afterwards, so a failure changes none.

    A signal to stop takes effect when all are in place, or all the parts are gone.
    """
    _refuse_bad_targets(contents, list(inputs))
    streams = set(filter(_is_stream, contents))
    for target in filter(streams.__contains__, contents):  # these may wait for ever, so Ctrl-C must reach them
        with writing(target):
            target.write_bytes(_encoded(contents[target]))
    parts = {target: part_beside(target) for target in contents if target not in streams}
    with signals_held(), ExitStack() as cleanup:
        for target, part in parts.items():
            with writing(target):
                make_folder(target.parent, cleanup)
                cleanup.callback(remove, part)
                part.write_bytes(_encoded(contents[target]))
        put_in_place(parts)
        cleanup.pop_all()


def _encoded(content: str | bytes) -> bytes:
    return content.encode("utf-8", "replace") if isinstance(content, str) else content


def _is_stream(target: Path) -> bool:
    """A pipe, a device or a name for an open file, which renaming would replace."""
    is_alias = os.path.abspath(target).startswith(("/dev/stdout", "/dev/stderr", "/dev/fd/"))
    return is_alias or (os.path.exists(target) and not os.path.isfile(target))


def _refuse_bad_targets(targets: Iterable[Path], inputs: list[Path]) -> None:
    targets = list(targets)
    folders = {folder for target in targets for folder in target.parents}
    sources = set(map(_identity, inputs))
    for target in targets:
        if os.path.isdir(target) or target in folders:
            raise input_error("A folder has the name of this output.", Location(str(target)), "Choose another name.")
        if _identity(target) in sources:
            hint = "Write the output somewhere else."
            raise input_error("This file is an input, and would be overwritten.", Location(str(target)), hint)
