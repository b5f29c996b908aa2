"""Checking SNOW-17's values. The checks follow the order of the cards, as the listing's messages do."""

from itertools import pairwise

import numpy as np

from ....cards.lines import Line
from ....core.keys import SeriesKey
from ....hydro.snow.parameters import F, SnowParameters, lag_slots, whole_curve
from ....schema.spec import IncompleteSpecError
from ...framework import AbandonOperation, Context, Spec
from ...framework.declaring import Layout
from . import cards
from .carryover import initial_state
from .definition import Definition
from .mean_elevation import check_mean_elevation

_ERROR = "0          **ERROR** "
_NEVER_NEGATIVE = ("scf", "mfmax", "mfmin", "uadj", "si", "nmf", "plwhc", "daygm")


def build_definition(spec: Spec, context: Context) -> Definition:
    daily_print = _daily_print(spec, context)
    hours = _interval(spec, context, "precipitation_interval")
    series = _precipitation_series(spec, context, hours)
    interval = _interval(spec, context, "interval")
    series["air_temperature"] = _checked(context, spec.air_temperature.every(interval), "TEMP", "DEGC")
    _check_temperature_interval(context, interval, hours)
    taelev, lapse_max, lapse_min = _lapse_rates(spec, context)
    curve: tuple[tuple[np.float32, np.float32], ...] = ()
    if spec.read_area_elevation:
        _check_card_3a(spec, context)
        series["rain_snow_elevation"] = _checked(context, spec.rain_snow_elevation.every(interval), "L", "M")
        curve = _area_elevation(spec, context)
    series |= _snow_series(spec, context, cards.CARD_4, interval, missing=True)
    series |= _snow_series(spec, context, cards.CARD_5, interval, missing=False)
    parameters = _melt_parameters(spec, context)._replace(
        taelev=taelev, lapse_max=lapse_max, lapse_min=lapse_min, area_elevation=curve
    )
    update = bool(spec.update and (spec.observed_water_equivalent or spec.observed_cover))
    if update or not context.calibration:
        parameters = parameters._replace(wetol=spec.wetol, sctol=spec.sctol)
    return Definition(
        title=spec.title,
        daily_print=daily_print,
        sums=spec.sums,
        update=update,
        in_calibration_deck=context.calibration,
        interval=interval,
        precipitation_interval=hours,
        parameters=parameters,
        initial=initial_state(spec, context, parameters, lag_slots(hours)),
        full_carryover_given=bool(spec.read_full_carryover),
        **series,
    )


def _daily_print(spec: Spec, context: Context) -> str:
    if spec.daily_print in ("NONE", "ALL"):
        return str(spec.daily_print)
    if any(part in spec.daily_print for part in ("AL", "NO", "ON")):
        text = f"{spec.daily_print!r} is neither ALL nor NONE, so significant days are printed."
        context.warning(text, at="daily_print", hint="Start the word in column 32.")
    return ""


def _interval(spec: Spec, context: Context, name: str) -> int:
    hours: int = spec[name] if spec[name] > 0 else cards.DEFAULT_INTERVAL
    context.adjusted(name, hours)
    return hours


def _checked(context: Context, key: SeriesKey, dimension: str, units: str, *, missing: bool = False) -> SeriesKey:
    context.check_series(key, dimension=dimension, missing=missing, units=units)
    return key


def _precipitation_series(spec: Spec, context: Context, hours: int) -> dict[str, SeriesKey]:
    series = {"precipitation": _checked(context, spec.precipitation.every(hours), "L", "MM")}
    if spec.rain_plus_melt:
        series["rain_plus_melt"] = _checked(context, spec.rain_plus_melt.every(hours), "L", "MM")
    if spec.percent_snowfall:
        series["percent_snowfall"] = _checked(context, spec.percent_snowfall.every(hours), "DLES", "", missing=True)
    if spec.pxadj <= 0:
        text = f"PXADJ is {spec.pxadj:g}, and all precipitation is multiplied by it."
        context.warning(text, at="pxadj", hint="It has no default. Type 1.0 to leave precipitation as it is.")
    return series


def _check_temperature_interval(context: Context, hours: int, precipitation_hours: int) -> None:
    if hours % precipitation_hours:
        context.error(
            f"The temperature interval, {hours} hours, is not a multiple of the precipitation's {precipitation_hours}.",
            Line(_ERROR + "TIME INTERVAL ({:I2} HOURS) OF THE TEMPERATURE DATA IS NOT A MULTIPLE", hours),
            Line(" " * 16 + "OF THE TIME INTERVAL ({:I2} HOURS) OF THE PRECIPITATION.", precipitation_hours),
            at="interval",
            hint="Change one of the series' intervals with CHANGE-T.",
        )


def _lapse_rates(spec: Spec, context: Context) -> tuple[np.float32, np.float32, np.float32]:
    """`taelev` and the two lapse rates, or zeros if the temperature is that of the mean elevation."""
    if spec.taelev in (0, spec.elev):
        context.adjusted("taelev", spec.elev)
        return F(0), F(0), F(0)
    if min(spec.lapse_max, spec.lapse_min) < 0:
        context.warning(
            "A lapse rate is negative, so temperature rises with elevation.",
            "0          **WARNING** AT LEAST ONE OF THE LAPSE RATES ARE NOT POSITIVE.  CHECK THAT VALUES ARE CORRECT.",
            at="lapse_max" if spec.lapse_max < 0 else "lapse_min",
            hint="A positive rate means that it is colder higher up.",
        )
    return spec.taelev, spec.lapse_max, spec.lapse_min


