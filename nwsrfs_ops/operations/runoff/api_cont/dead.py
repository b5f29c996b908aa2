"""The parameters of API-CONT that its options switch off."""

from collections.abc import Iterator

from ...framework import Dead
from .cards import AT_EVERY_STEP, EVAPORATION, ON_CARD_4, ON_CARD_5, ON_CARD_5A, WEEK
from .definition import Definition


def dead_by_options(area: Definition) -> Iterator[Dead]:
    if area.season_option == WEEK:
        yield Dead(("season_index",), "the season follows the week", bookkeeping=True)
    else:
        yield Dead(("cs",), f"the season follows the {area.season_option}, not the week")
    if area.season_option != EVAPORATION:
        yield Dead(("peadj",), "only AEI reads an evaporation series", "Change pex and pen.")
    if not area.air_temperature:
        yield Dead(("elevation_difference", "lapse_max", "lapse_min"), "only ATI and FRZE read a temperature")
    if area.air_temperature and not area.lapse.elevation_difference:
        yield Dead(("lapse_max", "lapse_min"), "elevation_difference is 0", "Give elevation_difference.")
    if area.air_temperature and not (area.lapse.lapse_max or area.lapse.lapse_min):
        yield Dead(("elevation_difference",), "both lapse rates are 0", "Give lapse_max and lapse_min.")
    if not area.has_snow:
        yield Dead(("efc", "apiks"), "card 2 names no snow series", "Name one, such as SNOW-17's simulated cover.")
    if not area.parameters.riva:
        yield Dead(("rvai",), "riva is 0", "Give riva.")
    if not area.parameters.bfim and not area.states:
        yield Dead(("bfik", "bfi"), "bfim is 0, so recent recharge does not speed up the baseflow", "Give bfim.")
    if not area.frost:
        yield Dead(("fi", "fei"), "the ground does not freeze without FRZE", bookkeeping=True)
    elif not area.water_equivalent:
        yield Dead(("csnow",), "card 2 names no water equivalent series", "Name one, such as SNOW-17's.")
    for name in (*ON_CARD_4, *ON_CARD_5, *ON_CARD_5A):
        if name not in AT_EVERY_STEP and not getattr(area, name):
            yield Dead((f"{name}_interval",), "card 2 does not call for that series")
