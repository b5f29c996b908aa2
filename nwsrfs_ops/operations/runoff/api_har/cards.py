"""The cards and fields that API-HAR and API-HAR2 share."""

from ....hydro.event_api.structures import ApiHarState
from ...framework import Values
from ...framework.declaring import Integer, Layout, ListLayout, Real, Row, Series, Switch, Text

PERIODS_PER_CARD = 12
MOST_PERIODS = 24

WITH_INDEX_SERIES = Switch("write_indexes", also=lambda known: known.write_indexes > 0)
WITH_CARRYOVER = Switch("read_carryover", also=lambda known: known.read_carryover > 0)

ZONE_CARD = Layout(
    "1",
    Text("zone_id", (1, 8), "runoff zone"),
    Text("title", (15, 34), "its name"),
    Integer("zone_number", (40, 43), "its number; only printed and punched", default=0),
    Real("latitude", (50, 54), "north; only printed and punched", unit="degrees", decimals=2, role="structure"),
    Real("longitude", (60, 64), "west; only printed and punched", unit="degrees", decimals=2, role="structure"),
)


def periods_in_window(known: Values) -> int:
    """The whole steps in the window that ends a storm."""
    return int(known.window / known.interval) if known.interval else 0


def timing_fields(first: int) -> list[Integer]:
    """The four whole numbers that follow each other from the column `first`."""
    interval, window, indexes, carryover = ((start, start + 4) for start in range(first, first + 20, 5))
    return [
        Integer("interval", interval, "time step", unit="h"),
        Integer("window", window, "time in which rain of at most pmax ends a storm; a multiple of the step", unit="h"),
        Integer("write_indexes", indexes, "above 0: the storm's three indexes are written as series"),
        Integer("read_carryover", carryover, "above 0: the cards give the carryover; otherwise it is the default"),
    ]


def series_card(label: str) -> Layout:
    return Layout(
        label,
        Series("rain_melt", (1, 8), (12, 15), "input: rain and melt, MM", every="interval"),
        Series("evaporation", (20, 27), (31, 34), "input: daily potential evaporation, MM", every=24),
        Series("runoff", (40, 47), (51, 54), "output: storm runoff, MM", every="interval"),
    )


def index_series_card(label: str, index: str) -> Layout:
    return Layout(
        label,
        Series("index_series", (1, 8), (12, 15), f"output: the storm's {index}, dimensionless", every="interval"),
        Series("api_series", (20, 27), (31, 34), "output: the storm's API, MM", every="interval"),
        Series("aei_series", (40, 47), (51, 54), "output: the storm's AEI, MM", every="interval"),
        present=WITH_INDEX_SERIES,
        when="when write_indexes is above 0",
    )


def carryover_card(label: str, index: str) -> Layout:
    meanings = {
        "api": "antecedent precipitation index",
        "aei": "antecedent evaporation index",
        "day_index": f"the {index} that these give; not used",
        "storm_api": "API at the start of the storm",
        "storm_aei": "AEI at the start of the storm",
        "storm_index": f"{index} at the start of the storm",
        "storm_rain": "rain and melt of the storm so far",
        "storm_runoff": "runoff of the storm so far",
        "day_rain": "rain and melt of the last day; not used",
        "day_runoff": "runoff of the last day; not used",
    }
    fields = (
        Real(
            name,
            (5 * place + 1, 5 * place + 5),
            meaning,
            unit="" if name.endswith("index") else "IN",
            decimals=2,
            role="carryover",
            default=ApiHarState._field_defaults[name],
        )
        for place, (name, meaning) in enumerate(meanings.items())
    )
    return Layout(label, *fields, present=WITH_CARRYOVER, when="when read_carryover is above 0")


def window_card(label: str, most_periods: int, when: str) -> ListLayout:
    meaning = "rain and melt in each step of the window, oldest first"
    return ListLayout(
        label,
        Row("window_rain", (1, 60), PERIODS_PER_CARD, meaning, unit="IN", decimals=2, role="carryover", default=0),
        count=lambda known: min(max(periods_in_window(known), 1), most_periods),
        present=WITH_CARRYOVER,
        when=when,
    )
