"""Reading PI-XML time series."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from ...core.keys import INTERVAL_HINT, INTERVALS
from ...core.limits import MOST_SERIES, MOST_VALUES, refuse_many
from ...core.messages import InputError, Location, Message, input_error
from ...core.zones import zone_warnings
from ..exchange import type_code, with_spelled_units
from ..series import TimeSeries, from_times
from ..stored_reals import from_stored
from .attributes import DAY_SECONDS, clock_seconds, number, seconds_since_1970
from .bin_file import bin_path, find_bin, read_bin
from .events import Events
from .places import BinPlaces, EventPlaces
from .tree import Element, parse_tree
from .vocabulary import TYPES

_SECONDS = {"second": 1, "minute": 60, "hour": 3600, "day": DAY_SECONDS}
_TIME_SCALES = {word: code for code, word in TYPES.items()}
_FEWER = "Export fewer series, or a shorter period."


def parse_pi_xml(data: bytes, file: str, interval: int | None = None) -> list[TimeSeries]:
    """Every series, on the file's own clock. `interval` is for those without a time step.

    If there are no events, the values are those of the `.bin` beside `file`. Raises InputError.
    """
    root = parse_tree(data, file)
    if root.name != "TimeSeries" or not root.all("series"):
        hint = "A PI-XML series file has <series> elements inside <TimeSeries>."
        raise input_error(f"This <{root.name}> document holds no time series.", root.place, hint)
    zone = _time_zone(root)
    elements = root.all("series")
    refuse_many("The file", len(elements), "series", MOST_SERIES, root.place, _FEWER)
    has_events = any(element.events for element in elements)
    beside = None if has_events else find_bin(Path(file))
    unnamed = _from_bin(elements, beside) if beside else _from_events(elements, interval)
    warnings = zone_warnings(zone, file) + (() if has_events or beside else (_no_values(file),))
    return [
        replace(_named(series, element.one("header")), time_zone=zone, warnings=warnings + series.warnings)
        for series, element in zip(unnamed, elements, strict=True)
    ]


def _no_values(file: str) -> Message:
    text = f"The file has no events, and there is no {bin_path(Path(file)).name} beside it with the values."
    return Message("warning", text, Location(file), "If it was exported with a .bin file, put that in the same folder.")


def _time_zone(root: Element) -> float | None:
    if daylight := root.all("daylightSavingObservingTimeZone"):
        raise input_error("The times follow daylight saving.", daylight[0].place, "Export them with a fixed timeZone.")
    if not root.all("timeZone"):
        return None
    element = root.one("timeZone")
    hours = _number(element.text.strip() or "0", element)
    if not abs(hours) < 24:
        raise input_error(f"{hours:g} is not a time zone.", element.place, "Give the hours from UTC, such as -6.0.")
    return hours


def _from_events(elements: list[Element], interval: int | None) -> Iterator[TimeSeries]:
    count = 0
    for element in elements:
        series = _series_of_events(element, interval)
        element.events = None
        count += series.values.size  # a header alone can stand for centuries of missing values
        refuse_many("Up to here the file", count, "values", MOST_VALUES, element.place, _FEWER)
        yield series


def _series_of_events(element: Element, interval: int | None) -> TimeSeries:
    header, events, file = element.one("header"), element.events or Events(), element.place.file
    step = _interval(header.one("timeStep"))
    for edge in _edges_without_events(header, events, step):
        events.add_missing(edge, header.place)
    values, places = events.values(_missing_code(header), file), EventPlaces(file, np.array(events.lines, np.int32))
    times = np.array(events.seconds, np.int64).view("datetime64[s]")
    try:
        series = from_times(times, values, step or interval, file, stated=bool(step), locate=places)
    except InputError as fault:
        raise _placed(fault, element) from None
    doubted = [index for index in events.unreliable if not np.isnan(values[index])]
    text = f"{len(doubted)} values are flagged as unreliable, and are read all the same. This is the first."
    warnings = tuple(Message("warning", text, places(index), "Check them.") for index in doubted[:1])
    return replace(series, warnings=warnings)


def _edges_without_events(header: Element, events: Events, step: int | None) -> list[int]:
    """The header's first and last times, where they lie beyond the events: FEWS can leave missing values out."""
    if not step:
        return []
    edges = [_seconds(edge) for edge in header.all("startDate") + header.all("endDate")]
    if not events:
        return edges
    first, last = min(events.seconds), max(events.seconds)
    return [edge for edge in edges if not first <= edge <= last and not (edge - first) % (step * 3600)]


