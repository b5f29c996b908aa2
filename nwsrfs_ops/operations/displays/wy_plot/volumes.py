"""The table of monthly volumes that opens each water year."""

from collections.abc import Iterator

import numpy as np

from ....cards.lines import AnyLine, Line
from ....core.months import SHORT_MONTH_NAMES
from ....core.period import Month
from ...framework.run import Values32
from .scales import CFS_PER_CMS, CMSD_PER_MM_KM2

_UNKNOWN = np.float32(-0.001)
_INCHES_PER_MM = np.float32(0.03937)


def volume_summary(
    flows: list[Values32], months: list[Month], earlier: list[Month], area: np.float32, english: bool
) -> Iterator[AnyLine]:
    """The table for one water year. `earlier` holds the run's months of the water year before."""
    yield "0STREAMFLOW VOLUME SUMMARY"
    yield Line("0            {:5X,A3}         ANNUAL", SHORT_MONTH_NAMES[9:] + SHORT_MONTH_NAMES[:9])
    to_depth = 1 / (CMSD_PER_MM_KM2 * area)
    volume_factor, volume_units = (CFS_PER_CMS, "CFSD") if english else (np.float32(1), "CMSD")
    depth_factor, depth_units = (_INCHES_PER_MM, "  IN") if english else (np.float32(1), "  MM")
    volumes = [_monthly_volumes(flow, months, earlier, to_depth) for flow in flows]
    first_depth = volumes[0] * to_depth
    for number, volume in enumerate(volumes, 1):
        depth = volume * to_depth
        yield _row(f"0Q({number})", volume * volume_factor, 0, volume_units)
        yield _row("", depth * depth_factor, 1, depth_units)
        if number > 1:
            yield _row(f" Q({number})-Q(1)", (depth - first_depth) * depth_factor, 1, depth_units)


def _monthly_volumes(flow: Values32, months: list[Month], earlier: list[Month], to_depth: np.float32) -> Values32:
    """The volume of each month from October on, or NaN where it is unknown.

    As in the original, a month that the run does not reach keeps the depth of the year before.
    """
    volumes = np.full(12, np.nan, np.float32)
    for part, factor in ((earlier, to_depth), (months, np.float32(1))):
        for month in part:
            days = flow[month.steps(24)]
            running = np.cumsum(days)
            known = len(days) and running.min() >= 0 and days.min() >= -990
            volumes[(month.month + 2) % 12] = running[-1] * factor if known else np.nan
    return volumes


def _row(name: str, values: Values32, decimals: int, units: str) -> Line:
    known = ~np.isnan(values)
    template = "{:A13}{:F8.#}{:F12.#} {}".replace("#", str(decimals))
    return Line(template, name, np.where(known, values, _UNKNOWN), sum(values[known], np.float32(0)), units)
