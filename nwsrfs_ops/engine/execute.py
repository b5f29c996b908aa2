"""Running a plan: each operation of each segment, in order."""

from dataclasses import dataclass, field, replace

import numpy as np

from ..core.keys import SeriesKey
from ..core.messages import Message, has_errors
from ..core.period import Period, stamp
from ..core.units import convert
from ..deck.model import Deck, Segment
from ..deck.parameters.dead import run_warnings
from ..deck.strict import has_tolerated_faults, strictly_judged
from ..operations.framework.run import Run, RunOptions, Values32, Workspace
from ..series.data_types import DataTypes
from ..series.series import TimeSeries
from .plan import Plan


@dataclass(frozen=True)
class SegmentResult:
    """The result of running one segment.

    `segment` holds the final carryover. `written` has the series that each step wrote, and `given` the inputs.
    """

    segment: Segment
    workspace: Workspace
    written: tuple[dict[SeriesKey, Values32], ...]
    given: dict[SeriesKey, Values32] = field(default_factory=dict)

    def before(self, number: int, key: SeriesKey) -> Values32:
        """A series as it stood before the step at position `number`."""
        for stored in (*reversed(self.written[:number]), self.given):
            if key in stored:
                return stored[key]
        return np.zeros(self.workspace.period.length(key.interval), np.float32)

    def series(self, key: SeriesKey) -> TimeSeries:
        definition, workspace = self.segment.series[key], self.workspace
        values, units = workspace.series[key], workspace.data_types[key].units
        start = workspace.period.series_start(key.interval)
        return TimeSeries(start, key.interval, values, key.type, units, definition.station, definition.description)


@dataclass
class Outcome:
    """The result of running a plan. `results` is empty if the plan had errors."""

    plan: Plan
    options: RunOptions
    results: list[SegmentResult] = field(default_factory=list)

    @property
    def messages(self) -> list[Message]:
        return [*self.plan.messages, *(message for result in self.results for message in result.workspace.messages)]

    @property
    def final_deck(self) -> Deck:
        """The deck with the carryover at the end of the run."""
        return replace(self.plan.deck, definitions=tuple(result.segment for result in self.results))

    def named_series(self) -> dict[str, TimeSeries]:
        """Every series that has values, by ID.TYPE.DT, or by SEGMENT/ID.TYPE.DT if its values differ by segment."""
        versions: dict[SeriesKey, list[SegmentResult]] = {}
        for result in self.results:
            for key in result.segment.series:
                if key in result.workspace.series:
                    versions.setdefault(key, []).append(result)
        named = {}
        for key, (first, *others) in versions.items():
            if all(
                np.array_equal(first.workspace.series[key], other.workspace.series[key], equal_nan=True)
                for other in others
            ):
                named[str(key)] = first.series(key)
            else:
                named |= {f"{result.segment.id}/{key}": result.series(key) for result in (first, *others)}
        return named


def execute(plan: Plan, options: RunOptions) -> Outcome:
    """Run the segments in order, up to the first error."""
    if options.compat == "program" and has_tolerated_faults(plan.deck):
        plan = replace(plan, deck=strictly_judged(plan.deck))
    outcome = Outcome(plan, options)
    if plan.period is None or has_errors(plan.messages):
        return outcome
    data_base: dict[SeriesKey, Values32] = {}
    for segment in plan.deck.segments:
        workspace = _workspace(plan, plan.period, options, segment, data_base)
        outcome.results.append(run_segment(segment, workspace))
        if has_errors(workspace.messages):
            break
        for key, definition in segment.series.items():
            if definition.is_output and (stored := definition.stored_as):
                data_base[stored] = _retyped(workspace.series[key], key, stored, plan.deck.data_types)
    return outcome


def _retyped(values: Values32, source: SeriesKey, target: SeriesKey, data_types: DataTypes) -> Values32:
    """The values converted from the units of `source`'s data type to those of `target`'s."""
    converted = convert(values, data_types[source.type].units, data_types[target.type].units)
    converted.flags.writeable = False
    return converted


def _workspace(
    plan: Plan, period: Period, options: RunOptions, segment: Segment, data_base: dict[SeriesKey, Values32]
) -> Workspace:
    deck, series = plan.deck, {}
    for key, definition in segment.series.items():
        given = plan.inputs.get((segment.id, key))
        if given and given.values is not None:
            series[key] = given.values
        elif definition.is_input and (stored := definition.stored_as):
            series[key] = _retyped(data_base[stored], stored, key, deck.data_types)
    data_types = {key: deck.data_types[key.type] for key in segment.series}
    contents = plan.operation_files.contents
    return Workspace(period, options, deck.english, data_types, series, file_contents=contents, segment_id=segment.id)


def run_segment(segment: Segment, workspace: Workspace) -> SegmentResult:
    steps, written, given = list(segment.steps), [], dict(workspace.series)
    for number, step in enumerate(segment.steps):
        if step.operation is None or has_errors(workspace.messages):
            break
        run = Run(workspace, step.identifier, step.name, step.place)
        workspace.messages += run_warnings(segment, number, run)
        with np.errstate(all="ignore"):
            steps[number] = replace(step, carryover=step.operation.run(run, step.carryover))
        _refuse_overflow(run)
        written.append(run.stored)
    return SegmentResult(replace(segment, steps=tuple(steps)), workspace, tuple(written), given)


def _refuse_overflow(run: Run) -> None:
    for key, values in run.stored.items():
        if np.isinf(values).any():
            step = int(np.argwhere(np.isinf(values))[0, 0])
            text = f"{key} overflows at {stamp(run.period.time_of(step, key.interval))}."
            run.error(
                run.period.month_of(step, key.interval), text, hint="Check this operation's parameters and inputs."
            )
