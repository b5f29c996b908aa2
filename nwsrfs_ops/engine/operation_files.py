"""The data files that operations name on their own cards."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from glob import glob
from pathlib import Path
from typing import Any

from ..cards.messages import InputError, Message, input_error
from ..deck.model import Deck, Step
from ..operations.base import DataFiles, FileName, Operation
from ..series.period import Period


@dataclass
class OperationFiles:
    """`contents` holds what could be read; `paths` every file that was found."""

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


def _declarations(deck: Deck) -> Iterator[tuple[Step, Operation, DataFiles]]:
    for segment in deck.segments:
        for step in segment.steps:
            if step.operation and (files := step.operation.data_files()):
                yield step, step.operation, files


def _placed(message: Message, step: Step) -> Message:
    return message if message.location else replace(message, location=step.place)


def _find(file: FileName, folder: Path, step: Step) -> list[Path]:
    # As for a series, the data folder is tried first even for a name that starts with a slash.
    for name in (file.name.lstrip("/"), file.name):
        if os.path.isfile(folder / name):
            return [folder / name]
        matches = sorted(glob(name, root_dir=folder)) if file.pattern and "\0" not in name else []
        if found := [folder / match for match in matches if os.path.isfile(folder / match)]:
            return found
    places = (record.locate(file.field) for record in step.records if file.field in record.values)
    hint = "Correct the name, or give its folder with --data-dir."
    raise input_error(f"There is no data file {folder / file.name}.", next(places, None), hint)