def _check_card_3a(spec: Spec, context: Context) -> None:
    count, hint = spec.inner_points, f"Give 0 to {cards.MOST_INNER_POINTS} points between the lowest and the highest."
    if count < 0:
        context.error("The number of points cannot be negative.", at="inner_points", hint=hint)
        raise AbandonOperation
    if count > cards.MOST_INNER_POINTS:
        legacy = Line(_ERROR + "THE NUMBER OF AREA-ELEVATION CURVE POINTS INPUT({:I2}) EXCEEDS 12.", count)
        context.error(
            f"{count} points are too many for the area-elevation curve.", legacy, at="inner_points", hint=hint
        )
    if spec.elevation_units not in ("METR", "ENGL", ""):
        text = f"{spec.elevation_units!r} is not METR, so the curve's elevations are taken as feet."
        context.warning(text, at="elevation_units", hint="Type METR or ENGL in columns 27-30.")


def _area_elevation(spec: Spec, context: Context) -> tuple[tuple[np.float32, np.float32], ...]:
    """The checked area-elevation curve in metres, with its two ends."""
    count = min(spec.inner_points, cards.MOST_INNER_POINTS)
    inner = [point for card in context.each(spec.area_elevation) for point in cards.points_on(card)]
    if len(inner) < count:
        raise IncompleteSpecError
    if any(any(point) for point in inner[count:]):
        context.warning(f"Only the first {count} points of card 3B are used.", at="inner_points")
    points = [(spec.lowest_elevation, F(0)), *inner[:count], (spec.highest_elevation, F(1))]
    fall = next((after for before, after in pairwise(points) if after[0] < before[0] or after[1] < before[1]), None)
    if fall:
        context.error(
            f"The area-elevation curve falls at the point ({fall[0]:g}, {fall[1]:g}).",
            "O          **ERROR** ONE OR MORE VALUES IN THE AREA-ELEVATION CURVE ARE LESS THAN THE PRECEEDING VALUE.",
            at="elevation_1" if count else "highest_elevation",
            hint="List the points from the lowest to the highest, each with the fraction of the area below it.",
        )
    else:
        check_mean_elevation(context, spec.elev, points, spec.elevation_units)
    to_metres = F(1 if spec.elevation_units == "METR" else cards.METRES_PER_FOOT)
    return tuple((height * to_metres, area) for height, area in points)


def _snow_series(spec: Spec, context: Context, layout: Layout, interval: int, *, missing: bool) -> dict[str, SeriesKey]:
    """The series that card 4 or card 5 names."""
    series = {}
    for field, dimension, units in zip(layout.fields, ("L", "DLES", "L"), ("MM", "", "CM"), strict=True):
        if not (key := spec[field.name]):
            continue
        series[field.name] = key
        context.check_series(key, dimension=dimension, missing=missing, units=units, at=field.name)
        if key.interval % interval:
            context.error(
                f"The interval of {key} is not a multiple of the temperature's {interval} hours.",
                Line(_ERROR + "THE TIME INTERVAL OF TIME SERIES (I.D.={:A8}  TYPE={:A4}  {:I2} HOURS)", *key),
                Line(
                    " " * 16 + "IS NOT A MULTIPLE OF THE TIME INTERVAL ({:I2} HOURS) OF THE TEMPERATURE DATA.", interval
                ),
                at=field.name,
                hint="The snow cover is known only at the end of each temperature interval.",
            )
    return series


def _melt_parameters(spec: Spec, context: Context) -> SnowParameters:
    """The parameters that every area has, within the limits that the original applies."""
    if spec.mfmax == 0:
        context.error(
            "MFMAX cannot be zero: the heat exchange is divided by it.", at="mfmax", hint="It is often near 1."
        )
    limited = {
        "melt_weights": tuple(np.clip(spec.melt_weights, F(0), F(1))),
        "tipm": np.clip(spec.tipm, F(0.01), F(1)),
        "plwhc": min(spec.plwhc * F(0.01) if spec.plwhc > 1 else spec.plwhc, F(0.4)),
    }
    for name, value in limited.items():
        context.adjusted(name, value)
    for name in _NEVER_NEGATIVE:
        if spec[name] < 0:
            context.warning(
                f"{name.upper()} is negative, which has no physical meaning.", at=name, hint="Check its sign."
            )
    _check_depletion_curve(context, spec.depletion_curve)
    required = {name: spec[name] for name in SnowParameters._fields if name not in SnowParameters._field_defaults}
    return SnowParameters(**required | limited, pxadj=spec.pxadj)


def _check_depletion_curve(context: Context, curve: tuple[np.float32, ...]) -> None:
    if any(after < before for before, after in pairwise(whole_curve(curve)[:-1])):
        context.error(
            "The areal depletion curve falls.",
            _ERROR + "ONE OR MORE VALUES OF THE AREAL DEPLETION CURVE ARE LESS THAN THE PRECEEDING VALUE.",
            at="depletion_curve",
            hint="Give nine values, from 0.05 or more, each at least as large as the one before.",
        )
    elif curve[-1] > 1:
        context.warning("The depletion curve goes above 1.", at="depletion_curve", hint="Give fractions of the area.")
