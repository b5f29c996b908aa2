"""Checking a rating's values as they were given, in the units of its cards."""

import re

import numpy as np

from ...cards.keywords.blocks import Block, Pairs
from ...cards.lines import AnyLine, Line
from ...core.messages import Location, Severity
from ...core.missing import from_code
from ...hydro.rating.channel import ROUGHEST, SMOOTHEST
from ...schema.spec import Spec
from . import cards
from .faults import AFTER_THE_CARD, ERROR, WARNING, Fault, Wording, message

ON_A_POINT = np.float32(0.001)
_MISSING = np.float32(-999)
_STEEPEST_BANK = 150
_NAME = re.compile(r"(?![.@]|(?:[SFCA&]|OBSOLETE)$)[^\s'<>()$,-]+")
_NOT_RISING = "INPUT PAIRS ARE NOT IN ASCENDING ORDER. CHECK INPUT VALUES ON THIS AND PREVIOUS CARD."
_NEGATIVE = "SECOND VALUE IN 1ST INPUT PAIR IS NEGATIVE={:F10.2}"


def given(spec: Spec, name: str) -> np.float32 | None:
    """A number, or None if it is left out, unreadable or the code for missing."""
    origin = spec.origin_of(name)
    return None if not origin or origin.unreadable or np.isnan(from_code(spec[name])) else np.float32(spec[name])


def checked(spec: Spec, outline: Spec, wording: Wording) -> list[Fault]:
    """The faults of the values. `outline` has the counts that card 3 gave; the lists may have been cut short."""
    checks = _Checks(spec, outline, wording)
    checks.name()
    if spec.get("action") not in cards.NEW_POINTS_ACTIONS:
        checks.site()
        checks.options()
        checks.stages()
        checks.record()
    checks.minimum_stage()
    checks.points()
    checks.offsets()
    checks.section()
    checks.channel()
    checks.loop()
    return checks.faults


