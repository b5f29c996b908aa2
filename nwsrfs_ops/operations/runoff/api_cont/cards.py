"""The cards of API-CONT. Their values are in English units in every deck."""

from collections.abc import Mapping, Sequence
from functools import partial

from ....schema.fields import Columns, Numbers, Part, Slot
from ....schema.units import UnitOfType, UnitRule
from ...framework import Values
from ...framework.declaring import Flag, Integer, Keyword, Layout, Real, Series, Switch, Text

WEEK, EVAPORATION, TEMPERATURE = SEASONS = ("WKN", "AEI", "ATI")

# The optional series of each card. Card 2 has the data type of each, as NAME_type.
ON_CARD_4 = ("snow_cover", "water_equivalent")
ON_CARD_5 = ("storm_runoff", "groundwater", "ai_series", "api_series", "fi_series")
ON_CARD_5A = ("states", "season_series", "runoff_fraction", "fei_series")
AT_EVERY_STEP = ("storm_runoff", "groundwater", "runoff_fraction")  # the others have NAME_interval


def why_dropped(name: str, options: Values) -> str:
    """Why the original passes over a request on card 2 for this series, or nothing if it does not."""
    if name in ("fi_series", "fei_series") and not options.frozen_ground:
        return "it needs FRZE in columns 7-10"
    if name == "season_series" and options.season == WEEK:
        return "WKN has no index"
    return "its type must be APIC" if name == "states" and options.states_type != "APIC" else ""


def is_used(name: str, options: Values) -> bool:
    """Whether card 2 calls for this optional series."""
    return bool(options[f"{name}_type"]) and not why_dropped(name, options)


def _any_used(names: tuple[str, ...], options: Values) -> bool:
    return any(is_used(name, options) for name in names)


class _DataType(Text):
    """The code of a data type, which is read in upper case."""

    def join(self, parts: Sequence[Part]) -> str:
        return str(parts[0]).upper()


class _SeasonUnit(UnitRule):
    """A unit that depends on the season option."""

    def __init__(self, with_evaporation: str, otherwise: str) -> None:
        self._units = with_evaporation, otherwise

    def resolve(self, values: Mapping[str, object], element: int | None, unit_of_type: UnitOfType) -> str:
        return self._units[values["season"] != EVAPORATION]

    def __str__(self) -> str:
        return " or ".join(self._units)


def _interval(name: str, columns: Columns) -> Integer:
    return Integer(f"{name}_interval", columns, "its interval", unit="h", default=0)


_real = partial(Real, decimals=2)
_inches = partial(_real, unit="IN")
_factor = partial(_real, unit="factor")
_fraction = partial(_real, unit="fraction")
_evaporation = partial(_real, unit=_SeasonUnit("factor", "IN/day"), punch="F5.3")
_lapse_rate = partial(Real, unit="DEGF/1000 FT", decimals=1, default=0)
_state = partial(_real, role="carryover", default=0)

