"""The checks that API-HAR and API-HAR2 share. Each brings its own limits and wording."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ....cards.lines import AnyLine
from ....core.keys import SeriesKey
from ....schema.fields import Number
from ...framework import Context, Spec
from .cards import MOST_PERIODS, periods_in_window
from .wording import legacy_lines


class Range(NamedTuple):
    """The allowed values of a field. The ends belong to it, but for one that is `excluded`."""

    name: str
    low: float
    high: float
    excluded: tuple[float, ...] = ()

    def __str__(self) -> str:
        if self.low == self.high:
            return f"{self.low:g}"
        if not self.excluded:
            return f"from {self.low:g} to {self.high:g}"
        lower = "above" if self.low in self.excluded else "at least"
        upper = "below" if self.high in self.excluded else "at most"
        return f"{lower} {self.low:g} and {upper} {self.high:g}"

    def allows(self, value: Number) -> bool:
        return bool(np.float32(self.low) <= value <= np.float32(self.high)) and value not in self.excluded

    def fault(self, value: Number) -> str:
        return f"{self.name} is {value:g}, and must be {self}."


class Limit(NamedTuple):
    """A range, with the listing's message for a value outside it. Any placeholder in that takes the value."""

    allowed: Range
    wording: str


def check_limits(spec: Spec, context: Context, limits: Iterable[Limit]) -> None:
    for allowed, wording in limits:
        if not allowed.allows(value := spec[allowed.name]):
            legacy = legacy_lines("ERROR", wording, value)
            context.error(allowed.fault(value), *legacy, at=allowed.name, hint=_range_hint(value))


def check_together(spec: Spec, context: Context, ranges: Sequence[Range], legacy: Sequence[AnyLine]) -> None:
    """Check values for which the listing has one message, however many are wrong."""
    for number, allowed in enumerate(one for one in ranges if not one.allows(spec[one.name])):
        start, value = len(context.messages), spec[allowed.name]
        context.error(allowed.fault(value), *(() if number else legacy), at=allowed.name, hint=_range_hint(value))
        context.messages[start:] = (replace(message, counted=not number) for message in context.messages[start:])


def check_zone(spec: Spec, context: Context, *, bad: str, limits: str, operation: str) -> None:
    """Warn of a zone outside the Middle Atlantic. `bad`, `limits` and `operation` are the listing's words."""
    for allowed, subject, edit, span in (
        (Range("zone_number", 0, 1000), "NUMBER", "I4", "0 THROUGH 1000"),
        (Range("latitude", 36, 43.5), "LATITUDE", "F6.2", "36.00 THROUGH 43.50 DEG DECIMAL"),
        (Range("longitude", 73.5, 83.5), "LONGITUDE", "F6.2", "73.50 THROUGH 83.50 DEG DECIMAL"),
    ):
        if not allowed.allows(value := spec[allowed.name]):
            wording = (
                f"{bad} RUNOFF ZONE {subject} :  {{:{edit}}}\n{limits} {span}.\n"
                f"NOTE:  RUNOFF ZONE {subject} IS ENTERED FOR POSSIBLE EXTERNAL USE,\n"
                f"BUT IS NOT NEEDED BY THE {operation} OPERATION ITSELF."
            )
            text = f"{allowed.name} is {value:g}; the zones that the model was made for have one {allowed}."
            legacy = legacy_lines("WARNING", wording, value)
            context.warning(text, *legacy, at=allowed.name, hint="It is only printed and punched.")


def check_series(spec: Spec, context: Context) -> None:
    """The rain may have any dimension, and all but the index must have the same."""
    rain, evaporation = spec.rain_melt.every(spec.interval), spec.evaporation.every(24)
    runoff, index, api, aei = (
        spec[name].every(spec.interval) for name in ("runoff", "index_series", "api_series", "aei_series")
    )
    context.check_series(rain, missing=False, units="MM")
    for key in (evaporation, runoff):
        _check_like(rain, key, context)
    if "index_series" in spec:
        context.check_series(index, dimension="DLES", missing=False)
        for key in (api, aei):
            _check_like(rain, key, context)
    context.reads(rain, evaporation)
    context.replaces(runoff, index, api, aei)
    context.needs_interval(24)


def check_window(spec: Spec, context: Context, *, uneven: str, too_few: str, too_many: str) -> None:
    """Check the window against the step. The arguments are the listing's messages."""
    if not spec.interval:
        return
    window, interval, periods = spec.window, spec.interval, periods_in_window(spec)
    if window % interval:
        text = f"The window of {window} hours is not a multiple of the step of {interval} hours."
        legacy = legacy_lines("ERROR", uneven, window, interval)
        context.error(text, *legacy, at="window", hint="Change either; 12 and 6 hours are usual.")
    if not 1 <= periods <= MOST_PERIODS:  # the window or the step has its own error by now
        context.error("", *legacy_lines("ERROR", too_few if periods < 1 else too_many, periods), at="window")


def check_carryover(spec: Spec, context: Context, limits: Iterable[Limit], window_wording: str) -> None:
    if spec.read_carryover <= 0:
        return
    check_limits(spec, context, limits)
    total = sum(spec.window_rain, np.float32(0))
    if not (allowed := Range("The sum of window_rain", 0, 60)).allows(total):
        legacy = legacy_lines("ERROR", window_wording, total)
        context.error(allowed.fault(total), *legacy, at="window_rain", hint=_range_hint(total))


def _check_like(rain: SeriesKey, key: SeriesKey, context: Context) -> None:
    kind, start = context.find(rain), len(context.messages)
    context.check_series(key, dimension=kind.dimension if kind else "", missing=False, units="MM")
    if context.find(key) and not kind:  # the original asks for a blank dimension, which would only mislead
        context.messages[start] = replace(context.messages[start], text="")


def _range_hint(value: Number) -> str:
    return "Correct it, or check its columns" + ("." if isinstance(value, int) else " and its decimal point.")
