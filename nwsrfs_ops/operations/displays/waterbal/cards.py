"""WATERBAL's cards and their checks."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....cards.lines import Line
from ....core.keys import SeriesKey
from ...framework import AbandonOperation, Context, Spec
from ...framework.declaring import Count, Flag, Integer, Keyword, Layout, Real, Series, Text
from ...registry import LEGACY_IDENTIFIERS
from ...runoff.api_cont import ContinuousApi
from ...runoff.sac_sma import SoilMoisture
from ...snow.snow_17 import Snow17

SNOW, SOIL, API = "SNOW-17", "SAC-SMA", "API-CONT"
_ERROR = "     **ERROR** "

CARD_1 = Layout("1", Text("title", (1, 20), "name of the basin"))
CARD_2 = Layout(
    "2",
    Series("observed", (1, 8), (11, 14), "input: observed daily flow, CMSD", every=24),
    Series("simulated", (17, 24), (27, 30), "input: simulated daily flow, CMSD", every=24),
    Real("area", (33, 42), "area above the flow point", unit="KM2", role="structure", decimals=3),
    Integer("sub_area_count", (45, 49), "number of sub-areas"),
    Flag("yearly", (52, 55), "YES", "YES: print the basin's balance for each water year"),
    Flag("zone_contents", (58, 61), "YES", "YES: print the multi-year zone contents"),
)
CARD_3 = Layout(
    "3",
    Text("sub_area", (1, 20), "name of the sub-area"),
    Real("weight", (23, 27), "its share of the area", unit="fraction", role="structure", decimals=3),
    Keyword("snow_model", (30, 37), "`SNOW-17`; blank: no snow model", choices=(SNOW,)),
    Text("snow_name", (40, 47), "name of that operation"),
    Keyword("runoff_model", (50, 57), "`SAC-SMA` or `API-CONT`", choices=(SOIL, API), default=None),
    Text("runoff_name", (60, 67), "name of that operation"),
    repeat=Count("sub_area_count"),
    when="once for each sub-area",
    group="sub_areas",
)


class SubArea(NamedTuple):
    """Card 3, and the runoff model that it names."""

    sub_area: str
    weight: np.float32
    snow_model: str
    snow_name: str
    runoff_model: str
    runoff_name: str
    model: SoilMoisture | ContinuousApi | None


@dataclass(frozen=True)
class Basin:
    """The flows and the sub-areas that the tables balance."""

    title: str
    observed: SeriesKey
    simulated: SeriesKey
    area: np.float32
    yearly: bool
    zone_contents: bool
    sub_areas: tuple[SubArea, ...]


def check_flows(spec: Spec, context: Context) -> None:
    observed, simulated = spec.observed.every(24), spec.simulated.every(24)
    context.check_series(observed, dimension="L3", units="CMSD")
    context.check_series(simulated, dimension="L3", missing=False, units="CMSD", at="simulated")
    context.reads(observed, simulated)
    context.needs_interval(24)
    if spec.area <= 0:
        context.error("The area must be positive.", at="area", hint="Give it in KM2, with a decimal point.")


def build_sub_areas(spec: Spec, context: Context) -> tuple[SubArea, ...]:
    bad_sum = ("", _ERROR + "THE SUM OF THE SUB-AREA WEIGHTS DOES NOT EQUAL 1.00")
    if spec.sub_area_count < 1:
        hint = "Give the number of sub-area cards, ending in column 49."
        context.error("At least one sub-area is needed.", *bad_sum, at="sub_area_count", hint=hint)
        raise AbandonOperation
    rows = context.each(spec.sub_areas, spec.sub_area_count)
    parts = tuple(_build_sub_area(row, context, spec.zone_contents) for row in rows)
    total = sum(part.weight for part in parts)
    if not np.float32(0.999) < total < np.float32(1.001):
        hint = "Give each sub-area's fraction of the area, with a decimal point."
        context.error(f"The weights add up to {total:g}, not 1.", *bad_sum, at="weight", hint=hint)
    return parts


def _build_sub_area(card: Spec, context: Context, zone_contents: bool) -> SubArea:
    if card.weight < 0:
        context.warning("The weight is negative.", at="weight", hint="Give the sub-area's fraction of the area.")
    _check_snow_model(context, card)
    _check_runoff_model(context, card, zone_contents)
    model = context.earlier(card.runoff_model, card.runoff_name)
    return SubArea(**card, model=model if isinstance(model, SoilMoisture | ContinuousApi) else None)


def _check_snow_model(context: Context, card: Spec) -> None:
    named, hint = (card.snow_model, card.snow_name), "Type SNOW-17 from column 30, or clear columns 30-47."
    if card.snow_model == SNOW:
        _check_sums(context, *named, at="snow_name")
    elif card.snow_model:
        if card.snow_model not in LEGACY_IDENTIFIERS:
            unknown = Line(_ERROR + "THIS OPERATION; {:A8} {:A8} DOES NOT EXIST. CHECK OPERATION TYPE.", *named)
            context.error("", "", unknown, at="snow_model")
        text = f"WATERBAL cannot use {card.snow_model!r} as a snow model."
        context.error(text, "", _not_valid("SNOW", *named), at="snow_model", hint=hint)
    elif card.snow_name:
        context.warning("No snow model is used, because columns 30-37 are blank.", at="snow_name", hint=hint)


def _check_runoff_model(context: Context, card: Spec, zone_contents: bool) -> None:
    model, name = card.runoff_model, card.runoff_name
    if model == API and zone_contents:
        legacy = _ERROR + "THE MULTI-YEAR ZONE CONTENTS DISPLAY MAY ONLY BE USED WITH THE SACRAMNETO MODEL"
        text, hint = "Only SAC-SMA has zone contents.", "Clear columns 58-61."
        context.error(text, "", legacy, at="zone_contents", hint=hint)
    if model in (SOIL, API):
        _check_sums(context, model, name, at="runoff_name")
        return
    if not model:
        context.error(
            "", "", _ERROR + "THIS OPERATION CANNOT BE USED WITHOUT A RAINFALL-RUNOFF MODEL", at="runoff_model"
        )
    if model not in LEGACY_IDENTIFIERS:
        unknown = Line(_ERROR + "THIS OPERATION DOES NOT EXIST. CHECK OPERATION IDENTIFIER {:A8}", model)
        context.error("", "", unknown, at="runoff_model")
    text = (
        f"WATERBAL cannot use {model!r} as a rainfall-runoff model." if model else "The sub-area has no runoff model."
    )
    hint = "Type SAC-SMA or API-CONT from column 50."
    context.error(text, "", _not_valid("RAINFALL-RUNOFF", model, name), at="runoff_model", hint=hint)


def _not_valid(kind: str, model: str, name: str) -> Line:
    template = "OPERATION; {:A8} {:A8} IS NOT A VALID {} OPERATION FOR USE WITH THE WATERBAL OPERATION."
    return Line(_ERROR + template, model, name, kind)


def _check_sums(context: Context, model: str, name: str, at: str) -> None:
    template = _ERROR + "THE OPTION TO STORE SUMS HAS NOT BEEN TURNED ON FOR {}{:A8} {:A8}"
    legacy, found = Line(template, " " if model == SNOW else "", model, name), context.earlier(model, name)
    if not context.has_earlier(model, name):
        hint = "Check the name, and put WATERBAL after that operation."
        context.error(f"No {model} named {name!r} comes before this operation.", "", legacy, at=at, hint=hint)
    elif isinstance(found, ContinuousApi) and not found.keep_sums:
        hint = "Type 1 in column 72 of its card 2."
        context.error(f"{model} {name} does not keep its sums.", "", legacy, at=at, hint=hint)
    elif (isinstance(found, Snow17) and not found.sums) or (isinstance(found, SoilMoisture) and not found.keep_sums):
        place = "47-50 of its card 1" if model == SNOW else "42-45 of its card 2"
        context.error(
            f"{model} {name} does not keep its sums.", "", legacy, at=at, hint=f"Type SUMS in columns {place}."
        )
