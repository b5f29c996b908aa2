"""The warnings of a run in which the API or the AEI passed a limit."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....core.period import stamp
from ...framework import Run
from .wording import legacy_lines


class PassedLimit(NamedTuple):
    """A limit, and in which intervals of so many hours it was passed.

    `what` says so in plain words. `wording` is the listing's message, whose placeholder takes the count.
    """

    passed: NDArray[np.bool_]
    interval: int
    what: str
    wording: str


def aei_limit(
    passed: NDArray[np.bool_], name: str, value: float | np.float32, curve: str, *, upper: bool
) -> PassedLimit:
    """The AEI's limit in the parameter `name`. `curve` is what the listing calls its curve."""
    verb, side = ("EXCEEDED", "UPPER") if upper else ("DROPPED BELOW", "LOWER")
    wording = (
        f"THE AEI {verb} {value:5.2f} INCH ({side} LIMIT ON {curve} CURVE) {{:I3}} TIME(S)\n"
        f"BETWEEN THE BEGINNING AND ENDING TIME OF THIS RUN.  THE AEI WAS RESET TO {value:5.2f} EACH TIME."
    )
    return PassedLimit(passed, 24, f"The AEI is held at {name}, {value:g} IN,", wording)


def api_limits(passed: NDArray[np.int8], interval: int, limits: tuple[float, float], indent: str) -> list[PassedLimit]:
    """The API's upper and lower limit. `indent` starts the second line in the listing."""
    return [
        PassedLimit(
            passed == sign,
            interval,
            f"The API is held at its {side} limit, {value:g} IN,",
            f"THE API {verb} {value:.2f} INCHES {{:I3}} TIME(S) BETWEEN THE BEGINNING AND\n"
            f"{indent}ENDING TIME OF THIS RUN.  THE API WAS RESET TO {value:.2f} EACH TIME.",
        )
        for sign, side, verb, value in ((1, "upper", "EXCEEDED", limits[1]), (-1, "lower", "DROPPED BELOW", limits[0]))
    ]


def warn_of(limits: Sequence[PassedLimit], run: Run) -> None:
    """Give the listing a warning for each limit and call, and the user one for each limit."""
    for passed, interval, what, wording in (limit for limit in limits if limit.passed.any()):
        first = stamp(run.period.time_of(int(np.argmax(passed)), interval))
        times = f"{passed.sum()} of {len(passed)} {'days' if interval == 24 else 'steps'}"
        text = f"{what} for {times}; the first ends at {first}."
        counts = np.add.reduceat(passed, run.period.call_starts(interval), dtype=np.int64).tolist()
        for call, count in zip(run.period.calls, counts, strict=True):
            if count:
                run.warning(call, text, *legacy_lines("WARNING", wording, count))
                text = ""
