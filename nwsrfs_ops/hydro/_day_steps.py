"""The steps of a day, and the place among them of a record that starts or ends within a day."""

from numbers import Integral


def steps_per_day(interval: int) -> int:
    """The number of steps in a day. Raises ValueError unless the interval is whole hours that divide 24."""
    if interval not in (1, 2, 3, 4, 6, 8, 12, 24):
        raise ValueError(f"interval must divide 24 hours, and is {interval}")
    return 24 // int(interval)


def check_first_hour(first_hour: int, interval: int) -> None:
    """Raise ValueError unless a step of this interval starts at that hour of the day."""
    if first_hour not in range(0, 24, 24 // steps_per_day(interval)):
        raise ValueError(f"first_hour must be the start of a step, from 0 to 23, and is {first_hour}")


def steps_within(days: int, interval: int, first_hour: int, last_hour: int = 24) -> slice:
    """The steps of `days` whole days that lie between `first_hour` of the first and `last_hour` of the last."""
    check_first_hour(first_hour, interval)
    if last_hour not in range(24, 0, -int(interval)):
        raise ValueError(f"last_hour must be the end of a step, from 1 to 24, and is {last_hour}")
    end = 24 * (days - 1) + last_hour
    if end < first_hour:
        raise ValueError("last_hour lies before first_hour")
    return slice(int(first_hour // interval), int(end // interval))


def local_start(day_ends: int) -> int:
    """The local hour, from 0 to 23, at which a day starts that ends at the hour `day_ends`."""
    if not (isinstance(day_ends, Integral) and 0 <= day_ends <= 24):
        raise ValueError(f"day_ends must be a whole hour from 1 to 24, and is {day_ends}")
    return int(day_ends) % 24
