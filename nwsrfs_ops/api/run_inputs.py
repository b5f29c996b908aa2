"""What Python programs give a run: input series, times and a state."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import TypeAlias
from warnings import warn

from ..core.keys import SeriesKey
from ..core.messages import Location
from ..engine.inputs import Binding
from ..engine.plan import Plan, Request
from ..engine.run_period import Timing
from ..engine.run_states import state_of_run
from ..engine.state import State, read_state
from ..series.data_types import DataTypes
from .arguments import as_path, series_key
from .result import Result
from .series import FilePath, Frame, from_pandas

Inputs: TypeAlias = "Mapping[str, Frame | FilePath]"


def run_request(
    data_types: DataTypes,
    inputs: "Inputs | None",
    data_dir: FilePath | None,
    timing: Timing,
    state: Result | FilePath | None,
) -> Request:
    """The arguments of `Deck.run` as a request for a plan. Raises InputError."""
    bindings: dict[SeriesKey, Binding] = {}
    for name, given in (inputs if inputs is not None else {}).items():
        key = series_key(name)
        bindings[key] = (
            Path(given) if isinstance(given, str | PathLike) else from_pandas(given, key, data_types.get(key.type))
        )
    return Request(bindings, as_path(data_dir), timing, _state(state))


def warn_of_pandas_inputs(plan: Plan) -> None:
    """Raise Python warnings for doubtful pandas inputs, because no `check` command has shown them to the user."""
    for given in plan.inputs.values():
        if given.series and not given.path:
            place = Location(str(given.definition.key))
            for message in (*given.series.warnings, *(one for one in given.reading_messages if one.location == place)):
                warn(message.heading(), stacklevel=3)


def _state(state: Result | FilePath | None) -> State | None:
    if isinstance(state, Result):
        return state_of_run(state._outcome)
    return None if state is None else read_state(Path(state))
