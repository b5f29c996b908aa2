"""What SAC-SMA prints during a run."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ....cards.lines import AnyLine, Line
from ....core.clock import day_and_hour
from ....core.period import Period, Span
from ....core.zone_codes import zone_code
from ....hydro._records import Number
from ....hydro.soil.structures import COMPONENTS, SoilContents
from .definition import Definition

CONTENTS_HEADING = "     UZTWC  UZFWC  LZTWC  LZFSC  LZFPC  ADIMC"


def changed_contents(before: SoilContents, after: SoilContents) -> str:
    changes = zip(SoilContents._fields, before, after, strict=True)
    return ", ".join(f"{name.upper()} goes from {old!s} to {new!s}" for name, old, new in changes if old != new)


def correction_lines(
    period: Period, call: Span, before: SoilContents, after: SoilContents, frost_index: Number
) -> Iterator[AnyLine]:
    day, hour = day_and_hour(period.time_of(call.steps(1).start - 1, 1))  # the call's start
    yield Line(
        "0          **WARNING**          {:I2}/{:I2}/{:I4}--{:I2} {:A4}",
        day.month,
        day.day,
        day.year,
        hour,
        zone_code(period.clock),
    )
    yield "           SAC-SMA STATE VARIABLES CONTAIN IMPOSSIBLE VALUES." + CONTENTS_HEADING + "   FGIX"
    yield Line(" " * 42 + "INITIAL VALUES WERE   {:F7.0}{:F7.1}", before, frost_index)
    yield Line(" " * 51 + "CHANGED TO   {:F7.0}{:F7.1}", after, min(frost_index, 0.0))


def heading(area: Definition, period: Period, call: Span) -> Iterator[AnyLine]:
    first = day_and_hour(period.time_of(call.steps(area.interval).start, area.interval)).day
    yield "1"
    yield Line(
        "0DETAILED SOIL-MOISTURE ACCOUNTING OUTPUT FOR {:A20}     {:I2}/{:I4}   TIME ZONE={:A4}          UNITS ARE MM.",
        *(area.title, first.month, first.year, zone_code(period.clock)),
    )
    yield (
        "0DAY HR  UZTWC  UZFWC  LZTWC  LZFSC  LZFPC  ADIMC"
        + ("     FGIX" if area.frozen else "")
        + "   PERC    IMP    DIR    SUR    INT    SUP    PRI  TOT-RO  ET-DMD ACT-ET  RAIN+MELT"
    )


def step_lines(area: Definition, period: Period, call: Span, steps: NDArray[np.void]) -> Iterator[AnyLine]:
    within = call.steps(area.interval)
    for index, step in enumerate(steps[within], within.start):
        day, hour = day_and_hour(period.time_of(index, area.interval))
        yield Line(
            " {:I3}{:F7.2}{:F7.3}{:F7.2}{:F7.3}{:F7.2}{:F7.2}{:F9.3}{:F7.3}{:F8.3}{:F7.3}{:F9.2}",
            (day.day, hour),
            *(step[name] for name in SoilContents._fields),
            [step["frost_index"]] if area.frozen else [],
            [step[name] for name in ("percolation", *COMPONENTS)],
            (step["runoff"], step["demand"]),
            step["actual_et"],
            step["rain"],
        )
