"""Turning the arguments that the public functions share into the package's own types."""

from collections.abc import Iterable
from datetime import date, datetime, time
from math import inf
from numbers import Integral
from os import PathLike
from pathlib import Path

import numpy as np

from ..core.clock import Clock, Moment, parse_moment
from ..core.compat import Compat, checked_compat
from ..core.keys import INTERVAL_HINT, INTERVALS, SeriesKey
from ..core.messages import input_error
from ..engine.run_period import Timing
from ..operations.framework.run import RunOptions
from .series import FilePath

When = date | str | np.datetime64  # a day or a time


def as_moment(when: When | None) -> Moment | None:
    """A day or a time from its text, or from any kind of date. Raises ValueError."""
    if isinstance(when, np.datetime64):
        return parse_moment(str(when))
    if isinstance(when, datetime):  # a pandas Timestamp has arithmetic of its own, and a narrow range
        return datetime.combine(when.date(), when.timetz())
    return parse_moment(when) if isinstance(when, str) else when


def as_timing(
    start: When | None, end: When | None, last_observed: When | None, utc_offset: float | None, day_ends: int
) -> Timing:
    """The arguments that say when a run is. Raises ValueError."""
    clock, ends = Clock(utc_offset, day_ends), [as_moment(start), as_moment(end)]
    times = [one for one in ends if isinstance(one, datetime)]
    in_hours = last_observed or clock.day_starts or any(isinstance(one, str) and "T24" in one for one in (start, end))
    # pandas has no type for a day, so midnights stand for days unless something shows that times are meant.
    if not in_hours and all(one.time() == time() and not (one.tzinfo and utc_offset is not None) for one in times):
        ends = [one.date() if isinstance(one, datetime) else one for one in ends]
    return Timing(ends[0], ends[1], as_moment(last_observed), clock)


def as_path(path: FilePath | None) -> Path | None:
    return Path(path) if path else None


def as_paths(paths: FilePath | Iterable[FilePath]) -> list[Path]:
    """One path or several, as a list. Raises ValueError if there is none."""
    found = [Path(paths)] if isinstance(paths, str | PathLike) else [Path(path) for path in paths]
    if not found:
        raise ValueError("give at least one file or folder")
    return found


def series_key(name: str) -> SeriesKey:
    key = SeriesKey.parse(name)
    if key.interval not in INTERVALS:
        raise input_error(f"The interval of {name} is not allowed.", hint=INTERVAL_HINT)
    return key


def run_options(compat: Compat, volume_tolerance: float) -> RunOptions:
    if not 0 < volume_tolerance < inf:
        raise ValueError(f"volume_tolerance is a positive number, not {volume_tolerance!r}")
    return RunOptions(checked_compat(compat), volume_tolerance)


def check_jobs(jobs: int | None) -> None:
    if jobs is not None and not (isinstance(jobs, Integral) and jobs > 0):
        raise ValueError(f"jobs is a whole number above 0, or None, not {jobs!r}.")
