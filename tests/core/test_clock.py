"""The clock and the period, against times counted hour by hour."""

from datetime import UTC, date, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nwsrfs_ops.core.clock import Clock, parse_moment
from nwsrfs_ops.core.keys import INTERVALS
from nwsrfs_ops.core.period import Period

HOUR = timedelta(hours=1)


@given(st.integers(0, 2000), st.integers(1, 2000), st.integers(1, 24), st.sampled_from(INTERVALS), st.booleans())
def test_steps_months_and_calls_agree_with_counting(begin, hours, day_ends, interval, is_forecast):
    start = datetime(1999, 12, 20) + begin * HOUR
    period = Period(start, start + hours * HOUR, Clock(None, day_ends))
    period = period.as_forecast(start) if is_forecast else period
    ends = [time for n in range(1, hours + 1) if ((time := start + n * HOUR).hour - day_ends) % interval == 0]
    assert period.times(interval).tolist() == ends == [period.time_of(n, interval) for n in range(len(ends))]
    assert period.length(interval) == len(ends)
    assert period.observed_steps(interval) == (0 if is_forecast else len(ends))
    days = [(time - (day_ends % 24 + 1) * HOUR).date() for time in ends]
    for month, first in zip(period.months, period.month_starts(interval), strict=True):
        own = [day for day in days if (day.year, day.month) == (month.year, month.month)]
        assert days[month.steps(interval)] == own
        assert first == month.steps(interval).start
    assert len(period.calls) == (1 if is_forecast else len(period.months))
    assert [day for call in period.calls for day in days[call.steps(interval)]] == days


def test_an_eastern_offices_day_runs_from_12z_to_12z():
    """Day 37871 of the forecast system, 8 September 2003, ends at 12Z on the 9th."""
    clock = Clock(-5, 7)
    day = Period.of_days(date(2003, 9, 8), date(2003, 9, 8), clock)
    assert (day.start, day.end) == tuple(clock.start_of(datetime(2003, 9, n, 12, tzinfo=UTC)) for n in (8, 9))
    assert [time.hour for time in day.times(6).tolist()] == [13, 19, 1, 7]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2003-09-04", date(2003, 9, 4)),
        ("2003-09-04T06", datetime(2003, 9, 4, 6)),
        ("2003-09-04 06:00", datetime(2003, 9, 4, 6)),
        ("2003-09-30T24:00", datetime(2003, 10, 1)),
        ("2003-09-04T12:00Z", datetime(2003, 9, 4, 12, tzinfo=UTC)),
    ],
)
def test_days_and_times_are_told_apart(text, expected):
    assert (type(parse_moment(text)), parse_moment(text)) == (type(expected), expected)


@pytest.mark.parametrize("text", ["", "4/9/2003", "2003-09-31", "2003-09-04T24:30", "9999-12-31T24:00"])
def test_other_text_is_no_time(text):
    with pytest.raises(ValueError, match="is not a day"):
        parse_moment(text)


@pytest.mark.parametrize("arguments", [(15, 24), (5.3, 24), (float("nan"), 24), ("5", 24), (0, 25), (0, 6.5)])
def test_impossible_clocks_are_refused(arguments):
    with pytest.raises(ValueError, match="hour"):
        Clock(*arguments)
