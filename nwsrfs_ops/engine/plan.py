"""Everything that a run needs, gathered and checked before anything is computed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from ..core.keys import SeriesKey
from ..core.messages import InputError, Location, Message, has_errors, raise_errors
from ..core.period import Period
from ..deck.model import Deck, Segment, SeriesDefinition
from ..series.formats import with_companions
from .inputs import Binding, Input, default_path, fit_to_period, open_input, stored_file_names
from .operation_files import OperationFiles, check_contents, open_operation_files
from .run_period import Timing, chosen_period
from .state import State, clock_faults, with_state
from .tokens import token
from .zones import check_zones

if TYPE_CHECKING:
    from ..deck.parameters.editor import ParameterEditor


@dataclass(frozen=True)
class Request:
    """The data, period and state that a user gives a run. With `data_optional`, an input may lack its data."""

    bindings: Mapping[SeriesKey, Binding] = field(default_factory=dict)
    data_dir: Path | None = None
    timing: Timing = field(default_factory=Timing)
    state: State | None = None
    data_optional: bool = False


@dataclass
class Plan:
    """A deck with its period and its data, ready to run.

    `deck` has the state's carryover, if one was given. `inputs` are by segment identifier and series; one that an
    earlier segment of the deck writes to the data base is not among them.
    """

    deck: Deck
    period: Period | None = None
    inputs: dict[tuple[str, SeriesKey], Input] = field(default_factory=dict)
    own_messages: list[Message] = field(default_factory=list)
    operation_files: OperationFiles = field(default_factory=OperationFiles)
    from_state: bool = False
    state_file: Path | None = None

    @cached_property
    def editor(self) -> "ParameterEditor":
        """The deck's parameter editor, which is made once and serves every parameter set."""
        from ..deck.parameters.editor import ParameterEditor  # a plain run does not need it

        return ParameterEditor(self.deck, from_state=self.from_state)

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "editor"}

    def __setstate__(self, state: dict[str, object]) -> None:
        """Make the inputs read-only again: for writable arrays, the kernels would be compiled a second time."""
        vars(self).update(state)
        for given in self.inputs.values():
            if given.values is not None:
                given.values.flags.writeable = False

    @property
    def messages(self) -> list[Message]:
        of_inputs = (m for given in self.inputs.values() for m in (*given.opening_messages, *given.reading_messages))
        refused = {message.location for message in self.own_messages}
        of_deck = (m for m in self.deck.messages if not (m.severity == "warning" and m.location in refused))
        return [*of_deck, *of_inputs, *self.operation_files.messages, *self.own_messages]

    @property
    def time_zone(self) -> float | None:
        """The hours from UTC of the results: those of the clock, or else those that all inputs have."""
        if self.period and self.period.clock.utc_offset is not None:
            return self.period.clock.utc_offset
        zones = {given.series.time_zone for given in self.inputs.values() if given.series}
        return zones.pop() if len(zones) == 1 else None

    def files(self) -> list[Path]:
        """The deck's file and its data files, which no output may replace."""
        of_series = (given.path for given in self.inputs.values() if given.path)
        return [self.deck.path, *with_companions(of_series), *self.operation_files.paths]


def make_plan(deck: Deck, request: Request, *, open_data: bool = True) -> Plan:
    """Open and check the deck's data, and choose the period. Errors do not raise: they are the plan's messages."""
    plan = Plan(deck, state_file=request.state.file if request.state else None)
    for step in deck.unimplemented():
        hint = "The deck cannot run, because the numbers after it would be wrong."
        plan.own_messages.append(Message("error", f"{step.identifier} is not implemented.", step.place, hint))
    try:
        if open_data:
            _open_inputs(plan, request)
            plan.operation_files = open_operation_files(deck, data_folder(deck, request.data_dir))
            plan.own_messages += check_zones(deck, plan.inputs.values(), request.timing.clock)
        if request.state:  # on another clock, the period would be refused for the wrong reason
            raise_errors(clock_faults(request.state, request.timing.clock))
        plan.period = _period(plan, request)
        plan.own_messages += check_contents(deck, plan.operation_files, plan.period)
        if plan.period:
            for given in plan.inputs.values():
                fit_to_period(given, plan.period)
            if request.state and not has_errors(deck.messages):
                plan.deck, plan.from_state = with_state(deck, request.state, plan.period), True
    except InputError as fault:
        plan.own_messages += fault.messages
    return plan


def data_folder(deck: Deck, data_dir: Path | None) -> Path:
    return data_dir or Path(token("calb_area_ts_dir") or deck.data_folder)


def _open_inputs(plan: Plan, request: Request) -> None:
    folder = data_folder(plan.deck, request.data_dir)
    written: set[SeriesKey | None] = set()
    for segment in plan.deck.segments:
        for definition in segment.series.values():
            if definition.is_input and not (definition.stored_as and definition.stored_as in written):
                _open_input(plan, request, segment, definition, folder)
        written |= {definition.stored_as for definition in segment.series.values() if definition.is_output}
    if not has_errors(plan.deck.messages):
        plan.own_messages += _unused_bindings(plan, request)


def _open_input(plan: Plan, request: Request, segment: Segment, definition: SeriesDefinition, folder: Path) -> None:
    binding = request.bindings.get(definition.key) or request.bindings.get(definition.stored_as or definition.key)
    if binding is None and not definition.optional and not has_errors(definition.messages):
        binding = default_path(definition, folder)
        if binding is None and not request.data_optional:
            hint = f"Give --series {definition.key}=FILE, or put {stored_file_names(definition)[0]} in the data folder."
            plan.own_messages.append(
                Message("error", f"The input {definition.key} has no data.", definition.place, hint)
            )
    if binding is not None and definition.data_type:
        plan.inputs[segment.id, definition.key] = open_input(
            definition, definition.data_type, binding, request.timing.clock
        )


def _unused_bindings(plan: Plan, request: Request) -> Iterator[Message]:
    used = {name for given in plan.inputs.values() for name in (given.definition.key, given.definition.stored_as)}
    inputs = [str(key) for segment in plan.deck.segments for key, series in segment.series.items() if series.is_input]
    for key in request.bindings:
        if key not in used:
            text = f"{key} is given, but the deck does not take it as an input."
            yield Message(
                "error", text, Location(str(plan.deck.path)), f"Its inputs are: {', '.join(inputs) or 'none'}."
            )


def _period(plan: Plan, request: Request) -> Period | None:
    """The run's period. Raises InputError."""
    deck, resumed = plan.deck, request.state.valid_time if request.state else None
    if deck.rating_definitions and not deck.definitions and not request.data_optional:
        hint = "Put these cards in a deck, above the operations that use the ratings."
        raise InputError(
            Message("error", "This file has only ratings, and nothing to run.", Location(str(deck.path)), hint)
        )
    # An MCP3 deck without a period has a fault on that card.
    inputs = [given.series for given in plan.inputs.values() if given.series and deck.kind != "mcp3"]
    period = chosen_period(deck, request.timing, resumed, inputs)
    if period is None and not request.data_optional and not has_errors(plan.messages):
        place = Location(str(deck.path))
        raise InputError(Message("error", "The deck has no run period.", place, "Give --start and --end."))
    return period
