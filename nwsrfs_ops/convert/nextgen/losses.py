"""Warnings about the parts of a deck that NextGen's two modules cannot hold."""

from collections.abc import Iterator

from ...deck.model import Deck
from ...operations.runoff.sac_sma import SoilMoisture
from ...operations.snow.snow_17 import Snow17
from ..conversion import Conversion
from .zones import Zone


def report_losses(deck: Deck, zones: list[Zone], conversion: Conversion, *, has_forcing: bool) -> None:
    for segment in deck.segments:
        for step in segment.steps:
            if not step.inserted and not isinstance(step.operation, Snow17 | SoilMoisture):
                conversion.cannot_hold(f"{step} is left out: only SNOW-17 and SAC-SMA go to NextGen.", step.place)
    for zone in zones:
        step, operation = zone.step, zone.operation
        if isinstance(operation, Snow17):
            lost, adjustments = list(_snow_losses(operation)), list(_snow_adjustments(operation))
        else:
            lost, adjustments = list(_soil_losses(operation)), list(_soil_adjustments(operation))
        if lost:
            text = f"{step}: NextGen does not get {'; '.join(lost)}."
            conversion.cannot_hold(text, step.place, "Its results will differ from the deck's.")
        if adjustments:
            remedy = "The forcing includes this." if has_forcing else "Apply this to the forcing that you supply."
            conversion.cannot_hold(
                f"{step}: NextGen has no parameter for {'; '.join(adjustments)}. {remedy}", step.place
            )
        if not zone.area.known:
            text = f"{step}: no UNIT-HG shows the zone's area, so hru_area is set to {zone.area.km2:.6g} KM2."
            conversion.cannot_hold(text, step.place, "Put the true area in the parameter file.")


def _snow_losses(snow: Snow17) -> Iterator[str]:
    if snow.rain_snow_elevation:
        yield "the rain-snow elevation and area-elevation curve (PXTEMP divides rain from snow)"
    if snow.percent_snowfall:
        yield f"the snow fraction {snow.percent_snowfall} (PXTEMP divides rain from snow)"
    if len(snow.parameters.melt_weights):
        yield "the monthly melt factor weights"
    if snow.updates_history or snow.parameters.wetol or snow.parameters.sctol:
        yield "updating from observations, with WETOL and SCTOL"
    if snow.interval != snow.precipitation_interval:
        yield f"the {snow.interval}-hour computational period (it steps by {snow.precipitation_interval} h)"


def _snow_adjustments(snow: Snow17) -> Iterator[str]:
    if snow.parameters.pxadj != 1:
        yield f"PXADJ {snow.parameters.pxadj:g}"
    if snow.parameters.taelev:
        yield f"the lapse of temperature from {snow.parameters.taelev:g} M"


def _soil_losses(soil: SoilMoisture) -> Iterator[str]:
    if soil.frozen:
        yield "frozen ground"


def _soil_adjustments(soil: SoilMoisture) -> Iterator[str]:
    for name, factor in (("PXADJ", soil.soil.pxadj), ("PEADJ", soil.soil.peadj)):
        if factor != 1:
            yield f"{name} {factor:g}"
    yield "the PE adjustment curve" if soil.potential_et else "the ET demand curve"
    if soil.diurnal:
        yield "the daily cycle of ET"
    if soil.snow_cover:
        yield f"EFC {soil.soil.efc:g} under snow"
