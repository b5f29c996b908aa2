"""Translating other systems' unit spellings and parameter names."""

from dataclasses import replace

import numpy as np

from ..core.missing import is_foreign_code
from ..core.unit_spellings import SPELLINGS, read_unit
from ..core.units import convert, known_units
from .data_types import builtin_data_types
from .series import TimeSeries

_DAILY_VOLUMES = {"CFS": "CFSD", "CMS": "CMSD"}
_ZERO_CELSIUS = 273.15


def cf_unit(code: str) -> str:
    return SPELLINGS.get(code, code).partition("|")[0]


def with_spelled_units(series: TimeSeries, spelling: str) -> TimeSeries:
    """The series in the unit code for `spelling`; one that is not known is kept as it is spelled.

    A rate such as mm/day is known only if its time is the series' interval. Codes for missing keep their digits.
    """
    unit, values = read_unit(spelling), series.values
    if unit is None or unit.hours not in (0, series.interval):
        return replace(series, units=spelling)
    # The legacy's DEGK is 273 from DEGC, so true kelvins would come out 0.15 too warm.
    if unit.code == "DEGK" and spelling.upper() != "DEGK":
        return replace(series, values=np.where(values >= 0, values - _ZERO_CELSIUS, values), units="DEGC")
    if unit.factor != 1:
        kept = np.isnan(values) | is_foreign_code(values)
        # Rounding takes off the product's noise: 1.1 kcfs is 1100 CFS.
        scaled = np.round(values.astype(np.float64) * unit.factor, 10)
        return replace(series, values=np.where(kept, values, scaled), units=unit.code, decimals=None)
    return replace(series, units=unit.code)


def in_units(series: TimeSeries, units: str) -> TimeSeries:
    """The series converted to `units`.

    Raises ValueError. Daily volumes such as QME are often given as the day's mean flow, which is the same number.
    """
    source, target, known = series.units, units, builtin_data_types().get(series.type)
    if known and (known.units, known.time_scale, series.interval) == ("CMSD", "ACCM", 24):
        volumes = {code for code, unit in known_units().items() if unit.dimension == "L3"}
        if volumes & {source, target}:
            source, target = _DAILY_VOLUMES.get(source, source), _DAILY_VOLUMES.get(target, target)
    return replace(series, values=convert(series.values, source, target), units=units, decimals=None)


def type_code(parameter: str) -> str:
    """The data type in a name such as `QINE INSTANTANEOUS`, or else the whole name."""
    code, _, rest = " ".join(parameter.upper().split()).partition(" ")
    plain = code in builtin_data_types() and rest in ("", "INSTANTANEOUS", "MEAN", "ACCUMULATIVE")
    return code if plain else parameter
