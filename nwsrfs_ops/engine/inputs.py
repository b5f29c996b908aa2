"""One input series: finding its file, checking it against its definition, and fitting it to the run period."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from ..cards.lines import Line
from ..core.clock import Clock
from ..core.messages import InputError, Location, Message, has_errors, input_error
from ..core.period import Period, stamp
from ..deck.model import SeriesDefinition
from ..files.table.options import current_options, using
from ..files.writing import safe_name
from ..operations.framework.run import Values32
from ..series.clocks import in_zone_of, require_days_of
from ..series.data_types import DataType
from ..series.datacard.reader import ENDS_EARLY
from ..series.exchange import in_units
from ..series.formats import read_series_file
from ..series.intervals import interval_note, lengthened, time_scale_in
from ..series.labels import trace_labels
from ..series.screening import Finding, running_total_warnings, screened
from ..series.series import TimeSeries
from .input_values import value_faults

Binding = Path | TimeSeries
_MOST_NAMED = 8


@dataclass
class Input:
    """An input series of a run, with the messages about it.

    `series` is the whole record, in standard units, on the deck's clock and at its interval, or None if it could not
    be read; `values` are those of the run period. `findings` are about the whole record, and those within the period
    become `reading_messages`.
    """

    definition: SeriesDefinition
    path: Path | None = None
    series: TimeSeries | None = None
    values: Values32 | None = None
    opening_messages: list[Message] = field(default_factory=list)
    reading_messages: list[Message] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    @property
    def source(self) -> str:
        return str(self.path) if self.path else "the given series"


def stored_file_names(definition: SeriesDefinition) -> tuple[str, str]:
    """The DATACARD and CSV file names of a series that has no file card."""
    key = definition.stored_as or definition.key
    return safe_name(f"{key.id}.{key.type}{key.interval:02}"), safe_name(f"{key}.csv")


def default_path(definition: SeriesDefinition, folder: Path) -> Path | None:
    """The file that the deck names for an input.

    If no file or several fit the name, it is the name as typed, which `open_input` then refuses.
    """
    name = definition.file_name
    paths = [folder / name.lstrip("/")] if name else [folder / stored for stored in stored_file_names(definition)]
    if exact := next(filter(os.path.isfile, paths), None):
        return exact
    from ..files.file_names import files_meant, typed_paths, with_slashes

    paths = typed_paths(folder, name) if name else [path for path in paths if not os.path.isdir(path)]
    found = files_meant(paths)
    if len(found) == 1:
        return found[0]
    if found:
        return next(path for path in paths if files_meant([path]))
    return folder / with_slashes(name) if name else None


def open_input(definition: SeriesDefinition, data_type: DataType, binding: Binding, clock: Clock) -> Input:
    """Read an input, and give it the deck's clock, interval and units. Errors do not raise: they are its messages."""
    opened = Input(definition, binding if isinstance(binding, Path) else None)
    try:
        if isinstance(binding, Path):
            series = _series_in_file(definition, data_type, binding, clock)
        else:
            series = in_zone_of(clock, binding)
        opened.opening_messages += series.warnings
        if not has_errors(series.warnings):
            opened.series = _checked_and_converted(series, data_type, opened, clock)
    except InputError as fault:
        opened.opening_messages += fault.messages
    return opened


def _series_in_file(definition: SeriesDefinition, data_type: DataType, path: Path, clock: Clock) -> TimeSeries:
    if not os.path.exists(path):
        from ..files.file_names import ambiguous, files_meant

        if len(candidates := files_meant([path])) > 1:
            raise ambiguous(str(path), candidates, definition.file_place)
        hint = f"Correct the name, give its folder with --data-dir, or bind a file with --series {definition.key}=FILE."
        legacy = f"0**ERROR** Unable to open DATACARD-TS file: {path}"
        text = f"The data file {path} does not exist."
        raise InputError(Message("error", text, definition.file_place, hint, (legacy,), routine="CARDLO"))
    with using(current_options().for_series((definition.key, definition.stored_as), path)):
        is_instant = data_type.time_scale == "INST"
        found = read_series_file(path, definition.key.interval, instantaneous=is_instant, clock=clock)
    return found[0] if len(found) == 1 else _series_meant(definition, found, path)


def _series_meant(definition: SeriesDefinition, found: list[TimeSeries], path: Path) -> TimeSeries:
    """The one of a file's several series that has the definition's identifier and type. Raises InputError."""
    key = definition.stored_as or definition.key
    named = [series for series in found if (series.id, series.type) == (key.id, key.type)]
    matches = [series for series in named if series.interval == key.interval] or named
    if len(matches) == 1:
        return matches[0]
    labels = trace_labels(matches) if matches else list(dict.fromkeys(map(_named, found)))
    listed = ", ".join(labels[:_MOST_NAMED]) + ", ..." * (len(labels) > _MOST_NAMED)
    text = (
        f"{path} holds {len(found)} series, and {definition.key} needs one."
        f" {len(matches) or 'None'} of them have the identifier {key.id} and the type {key.type}"
    )
    text += f"{':' if matches else '; it has'} {listed}." if listed else "."
    hint = f"Put the one that is meant in a file of its own; in a table, pick it with --column {definition.key}=NAME."
    raise input_error(text, definition.file_place, hint)


