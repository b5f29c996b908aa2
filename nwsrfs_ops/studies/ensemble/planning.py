"""Choosing an ensemble's members, and checking all that can be checked before any of them runs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from typing import Literal

from ...core.messages import InputError, Location, Message, input_error, raise_errors
from ...core.period import stamp
from ...deck.model import Deck
from ...engine.parameter_sets import ParameterSet, plan_with, read_parameter_sets
from ...engine.plan import Plan, Request, make_plan
from ...engine.run_period import on_clock
from ...engine.state import clock_faults
from ...operations.framework.run import RunOptions
from .members import Member, SharedRun, new_messages
from .saved import choose_saved
from .weather import choose_years, forecast_plan, refuse_own_files

Years = Sequence[int] | Literal["all"]


@dataclass(frozen=True)
class EnsemblePlan:
    """An ensemble that is ready to run. `sets_file` is the table from which the parameter sets were read."""

    shared: SharedRun
    sets: Sequence[ParameterSet]
    years: Sequence[int]
    sets_file: Path | None

    @property
    def size(self) -> int:
        return max(len(self.sets), 1) * max(len(self.years), 1)

    def members(self) -> Iterator[Member]:
        """Every combination of a set and a year, with the years of one set together."""
        pairs = product(self.sets or (None,), self.years or (None,))
        return (Member(number, *pair) for number, pair in enumerate(pairs, 1))


def is_esp(years: Years | None, parameters: object) -> bool:
    """Whether the members run on other years' weather, for which they need a state and a last day."""
    return years is not None or parameters is None


def plan_ensemble(
    deck: Deck,
    request: Request,
    options: RunOptions,
    years: Years | None,
    parameters: Path | Sequence[ParameterSet] | None,
    series_names: Sequence[str],
) -> EnsemblePlan:
    """Read the data, and check the years, the parameter sets and the names of the series to keep. Raises InputError."""
    esp = is_esp(years, parameters)
    if esp:
        refuse_own_files(deck)
        if request.timing.last_observed:
            text = "ESP traces are computed a month at a time, and have no last observed time."
            raise input_error(text, Location(str(deck.path)), "Give --last-observed to the run that saves the state.")
    plan = make_plan(deck, _starting_at_state(request))
    plan = forecast_plan(plan) if esp else plan
    raise_errors(plan.messages)
    chosen: list[int] = []
    if esp and plan.period:
        chosen, warnings = choose_years(plan, plan.period, None if years == "all" else years)
        plan.own_messages += warnings
    shared = SharedRun(plan, options, choose_saved(plan, series_names))
    file = parameters if isinstance(parameters, Path) else None
    sets = read_parameter_sets(parameters, plan.deck) if isinstance(parameters, Path) else parameters or []
    # A table's sets were checked against the deck as they were read, but not against a state or the data.
    if not file or plan.from_state or plan.operation_files.contents:
        _check_sets(plan, sets)
    return EnsemblePlan(shared, sets, chosen, file)


def _starting_at_state(request: Request) -> Request:
    if not request.state:
        return request
    timing, state = request.timing, request.state
    raise_errors(clock_faults(state, timing.clock))
    if timing.end and (end := on_clock(timing.end, timing.clock, state.place)) <= state.valid_time:
        text = f"The state is valid at {stamp(state.valid_time)}, at or after --end ({stamp(end)})."
        raise input_error(text, state.place, "Give the last day of the forecast as --end.")
    return replace(request, timing=timing._replace(start=timing.start or state.valid_time))


def _check_sets(plan: Plan, sets: Sequence[ParameterSet]) -> None:
    for one in sets:
        try:
            plan_with(plan, one)
        except InputError as fault:
            raise error_in_set(one.name, new_messages(fault.messages, plan)) from None


def error_in_set(name: str, messages: Sequence[Message]) -> InputError:
    return InputError(*(replace(message, text=f"Set {name}: {message.text}") for message in messages))
