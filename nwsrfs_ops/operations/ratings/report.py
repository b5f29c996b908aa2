"""The report of a rating, as DEF-RC prints it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ...cards.lines import AnyLine, Line, chunks
from ...hydro._records import Number
from ...hydro.rating.curve import Loop, RatingCurve
from ...hydro.rating.derived import point_roughness, section_roughness
from .cards import ITEMS, SUGGESTED_PRODUCTS
from .rating import Item, Rating, RecordFlood, TypicalFlood
from .shown import coded, in_own_units
from .units import units_for

_GAP = ("", "")
_INDENT = " " * 11


class _Labels(NamedTuple):
    length: str
    flow: str
    elevation: str
    basin: str


_ENGLISH = _Labels(" (FEET) ", " (CFS)  ", "(FT MSL)", "(SQ. MI)")
_METRIC = _Labels("(METERS)", " (CMS)  ", "(M. MSL)", "(SQ. KM)")


def rating_reports(ratings: Iterable[Rating]) -> Iterator[list[AnyLine]]:
    """The lines of each rating. As in the legacy, a metric one shows the last English one's USED BELOW STAGE."""
    shift_below: Number = 0.0
    for rating in map(in_own_units, ratings):
        shift_below = rating.curve.shift_below if rating.english else shift_below
        yield list(_report(rating, shift_below))


def _report(rating: Rating, shift_below: Number) -> Iterator[AnyLine]:
    curve, labels = rating.curve, _ENGLISH if rating.english else _METRIC
    yield from _site(rating, labels)
    yield from _stages(rating, labels)
    yield from _record(rating.record, labels)
    if curve.stages:
        yield from _extension(curve, shift_below)
    if curve.loop and rating.typical_flood:
        yield from _loop(curve.loop, rating.typical_flood)
    yield from _products(rating.products)
    if curve.stages:
        yield from _points(curve, labels)
        yield from _sections(curve, labels)
    else:
        yield from (*_GAP, _INDENT + "NO RATING CURVE POINTS WERE DEFINED.")
    yield from _items(rating.items)
    yield from _roughness(curve, rating.english)


def _site(rating: Rating, labels: _Labels) -> Iterator[AnyLine]:
    margin = " " * 25
    yield from (*_GAP, *_GAP, f" {'*' * 17} RATING CURVE FILE CONTENTS {'*' * 17}", "", margin + "RATING CURVE ID", "")
    yield from (margin + row for row in ("*" * 15, f"*{'':13}*", f"*  {rating.name:8}   *", f"*{'':13}*", "*" * 15))
    yield from ("", " MISSING DATA IS INDICATED AS SUCH OR WITH A -999", *_GAP)
    yield " " * 79 + "TOTAL AREA  LOCAL AREA   ORIGINAL"
    names = f"      RIVER NAME{'':12}STATION NAME{'':12}LATITUDE        LONGITUDE"
    yield f"{names}   {labels.basin}    {labels.basin}   UNITS USED"
    yield f" {'-' * 20}  {'-' * 20}" + f"       {'-' * 10}" * 2 + f"  {'-' * 10}" * 3
    position, areas = coded(rating.latitude, rating.longitude), coded(rating.total_area, rating.local_area)
    units = "ENGL" if rating.english else "METR"
    yield Line(" {:A20}  {:A20}{:7X,F10.2}{:2X,F10.2}      {}", rating.river, rating.station, position, areas, units)


def _stages(rating: Rating, labels: _Labels) -> Iterator[AnyLine]:
    length, curve = labels.length, rating.curve
    yield from (*_GAP, f"{'':48}MINIMUM STAGE{'':18}SECONDARY    WARNING")
    yield f"     FLOOD STAGE{'':17}FLOOD FLOW        ALLOWABLE       GAGE ZERO  FLOOD STAGE    STAGE"
    yield f"      {length}{'':19}{labels.flow}{'':10}{length}{'':9}{labels.elevation}    {length}    {length}"
    yield f" {'-' * 20}{'':9}{'-' * 13}    {'-' * 13}       {'-' * 10}" + f"  {'-' * 10}" * 2
    first = coded(rating.flood_stage, rating.flood_flow, curve.minimum_stage)
    others = coded(curve.gage_zero, rating.secondary_stage, rating.warning_stage)
    yield Line("     {:F10.2}{:17X,F10.2}{:7X,F10.2}    {:2X,F10.2}", *first, others)
    if rating.flood_stage_kind:
        yield "0NOTE: " + (
            "FLOOD STAGE IS PROVISIONAL." if rating.flood_stage_kind == "P" else "RATING CURVE IS FOR TAIL WATER."
        )


