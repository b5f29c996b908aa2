"""Reading CF NetCDF: every numeric variable along a time axis, split by station and ensemble member."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.extras import optional_import
from ...core.keys import INTERVAL_HINT, INTERVALS
from ...core.limits import MOST_SERIES, MOST_STEPS, MOST_VALUES, refuse_many
from ...core.messages import InputError, Location, input_error
from ...core.missing import ACCUMULATED, from_codes
from ...core.precision import LARGEST_REAL
from ...core.zones import zone_warnings
from ..exchange import cf_unit, type_code, with_spelled_units
from ..series import TimeSeries, from_times
from .vocabulary import ACCUMULATED_FLAG, CELL_METHODS, COMPONENT, LAYOUT_VERSION

_TIME_UNITS = re.compile(
    r"(?P<origin>\w+ +since +\d+-\d+-\d+(?:[T ]+\d+:\d+(?::[\d.]+)?)?) *"
    r"(?P<zone>Z|UTC|GMT|(?P<sign>[+-]?)(?P<hours>[01]?\d)(?::?(?P<minutes>[0-5]\d))?)?",
    re.A | re.I,
)
_CALENDARS = ("standard", "gregorian", "proleptic_gregorian")
_FEWER = "Select the series and the period that you need."
_MOST_SECONDS = 1e12


class _Axis(NamedTuple):
    times: NDArray[np.datetime64]
    interval: int | None
    zone: float | None


def parse_netcdf(data: bytes, file: str, interval: int | None = None) -> list[TimeSeries]:
    """Every series, on the file's own clock. `interval` is for those without time bounds. Raises InputError."""
    netcdf = optional_import("netCDF4", "netcdf")
    try:
        with netcdf.Dataset("series.nc", memory=data) as dataset:
            return _File(netcdf, dataset, Location(file), interval).series()
    except InputError:
        raise
    except (OSError, RuntimeError, ValueError, LookupError, TypeError, AttributeError, OverflowError) as fault:
        text = f"Cannot read the NetCDF file: {getattr(fault, 'strerror', None) or fault}."
        raise input_error(text, Location(file), "Check that it is whole and follows the CF conventions.") from None


def _text(variable: Any, attribute: str) -> str:
    return str(getattr(variable, attribute, "")).strip()


def _numbers(stored: Any) -> NDArray[np.floating]:
    values: Any = np.ma.asarray(stored)
    return np.asarray(values.astype(np.float32 if values.dtype == np.float32 else np.float64).filled(np.nan))


