"""The tables that WATERBAL prints at the end of each water year and of the run."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....cards.lines import AnyLine, Line
from ....core.months import MONTH_NAMES
from ....core.period import Period, Span
from ....core.units import MM_PER_INCH
from ...framework.run import Values32
from ...runoff.api_cont import ApiBalance, ContinuousApi
from ...runoff.api_cont.definition import celsius
from ...runoff.sac_sma import SoilBalance
from ...snow.snow_17 import SnowBalance
from .balance import ApiSubAreaBalance, SubAreaBalance, basin_sums, sub_area_balance, total, year_length
from .cards import Basin, SubArea

_SQUARE_MILES_PER_KM2 = np.float32(0.3861)
_NEW_PAGE = ("1",)
_SPAN = "BASED ON THE PERIOD  {:I2}/{:I4}-{:I2}/{:I4}"
_DEFICIENCY_RATIO = 7  # the one column of the storages that is not a depth


def _spaced(*pieces: int | str) -> str:
    """The parts joined into one text. A number stands for that many blanks."""
    return "".join(" " * piece if isinstance(piece, int) else piece for piece in pieces)


_BALANCE_HEAD = (
    _spaced(27, "PRECIPITATION AND SOIL MOISTURE BALANCE", 28, "EVAPOTRANSPIRATION"),
    _spaced(32, "RAIN+   EOM    CHANGE", 9, "CHANGE  RECHARGE ET      ET"),
    _spaced(7, "MONTH    RAIN    SNOW    MELT    (WE)    (WE)   RUNOFF  (STO)   (SIDE)  DEMAND  ACTUAL")
    + "  U-ZONE  L-ZONE  ADIMP  RIPARIAN",
)
_COMPONENTS_HEAD = (
    _spaced(45, "SACRAMENTO SOIL MOISTURE ACCOUNTING VOLUMES"),
    _spaced(51, "RUNOFF COMPONENTS", 26, "BASEFLOW"),
    _spaced(24, "MONTH       TOTAL     IMPERV     DIRECT    SURFACE   INTERFLOW   PRIMARY   SUPPLEMENT"),
)
_STORAGES_HEAD = (
    _spaced(58, "SACRAMENTO MODEL"),
    _spaced(45, "END OF MONTH SOIL MOISTURE STORAGE CONTENTS"),
    _spaced(27, "MONTH   UZTWC    UZTD   UZFWC   LZTWC    LZTD   LZFPC   LZFSC    LZDR   ADIMC"),
)
_ZONES_HEAD = (
    _spaced(8, "MONTH", 12, "UZTWC", 17, "UZFWC", 17, "LZTWC", 17, "LZFSC", 17, "LZFPC"),
    _spaced(8, "----- ", ("    " + "-" * 18) * 5),
    _spaced(12, "       AVG.   HI    LO" * 5),
)
_API_BALANCE_HEAD = (
    _spaced(30, "PRECIPITATION AND SOIL MOISTURE BALANCE", 27, "RUNOFF"),
    _spaced(47, "RAIN+      EOM       CHANGE"),
    _spaced(13, "MONTH       RAIN       SNOW       MELT       (WE)       (WE)      RUNOFF     IMPERV    SURFACE")
    + "   BASEFLOW",
)
_API_STORAGES_HEAD = (_spaced(56, "CONTINUOUS API MODEL"), _spaced(52, "END OF MONTH STORAGE CONTENTS"), "")
_SUMMARY_HEAD = (
    _spaced(75, "CHANGE", 19, "OBS", 9, "SIM"),
    _spaced(14, "ET-DEMAND   ET-ACTUAL     PRECIP       SNOW     RAIN+MELT    STORAGE     RECHARGE")
    + "     RUNOFF      RUNOFF",
)


@dataclass(frozen=True)
class Tables:
    """The tables of one run, with a row for each month or one for a forecast. They are computed when asked for."""

    basin: Basin
    period: Period
    english: bool
    models: list[tuple[SnowBalance | None, SoilBalance | ApiBalance]]
    observed: Values32
    simulated: Values32

    @cached_property
    def _balances(self) -> list[SubAreaBalance | ApiSubAreaBalance]:
        return [sub_area_balance(part, *models) for part, models in zip(self.basin.sub_areas, self.models, strict=True)]

    @property
    def _units(self) -> str:
        return "IN" if self.english else "MM"

    def _depths(self, millimetres: Values32) -> Values32:
        return millimetres / MM_PER_INCH if self.english else millimetres

    def lines(self, months: slice) -> Iterator[AnyLine]:
        """What is printed at the end of the water year whose rows are `months`."""
        basin, first, last = self.basin, self.period.calls[months][0], self.period.calls[months][-1]
        water_year, is_last = last.last.year + (last.last.month > 9), last == self.period.calls[-1]
        for part, monthly, (_, runoff) in zip(basin.sub_areas, self._balances, self.models, strict=True):
            yield from self._sub_area_title(part, water_year)
            if isinstance(monthly, SubAreaBalance):
                yield from self._soil_tables(monthly, months)
            elif isinstance(part.model, ContinuousApi) and isinstance(runoff, ApiBalance):
                yield from self._api_tables(part.model, runoff, monthly, months)
        if is_last and basin.zone_contents:
            for place, (part, monthly) in enumerate(zip(basin.sub_areas, self._balances, strict=True)):
                assert isinstance(monthly, SubAreaBalance), "only SAC-SMA may be asked for its zones"
                yield from ("",) * 3 if place else _NEW_PAGE
                yield from self._zone_contents(part, monthly)
        if basin.yearly:
            days = slice(first.offset, last.offset + last.days)
            sums, known = self._sums(months, days), int(np.isfinite(self.observed[days]).sum())
            if known:
                sums = np.asarray(sums / known * (days.stop - days.start), np.float32)
            yield from _NEW_PAGE if isinstance(self._balances[0], SubAreaBalance) else ("",) * 4
            span = first.first.month, first.first.year, last.last.month, water_year
            yield from self._summary(_spaced(40, "YEARLY"), span, sums)
        if is_last:
            sums = self._sums(slice(None), slice(None))
            sums = np.asarray(sums / self.period.days * year_length(self.period), np.float32)
            yield from ("",) * 4 if basin.zone_contents else _NEW_PAGE
            yield from self._summary(_spaced(38, "MULTI-YEAR"), self._whole_span(), sums)

    def _whole_span(self) -> tuple[int, ...]:
        return self.period.first.month, self.period.first.year, self.period.last.month, self.period.last.year

    def _sums(self, months: slice, days: slice) -> Values32:
        flows = np.column_stack([self.observed[days], self.simulated[days]])
        return basin_sums(self._balances, months, flows, self.basin.area)

    def _summary(self, kind: str, span: tuple[int, ...], sums: Values32) -> Iterator[AnyLine]:
        yield Line(kind + " WATER BALANCE SUMMARY FOR {:A20}", self.basin.title)
        yield Line(_spaced(19, _SPAN, 10, "VALUES EXPRESSED ARE MEAN ANNUAL - UNITS ARE {:A4}"), *span, self._units)
        yield from ("", *_SUMMARY_HEAD)
        yield Line(_spaced(9, "{:4X,F8.2}") if self.english else _spaced(10, "{:6X,F6.0}"), self._depths(sums))

    @property
    def _cells(self) -> tuple[str, str]:
        """The templates of a narrow column and of a wide one."""
        return ("{:1X,F7.2}", "{:4X,F7.2}") if self.english else ("{:2X,F6.0}", "{:5X,F6.0}")

    def _sub_area_title(self, part: SubArea, water_year: int) -> Iterator[AnyLine]:
        area = self.basin.area * part.weight
        yield from _NEW_PAGE
        yield Line(_spaced(43, "WATER BALANCE SUMMARY FOR {:A20}"), part.sub_area)
        yield ""
        yield Line(
            _spaced(16, "WATER YEAR{:I5}", 23, "AREA (SQ {}) = {:F10.1}", 25, "UNITS ARE {:A4}"),
            water_year,
            *(("MI", area * _SQUARE_MILES_PER_KM2) if self.english else ("KM", area)),
            self._units,
        )

    def _api_tables(
        self, model: ContinuousApi, api: ApiBalance, monthly: ApiSubAreaBalance, places: slice
    ) -> Iterator[AnyLine]:
        months, wide, balance = self.period.calls[places], self._cells[1], self._depths(monthly.balance[places])
        yield from ("", *_API_BALANCE_HEAD, *_ruled(13, 106, wide, months, balance))
        yield Line(_spaced(13, "YEAR ", wide, 8, "N/A", wide), total(balance)[:3], total(balance)[4:])
        season = "" if model.season_option == "WKN" else model.season_option
        names = _spaced(24, "MONTH       API        SMI      SMI/SMIX     BFSC       BFI", 20, season)
        yield from (*("",) * 4, *_API_STORAGES_HEAD, names, _spaced(24, "-" * 83))
        for month, row, end in zip(months, monthly.storages[places], api.ends[places], strict=True):
            depths = self._depths(row)
            line = Line(_spaced(25, "{:A3} ", wide, "{:4X,F7.2}", wide), _name(month), depths[:2], row[2], depths[3:])
            line += self._temperature(end["fi"]) if model.frost else _spaced(11)
            if season == "AEI":
                line += Line(
                    "{:3X,F8.2}" if self.english else "{:3X,F8.1}", self._depths(end["season_index"] * MM_PER_INCH)
                )
            yield line + self._temperature(end["season_index"]) if season == "ATI" else line
        yield _spaced(24, "-" * 83)

    def _temperature(self, fahrenheit: Values32) -> Line:
        return Line("{:3X,F8.1}", fahrenheit if self.english else celsius(fahrenheit))

    def _soil_tables(self, monthly: SubAreaBalance, places: slice) -> Iterator[AnyLine]:
        months, (narrow, wide) = self.period.calls[places], self._cells
        balance, components, storages = (self._depths(table[places]).copy() for table in monthly[:3])
        yield from ("", *_BALANCE_HEAD, *_ruled(7, 119, narrow, months, balance))
        year = total(balance)
        yield Line(_spaced(7, "YEAR ", narrow, 5, "N/A", narrow), year[:3], year[4:])
        yield from ("", "", *_COMPONENTS_HEAD, *_ruled(24, 85, wide, months, components))
        yield Line(_spaced(24, "TOTAL", wide), total(components))
        storages[:, _DEFICIENCY_RATIO] = monthly.storages[places, _DEFICIENCY_RATIO]
        yield from ("", "", *_STORAGES_HEAD, _spaced(27, "-" * 78))
        for month, row in zip(months, storages, strict=True):
            yield Line(_spaced(28, "{:A3} ", narrow, "{:1X,F7.2}", narrow), _name(month), row[:-2], *row[-2:])
        yield _spaced(27, "-" * 78)

    def _zone_contents(self, part: SubArea, monthly: SubAreaBalance) -> Iterator[AnyLine]:
        yield Line(_spaced(38, "MULTI-YEAR AVERAGE ZONE CONTENTS FOR {:A20}"), part.sub_area)
        yield from (Line(_spaced(48, _SPAN), *self._whole_span()), "", *_ZONES_HEAD)
        cell = " {:1X,F6.2}" if self.english else "    {:1X,F5.0}"
        for month in (10, 11, 12, *range(1, 10)):
            rows = monthly.zones[[call.last.month == month for call in self.period.calls]]
            if len(rows):
                zones = self._depths(np.column_stack([total(rows) / len(rows), rows.max(axis=0), rows.min(axis=0)]))
                yield Line(_spaced(9, "{:A3} ", cell * len(zones)), MONTH_NAMES[month - 1], *zones)


def _name(call: Span) -> str:
    return MONTH_NAMES[call.last.month - 1]


def _ruled(indent: int, width: int, cell: str, months: tuple[Span, ...], rows: Values32) -> Iterator[AnyLine]:
    yield _spaced(indent, "-" * width)
    for month, row in zip(months, rows, strict=True):
        yield Line(_spaced(indent + 1, "{:A3} ", cell), _name(month), row)
    yield _spaced(indent, "-" * width)
