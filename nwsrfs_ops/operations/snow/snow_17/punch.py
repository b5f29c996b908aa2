"""SNOW-17's punched cards."""

from collections.abc import Iterator

import numpy as np

from ....cards.lines import AnyLine, chunks
from ...framework.base import Carryover, Style
from . import cards
from .definition import Definition
from .report import shown_curve

_WHOLE_NUMBERS = ("we", "accmax", "sndpt", "sb", "sbws", "aeadj")


def punched_cards(snow: Definition, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
    fields = vars(snow) | snow.parameters._asdict()
    observed, simulated = (any(fields[field.name] for field in card.fields) for card in (cards.CARD_4, cards.CARD_5))
    has_snow, has_weights = carryover["we"] != 0, bool(snow.parameters.melt_weights)
    yield cards.CARD_1.punch(
        fields,
        update=snow.updates_history,
        read_observed=observed,
        read_simulated=simulated,
        read_carryover=has_snow,
        read_area_elevation=bool(snow.area_elevation),
    )
    yield cards.CARD_2.punch(fields)
    no_lapse = {} if snow.parameters.taelev else dict.fromkeys(("taelev", "lapse_max", "lapse_min"))
    yield cards.CARD_3.punch(fields | no_lapse)
    if snow.area_elevation:
        yield from _area_elevation(snow, style)
    if observed:
        yield cards.CARD_4.punch(fields)
    if simulated:
        yield cards.CARD_5.punch(fields)
    yield cards.CARD_6.punch(fields, read_melt_weights=int(has_weights))
    if has_weights:
        yield cards.CARD_6A.punch(fields)
    yield cards.CARD_7.punch(fields)
    yield cards.CARD_8.punch(fields)
    if has_snow:
        rounded = {name: int(np.nan_to_num(carryover[name] + np.float32(0.5))) for name in _WHOLE_NUMBERS}
        yield cards.CARD_9.punch({**carryover, **rounded}, read_full_carryover=1)
        yield cards.CARD_10.punch({**carryover, **rounded})


def _area_elevation(snow: Definition, style: Style) -> Iterator[AnyLine]:
    lowest, *inner, highest = shown_curve(snow, style)
    yield cards.CARD_3A.punch(
        snow,
        inner_points=len(inner),
        lowest_elevation=lowest[0],
        highest_elevation=highest[0],
        elevation_units="ENGL" if style.english else "METR",
    )
    names = [field.name for field in cards.CARD_3B.fields]
    for numbers in chunks([number for point in inner for number in point], len(names)):
        yield cards.CARD_3B.punch(dict.fromkeys(names) | dict(zip(names, numbers, strict=False)))
