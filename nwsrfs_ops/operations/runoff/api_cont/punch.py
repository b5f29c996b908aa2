"""The cards as the original punches them."""

from collections.abc import Iterator
from itertools import takewhile

from ....cards.lines import AnyLine, Line
from ...framework import Carryover, Style
from . import cards
from .definition import Definition

_CARD_7 = {cards.WEEK: cards.CARD_7_WKN, cards.EVAPORATION: cards.CARD_7_AEI, cards.TEMPERATURE: cards.CARD_7_ATI}
_OPTIONAL_SERIES = ((cards.CARD_4, cards.ON_CARD_4), (cards.CARD_5, cards.ON_CARD_5), (cards.CARD_5A, cards.ON_CARD_5A))


def punch_cards(area: Definition, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
    series = {name: getattr(area, name) for _, names in _OPTIONAL_SERIES for name in names}
    yield cards.CARD_1.punch(area, runoff=area.runoff or None, area=area.area or None)
    yield cards.CARD_2.punch(
        {f"{name}_type": key.type for name, key in series.items()},
        season=area.season_option,
        frozen_ground=area.frost is not None,
        print_details=area.print_details,
        keep_sums=int(area.keep_sums),
    )
    if area.evaporation or area.air_temperature:
        yield _card_3(area)
    identifiers = {f"{name}_id": key.id for name, key in series.items()}
    intervals = {f"{name}_interval": key.interval or None for name, key in series.items()}
    for card, names in _OPTIONAL_SERIES:
        if any(series[name] for name in names):
            yield card.punch(identifiers | intervals)
    yield cards.CARD_6.punch(area.parameters, cs=area.season._asdict().get("cs", 0))
    yield cards.CARD_6A.punch(area.parameters, apiks=area.parameters.apiks if area.has_snow else None)
    yield _CARD_7[area.season_option].punch(area.season)
    yield cards.CARD_8.punch(area.parameters)
    if area.frost:
        yield cards.CARD_9.punch(area.frost)
    yield cards.CARD_10.punch(
        {field.name: carryover.get(field.name) for field in cards.CARD_10.fields},
        formats={"season_index": "F5.2"} if area.evaporation else None,
    )
    if area.print_periods is not None and not lacks_card_11(area, style):
        periods = takewhile(lambda period: period.is_given, area.print_periods)
        yield cards.CARD_11.punch(print_periods=[number for period in periods for number in period.as_typed])


def lacks_card_11(area: Definition, style: Style) -> bool:
    """Whether the program leaves out a blank card 11, and so cannot read its own punch."""
    return style.compat == "program" and area.print_periods is not None and not area.print_periods[0].is_given


def _card_3(area: Definition) -> Line:
    difference = area.lapse.elevation_difference if area.air_temperature else None
    return cards.CARD_3.punch(
        evaporation=area.evaporation or None,
        peadj=area.season._asdict().get("peadj"),
        air_temperature=area.air_temperature or None,
        elevation_difference=difference,
        lapse_max=area.lapse.lapse_max if difference else None,
        lapse_min=area.lapse.lapse_min if difference else None,
    )
