"""API-HAR2's limits, and the wording of its messages."""

from collections.abc import Mapping

from .....hydro.event_api.structures import HAR2_API_LIMITS
from ....framework import Context, Spec
from ..checks import Limit, Range, check_carryover, check_limits, check_series, check_together, check_window, check_zone
from ..wording import legacy_lines


def _invalid(subject: str, limits: str) -> str:
    return f"INVALID {subject} :  {{:F6.2}}\nPROGRAMMED RANGE IS {limits}."


def _in_inches(name: str, low: float, high: float, subject: str) -> Limit:
    return Limit(Range(name, low, high), _invalid(f"{subject} VALUE", f"{low:.2f} THROUGH {high:.2f} INCHES"))


# Each range, with its row in the listing's table.
_SEASON_QUADRANT = {
    Range("aeiwet", 0, 6, excluded=(0,)): "AEIWET        0.00 -  6.00      ",
    Range("bwet", 0, 5, excluded=(0,)): "BWET          0.00 -  5.00      ",
    Range("cwet", 0, 1, excluded=(0, 1)): "CWET          0.00 -  0.99      ",
    Range("aeidry", 0, 12, excluded=(0,)): "AEIDRY        0.00 - 12.00      ",
    Range("bdry", 0, 10, excluded=(0,)): "BDRY          0.00 - 10.00      ",
    Range("cdry", 0, 1, excluded=(0, 1)): "CDRY          0.00 -  0.99      ",
}
_RAIN_QUADRANT = {
    **{Range(name, 0.01, 5): f"{name.upper()}             0.01 - 5.00      " for name in ("pa", "pb", "pc", "pd")},
    Range("pe", 1, 1): "PE                 1.00         ",
}
_PERMITTED_HOURS = " :  {:I6}\nPERMITTED VALUES :  1, 2, 3, 4, 6, 8, 12, OR 24 HOURS."
_OPTIONS = (
    Limit(
        Range("evaporation_factor", 0.5, 2, excluded=(0.5,)),
        _invalid("POTENTIAL EVAPOTRANSPIRATION ADJUSTMENT FACTOR", "0.50 TO 2.00"),
    ),
    Limit(Range("pmax", 0, 1), _invalid("STORM BREAK THRESHOLD VALUE", "0.00 TO 1.00 INCH")),
    Limit(Range("r24", 0.8, 0.99), _invalid("24-HOUR API RECESSION COEFFICIENT", "0.80 TO 0.99")),
    Limit(Range("interval", 1, 24), "INVALID COMPUTATIONAL TIME STEP INTERVAL (IDELTA)" + _PERMITTED_HOURS),
    Limit(Range("window", 1, 24), "INVALID NUMBER OF HOURS IN THE NEW STORM WINDOW" + _PERMITTED_HOURS),
)
_UNEVEN_WINDOW = """THE NUMBER OF HOURS USED TO DEFINE THE NEW STORM WINDOW
IS NOT A POSITIVE, NON-ZERO INTEGER MULTIPLE OF THE
COMPUTATIONAL TIME STEP INTERVAL.  THIS MEANS THAT THE TIME
INTERVAL OVER WHICH THE API-HAR2 OPERATION CHECKS FOR A STORM
BREAK MAY NOT BE WHAT IS ACTUALLY DESIRED.  SUGGESTED REMEDY:
ADJUST THE NEW STORM WINDOW AND/OR THE COMPUTATIONAL TIME
STEP INTERVAL.  THE RESPECTIVE VALUES OF THESE VARIABLES JUST
READ IN ARE {:I5} AND {:I5}"""
_PERIODS = "THE NUMBER OF PERIODS CALCULATED FROM THE SPECIFIED\nNEW STORM WINDOW IS "
_TOO_FEW = _PERIODS + "LESS THAN 1 :  {}\nPROGRAMMED RANGE IS 1 THROUGH 24."
_TOO_MANY = _PERIODS + "GREATER THAN 24 :  {}\nPROGRAMMED RANGE IS 1 THROUGH 24."
_CARRYOVER = (
    _in_inches("api", *HAR2_API_LIMITS, "12Z API CARRYVOVER"),
    _in_inches("aei", 1, 11, "12Z AEI CARRYOVER"),
    _in_inches("day_index", 0, 8, "12Z AI CARRYOVER"),
    _in_inches("storm_api", *HAR2_API_LIMITS, "12Z STORM API CARRYOVER"),
    _in_inches("storm_aei", 1, 11, "12Z STORM AEI CARRYOVER"),
    _in_inches("storm_index", 0, 8, "12Z STORM AI CARRYOVER"),
    _in_inches("storm_rain", 0, 60, "STORM RAIN/MELT CARRYOVER"),
    _in_inches("storm_runoff", 0, 60, "STORM RUNOFF CARRYOVER"),
)
_WINDOW_TOTAL = _invalid("RAIN/MELT TOTAL IN THE NEW STORM WINDOW", "0.00 THROUGH 60.00 INCHES")


def check(spec: Spec, context: Context) -> None:
    check_series(spec, context)
    check_zone(spec, context, bad="INVALID", limits="RANGE IS", operation="API - HAR2")
    _check_quadrant(spec, context, "SEASON", _SEASON_QUADRANT)
    _check_quadrant(spec, context, "PRECIPITATION", _RAIN_QUADRANT)
    check_limits(spec, context, _OPTIONS)
    check_window(spec, context, uneven=_UNEVEN_WINDOW, too_few=_TOO_FEW, too_many=_TOO_MANY)
    check_carryover(spec, context, _CARRYOVER, _WINDOW_TOTAL)
    if not context.failed:
        _check_what_the_original_accepts(spec, context)


def _check_quadrant(spec: Spec, context: Context, quadrant: str, rows: Mapping[Range, str]) -> None:
    wording = (
        f"INVALID {quadrant} QUADRANT COEFFICIENT(S).\nAT LEAST ONE OF THE FOLLOWING VALUES IS OUT OF RANGE:\n\n"
        "COEFFICIENT      RANGE      VALUE ENTERED" + "".join(f"\n{row}{{:F6.2}}" for row in rows.values())
    )
    check_together(spec, context, list(rows), legacy_lines("ERROR", wording, *(spec[one.name] for one in rows)))


def _check_what_the_original_accepts(spec: Spec, context: Context) -> None:
    hint = "aeiwet is the lowest AEI, and aeidry the highest."
    if spec.aeidry == spec.aeiwet:
        context.error("aeidry equals aeiwet, and the index is divided by their difference.", at="aeidry", hint=hint)
    elif spec.aeidry < spec.aeiwet:
        context.warning("aeidry is below aeiwet, so the AEI is always at one of the two.", at="aeidry", hint=hint)
    if "index_series" in spec:
        text = "This series gets 25.4 times the index, as in the original, although its type is dimensionless."
        context.warning(text, at="index_series", hint="Divide it by 25.4 to compare it with the carryover.")
    if spec.ignored.strip(" 0."):
        text = "This card is read and ignored, because the window has exactly 12 steps."
        context.warning(text, at="ignored", hint="Put an empty card after the window's rain.")
