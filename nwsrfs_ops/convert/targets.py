"""Converting a file, or a folder of them, to a named target."""

from collections.abc import Callable, Iterator, Sequence
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..core.messages import InputError, Location, Message, input_error, raise_errors
from ..deck.finding import Found, decks_among, files_among, is_deck_file
from ..deck.formats.reader import load_deck
from ..deck.model import Deck
from ..deck.parameters.assignments import with_assignments
from ..files.binary_kinds import binary_kind
from ..files.locking import locked
from ..files.output_folder import replace_results, writer_for
from ..files.text import read_bytes
from ..files.writing import Identity, identity, refuse_inputs, staged, write_files
from ..series.data_types import DataTypes
from ..series.formats import looks_like_series, with_companions
from .conversion import Conversion, DeckOptions
from .names import output_names
from .series import SeriesOptions, convert_series


class Target(NamedTuple):
    """A format to convert to. `suffix` ends a file's name in a converted folder; without one, it writes a folder."""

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
    """A target with the options for it. `protected` are further inputs, which must not be overwritten."""

    target: str
    deck_options: DeckOptions
    series_options: SeriesOptions
    data_types: DataTypes
    protected: tuple[Path, ...] = ()

    @property
    def takes_decks(self) -> bool:
        return bool(TARGETS[self.target].module)


class Converted(NamedTuple):
    """The outcome for one source file. `written` is empty if it had errors."""

    source: Path
    written: list[Path]
    messages: list[Message]


def convert_file(source: Path, output: Path, job: Job) -> Converted:
    """Convert one file. Faults do not raise: they are among the messages."""
    return _convert(source, output, job, set())


def find_sources(paths: Sequence[Path], output: Path, job: Job) -> Found:
    """The files that `paths` name, and the decks or series files under its folders. Raises InputError."""
    if job.takes_decks:
        return decks_among(paths, output)
    return files_among(paths, looks_like_series, "series files", output)


def convert_many(sources: Sequence[Path], paths: Sequence[Path], output: Path, job: Job) -> Iterator[Converted]:
    """Convert the `sources` found in `paths`, each to its own place under `output`, keeping their folders."""
    names = output_names(sources, paths, drop_endings=job.takes_decks)
    originals = set(map(identity, with_companions(sources)))
    for source, name in names.items():
        yield _convert(source, output / f"{name}{TARGETS[job.target].suffix}", job, originals)


def convert_deck(deck: Deck, output: Path, target: str, options: DeckOptions) -> list[Message]:
    """Convert a deck that is already read, and give the messages. Raises InputError."""
    conversion = _converted_deck(deck, target, options)
    _write(conversion, deck.path, output, target, ())
    return conversion.messages


def _convert(source: Path, output: Path, job: Job, originals: set[Identity]) -> Converted:
    try:
        conversion = _deck_conversion(source, output, job) if job.takes_decks else _series_conversion(source, job)
        written = [output / name for name in conversion.files]
        refuse_inputs(written, originals)
        _write(conversion, source, output, job.target, job.protected)
    except InputError as fault:
        return Converted(source, [], list(fault.messages))
    return Converted(source, written, conversion.messages)


def _write(conversion: Conversion, source: Path, output: Path, target: str, protected: Sequence[Path]) -> None:
    contents = {output / name: content for name, content in conversion.files.items()}
    inputs = [*with_companions([source]), *conversion.inputs, *protected]
    if "" in conversion.files:
        write_files(contents, inputs)
    else:
        with locked(output), staged(contents, inputs) as staging:
            results = {writer_for(f"convert-{target}", source): contents}
            conversion.messages.extend(replace_results(staging, output, results, inputs))


def _deck_conversion(source: Path, output: Path, job: Job) -> Conversion:
    if not is_deck_file(source) and looks_like_series(source):
        kind = binary_kind(read_bytes(source))
        raise _wrong_kind(source, kind.name if kind else "a series file", for_decks=False)
    deck = load_deck(source, job.data_types)
    raise_errors(deck.messages)
    if assignments := job.deck_options.assignments:
        deck = with_assignments(deck, assignments)
    return _converted_deck(deck, job.target, job.deck_options._replace(output=output))


def _converted_deck(deck: Deck, target: str, options: DeckOptions) -> Conversion:
    module = import_module(f".{TARGETS[target].module}", __package__)
    converter: Callable[[Deck, DeckOptions], Conversion] = getattr(module, f"to_{target}")
    with np.errstate(all="ignore"):
        conversion = converter(deck, options)
    if TARGETS[target].module != "documents" and deck.rating_definitions:
        text = f"The target {target} has no place for ratings, so those of DEF-RC are left out."
        conversion.cannot_hold(text, deck.rating_definitions[0].spec.place_of("name"))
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
