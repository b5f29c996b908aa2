"""Writing PI-XML time series."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from html import escape

import numpy as np
from numpy.typing import NDArray

from ...core.messages import input_error
from ...core.missing import is_accumulated
from ..data_types import builtin_data_types
from ..labels import ensembles
from ..series import TimeSeries
from .vocabulary import ACCUMULATED_COMMENT, NAMESPACE, TYPES

DOCUMENT_END = "</TimeSeries>\n"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def pi_xml_text(traces: Sequence[TimeSeries]) -> str:
    """One document with all the series. Raises InputError."""
    zone, *other_zones = {series.time_zone for series in traces}
    if other_zones:
        hint = "Move them to one with --utc-offset, or keep them as NetCDF."
        raise input_error("The series have different time zones, and PI-XML has one.", hint=hint)
    elements = (series_element(series) for group in ensembles(traces) for series in group)
    return "".join([document_start(zone), *elements, DOCUMENT_END])


def document_start(zone: float | None) -> str:
    start = f'<?xml version="1.0" encoding="UTF-8"?>\n<TimeSeries xmlns="{NAMESPACE}" version="1.10">\n'
    return start if zone is None else f"{start}  <timeZone>{float(zone)}</timeZone>\n"


def series_element(series: TimeSeries) -> str:
    """One series, for a document that is written piece by piece. Raises InputError."""
    if series.values_per_step > 1:
        text = f"PI-XML holds one value per interval, and this series has {series.values_per_step}."
        raise input_error(text, hint="Write it as CSV or NetCDF, which a deck reads too.")
    if np.isinf(series.values).any():
        raise input_error("A value is too large to write.", hint="Correct it, or mark it as missing.")
    times = _date_attributes(series.times())
    # The header needs dates even without values, so an empty series names its unfinished interval.
    span = times or _date_attributes(replace(series, values=np.zeros(1)).times())
    header = (f"      {line}" for line in _header(series, span))
    return "\n".join(["  <series>", "    <header>", *header, "    </header>", *_events(series, times), "  </series>\n"])


def _date_attributes(times: NDArray[np.datetime64]) -> list[str]:
    return [f'date="{time[:10]}" time="{time[11:]}:00"' for time in times.astype(str).tolist()]


def _element(name: str, text: str) -> str:
    return f"<{name}>{escape(_NOT_IN_XML.sub('?', text), quote=False)}</{name}>"


def _header(series: TimeSeries, times: list[str]) -> Iterator[str]:
    known = builtin_data_types().get(series.type)
    yield _element("type", TYPES[series.time_scale or (known.time_scale if known else "INST")])
    yield _element("locationId", series.id)
    yield _element("parameterId", series.type)
    yield from (_element("qualifierId", qualifier) for qualifier in series.qualifiers)
    if series.member:
        yield _element("ensembleId", series.ensemble or "main")
        numbered = series.member.isascii() and series.member.isdigit()
        yield _element("ensembleMemberIndex" if numbered else "ensembleMemberId", series.member)
    yield f'<timeStep unit="second" multiplier="{series.interval * 3600}"/>'
    yield f"<startDate {times[0]}/>"
    yield f"<endDate {times[-1]}/>"
    yield _element("missVal", "-999")
    if series.description:
        yield _element("stationName", series.description)
    if series.units:
        yield _element("units", series.units)


def _events(series: TimeSeries, times: list[str]) -> Iterator[str]:
    values = series.values.ravel()
    for time, value, later in zip(times, values.astype(str).tolist(), is_accumulated(values).tolist(), strict=True):
        comment = f' comment="{ACCUMULATED_COMMENT}"' if later else ""
        rest = f'value="-999" flag="9"{comment}' if value == "nan" else f'value="{value}"'
        yield f"    <event {time} {rest}/>"
