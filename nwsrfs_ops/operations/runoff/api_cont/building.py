"""Checking API-CONT's parameters and carryover."""

from collections.abc import Sequence

import numpy as np

from ....cards.lines import chunks
from ....hydro.continuous_api.lapse import Lapse
from ....hydro.continuous_api.ranges import OutOfRange, parameters_out_of_range, state_out_of_range
from ....hydro.continuous_api.structures import (
    ApiContFrost,
    ApiContParameters,
    ApiContState,
    EvaporationSeason,
    Season,
    TemperatureSeason,
    WeekSeason,
    index_limits,
)
from ...framework import Carryover, Context, Spec
from .cards import EVAPORATION, TEMPERATURE, WEEK
from .definition import Definition, PrintPeriod
from .series_checks import checked_series, kept_area

_SEASONS: dict[str, type[Season]] = {WEEK: WeekSeason, EVAPORATION: EvaporationSeason, TEMPERATURE: TemperatureSeason}
_USUAL_APIX = np.float32(10)


def build_definition(spec: Spec, context: Context) -> Definition:
    series = checked_series(spec, context)
    parameters = ApiContParameters._make(spec[name] for name in ApiContParameters._fields)
    if parameters.apix <= 0:
        parameters = parameters._replace(apix=_USUAL_APIX)
        context.adjusted("apix", _USUAL_APIX)
    if spec.season != WEEK:
        context.adjusted("cs", None)
    if spec.keep_sums != 1:
        context.adjusted("keep_sums", 0)
    season, frost_names = _SEASONS[spec.season], ApiContFrost._fields
    area = Definition(
        title=spec.title,
        interval=spec.interval,
        **series,
        area=kept_area(spec, context, series["groundwater"]),
        lapse=Lapse._make(spec[name] for name in Lapse._fields),
        parameters=parameters,
        season_option=spec.season,
        season=season._make(spec[name] for name in season._fields),
        frost=ApiContFrost._make(spec[name] for name in frost_names) if spec.frozen_ground else None,
        keep_sums=spec.keep_sums == 1,
        print_details=spec.print_details,
        print_periods=_print_periods(spec, context) if spec.print_details and context.calibration else None,
        initial=_initial_carryover(spec),
    )
    _refuse(context, "PARAMETER", parameters_out_of_range(parameters, area.season, area.frost, has_snow=area.has_snow))
    _refuse(context, "CARRYOVER", state_out_of_range(ApiContState(**area.initial), parameters, area.season))
    if not context.failed:
        _warn_of_zero_divisors(context, area)
        _warn_of_legacy_faults(context, area)
    context.reads(*area.inputs)
    input_names = ("rain_melt", "evaporation", "air_temperature", "snow_cover", "water_equivalent")
    context.replaces(*(key for name, key in series.items() if name not in input_names))
    context.needs_interval(area.interval)
    return area


def _initial_carryover(spec: Spec) -> Carryover:
    """The values of card 10 that the options use."""
    names = ["api", "smi", "bfsc", "bfi"]
    if spec.season != WEEK:
        names.append("season_index")
    if spec.frozen_ground:
        names += ["fi", "fei"]
    return {name: spec[name] for name in names}


def _print_periods(spec: Spec, context: Context) -> tuple[PrintPeriod, ...]:
    periods = tuple(
        PrintPeriod(12 * first_year + first_month, 12 * last_year + last_month)
        for first_month, first_year, last_month, last_year in chunks(spec.print_periods, 4)
    )
    earliest = 12 * 1000
    for place, period in enumerate(periods):
        if any(map(any, periods[place:])) and not (earliest < period.last and period.first <= period.last):
            text = "A period to print is blank, out of order or no date, so neither it nor those after it are printed."
            context.warning(text, at="print_periods", hint="Give months with four-digit years, earliest first.")
            break
        earliest = period.last
    return periods


def _refuse(context: Context, kind: str, faults: Sequence[OutOfRange]) -> None:
    """Give an error for each value. The listing has one for all, which names none."""
    legacy = f"0          **ERROR** ONE OR MORE OF THE {kind} VALUES FOR THE API-CONT OPERATION"
    for place, fault in enumerate(faults):
        lines = [] if place else [f"{legacy} EXCEED THEIR ALLOWABLE LIMITS."]
        hint = "API-CONT's cards are in inches and DEGF. Check the value, its columns and its decimal point."
        context.error(f"{fault}.", *lines, at=fault.name, hint=hint)


def _warn_of_zero_divisors(context: Context, area: Definition) -> None:
    if area.parameters.smix == 0:
        context.warning("smix is 0, and a run divides by it.", at="smix", hint="Give a capacity above 0.")
    if not isinstance(area.season, WeekSeason):
        lowest, highest = index_limits(area.season)
        if lowest.value == highest.value:
            text = f"{highest.name} equals {lowest.name}, and a run divides by their difference."
            context.warning(text, at=highest.name, hint=f"Make {highest.name} the greater.")
    if area.frost and area.frost.cp == 0:
        context.warning("cp is 0, and rain on frozen ground is divided by it.", at="cp", hint="Give a depth above 0.")


def _warn_of_legacy_faults(context: Context, area: Definition) -> None:
    if area.water_equivalent and not area.snow_cover and area.parameters.efc < 1:
        context.warning(
            "Without a snow cover series, snow reduces evaporation only above 10 inches of water equivalent,"
            " although it slows the API above 0.1. This is as in the original.",
            at="water_equivalent_type",
            hint="Give a snow cover series too, unless the area was calibrated this way.",
        )
    lapse, hours = area.lapse, area.air_temperature.interval
    if area.frost and hours > area.interval and lapse.elevation_difference and lapse.lapse_max != lapse.lapse_min:
        context.warning(
            f"Frozen ground takes each {hours}-hour temperature with the lapse rate of its first {area.interval} hours."
            " This is as in the original.",
            at="air_temperature",
            hint=f"Use temperatures of {area.interval} hours, unless the area was calibrated this way.",
        )
