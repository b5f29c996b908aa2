"""How a deck tells the time: its offset from UTC, and the hour at which its day ends."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from numbers import Integral, Real
from typing import NamedTuple

EARLIEST_OFFSET, LATEST_OFFSET = -12, 14

# A whole day of the deck, or a time. A time with a zone is moved to the deck's clock.
Moment = date | datetime


class DayAndHour(NamedTuple):
    """A time as the legacy prints it, with hours from 1 to 24."""

    day: date
    hour: int


def day_and_hour(moment: datetime) -> DayAndHour:
    """The date and hour of a time, where midnight is hour 24 of the day before."""
    before = moment - timedelta(hours=1)
    return DayAndHour(before.date(), before.hour + 1)


@dataclass(frozen=True)
class Clock:
    """The standard time that a deck keeps. `utc_offset` is that time minus UTC in hours, or None if it is not known.

    The deck's day ends at the hour `day_ends` of that time, and has the date on which it starts. Every interval counts
    from there. Raises ValueError.
    """

    utc_offset: float | None = None
    day_ends: int = 24

    def __post_init__(self) -> None:
        offset, hour = self.utc_offset, self.day_ends
        if offset is not None and not (isinstance(offset, Real) and EARLIEST_OFFSET <= offset <= LATEST_OFFSET):
            raise ValueError(f"the offset from UTC is {EARLIEST_OFFSET} to {LATEST_OFFSET} hours, not {offset!r}")
        if offset is not None and offset * 4 % 1:
            raise ValueError(f"no time zone is {offset!r} hours from UTC; give 5:30 as 5.5")
        if not (isinstance(hour, Integral) and 0 <= int(hour) <= 24):
            raise ValueError(f"a day ends at a whole hour from 1 to 24, not at {hour!r}")
        object.__setattr__(self, "utc_offset", None if offset is None else float(offset))  # JSON takes no numpy number
        object.__setattr__(self, "day_ends", int(hour) or 24)

    @property
    def day_starts(self) -> int:
        """The hour at which the deck's day starts, from 0 to 23: the legacy's LOCAL."""
        return self.day_ends % 24

    def start_of(self, moment: Moment) -> datetime:
        """A time on this clock, or the time at which a day starts. Raises ValueError."""
        if isinstance(moment, datetime):
            return self._local(moment)
        return datetime.combine(moment, time(self.day_starts))

    def end_of(self, moment: Moment) -> datetime:
        """A time on this clock, or the time at which a day ends. Raises ValueError."""
        return self.start_of(moment) + timedelta(days=not isinstance(moment, datetime))

    def internal(self, moment: datetime) -> datetime:
        """A time on the legacy's internal clock, on which the deck's day runs from midnight to midnight."""
        return moment - timedelta(hours=self.day_starts)

    def step_start(self, moment: datetime, interval: int) -> datetime:
        """The latest time, up to `moment`, at which an interval of so many hours begins."""
        return moment - (moment - datetime.min - timedelta(hours=self.day_starts)) % timedelta(hours=interval)

    def is_step_end(self, moment: datetime, interval: int) -> bool:
        """Whether an interval of so many hours ends at this time."""
        return self.step_start(moment, interval) == moment

    def _local(self, moment: datetime) -> datetime:
        if moment.tzinfo is None:
            return moment
        if self.utc_offset is None:
            raise ValueError(f"{moment.isoformat(timespec='minutes')} has a time zone, and the deck's is not known")
        return moment.astimezone(UTC).replace(tzinfo=None) + timedelta(hours=self.utc_offset)


DEFAULT_CLOCK = Clock()  # no zone, and days that end at midnight


def parse_moment(text: str) -> Moment:
    """A day such as 1994-10-01, or a time such as 1994-10-01T06:00, ...T24:00 or ...T12:00Z. Raises ValueError."""
    try:
        return date.fromisoformat(text)
    except ValueError:
        is_hour_24 = text[11:13] == "24" and not text[13:16].strip(":0Z")
    try:
        if is_hour_24:
            return datetime.fromisoformat(f"{text[:11]}00{text[13:]}") + timedelta(days=1)
        return datetime.fromisoformat(text)
    except (ValueError, OverflowError):
        raise ValueError(f"{text!r} is not a day such as 1994-10-01, or a time such as 1994-10-01T06:00") from None