CARD_1 = Layout(
    "1",
    Text("title", (1, 20), "name of the area"),
    Integer("interval", (24, 25), "computational step, and interval of both series", unit="h"),
    Series("rain_melt", (33, 40), (42, 45), "input: rain and melt, MM", every="interval"),
    Series("runoff", (53, 60), (62, 65), "optional output: total runoff, MM", every="interval", optional=True),
    Real("area", (66, 72), "area, for groundwater runoff in CMS", unit="MI2", role="structure", default=0),
)
CARD_2 = Layout(
    "2",
    Keyword(
        "season",
        (3, 5),
        "what the season follows. `WKN`: the week; `AEI`: an evaporation index; `ATI`: a temperature index",
        choices=SEASONS,
        default=None,
    ),
    Flag("frozen_ground", (7, 10), "FRZE", "FRZE: model frozen ground"),
    _DataType("snow_cover_type", (12, 15), "optional input: data type of the snow cover, 0 to 1"),
    _DataType("water_equivalent_type", (17, 20), "optional input: data type of the snow water equivalent, MM"),
    _DataType("storm_runoff_type", (22, 25), "optional output: data type of surface and impervious runoff, MM"),
    _DataType("groundwater_type", (27, 30), "optional output: data type of groundwater runoff, MM or CMS"),
    _DataType("ai_series_type", (32, 35), "optional output: data type of the antecedent index (AI), MM"),
    _DataType("api_series_type", (37, 40), "optional output: data type of the API, MM"),
    _DataType("fi_series_type", (42, 45), "optional output, with FRZE: data type of the frost index, DEGC"),
    _DataType("states_type", (47, 50), "optional output: `APIC`, for API, AI, SMI, BFSC and BFI, MM"),
    _DataType("season_series_type", (52, 55), "optional output: data type of the AEI, MM, or the ATI, DEGC"),
    _DataType("runoff_fraction_type", (57, 60), "optional output: data type of the fraction of surface runoff"),
    _DataType("fei_series_type", (62, 65), "optional output, with FRZE: data type of the frost efficiency"),
    Flag("print_details", (67, 70), "PROT", "PROT: print every step"),
    Integer("keep_sums", (72, 72), "1: keep the water balance's sums", choices=(0, 1), default=0),
)
CARD_3 = Layout(
    "3",
    Series("evaporation", (3, 10), (12, 15), "input, with AEI: daily evaporation, MM", every=24, optional=True),
    _factor("peadj", (16, 20), "factor on evaporation; AEI needs it", default=0, bounds=(0.5, 1.5)),
    Series(
        "air_temperature",
        (23, 30),
        (32, 35),
        "input, with ATI or FRZE: air temperature, DEGC",
        interval=(39, 40),
        optional=True,
    ),
    Real("elevation_difference", (46, 50), "height of the area above the temperature data", unit="FT", default=0),
    _lapse_rate("lapse_max", (51, 55), "lapse rate at the day's highest temperature"),
    _lapse_rate("lapse_min", (56, 60), "lapse rate at its lowest"),
    present=lambda known: known.season != WEEK or known.frozen_ground,
    when="with AEI, ATI or FRZE",
)
CARD_4 = Layout(
    "4",
    Text("snow_cover_id", (3, 10), "identifier of the snow cover"),
    _interval("snow_cover", (14, 15)),
    Text("water_equivalent_id", (18, 25), "identifier of the water equivalent"),
    _interval("water_equivalent", (29, 30)),
    present=partial(_any_used, ON_CARD_4),
    when="with `snow_cover_type` or `water_equivalent_type`",
)
CARD_5 = Layout(
    "5",
    Text("storm_runoff_id", (3, 10), "identifier of the storm runoff"),
    Text("groundwater_id", (13, 20), "identifier of the groundwater runoff"),
    Text("ai_series_id", (23, 30), "identifier of the AI"),
    _interval("ai_series", (34, 35)),
    Text("api_series_id", (38, 45), "identifier of the API"),
    _interval("api_series", (49, 50)),
    Text("fi_series_id", (53, 60), "identifier of the frost index"),
    _interval("fi_series", (64, 65)),
    present=partial(_any_used, ON_CARD_5),
    when="when the type of one of these series is given",
)
CARD_5A = Layout(
    "5A",
    Text("states_id", (3, 10), "identifier of the states"),
    _interval("states", (14, 15)),
    Text("season_series_id", (18, 25), "identifier of the AEI or ATI"),
    _interval("season_series", (29, 30)),
    Text("runoff_fraction_id", (33, 40), "identifier of the fraction of surface runoff"),
    Text("fei_series_id", (48, 55), "identifier of the frost efficiency"),
    _interval("fei_series", (59, 60)),
    present=partial(_any_used, ON_CARD_5A),
    when="when the type of one of these series is given",
)
CARD_6 = Layout(
    "6",
    _factor("pxadj", (1, 5), "factor on rain and melt", bounds=(0.5, 1.5)),
    _inches("aixw", (6, 10), "AI at an API of 0 in the wettest season", bounds=(1, 10)),
    _inches("aixd", (11, 15), "the same in the driest season", bounds=(10, 30)),
    _factor("cw", (16, 20), "factor on the wet AI for each inch of API", punch="F5.3", bounds=(0.3, 0.9)),
    _factor("cd", (21, 25), "the same for the dry AI", punch="F5.3", bounds=(0.4, 0.95)),
    _inches("smix", (26, 30), "capacity of surface moisture", bounds=(0.2, 3)),
    _real("cs", (31, 35), "shape of the wetting season; WKN needs it", unit="exponent", default=0, bounds=(0.5, 5)),
    _fraction("frsx", (36, 40), "largest fraction of surface runoff", bounds=(0.3, 1)),
)
CARD_6A = Layout(
    "6A",
    _fraction("pimpv", (1, 5), "impervious area", punch="F5.3", default=0, bounds=(0, 0.1)),
    _factor("apik", (6, 10), "daily recession of the API", bounds=(0.8, 0.95)),
    _evaporation("pex", (11, 15), "in mid-July: with AEI a factor on evaporation, else the evaporation"),
    _evaporation("pen", (16, 20), "the same in mid-January"),
    _fraction("efc", (21, 25), "forest, where snow does not reduce evaporation", default=0, bounds=(0, 1)),
    _fraction("riva", (26, 30), "area of riparian vegetation", default=0, bounds=(0, 0.4)),
    _inches("rvai", (31, 35), "AI above which it draws on baseflow", default=0, bounds=(0, 10)),
    _inches("apix", (36, 40), "largest API; 0 means 10", punch="F5.1", default=0),
    _factor("apiks", (41, 45), "daily recession of the API under snow; snow needs it", default=0, bounds=(0.95, 1)),
)
CARD_7_WKN = Layout(
    "7",
    Real("wkw", (1, 5), "wettest week of the year", unit="week", bounds=(1, 20)),
    Real("wkd", (6, 10), "driest week", unit="week", bounds=(25, 45)),
    present=Switch("season", on=(WEEK,)),
    when="with WKN",
)
CARD_7_AEI = Layout(
    "7",
    _inches("aeix", (1, 5), "highest AEI, which is the driest season"),
    _inches("aein", (6, 10), "lowest AEI"),
    _factor("aeik", (11, 15), "daily recession of the AEI", punch="F5.3", bounds=(0.85, 0.99)),
    present=Switch("season", on=(EVAPORATION,)),
    when="with AEI",
)
CARD_7_ATI = Layout(
    "7",
    Real("atix", (1, 5), "highest ATI, which is the driest season", unit="DEGF", punch="F5.1"),
    Real("atin", (6, 10), "lowest ATI", unit="DEGF", punch="F5.1"),
    _fraction("atir", (11, 15), "weight of a new day's temperature", bounds=(0.01, 0.2)),
    present=Switch("season", on=(TEMPERATURE,)),
    when="with ATI",
)
CARD_8 = Layout(
    "8",
    _factor("bfpk", (1, 5), "daily recession of primary baseflow", decimals=3, punch="F5.4", bounds=(0.95, 0.999)),
    _factor("bfik", (6, 10), "daily recession of the baseflow index", punch="F5.3", bounds=(0.6, 0.97)),
    _real("bfim", (11, 15), "weight of the baseflow index", unit="1/IN", bounds=(0, 10)),
    _inches("aicr", (16, 20), "final AI below which all that does not run off is recharge", bounds=(0, 10)),
    _factor("cg", (21, 25), "factor on recharge for each inch of final AI above that", bounds=(0.3, 0.95)),
)
CARD_9 = Layout(
    "9",
    _real("csoil", (1, 5), "frost coefficient of bare ground", unit="1/6 h", punch="F5.3"),
    _real("csnow", (6, 10), "its reduction by snow", unit="1/IN"),
    _real("ghc", (11, 15), "thaw by ground heat", unit="DEGF/day"),
    Real("ficr", (16, 20), "frost index below which the ground is frozen", unit="DEGF", decimals=1),
    Real("cf", (21, 25), "rise of the frost efficiency by freezing", unit="1/DEGF", decimals=3),
    _inches("cp", (26, 30), "rain that fills the pores of frozen ground"),
    Real("ct", (31, 35), "fall of the frost efficiency in 6 hours of thaw", unit="1/DEGF", decimals=4),
    _fraction("efa", (36, 40), "area that frost affects", bounds=(0, 1)),
    present=Switch("frozen_ground"),
    when="with FRZE",
)
CARD_10 = Layout(
    "10",
    _state("api", (1, 5), "antecedent precipitation index at the start", unit="IN"),
    _state("smi", (6, 10), "surface moisture", unit="IN"),
    _state("bfsc", (11, 15), "baseflow storage", unit="IN"),
    _state("bfi", (16, 20), "baseflow index", unit="IN"),
    _state("season_index", (21, 25), "AEI or ATI", unit=_SeasonUnit("IN", "DEGF"), decimals=1),
    Real("fi", (26, 30), "frost index; 32 is no frost", unit="DEGF", decimals=1, role="carryover", default=32),
    _state("fei", (31, 35), "frost efficiency", unit="fraction"),
)
CARD_11 = Layout(
    "11",
    Numbers(
        "print_periods",
        [
            Slot((start + first, start + last), "I")
            for start in range(0, 60, 10)
            for first, last in ((1, 5), (7, 10))  # a month and its year, between which any mark may stand
        ],
        "up to 3 periods to print, in order: first month and four-digit year, last month and year",
        integers=True,
        per_row=4,
        default=0,
    ),
    present=Switch("print_details", also=lambda known: known.calibration),
    when="with PROT, in a calibration deck",
)
LAYOUTS = (
    *(CARD_1, CARD_2, CARD_3, CARD_4, CARD_5, CARD_5A, CARD_6, CARD_6A),
    *(CARD_7_WKN, CARD_7_AEI, CARD_7_ATI, CARD_8, CARD_9, CARD_10, CARD_11),
)
