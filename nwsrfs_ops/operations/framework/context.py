"""What an operation is given to check its values."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...cards.lines import AnyLine, Line
from ...core.keys import INTERVALS, SeriesKey
from ...core.messages import Location, Message, Severity, has_errors
from ...schema.fields import Integer, Number, Series, Value
from ...schema.spec import IncompleteSpecError, Origin, Spec
from ...series.data_types import DataType
from ..ratings.lookup import find_rating
from ..ratings.rating import Rating
from .series_table import Use
from .surroundings import Surroundings


class AbandonOperation(Exception):  # noqa: N818 - it steers the set-up; the error itself is already a message
    """Raised to end a build, after an error that makes the operation's other values meaningless."""


class StopReading(AbandonOperation):
    """Raised to end a build where the original stops reading too, and takes the next card for an identifier card."""


class Adjustment(NamedTuple):
    """A given number that the operation replaces by `used` or, if that is None, ignores. `element` counts from 0."""

    origin: Origin
    element: int | None
    given: Number
    used: Number | None

    @property
    def outcome(self) -> str:
        return "ignores this value" if self.used is None else f"uses {self.used:g} instead"

    def note(self) -> Message:
        name = self.origin.field.name + ("" if self.element is None else f"[{self.element + 1}]")
        return Message("note", f"{name} is {self.given:g}, but the operation {self.outcome}.", self.origin.place)


