"""Converting a series file to another format."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..cards.numbers import shortest
from ..core.clock import DEFAULT_CLOCK, Clock
from ..core.keys import INTERVALS, SeriesKey
from ..core.messages import InputError, Location, Message, input_error
from ..core.units import known_units
from ..core.zones import mixed_zone_warnings, without_zone_messages, zone_name
from ..files.file_names import unpacked_name
from ..series.clocks import require_days_of
from ..series.data_types import DataTypes
from ..series.datacard.header import ValueFormat
from ..series.datacard.writer import datacard_text, format_values, lossless_format
from ..series.exchange import in_units
from ..series.formats import read_series_file
from ..series.intervals import interval_note, lengthened, time_scale_in
from ..series.labels import trace_labels
from ..series.screening import screened_file
from ..series.series import TimeSeries
from ..series.table.writer import csv_text

_ID_WIDTH, _TYPE_WIDTH, _DESCRIPTION_WIDTH = 12, 4, 20


class SeriesOptions(NamedTuple):
    """The identifier and type for a file that gives none, and the interval, units, value format and clock to write."""

    id: str = ""
    type: str = ""
    interval: int | None = None
    units: str = ""
    value_format: ValueFormat | None = None
    clock: Clock = DEFAULT_CLOCK


def convert_series(
    path: Path, target: str, options: SeriesOptions, data_types: DataTypes
) -> tuple[str | bytes, list[Message]]:
    """The converted file's content, and the warnings. Raises InputError."""
    place, named = Location(str(path)), _key_in_name(path, data_types)
    if options.type and options.type not in data_types:
        raise input_error(
            f"{options.type!r} is not a known data type.", hint="Correct it, or add it with --data-types FILE."
        )
    instantaneous = bool(options.type) and data_types[options.type].time_scale == "INST"
    wanted = options.interval or named.interval or None
    traces = read_series_file(path, wanted, instantaneous=instantaneous, clock=options.clock)
    if wanted and not options.interval and (shorter := [s.interval for s in traces if s.interval < wanted]):
        text = f"The file's name gives an interval of {wanted} hours, and its values have one of {shorter[0]}."
        raise input_error(text, place, "Give --interval to say which is to be written.")
    messages = [warning for series in traces for warning in series.warnings]
    _refuse_one_name_for_several(traces, options, place)
    traces = [_labelled(series, options, named, data_types) for series in traces]
    traces, warnings = screened_file([(series, data_types.get(series.type)) for series in traces], str(path))
    messages += warnings
    traces = [_at_interval(series, options, data_types, place, messages) for series in traces]
    traces = [_in_units(series, options.units, place) for series in traces]
    if target == "netcdf":
        from ..series.netcdf import netcdf_bytes

        return netcdf_bytes(traces), messages
    if target == "pi-xml":
        return _as_pi_xml(traces, place, messages), messages
    zones = sorted({zone_name(series.time_zone) for series in traces if series.time_zone})
    if mixed := mixed_zone_warnings(zip(trace_labels(traces), (s.time_zone for s in traces), strict=True), place):
        messages = [*without_zone_messages(messages), *mixed]
    elif zones and options.clock.utc_offset is None:
        text = f"The time zone ({', '.join(zones)}) is not written: {target.upper()} has no place for it."
        messages.append(Message("warning", text, place, "PI-XML and NetCDF would keep it."))
    if target == "csv":
        return csv_text(traces, for_conversion=True), messages
    return "".join(_as_datacard(series, options, place, messages) for series in traces), messages


def _refuse_one_name_for_several(traces: list[TimeSeries], options: SeriesOptions, place: Location) -> None:
    for option in ("id", "type"):
        if getattr(options, option) and len({getattr(series, option) for series in traces}) > 1:
            text = f"The file holds different series, and --{option} would give them all one name."
            raise input_error(text, place, f"Leave --{option} out.")


def _as_pi_xml(traces: list[TimeSeries], place: Location, messages: list[Message]) -> str:
    from ..series.pi_xml import pi_xml_text

    for option, element in (("id", "locationId"), ("type", "parameterId")):
        if not all(getattr(series, option) for series in traces):
            messages.append(Message("warning", f"{element} is left blank.", place, f"Give it with --{option}."))
    try:
        return pi_xml_text(traces)
    except InputError as fault:
        raise InputError(*(replace(message, location=place) for message in fault.messages)) from None


