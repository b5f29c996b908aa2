"""The two header cards of a DATACARD block, and the format of its values."""

import re
from datetime import date
from typing import NamedTuple

from ...cards.card import Card
from ...core.clock import Clock
from ...core.keys import INTERVAL_HINT, INTERVALS
from ...core.limits import refuse_long_span
from ...core.messages import input_error
from ...core.period import FIRST_YEAR, LAST_YEAR, Period

FIRST_VALUE_COLUMN = 21

# Real files have header 2 off its columns, so it is read by its shape.
_PERIOD_CARD = re.compile(r" *(\d{1,2}) +(\d{4}|\d{1,3}(?= )) *(\d{1,2}) +(\d{1,4}) +(\d{1,2}) *(\(?F.*)", re.I | re.A)
_VALUE_FORMAT = re.compile(r"\(? *(\d{0,2}) *F(\d{1,2})\.(\d{1,2}) *\)?", re.I | re.A)


class ValueFormat(NamedTuple):
    per_card: int = 6
    width: int = 10
    decimals: int = 2

    def __str__(self) -> str:
        return f"{self.per_card}F{self.width}.{self.decimals}"

    def columns(self, position: int, shift: int = 0) -> tuple[int, int]:
        """The first and the last column of a card's value; `position` counts from 0."""
        first = FIRST_VALUE_COLUMN + position * self.width + shift
        return first, first + self.width - 1

    @classmethod
    def parse(cls, text: str) -> "ValueFormat":
        match = _VALUE_FORMAT.fullmatch(text.strip())
        if not match or int(match[1] or 1) == 0 or int(match[3]) >= int(match[2]):
            raise ValueError(f"{text.strip()!r} is not a value format such as 6F10.2")
        return cls(int(match[1] or 1), int(match[2]), int(match[3]))


class Header(NamedTuple):
    type: str
    units: str
    interval: int
    id: str
    description: str
    period: Period
    value_format: ValueFormat


def is_period_card(text: str) -> bool:
    return bool(_PERIOD_CARD.match(text))


def read_header(first: Card, second: Card, clock: Clock) -> Header:
    """The header of a DATACARD block, whose days are those of `clock`. Raises InputError."""
    interval = first.columns(30, 31).strip()
    if "\t" in first.text[:31] or interval.lstrip("0") not in map(str, INTERVALS) or first.columns(32, 32).isdigit():
        raise input_error(f"The interval {interval!r} is not allowed.", first.at((30, 31)), INTERVAL_HINT)
    match = _PERIOD_CARD.match(second.text[:72])
    if not match:
        hint = "It gives the first month and year, the last month and year, the values per card and their format."
        raise input_error("Cannot read the second header card.", second.at(), hint)
    try:
        value_format = ValueFormat.parse(match[5] + match[6].split()[0].lstrip("("))
    except ValueError as fault:
        place = second.at((match.start(5) + 1, len(match[0].rstrip())))
        raise input_error(f"{fault}.", place, "Give the values per card, then a format such as F10.2.") from None
    period = Period.of_days(_month(match, 1, second), _month(match, 3, second), clock)
    if period.last < period.first:
        raise input_error("The last month is before the first.", second.at((1, match.end(4))), "Correct the period.")
    refuse_long_span("The header", period.first.year, period.last.year, second.at((1, match.end(4))))
    return Header(
        type=first.columns(15, 18).strip().upper(),
        units=first.columns(25, 28).strip().upper(),
        interval=int(interval),
        id=first.columns(35, 46).strip(),
        description=first.columns(47, 72).strip(),
        period=period.whole_months(),
        value_format=value_format,
    )


def _month(match: re.Match[str], group: int, card: Card) -> date:
    month, year = int(match[group]), int(match[group + 1])
    if not (1 <= month <= 12 and FIRST_YEAR <= year <= LAST_YEAR):
        place = card.at((match.start(group) + 1, match.end(group + 1)))
        raise input_error(f"{month}/{year} is not a month.", place, "Give a month from 1 to 12 and a four-digit year.")
    return date(year, month, 1)
