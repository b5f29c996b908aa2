"""The cards of API-HAR."""

from ....framework.declaring import Integer, Layout, Real
from ..cards import (
    PERIODS_PER_CARD,
    ZONE_CARD,
    carryover_card,
    index_series_card,
    series_card,
    timing_fields,
    window_card,
)

PARAMETERS = Layout(
    "2",
    Real("runoff_factor", (1, 5), "multiplies the runoff; 0: none", decimals=3, default=0, bounds=(0.5, 2)),
    Real("r24", (6, 10), "share of the API that is left after a day", decimals=3, bounds=(0.75, 0.99)),
    Real("pmax", (11, 15), "most rain in the window at a storm's end", unit="IN", decimals=3, bounds=(0, 1)),
    Real("winter_aei_max", (16, 20), "highest AEI in winter", unit="IN", decimals=2, bounds=(9.5, 11)),
    Real("winter_aei_min", (21, 25), "lowest AEI in winter", unit="IN", decimals=2, bounds=(1, 1.9)),
    Real("summer_aei_max", (26, 30), "highest AEI in summer", unit="IN", decimals=2, bounds=(9.5, 11)),
    Real("summer_aei_min", (31, 35), "lowest AEI in summer", unit="IN", decimals=2, bounds=(1, 2)),
)
OPTIONS = Layout("3", Integer("curve", (1, 5), "the built-in curve, 1 to 20"), *timing_fields(6))
SERIES = series_card("4")
INDEX_SERIES = index_series_card("5", "FI")
CARRYOVER = carryover_card("6", "FI")
WINDOW = window_card("7", PERIODS_PER_CARD, "with card 6: one card, with a value for each step of the window up to 12")
LAYOUTS = (ZONE_CARD, PARAMETERS, OPTIONS, SERIES, INDEX_SERIES, CARRYOVER, WINDOW)
