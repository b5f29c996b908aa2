"""The data files that operations name on their own cards."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ..core.messages import InputError, Message, input_error
from ..core.period import Period
from ..deck.model import Deck, Step
from ..operations.framework.base import Operation
from ..operations.framework.data_files import DataFiles, DataOffset, FileName


@dataclass
class OperationFiles:
    """The files that operations name: the `contents` that could be read, and the `paths` of all found."""

    contents: dict[DataFiles, Any] = field(default_factory=dict)
    paths: list[Path] = field(default_factory=list)
    messages: list[Message] = field(default_factory=list)


def open_operation_files(deck: Deck, folder: Path) -> OperationFiles:
    opened, tried = OperationFiles(), set()
    for step, _, files in _declarations(deck):
        if files in tried:
            continue
        tried.add(files)
        paths, faults = list[Path](), list[Message]()
        for name in files.names:
            try:
                paths += _find(name, folder, step)
            except InputError as fault:
                faults += fault.messages
        opened.paths += paths
        if not faults:
            try:
                opened.contents[files] = files.reader(paths, *files.options)
            except InputError as fault:
                faults += fault.messages
        opened.messages += (_placed(message, step) for message in faults)
    return opened


def check_contents(deck: Deck, opened: OperationFiles, period: Period | None) -> list[Message]:
    """What each operation has to say of its files."""
    messages = []
    for step, operation, files in _declarations(deck):
        if files in opened.contents:
            try:
                for message in operation.check_data(opened.contents[files], period):
                    messages.append(_placed(message, step))
            except InputError as fault:
                messages += (_placed(message, step) for message in fault.messages)
    return messages


def data_offsets(deck: Deck) -> Iterator[tuple[Step, DataOffset]]:
    """The operations whose files are in UTC, each with the offset on its cards."""
    for step, operation, _ in _declarations(deck):
        if offset := operation.data_offset():
            yield step, offset


def _declarations(deck: Deck) -> Iterator[tuple[Step, Operation, DataFiles]]:
    for segment in deck.segments:
        for step in segment.steps:
            if step.operation and (files := step.operation.data_files()):
                yield step, step.operation, files


def _placed(message: Message, step: Step) -> Message:
    return message if message.location else replace(message, location=step.place)


def _find(file: FileName, folder: Path, step: Step) -> list[Path]:
    if os.path.isfile(exact := folder / file.name.lstrip("/")):
        return [exact]
    from ..files.file_names import ambiguous, files_matching, files_meant, typed_paths, with_slashes

    places = iter([step.spec.place_of(file.field)])
    paths = typed_paths(folder, file.name)
    groups = [meant] if (meant := [path for path in files_meant(paths) if os.path.isfile(path)]) else []
    if file.pattern and not groups:
        name = with_slashes(file.name)
        groups = files_matching(folder, name.lstrip("/"))
        if not groups and (anchor := Path(name).anchor):
            groups = files_matching(Path(anchor), name[len(anchor) :])
    if several := next((group for group in groups if len(group) > 1), None):
        raise ambiguous(file.name, several, next(places, None))
    if not groups:
        hint = "Correct the name, or give its folder with --data-dir."
        raise input_error(f"There is no data file {folder / file.name}.", next(places, None), hint)
    return [group[0] for group in groups]
