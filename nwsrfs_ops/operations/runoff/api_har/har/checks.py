"""API-HAR's limits, and the wording of its messages."""

from .....hydro.event_api.structures import HAR_API_LIMITS, PLACEHOLDER_CURVE
from ....framework import Context, Spec
from ..cards import PERIODS_PER_CARD, periods_in_window
from ..checks import Limit, Range, check_carryover, check_limits, check_series, check_window, check_zone


def _illegal(subject: str, limits: str, edit: str = "F6.2") -> str:
    return f"ILLEGAL {subject} :  {{:{edit}}}\nLIMITS ARE {limits}."


def _in_inches(name: str, low: float, high: float, subject: str) -> Limit:
    return Limit(Range(name, low, high), _illegal(subject, f"{low:.2f} THROUGH {high:.2f} INCHES"))


_LEGAL_HOURS = "LEGAL VALUES ARE 1,2,3,4,6,8,12 OR 24 HOURS."
_PARAMETERS = (
    Limit(
        Range("runoff_factor", 0, 5),
        _illegal("ZONE RUNOFF FACTOR", "0 THROUGH 5.00")
        + "\nA VALUE OF 0.0 MEANS NO ADJUSTMENTS TO API - HAR COMPUTED RUNOFF.",
    ),
    Limit(Range("r24", 0.75, 1, excluded=(1,)), _illegal("24-HOUR API RECESSION FACTOR", "0.75 THROUGH 0.99")),
    Limit(Range("pmax", 0, 1), _illegal("NEW STORM RAIN/MELT LIMIT", "0.0 THROUGH 1.00 INCHES")),
    _in_inches("winter_aei_max", 9.5, 11, "UPPER LIMIT FOR AEI (WINTER CURVE)"),
    _in_inches("winter_aei_min", 1, 1.9, "LOWER LIMIT FOR AEI (WINTER CURVE)"),
    _in_inches("summer_aei_max", 9.5, 11, "UPPER LIMIT FOR AEI (SUMMER CURVE)"),
    _in_inches("summer_aei_min", 1, 2, "LOWER LIMIT FOR AEI (SUMMER CURVE)"),
    Limit(Range("curve", 1, PLACEHOLDER_CURVE), _illegal("API/AEI/FI CURVE NUMBER", "1 THROUGH 21", "I5")),
    Limit(Range("interval", 1, 24), "ILLEGAL TIME STEP INTERVAL :  {:I5}\n" + _LEGAL_HOURS),
    Limit(Range("window", 1, 24), "ILLEGAL NEW STORM WINDOW {:I5}\n" + _LEGAL_HOURS),
)
_UNEVEN_WINDOW = (
    "THE NUMBER OF HOURS USED TO DEFINE THE NEW STORM WINDOW\n"
    "IS NOT A POSITIVE, NON-ZERO INTEGER MULTIPLE OF THE COMPUTATIONAL TIME STEP INTERVAL.\n"
    "THIS MEANS THAT THE TIME INTERVAL OVER WHICH THE API - HAR OPERATION CHECKS FOR A STORM BREAK\n"
    "MAY NOT BE WHAT IS ACTUALLY DESIRED.  SUGGESTED REMEDY:  ADJUST THE NEW STORM WINDOW AND/OR THE COMPUTATIONAL"
    " TIME STEP INTERVAL.\n"
    "THE RESPECTIVE VALUES OF THESE VARIABLES JUST READ IN ARE {:I5} AND {:I5}"
)
_PERIODS = "THE NUMBER OF PERIODS CALCULATED FROM THE SPECIFIED NEW STORM WINDOW IS "
_TOO_FEW = _PERIODS + "LESS THAN 1 :  {}\nLIMITS ARE 1 THROUGH 24."
_TOO_MANY = _PERIODS + "GREATER THAN 24 :  {}\nLIMITS ARE 1 THROUGH 24."
_CARRYOVER = (
    _in_inches("api", *HAR_API_LIMITS, "12Z API VALUE"),
    _in_inches("aei", 1, 11, "12Z AEI VALUE"),
    _in_inches("day_index", 0, 10, "12Z FI VALUE"),
    _in_inches("storm_api", *HAR_API_LIMITS, "12Z STORM API VALUE"),
    _in_inches("storm_aei", 1, 11, "12Z STORM AEI VALUE"),
    Limit(Range("storm_index", 0, 10), _illegal("12Z STORM FI VALUE", "0.00 THROUGH 10.00")),
    _in_inches("storm_rain", 0, 60, "STORM RAIN/MELT VALUE AT 12Z"),
    Limit(Range("storm_runoff", 0, 60), "ILLEGAL STORM RUNOFF VALUE AT 12Z :\nLIMITS ARE 0.00 THROUGH 60.00 INCHES."),
)
_WINDOW_TOTAL = _illegal("RAIN/MELT TOTAL IN THE NEW STORM WINDOW", "0.00 THROUGH 60.00 INCHES")


def check(spec: Spec, context: Context) -> None:
    check_series(spec, context)
    check_zone(spec, context, bad="ILLEGAL", limits="LIMITS ARE", operation="API - HAR")
    check_limits(spec, context, _PARAMETERS)
    check_window(spec, context, uneven=_UNEVEN_WINDOW, too_few=_TOO_FEW, too_many=_TOO_MANY)
    check_carryover(spec, context, _CARRYOVER, _WINDOW_TOTAL)
    if spec.curve == PLACEHOLDER_CURVE:
        text = f"Curve {PLACEHOLDER_CURVE} is a placeholder, and gives no usable runoff."
        context.warning(text, at="curve", hint="Choose one from 1 to 20.")
    if spec.read_carryover > 0 and periods_in_window(spec) > PERIODS_PER_CARD and not context.failed:
        text = f"Card 7 gives the oldest 12 of the window's {periods_in_window(spec)} steps; the others start at 0."
        context.warning(text, at="window_rain", hint="A state file holds them all: see --save-state.")
