"""Giving a stored rating new points, by UPDATE or REPLHQ."""

from dataclasses import replace

import numpy as np

from ...cards.lines import Line
from ...hydro.rating.curve import RatingCurve
from ...hydro.rating.libm import log
from .building import Builder
from .checks import ON_A_POINT
from .faults import ERROR, WARNING
from .rating import Rating

_SAME_STAGE = np.float32(0.01)  # M
_SLOPE_SPAN = np.float32(0.5)  # M

Point = tuple[np.float32, np.float32]


def updated(old: Rating, builder: Builder) -> Rating | None:
    """`old` with the points that `builder` was given. None, after a message, if they do not fit it."""
    new = list(zip(*builder.points(), strict=True))
    kept = _kept(old.curve, new[-1]) if builder.spec.action == "UPDATE" else []
    if kept and kept[0][1] <= new[-1][1]:
        legacy = (
            ERROR + "FOUND AN OLD STAGE HIGHER THAN LAST UPDATE STAGE, BUT CORRESPONDING DISCHARGE WAS LOWER.",
            Line(" " * 20 + "OLD Q ={:F10.2}  NEW Q ={:F10.2}", kept[0][1], new[-1][1]),
        )
        text = f"The last new flow is not below that of the next old point, {kept[0][1] * builder.units.flow:g}."
        builder.say("error", "points", text, "Give new points up to where they meet the old ones.", *legacy)
        return None
    if kept:
        _check_slopes(new, kept, old.curve, builder)
    stages, flows = zip(*new, *kept, strict=True)
    minimum = builder.spec.minimum_stage / builder.units.length
    rating = replace(old, curve=replace(old.curve, stages=stages, flows=flows, minimum_stage=minimum))
    if len(stages) < 2:
        builder.say("error", "points", "This would leave the rating with one point.", "Give at least two.")
        return None
    stranded = [at for at, _ in old.curve.offsets if not any(h - ON_A_POINT <= at <= h + ON_A_POINT for h in stages)]
    for stage in stranded:
        text = f"The offset at {stage * builder.units.length:g} would not start at a point, so the old rating stays."
        legacy_line = " ERROR GS OFFSET NOT COMPATIBLE WITH NEW RC POINTS"
        builder.say("warning", "points", text, "Keep a point at that stage, or use REPL.", legacy_line)
        builder.messages[-1] = replace(builder.messages[-1], counted=False)
    if not (rating.curve.loop or (kept and old.flood_stage is not None and old.flood_stage >= kept[0][0])):
        rating = builder.with_flood_flow(rating)
    rating = builder.with_shift(rating)
    return None if stranded else rating


def _kept(old: RatingCurve, last: Point) -> list[Point]:
    points = zip(map(np.float32, old.stages), map(np.float32, old.flows), strict=True)
    return [(stage, flow) for stage, flow in points if stage > last[0] + _SAME_STAGE]


def _check_slopes(new: list[Point], kept: list[Point], old: RatingCurve, builder: Builder) -> None:
    """Warn if the curve bends where the new points meet the old."""
    last = new[-1]
    below = next((point for point in reversed(new) if last[0] - point[0] > _SLOPE_SPAN), None)
    above = next((point for point in kept if point[0] - last[0] > _SLOPE_SPAN), None)
    if old.offsets or not below or not above or below[0] == 0 or below[1] < 0.001:
        builder.say("note", "points", "", "", "0          **NOTE SLOPE OF RATING CURVE WAS NOT CHECKED.")
        return
    (h0, q0), (h1, q1), (h2, q2) = ((log(h), log(q)) if old.logarithmic else (h, q) for h, q in (below, last, above))
    lower, upper = (q1 - q0) / (h1 - h0), (q2 - q1) / (h2 - h1)
    allowed = np.float32(0.1) * upper
    if not upper - allowed <= lower <= allowed + upper:
        scale = "LOG-LOG " if old.logarithmic else " LINEAR "
        legacy = f"{WARNING}SLOPE OF NEW POINTS DIFFERS FROM OLD BY MORE THAN 10 PERCENT BASED ON A {scale}ANALYSIS."
        text = "Where the new points meet the old, the slope changes by more than 10%."
        builder.say("warning", "points", text, "Check the last new points.", legacy)
