"""The checked values of a PLOT-TUL."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....core.keys import SeriesKey
from ....core.units import conversion, english_unit
from ...framework import Rating, Values32

WITH_RATING = 1
NARROW, WIDE = 51, 101
PRINT, PUNCH, PRINT_AND_PUNCH = 0, 1, 2
LEFT_COLUMNS, MOST_LISTED = 3, 8

_ACRE_FEET_PER_CFSD = np.float32(86400) / np.float32(43560)
_TCUM_PER_CMSD = np.float32(86.4)
_ONE, _ZERO = np.float32(1), np.float32(0)


class Entry(NamedTuple):
    """One series of the display. `units` are the standard ones of its data type."""

    series: SeriesKey
    use: str
    symbol: str
    list_format: str
    is_storage: bool
    description: str
    units: str

    @property
    def is_listed(self) -> bool:
        return self.use in ("LIST", "BOTH")

    @property
    def is_plotted(self) -> bool:
        return self.use in ("PLOT", "BOTH")

    def shown_units(self, english: bool) -> str:
        if self.is_storage:
            return "ACFT" if english else "TCUM"
        return english_unit(self.units) if english else self.units

    def conversion(self, english: bool) -> tuple[np.float32, np.float32]:
        """The factor and offset to the printed units, storage apart."""
        if english and english_unit(self.units) != self.units:
            return conversion(self.units, english_unit(self.units))
        return _ONE, _ZERO

    def shown(self, values: Values32, english: bool) -> Values32:
        """Values in the printed units. Missing ones stay as they are."""
        factor, offset = self.conversion(english)
        storage = _ONE if not self.is_storage else _ACRE_FEET_PER_CFSD if english else _TCUM_PER_CMSD
        return np.where(np.isnan(values), values, values * factor * storage + offset)


@dataclass(frozen=True)
class Definition:
    """The checked values of a PLOT-TUL. `rating` is None if it names none, or if the deck does not hold it."""

    kind: int
    new_page: int
    width: int
    punch_option: int
    scale_step: int
    interval: int
    plot_interval: int
    ordinate_symbol: str
    current_time_symbol: str
    criterion: int
    base_value: int
    plot_stage: int
    flood_percent: int
    flood_symbol: str
    rating_limit_symbol: str
    record_symbol: str
    rating_curve: str
    rating: Rating | None
    label: str
    left_heading: str
    right_heading: str
    entries: tuple[Entry, ...]

    def is_shown(self, entry: Entry) -> bool:
        """Whether a series is printed. Those of other intervals served only the forecaster's screen."""
        return entry.series.interval == self.interval

    @cached_property
    def plotted(self) -> tuple[Entry, ...]:
        return tuple(entry for entry in self.entries if entry.is_plotted and self.is_shown(entry))

    @cached_property
    def listed(self) -> tuple[Entry, ...]:
        return tuple(entry for entry in self.entries if entry.is_listed and self.is_shown(entry))

    @cached_property
    def listed_count(self) -> int:
        """The number of series to be listed, of any interval."""
        return sum(entry.is_listed for entry in self.entries)

    @property
    def has_right_side(self) -> bool:
        return self.listed_count > LEFT_COLUMNS

    @cached_property
    def has_other_intervals(self) -> bool:
        return not all(map(self.is_shown, self.entries))

    @cached_property
    def plotted_by_the_original(self) -> tuple[Entry, ...]:
        """The series that the original plots.

        There, a listed series of another interval on the nth card 4 hides the one on the nth card from the end.
        """
        return tuple(
            entry
            for entry, opposite in zip(self.entries, reversed(self.entries), strict=True)
            if entry in self.plotted and (self.is_shown(opposite) or not opposite.is_listed)
        )

    @property
    def rating_symbols(self) -> tuple[str, str, str]:
        return self.flood_symbol, self.rating_limit_symbol, self.record_symbol
