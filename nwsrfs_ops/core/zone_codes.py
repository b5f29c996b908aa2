"""The codes by which the legacy's displays name a time zone."""

from .clock import Clock

_NAMED = {-5: "EST", -6: "CST", -7: "MST", -8: "PST", -9: "AST", -10: "HST", -11: "NST", 0: "Z"}


def zone_code(clock: Clock) -> str:
    """The code of a clock's standard time, such as EST or Z+1. It is INTL if the zone is unknown or has no code."""
    offset = clock.utc_offset
    if offset is None or offset % 1 or abs(offset) > 12:
        return "INTL"
    return _NAMED.get(int(offset), f"Z{int(offset):+}")
