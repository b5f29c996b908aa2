"""The cards of DEF-RC, and the name of each value on them."""

from ...cards.card import Card
from ...cards.keywords.blocks import Block, ChoiceWord, NameWord, NumberWord, Pairs, WholeWord, WordField
from ...cards.keywords.words import words_of
from ...schema.fields import Row
from ...schema.units import TableUnits, UnitChoice

COMMAND = "DEF-RC"
NEW_POINTS_ACTIONS = ("UPDATE", "REPLHQ")

_LENGTH, _FLOW, _BASIN = UnitChoice("M", "FT"), UnitChoice("CMS", "CFS"), UnitChoice("KM2", "MI2")

NAME = WordField("name", "the identifier by which operations name the rating", longest=8)
ACTION = ChoiceWord(
    "action",
    "ADD a rating, REPL it, UPDATE its lower points, or replace them all by REPLHQ",
    {word: word for word in ("ADD", "REPL", *NEW_POINTS_ACTIONS)},
)
HEADING = Block("1", (WordField("ID", "the word that starts a rating"), NAME, ACTION), 3, 4)

LATITUDE = NumberWord("latitude", "latitude of the gage", unit="degrees", longest=6, role="structure")
LONGITUDE = NumberWord("longitude", "longitude of the gage, positive to the west", unit="degrees", role="structure")
STATION = Block(
    "2",
    (*(NameWord(name, f"name of the {name}", longest=20) for name in ("station", "river")), LATITUDE, LONGITUDE),
    4,
    4,
)

UNITS = ChoiceWord("units", "ENGL or METR", {"E": "ENGL", "ENGL": "ENGL", "M": "METR", "METR": "METR"})
POINT_COUNT = WholeWord("point_count", "number of points")
SECTION_COUNT = WholeWord("section_count", "number of points of the cross section")
OFFSET_COUNT = WholeWord("offset_count", "number of offsets", prefix="OFF=")
STORAGE_COUNT = WholeWord("storage_count", "number of off-channel points")
LOOP = ChoiceWord("loop", "whether the rating has a loop", {"L": "LOOP", "LOOP": "LOOP"})
OUTLINE = (POINT_COUNT, SECTION_COUNT, OFFSET_COUNT, STORAGE_COUNT, LOOP)  # these only say which cards follow

AREAS = (
    NumberWord("total_area", "whole drainage area", unit=_BASIN, role="structure"),
    NumberWord("local_area", "local drainage area", unit=_BASIN, role="structure"),
)
OPTIONS = Block("3", (UNITS, POINT_COUNT, SECTION_COUNT, *AREAS), 5, 11)
INTERPOLATION = WordField("interpolation", "LOG or LIN", prefix="INT=", choices=("LOG", "LIN"))
PRODUCTS = tuple(
    WordField(f"{kind}_forecast", f"code of the {kind.replace('_', ' ')} forecast", prefix=f"{key}=", longest=4)
    for kind, key in (("river", "RR"), ("reservoir", "RV"), ("extended", "EX"), ("flash_flood", "FF"))
)
SUGGESTED_PRODUCTS = (
    {"DAOP": "OPTIONAL DAILY", "DAMA": "MANDATORY DAILY", "FLUD": "FLOOD ONLY", "SPRT": "SUPPORT"},
    {"RSQ": "ELEVATION+INFLOW", "INF": "INFLOW ONLY"},
    {"SOOP": "SPRING OUTLOOK-OPTIONAL", "SOMA": "SPRING OUTLOOK-MANDATORY", "WSUP": "WATER SUPPLY"},
    {"HWFF": "HEADWATER+FLASH FLOOD", "FFON": "FLASH FLOOD INDEX ONLY", "HWON": "HEADWATER TABLE ONLY"},
)

FLOOD_STAGE = NumberWord("flood_stage", "flood stage", unit=_LENGTH, may_be_missing=True)
FLOOD_STAGE_KIND = ChoiceWord("flood_stage_kind", "P if provisional, T for tail water", {"P": "P", "T": "T"})
GAGE_ZERO = NumberWord("gage_zero", "elevation of stage 0", unit=_LENGTH, may_be_missing=True)
MINIMUM_STAGE = NumberWord("minimum_stage", "the stage to which lower ones are raised", unit=_LENGTH)
SECONDARY_STAGE = NumberWord("secondary_stage", "secondary flood stage", unit=_LENGTH, prefix="SS=")
WARNING_STAGE = NumberWord("warning_stage", "warning stage", unit=_LENGTH, prefix="WS=")
STAGES = Block("4", (FLOOD_STAGE, GAGE_ZERO, MINIMUM_STAGE, SECONDARY_STAGE, WARNING_STAGE), 2, 6)

