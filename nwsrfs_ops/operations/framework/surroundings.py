"""What a deck has established by the time that an operation is set up."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from ..ratings.rating import Rating
from .series_table import SeriesTable


@dataclass(frozen=True)
class Surroundings:
    """The segment's series, and its `earlier` operations by identifier and name: None for one that had errors.

    `ratings` are those that DEF-RC has defined so far, with None likewise. They are None without any DEF-RC.
    Unless `is_strict`, a display tolerates some faults that the original refuses.
    """

    table: SeriesTable
    english: bool
    calibration: bool
    earlier: dict[tuple[str, str], object] = field(default_factory=dict)
    ratings: Mapping[str, Rating | None] | None = None
    is_strict: bool = False

    def for_trial(self) -> "Surroundings":
        """A copy in which an operation can be set up without leaving a trace."""
        return replace(self, table=self.table.copy())