def _key_in_name(path: Path, data_types: DataTypes) -> SeriesKey:
    """The series that a file named ID.TYPE.DT holds; a blank key for any other name."""
    with suppress(ValueError):
        key = SeriesKey.parse(unpacked_name(path).stem)
        if key.type in data_types and key.interval in INTERVALS:
            return key
    return SeriesKey()


def _labelled(series: TimeSeries, options: SeriesOptions, named: SeriesKey, data_types: DataTypes) -> TimeSeries:
    """The series with the identifier, type and units that the options, its file or the file's name give."""
    code = options.type or series.type or named.type
    units = series.units or (data_types[code].units if code in data_types else "")
    time_scale = series.time_scale or (data_types[code].time_scale if code in data_types else "")
    return replace(series, id=options.id or series.id or named.id, type=code, units=units, time_scale=time_scale)


def _at_interval(
    series: TimeSeries, options: SeriesOptions, data_types: DataTypes, place: Location, messages: list[Message]
) -> TimeSeries:
    """The series at the interval that was asked for. Raises InputError."""
    interval = options.interval or series.interval
    if interval == series.interval:
        return series
    if interval % series.interval:
        text = f"The file's interval is {series.interval} hours, not {interval}."
        raise input_error(text, place, f"Give --interval a multiple of {series.interval}, or leave it out.")
    time_scale = data_types[series.type].time_scale if series.type in data_types else series.time_scale
    if not time_scale:
        text = f"The data type is not known, so the {series.interval}-hour values cannot be picked, summed or averaged."
        raise input_error(text, place, "Give it with --type, such as QIN, MAP or MAT.")
    require_days_of(options.clock, series, "The series", place)
    longer = lengthened(series, interval, time_scale_in(series.units, time_scale, place), options.clock).series
    if not len(longer.values):
        raise input_error(f"No value stands at the end of a {interval}-hour interval.", place, "Check --day-ends.")
    if (note := interval_note(series, longer, series.type, place)) not in messages:
        messages.append(note)
    return longer


def _in_units(series: TimeSeries, units: str, place: Location) -> TimeSeries:
    if not units or units == series.units:
        return series
    if not series.units:
        raise input_error("The file does not say what units it is in.", place, "Give its data type with --type.")
    try:
        return in_units(series, units)
    except ValueError as fault:
        raise input_error(
            f"{fault}.", place, "Give a unit of the same dimension, such as MM, IN, DEGF or CFS."
        ) from None


def _has_digits_beyond(series: TimeSeries, decimals: int) -> bool:
    small = np.unique(series.values[np.abs(series.values) < 1e-3])
    return any(len(shortest(value).partition(".")[2]) > decimals for value in small)


def _as_datacard(series: TimeSeries, options: SeriesOptions, place: Location, messages: list[Message]) -> str:
    if series.values_per_step > 1:
        text = f"DATACARD holds one value per interval, and this series has {series.values_per_step}."
        raise input_error(text, place, "Keep it as CSV, which a deck reads too.")
    require_days_of(options.clock, series, "The series", place)
    if series.units not in known_units():
        text = (
            f"{series.units!r} is not a known unit." if series.units else "The file does not say what units it is in."
        )
        raise input_error(text, place, "Give its data type with --type, or a unit code in a column named units.")
    if not series.type:
        messages.append(Message("warning", "The data type in the header is left blank.", place, "Give it with --type."))
    if len(series.id) > _ID_WIDTH:
        messages.append(
            Message("warning", f"The identifier is cut to {series.id[:_ID_WIDTH]!r}.", place, "Give one with --id.")
        )
    if len(series.type) > _TYPE_WIDTH:
        text = f"The data type is cut to {series.type[:_TYPE_WIDTH]!r}."
        messages.append(Message("warning", text, place, "Give one with --type."))
    if series.member not in series.description[:_DESCRIPTION_WIDTH]:
        series = replace(series, description=f"{series.member} {series.description}")
    exact = lossless_format(series.values, series.decimals or 0)
    value_format = options.value_format or exact
    if "*" in format_values(series.values, value_format) or np.isinf(series.values).any():
        raise input_error(
            f"Some values do not fit {value_format}.", place, f"Use --format {exact}, or leave --format out."
        )
    if value_format.decimals < lossless_format(series.values).decimals:
        messages.append(Message("warning", f"{value_format} drops digits.", place, f"{exact} would keep them."))
    elif _has_digits_beyond(series, value_format.decimals):
        text = f"{value_format} drops digits of the smallest values."
        messages.append(Message("warning", text, place, "CSV would keep them."))
    return datacard_text(series, value_format, options.clock)
