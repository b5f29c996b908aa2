"""The meteorological columns: the units that their names may carry, and the values that betray a wrong unit."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..cards.messages import input_error
from ..series.table import Table
from .columns import as_floats

Floats = NDArray[np.float64]
MISSING_CODES = (-999.0, -9999.0, -999.9, -9999.9, -99999.0)


class _Kind(NamedTuple):
    """`units` maps a suffix to its factor and offset; the first is the standard unit, which the limits are in."""

    units: Mapping[str, tuple[float, float]]
    low: float
    high: float


def _scaled(**factors: float) -> dict[str, tuple[float, float]]:
    return {suffix: (factor, 0.0) for suffix, factor in factors.items()}


_CELSIUS, _FAHRENHEIT = (1.0, 273.15), (5 / 9, 273.15 - 32 * 5 / 9)
_DEGREES = {"k": (1.0, 0.0), "c": _CELSIUS, "degc": _CELSIUS, "f": _FAHRENHEIT, "degf": _FAHRENHEIT}
_SHARES = _scaled(pct=1, percent=1, frac=100, fraction=100) | {"%": (1.0, 0.0)}
_LENGTHS = _scaled(m=1, km=1000, ft=0.3048)
_PRESSURES = _scaled(pa=1, hpa=100, mb=100, mbar=100, kpa=1000, inhg=3386.389)
_NOISE = -1e-6  # models write amounts a rounding error below zero
_RATE = _Kind(_scaled(mm_h=1, mm_hr=1, mm_s=3600, kg_m2_s=3600, mm_day=1 / 24, in_h=25.4, in_hr=25.4), _NOISE, 3000)
_AMOUNT = _Kind(_scaled(mm=1, cm=10, m=1000, kg_m2=1) | {"in": (25.4, 0.0)}, _NOISE, 3000)
_WATER = _Kind(_scaled(g_kg=1, kg_kg=1000), _NOISE, 100)
_HUMIDITY = _Kind(_SHARES, 0, 200)
_POTENTIAL = _Kind({"": (1.0, 0.0), "_pct": (0.01, 0.0)}, _NOISE, 1)
_CONDENSATES = ("cloud_water", "rain", "cloud_ice", "snow", "graupel", "convective", "max_rain_mixing_ratio")

_KINDS = {
    "temperature_k": _Kind(_DEGREES, 135, 345),
    "t2m_k": _Kind(_DEGREES, 170, 340),
    "dewpoint_k": _Kind(_DEGREES, 120, 320),
    "td2m_k": _Kind(_DEGREES, 150, 320),
    "rh_pct": _HUMIDITY,
    "rh2m_pct": _HUMIDITY,
    "cloud_pct": _Kind(_SHARES, _NOISE, 100.5),
    "icing_potential": _POTENTIAL,
    "sld_potential": _POTENTIAL,
    "height_m": _Kind(_LENGTHS, -500, 100_000),
    "elevation_m": _Kind(_LENGTHS, -500, 9000),
    "pressure_pa": _Kind(_PRESSURES, 0.01, 115_000),
    "surface_pressure_pa": _Kind(_PRESSURES, 25_000, 115_000),
    "w_m_s": _Kind(_scaled(m_s=1, cm_s=0.01, mm_s=0.001), -100, 100),
    "omega_pa_s": _Kind(_scaled(pa_s=1, hpa_s=100, hpa_h=1 / 36, ubar_s=0.1), -900, 900),
    **{f"{name}_mm_h": _RATE for name in ("precip", "rain_rate", "snow_rate", "graupel_rate")},
    **{f"{name}_1h_mm": _AMOUNT for name in ("rain", "snow", "graupel", "convective")},
    **{f"{name}_g_kg": _WATER for name in (*_CONDENSATES, "specific_humidity", "mixing_ratio")},
}
_LARGEST_HPA = 1150
_LARGEST_FRACTION = 1.5


def _standard_unit(name: str) -> str:
    return next(iter(_KINDS[name].units))


def column_names(name: str) -> dict[str, tuple[float, float]]:
    """Each name that the column of a quantity may have, with the factor and offset to the standard unit."""
    stem = name.removesuffix(_standard_unit(name))
    return {stem + suffix: conversion for suffix, conversion in _KINDS[name].units.items()}


def column_of(table: Table, name: str) -> str | None:
    return next((column for column in column_names(name) if column in table), None)


def out_of_range(name: str, values: Floats) -> NDArray[np.bool_]:
    return (values < _KINDS[name].low) | (values > _KINDS[name].high)


def scale_fault(name: str, values: Floats, rh_pct: Floats | None = None) -> str | None:
    """What is wrong with values that are each possible, but together a hundred times too small."""
    if name not in ("pressure_pa", "rh_pct", "rh2m_pct", "cloud_pct") or not values.size:
        return None
    largest = np.fmax.reduce(values, axis=None)
    if name == "pressure_pa":
        return f"never exceeds {largest:g} Pa, so it seems to be in hPa" if largest <= _LARGEST_HPA else None
    if not 0 < largest <= (1.005 if name == "cloud_pct" else _LARGEST_FRACTION):
        return None
    if name == "cloud_pct":
        # A sky may be nearly clear. A fraction shows as a layer of values near 1, where the air is moist.
        cloudy = values >= 0.5
        if rh_pct is not None:
            cloudy = cloudy & ~(rh_pct < 85)
        if np.count_nonzero(cloudy) < (3 if rh_pct is None else 2):
            return None
    return f"never exceeds {largest:g} %, so it seems to be a fraction"


def check_quantity(name: str, values: ArrayLike, argument_name: str, *, rh_pct: ArrayLike | None = None) -> None:
    """Raise ValueError if `values` cannot be in the unit of `name`. `rh_pct` helps to judge nearly clear cloud."""
    if argument_name == "surface_pressure_pa":
        name = argument_name
    array, kind = as_floats(values), _KINDS[name]
    if not array.size:
        return
    for extreme in (np.fmin.reduce(array, axis=None), np.fmax.reduce(array, axis=None)):
        if extreme < kind.low or extreme > kind.high:
            raise ValueError(
                f"{argument_name} holds {extreme:g}, outside {round(kind.low, 2) + 0:g} to {kind.high:g}: "
                f"its unit must be {_standard_unit(name) or 'a fraction'}, and a missing value NaN."
            )
    if fault := scale_fault(name, array, None if rh_pct is None else as_floats(rh_pct)):
        raise ValueError(f"{argument_name} {fault}.")


def read_quantity(table: Table, name: str, *, limits: str = "", rh_pct: Floats | None = None) -> Floats | None:
    """The column `name`, in its standard unit whichever the table uses, or None. Raises InputError.

    `limits` names another quantity whose range applies; `rh_pct` helps to judge nearly clear cloud.
    """
    columns = [column for column in column_names(name) if column in table]
    if not columns:
        return None
    values, *others = (_read_column(table, name, column, limits or name, rh_pct) for column in columns)
    for column, other in zip(columns[1:], others, strict=True):
        rounding = 0.6 if name.endswith(("_k", "_pct", "_m")) else 0.01 * np.abs(values) + 0.01
        differing = np.flatnonzero(np.abs(other - values) > rounding)
        table.refuse(differing, column, f"contradicts column {columns[0]}", "Keep one of the two columns.")
        values = np.where(np.isnan(values), other, values)
    return values


def _read_column(table: Table, name: str, column: str, limits: str, rh_pct: Floats | None) -> Floats:
    conversions, kind = column_names(name), _KINDS[limits]
    factor, offset = conversions[column]
    typed = table.numbers(column)
    typed = np.where(np.isin(typed, MISSING_CODES), np.nan, typed)
    # Rounding keeps a value that is typed on a threshold, such as 32 F, on it.
    values = typed if (factor, offset) == (1, 0) else np.round(typed * factor + offset, 10)
    hint = f"The name states the unit: correct the values, or name the column one of {', '.join(conversions)}."
    if (impossible := np.flatnonzero(out_of_range(limits, values))).size:
        low, high = (round((limit - offset) / factor, 2) + 0.0 for limit in (kind.low, kind.high))
        table.refuse(impossible, column, f"is outside {low:g} to {high:g}, so the unit seems wrong", hint)
    if (factor == 1 or name == "pressure_pa") and (fault := scale_fault(name, values, rh_pct)):
        raise input_error(f"Column {column} {fault}.", table.at(int(np.nanargmax(values)), column), hint)
    return np.maximum(values, 0) if kind.low == _NOISE else values