def _named(series: TimeSeries) -> str:
    return f"{series.id} {series.type}".strip() if series.type else series.description or series.id


def _checked_and_converted(series: TimeSeries, data_type: DataType, opened: Input, clock: Clock) -> TimeSeries:
    key, place, source = opened.definition.key, opened.definition.file_place, opened.source
    if key.interval % series.interval:
        text = f"{source} has an interval of {series.interval} hours, and {key} needs {key.interval}."
        raise input_error(text, place, "Give that interval or one that divides it, or convert with CHANGE-T.")
    require_days_of(clock, series, f"{opened.path}, read as {key}," if opened.path else f"The input {key}", place)
    if series.values_per_step != data_type.values_per_step:
        text = (
            f"{source} has {series.values_per_step} values per interval, and {key} needs {data_type.values_per_step}."
        )
        raise input_error(text, place, "Give a CSV file with that many columns: value1, value2 and so on.")
    if series.type and series.type != key.type:
        legacy = (
            Line(
                "0**WARNING** in CARDLO - DATACARD data type ({:A4}) does not match requested type ({:A4}).",
                series.type,
                key.type,
            ),
            f"0**NOTE** DATACARD file name is: {source}",
        )
        text = f"{source} has the data type {series.type}, and is used as {key.type}."
        opened.opening_messages.append(
            Message("warning", text, place, "Check that it is the right file.", legacy, routine="CARDLO")
        )
    series, opened.findings = screened(series, data_type, gaps_allowed=data_type.missing_allowed)
    opened.opening_messages += running_total_warnings(series, data_type, str(opened.path or key))
    if series.interval != key.interval:
        series = _at_decks_interval(series, data_type, opened, clock)
    try:
        as_defined = replace(series, type=key.type, units=series.units or data_type.units)
        values = in_units(as_defined, data_type.units).values
    except ValueError as fault:
        raise input_error(
            f"The units of {source} do not suit {key}: {fault}.", place, "Correct the file's units."
        ) from None
    if np.isinf(values).any():
        raise input_error(f"{source} holds a value that is too large.", place, "Correct it, or mark it as missing.")
    return replace(series, values=values, units=data_type.units)


def _at_decks_interval(shorter: TimeSeries, data_type: DataType, opened: Input, clock: Clock) -> TimeSeries:
    key = opened.definition.key
    place = Location(str(opened.path or key))
    time_scale = time_scale_in(shorter.units or data_type.units, data_type.time_scale, place)
    series, steps = lengthened(shorter, key.interval, time_scale, clock, trim=True)
    if not len(series.values):
        text = f"{opened.source} goes from {stamp(shorter.start)} to {stamp(shorter.end)}, and gives no value of {key}."
        raise input_error(text, opened.definition.file_place, f"Give values for whole {key.interval}-hour intervals.")
    opened.findings = [finding.lengthened(shorter, steps) for finding in opened.findings]
    opened.opening_messages.append(interval_note(shorter, series, str(key), place))
    return series


def fit_to_period(opened: Input, period: Period) -> None:
    """Set the input's values for `period`, and its messages about gaps and coverage."""
    series, data_type = opened.series, opened.definition.data_type
    if series is None or data_type is None:
        return
    opened.values = np.asarray(series.over(period), np.float32)
    opened.values.flags.writeable = False
    opened.reading_messages = list(_coverage_faults(opened, series, period, data_type.missing_allowed))
    opened.reading_messages += value_faults(opened.definition, series, opened.findings, period, opened.source)
    if _ends_early(series, period):  # one message for one fault
        opened.opening_messages = [m for m in opened.opening_messages if not m.text.startswith(ENDS_EARLY)]


def _ends_early(series: TimeSeries, period: Period) -> bool:
    """Whether the series lacks the period's last value, which for a daily one may be well before the run's end."""
    return bool(period.length(series.interval)) and series.end < period.clock.step_start(period.end, series.interval)


def _coverage_faults(opened: Input, series: TimeSeries, period: Period, missing_allowed: bool) -> Iterator[Message]:
    place: Location | None = opened.definition.file_place
    first, last = period.spelled_ends()
    if series.start > period.start and period.length(series.interval):
        text = f"{opened.source} starts at {stamp(series.start)}, after the run does ({first})."
        if missing_allowed:
            yield Message("warning", f"{text} The time before is missing.", place, "Check that this is meant.")
        else:
            yield Message("error", text, place, "Give the earlier data, or start later with --start.")
    if _ends_early(series, period):
        text = f"{opened.source} ends at {stamp(series.end)}, before the run does ({last})."
        # A header that gives the shorter period shows that the file is whole, and the legacy then fills in -999.
        if missing_allowed and series.declared_end == series.end:
            yield Message("warning", f"{text} The time after is missing.", place, "Check that this is meant.")
        else:
            yield Message("error", text, place, "Give the whole record, or end sooner with --end.")
