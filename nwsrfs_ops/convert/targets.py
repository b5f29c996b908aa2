"""Converting a file, or a folder of them, to a named target."""

from collections.abc import Callable, Iterator
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..cards.file_names import without_gz
from ..cards.files import write_files
from ..cards.messages import InputError, Location, Message, input_error, raise_errors
from ..deck.finding import files_under, is_deck_file
from ..deck.model import Deck
from ..deck.reader import load_deck
from ..series.data_types import DataTypes
from ..series.formats import looks_like_series
from .conversion import Conversion, DeckOptions
from .series import SeriesOptions, convert_series


class Target(NamedTuple):
    """`suffix` ends the output's name within a converted folder; a target without one writes a folder."""

    suffix: str
    module: str = ""  # where a deck's `to_NAME` function is; empty for series


TARGETS = {
    "toml": Target(".toml", "documents"),
    "json": Target(".json", "documents"),
    "deck": Target(".deck", "documents"),
    "fews": Target("", "fews.target"),
    "nextgen": Target("", "nextgen.target"),
    "nwrfc": Target(".csv", "nwrfc.target"),
    "csv": Target(".csv"),
    "datacard": Target(".card"),
    "pi-xml": Target(".xml"),
    "netcdf": Target(".nc"),
}


class Job(NamedTuple):
    target: str
    deck_options: DeckOptions
    series_options: SeriesOptions
    data_types: DataTypes
    protected: tuple[Path, ...] = ()

    @property
    def takes_decks(self) -> bool:
        return bool(TARGETS[self.target].module)


class Converted(NamedTuple):
    """`written` is empty when the file had errors."""

    source: Path
    written: list[Path]
    messages: list[Message]


def convert_file(source: Path, output: Path, job: Job) -> Converted:
    """Faults do not raise: they are among the messages."""
    try:
        conversion = _deck_conversion(source, job) if job.takes_decks else _series_conversion(source, job)
        contents = {output / name: content for name, content in conversion.files.items()}
        write_files(contents, [source, *conversion.inputs, *job.protected])
    except InputError as fault:
        return Converted(source, [], list(fault.messages))
    return Converted(source, list(contents), conversion.messages)


def convert_folder(folder: Path, output: Path, job: Job) -> Iterator[Converted]:
    """Convert each deck, or each series file, under `folder` into the same place under `output`."""
    fits = is_deck_file if job.takes_decks else looks_like_series
    sources = [path for path in files_under(folder, leaving_out=output) if fits(path)]
    if not sources:
        kind = "decks" if job.takes_decks else "series files"
        raise input_error(f"There are no {kind} in this folder.", Location(str(folder)), "Check its name and --to.")
    job = job._replace(protected=(*job.protected, *sources))
    stems = [without_gz(path).with_suffix("") for path in sources]
    for source, stem in zip(sources, stems, strict=True):
        # A series file's ending is often its data type, and decks may differ in their endings alone.
        name = stem if job.takes_decks and stems.count(stem) == 1 else source
        yield convert_file(source, output / f"{name.relative_to(folder)}{TARGETS[job.target].suffix}", job)


def _deck_conversion(source: Path, job: Job) -> Conversion:
    if not is_deck_file(source) and looks_like_series(source):
        raise _wrong_kind(source, "a series file", for_decks=False)
    deck = load_deck(source, job.data_types)
    raise_errors(deck.messages)
    module = import_module(f".{TARGETS[job.target].module}", __package__)
    converter: Callable[[Deck, DeckOptions], Conversion] = getattr(module, f"to_{job.target}")
    with np.errstate(all="ignore"):
        conversion = converter(deck, job.deck_options)
    conversion.messages[:0] = deck.messages
    return conversion


def _series_conversion(source: Path, job: Job) -> Conversion:
    if not looks_like_series(source) and is_deck_file(source):
        raise _wrong_kind(source, "a deck", for_decks=True)
    content, messages = convert_series(source, job.target, job.series_options, job.data_types)
    return Conversion({"": content}, messages)


def _wrong_kind(source: Path, kind: str, *, for_decks: bool) -> InputError:
    names = ", ".join(name for name, target in TARGETS.items() if bool(target.module) == for_decks)
    return input_error(f"This is {kind}.", Location(str(source)), f"It converts to {names}.")
