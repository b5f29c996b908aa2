"""A comment that records when a DATACARD file's days end. The format itself has days, but no times."""

import re

from ...core.clock import Clock
from ...core.messages import Location, Message
from ...core.zones import zone_name

_COMMENT = re.compile(r"^\$.* DAY ENDS=(\d\d):00(?: UTC([-+])(\d\d):(\d\d))?", re.MULTILINE)
_SEARCHED = 2000  # characters; the comment is among the first cards


def day_end_comment(clock: Clock) -> str:
    """The words for the header's comments; none for midnight, so that such files stay as the legacy's."""
    return f"   DAY ENDS={_spelled(clock)}" if clock.day_starts else ""


def day_end_warnings(text: str, file: str, clock: Clock) -> tuple[Message, ...]:
    """A warning if the file says that its days end at another time than those of `clock`."""
    if not (found := _COMMENT.search(text, 0, _SEARCHED)):
        return ()
    hour, sign, zone_hours, zone_minutes = found.groups()
    try:
        own = Clock(int(sign + "1") * (int(zone_hours) + int(zone_minutes) / 60) if sign else None, int(hour))
    except ValueError:  # then it is somebody else's remark
        return ()
    ahead = 0 if own.utc_offset is None or clock.utc_offset is None else clock.utc_offset - own.utc_offset
    if own.day_starts + ahead == clock.day_starts:
        return ()
    zone_option = "" if own.utc_offset is None else f"--utc-offset {own.utc_offset:g} "
    place = Location(file, text.count("\n", 0, found.start()) + 1)
    said = f"The file's days end at {_spelled(own)}, and are read as ending at {_spelled(clock)}."
    return (Message("warning", said, place, f"Give {zone_option}--day-ends {own.day_ends} to keep its times."),)


def _spelled(clock: Clock) -> str:
    zone = "" if clock.utc_offset is None else f" {zone_name(clock.utc_offset)}"
    return f"{clock.day_ends:02}:00{zone}"
