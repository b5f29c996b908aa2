"""Checking the values of PLOT-TS, and making its plots, periods and criterion from them."""

from collections.abc import Sequence
from datetime import date

from ....cards.lines import Line
from ....core.period import Period, full_year
from ....series.data_types import DataType
from ...framework import AbandonOperation, Context, Spec, StopReading
from .parameters import PAGE_WIDTH, VALUE_NAMES, Criterion, Curve, Option, Plot

_ERROR = "0          **ERROR** "
_WRONG_TOTAL = _ERROR + "THE TOTAL NUMBER OF TIME SERIES IS INCORRECT"
_LEAST_WIDTH = 20


def build_option(spec: Spec, context: Context) -> Option:
    number = spec.option or Option.WHOLE_RUN
    if number not in (tuple(Option) if context.calibration else (Option.WHOLE_RUN, Option.CRITERION)):
        legacy = Line("0          **ERROR**{:I4} IS NOT A VALID PLOT OPTION", number)
        hint = "Use 1, 2, 3 or 4." if context.calibration else "Use 3 or 4; 1 and 2 are for calibration decks."
        context.error(f"{number} is not a plot option here.", legacy, at="option", hint=hint)
        raise StopReading
    context.adjusted("option", int(number))
    return Option(number)


def build_plots(spec: Spec, context: Context, option: Option) -> tuple[Plot, ...]:
    if spec.plot_count < 1:
        context.error("There must be at least one plot.", at="plot_count", hint="Give the number of cards 2.")
        raise AbandonOperation
    plots: list[Plot] = []
    shared, series_so_far = False, 0
    for number, card in enumerate(context.each(spec.plots, spec.plot_count), 1):
        shared = shared or (number == 1 and card.width <= 0)
        width = PAGE_WIDTH // spec.plot_count if shared else card.width
        _check_frame(context, card, number, width)
        context.adjusted("width", width)
        start, series_so_far = series_so_far, series_so_far + card.series_count
        if series_so_far > spec.total_series:
            context.error("", _WRONG_TOTAL, at="total_series")
        curves, units = _build_curves(context, spec.curves[start:series_so_far], card.series_count, number, option)
        plots.append(Plot(card.scale == "LOG", width, card.bottom, card.top, units, curves))
    if (total := sum(plot.width for plot in plots)) > PAGE_WIDTH:
        legacy = _ERROR + "THE TOTAL NUMBER OF COLUMNS ALLOCATED IS GREATER THAN 120"
        context.error(f"The plots take {total} columns.", legacy, at="width", hint=f"Use at most {PAGE_WIDTH} in all.")
    if option is Option.WATER_YEAR and any(curve.series.interval != 24 for plot in plots for curve in plot.curves):
        context.error("", _ERROR + "ALL TIME SERIES ARE NOT DAILY", at="option")
    return tuple(plots)


def _check_frame(context: Context, card: Spec, number: int, width: int) -> None:
    if card.scale not in ("", "ARIT", "LOG"):
        text = f"The scale {card.scale!r} is taken as arithmetic."
        context.warning(text, at="scale", hint="Type LOG or ARIT, starting in column 2.")
    if card.width > 0 and card.width != width:
        text = f"Plot {number} gets {width} columns, because the first plot gives no width."
        context.warning(text, at="width", hint="Give a width for every plot, or for none.")
    if width < _LEAST_WIDTH:
        legacy = Line(_ERROR + "PLOT{:I4} WAS NOT ALLOCATED ENOUGH COLUMNS", number)
        hint = f"Each plot needs {_LEAST_WIDTH}, so at most {PAGE_WIDTH // _LEAST_WIDTH} plots fit."
        context.error(f"Plot {number} has only {width} columns.", legacy, at="width", hint=hint)
    legacy = Line(_ERROR + "PLOT{:I4} HAS INVALID MINIMUM AND MAXIMUM PLOT ORDINATES", number)
    if card.bottom >= card.top:
        text = f"The top of plot {number}, {card.top:g}, is not above its bottom, {card.bottom:g}."
        context.error(text, legacy, at="top", hint="Give the bottom first, then the top.")
    elif card.scale == "LOG" and card.bottom <= 0:
        text = f"Plot {number} is logarithmic, so it cannot start at {card.bottom:g}."
        context.error(text, legacy, at="bottom", hint="Give a bottom above zero.")
    if card.series_count < 1:
        context.error(f"Plot {number} has no series.", at="series_count", hint="Give the number of its cards 3.")
        raise AbandonOperation


