"""The listing's table of time series."""

from collections.abc import Iterator

from ..cards.lines import AnyLine, Line
from ..core.clock import DEFAULT_CLOCK
from ..core.period import Period
from ..deck.model import SeriesDefinition
from ..engine.inputs import Input

SERIES_HEADING = (
    "0TIME SERIES USED BY SEGMENT:",
    "0    TIME            DATA      TIME            ESP   ESP",
    "     SERIES    DATA  TIME      SERIES    FILE  FILE  TS",
    "     ID        TYPE  INTERVAL  TYPE      TYPE  TYPE  TYPE     EXTERNAL INFORMATION",
    "     --------  ----  --------  --------  ----  ----  -------  " + "-" * 71,
)
_INDENT = " " * 62


def series_rows(
    number: int, definition: SeriesDefinition, given: Input | None, period: Period | None
) -> Iterator[AnyLine]:
    typed = definition.spec or {"role": definition.role}
    yield Line(
        " {:I3} {:A8}  {:A4}  {:I2} HOURS  {:A8}  {:A4}  {:A4}  {:A8}",
        *(number, *definition.key, typed["role"], definition.file_type),
        *(typed.get("esp_file_type", ""), typed.get("esp_role", "")),
    )
    if definition.stored_as:
        yield from _data_base_rows(definition)
    elif given and (series := given.series):
        record = Period(series.start, series.declared_end or series.end, period.clock if period else DEFAULT_CLOCK)
        yield from _file_rows(series.id, series.description, record, given.source)
    elif definition.is_output and definition.file_name and period:
        yield from _file_rows(definition.station, definition.description, period, definition.file_name)


def _file_rows(station: str, description: str, period: Period, path: str) -> Iterator[AnyLine]:
    span = f"{period.first:%m/%Y}-{period.last:%m/%Y}"
    yield Line(_INDENT + "CARD: ID={:A12} DESCRP={:A20} POR={}", station, description, span)
    yield f"{'':41}PATHNAME={path}"


def _data_base_rows(definition: SeriesDefinition) -> Iterator[AnyLine]:
    card = definition.spec
    named = Line(_INDENT + "FPDB: ID={:A8} TYPE={:A4}", *card.stored_as[:2])
    if not definition.is_output:
        yield named
        return
    yield named + Line(" LAT={:F6.2} LON={:F7.2}", card.latitude, card.longitude)
    yield f"{_INDENT}      DESCRP={card.description}"
