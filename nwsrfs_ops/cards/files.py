"""Writing files so that they appear whole or not at all, and never over an input."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

from .messages import Location, input_error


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
    """Write every file beside its place first and rename them afterwards, so a failure changes none."""
    _refuse_bad_targets(contents, list(inputs))
    staged: dict[Path, Path] = {}
    target = Path()
    try:
        for number, (target, content) in enumerate(contents.items()):
            data = content.encode("utf-8", "replace") if isinstance(content, str) else content
            if target.exists() and not target.is_file():  # a pipe or a device: renaming would replace it
                target.write_bytes(data)
                continue
            target.parent.mkdir(parents=True, exist_ok=True)
            staged[target] = target.with_name(f".nwsrfs-{os.getpid()}-{number}.part")
            staged[target].write_bytes(data)
        for target, part in staged.items():
            part.replace(target)
    except OSError as fault:
        hint = "Check the folder, its permissions and its free space."
        raise input_error(f"Cannot write the file: {fault.strerror}.", Location(str(target)), hint) from None
    finally:
        for part in staged.values():
            with suppress(OSError):
                part.unlink()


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
