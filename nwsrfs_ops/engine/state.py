"""State files: each operation's exact carryover, and the time at which it holds."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple, cast

import numpy as np

from ..core.clock import DEFAULT_CLOCK, Clock
from ..core.limits import MOST_DEPTH
from ..core.messages import InputError, Location, Message, input_error, raise_errors
from ..core.missing import ACCUMULATED, MISSING, is_accumulated
from ..core.period import Period, stamp
from ..core.precision import LARGEST_REAL
from ..deck.model import Deck, Step
from ..files.text import PAGE_BREAK, read_text
from ..operations.framework.base import Carryover

FORMAT = "nwsrfs-ops state"
VERSION = 2  # version 1 has no clock and no nested values, and holds at midnight
_WORDS = {"missing": MISSING, "accumulated": ACCUMULATED, "inf": np.float32("inf"), "-inf": np.float32("-inf")}
_DAMAGED = "Use a file that --save-state wrote."


class OperationId(NamedTuple):
    segment: str
    identifier: str
    name: str

    def __str__(self) -> str:
        return f"{self.identifier} {self.name}" + (f" of segment {self.segment}" if self.segment else "")


class SavedCarryover(NamedTuple):
    """An operation's carryover. `basis` has the facts, such as intervals, that a deck must share to load it."""

    basis: Mapping[str, str | int]
    carryover: Carryover


@dataclass(frozen=True)
class State:
    """The carryover of every operation at `valid_time` on `clock`. `file` is where it was read, if anywhere."""

    valid_time: datetime
    clock: Clock
    operations: Mapping[OperationId, SavedCarryover]
    file: Path | None = None

    @property
    def place(self) -> Location:
        return Location(str(self.file or "the state"))


def _steps_with_carryover(deck: Deck) -> Iterator[tuple[OperationId, SavedCarryover]]:
    for segment in deck.segments:
        for step in segment.steps:
            if step.operation and step.carryover:
                yield (
                    OperationId(segment.id, step.identifier, step.name),
                    SavedCarryover(step.operation.state_basis(), step.carryover),
                )


def state_of(deck: Deck, valid_time: datetime, clock: Clock) -> State:
    return State(valid_time, clock, dict(_steps_with_carryover(deck)))


def with_state(deck: Deck, state: State, period: Period | None = None) -> Deck:
    """`deck` with the state's carryover in place of its cards'. Raises InputError with every mismatch."""
    place = state.place
    hint = "Load it into the deck that saved it, or carry it over with: redefine OLD NEW --load-state A --save-state B."
    faults = [Message("error", text, place, hint) for text in _mismatches(dict(_steps_with_carryover(deck)), state)]
    raise_errors([*faults, *(_time_faults(state, period) if period else ())])

    def loaded(segment: str, step: Step) -> Step:
        saved = state.operations.get(OperationId(segment, step.identifier, step.name))
        return replace(step, carryover=saved.carryover) if saved else step

    segments = (replace(part, steps=tuple(loaded(part.id, step) for step in part.steps)) for part in deck.segments)
    return replace(deck, definitions=tuple(segments))


def clock_faults(state: State, own: Clock) -> Iterator[Message]:
    """An error if the state was saved on another clock than a run's `own`. Its hint names all that differs."""
    saved = state.clock
    other_zone = saved.utc_offset not in (None, own.utc_offset)
    zone_option = f"--utc-offset {saved.utc_offset:g}" if other_zone else ""
    if saved.day_ends != own.day_ends:
        text = f"The state's day ends at hour {saved.day_ends}, and the run's at hour {own.day_ends}."
        options = f"{zone_option} --day-ends {saved.day_ends}".lstrip()
        yield Message("error", text, state.place, f"Give {options}.")
    elif other_zone:
        text = f"The state's clock is {saved.utc_offset:g} hours from UTC, and the run's is not."
        yield Message("error", text, state.place, f"Give {zone_option}.")


def _time_faults(state: State, period: Period) -> Iterator[Message]:
    if period.start != state.valid_time:
        starts = f"at {stamp(period.start)}" if period.start.hour else f"on {period.first}"
        text = f"The state is valid at {stamp(state.valid_time)}, but the run starts {starts}."
        is_day = period.clock.is_step_end(state.valid_time, 24)
        hint = f"Start the run with --start {state.valid_time.date() if is_day else stamp(state.valid_time)}."
        yield Message("error", text, state.place, hint)