RECORD_DATE = WholeWord("record_date", "date of the flood of record: MMDDYYYY or YYYY", longest=8, may_be_missing=True)
RECORD = Block(
    "5",
    (
        WordField("RF", "the word that starts the card"),
        NumberWord("record_stage", "stage of the flood of record", unit=_LENGTH),
        NumberWord("record_flow", "flow of the flood of record", unit=_FLOW, may_be_missing=True),
        RECORD_DATE,
        WordField("record_comment", "remark on the flood of record", longest=20),
    ),
    4,
    5,
)

_TWO_LENGTHS = TableUnits((_LENGTH, _LENGTH))
POINTS = Pairs("points", "stage and flow of each point", ("stage", "flow"), TableUnits((_LENGTH, _FLOW)))
OFFSETS = Pairs("offsets", "stage from which an offset applies, and the offset", ("stage", "offset"), _TWO_LENGTHS)
SECTION = Pairs("section", "elevation and top width of the cross section", ("elevation", "width"), _TWO_LENGTHS)
STORAGE = Pairs("storage", "elevation and width of the off-channel storage", ("elevation", "width"), _TWO_LENGTHS)
PAIR_LABELS = {POINTS: "6", OFFSETS: "6a", SECTION: "7", STORAGE: "10"}

PLAIN_ROUGHNESS = NumberWord("plain_roughness", "Manning's n of the flood plain; 1 or more if `roughness` is given")
CHANNEL = Block(
    "8",
    (
        NumberWord("area_below", "area below the section's first elevation", unit=UnitChoice("M2", "FT2")),
        NumberWord("slope", "slope of the bed"),
        PLAIN_ROUGHNESS,
    ),
    2,
    3,
)
ROUGHNESS = Row("roughness", (1, 80), 8, "Manning's n at each elevation of the section")

TYPICAL_FLOOD = (
    NumberWord("days_to_peak", "time to the peak of a typical flood", unit="days"),
    NumberWord("first_flow", "flow at the start of that flood", unit=_FLOW),
    NumberWord("peak_flow", "flow at its peak", unit=_FLOW),
    NumberWord("first_stage", "stage at its start", unit=_LENGTH),
    NumberWord("peak_stage", "stage at its peak", unit=_LENGTH),
)
LOOP_LIMITS = (
    NumberWord("lowest_flow", "flow below which the loop is ignored; -999: `first_flow`", unit=_FLOW),
    NumberWord("lowest_stage", "stage below which the loop is ignored; -999: `first_stage`", unit=_LENGTH),
)
FLOOD = Block("9", (*TYPICAL_FLOOD, *LOOP_LIMITS, STORAGE_COUNT), 8, 8)

# The optional items of card 11, in the order of their codes. A second one of a kind is named comment-2, and so on.
ITEMS = {
    "COMMENT": WordField("comment", "any text"),
    "USGS-ID": WordField("usgs_id", "the USGS's number of the station", longest=8),
    "NWS-ID": WordField("nws_id", "the NWS's identifier of the station", longest=5),
    "BANKFULL-STG": NumberWord("bankfull_stage", "stage at which the banks are full", unit=_LENGTH),
    "RIVER-LOC": NumberWord(
        "river_location", "distance along the river", unit=UnitChoice("KM", "MI"), role="structure"
    ),
    "MOB-STG": NumberWord("mobilization_stage", "mobilization stage", unit=_LENGTH),
    "HSA-ID": WordField("hsa_id", "identifier of the hydrologic service area", longest=8),
    "E-19": WholeWord("e19", "date of the station's form E-19", longest=9),
    "E-19A": WholeWord("e19a", "date of its form E-19A", longest=9),
}
ITEM_KEYWORDS = {field.name: keyword for keyword, field in ITEMS.items()}

NEW_POINTS = Block("2", (POINT_COUNT, UNITS, MINIMUM_STAGE), 2, 3)  # follows card 1 of UPDATE and REPLHQ

CARD_ORDER = ("1", "2", "3", "4", "5", "6", "6a", "7", "8", "8a", "9", "10", "11")


def starts_rating(card: Card) -> bool:
    """Whether the card's first word is IDENTIFIER, or any beginning of that."""
    words = words_of(card)
    return bool(words and words[0].text) and "IDENTIFIER".startswith(words[0].text.upper())
