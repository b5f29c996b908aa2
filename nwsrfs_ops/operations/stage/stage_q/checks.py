"""STAGE-Q's checks: of its series, of its carryover, and of ratings that meet a fault of the original."""

from bisect import bisect_right
from typing import NamedTuple

import numpy as np

from ....cards.lines import Line
from ....core.keys import SeriesKey
from ....hydro.rating.curve import RatingCurve
from ...framework import Context, Spec
from .cards import TO_STAGE

_INDENT = " " * 21


class _Side(NamedTuple):
    """One of the two series: its field, its name in the listing, and what it must be."""

    field: str
    word: str
    dimension: str
    units: str


_STAGE, _DISCHARGE = _Side("stage", "STAGE", "L", "M"), _Side("discharge", "DISCHARG", "L3/T", "CMS")


def output_word(direction: int) -> str:
    """What the listing calls the output."""
    return (_STAGE if direction == TO_STAGE else _DISCHARGE).word


def check_series(spec: Spec, context: Context) -> None:
    _check_intervals(spec, context)
    given, found = (_DISCHARGE, _STAGE) if spec.direction == TO_STAGE else (_STAGE, _DISCHARGE)
    source, target = spec[given.field], spec[found.field]
    if kind := context.check_series(source, dimension=given.dimension, at=given.field):
        _check_units(context, "INPUT", given, source, kind.units)
    kind = context.check_series(target, dimension=found.dimension, at=found.field)
    # The input is checked again: it may have gaps only if the output may.
    if kind and context.check_series(source, dimension=given.dimension, missing=kind.missing_allowed, at=given.field):
        _check_units(context, "OUTPUT", found, target, kind.units)


def _check_intervals(spec: Spec, context: Context) -> None:
    if spec.stage.interval != spec.discharge.interval:
        context.error(
            f"The stage has an interval of {spec.stage.interval} hours, and the discharge {spec.discharge.interval}.",
            "0          **ERROR** UNEQUAL TIME INTERVALS IN T.S.DATA FOR STAGE-Q OPERATION",
            Line(_INDENT + "LOCATION NAME {:A20}", spec.title),
            Line(_INDENT + "THE STAGE T.S. DELTA T IS {:I2} HOURS", spec.stage.interval),
            Line(_INDENT + "WHILE THE DISCHARGE T.S. DELTA T IS {:I2} HOURS.", spec.discharge.interval),
            at="discharge",
            hint="Make the intervals equal, and convert a series with CHANGE-T if need be.",
        )


def _check_units(context: Context, role: str, side: _Side, key: SeriesKey, units: str) -> None:
    if units != side.units:
        context.error(
            f"The {side.field} {key} is kept in {units}, and {side.units} is needed.",
            Line("0          **ERROR** {:A8} {:A8} TIME SERIES (ID={:A8})", role.ljust(8), side.word, key.id),
            Line(_INDENT + "HAS UNITS OF {:A4} WHEN IT MUST HAVE UNITS OF {:A4}", units, side.units),
            at=side.field,
            hint=f"Use a data type in {side.units}.",
        )


