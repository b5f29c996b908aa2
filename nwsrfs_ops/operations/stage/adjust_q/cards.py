"""The cards of ADJUST-Q."""

from ...framework import Values
from ...framework.declaring import Integer, Layout, ListLayout, Real, Row, Series, Switch, Text

USUAL_TOLERANCE = 0.025

_WITH_OBSERVED, _WITH_MEANS = Switch("has_observed", on=(1,)), Switch("has_daily_means", on=(1,))
_OBSERVED, _MEANS = "when columns 21-25 of card 1 hold 1", "when columns 26-30 of card 1 hold 1"
_BLEND_STEPS = Integer("blend_steps", (1, 5), "steps over which the difference at an observation fades")


def _day_flow_count(known: Values) -> int:
    return int(24 // known.simulated.interval + 1) if known.simulated.interval > 0 else 1


OPTIONS = Layout(
    "1",
    Text("title", (1, 20), "name of the flow point"),
    Integer("has_observed", (21, 25), "1: there are instantaneous observations"),
    Integer("has_daily_means", (26, 30), "1: there are observed daily means"),
    Integer("read_carryover", (31, 35), "1: carryover follows; otherwise it is all 0"),
)
OBSERVED = Layout(
    "2",
    Series("observed", (1, 8), (12, 15), "input: observed discharge, CMS", interval=(16, 20)),
    present=_WITH_OBSERVED,
    when=_OBSERVED,
)
DAILY_MEANS = Layout(
    "3",
    Series("daily_means", (1, 8), (12, 15), "input: observed daily mean discharge, CMSD", every=24),
    present=_WITH_MEANS,
    when=_MEANS,
)
SIMULATED = Layout("4", Series("simulated", (1, 8), (12, 15), "input: simulated discharge, CMS", interval=(16, 20)))
ADJUSTED = Layout(
    "5", Series("adjusted", (1, 8), (12, 15), "output: adjusted discharge, CMS, at the simulated interval")
)
BLEND = Layout("6", _BLEND_STEPS, present=Switch("has_daily_means", off=(1,)), when="without daily means")
BLEND_AND_TOLERANCE = Layout(
    "6",
    _BLEND_STEPS,
    Real(
        "tolerance",
        (6, 15),
        "share by which a daily mean may be missed; anything below 1 becomes 0.025",
        decimals=3,
        default=USUAL_TOLERANCE,
    ),
    present=_WITH_MEANS,
    when=_MEANS,
)
METHOD = Layout(
    "7",
    Integer("use_differences", (1, 5), "interpolate 0: ratios, 1: differences", choices=(0, 1), default=0),
    present=_WITH_OBSERVED,
    when=_OBSERVED,
)
DAY_FLOWS = ListLayout(
    "8",
    Row(
        "day_flows",
        (1, 70),
        7,
        "simulated flows from hour 0 to hour 24 of the first day; those after the start are not used",
        unit="CMS",
        decimals=1,
        role="carryover",
        default=0,
    ),
    count=_day_flow_count,
    present=Switch("read_carryover", on=(1,), also=_WITH_MEANS),
    when="when columns 26-30 and 31-35 of card 1 hold 1",
)
LAST_OBSERVATION = Layout(
    "9",
    Real(
        "difference",
        (1, 10),
        "observed less simulated flow at the last observation",
        unit="CMS",
        decimals=2,
        role="carryover",
        default=0,
    ),
    Integer("steps_done", (11, 15), "steps from that observation to the start", role="carryover", default=0),
    Real("last_observation", (16, 25), "that observation", unit="CMS", decimals=2, role="carryover", default=0),
    present=Switch("read_carryover", on=(1,), also=_WITH_OBSERVED),
    when="when columns 21-25 and 31-35 of card 1 hold 1",
)
LAYOUTS = (
    OPTIONS,
    OBSERVED,
    DAILY_MEANS,
    SIMULATED,
    ADJUSTED,
    BLEND,
    BLEND_AND_TOLERANCE,
    METHOD,
    DAY_FLOWS,
    LAST_OBSERVATION,
)
