"""Making a rating from its checked values: metric units, and the values that follow from the points."""

from dataclasses import replace
from decimal import ROUND_HALF_UP, Context

import numpy as np

from ...cards.lines import AnyLine, Line
from ...core.messages import Message, Severity
from ...hydro.rating.channel import ROUGHEST, SMOOTHEST, point_conveyance
from ...hydro.rating.curve import CrossSection, Loop, RatingCurve
from ...hydro.rating.derived import loop_ratio, point_roughness, section_roughness, with_shift
from ...hydro.rating.lookup import flow_at
from ...schema.spec import Spec
from . import cards
from .checks import given, is_linear
from .faults import ERROR, WARNING, message
from .rating import Item, Rating, RecordFlood, TypicalFlood
from .units import Units, units_for

_FOUR_DIGITS = Context(4, ROUND_HALF_UP)


class Builder:
    """Works out a rating from `spec`, whose values have no errors. `messages` gets what that brings to light."""

    def __init__(self, spec: Spec) -> None:
        self.spec, self.units = spec, units_for(spec.units == "ENGL")
        self.messages: list[Message] = []

    def rating(self) -> Rating:
        rating = self._as_given()
        if len(rating.curve.stages) < 2:
            return rating
        rating = self.with_shift(rating if rating.curve.loop else self.with_flood_flow(rating))
        if rating.curve.loop:
            rating = replace(rating, curve=self._with_loop_limits(rating.curve, rating.curve.loop))
        if rating.curve.section and not rating.curve.section.roughness:
            self._check_roughness(rating.curve, rating.curve.section)
        return rating

    def points(self) -> tuple[tuple[np.float32, ...], tuple[np.float32, ...]]:
        """The given stages and flows, in metric units."""
        return _columns(self.spec.get("points", ()), self.units.length, self.units.flow)

    def with_flood_flow(self, rating: Rating) -> Rating:
        """`rating` with the flow at its flood stage, rounded to four digits in the cards' units."""
        curve, stage = rating.curve, rating.flood_stage
        if stage is None:
            return rating
        if stage < curve.minimum_stage:
            text = "The flood stage is below the minimum stage, and is raised to it, as the original does."
            self.say("warning", "flood_stage", text, "Correct one or the other.")
            stage = np.float32(curve.minimum_stage)
        if curve.section and stage > curve.stages[-1]:
            text = "The flood stage is above the last point. Its flow is that of the points' line, not of the section."
            self.say("warning", "flood_stage", text, "Add a point at or above the flood stage.")
        flow = flow_at(curve, stage) * self.units.flow
        if not np.isfinite(flow):
            self.say(
                "warning", "flood_stage", "The points give no flow at the flood stage.", "Check it, and the offsets."
            )
            return replace(rating, flood_stage=stage, flood_flow=None)
        rounded = np.float32(float(_FOUR_DIGITS.create_decimal_from_float(float(flow))))
        return replace(rating, flood_stage=stage, flood_flow=rounded / self.units.flow)

    def with_shift(self, rating: Rating) -> Rating:
        """`rating` with its shift, and with a warning if its minimum stage had to change."""
        curve = with_shift(rating.curve)
        typed, first, used = map(np.float32, (rating.curve.minimum_stage, curve.stages[0], curve.minimum_stage))
        if typed > first:
            template = (
                "MINIMUM ALLOWABLE STAGE ={:F10.2} M., AND IS GREATER THAN LOWEST RATING CURVE STAGE ={:F10.2} M."
            )
            reset = "           WILL RESET MIN STAGE ALLOWED TO LOWEST RATING CURVE STAGE."
            text = f"The minimum stage is above the first point, so {first * self.units.length:g} is used."
            self.say("warning", "minimum_stage", text, "Lower it.", Line(WARNING + template, typed, first), reset)
        if used > min(typed, first):
            legacy = (
                Line(WARNING + "MINIMUM ALLOWABLE STAGE={:F10.2} M. PRODUCES A FLOW LESS THAN ZERO.", typed),
                Line(" " * 25 + "RESET MIN STAGE TO {:F10.2} M.", used),
            )
            text = f"The minimum stage is below the stage of no flow, so {used * self.units.length:g} is used."
            self.say("warning", "minimum_stage", text, "Raise it.", *legacy)
        return replace(rating, curve=curve)

    def say(self, severity: Severity, name: str, text: str, hint: str, *legacy: AnyLine) -> None:
        place = self.spec.place_of(name) or self.spec.place_of("name")
        self.messages.append(message(severity, text, place, hint, *legacy))

    def _metric(self, name: str, factor: np.float32) -> np.float32 | None:
        return None if (value := given(self.spec, name)) is None else value / factor

    def _as_given(self) -> Rating:
        spec, units = self.spec, self.units
        minimum = self._metric("minimum_stage", units.length)
        curve = RatingCurve(
            *self.points(),
            minimum_stage=np.nan if minimum is None else minimum,
            logarithmic=not is_linear(spec),
            offsets=list(zip(*_columns(spec.get("offsets", ()), units.length, units.length), strict=True)),
            gage_zero=self._metric("gage_zero", units.length),
            section=self._section(units) if "section" in spec else None,
            loop=self._loop() if "days_to_peak" in spec else None,
        )
        return Rating(
            spec.name,
            curve,
            english=spec.units == "ENGL",
            station=spec.station,
            river=spec.river,
            latitude=spec.latitude,
            longitude=spec.longitude,
            products=tuple(spec.get(field.name, "") for field in cards.PRODUCTS),
            total_area=spec.total_area / units.basin,
            local_area=spec.local_area / units.basin,
            flood_stage=self._metric("flood_stage", units.length),
            flood_stage_kind=spec.get("flood_stage_kind", ""),
            secondary_stage=self._metric("secondary_stage", units.length),
            warning_stage=self._metric("warning_stage", units.length),
            record=self._record() if "record_stage" in spec else None,
            typical_flood=self._typical_flood() if curve.loop else None,
            items=self._items(),
        )

    def _record(self) -> RecordFlood:
        date = None if given(self.spec, "record_date") is None else self.spec.record_date
        stage, flow = self._metric("record_stage", self.units.length), self._metric("record_flow", self.units.flow)
        return RecordFlood(stage, flow, date, self.spec.get("record_comment", ""))

    def _items(self) -> tuple[Item, ...]:
        items = []
        for (key, *_), _, origin in self.spec.all_values():
            if keyword := cards.ITEM_KEYWORDS.get(origin.field.name):
                value = self.spec[str(key)]
                items.append(
                    Item(keyword, value / self.units.of_item(keyword) if isinstance(value, np.float32) else value)
                )
        return tuple(items)

    def _section(self, units: Units) -> CrossSection:
        spec, plain = self.spec, given(self.spec, "plain_roughness")
        is_used = plain is not None and (plain >= 1 or SMOOTHEST <= plain <= ROUGHEST)
        table = spec.get("roughness", ())
        count = next((n for n, roughness in enumerate(table) if roughness <= 0), len(table))
        return CrossSection(
            *_columns(spec.section, units.length, units.length),
            slope=spec.slope,
            area_below=spec.area_below / units.area,
            plain_roughness=plain if is_used else None,
            roughness=table[:count] + table[count - 1 : count] * (len(table) - count),
        )

    def _typical_flood(self) -> TypicalFlood:
        spec, length, flow = self.spec, self.units.length, self.units.flow
        flows, stages = (spec.first_flow, spec.peak_flow), (spec.first_stage, spec.peak_stage)
        return TypicalFlood(spec.days_to_peak, flows[0] / flow, flows[1] / flow, stages[0] / length, stages[1] / length)

    def _loop_limits(self) -> tuple[np.float32, np.float32]:
        """The flow and the stage below which the loop is ignored, in the cards' units."""
        flow, stage = given(self.spec, "lowest_flow"), given(self.spec, "lowest_stage")
        return self.spec.first_flow if flow is None else flow, self.spec.first_stage if stage is None else stage

    def _loop(self) -> Loop:
        spec, units, (flow, stage) = self.spec, self.units, self._loop_limits()
        flood = {name: spec[name] for name in ("first_flow", "peak_flow", "first_stage", "peak_stage")}
        ratio = loop_ratio(self._section(units_for(english=False)), spec.gage_zero, days=spec.days_to_peak, **flood)
        middle = (spec.first_stage + spec.peak_stage) / 2 + spec.gage_zero
        if not (0 < ratio < np.inf and middle <= spec.section[-2]):
            text = "The middle stage of the typical flood lies outside the cross section."
            self.say("error", "peak_stage", text, "Extend the section, or correct the flood's stages or the gage zero.")
        storage = _columns(spec.get("storage", ()), units.length, units.length)
        return Loop(ratio, flow / units.flow, stage / units.length, *storage)

    def _with_loop_limits(self, curve: RatingCurve, loop: Loop) -> RatingCurve:
        """`curve` with its loop's limits raised to the section's bed. The legacy mixes up English and metric here."""
        assert curve.section and curve.gage_zero is not None
        bed = np.float32(max(curve.section.elevations[0] - curve.gage_zero, curve.minimum_stage))
        bed_flow, (flow, stage) = flow_at(curve, bed), self._loop_limits()
        raised = replace(
            loop, lowest_flow=max(flow, bed_flow) / self.units.flow, lowest_stage=max(stage, bed) / self.units.length
        )
        if bed_flow > flow or bed > stage:
            legacy = (
                WARNING + "STAGE/DISCHARGE CORRESPONDING TO LOWEST CHANNEL CROSS SECION",
                " " * 23 + "WILL BE USED AS LOWER LIMIT TO IGNORE LOOP EFFECT.",
                Line(
                    " " * 22 + "MINIMUM STAGE= {:F10.2}     MINIMUM DISCHARGE= {:F10.2}",
                    max(stage, bed),
                    max(flow, bed_flow),
                ),
            )
            text = (
                f"The loop's limits are raised to a flow of {max(flow, bed_flow):g} and a stage of {max(stage, bed):g}."
            )
            self.say("warning", "lowest_flow", text, "Give at least those of the section's bed.", *legacy)
        if bed_flow > raised.lowest_flow or bed > raised.lowest_stage:
            text = "The loop's limits stay below the section's bed, since the original compares them in mixed units."
            hint = (
                f"Give a flow of at least {bed_flow * self.units.flow:g}, and a stage of {bed * self.units.length:g}."
            )
            self.say("warning", "lowest_flow", text, hint)
        return replace(curve, loop=raised)

    def _check_roughness(self, curve: RatingCurve, section: CrossSection) -> None:
        """The error for the last elevation, or else the last point, at which Manning's n is out of range."""
        in_channel = replace(curve, section=replace(section, plain_roughness=None))
        at_points = zip(curve.stages, point_conveyance(curve), point_roughness(curve, self.units.manning), strict=True)
        assert curve.gage_zero is not None
        found = [
            (number, "point", roughness)
            for number, (stage, conveyance, roughness) in enumerate(at_points, 1)
            if conveyance >= 0.01 and stage + curve.gage_zero >= section.elevations[0]
        ]
        found += (
            (number, "elevation", n) for number, n in enumerate(section_roughness(in_channel, self.units.manning), 1)
        )
        if odd := [entry for entry in found if not SMOOTHEST <= entry[2] <= ROUGHEST]:
            number, where, roughness = odd[-1]
            legacy = (
                Line(ERROR + "MANNING N OUT OF ALLOWABLE RANGES OF 0.01 - 0.30 FOR SECTION NO. {:I2}", number),
                " " * 15 + "CORRECT RATING CURVE OR CROSS SECTION DATA OR CHANNEL SLOPE",
            )
            text = f"The points and the section give a roughness of {roughness:.3g} at {where} {number}."
            hint = "It must lie between 0.01 and 0.3. Check the slope, the gage zero and the section."
            self.say("error", "slope", text, hint, *legacy)


def _columns(
    pairs: tuple[np.float32, ...], first: np.float32, second: np.float32
) -> tuple[tuple[np.float32, ...], tuple[np.float32, ...]]:
    """The two columns of a table, each divided by its factor."""
    return tuple(number / first for number in pairs[::2]), tuple(number / second for number in pairs[1::2])
