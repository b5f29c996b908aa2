"""What an operation is given to run: the period, the series, and a place for what it prints."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...cards.lines import AnyLine
from ...core.compat import Compat
from ...core.keys import SeriesKey
from ...core.messages import Location, Message, Severity
from ...core.period import Period, Span
from ...series.data_types import DataType
from .data_files import DataFiles

Values32 = NDArray[np.float32]


class RunOptions(NamedTuple):
    compat: Compat = "manual"
    volume_tolerance: float = 0.025


class Display(NamedTuple):
    """Something in the listing: a message, or lines that are made only if the listing is wanted."""

    span: Span
    content: Message | Callable[[], Iterable[AnyLine]]


@dataclass
class Workspace:
    """What the operations of one segment share during a run."""

    period: Period
    options: RunOptions
    english: bool
    data_types: dict[SeriesKey, DataType]
    series: dict[SeriesKey, Values32]
    displays: list[Display] = field(default_factory=list)
    messages: list[Message] = field(default_factory=list)
    details: dict[tuple[str, str], Any] = field(default_factory=dict)
    file_contents: Mapping[DataFiles, Any] = field(default_factory=dict)
    segment_id: str = ""
    punched: list[tuple[Span, Callable[[], Iterable[AnyLine]]]] = field(default_factory=list)


class Run:
    """One operation's view of a run. It computes the whole period at once; the listing is sorted by call later."""

    def __init__(self, workspace: Workspace, identifier: str, name: str, place: Location | None) -> None:
        self.period, self.options, self.name = workspace.period, workspace.options, name
        self.english, self.segment_id = workspace.english, workspace.segment_id
        self.stored: dict[SeriesKey, Values32] = {}
        self._workspace, self._operation, self._place = workspace, (identifier, name), place

    def data_type(self, key: SeriesKey) -> DataType:
        return self._workspace.data_types[key]

    def shape(self, key: SeriesKey) -> tuple[int, ...]:
        steps, width = self.period.length(key.interval), self.data_type(key).values_per_step
        return (steps,) if width == 1 else (steps, width)

    def values(self, key: SeriesKey) -> Values32:
        """The series as it stands, read-only, with NaN for missing; zeros if nothing has filled it."""
        if key in self._workspace.series:
            return self._workspace.series[key]
        zeros = np.zeros(self.shape(key), np.float32)
        zeros.flags.writeable = False
        return zeros

    def covering(self, key: SeriesKey) -> Values32:
        """`values`, and one more if the run ends within an interval, such as a day. That one is missing."""
        values = self.values(key)
        if self.period.clock.is_step_end(self.period.end, key.interval):
            return values
        extended = np.concatenate([values, self._next_value(key)])
        extended.flags.writeable = False
        return extended

    def content(self, files: DataFiles) -> Any:
        """What the reader made of the operation's `data_files`. Others may share it: do not change it."""
        return self._workspace.file_contents[files]

    def store(self, key: SeriesKey, values: Values32) -> None:
        if values.dtype != np.float32 or values.shape != self.shape(key):
            raise TypeError(f"{key} needs float32 values of shape {self.shape(key)}, not {values.dtype} {values.shape}")
        values = np.ascontiguousarray(values)
        values.flags.writeable = False
        self._workspace.series[key] = self.stored[key] = values

    def display(self, month: Span, lines: Callable[[], Iterable[AnyLine]]) -> None:
        """Print in the listing of a month or a call. `lines` is called later, and only if the listing is wanted."""
        self._workspace.displays.append(Display(month, lines))

    def punch(self, call: Span, lines: Callable[[], Iterable[AnyLine]]) -> None:
        """Like `display`, for a plot that goes to the punch. Its lines have no carriage control."""
        self._workspace.punched.append((call, lines))

    def warning(self, month: Span, text: str, *legacy: AnyLine, hint: str = "", counted: bool = True) -> None:
        """Give a warning. Leave `text` empty for repeats, which then appear in the listing alone."""
        self._say("warning", month, text, legacy, hint, counted)

    def error(self, month: Span, text: str, *legacy: AnyLine, hint: str = "") -> None:
        """Give an error. The run fails once this operation returns."""
        self._say("error", month, text, legacy, hint, True)

    def publish(self, details: Any) -> None:
        """Leave results that are not series, such as monthly sums, for later operations and reports."""
        self._workspace.details[self._operation] = details

    def details_of(self, identifier: str, name: str) -> Any:
        return self._workspace.details[identifier, name]

    def _next_value(self, key: SeriesKey) -> Values32:
        return np.full((1, *self.shape(key)[1:]), np.nan, np.float32)

    def _say(
        self, severity: Severity, month: Span, text: str, legacy: tuple[AnyLine, ...], hint: str, counted: bool
    ) -> None:
        message = Message(severity, text, self._place, hint, legacy, self._operation, counted=counted)
        self._workspace.messages.append(message)
        self._workspace.displays.append(Display(month, message))


class PartOfRun(Run):
    """The first part of a finished run, at whose end an operation's carryover is wanted.

    `values` are the series that the operation was given, cut short. What it stores and prints here is dropped.
    `whole` is the run as the operation was given it, and `covering` takes an unfinished interval's value from there.
    """

    def __init__(
        self,
        finished: Workspace,
        end: datetime,
        given: Mapping[SeriesKey, Values32],
        written: Mapping[SeriesKey, Values32],
        operation: tuple[str, str],
        place: Location | None,
    ) -> None:
        def workspace(period: Period) -> Workspace:
            series = {key: values[: period.length(key.interval)] for key, values in given.items()}
            own = replace(finished, displays=[], punched=[], messages=[], details=dict(finished.details))
            return replace(own, period=period, series=series)

        super().__init__(workspace(finished.period.until(end)), *operation, place)
        self.whole = Run(workspace(finished.period), *operation, place)
        self.messages, self._written = self._workspace.messages, written

    def result(self, key: SeriesKey) -> Values32:
        """A series as the operation left it in the whole run, cut short."""
        whole = self._written[key] if key in self._written else self.whole.values(key)
        return whole[: self.period.length(key.interval)]

    def _next_value(self, key: SeriesKey) -> Values32:
        return self.whole.covering(key)[self.period.length(key.interval) :][:1]