def _record(record: RecordFlood | None, labels: _Labels) -> Iterator[AnyLine]:
    yield from _GAP
    if record is None or record[:3] == (None, None, None):
        yield " FLOOD OF RECORD INFO IS NOT AVAILABLE."
        return
    yield from (f"{'':26}FLOOD OF RECORD INFORMATION", "")
    yield f"{'':10}DATE{'':16}STAGE {labels.length} DISCHARGE{labels.flow}{'':10}COMMENT"
    yield from (f" {'-' * 20}       {'-' * 15}  {'-' * 15}  {'-' * 20}", "")
    digits = f"{record.date or 0:08}"
    date = "MISSING" if record.date is None else f"{digits[:2]}-{digits[2:4]}-{digits[4:]}"
    yield Line("      {:A27}{:F10.2}{:7X,F10.2}  {:A20}", date, *coded(record.stage, record.flow), record.comment)


def _upper_extension(curve: RatingCurve) -> str:
    return "LOOPRATI" if curve.loop else "HYDRAULC" if curve.section else _lower_extension(curve)


def _lower_extension(curve: RatingCurve) -> str:
    return "LOG-LOG " if curve.logarithmic else "LINEAR  "


def _extension(curve: RatingCurve, shift_below: Number) -> Iterator[AnyLine]:
    yield from (*_GAP, f"{'':23}TYPE OF EXTENSION{'':35}TYPE OF EXTENSION")
    yield f" IS LOOP RATING USED?  USED AT LOWER END{'':35}USED AT UPPER END"
    yield f" {'-' * 20}  {'-' * 50}  {'-' * 20}"
    yield f"{'':9}{'YES' if curve.loop else 'NO':19}{_lower_extension(curve)}{'':45}{_upper_extension(curve)}"
    if curve.logarithmic:
        yield from ("", Line(" " * 22 + "SHIFT FACTOR={:F7.2} USED BELOW STAGE={:F7.2}", curve.shift, shift_below))
    if section := curve.section:
        template = "     AREA BELOW FIRST X.S. ELEV={:F10.2}     CHANNEL BOTTOM SLOPE={:F9.6}"
        template += "     MANNING N FOR FLOOD PLAIN={:F10.4}"
        yield from ("", Line(template, *coded(section.area_below, section.slope, section.plain_roughness)))


def _loop(loop: Loop, flood: TypicalFlood) -> Iterator[AnyLine]:
    yield from _GAP
    yield Line(" RATIO OF BOTTOM SLOPE TO AVE WAVE SLOPE (TYPICAL RANGE FROM 10 TO 100)={:F10.2}", loop.ratio)
    yield from (" TYPICAL FLOOD INFO:", Line("   PEAK TIME (DAY)  ={:F10.3}", flood.days_to_peak))
    for label, value in zip(
        ("INITIAL DISCHARGE", "PEAK DISCHARGE", "INITIAL STAGE", "PEAK STAGE"), flood[1:], strict=True
    ):
        yield Line("   {:A17}={:F10.2}", label, value)
    yield from ("", Line(" MINIMUM DISCHARGE BELOW WHICH LOOP EFFECTS WILL BE IGNORED={:F10.2}", loop.lowest_flow))
    yield Line(" MINIMUM STAGE BELOW WHICH LOOP EFFECTS WILL BE IGNORED={:F10.2}", loop.lowest_stage)


def _products(codes: Sequence[str]) -> Iterator[AnyLine]:
    yield from (*_GAP, _INDENT + "FORECAST PRODUCT GENERATED FOR EACH GENERAL TYPE OF FORECAST", "")
    yield f"  REGULAR RIVER FORECAST       RESERVOIR FORECAST{'':10}EXTENDED FORECAST{'':10}FLASH FLOOD"
    yield f" {'-' * 25}  {'-' * 25}  {'-' * 29}  {'-' * 29}"
    for code, suggested, margin in zip(codes, SUGGESTED_PRODUCTS, (0, 27, 54, 85), strict=True):
        text = f"{code:4}-{suggested[code]}" if code in suggested else code or "NOT USED"
        yield ("+" if margin else " ") + " " * margin + text


def _points(curve: RatingCurve, labels: _Labels) -> Iterator[AnyLine]:
    margin, row = " " * 10, " " * 10 + "{:I3}. {:F10.2}      {:F10.2}"
    yield from (*_GAP, Line(margin + "RATING CURVE POINTS - NUMBER OF POINTS={:I3}", len(curve.stages)))
    yield from (f"{margin}{_upper_extension(curve)}INTERPOLATION USED BETWEEN POINTS", "", f"{'':20}STAGE{'':10}FLOW")
    yield from (f"{'':19}{labels.length}      {labels.flow}", f"{'':17}{'-' * 13}  {'-' * 10}", "")
    yield from (Line(row, n, *point) for n, point in enumerate(zip(curve.stages, curve.flows, strict=True), 1))
    if not curve.offsets:
        yield margin + "NO USGS OFFSET POINTS WERE USED."
        return
    yield from (*_GAP, "", margin + "USGS OFFSET PAIRS USED TO SHIFT STAGES FOR LOG-LOG INTERPOLATION")
    yield from (f"{'':15}(THE Y-VALUE IS THE LOWEST STAGE TO WHICH THE OFFSET IS APPLIED)", "")
    yield from (f"{'':19}Y-VALUE         OFFSET", f"{'':19}-------         ------")
    yield from (Line(row, n, *pair) for n, pair in enumerate(curve.offsets, 1))