def _from_bin(elements: list[Element], path: Path) -> Iterator[TimeSeries]:
    headers, place = [element.one("header") for element in elements], elements[0].place
    spans = [_span(header, path) for header in headers]
    ends = np.cumsum([len(span) for span in spans]).tolist()
    refuse_many("By its headers the file", ends[-1], "values", MOST_VALUES, place._replace(line=None), _FEWER)
    stored = read_bin(path, ends[-1], place.file)
    for header, span, end in zip(headers, spans, ends, strict=True):
        values = from_stored(stored[end - len(span) : end], _missing_code(header))
        if np.isinf(values).any():
            text = f"Value {end - len(span) + int(np.isinf(values).argmax()) + 1:,} is infinite."
            raise input_error(text, Location(str(path)), "Export both files again.")
        edges = np.array([span[0], span[-1]], "datetime64[s]")
        try:  # the two ends are enough to check the period
            empty = from_times(edges, np.zeros(2, np.float32), span.step // 3600, place.file, stated=True)
        except InputError as fault:
            raise _placed(fault, header) from None
        yield TimeSeries(empty.start, empty.interval, values, places=BinPlaces(str(path)))


def _span(header: Element, path: Path) -> range:
    """The times, in seconds since 1970, for which a `.bin` has values."""
    step = header.one("timeStep")
    if not (hours := _interval(step) or _interval_of_clock_times(step)):
        text = f"The values are in {path.name}, which holds no times, and this time step is not regular."
        raise input_error(text, step.place, "Export the series with its events.")
    first, last = _seconds(header.one("startDate")), _seconds(header.one("endDate"))
    if last < first or (last - first) % (hours * 3600):
        text = f"endDate is not a whole number of {hours}-hour steps after startDate."
        raise input_error(text, header.one("endDate").place, f"They give the times of the values in {path.name}.")
    return range(first, last + 1, hours * 3600)


def _placed(fault: InputError, element: Element) -> InputError:
    """Give the element's line to the messages that have none."""
    placed = (m if m.location and m.location.line else replace(m, location=element.place) for m in fault.messages)
    return InputError(*placed)


def _named(series: TimeSeries, header: Element) -> TimeSeries:
    return replace(
        with_spelled_units(series, header.text_of("units")),
        id=header.text_of("locationId"),
        type=type_code(header.text_of("parameterId")),
        description=header.text_of("stationName"),
        declared_end=series.end,
        time_scale=_TIME_SCALES.get(header.text_of("type"), ""),
        qualifiers=tuple(qualifier.text.strip() for qualifier in header.all("qualifierId")),
        ensemble=header.text_of("ensembleId"),
        member=header.text_of("ensembleMemberIndex") or header.text_of("ensembleMemberId"),
    )


def _interval(step: Element) -> int | None:
    unit = step.attributes.get("unit", "")
    if unit not in _SECONDS and unit not in ("week", "month", "year"):
        return None  # not equidistant, or a list of times of day: the events show the interval
    multiplier, divider = (_number(step.attributes.get(name, "1"), step) for name in ("multiplier", "divider"))
    hours = _SECONDS.get(unit, 0) * multiplier / divider / 3600 if divider else 0
    if hours not in INTERVALS:
        length = f"{multiplier:g}" + f"/{divider:g}" * (divider != 1)
        raise input_error(f"A time step of {length} {unit}s is not allowed.", step.place, INTERVAL_HINT)
    return int(hours)


def _interval_of_clock_times(step: Element) -> int | None:
    """The hours between the daily `times` of a step, such as "00:00 12:00", if they are evenly spaced."""
    times = [clock_seconds(text) for text in step.attributes.get("times", "").split()]
    known = sorted(time for time in times if time is not None)
    gaps = {later - one for one, later in pairwise([*known, *(time + DAY_SECONDS for time in known[:1])])}
    hours = gaps.pop() / 3600 if len(gaps) == 1 and len(known) == len(times) else 0
    return int(hours) if hours in INTERVALS else None


def _seconds(element: Element) -> int:
    return seconds_since_1970(element.attributes.get("date", ""), element.attributes.get("time", ""), element.place)


def _missing_code(header: Element) -> float:
    return _number(header.text_of("missVal") or "NaN", header)


def _number(text: str, element: Element) -> float:
    return number(text, element.name, element.place)
