"""Checking API-CONT's series, in the order of the cards, as the listing's messages are."""

import numpy as np

from ....cards.lines import Line
from ....core.keys import INTERVALS, NO_SERIES, SeriesKey
from ...framework import Context, Spec, StopReading
from .cards import (
    AT_EVERY_STEP,
    EVAPORATION,
    ON_CARD_4,
    ON_CARD_5,
    ON_CARD_5A,
    SEASONS,
    TEMPERATURE,
    is_used,
    why_dropped,
)

_UNITS = {"L": "MM", "TEMP": "DEGC", "L3/T": "CMS", "DLES": ""}
_DIMENSIONS = {"snow_cover": "DLES", "runoff_fraction": "DLES", "fei_series": "DLES", "fi_series": "TEMP"}


def checked_series(spec: Spec, context: Context) -> dict[str, SeriesKey]:
    """Every series by its name in `Definition`."""
    rain_melt = spec.rain_melt.every(spec.interval)
    _check(context, rain_melt, "L", at="rain_melt")
    series = {"rain_melt": rain_melt, "runoff": _total_runoff(spec, context)}
    _check_season_option(spec, context)
    series["evaporation"] = _evaporation(spec, context)
    series["air_temperature"] = _air_temperature(spec, context)
    return series | {name: _optional(name, spec, context) for name in (*ON_CARD_4, *ON_CARD_5, *ON_CARD_5A)}


def kept_area(spec: Spec, context: Context, groundwater: SeriesKey) -> np.float32:
    """The area if the groundwater runoff is a discharge, and otherwise 0."""
    if not groundwater or _is_depth(context, groundwater):
        context.adjusted("area", None)
        return np.float32(0)
    if spec.area <= 0 and not context.failed:
        text = f"Without an area, {groundwater} gets a depth in MM, although it is a discharge."
        context.warning(text, at="area", hint="Give the area in square miles, or use a data type in MM.")
    return np.float32(spec.area)


def _check(context: Context, key: SeriesKey, dimension: str, *, at: str, values: int = 1) -> None:
    context.check_series(key, dimension=dimension, missing=False, values=values, units=_UNITS[dimension], at=at)


def _total_runoff(spec: Spec, context: Context) -> SeriesKey:
    key: SeriesKey = spec.runoff.every(spec.interval)
    if key.id[:4].strip() and key.type:
        _check(context, key, "L", at="runoff")
        return key
    if key.id or key.type:
        hint = "Start the identifier in column 53 and the data type in column 62, or clear both."
        context.warning("The total runoff is not written, because its name is incomplete.", at="runoff", hint=hint)
    return NO_SERIES


def _check_season_option(spec: Spec, context: Context) -> None:
    if spec.season not in SEASONS:
        legacy = "0          **ERROR**  THE FIRST QUADRANT OPTION={:A3}, IT SHOULD BE WKN, AEI, OR ATI."
        text, hint = f"{spec.season!r} is not a season option.", "Type WKN, AEI or ATI in columns 3-5."
        context.error(text, Line(legacy, spec.season), at="season", hint=hint)
        raise StopReading


def _evaporation(spec: Spec, context: Context) -> SeriesKey:
    if spec.season != EVAPORATION:
        _note_unused(spec, context, "evaporation", "AEI")
        return NO_SERIES
    key: SeriesKey = spec.evaporation.every(24)
    _check(context, key, "L", at="evaporation")
    return key


def _air_temperature(spec: Spec, context: Context) -> SeriesKey:
    if spec.season != TEMPERATURE and not spec.frozen_ground:
        _note_unused(spec, context, "air_temperature", "ATI or FRZE")
        return NO_SERIES
    key: SeriesKey = spec.air_temperature
    _check(context, key, "TEMP", at="air_temperature")
    if spec.elevation_difference and min(spec.lapse_max, spec.lapse_min) < 0:
        context.warning(
            "A lapse rate is negative, so the air is warmer higher up.",
            "0          **WARNING** AT LEAST ONE OF THE LAPSE RATES ARE NOT POSITIVE.  CHECK THAT VALUES ARE CORRECT.",
            at="lapse_max" if spec.lapse_max < 0 else "lapse_min",
            hint="A rate is positive where the temperature falls with height.",
        )
    _check_multiple(spec, context, key, at="air_temperature")
    return key


def _note_unused(spec: Spec, context: Context, name: str, option: str) -> None:
    if spec[name]:
        text = f"The series {spec[name].id}.{spec[name].type} is not read, because only {option} uses it."
        context.warning(text, at=name, hint="Check the options on card 2, or remove the series.")


def _optional(name: str, spec: Spec, context: Context) -> SeriesKey:
    """A series whose data type is on card 2, and whose identifier is on card 4, 5 or 5A."""
    identifier, data_type = spec[f"{name}_id"], spec[f"{name}_type"]
    if not is_used(name, spec):
        if data_type:
            text = f"The series of type {data_type} is not written, because {why_dropped(name, spec)}."
            context.warning(text, at=f"{name}_type", hint="Correct card 2, or remove the type.")
        elif identifier:
            text = f"The series {identifier} is not used, because card 2 gives it no data type."
            context.warning(text, at=f"{name}_id", hint=f"Give {name}_type, or remove the identifier.")
        return NO_SERIES
    key = SeriesKey(identifier, data_type, spec.interval if name in AT_EVERY_STEP else spec[f"{name}_interval"])
    dimension = _DIMENSIONS.get(name, "L")
    if name == "groundwater" and not _is_depth(context, key):
        dimension = "L3/T"
    elif name == "season_series" and spec.season == TEMPERATURE:
        dimension = "TEMP"
    _check(context, key, dimension, at=f"{name}_id", values=5 if name == "states" else 1)
    _check_multiple(spec, context, key, at=f"{name}_interval")
    return key


def _is_depth(context: Context, key: SeriesKey) -> bool:
    data_type = context.data_type(key.type)
    return data_type is not None and data_type.units == "MM"


def _check_multiple(spec: Spec, context: Context, key: SeriesKey, *, at: str) -> None:
    step = spec.interval
    if step and key.interval % step:
        context.error(
            f"The interval of {key} is not a multiple of the step of {step} hours." if step in INTERVALS else "",
            Line("0          **ERROR**  THE TIME INTERVAL({:I2} HOURS) FOR TYPE {:A4}", key.interval, key.type)
            + " IS NOT A MULTIPLE",
            Line(" " * 16 + "OF THE TIME INTERVAL({:I2} HOURS) FOR TYPE {:A4}", step, spec.rain_melt.type),
            at=at,
            hint=f"Use a series of {step} hours, or of a multiple of that.",
        )
