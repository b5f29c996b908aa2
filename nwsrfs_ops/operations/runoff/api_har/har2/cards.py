"""The cards of API-HAR2."""

from ....framework.declaring import Layout, Real, Text
from ..cards import (
    MOST_PERIODS,
    PERIODS_PER_CARD,
    WITH_CARRYOVER,
    ZONE_CARD,
    carryover_card,
    index_series_card,
    periods_in_window,
    series_card,
    timing_fields,
    window_card,
)

SEASON_QUADRANT = Layout(
    "2",
    Real("aeiwet", (1, 5), "lowest AEI, at which the wet curve holds", unit="IN", decimals=2, bounds=(1, 6)),
    Real("bwet", (6, 10), "AI of the wet curve at an API of 0", decimals=2, bounds=(0.01, 5)),
    Real("cwet", (11, 15), "its factor for each inch of API", decimals=2, bounds=(0.01, 0.99)),
    Real("aeidry", (16, 20), "highest AEI, at which the dry curve holds", unit="IN", decimals=2, bounds=(6.01, 11)),
    Real("bdry", (21, 25), "AI of the dry curve at an API of 0", decimals=2, bounds=(0.01, 10)),
    Real("cdry", (26, 30), "its factor for each inch of API", decimals=2, bounds=(0.01, 0.99)),
)
RAIN_QUADRANT = Layout(
    "3",
    Real("pa", (1, 5), "a long storm's loss at an AI of 0", unit="IN", decimals=2, bounds=(0.01, 5)),
    Real("pb", (6, 10), "its rise with AI", unit="IN", decimals=2, bounds=(0.01, 5)),
    Real("pc", (11, 15), "the runoff curve's exponent at an AI of 0", decimals=2, bounds=(1, 5)),
    Real("pd", (16, 20), "its rise with AI", decimals=2, bounds=(0.01, 5)),
    Real("pe", (21, 25), "the power of AI in that rise; it must be 1", decimals=2, role="structure", default=1),
)
OPTIONS = Layout(
    "4",
    Real("evaporation_factor", (1, 5), "multiplies the evaporation", decimals=2, default=1, bounds=(0.51, 2)),
    Real("pmax", (6, 10), "most rain in the window at a storm's end", unit="IN", decimals=2, bounds=(0, 1)),
    Real("r24", (11, 15), "share of the API that is left after a day", decimals=2, bounds=(0.8, 0.99)),
    *timing_fields(16),
)
SERIES = series_card("5")
INDEX_SERIES = index_series_card("6", "AI")
CARRYOVER = carryover_card("7", "AI")
WINDOW = window_card("8", MOST_PERIODS, "with card 7: a value for each step of the window")
EMPTY_CARD = Layout(
    "9",
    Text("ignored", (1, 72), "read and ignored"),
    present=lambda known: WITH_CARRYOVER(known) and periods_in_window(known) == PERIODS_PER_CARD,
    when="with card 7, when the window has exactly 12 steps",
)
LAYOUTS = (ZONE_CARD, SEASON_QUADRANT, RAIN_QUADRANT, OPTIONS, SERIES, INDEX_SERIES, CARRYOVER, WINDOW, EMPTY_CARD)
