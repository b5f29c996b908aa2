"""The plot itself: a line for each day, under a scale for each pair of months."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ....cards.lines import AnyLine, Line, chunks
from ....core.keys import SeriesKey
from ....core.missing import to_codes
from ....core.months import SHORT_MONTH_NAMES
from ....core.period import Month
from ...framework.run import Values32
from ..numbers import four_characters
from .cards import Flow, Tabulated
from .scales import Scale

_NO_FLOW = np.float32(-0.0001)
_ROUGH_INCHES_PER_MM = np.float32(0.0394)
_GRID = ".         " * 10 + "."
_STORAGES_WIDTH = 25
# Primary, supplemental, impervious, direct, surface and interflow, by their places in a ROCL series.
_PRINTED_COMPONENTS = [6, 5, 1, 2, 3, 4]


@dataclass(frozen=True)
class Plot:
    flows: tuple[Flow, ...]
    tabulated: Tabulated
    values: Mapping[SeriesKey, Values32]
    scale: Scale
    english: bool

    @property
    def _width(self) -> int:
        return 81 if self.tabulated.components else 101

    def lines(self, months: list[Month]) -> Iterator[AnyLine]:
        yield "0"
        if self.tabulated.components:
            yield f"{'':112}RUNOFF COMPONENTS"
            yield f"{'':115}% OF TOTAL."
        for pair in chunks(months, 2):
            yield from self._scale_lines(pair[0])
            for month in pair:
                yield from (self._day_line(month.first_day + day, month.offset + day) for day in range(month.days))
            if self.tabulated.storages:
                yield from self._storage_names()

    def _scale_lines(self, first: Month) -> Iterator[AnyLine]:
        second_year = first.year + (first.month == 12)
        first_name, second_name = SHORT_MONTH_NAMES[first.month - 1], SHORT_MONTH_NAMES[first.month % 12]
        dates = f"   {first_name}, {first.year} - {second_name}, {second_year}"
        labels = Line(" DAY  PCN   Q(1)   Q(2){}", self.scale.labels)
        if self.tabulated.components:
            yield f"{dates:113}PRM   IMP   SUR"
            yield labels + "  INFW    SUP   DIR   INT"
        else:
            yield from (dates, labels)

    def _storage_names(self) -> Iterator[str]:
        if self.tabulated.storages.type == "APIC":
            yield "API   AI  SMI BFSC BFI".rjust(self._width + 24)
        else:
            yield f"{'UZTD AND LZTD=TENSION WATER DEFICITS':51}UZTD UZFW LZTD LZFS LZFP".rjust(self._width + 25)
        yield f"UNITS ARE {'IN' if self.english else 'MM'}".rjust(self._width + 19)

    def _day_line(self, day_of_month: int, day: int) -> Line:
        field, shown, last_column = list(_GRID[: self._width]), [], 0
        for series, _, symbol in self.flows:
            flow = self.values[series][day]
            shown.append(flow * self.scale.factor if flow >= 0 else _NO_FLOW)
            if flow >= 0:
                position = self.scale.position(shown[-1])
                column = int(min(float(position), self._width)) if position >= 1 else 1
                field[column - 1], last_column = symbol or " ", max(last_column, column)
        if self.tabulated.storages and last_column <= self._width - _STORAGES_WIDTH:
            storages = to_codes(self.values[self.tabulated.storages][day])
            field[-_STORAGES_WIDTH:] = [" " + self._depth(storage) for storage in storages]
        flows = _flow_columns(*[*shown, _NO_FLOW][:2])
        line = Line(" {:I2}  {}{}  {}", day_of_month, self._depth(self._precipitation(day)), flows, "".join(field))
        return line + self._components(day) if self.tabulated.components else line

    def _precipitation(self, day: int) -> np.float32:
        series, zero = self.tabulated.precipitation, np.float32(0)
        if not series:
            return zero
        total = sum(to_codes(self.values[series].reshape(-1, 24 // series.interval)[day]), zero)
        return max(zero, total)

    def _components(self, day: int) -> Line:
        runoff = to_codes(self.values[self.tabulated.components][day])
        total = sum(runoff[1:], np.float32(0))
        percent = np.nan_to_num(runoff[_PRINTED_COMPONENTS] / total * 100 + 0.5) if total > 0 else [0] * 6
        return Line("  {} {:I3}", self._depth(runoff[0]), percent)

    def _depth(self, millimetres: np.float32) -> str:
        return four_characters(millimetres * _ROUGH_INCHES_PER_MM if self.english else millimetres)


def _flow_columns(first: np.float32, second: np.float32) -> Line:
    deciding = second if first <= 0 < second else first
    decimals = sum(deciding < limit for limit in (1, 10, 100))
    return Line(f"{{:F7.{decimals}}}", (first, second))