class Context:
    """One operation's view of the deck while it is built.

    A message has a sentence for the user, then its lines in the legacy listing; without a sentence it appears in the
    listing alone. `at` names the field at fault. A field of a group is that of the row which `each` gave last.
    """

    def __init__(
        self, spec: Spec, surroundings: Surroundings, name: str, place: Location | None, *, after_error: bool = False
    ) -> None:
        self.surroundings, self.name = surroundings, name
        self.english, self.calibration = surroundings.english, surroundings.calibration
        self.messages: list[Message] = []
        self.adjustments: list[Adjustment] = []
        self.uses: list[tuple[Use, SeriesKey]] = []
        self.to_clear: list[SeriesKey] = []
        self.intervals: set[int] = set()
        self.consulted: set[tuple[str, str]] = set()  # when one of these changes, this one is built again
        self.ratings: set[str] = set()  # the names of those asked for
        self.lacking_ratings: set[str] = set()  # those of them without which the operation cannot run
        self.stopped_reading = self.has_tolerated = False
        self.strict_messages: list[Message] = []  # once it has: the messages of a build that tolerates nothing
        self._unequal: dict[tuple[Location, int], tuple[int, list[str]]] = {}
        self._visited: list[Spec] = []
        self._spec, self._table, self._place, self._after_error = spec, surroundings.table, place, after_error

    @property
    def failed(self) -> bool:
        return self._after_error or has_errors(self.messages)

    def each(self, rows: Sequence[Spec], count: int = 0) -> Iterator[Spec]:
        """The rows of a group. Messages point at the latest. The build ends if there are fewer than `count`."""
        for row in rows:
            self._visited.append(row)
            yield row
        if len(rows) < count:
            raise IncompleteSpecError

    def adjusted(self, at: str, used: Value | None) -> None:
        """Say that the number or list `at` is used as `used`, in the card's units, or with None that it is ignored.

        Numbers that stay as given are passed over. A warning about the field makes this call needless.
        """
        for given, origin in self._lookup(at):
            if not isinstance(given, tuple):
                numbers: list[tuple[int | None, Value, Value | None]] = [(None, given, used)]
            else:
                kept = used if isinstance(used, tuple) else ()
                numbers = [(n, one, kept[n] if n < len(kept) else None) for n, one in enumerate(given)]
            self.adjustments += (
                Adjustment(origin, element, before, after)
                for element, before, after in numbers
                if isinstance(before, Number) and isinstance(after, Number | None) and before != after
            )
            return

    def error(self, text: str, *legacy: AnyLine, at: str = "", hint: str = "") -> None:
        self._say("error", text, legacy, at, hint)

    def warning(self, text: str, *legacy: AnyLine, at: str = "", hint: str = "", counted: bool = True) -> None:
        """Give a warning. Without legacy lines, it is about something that the original accepted silently."""
        self._say("warning", text, legacy, at, hint, counted)

    def tolerates(self) -> bool:
        """Whether to go on after a fault that the original refuses, but that only affects a display.

        It is asked once the fault is found. The operation is then built a second time, with the answer no, and a run
        under `--compat program` fails with the errors of that build.
        """
        self.has_tolerated = not self.surroundings.is_strict
        return self.has_tolerated

    def echo(self, *legacy: AnyLine) -> None:
        """Add lines to the listing that are neither an error nor a warning."""
        self._say("note", "", legacy, "", "")

    def earlier(self, identifier: str, name: str) -> object:
        """An operation before this one, or None if there is none or it had errors."""
        self.consulted.add((identifier, name))
        return self.surroundings.earlier.get((identifier, name))

    def has_earlier(self, identifier: str, name: str) -> bool:
        return (identifier, name) in self.surroundings.earlier

    def rating(self, name: str, *, at: str = "", needed: bool = True) -> Rating | None:
        """A rating with at least two points; otherwise None, after the errors or a warning.

        A rating that may be defined outside the deck gets only the warning. An operation must then refuse to run
        if the rating is `needed`, and else do without it.
        """
        self.ratings.add(name)
        ratings = self.surroundings.ratings
        if ratings is None and self.calibration and not needed and not self.tolerates():
            ratings = {}
        rating, faults = find_rating(name, ratings, calibration=self.calibration, needed=needed)
        if needed and rating is None:
            self.lacking_ratings.add(name)
        for fault in faults:
            self._say(fault.severity, fault.text, fault.legacy, at, fault.hint, fault.counted)
        return rating

    def find(self, key: SeriesKey) -> DataType | None:
        """The data type of a defined series, without any message."""
        return self._table.find(key)

    def data_type(self, code: str) -> DataType | None:
        return self._table.data_types.get(code)

    def check_series(
        self,
        key: SeriesKey,
        *,
        dimension: str | None = None,
        missing: bool = True,
        values: int | None = 1,
        units: str = "",
        at: str = "",
    ) -> DataType | None:
        """The data type of a series that is defined and fit for its use; otherwise None, after the errors.

        `missing` says whether the type may allow missing values. None accepts any dimension or count of values.
        Other `units` than these get a warning. `at` is needed only where several fields may name the series.
        """
        kind = self.find(key)
        if kind is None:
            self._undefined(key, self._series_place(key, at))
            return None
        faults = list(self._table.unfit(key, None, dimension, missing, values))
        self.messages += (replace(fault, location=self._series_place(key, at)) for fault in faults)  # slow to find
        if units:
            self.expect_units(key, units)
        return None if faults else kind

    def expect_units(self, key: SeriesKey, units: str) -> None:
        """Warn of a series in other units than the equations take, which the original did not notice."""
        kind = self.find(key)
        if kind and kind.units != units and not self.failed:
            text = f"The series {key} is kept in {kind.units}, but its numbers are taken as {units} here."
            self.messages.append(Message("warning", text, self._series_place(key), f"Use a data type in {units}."))

    def reads(self, *keys: SeriesKey) -> None:
        """Declare the series that must hold values by now. This and the next two pass over unused keys."""
        for key in self._use("reads", keys):
            if key not in self._table.filled:
                text = "" if self._table.may_be_filled(key) else f"The series {key} has no values at this point."
                hint = "Make it an INPUT series, or compute it in an earlier operation."
                legacy = Line(
                    "0**ERROR** NO VALUES HAVE BEEN ASSIGNED TO THE INPUT TIME SERIES: TSID={:A8}"
                    " DTYPE={:A4} ITIME={:I2}",
                    *key,
                )
                self.messages.append(Message("error", text, self._series_place(key), hint, (legacy,)))

    def shows(self, *keys: SeriesKey) -> None:
        """Like `reads`, for a display that can do without values. A series that has none yet is tolerated."""
        if self.surroundings.is_strict:
            self.reads(*keys)
            return
        for key in self._use("reads", tuple(dict.fromkeys(keys))):
            if not self._table.may_be_filled(key) and self.tolerates() and not self.failed:
                text = f"The series {key} has no values at this point, and is shown as zeros."
                hint = "Make it an INPUT series, or compute it in an earlier operation."
                self.messages.append(Message("warning", text, self._series_place(key), hint))

    def replaces(self, *keys: SeriesKey) -> None:
        self._table.filled.update(self._use("replaces", keys))

    def adds_to(self, *keys: SeriesKey) -> None:
        """Declare the series that are added to. One without values yet gets a CLEAR-TS before this operation."""
        for key in self._use("adds", keys):
            if key not in self._table.filled and not self.failed:
                self.to_clear.append(key)
                self.echo(
                    Line(
                        "0**NOTE** A CLEAR-TS OPERATION AUTOMATICALLY INSERTED FOR TIME SERIES"
                        " ID={:A8} TYPE={:A4} IDT={:I2} HOURS.",
                        *key,
                    )
                )
            self._table.filled.add(key)

    def needs_interval(self, hours: int) -> None:
        """Count `hours` towards the listing's minimum time interval for the segment."""
        if hours in INTERVALS:
            self.intervals.add(hours)

    def _use(self, use: Use, keys: tuple[SeriesKey, ...]) -> list[SeriesKey]:
        defined = [key for key in keys if key and self.find(key)]
        for key in defined:
            self.uses.append((use, key))
            if self._table.implicit:
                self._table.first_use.setdefault(key, (use, self._series_place(key)))
                self._table.filled.add(key)
        return defined

    def _undefined(self, key: SeriesKey, place: Location | None) -> None:
        """Report an undefined series. Those that fail through one interval field share one message, at that field."""
        message, field = self._table.undefined(key, place), self._interval_place(key, place)
        other = self._table.at_other_interval(key)
        if field and key.interval not in INTERVALS:
            message = replace(message, location=field)
        elif field and other and message.text:
            first, names = self._unequal.setdefault((field, other.interval), (len(self.messages), []))
            names.append(f"{key.id}.{key.type}")
            if len(names) > 1:
                text = f"The series {', '.join(names)} are defined with an interval of {other.interval} hours,"
                self.messages[first] = replace(self.messages[first], text=f"{text} not {key.interval}.", location=field)
                message = replace(message, text="")
        self.messages.append(message)

    def _lookup(self, name: str = "") -> Iterator[tuple[Value, Origin]]:
        """The values with this name, or else all: first those of the rows visited, the latest row first."""
        for spec in (*reversed(self._visited), self._spec):
            if name and (origin := spec.origin_of(name)):
                yield spec[name], origin
            elif not name or spec is self._spec:
                yield from ((value, one) for path, value, one in spec.all_values() if name in ("", path[-1]))

    def _interval_place(self, key: SeriesKey, place: Location | None) -> Location | None:
        """The field that gave the series at `place` its interval: its own, or else one that others share."""
        for _, (field, own_place, parts, _) in self._lookup():
            if own_place == place and isinstance(field, Series) and field.interval_columns and parts:
                return parts[-1]
            if own_place == place and isinstance(field, Series) and isinstance(field.every, str):
                return self._spec.place_of(field.every)
        for value, (field, own_place, *_) in self._lookup():
            if isinstance(field, Integer) and field.unit == "h" and value == key.interval:
                return own_place
        return None

    def _series_place(self, key: SeriesKey, at: str = "") -> Location | None:
        """The field that names the series or, failing that, its identifier alone."""
        fallback = None
        for value, origin in self._lookup(at):
            if isinstance(value, SeriesKey) and value[:2] == key[:2] and value.interval in (0, key.interval):
                if value or origin.field.default is None:  # a blank in an optional field is no fault
                    return origin.place or self._place
                fallback = origin.place
            elif isinstance(value, str) and value == key.id:
                fallback = fallback or origin.place
        return fallback or self._place

    def _say(
        self, severity: Severity, text: str, legacy: tuple[AnyLine, ...], at: str, hint: str, counted: bool = True
    ) -> None:
        origin = next((origin for _, origin in self._lookup(at)), None) if at else None
        # An unreadable field stands as 0, and complaints about that 0 would mislead.
        if origin.unreadable if origin else self._spec.unreadable_fields():
            return
        place = (origin and origin.place) or self._place
        self.messages.append(Message(severity, text, place, hint, legacy, counted=counted))
