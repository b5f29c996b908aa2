"""Converting between pandas objects and the package's own series."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace
from numbers import Real
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias
from warnings import warn

import numpy as np

from ..core.clock import DEFAULT_CLOCK, Clock
from ..core.keys import SeriesKey
from ..core.messages import Location, Message, input_error, raise_errors
from ..core.missing import from_codes
from ..core.unit_spellings import SpelledUnit, read_unit
from ..core.zones import ZoneMessage, mixed_zone_warnings
from ..series.clocks import in_zone_of
from ..series.data_types import DataType, builtin_data_types
from ..series.exchange import in_units, with_spelled_units
from ..series.formats import read_series_file
from ..series.labels import trace_labels
from ..series.screening import screened_file
from ..series.series import TimeSeries, from_times
from ..series.table.headings import read_heading
from .lost_units import earlier_units, remember

if TYPE_CHECKING:
    import pandas as pd

Frame: TypeAlias = "pd.Series[float] | pd.DataFrame"
FilePath = str | PathLike[str]


def read_series(
    path: FilePath, *, units: str | None = None, utc_offset: float | None = None, day_ends: int = 24
) -> Frame:
    """A series file in any supported format, in its own units or in `units`.

    The index is the end of each interval, missing is NaN, and `attrs` has the units and the data type. A file
    of several traces gives a DataFrame with a column for each; an attribute in which they differ is a dict by column.
    Times with a zone are moved to `utc_offset`, and `attrs["time_zone"]` has their hours from UTC. The days of a file
    without times, such as DATACARD, end at the hour `day_ends`. Raises InputError.
    """
    import pandas as pd

    found = read_series_file(Path(path), clock=Clock(utc_offset, day_ends))
    traces, warnings = screened_file([(series, builtin_data_types().get(series.type)) for series in found], str(path))
    for message in (*(warning for series in traces for warning in series.warnings), *warnings):
        warn(message.heading(), stacklevel=2)
    if units:
        try:
            traces = [in_units(one, units.upper()) for one in traces]
        except ValueError as fault:
            raise input_error(f"{fault}.", Location(str(path))) from None
    for series in traces:
        remember(series, str(path))
    if len(traces) == 1:
        return to_pandas(traces[0], traces[0].id or None)
    labels = trace_labels(traces)
    columns = list(map(to_pandas, traces, labels))
    frame = pd.concat(columns, axis=1, sort=True)
    for attribute in ("units", "type"):
        given = {label: column.attrs[attribute] for label, column in zip(labels, columns, strict=True)}
        frame.attrs[attribute] = given if len(set(given.values())) > 1 else given[labels[0]]
    zones = {label: series.time_zone for label, series in zip(labels, traces, strict=True)}
    if len(set(zones.values())) > 1:
        frame.attrs["time_zone"] = zones
        for message in mixed_zone_warnings(zones.items(), Location(str(path))):
            warn(message.heading(), stacklevel=2)
    elif traces[0].time_zone is not None:
        frame.attrs["time_zone"] = traces[0].time_zone
    return frame


def time_index(series: TimeSeries) -> "pd.DatetimeIndex":
    import pandas as pd

    return pd.DatetimeIndex(series.times().astype("datetime64[s]"), name="time")


def to_pandas(series: TimeSeries, name: str | None) -> Frame:
    import pandas as pd

    index = time_index(series)
    frame: Frame
    if series.values_per_step == 1:
        frame = pd.Series(series.values, index, name=name, copy=True)
    else:
        frame = pd.DataFrame(series.values, index, _value_columns(series.values_per_step), copy=True)
    frame.attrs.update(units=series.units, type=series.type)
    if series.time_zone is not None:
        frame.attrs["time_zone"] = series.time_zone
    return frame


def from_pandas(frame: Frame, key: SeriesKey, data_type: DataType | None) -> TimeSeries:
    """A pandas object as a deck's input, with warnings if its data type or units are in doubt. Raises InputError."""
    series, place = _series_of(frame, str(key), key.interval), Location(str(key))
    if data_type is None:
        return series
    name = _column_name(frame)
    warnings = [*series.warnings, *_type_warnings(_attribute(frame, name, "type").upper(), data_type, place)]
    warnings += () if series.units else _unit_warnings(series, name, data_type, place)
    return replace(series, warnings=tuple(warnings))


