"""The tables that STAGEREV prints during a run. They are in feet, and have no carriage control."""

from collections.abc import Iterator
from datetime import date, timedelta

import numpy as np

from ....cards.lines import AnyLine, Line, chunks
from ....hydro.adjusting.stage import StageBalances

_FEET = np.float32(3.28)
_DAYS_PER_TABLE = 10


def review_tables(station: str, first_day: date, review: StageBalances) -> Iterator[AnyLine]:
    yield from ("", "", "-----------", Line("{:A8} BALANCE REVIEW:    (E=ESTIMATE)", station))
    limits = review.limits * _FEET
    ranges = [Line("{:F4.1} ->{:F4.1}:", *pair) for pair in zip(limits[:-1], limits[1:] - np.float32(0.1), strict=True)]
    for days in chunks(range(len(review.counts)), _DAYS_PER_TABLE):
        yield from _heading("NO. OF VALUES PER AVERAGE DAILY BALANCE", first_day, days)
        for label, counts in zip(ranges, review.counts[days].T, strict=True):
            yield label + Line("    {:5X,I2}", counts)
    for days in chunks(range(len(review.balances)), _DAYS_PER_TABLE):
        yield from _heading("AVERAGE DAILY BALANCES", first_day, days)
        marks = np.where(review.estimated[days], "E", " ")
        for label, balances, own_marks in zip(ranges, review.balances[days].T * _FEET, marks.T, strict=True):
            yield label + Line(
                "      {}", [Line("{:F5.1}{} ", *cell) for cell in zip(balances, own_marks, strict=True)]
            )


def _heading(title: str, first_day: date, days: range) -> Iterator[AnyLine]:
    dates = (first_day + timedelta(days=day) for day in days)
    yield from ("", "", " " * 22 + title, "")
    yield " STAGE RANGE     " + "".join(f"  {day.month:2}/{day.day:2}" for day in dates)
