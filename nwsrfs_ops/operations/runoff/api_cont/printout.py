"""What API-CONT prints during a run."""

from collections.abc import Iterator
from datetime import date

import numpy as np
from numpy.typing import NDArray

from ....cards.lines import AnyLine, Line
from ....core.clock import day_and_hour
from ....core.period import Period, Span
from ....core.units import MM_PER_INCH
from ....core.zone_codes import zone_code
from ...framework import Values32
from .cards import EVAPORATION, WEEK
from .definition import Definition, celsius

_ROW = " {:I3}{:F7.2}{:F7.1}{:F7.2}{:F7.3}{:F7.2}{:F7.1}{:F7.2}"
_TRACE = np.float32(0.001)  # inches in an increment


def printed_calls(area: Definition, period: Period) -> Iterator[Span]:
    """The calls to print. A period of card 11 that the run does not see end hides those after it."""
    if period.is_forecast or area.print_periods is None:
        yield from period.calls if area.print_details else ()
        return
    waiting = list(area.print_periods)
    for call in period.calls:
        day = _first_date(area, period, call)
        month = 12 * day.year + day.month
        if waiting and waiting[0].first <= month <= waiting[0].last:
            yield call
            if month == waiting[0].last:
                del waiting[0]


def step_table(
    area: Definition, period: Period, call: Span, steps: NDArray[np.void], english: bool
) -> Iterator[AnyLine]:
    """The heading of one call, and a row for each of its steps."""
    first, places = _first_date(area, period, call), call.steps(area.interval)
    if not period.is_forecast:
        yield "1"
    yield Line(
        "0DETAILED API-CONT OUTPUT FOR {:A20}     {:I2}/{:I4}   TIME ZONE={:A4}          UNITS ARE {}",
        *(area.title, first.month, first.year, zone_code(period.clock), "IN." if english else "MM."),
    )
    yield (
        f"0DAY-HR PRECIP SUR-RO    API{'WK' if area.season_option == WEEK else area.season_option:>7}"
        "      Y     AI    SMI    AIF     FS     FG     GI     GS    BFI  GW-RO TOT-RO     FI    FEI"
    )
    for place, row in enumerate(_rows(area, steps[places], english), places.start):
        day, hour = day_and_hour(period.time_of(place, area.interval))
        yield Line(_ROW, (day.day, hour), row[:3], row[3], row[4:13], *row[13:])


def _first_date(area: Definition, period: Period, call: Span) -> date:
    """The local date on which the call's first step ends."""
    return day_and_hour(period.time_of(call.steps(area.interval).start, area.interval)).day


def _rows(area: Definition, steps: NDArray[np.void], english: bool) -> Values32:
    """The numbers under the heading, after the day and the hour."""

    def depths(*names: str) -> list[Values32]:
        return [steps[name] if english else steps[name] * MM_PER_INCH for name in names]

    if area.season_option == EVAPORATION:
        (index,) = depths("season_index")
    else:  # the original prints the ATI in DEGC in both systems
        index = steps["week"] if area.season_option == WEEK else celsius(steps["season_index"])
    frost = [np.full(len(steps), code, np.float32) for code in (-99.9, -99.99)]
    if area.frost:
        frost = [steps["fi"] if english else celsius(steps["fi"]), steps["fei"]]
    return np.column_stack(
        [
            *(*depths("rain", "surface", "api"), index, steps["dryness"], *depths("ai", "smi", "final_ai")),
            *(steps["surface_fraction"], _recharge_share(area, steps)),
            *(*depths("recharge", "bfsc", "bfi", "baseflow", "runoff"), *frost),
        ]
    )


def _recharge_share(area: Definition, steps: NDArray[np.void]) -> Values32:
    """The fraction of the rain that does not run off which becomes recharge."""
    retained = steps["rain"] * (1 - area.parameters.pimpv) - steps["surface"]
    is_defined = (steps["rain"] >= _TRACE * steps["increments"].astype(np.float32)) & (retained > 0)
    return np.asarray(np.divide(steps["recharge"], retained, out=np.zeros_like(retained), where=is_defined))
