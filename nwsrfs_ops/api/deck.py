"""A deck, for Python programs."""

from dataclasses import replace
from datetime import date
from os.path import abspath
from pathlib import Path
from typing import TYPE_CHECKING, Literal, get_args
from warnings import warn

from ..core.clock import Clock
from ..core.compat import Compat, checked_compat
from ..core.messages import Message, raise_errors, shown
from ..deck import model
from ..deck.formats.punch import punch_deck
from ..deck.formats.reader import deck_from_bytes, load_deck
from ..deck.parameters.editor import with_parameters
from ..deck.parameters.facts import ParameterFacts, parameter_facts
from ..deck.parameters.given import Parameters, by_parameter
from ..deck.parameters.index import ParameterIndex
from ..deck.redefine import redefined
from ..deck.saving import DeckFormat, format_of, saved
from ..engine.inputs import default_path
from ..engine.plan import data_folder, make_plan
from ..files.text import decode
from ..files.writing import encoded, write_files
from ..operations.framework.run import RunOptions
from ..operations.ratings.rating import Rating
from ..reports.parameters import report_text
from ..series.data_types import load_data_types
from .arguments import When, as_path, as_timing
from .prepared import PreparedDeck
from .result import Result
from .run_inputs import Inputs, run_request, warn_of_pandas_inputs
from .series import FilePath

if TYPE_CHECKING:
    import pandas as pd

ExportTarget = Literal["fews", "nextgen", "nwrfc"]


def read_deck(path: FilePath, *, data_types: FilePath | None = None) -> "Deck":
    """Read and check a deck; its data files are not opened yet. Raises InputError with every fault.

    `data_types` is a CSV file of an office's own data types.
    """
    deck = load_deck(Path(path), load_data_types(as_path(data_types)))
    raise_errors(deck.messages)
    return Deck(deck)


def parse_deck(
    text: str, *, name: str = "deck", data_dir: FilePath | None = None, data_types: FilePath | None = None
) -> "Deck":
    """Read and check a deck from its text: cards, TOML or JSON. Raises InputError with every fault.

    Args:
        text: what the deck's file would hold.
        name: the file's name in messages. No such file is read.
        data_dir: where the deck's file names start; by default, as if `name` were its file.
        data_types: a CSV file of an office's own data types.
    """
    if not isinstance(text, str):
        raise TypeError(f"text must be a str, not {type(text).__name__}; read_deck takes a file")
    deck = deck_from_bytes(encoded(text), Path(name), load_data_types(as_path(data_types)))
    raise_errors(deck.messages)
    return Deck(replace(deck, data_dir=abspath(data_dir)) if data_dir else deck)


