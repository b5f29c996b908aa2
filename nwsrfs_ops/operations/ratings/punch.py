"""A rating's cards, as PUNCHRC writes them."""

from collections.abc import Iterator, Sequence

from ...cards.card import Card
from ...cards.lines import AnyLine, Line, chunks, render
from ...core.compat import Compat
from ...hydro._records import Number
from ...hydro.rating.curve import RatingCurve
from .cards import PRODUCTS
from .definition import RatingStore
from .items import CONTINUATION, padded
from .parsing import parse_rating
from .rating import Item, Rating
from .shown import coded, in_own_units

_COMMENT_WIDTH = 60
_ITEM_CARDS = {
    "USGS-ID": " USGS-ID '{:A8}'",
    "NWS-ID": "  NWS-ID {:A8}",
    "HSA-ID": "  HSA-ID {:A8}",
    "BANKFULL-STG": "    BANKFULL-STG {:F8.2}",
    "RIVER-LOC": "       RIVER-LOC {:F8.2}",
    "MOB-STG": "          MOB-STG{:F8.2}",
    "E-19": "   E-19  {:I10}",
    "E-19A": "   E-19A {:I10}",
}


def rating_cards(rating: Rating, compat: Compat) -> Iterator[AnyLine]:
    """The cards, in the rating's own units. The original leaves out card 8a, and so does `program`."""
    rating = in_own_units(rating)
    curve, position = rating.curve, coded(rating.latitude, rating.longitude)
    yield Line(" ID {:A8} REPL", rating.name)
    yield Line(" '{:A20}' '{:A20}'{:1X,F7.2}", rating.station, rating.river, position, names=("", "", "position"))
    yield _options(rating)
    yield _stages(rating)
    record = rating.record
    if record and (record.date is not None or (record.stage is not None and record.stage >= 0)):
        flow = "   M " if record.flow is None else Line(" {:F10.2} ", record.flow, names=("record_flow",))
        stage, date = coded(record.stage, record.date)
        yield Line(" RF {:F8.2}{}{:I8} '{:A20}'", stage, flow, date, record.comment, names=("record_stage", "", "", ""))
    yield from _pairs("points", list(zip(curve.stages, curve.flows, strict=True)))
    yield from _pairs("offsets", curve.offsets, " {:F8.2} {:F8.2}")
    yield from _channel(curve, compat)
    if curve.loop and (flood := rating.typical_flood):
        limits, count = (curve.loop.lowest_flow, curve.loop.lowest_stage), len(curve.loop.storage_widths)
        template, names = (
            " {:F4.0}{:1X,F10.2}{:1X,F8.2}{:1X,F10.2} {:I5}",
            ("days_to_peak", "flow", "stage", "limit", ""),
        )
        yield Line(template, flood[0], flood[1:3], flood[3:], limits, count, names=names)
        yield from _pairs("storage", list(zip(curve.loop.storage_elevations, curve.loop.storage_widths, strict=True)))
    for item in rating.items:
        yield from _item(item)


def punch_defect(rating: Rating, compat: Compat) -> str:
    """Why the punched cards cannot be read back, if they cannot."""
    if compat == "program" and rating.curve.section and rating.curve.section.roughness:
        return "they lack card 8a, the table of roughness, which only --compat manual punches."
    cards = [Card("", number, render(line, compat)) for number, line in enumerate(rating_cards(rating, compat))]
    again = RatingStore(calibration=True).define(*parse_rating(cards, Card("", len(cards), "END"), 0))
    if again.rating is None:
        return next(fault.text for fault in again.messages if fault.text and fault.severity == "error")
    return "" if _texts(again.rating) == _texts(rating) else "a quote in one of its texts cuts that text short."


def _texts(rating: Rating) -> list[str]:
    texts = (rating.station, rating.river, *(rating.record or ()), *(value for _, value in rating.items))
    return [text.rstrip() for text in texts if isinstance(text, str) and "'" in text]


def _options(rating: Rating) -> Line:
    curve, areas = rating.curve, coded(rating.total_area, rating.local_area)
    counts = (len(curve.stages), len(curve.section.widths) if curve.section else 0)
    products = "".join(
        f" {field.prefix}{code:4}" for field, code in zip(PRODUCTS, rating.products, strict=True) if code
    )
    options = f"INT={'LOG' if curve.logarithmic else 'LIN'} {products:32}" + "  L" * bool(curve.loop)
    template = " {}{:1X,I3}{:1X,F8.0} " + f"OFF={len(curve.offsets)} " if curve.offsets else " {}{:1X,I3}{:1X,F10.2} "
    return Line(template, "E" if rating.english else "M", counts, areas, names=("", "count", "area")) + options


def _stages(rating: Rating) -> Line:
    curve, kind = rating.curve, rating.flood_stage_kind
    if rating.flood_stage is None:
        card = Line(" {:A4}", "T" if kind == "T" else "M")
    else:
        card = Line(" {:F8.2}{:A4}", rating.flood_stage, kind, names=("flood_stage", ""))
    card += " M " if curve.gage_zero is None else Line("{:F8.2}", curve.gage_zero, names=("gage_zero",))
    card += Line(" {:F8.2} ", curve.minimum_stage, names=("minimum_stage",)) if curve.stages else " "
    for key, stage in (("SS", rating.secondary_stage), ("WS", rating.warning_stage)):
        if stage is not None:
            card += f"'{key}={f'{stage:.2f}'.rstrip('0'):>8}'   "
    return card


def _channel(curve: RatingCurve, compat: Compat) -> Iterator[AnyLine]:
    if not (section := curve.section):
        return
    yield from _pairs("section", list(zip(section.elevations, section.widths, strict=True)))
    numbers = coded(section.area_below, section.slope, section.plain_roughness)
    yield Line(" {:F8.2} {:F8.6} {:F10.4}", *numbers, names=("area_below", "slope", "plain_roughness"))
    if compat == "manual":
        yield from (Line("{:F10.5}", row, names=("roughness",)) for row in chunks(section.roughness, 8))


def _pairs(name: str, pairs: Sequence[tuple[Number, Number]], template: str = " {:F8.2} {:F10.2}") -> Iterator[Line]:
    for row in chunks(pairs, 3):
        yield Line("{}", [Line(template, *pair, names=(name, name)) for pair in row])


def _item(item: Item) -> Iterator[AnyLine]:
    if item.keyword != "COMMENT":
        yield Line(_ITEM_CARDS[item.keyword], item.value, names=(item.keyword,))
        return
    cards = [" COMMENT", *(f" '{text}'" for text in chunks(padded(str(item.value)), _COMMENT_WIDTH) or [""])]
    yield from (card.ljust(71) + CONTINUATION for card in cards[:-1])
    yield cards[-1]
