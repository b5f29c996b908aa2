"""The cards of PLOT-TS."""

from collections.abc import Mapping
from typing import cast

from ....schema.units import UnitOfType, UnitRule
from ...framework import Spec
from ...framework.declaring import Count, Integer, Keyword, Layout, Real, Series, SeriesUnit, Switch, Text
from .parameters import VALUE_NAMES, Option

_VALUE_NAMES = [name for names in VALUE_NAMES.values() for name in names]


class _ScaleUnit(UnitRule):
    """The unit of a plot's scale: that of its first series."""

    def resolve(self, values: Mapping[str, object], element: int | None, unit_of_type: UnitOfType) -> str:
        plots, curves = (cast(tuple[Spec, ...], values.get(group, ())) for group in ("plots", "curves"))
        units, first = set(), 0
        for plot in plots:
            if first < len(curves) and all(values[name] == value for name, value in plot.items()):
                units.add(unit_of_type(curves[first].series.type))
            first += max(plot.series_count, 0)
        return (len(units) == 1 and units.pop()) or str(self)

    def __str__(self) -> str:
        return "as the series"


HEADING = Layout(
    "1",
    Text("title", (6, 25), "title"),
    Integer(
        "option",
        (26, 30),
        "1: by water year; 2: given periods; 3 or 0: the whole run; 4: by a criterion",
        choices=range(5),
    ),
    Integer("plot_count", (31, 35), "number of plots, side by side"),
    Integer("total_series", (36, 40), "number of series in all plots, plus 1 for a criterion that is not plotted"),
    Integer("period_count", (41, 45), "number of periods, for option 2"),
)
PLOT = Layout(
    "2",
    Keyword("scale", (2, 5), "`LOG`: logarithmic; `ARIT` or blank: arithmetic", choices=("LOG", "ARIT")),
    Integer(
        "width",
        (6, 10),
        "at least 20, and 120 in all; blank on the first plot: equal shares",
        unit="columns",
        default=0,
    ),
    Real("bottom", (11, 20), "bottom of the scale", unit=_ScaleUnit(), role="structure"),
    Real("top", (21, 30), "top of the scale", unit=_ScaleUnit(), role="structure"),
    Integer("series_count", (31, 35), "number of series in this plot"),
    repeat=Count("plot_count"),
    when="once for each plot, before that plot's cards 3",
    group="plots",
)
CURVE = Layout(
    "3",
    Series("series", (3, 10), (12, 15), "input: a series to plot", interval=(19, 20)),
    Text("label", (29, 40), "label"),
    Text("symbol", (45, 45), "plot symbol: not a blank, a point or I", default=None),
    Keyword("value_name", (48, 55), "which value, for SMZC and ROCL", choices=_VALUE_NAMES),
    repeat=Count("series_count"),
    when="once for each series of a plot",
    group="curves",
)
PERIOD = Layout(
    "4",
    Integer("first_month", (1, 5), "month of the first day"),
    Integer("first_day", (6, 10), "first day"),
    Integer("first_year", (11, 15), "year of the first day"),
    Integer("last_month", (16, 20), "month of the last day"),
    Integer("last_day", (21, 25), "last day"),
    Integer("last_year", (26, 30), "year of the last day"),
    present=Switch("option", on=(Option.PERIODS.value,)),
    repeat=Count("period_count"),
    when="with option 2, once for each period",
    group="periods",
)
CRITERION = Layout(
    "5",
    Series("criterion", (3, 10), (12, 15), "input: the series that selects the months", interval=(19, 20)),
    Real("threshold", (21, 30), "threshold", unit=SeriesUnit("criterion", "as the series"), role="structure"),
    Integer(
        "is_maximum",
        (31, 35),
        "0: plot months with a value above the threshold; 1: with a value below it",
        choices=(0, 1),
        default=0,
    ),
    Keyword("criterion_value_name", (38, 45), "which value, for SMZC and ROCL", choices=_VALUE_NAMES),
    present=Switch("option", on=(Option.CRITERION.value,)),
    when="with option 4",
)