def checked_carryover(spec: Spec, context: Context) -> tuple[np.float32, np.float32, int]:
    """The previous discharge, the change and the missing steps. Each is 0, after a warning, if it is impossible."""
    discharge, change, missing = spec.previous_discharge, spec.change, spec.missing_steps
    if discharge < 0:
        context.warning(
            "The previous discharge is negative, so 0 is used.",
            "0          *WARNING* CARRYYOVER VALUE FOR PREVIOUSDISCHARG READ IN BY STAGE-Q OP.",
            Line(_INDENT + "FOR LOCATION NAME {:A20} IS.LT. ZERO (={:F10.2}).", spec.title, discharge),
            _INDENT + "THIS IS NOT ALLOWED, VALUE WILL BE SET TO ZERO.",
            at="previous_discharge",
            hint="Give the discharge at the start of the run, or 0.",
        )
        discharge = np.float32(0)
    if missing < 0:
        context.warning(
            "The number of missing steps is negative, so 0 is used.",
            "0          *WARNING* CARRYYOVER VALUE READ IN BY STAGE-Q OP",
            Line(_INDENT + "(LOCATION NAME={:A20})", spec.title),
            Line(_INDENT + "FOR NUMBER OF MISSING VALUES(={:I5}) IMMEDIATELY PRIOR", missing),
            _INDENT + "TO START OF RUN IS .LT. 0  THIS IS NOT ALLOWED.",
            _INDENT + "VALUE WILL BE SET TO ZERO.",
            at="missing_steps",
            hint="Give the steps since the last value, or 0.",
        )
        missing = 0
    side, last = (_STAGE, spec.previous_stage) if spec.direction == TO_STAGE else (_DISCHARGE, discharge)
    if change > last:
        context.warning(
            f"The change, {change:g}, is greater than the previous {side.field}, {last:g}, so 0 is used.",
            "0          *WARNING* CARRYOVER VALUES READ IN BY STAGE-Q OP. FOR LOCATION NAME",
            Line(_INDENT + "{:A20} ARE OUT OF ORDER. I.E. THE ", spec.title),
            Line(_INDENT + "RATE OF CHANGE IN {:A8} (={:F10.2})", side.word, change),
            Line(_INDENT + "GREATER THAN THE PREVIOUS {:A8}(={:F10.2})", side.word, last),
            _INDENT + "RATE OF CHANGE WILL BE SET TO ZERO.",
            at="change",
            hint=f"Give the change of the {side.field} in its last step.",
        )
        change = np.float32(0)
    return discharge, change, missing


def warn_of_faults(context: Context, name: str, curve: RatingCurve, to_stage: bool) -> None:
    """Warn where this use of the rating meets a fault of the original that changes numbers, and is kept."""

    def warn(text: str, hint: str) -> None:
        context.warning(text, at="rating", hint=hint, counted=False)

    section, top = curve.section, curve.stages[-1]
    if curve.loop:
        warn(
            f"{name} has a loop. As in the original, it ignores the carryover: each forecast run, and each month of a"
            " historical run, starts on the single-valued curve.",
            "Expect a jump there if the river is rising or falling quickly.",
        )
    elif not to_stage and top <= 0:
        warn(
            f"The last stage of {name} is not positive. As in the original, every stage above three times it,"
            f" {3 * top:g} M, gets three times the last flow.",
            "Lower the gage zero, so that the stages are positive.",
        )
    elif not to_stage and section and _roughness_varies_above(curve):
        warn(
            f"As in the original, flows above the last point of {name} use the roughness at that point, and not the"
            " rest of its table, as stages do.",
            "Add points to the rating, up to the highest stage expected.",
        )
    elif not to_stage and section and 0 < (section.plain_roughness or 0) < 1 and (curve.gage_zero or 0) < 0:
        warn(
            f"The gage zero of {name} is negative. As in the original, flows ignore the flood plain's roughness until"
            " the elevation, not the stage, is above the last point's stage.",
            "Measure the section and the gage zero from a lower datum.",
        )
    if to_stage and (late := _late_offsets(curve)):
        warn(
            f"An offset of {name} starts at {late[0]:g} M, just above a point. As in the original, stages up to the"
            " next point are found without it, though flows use it.",
            "Give the offset exactly the point's stage.",
        )


def _roughness_varies_above(curve: RatingCurve) -> bool:
    if not (curve.section and curve.section.roughness):
        return False
    last_below = bisect_right(curve.section.elevations, curve.stages[-1] + (curve.gage_zero or 0)) - 1
    return len(set(curve.section.roughness[max(last_below, 0) :])) > 1


def _late_offsets(curve: RatingCurve) -> list[float]:
    """The stages of the offsets that start a little above their points."""
    starts = (float(start) for start, _ in curve.offsets)
    return [start for start in starts if start > min(map(float, curve.stages), key=lambda stage: abs(stage - start))]