def _build_curves(
    context: Context, rows: Sequence[Spec], count: int, plot_number: int, option: Option
) -> tuple[tuple[Curve, ...], str]:
    """A plot's series, and the units of the first."""
    curves = []
    first: DataType | None = None
    for number, card in enumerate(context.each(rows, count), 1):
        kind = context.check_series(card.series, dimension=first.dimension if first else None, values=None)
        first = kind if number == 1 else first
        if kind:
            _check_value_name(context, kind, card.value_name, "value_name")
        if kind and first and kind.units != first.units:
            text = f"The series {card.series} is in {kind.units}, but plot {plot_number} is in {first.units}."
            legacy = Line(_ERROR + "ALL THE TIME SERIES FOR PLOT{:I4} DO NOT HAVE THE SAME UNITS", plot_number)
            context.error(text, legacy, at="series", hint="Give it a plot of its own.")
        if kind and option is Option.WATER_YEAR and card.series.interval != 24:
            text = f"The series {card.series} is not daily, as a water year plot needs."
            context.error(text, at="series", hint="Plot a 24-hour series, or use option 3.")
        if card.symbol in ("", ".", "I"):
            legacy = Line(_ERROR + "TS{:I4} ON PLOT{:I4} HAS AN ILLEGAL SYMBOL", number, plot_number)
            text = "A plot symbol cannot be a blank, a point or I, which draw the grid."
            context.error(text, legacy, at="symbol", hint="Type another character in column 45.")
        curves.append(Curve(card.series, card.label, card.symbol, card.value_name))
    return tuple(curves), first.units if first else ""


def _check_value_name(context: Context, kind: DataType, name: str, field: str) -> None:
    names = VALUE_NAMES.get(kind.code, ())[: kind.values_per_step]
    if kind.values_per_step > 1 and name not in names:
        legacy = Line(_ERROR + "{:A4} IS A MULTI-VALUED DATA TYPE AND {:A8} IS NOT A VALID VALUE NAME", kind.code, name)
        hint = f"Use one of {', '.join(names)}." if names else "Of such types only SMZC and ROCL can be plotted."
        text = f"{kind.code} has several values in each interval, and {name!r} names none of them."
        context.error(text, legacy, at=field, hint=hint)


def build_periods(spec: Spec, context: Context) -> tuple[Period, ...]:
    if spec.period_count < 1:
        context.warning("Option 2 plots nothing without periods.", at="period_count", hint="Add some, or use option 3.")
    periods = []
    for number, card in enumerate(context.each(spec.periods, spec.period_count), 1):
        legacy = Line(_ERROR + "THE DATE(S) FOR PERIOD{:I4} ARE NOT VALID", number)
        first, last = _day(card, "first"), _day(card, "last")
        if first is None or last is None:
            end = "first" if first is None else "last"
            text = f"The {end} day of period {number} is not a date."
            context.error(text, legacy, at=f"{end}_day", hint="Give month, day and year, in five columns each.")
        elif first > last:
            text = f"Period {number} ends on {last}, before it starts on {first}."
            context.error(text, legacy, at="last_year", hint="Give the first day first.")
        else:
            periods.append(Period.of_days(first, last))
    return tuple(periods)


def _day(card: Spec, end: str) -> date | None:
    month = card[f"{end}_month"]
    try:
        return date(full_year(card[f"{end}_year"], month), month, card[f"{end}_day"])
    except (ValueError, OverflowError):
        return None


def build_criterion(spec: Spec, context: Context, plots: tuple[Plot, ...]) -> Criterion:
    series, value_name = spec.criterion, spec.criterion_value_name
    plotted = any(plot.holds(series, value_name) for plot in plots)
    # The listing complains once more if the total omits the criterion or, after an error, if it counts it.
    if not plotted and spec.total_series == sum(len(plot.curves) for plot in plots) + context.failed:
        context.error("", _WRONG_TOTAL, at="total_series")
    if not plotted and (kind := context.check_series(series, values=None, at="criterion")):
        _check_value_name(context, kind, value_name, "criterion_value_name")
    if spec.is_maximum not in (0, 1):
        context.warning(f"The code {spec.is_maximum} is taken as 0, a minimum.", at="is_maximum", hint="Use 0 or 1.")
    return Criterion(series, spec.threshold, spec.is_maximum == 1, value_name)


def check_total(context: Context, given: int, found: int) -> None:
    if given != found:
        text = f"The total number of series is given as {given}, but the cards name {found}."
        hint = "Count the series of every plot, and a criterion series that is not plotted."
        context.error(text, _WRONG_TOTAL, at="total_series", hint=hint)
