"""Pairing the series of two files, and putting them in one time zone."""

import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from operator import attrgetter

from ..series.clocks import shifted
from ..series.series import TimeSeries


def trace_name(series: TimeSeries) -> str:
    """An ensemble member's name, such as its year. DATACARD and CSV keep it in the description."""
    year = re.search(r"\b\d{4}\b", series.description)
    return series.member or (year[0] if year else series.description)


# The fullest names first: a format may keep only some of them.
_NAMINGS: tuple[Callable[[TimeSeries], Hashable], ...] = (
    attrgetter("id", "type", "qualifiers", "ensemble", "member", "description"),
    attrgetter("id", "type", "qualifiers", "member"),
    attrgetter("id", "type", "description"),
    attrgetter("id", "type", "member"),
    attrgetter("id", "type"),
    trace_name,
)


def pairs(a: Sequence[TimeSeries], b: Sequence[TimeSeries]) -> list[tuple[int, int]]:
    """The positions in `a` and `b` of the series that belong together.

    They are paired by name if that gives each series of the shorter file a partner, and otherwise in order.
    """
    for naming in _NAMINGS:
        in_a, in_b = ({naming(series): index for index, series in enumerate(side)} for side in (a, b))
        found = [(index, in_b[name]) for name, index in in_a.items() if name in in_b]
        if (len(in_a), len(in_b), len(found)) == (len(a), len(b), min(len(a), len(b))):
            return found
    return [(index, index) for index in range(min(len(a), len(b)))]


def label(series: TimeSeries) -> str:
    member = f"member {series.member}" if series.member else ""
    return " ".join(filter(None, (series.id, series.type, *series.qualifiers, member)))


def on_clock_of(a: TimeSeries, b: TimeSeries) -> TimeSeries:
    """`b` moved to the time zone of `a`, if both name theirs."""
    if a.time_zone is None or b.time_zone is None or a.time_zone == b.time_zone:
        return b
    return replace(shifted(b, a.time_zone - b.time_zone), time_zone=a.time_zone)