def _mismatches(wanted: Mapping[OperationId, SavedCarryover], state: State) -> Iterator[str]:
    for owner in state.operations:
        if owner not in wanted:
            yield f"The state has carryover for {owner}, and the deck has none."
    for owner, own in wanted.items():
        saved = state.operations.get(owner)
        if saved is None:
            yield f"The state has no carryover for {owner}."
            continue
        for theirs, ours in ((saved.basis, own.basis), (_shapes(saved.carryover), _shapes(own.carryover))):
            for name in {**theirs, **ours}:
                if theirs.get(name) != ours.get(name):
                    found, needed = theirs.get(name, "absent"), ours.get(name, "absent")
                    yield f"In {owner}, {name} is {found} in the state and {needed} in the deck."


def _shapes(values: Mapping[str, object]) -> dict[str, str]:
    """What kind of value stands under each name. A nested value is named by its path, as `gates[2].flow`."""
    shapes: dict[str, str] = {}
    for name, value in values.items():
        if isinstance(value, Mapping):
            shapes |= {name: "a table", **_shapes({f"{name}.{key}": item for key, item in value.items()})}
        elif isinstance(value, tuple):
            others = {
                f"{name}[{n}]": item for n, item in enumerate(value, 1) if isinstance(item, tuple | Mapping | bool)
            }
            shapes |= {name: f"a list of {len(value)}", **_shapes(others)}
        else:
            shapes[name] = "a switch" if isinstance(value, bool) else "a number"
    return shapes


def state_text(state: State) -> str:
    """The state as the JSON text of a state file."""
    operations = [
        {
            **owner._asdict(),
            "basis": dict(basis),
            "carryover": _encoded(carryover),
        }
        for owner, (basis, carryover) in state.operations.items()
    ]
    times = {"valid_time": stamp(state.valid_time), "clock": asdict(state.clock)}
    document = {"format": FORMAT, "version": VERSION, **times, "operations": operations}
    return json.dumps(document, indent=2) + "\n"


def _encoded(value: object) -> object:
    if isinstance(value, Mapping):
        return {name: _encoded(item) for name, item in value.items()}
    if isinstance(value, tuple):
        return [_encoded(item) for item in value]
    if isinstance(value, bool):
        return value
    number = np.float32(cast(float, value))
    if np.isnan(number):
        return "accumulated" if is_accumulated(number) else "missing"
    return str(number) if np.isinf(number) else float(str(number))


def _decoded(value: object, depth: int = 0) -> object:
    if depth > MOST_DEPTH:
        raise ValueError(f"values are nested more than {MOST_DEPTH} deep")
    if isinstance(value, dict):
        return {name: _decoded(item, depth + 1) for name, item in value.items()}
    if isinstance(value, list):
        return tuple(_decoded(item, depth + 1) for item in value)
    if isinstance(value, bool):
        return value
    if isinstance(value, str) and value in _WORDS:
        return _WORDS[value]
    if not isinstance(value, int | float) or not abs(value) <= LARGEST_REAL * (1 + 2**-25):
        raise ValueError(f"{value!r} is not a carryover value")
    return np.float32(value)


def read_state(path: Path) -> State:
    """The state in a state file. Raises InputError."""
    text, place = read_text(path).replace(PAGE_BREAK, ""), Location(str(path))
    try:
        document = json.loads(text)
        if not isinstance(document, dict) or document.get("format") != FORMAT:
            raise input_error("This is not a state file.", place, _DAMAGED)
        if document["version"] not in range(1, VERSION + 1):
            text = f"The state file has version {document['version']}, and this release reads up to version {VERSION}."
            raise input_error(text, place, "Use the release that wrote it, or a later one.")
        return _state(document, path)
    except InputError:
        raise
    except json.JSONDecodeError as fault:
        place = Location(str(path), fault.lineno, (fault.colno, fault.colno), text.split("\n")[fault.lineno - 1])
        raise input_error(f"Cannot read the state file: {fault.msg}.", place, _DAMAGED) from None
    except KeyError as fault:
        raise input_error(f"The state file lacks {fault}.", place, _DAMAGED) from None
    except (ValueError, TypeError, AttributeError, RecursionError) as fault:
        raise input_error(f"The state file is damaged: {fault}.", place, _DAMAGED) from None


def _state(document: dict[str, Any], file: Path) -> State:
    valid_time = datetime.fromisoformat(document["valid_time"])
    clock = DEFAULT_CLOCK if document["version"] == 1 else Clock(**document["clock"])
    if valid_time.tzinfo or not clock.is_step_end(valid_time, 24 if document["version"] == 1 else 1):
        raise ValueError("valid_time must be a whole hour (in version 1, a midnight), without a time zone")
    operations = {}
    for entry in document["operations"]:
        owner = OperationId(*(str(entry[name]) for name in OperationId._fields))
        if owner in operations:
            raise ValueError(f"{owner} is given twice")
        operations[owner] = SavedCarryover(
            dict(entry["basis"]), {name: _decoded(value) for name, value in entry["carryover"].items()}
        )
    return State(valid_time, clock, operations, file)
