"""What operations need to know of a run's days and calls, beyond what its period says."""

from ...core.period import Period, Span


def last_hour(period: Period) -> int:
    """The hour of the deck's day, from 1 to 24, at which the period ends."""
    return (period.first_hour + period.hours - 1) % 24 + 1


def call_name(period: Period, call: Span) -> str:
    """A call as a message names it: its month, or the forecast."""
    return "the forecast" if period.is_forecast else f"{call.first:%Y-%m}"