class _Checks:
    def __init__(self, spec: Spec, outline: Spec, wording: Wording) -> None:
        self.spec, self.outline, self.wording, self.faults = spec, outline, wording, list[Fault]()
        self.has_new_points = spec.get("action") in cards.NEW_POINTS_ACTIONS
        self.lowest, self.highest = (-722, 29200) if spec.get("units") == "ENGL" else (-220, 8900)

    def name(self) -> None:
        if self._has("name") and not _NAME.fullmatch(self.spec.name):
            hint = "Leave out blanks and the characters ' - < > ( ) $ , and do not start with . or @."
            self._bad(cards.HEADING, "name", f"{self.spec.name!r} cannot be a rating's identifier.", hint)

    def site(self) -> None:
        for name, limit in (("latitude", 90), ("longitude", 360)):
            if self._has(name) and abs(self.spec[name]) > limit:
                template = (
                    "0**ERROR** {} {:F10.2} FOR RATING CURVE {:A8} IS NOT IN THE RANGE OF {:F7.1} THROUGH {:F7.1}."
                )
                legacy = Line(template, name.upper(), self.spec[name], self.spec.name, -limit, limit)
                text = f"A {name} of {self.spec[name]:g} is out of range."
                self._say("error", "2", self.spec.place_of(name), text, "Give decimal degrees.", legacy)

    def options(self) -> None:
        spec, outline = self.spec, self.outline
        if self._has("total_area", "local_area") and not 0 <= spec.local_area <= spec.total_area:
            template = WARNING + "TOTAL AREA IS SMALLER THAN LOCAL AREA.    TOTAL={:F10.2}  LOCAL={:F10.2}"
            text, legacy = (
                "The local area is negative or above the total.",
                Line(template, spec.total_area, spec.local_area),
            )
            self._say("warning", "3", spec.place_of("local_area"), text, "The total area comes first.", legacy)
        if "loop" in outline and not outline.get("section_count"):
            legacy = Line(ERROR + "LOOP RATING OPTION USED BUT NUMBER OF X.S. POINTS=0.")
            self._say("error", "3", outline.place_of("loop"), "A loop needs a cross section.", "Add one.", legacy)
        self._products()
        if outline.get("offset_count") and is_linear(spec):
            legacy = Line(ERROR + "MEANINGLESS USGS OFFSET USED IN LINEAR INTERPOLATION METHOD! RESET TO NO OFFSET")
            text, hint = "A linear rating cannot have offsets.", "Remove them, or make it logarithmic."
            self._say("error", "3", outline.place_of("offset_count"), text, hint, legacy, turn=AFTER_THE_CARD + 1)
        if spec.get("interpolation", "LOG")[:3] not in cards.INTERPOLATION.choices:
            text = f"{spec.interpolation!r} is not LIN, so the rating is logarithmic."
            self._say("warning", "3", spec.place_of("interpolation"), text, "Give LOG or LIN.")
        for name, what in (("section_count", "a cross section"), ("offset_count", "offsets")):
            if outline.get(name) and outline.get("point_count", 2) < 2:
                text = f"A rating with {what} needs at least two points."
                self._say("error", "3", outline.place_of(name), text, "Add them.")
        if outline.get("section_count") == 1:
            self._say("error", "3", outline.place_of("section_count"), "A cross section needs two points.", "Add one.")

    def _products(self) -> None:
        codes = [self.spec.get(field.name, "") for field in cards.PRODUCTS]
        odd = [n for n, code in enumerate(codes) if code and code not in cards.SUGGESTED_PRODUCTS[n]]
        if odd:
            legacy = (
                Line(WARNING + "FOUND {:I2} FORECAST TYPE CODE(S) NOT SUGGESTED. THE CODES INPUT WERE:", len(odd)),
                Line(" " * 23 + "{:1X,A4}", codes),
            )
            text = f"The forecast code {codes[odd[0]]} is not one of those suggested."
            hint = f"They are {', '.join(cards.SUGGESTED_PRODUCTS[odd[0]])}."
            place = self.spec.place_of(cards.PRODUCTS[odd[0]].name)
            self._say("warning", "3", place, text, hint, *legacy, turn=AFTER_THE_CARD)

    def stages(self) -> None:
        spec, zero = self.spec, given(self.spec, "gage_zero")
        if zero is not None and not self.lowest < zero < self.highest:
            hint = f"It must lie between {self.lowest} and {self.highest}."
            self._bad(cards.STAGES, "gage_zero", f"A gage zero of {zero:g} is out of range.", hint)
        is_unreadable = "gage_zero" in spec and not self._has("gage_zero")
        if zero is None and not is_unreadable and self.outline.get("section_count") and "minimum_stage" in spec:
            legacy = ERROR + "GAGE ZERO REQUIRED IN HYDRAULIC EXT. OR LOOP RATING OPTION"
            text, hint = "A rating with a cross section needs its gage zero.", "Give the elevation of stage 0."
            self._say("error", "4", spec.place_of("gage_zero") or spec.place_of("minimum_stage"), text, hint, legacy)
        names = ("flood_stage", "secondary_stage", "warning_stage", "minimum_stage")
        flood, secondary, warning, minimum = numbers = [spec.get(name, _MISSING) for name in names]
        is_low = any(spec[name] < minimum for name in names[:3] if given(spec, name) is not None)
        if self._has("warning_stage") and (
            is_low or (given(spec, "flood_stage") is not None and flood < max(secondary, warning))
        ):
            template = "           FLOOD H={:F10.2}  SECONDARY FLOOD H={:F10.2}  WARNING H={:F10.2}  MINIMUM H={:F10.2}"
            lines = (
                WARNING + "FLOOD STAGE INFORMATION IS NOT IN ASCENDING ORDER. VALUES ARE:",
                Line(template, *numbers),
            )
            text, hint = (
                "The rating's stages are out of order.",
                "The minimum should be the lowest, and the flood stage the highest.",
            )
            self._say("warning", "4", spec.place_of("warning_stage"), text, hint, *lines, turn=AFTER_THE_CARD)

    def minimum_stage(self) -> None:
        if self._has("minimum_stage") and given(self.spec, "minimum_stage") is None:
            block = cards.NEW_POINTS if self.has_new_points else cards.STAGES
            self._bad(block, "minimum_stage", "The minimum stage is missing.", "Give the lowest stage to be converted.")

    def record(self) -> None:
        if (flow := given(self.spec, "record_flow")) is not None and flow <= 0:
            self._bad(cards.RECORD, "record_flow", "The flow of record is not above 0.", "Give it, or mark it missing.")
        if (date := given(self.spec, "record_date")) is not None and (date < 0 or 9999 < date < 1_000_000):
            self._bad(cards.RECORD, "record_date", f"{self.spec.record_date} is not a date.", "Give MMDDYYYY or YYYY.")

    def points(self) -> None:
        self._rising(cards.POINTS)
        if self._is_whole(cards.POINTS, "point_count") and (flow := self.spec.points[1]) < 0:
            first, last = self._parts(cards.POINTS)[1], self._parts(cards.POINTS)[-1]
            legacy: list[AnyLine] = [Line(ERROR + _NEGATIVE, flow)]
            if self.has_new_points:
                legacy = [*self.wording.bad_word("6", 3, last._replace(columns=None)), Line(" " * 11 + _NEGATIVE, flow)]
            fault = message("error", "The first flow is negative.", first, "Start at 0 or above.", *legacy)
            self.faults.append(Fault("6", fault, AFTER_THE_CARD, line=last.line))

    def offsets(self) -> None:
        if not self._has("points", "offsets") or is_linear(self.spec):
            return
        stages, places, before = self.spec.points[::2], self._parts(cards.OFFSETS), -1
        for n, (stage, offset) in enumerate(zip(self.spec.offsets[::2], self.spec.offsets[1::2], strict=False)):
            point = next((k for k, own in enumerate(stages) if own - ON_A_POINT < stage < own + ON_A_POINT), None)
            if offset > stage:
                text, hint = f"The offset {offset:g} is above its stage, {stage:g}.", "The stage comes first."
            elif point is None or point == len(stages) - 1:
                text, hint = f"An offset cannot start at {stage:g}.", "Start it at one of the points, but not the last."
            elif point <= before:
                text, hint = "The offsets' stages do not rise.", "Give them from the lowest to the highest."
                if point:
                    self._say("warning", "6a", places[2 * n], text, hint)
                    continue
            else:
                before = point
                continue
            pair = Line(" ** ERR FDEFRC-BAD OFFSET PAIR{:F7.2} CHECK DOCUMENTATION RULES", (stage, offset))
            self._say(
                "error", "6a", places[2 * n + 1], text, hint, pair, *self.wording.bad_word("6a", 3, places[2 * n + 1])
            )

    def section(self) -> None:
        self._rising(cards.SECTION)
        if not self._is_whole(cards.SECTION, "section_count"):
            return
        self._in_range(cards.SECTION)
        if "loop" not in self.outline:
            return
        elevations, widths, places = self.spec.section[::2], self.spec.section[1::2], self._parts(cards.SECTION)
        rates = np.diff(widths) / np.diff(elevations)
        if steep := [n for n, rate in enumerate(rates) if not rate <= _STEEPEST_BANK][:1]:
            n, indent = steep[0], " " * 10
            legacy = (
                Line(ERROR + "TOP WIDTH CHANGE RATE= {:F10.2}   > 150 FT/FT FOR PAIR NO: {:I5}", rates[n], n + 1),
                Line(indent + "TOP WIDTH= {:F10.2}     ELEVATION={:F10.2}", widths[n : n + 2], elevations[n : n + 2]),
                indent + "REDUCE ACTIVE FLOW TOP WIDTH AND INCREASE OFF-CHANNEL TOP WIDTH",
            )
            text = f"The width grows by {rates[n]:g} for each unit of height, and a loop allows {_STEEPEST_BANK}."
            fault = message("error", text, places[2 * n + 3], "Give the excess as off-channel storage.", *legacy)
            self.faults.append(Fault("7", fault, AFTER_THE_CARD + 1, line=places[-1].line))
        first_point = self.spec.points[0] + self.spec.get("gage_zero", _MISSING) + np.float32(0.01)
        if elevations[0] > first_point:
            self._high_section(elevations[0], first_point, places)

    def _high_section(self, bed: np.float32, first_point: np.float32, places: tuple[Location, ...]) -> None:
        first = "FIRST CROSS SECTION ELEV.={:F10.2} M    GREATER THAN FIRST ELEV. OF RATING CURVE={:F10.2} M"
        second = "LOOP RATING STOPS AT FIRST X.S. ELEV.={:F10.2} M"
        second += "  ANY LOWER VALUES ARE INTER/EXTRAPOLATED FROM RATING CURVE"
        legacy = (Line(WARNING + first, bed, first_point), Line(" " * 22 + second, bed))
        text = "The cross section starts above the first point, and the loop is ignored below it."
        fault = message("warning", text, places[0], "Extend the section down to the first point.", *legacy)
        self.faults.append(Fault("7", fault, AFTER_THE_CARD + 2, line=places[-1].line))

    def channel(self) -> None:
        spec = self.spec
        if self._has("area_below") and spec.area_below < 0:
            self._bad(cards.CHANNEL, "area_below", "The area below the section is negative.", "Give 0 or more.")
        if self._has("slope") and not 0 < spec.slope <= np.float32(0.2):
            self._bad(
                cards.CHANNEL, "slope", f"A slope of {spec.slope:g} is out of range.", "Give more than 0, up to 0.2."
            )
        plain = spec.get("plain_roughness")
        if plain is not None and plain < 1 and not SMOOTHEST <= plain <= ROUGHEST:
            legacy = (
                Line(WARNING + "FLOODN={:F7.5}  OUT OF RANGE (0.010 < FLOODN <0.30).", plain),
                " " * 22 + "IT WILL BE EXTRAPOLATED FROM CROSS SECTION AND STAGE-DISCHARGE CRVE.",
            )
            # The punch writes -999 for a missing value, which is no fault.
            text = f"A flood plain's roughness of {plain:g} is ignored." * (given(spec, "plain_roughness") is not None)
            self._say("warning", "8", spec.place_of("plain_roughness"), text, "Give 0.01 to 0.3.", *legacy)
        elevations, count = len(spec.get("section", ())) // 2, len(spec.get("roughness", ()))
        if count != (elevations if plain is not None and plain >= 1 else 0):
            text = f"The rating has {count} values of roughness, for {elevations} elevations."
            hint = "Give one for each elevation if plain_roughness is 1 or more, and otherwise none."
            self._say("error", "9", spec.place_of("roughness") or spec.place_of("plain_roughness"), text, hint)
        elif count and spec.roughness[0] <= 0:
            text, hint = "The first roughness is not above 0.", "Give Manning's n at the lowest elevation."
            self._say("error", "8a", spec.place_of("roughness"), text, hint)

    def loop(self) -> None:
        spec = self.spec
        if self._has("days_to_peak") and spec.days_to_peak < 1:
            self._bad(cards.FLOOD, "days_to_peak", "The typical flood peaks in less than a day.", "Give 1 or more.")
        if self._has("first_flow") and spec.first_flow < 0:
            self._bad(cards.FLOOD, "first_flow", "The typical flood's first flow is negative.", "Give 0 or more.")
        for what in ("flow", "stage"):
            if self._has(f"first_{what}", f"peak_{what}") and spec[f"peak_{what}"] <= spec[f"first_{what}"]:
                text = f"The typical flood's peak {what} is not above its first."
                self._bad(cards.FLOOD, f"peak_{what}", text, f"The first {what} comes before the peak.")
        if self._is_whole(cards.STORAGE, "storage_count"):
            self._in_range(cards.STORAGE)

    def _rising(self, field: Pairs) -> None:
        """Each number must be above the one in the pair before; a width may also equal it."""
        numbers, label = self.spec.get(field.name, ()), cards.PAIR_LABELS[field]
        for index, (before, number) in enumerate(zip(numbers, numbers[2:], strict=False), 2):
            column, place = field.column_fields[index % 2].name, self._parts(field)[index]
            if number > before or (number == before and column == "width"):
                continue
            legacy = self.wording.bad_word(label, 1 + index % 2, place)
            if self.has_new_points:
                legacy = [*legacy, " " * 11 + _NOT_RISING] if legacy else []
            elif legacy:
                legacy = [ERROR + _NOT_RISING, " " * 11 + "MORE INFO FOLLOWS:", *legacy]
            text = f"The {column} {number:g} is not above the one before it, {before:g}." * self._has(field.name)
            hint = f"Give the {field.name} from the lowest to the highest."
            self._say("error", label, place, text, hint, *legacy, turn=index % 2)

    def _in_range(self, field: Pairs) -> None:
        numbers, places = self.spec[field.name], self._parts(field)
        lowest, width, highest = numbers[0], numbers[1], numbers[-2]
        if width < 0 or lowest <= self.lowest or highest >= self.highest:
            template = "EITHER FIRST TOP WIDTH={:F10.2} IS NEGATIVE"
            template += " OR FIRST ELEVATION={:F10.2} OR LAST={:F10.2} IS OUT OF RANGE."
            text = (
                "The first width is negative." if width < 0 else f"The elevations of the {field.name} are out of range."
            )
            hint = f"Widths start at 0 or above, and elevations lie between {self.lowest} and {self.highest}."
            place = places[1 if width < 0 else 0 if lowest <= self.lowest else -2]
            fault = message("error", text, place, hint, Line(ERROR + template, width, lowest, highest))
            self.faults.append(Fault(cards.PAIR_LABELS[field], fault, AFTER_THE_CARD, line=places[-1].line))

    def _has(self, *names: str) -> bool:
        """Whether all these values were given, and could be read."""
        return all((origin := self.spec.origin_of(name)) and not origin.unreadable for name in names)

    def _is_whole(self, field: Pairs, count: str) -> bool:
        return field.name in self.spec and len(self.spec[field.name]) == 2 * self.outline[count]

    def _parts(self, field: Pairs) -> tuple[Location, ...]:
        origin = self.spec.origin_of(field.name)
        return origin.parts if origin else ()

    def _bad(self, block: Block, name: str, text: str, hint: str) -> None:
        """An error for which the legacy has only its general message."""
        place, position = self.spec.place_of(name), [field.name for field in block.fields].index(name) + 1
        self._say("error", block.label, place, text, hint, *self.wording.bad_word(block.label, position, place))

    def _say(
        self,
        severity: Severity,
        label: str,
        place: Location | None,
        text: str,
        hint: str,
        *legacy: AnyLine,
        turn: int = 0,
    ) -> None:
        self.faults.append(Fault(label, message(severity, text, place, hint, *legacy), turn))


def is_linear(spec: Spec) -> bool:
    return bool(spec.get("interpolation", "").startswith("LIN"))
