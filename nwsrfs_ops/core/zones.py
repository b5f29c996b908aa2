"""Time zones, as hours ahead of UTC, and the warnings about them."""

from collections.abc import Iterable

from .messages import Location, Message, first_few

_MOST_NAMED = 3


class ZoneMessage(Message):
    """A message that holds only as long as a series stays on its own clock."""


def zone_offset(hours: float) -> str:
    minutes = round(abs(hours) * 60)
    return f"{'-' if hours < 0 else '+'}{minutes // 60:02}:{minutes % 60:02}"


def zone_name(hours: float) -> str:
    return f"UTC{zone_offset(hours)}"


def zone_warnings(hours: float | None, file: str) -> tuple[Message, ...]:
    """A warning that a file's times are not in UTC, if they are not."""
    if not hours:
        return ()
    text = f"The times are in {zone_name(hours)}, and are taken as they stand."
    hint = "Check that the series used with these keep the same clock."
    return (ZoneMessage("warning", text, Location(file), hint),)


def without_zone_messages(messages: Iterable[Message]) -> tuple[Message, ...]:
    return tuple(message for message in messages if not isinstance(message, ZoneMessage))


def mixed_zone_warnings(zones: Iterable[tuple[str, float | None]], place: Location) -> list[Message]:
    """One warning if the named series do not all have the same zone. None stands for no zone."""
    names: dict[float | None, dict[str, None]] = {}
    for name, zone in zones:
        names.setdefault(zone, {})[name] = None
    if len(names) < 2:
        return []
    groups = (
        f"{'no time zone' if zone is None else zone_name(zone)} ({first_few(list(own), _MOST_NAMED)})"
        for zone, own in names.items()
    )
    text = f"Times in {' and in '.join(groups)} are taken as they stand, as if they were on one clock."
    hint = (
        "Give --utc-offset, the hours of local standard time from UTC, such as -5, or 0 for UTC.\n"
        "Times with a zone are then moved to it, and those without one are taken to be on it."
    )
    return [Message("warning", text, place, hint)]