class Deck:
    """A deck without errors. Made by `read_deck` or `parse_deck`."""

    def __init__(self, deck: model.Deck) -> None:
        self._deck = deck

    def __repr__(self) -> str:
        return f"<Deck {self._deck.path}: {len(self.operations)} operations>"

    @property
    def title(self) -> str:
        return self._deck.title

    @property
    def period(self) -> tuple[date, date] | None:
        """The first and the last day, which only an MCP3 deck gives."""
        return (self._deck.period.first, self._deck.period.last) if self._deck.period else None

    @property
    def operations(self) -> list[tuple[str, str]]:
        """Identifier and name of each operation, in order."""
        return [(step.identifier, step.name) for segment in self._deck.segments for step in segment.steps]

    @property
    def inputs(self) -> list[str]:
        """The names of the input series, as ID.TYPE.DT."""
        definitions = (definition for segment in self._deck.segments for definition in segment.definitions)
        return list(dict.fromkeys(str(definition.key) for definition in definitions if definition.is_input))

    @property
    def ratings(self) -> dict[str, Rating]:
        """The ratings by name, in metric units. The `curve` of each is what the array functions take."""
        return self._deck.ratings

    @property
    def parameters(self) -> dict[str, float]:
        """Every number of the operations and the ratings, as typed, by the name that `with_parameters` takes."""
        return ParameterIndex(self._deck).values()

    def parameter(self, name: str) -> ParameterFacts:
        """A parameter's value, role, unit, usual bounds and meaning. Raises InputError."""
        return parameter_facts(ParameterIndex(self._deck), name)

    def parameter_table(self) -> "pd.DataFrame":
        """What `parameter` gives, for every parameter, indexed by name."""
        import pandas as pd

        index = ParameterIndex(self._deck)
        rows = [parameter_facts(index, name) for name in index.values()]
        return pd.DataFrame(rows, columns=list(ParameterFacts._fields)).set_index("name")

    @property
    def warnings(self) -> list[Message]:
        return [message for message in shown(self._deck.messages) if message.severity == "warning"]

    def report(self, *, compat: Compat = "manual") -> str:
        """The parameter and carryover report."""
        return report_text(self._deck, checked_compat(compat))

    def punch(self, *, compat: Compat = "manual") -> str:
        """The cards in the legacy punch formats, which may drop digits."""
        return punch_deck(self._deck, checked_compat(compat))[0]

    def save(self, path: FilePath) -> list[Message]:
        """Write the deck, with any changed parameters and inherited carryover, and return the warnings.

        A name that ends in .toml or .json gives that format, with every digit. Any other gives cards: as they were
        typed, except for the fields that changed. A value with more digits than its columns hold is rounded. Each
        warning is also raised as a Python warning. The deck's own file may be replaced, but not its data files.
        Raises InputError, and then writes nothing.
        """
        path, folder = Path(path), data_folder(self._deck, None)
        data, warnings = saved(self._deck, format_of(path), path)
        _warn_of(warnings)
        inputs = (one for segment in self._deck.segments for one in segment.definitions if one.is_input)
        write_files({path: data}, filter(None, (default_path(definition, folder) for definition in inputs)))
        return warnings

    def to_text(self, format: DeckFormat = "deck") -> str:
        """The text that `save` would write, with line feeds: as cards ("deck"), "toml" or "json".

        It raises the same Python warnings, and InputError for what cards cannot hold.
        """
        if format not in get_args(DeckFormat):
            raise ValueError(f"format must be one of {', '.join(get_args(DeckFormat))}, not {format!r}")
        data, warnings = saved(self._deck, format)
        _warn_of(warnings)
        return decode(data, str(self._deck.path))

    def export(
        self,
        target: ExportTarget,
        path: FilePath,
        *,
        segment: str | None = None,
        data_dir: FilePath | None = None,
        compat: Compat = "manual",
        utc_offset: float | None = None,
        day_ends: int = 24,
    ) -> list[Message]:
        """Write the deck for another system, as `convert` does, and return the warnings and notes. Raises InputError.

        Args:
            target: the system.
            path: a folder, or for nwrfc a file.
            segment: for fews and nwrfc, the name to give the deck's segment, or the one to take of several.
            data_dir: where the deck's file names start, for NextGen's forcing.
            compat: whether the manual or the original program decides in the run that makes that forcing.
            utc_offset: for that run, the deck's standard time minus UTC, in hours.
            day_ends: for that run, the hour of that time at which the deck's day ends.
        """
        from ..convert.conversion import DeckOptions, checked_segment
        from ..convert.targets import convert_deck

        if target not in get_args(ExportTarget):
            raise ValueError(f"target must be one of {', '.join(get_args(ExportTarget))}, not {target!r}")
        clock = Clock(utc_offset, day_ends)
        options = DeckOptions(as_path(data_dir), checked_compat(compat), checked_segment(segment, target), clock=clock)
        return list(shown(convert_deck(self._deck, Path(path), target, options)))

    def with_carryover_of(self, old: "Deck") -> "Deck":
        """This deck with the carryover of `old`, by each operation's transfer rules."""
        return Deck(redefined(old._deck, self._deck))

    def with_parameters(self, parameters: Parameters) -> "Deck":
        """This deck with other numbers on its cards, checked as cards are. Raises InputError.

        Args:
            parameters: values in the cards' units by OPERATION.NAME.parameter, in any letter case. A list is given
                whole, or by element, counted from 1: `{"SAC-SMA.UPPER.uztwm": 60, "UNIT-HG.CEDAR.ordinates[1]": 4.4}`.
        """
        return Deck(with_parameters(self._deck, by_parameter(parameters, ParameterIndex(self._deck))))

    def run(
        self,
        inputs: "Inputs | None" = None,
        *,
        start: When | None = None,
        end: When | None = None,
        last_observed: When | None = None,
        utc_offset: float | None = None,
        day_ends: int = 24,
        data_dir: FilePath | None = None,
        state: Result | FilePath | None = None,
        compat: Compat = "manual",
        volume_tolerance: float = 0.025,
    ) -> Result:
        """Run the deck in memory. Raises InputError with every fault.

        Args:
            inputs: by ID.TYPE.DT, a file or a pandas object in place of the deck's own file. Its index is the end
                of each interval, and its units are the standard ones unless `attrs["units"]` names others.
            start: the first day, or a time; by default the deck's first day, or else the first that all inputs cover.
            end: the last day, which is included, or a time. A midnight stands for the day that it starts, unless
                another argument is in hours; "1994-10-01T24:00" is always a time.
            last_observed: the time at which observations end. It makes this a forecast run, in one call.
            utc_offset: the deck's standard time minus UTC, in hours. Times and series with a zone are moved to it.
            day_ends: the hour of that time at which the deck's day ends.
            data_dir: where the deck's file names start.
            state: a state file or an earlier result to go on from. It must end where this run starts.
            compat: whether the manual or the original program decides where they differ.
            volume_tolerance: CHANGE-T's tolerance when it turns daily volumes into flows.
        """
        return self.prepare(
            inputs,
            start=start,
            end=end,
            last_observed=last_observed,
            utc_offset=utc_offset,
            day_ends=day_ends,
            data_dir=data_dir,
            state=state,
            compat=compat,
            volume_tolerance=volume_tolerance,
        ).run()

    def prepare(
        self,
        inputs: "Inputs | None" = None,
        *,
        start: When | None = None,
        end: When | None = None,
        last_observed: When | None = None,
        utc_offset: float | None = None,
        day_ends: int = 24,
        data_dir: FilePath | None = None,
        state: Result | FilePath | None = None,
        compat: Compat = "manual",
        volume_tolerance: float = 0.025,
    ) -> PreparedDeck:
        """Read and check the data once, for many runs. The arguments are those of `run`. Raises InputError."""
        timing = as_timing(start, end, last_observed, utc_offset, day_ends)
        plan = make_plan(self._deck, run_request(self._deck.data_types, inputs, data_dir, timing, state))
        prepared = PreparedDeck(plan, RunOptions(checked_compat(compat), volume_tolerance))
        warn_of_pandas_inputs(plan)
        return prepared


def _warn_of(messages: list[Message]) -> None:
    for message in messages:
        warn(message.heading(), stacklevel=3)