class _File:
    def __init__(self, netcdf: Any, dataset: Any, place: Location, interval: int | None) -> None:
        self.netcdf, self.place, self.interval = netcdf, place, interval
        self.variables: dict[str, Any] = dataset.variables
        self.series_count = self.value_count = 0
        if getattr(dataset, "nwsrfs_layout", LAYOUT_VERSION) != LAYOUT_VERSION:
            raise input_error("The file has the layout of a later version.", place, "Update nwsrfs-ops.")

    def series(self) -> list[TimeSeries]:
        variables = self.variables.values()
        links = ("bounds", "ancillary_variables", "coordinates")
        auxiliary = {name for v in variables for link in links for name in _text(v, link).split()}
        clocks = {v.dimensions[0]: v for v in reversed(variables) if v.ndim == 1 and " since " in _text(v, "units")}
        clocks |= {
            name: self.variables[name] for name in clocks if " since " in _text(self.variables.get(name), "units")
        }
        found: list[TimeSeries] = []
        for variable in variables:
            along = [name for name in variable.dimensions if name in clocks]
            is_data = variable.name not in auxiliary and " since " not in _text(variable, "units")
            if along and is_data and np.dtype(variable.dtype).kind in "fiu":
                time = max(along, key=lambda name: (clocks[name].size, name == "time"))
                found += self._split(variable, time, self._axis(clocks[time], variable))
        if not found:
            hint = "It needs a variable along a time coordinate with units such as 'hours since 1990-01-01'."
            raise input_error("The NetCDF or HDF5 file holds no time series.", self.place, hint)
        return found

    def _read(self, variable: Any, most: int = MOST_VALUES) -> Any:
        """A variable's values. Its size is checked first, since a small file can declare any size."""
        refuse_many(variable.name, math.prod(variable.shape), "values", most, self.place, _FEWER)
        return variable[...]

    def _count(self, series: int, values: int) -> None:
        self.series_count += series
        self.value_count += values
        refuse_many("The file", self.series_count, "series or more", MOST_SERIES, self.place, _FEWER)
        refuse_many("The file", self.value_count, "values or more", MOST_VALUES, self.place, _FEWER)

    def _axis(self, time: Any, variable: Any) -> _Axis:
        units, calendar = _TIME_UNITS.fullmatch(_text(time, "units")), _text(time, "calendar").lower() or "standard"
        if not units or calendar not in _CALENDARS:
            text = f"Cannot use times in {_text(time, 'units')!r} with the calendar {calendar}."
            raise input_error(text, self.place, "Use the standard calendar and units like 'hours since 1990-01-01'.")
        zone = int(units["hours"] or 0) + int(units["minutes"] or 0) / 60 if units["zone"] else None
        zone = -zone if zone and units["sign"] == "-" else zone
        bounded = _text(time, "bounds") in self.variables
        stamps = self._seconds(time, units["origin"], calendar)
        interval = None
        if bounded and len(stamps):
            bounds = self._seconds(self.variables[time.bounds], units["origin"], calendar)
            hours = np.unique(np.ptp(bounds, axis=1)) / 3600
            if len(hours) > 1 or hours[0] not in INTERVALS:
                lengths = " and ".join(f"{length:g}" for length in hours[:2])
                raise input_error(f"The intervals of {time.name} are {lengths} hours long.", self.place, INTERVAL_HINT)
            interval = int(hours[0])
            stamps = stamps if _time_scale(variable, time.name) == "INST" else bounds.max(axis=1)
        return _Axis(stamps.astype("datetime64[s]"), interval, zone)

    def _seconds(self, variable: Any, units: str, calendar: str) -> NDArray[np.int64]:
        """Seconds from 1970 on the file's own clock."""
        epoch, next_day = (self.netcdf.date2num(datetime(1970, 1, day), units, calendar) for day in (1, 2))
        per_day = round(float(next_day - epoch))
        seconds = np.rint(
            (_numbers(self._read(variable, MOST_STEPS * variable.ndim)).astype(np.float64) - epoch) * (86400 / per_day)
        )
        if not (np.abs(seconds) < _MOST_SECONDS).all():
            raise input_error(f"{variable.name} has a missing or impossible time.", self.place, "Correct the times.")
        return np.asarray(seconds, np.int64)

    def _split(self, variable: Any, time: str, axis: _Axis) -> Iterator[TimeSeries]:
        kept = [time, *(name for name in variable.dimensions if re.fullmatch(rf"{COMPONENT}(_\d+)?", name))]
        others = [name for name in variable.dimensions if name not in kept]
        sizes = dict(zip(variable.dimensions, variable.shape, strict=True))
        self._count(0, math.prod(variable.shape))
        roles = [self._role(name, sizes[name], variable) for name in others]
        self._count(math.prod(sizes[name] for name in others), 0)
        values = self._values(variable).transpose([variable.dimensions.index(name) for name in others + kept])
        shared_names = self._names(variable)
        for index in np.ndindex(values.shape[: len(others)]):
            names, steps = dict(shared_names), slice(None)
            for dimension, (role, labels), position in zip(others, roles, index, strict=True):
                names |= {role: labels[position]} if role else {}
                if f"{dimension}_steps" in self.variables and f"{dimension}_description" in self.variables:
                    steps = slice(*self.variables[f"{dimension}_steps"][position].tolist())
                    names["description"] = str(self.variables[f"{dimension}_description"][position])
            series = from_times(
                axis.times[steps],
                values[index][steps],
                axis.interval or self.interval,
                self.place.file,
                stated=bool(axis.interval),
            )
            self._count(0, max(series.values.size - values[index].size, 0))  # the gaps between its times
            code, spelling = _text(variable, "nwsrfs_units"), _text(variable, "units")
            yield replace(
                with_spelled_units(series, code if cf_unit(code) == spelling else spelling),
                declared_end=series.end,
                warnings=zone_warnings(axis.zone, self.place.file),
                time_zone=axis.zone,
                time_scale=_time_scale(variable, time),
                **names,
            )

    def _values(self, variable: Any) -> NDArray[np.floating]:
        values = from_codes(_numbers(self._read(variable)))
        if (np.abs(values) > LARGEST_REAL).any():
            raise input_error(f"{variable.name} has a value that is too large.", self.place, "Mark it as missing.")
        for name in _text(variable, "ancillary_variables").split():
            if ACCUMULATED_FLAG in _text(self.variables.get(name), "flag_meanings"):
                values[(_numbers(self._read(self.variables[name])) == 1) & np.isnan(values)] = ACCUMULATED
        return values

    def _names(self, variable: Any) -> dict[str, Any]:
        stations = (self._labels(v) for v in self.variables.values() if _text(v, "cf_role") == "timeseries_id")
        station = next((labels[0] for labels in stations if len(labels) == 1), "")
        unnamed = re.fullmatch(r"value(_\d+)?", variable.name)
        return {
            "id": _text(variable, "nwsrfs_id") or station,
            "type": _text(variable, "nwsrfs_type") or ("" if unnamed else type_code(variable.name)),
            "description": _text(variable, "nwsrfs_description"),
            "qualifiers": tuple(_text(variable, "nwsrfs_qualifiers").splitlines()),
            "ensemble": _text(variable, "nwsrfs_ensemble"),
        }

    def _role(self, dimension: str, size: int, variable: Any) -> tuple[str, list[str]]:
        """Whether a dimension counts stations (`id`) or members, and their labels."""
        along = [v for v in self.variables.values() if v.dimensions[:1] == (dimension,)]
        for role, attribute, word in (("id", "cf_role", "timeseries_id"), ("member", "standard_name", "realization")):
            if marked := [v for v in along if _text(v, attribute) == word]:
                return role, self._labels(marked[0])
        for role, words in (("id", "station|location"), ("member", "realization|member|ensemble|trace")):
            if re.match(words, dimension):
                refuse_many(dimension, size, "series", MOST_SERIES, self.place, _FEWER)
                named = dimension in self.variables
                return role, self._labels(self.variables[dimension]) if named else [str(n + 1) for n in range(size)]
        if size == 1:
            return "", []
        text = (
            f"In this NetCDF file, {variable.name} also varies along {dimension},"
            " which counts neither stations nor ensemble members."
        )
        raise input_error(text, self.place, "Grids are not read: select a point, or average over the basin first.")

    def _labels(self, variable: Any) -> list[str]:
        labels = np.asarray(self._read(variable, MOST_STEPS))
        labels = self.netcdf.chartostring(labels) if labels.dtype == "S1" else labels
        return [str(label).strip() for label in np.ravel(labels).tolist()]


def _time_scale(variable: Any, time: str) -> str:
    methods = _text(variable, "cell_methods")
    return next((scale for scale, word in CELL_METHODS.items() if f"{time}: {word}" in methods), "")
