"""A rating in the units of its cards, as its report and its punch show it."""

from dataclasses import replace

import numpy as np

from ...hydro._records import Number
from ...hydro.rating.curve import RatingCurve
from .rating import Item, Rating
from .units import Units, units_for


def in_own_units(rating: Rating) -> Rating:
    """`rating` with each value multiplied back. The result is for showing, and not for converting series."""
    units, record, flood = units_for(rating.english), rating.record, rating.typical_flood
    length, flow = units.length, units.flow
    if flood:
        flood = flood._replace(first_flow=flood.first_flow * flow, peak_flow=flood.peak_flow * flow)
        flood = flood._replace(first_stage=flood.first_stage * length, peak_stage=flood.peak_stage * length)
    return replace(
        rating,
        curve=_curve(rating.curve, units),
        total_area=_times(rating.total_area, units.basin),
        local_area=_times(rating.local_area, units.basin),
        flood_stage=_times(rating.flood_stage, length),
        flood_flow=_times(rating.flood_flow, flow),
        secondary_stage=_times(rating.secondary_stage, length),
        warning_stage=_times(rating.warning_stage, length),
        record=record and record._replace(stage=_times(record.stage, length), flow=_times(record.flow, flow)),
        typical_flood=flood,
        items=tuple(
            Item(keyword, value * units.of_item(keyword) if isinstance(value, np.float32) else value)
            for keyword, value in rating.items
        ),
    )


def coded(*values: Number | None) -> list[Number]:
    """The values, with -999 for each that is missing."""
    return [-999 if value is None else value for value in values]


def _times(value: Number | None, factor: np.float32) -> np.float32 | None:
    return None if value is None else np.float32(value) * factor


def _curve(curve: RatingCurve, units: Units) -> RatingCurve:
    length, section, loop = units.length, curve.section, curve.loop
    if section:
        section = replace(
            section,
            elevations=[elevation * length for elevation in section.elevations],
            widths=[width * length for width in section.widths],
            area_below=section.area_below * units.area,
        )
    if loop:
        loop = replace(
            loop,
            lowest_flow=loop.lowest_flow * units.flow,
            lowest_stage=loop.lowest_stage * length,
            storage_elevations=[elevation * length for elevation in loop.storage_elevations],
            storage_widths=[width * length for width in loop.storage_widths],
        )
    return replace(
        curve,
        stages=[stage * length for stage in curve.stages],
        flows=[flow * units.flow for flow in curve.flows],
        minimum_stage=curve.minimum_stage * length,
        offsets=[(stage * length, offset * length) for stage, offset in curve.offsets],
        shift=curve.shift * length,
        shift_below=curve.shift_below * length,
        gage_zero=_times(curve.gage_zero, length),
        section=section,
        loop=loop,
    )
