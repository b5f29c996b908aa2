"""What series from other systems need: their unit spellings, their parameter names and their clocks."""

from dataclasses import replace
from datetime import timedelta

import numpy as np

from ..cards.messages import Location, Message, input_error
from .data_types import builtin_data_types
from .series import TimeSeries
from .units import convert, known_units

# The first spelling of each code is the one that UDUNITS, and so CF, understands.
_SPELLINGS = {
    "DEG": "degree|degrees",
    "RAD": "radian",
    "REAL": "1|-",
    "PCT": "percent|%",
    "PCTD": "1",
    "INT": "1",
    "KIND": "1",
    "KWH": "kW h",
    "KKWH": "MW h",
    "LY": "langley",
    "JCM2": "J cm-2",
    "KHM2": "kW h m-2",
    "BTF2": "Btu ft-2",
    "KW": "kW",
    "KKW": "MW",
    "MM": "mm|millimeter|millimeters|millimetre|millimetres|kg m-2|kg/m2",
    "CM": "cm",
    "M": "m|meter|meters|metre|metres",
    "KM": "km",
    "IN": "inch|inches",
    "FT": "ft|foot|feet",
    "MI": "mile|miles",
    "NM": "nautical_mile",
    "M/S": "m s-1",
    "CM/S": "cm s-1",
    "KM/H": "km h-1|km/hr",
    "KM/D": "km day-1",
    "FT/S": "ft s-1",
    "FT/M": "ft min-1",
    "MI/H": "mile h-1|mph",
    "MI/D": "mile day-1",
    "KNOT": "knot|knots",
    "M2": "m2",
    "MM2": "mm2",
    "CM2": "cm2",
    "KM2": "km2",
    "IN2": "inch2",
    "FT2": "ft2",
    "MI2": "mile2",
    "NM2": "nautical_mile2",
    "ACRE": "acre",
    "HECT": "hectare|ha",
    "M3": "m3",
    "CC": "cm3",
    "LITR": "liter|litre",
    "CMSD": "m3 s-1 day",
    "CFSD": "ft3 s-1 day",
    "FT3": "ft3",
    "IN3": "inch3",
    "GAL": "gallon",
    "ACFT": "acre_foot|acre-ft|ac-ft|acre-feet",
    "MCM": "1e6 m3",
    "CHM": "hm3",
    "CMS": "m3 s-1|m3/s|m3/sec|cumec|cumecs",
    "CC/S": "cm3 s-1",
    "CM/H": "m3 h-1|m3/h",
    "CFS": "ft3 s-1|ft3/s|ft3/sec",
    "AF/D": "acre_foot day-1",
    "MGD": "1e6 gallon day-1",
    "GPM": "gallon min-1",
    "MB": "hPa|mbar|millibar",
    "MMHG": "mmHg",
    "INHG": "inHg",
    "ATM": "atm",
    "DEGC": "degC|oC|°C|C|celsius|degree_Celsius|degrees_Celsius|degree_C|degrees_C|deg_C",
    "DEGK": "K|kelvin",
    "DEGF": "degF|oF|°F|F|fahrenheit|degree_Fahrenheit|degrees_Fahrenheit|degree_F|degrees_F|deg_F",
    "DEGR": "degR",
    "SEC": "s",
    "MIN": "min",
    "HR": "h",
    "DAY": "day",
}
_DAILY_VOLUMES = {"CFS": "CFSD", "CMS": "CMSD"}
_ZERO_CELSIUS = 273.15


def _plain(spelling: str) -> str:
    return spelling.upper().translate(str.maketrans("²³", "23", " ^*._"))


_CODES = {_plain(word): code for code, words in reversed(_SPELLINGS.items()) for word in words.split("|")}


def cf_unit(code: str) -> str:
    return _SPELLINGS.get(code, code).partition("|")[0]


def unit_code(spelling: str) -> str:
    """The code of a unit, or the spelling itself if it has none."""
    return spelling.upper() if spelling.upper() in known_units() else _CODES.get(_plain(spelling), spelling)


def with_spelled_units(series: TimeSeries, spelling: str) -> TimeSeries:
    """The series with the unit code for `spelling`; one that has no code is kept as it is spelled."""
    if spelling.upper() in known_units():
        return replace(series, units=spelling.upper())
    code = _CODES.get(_plain(spelling), spelling)
    if code == "DEGK":  # the legacy's DEGK is 273 from DEGC, so true kelvins would come out 0.15 too warm
        values = np.where(np.isnan(series.values), series.values, series.values - _ZERO_CELSIUS)
        return replace(series, values=values, units="DEGC")
    return replace(series, units=code)


def in_units(series: TimeSeries, units: str) -> TimeSeries:
    """Raises ValueError. FEWS gives daily volumes such as QME as the day's mean flow, which is the same number."""
    source, known, wanted = series.units, builtin_data_types().get(series.type), known_units().get(units)
    if known and known.units == "CMSD" and series.interval == 24 and wanted and wanted.dimension == "L3":
        source = _DAILY_VOLUMES.get(source, source)
    return replace(series, values=convert(series.values, source, units), units=units, decimals=None)


def type_code(parameter: str) -> str:
    """The data type in a name such as `QINE INSTANTANEOUS`, or else the whole name."""
    code, _, rest = " ".join(parameter.upper().split()).partition(" ")
    plain = code in builtin_data_types() and rest in ("", "INSTANTANEOUS", "MEAN", "ACCUMULATIVE")
    return code if plain else parameter


def zone_offset(hours: float) -> str:
    minutes = round(abs(hours) * 60)
    return f"{'-' if hours < 0 else '+'}{minutes // 60:02}:{minutes % 60:02}"


def zone_name(hours: float) -> str:
    return f"UTC{zone_offset(hours)}"


def zone_warnings(hours: float | None, file: str) -> tuple[Message, ...]:
    if not hours:
        return ()
    text = f"The times are in {zone_name(hours)}, and are taken as they stand."
    return (Message("warning", text, Location(file), "Check that the series used with these keep the same clock."),)


def require_midnight(series: TimeSeries, subject: str, place: Location | None) -> None:
    if not series.counts_from_midnight:
        end = series.start + timedelta(hours=series.interval)
        text = (
            f"{subject} has a {series.interval}-hour interval that ends at {end:%H:%M},"
            " but in a deck and in DATACARD intervals count from midnight."
        )
        raise input_error(text, place, "Export it in the deck's local time, or convert it to CSV and move its times.")
