"""A defined rating: its curve, and what else is known of its gage."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...hydro.rating.curve import RatingCurve


class RecordFlood(NamedTuple):
    """The flood of record. `date` is the number MMDDYYYY, or the year alone."""

    stage: np.float32 | None  # M
    flow: np.float32 | None  # CMS
    date: int | None
    comment: str


class TypicalFlood(NamedTuple):
    """The flood from which a loop rating's ratio was worked out."""

    days_to_peak: np.float32
    first_flow: np.float32  # CMS
    peak_flow: np.float32  # CMS
    first_stage: np.float32  # M
    peak_stage: np.float32  # M


class Item(NamedTuple):
    """An optional fact under its keyword, such as NWS-ID. Stages are in M, and RIVER-LOC is in KM."""

    keyword: str
    value: str | int | np.float32


@dataclass(frozen=True)
class Rating:
    """A rating in metric units, whatever its cards used. A missing value is None.

    `curve` has the points, the minimum stage and the gage zero, and is what the array functions take.
    `products` are the codes of the river, reservoir, extended and flash flood forecasts.
    """

    name: str
    curve: RatingCurve
    english: bool = False  # whether it was defined, and so is reported and punched, in English units
    station: str = ""
    river: str = ""
    latitude: np.float32 | None = None
    longitude: np.float32 | None = None
    products: tuple[str, ...] = ("", "", "", "")
    total_area: np.float32 | None = None  # KM2
    local_area: np.float32 | None = None  # KM2
    flood_stage: np.float32 | None = None  # M
    flood_flow: np.float32 | None = None  # CMS
    flood_stage_kind: str = ""  # P: provisional; T: the rating is of tail water
    secondary_stage: np.float32 | None = None  # M
    warning_stage: np.float32 | None = None  # M
    record: RecordFlood | None = None
    typical_flood: TypicalFlood | None = None
    items: tuple[Item, ...] = ()

    def item(self, keyword: str) -> str | int | np.float32 | None:
        """The first optional fact with this keyword, if there is one."""
        return next((item.value for item in self.items if item.keyword == keyword), None)