def traces_from_pandas(frame: Frame, source: str, clock: Clock = DEFAULT_CLOCK) -> list[TimeSeries]:
    """The series that a pandas object holds, as a file might: the inverse of `read_series`. Raises InputError.

    Each column of a DataFrame is a trace, unless they are value1, value2 and so on. Messages call it `source`.
    """
    import pandas as pd

    if not isinstance(frame, pd.Series | pd.DataFrame):
        raise TypeError(f"{source} must be a pandas Series or DataFrame, not {type(frame).__name__}")
    if frame.empty:
        raise input_error("There are no values.", Location(source), "Give one row for each interval.")
    columns: list[Frame] = []
    if isinstance(frame, pd.DataFrame) and list(frame.columns) != _value_columns(frame.shape[1]):
        columns = [column for _, column in frame.items()]
    traces = []
    for part in columns or [frame]:
        series, name = _series_of(part, source, None), _column_name(part)
        series = in_zone_of(clock, replace(series, type=_attribute(part, name, "type").upper()))
        raise_errors(series.warnings)
        if part.to_numpy().dtype == np.float32:
            series = replace(series, values=series.values.astype(np.float32))
        traces.append(replace(series, member=str(name)) if columns else series)
    return traces


def _series_of(frame: Frame, source: str, interval: int | None) -> TimeSeries:
    """The times, values, zone and units of a pandas object. Without `interval`, its times must show it.

    An index with a zone is put in UTC, and has an error among its `warnings` until it is moved to a deck's zone.
    """
    import pandas as pd

    place, index = Location(source), getattr(frame, "index", None)
    if not isinstance(index, pd.DatetimeIndex) or index.hasnans:
        hint = "Give a file's path, or a pandas Series indexed by the end of each interval."
        raise input_error("The input has no time index.", place, hint)
    name, faults = _column_name(frame), []
    if index.tz is None:
        zone = _zone_attribute(frame, name)
    else:
        hint = "Give utc_offset, or convert it to the deck's standard time and drop the zone with tz_localize(None)."
        faults.append(ZoneMessage("error", "The index has a time zone, and the deck's is not known.", place, hint))
        index, zone = index.tz_convert(None), 0
    try:
        values = frame.astype(np.float64).to_numpy(np.float64, na_value=np.nan)
    except (TypeError, ValueError) as fault:
        raise input_error(
            f"The values are not numbers: {fault}.", place, "Give floats, with NaN for missing."
        ) from None
    values = values[:, 0] if values.shape[1:] == (1,) else values
    times, minutes = index.to_numpy(), index.round("min").to_numpy()
    times = np.where(np.abs(times - minutes) < np.timedelta64(1, "s"), minutes, times)  # as in a logger's table
    series = replace(from_times(times, from_codes(values), interval, source), time_zone=zone, warnings=tuple(faults))
    return with_spelled_units(series, _attribute(frame, name, "units") or _attribute(frame, name, "unit"))


def _value_columns(count: int) -> list[str]:
    return [f"value{number + 1}" for number in range(count)]


def _column_name(frame: Frame) -> Hashable:
    import pandas as pd

    return frame.name if isinstance(frame, pd.Series) else frame.columns[0]


def _attribute(frame: Frame, name: Hashable, attribute: str) -> str:
    """One of `frame.attrs` for the column `name`. A DataFrame, and a column taken from it, may hold it by column."""
    given = frame.attrs.get(attribute)
    if isinstance(given, Mapping):
        if name not in given and attribute == "units":
            text = f"attrs['units'] has units by column, and none for {name!r}."
            raise input_error(text, hint="Set attrs['units'] to this series' units.")
        given = given.get(name)
    return str(given or "").strip()


def _zone_attribute(frame: Frame, name: Hashable) -> float | None:
    """The hours from UTC that `read_series` has noted. Anything else under that name is its owner's own remark."""
    given = frame.attrs.get("time_zone")
    given = given.get(name) if isinstance(given, Mapping) else given
    return float(given) if isinstance(given, Real) and abs(float(given)) < 24 else None


def _type_warnings(code: str, wanted: DataType, place: Location) -> Iterator[Message]:
    """A warning if the input has another data type. Flows get none: one run's SQIN is rightly another's QINE."""
    if code in builtin_data_types() and code != wanted.code and wanted.dimension not in ("L3/T", "L3"):
        text = f"The input has the data type {code} in its attrs, and is used as {wanted.code}."
        yield Message("warning", text, place, "Check that it is the right series.")


def _unit_warnings(series: TimeSeries, name: Hashable, wanted: DataType, place: Location) -> Iterator[Message]:
    """A warning if an input without units seems not to be in the standard ones.

    A unit in its name is not applied, because a name survives arithmetic that changes the unit.
    """
    named = read_heading(name).units if isinstance(name, str) else ()
    if earlier := earlier_units(series):
        spelling, evidence = earlier[1], f"its values are those read from {earlier[0]}, in {earlier[1]}"
    elif named:
        spelling, evidence = named[0], f"its name is {name!r}"
    else:
        return
    if read_unit(spelling) not in (SpelledUnit(wanted.units), SpelledUnit("CMS") if wanted.units == "CMSD" else ()):
        text = f"The input has no attrs['units'], so it is read in {wanted.units}; but {evidence}."
        yield Message("warning", text, place, "Set attrs['units'], which many operations of pandas drop.")