def _sections(curve: RatingCurve, labels: _Labels) -> Iterator[AnyLine]:
    if not curve.section:
        yield from (*_GAP, _INDENT + "NO CROSS SECTION DATA WAS USED FOR THIS RATING CURVE.")
        return
    yield from _widths("CROSS SECTION POINTS", curve.section.elevations, curve.section.widths, labels)
    if curve.loop and curve.loop.storage_elevations:
        yield from _widths(
            "OFF-CHANNEL CROSS SECTION", curve.loop.storage_elevations, curve.loop.storage_widths, labels
        )
    elif curve.loop:
        yield from (*_GAP, _INDENT + "NO OFF-CHANNEL CROSS SECTION DATA WAS USED.")


def _widths(title: str, elevations: Sequence[Number], widths: Sequence[Number], labels: _Labels) -> Iterator[AnyLine]:
    margin = " " * 16
    yield from (*_GAP, Line(margin + "{} - NUMBER OF POINTS={:I3}", title, len(widths)), margin + "." * 41)
    yield from (margin + "ELEVATION       TOP WIDTH", f"{margin} {labels.length}        {labels.length}")
    yield from (f"{margin}{'-' * 10}      {'-' * 10}", "")
    for number, pair in enumerate(zip(elevations, widths, strict=True), 1):
        yield Line(" " * 10 + "{:I3}. {:F10.2}       {:F9.1}", number, *pair)


def _items(items: Sequence[Item]) -> Iterator[AnyLine]:
    yield from _GAP
    if not items:
        yield _INDENT + "NO OPTIONAL INFORMATION EXISTS FOR THIS RATING CURVE."
        return
    yield from (" OPTIONAL INFORMATION FOLLOWS:", " NUMBER CODE  CHARACTER CODE  ITEM")
    yield from (f" {'-' * 11}  {'-' * 14}  {'-' * 30}", "")
    for keyword, value in items:
        start = f"{list(ITEMS).index(keyword) + 1:12}{f'{keyword:8}' if keyword.startswith('E-') else keyword:>16}  "
        if isinstance(value, str):
            first, *more = chunks(value, 80) or [""]
            yield from (start + first, *(" " * 30 + text for text in more))
        else:
            yield Line("{}{:I10}" if isinstance(value, int) else "{}{:F10.2}", start, value)


def _roughness(curve: RatingCurve, english: bool) -> Iterator[AnyLine]:
    """Manning's n at the points and the elevations, worked out on the printed values."""
    if not curve.section or curve.gage_zero is None:
        return
    length, flow, constant = "(FT" if english else " (M", "CFS" if english else "CMS", units_for(english).manning
    row = " " * 17 + "{:F10.2}{:10X,F10.2}{:10X,F10.5}"
    if not curve.section.roughness:
        yield from _GAP
        yield "     FOLLOWING IS TABLE OF COMPUTED MANNING N VALUES (ALLOWABLE 0.01-0.3) ASSOCIATED WITH EACH STAGE."
        advice = "TRY TO KEEP MANNING N BETWEEN 0.02-0.16 IF POSSIBLE BY CHANGING CROSS SECTIONAL DATA OR CHANNEL SLOPE"
        yield f"     {advice}."
        yield from ("", f"{'':18}STAGE{length}){'':10}FLOW ({flow}){'':10}MANNINGS N")
        yield f"{'':18}{'-' * 9}" + f"{'':10}{'-' * 10}" * 2
        points = zip(curve.stages, curve.flows, point_roughness(curve, constant), strict=True)
        yield from (Line(row, *point) for point in points)
    yield from (*_GAP, "     MANNING N VALUES ASSOCIATED WITH EACH X.S. ELEVATIONS AND STAGES", "")
    yield f"{'':14}ELEV.{length} MSL)    STAGE (WRT GAGE ZERO)     MANNINGS N"
    yield f"{'':14}{'-' * 13}    {'-' * 21}     {'-' * 10}"
    table = curve.section.roughness or section_roughness(curve, constant)
    for elevation, roughness in zip(curve.section.elevations, table, strict=True):
        yield Line(row, elevation, elevation - curve.gage_zero, roughness)
