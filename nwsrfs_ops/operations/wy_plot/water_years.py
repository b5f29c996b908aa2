"""Years that run from October to September, and are named for the year in which they end."""

from itertools import groupby

from ...series.period import Month, Period

MONTH_NAMES = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")


def water_year(month: Month) -> int:
    return month.year + (month.month > 9)


def water_years(period: Period) -> list[list[Month]]:
    return [list(months) for _, months in groupby(period.months, water_year)]
