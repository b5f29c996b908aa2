"""The daily balances of a simulated tidal stage, and the stage adjusted by them.

A balance is the mean of observed less simulated stage, for one day and one of four ranges of stage.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays import floats
from .._day_steps import check_first_hour, local_start
from .._records import Reals

F32 = np.float32

RANGES = 4
LIMITS = RANGES + 1
DAYS_PER_OBSERVED_DAY = 4  # the balances reach this many times the observed days, and are 0 after that

_LOWEST_OBSERVATION = F32(-5.99)
_LARGEST_DIFFERENCE = F32(10)
_LOWEST_BALANCE = F32(-9.5)
_HALF = F32(0.5)

# For each day and range, the balances that stand in for a missing one, in order. A number is 4 * (day - 1) + range.
_STAND_INS = (
    (
        (5, 9, 13, 2, 6, 10, 3, 7, 11, 4, 8, 12),
        (6, 10, 14, 1, 3, 5, 7, 9, 11, 4, 8, 12),
        (7, 11, 15, 2, 4, 6, 8, 10, 12, 1, 5, 9),
        (8, 12, 16, 3, 7, 11, 2, 6, 10, 1, 15, 5),
    ),
    (
        (1, 9, 13, 6, 2, 10, 7, 3, 11, 14, 4, 8),
        (2, 10, 14, 5, 7, 1, 3, 9, 11, 8, 4, 12),
        (3, 11, 15, 6, 8, 2, 4, 10, 12, 5, 1, 9),
        (4, 12, 16, 7, 3, 11, 6, 2, 10, 5, 1, 9),
    ),
    (
        (5, 13, 1, 17, 10, 6, 14, 2, 11, 7, 15, 8),
        (6, 14, 2, 18, 9, 11, 5, 7, 13, 15, 3, 8),
        (7, 15, 3, 19, 10, 12, 6, 8, 14, 16, 9, 5),
        (8, 16, 4, 20, 11, 7, 15, 3, 10, 6, 14, 9),
    ),
    (
        (9, 17, 5, 21, 14, 10, 18, 6, 15, 11, 19, 12),
        (10, 18, 6, 22, 13, 15, 9, 11, 17, 19, 2, 13),
        (11, 19, 7, 23, 14, 16, 10, 12, 18, 20, 3, 13),
        (12, 20, 8, 24, 15, 11, 19, 4, 7, 14, 10, 13),
    ),
    (
        (13, 21, 9, 25, 18, 14, 22, 5, 10, 19, 15, 16),
        (14, 22, 10, 26, 17, 19, 13, 15, 21, 23, 6, 16),
        (15, 23, 11, 27, 18, 20, 14, 16, 22, 24, 7, 17),
        (16, 24, 12, 28, 19, 15, 23, 8, 11, 18, 10, 17),
    ),
    (
        (17, 25, 13, 29, 22, 18, 26, 14, 23, 19, 27, 20),
        (18, 26, 14, 30, 21, 23, 17, 19, 25, 27, 10, 20),
        (19, 27, 15, 31, 22, 24, 18, 20, 26, 28, 11, 21),
        (20, 28, 16, 32, 23, 19, 27, 12, 15, 22, 18, 21),
    ),
    (
        (21, 29, 17, 33, 26, 22, 30, 13, 18, 27, 24, 23),
        (22, 30, 18, 34, 25, 27, 21, 23, 29, 31, 14, 24),
        (23, 31, 19, 35, 26, 28, 22, 24, 30, 32, 15, 25),
        (24, 32, 20, 36, 27, 23, 31, 16, 19, 35, 26, 25),
    ),
)


class StageBalances(NamedTuple):
    """The five `limits` of the ranges, and the `balances`, in M, with a row for each day and a column for each range.

    `estimated` marks the balances that were taken from others. `counts` are the observations on each observed day.
    """

    limits: Reals
    balances: Reals
    estimated: NDArray[np.bool_]
    counts: NDArray[np.int64]


def stage_balances(
    observed: ArrayLike,
    simulated: ArrayLike,
    *,
    interval: int = 1,
    observed_days: int | None = None,
    first_hour: int = 0,
    day_ends: int = 24,
) -> StageBalances:
    """The mean of observed less simulated stage, by calendar day and range of simulated stage (NWSRFS STAGEREV).

    The result has one day more than the record. A balance without observations is taken from a neighbour or, after the
    observed days, from the day before. After four times the observed days all are 0.

    Args:
        observed: the observed stage at each step, M. NaN, -5.99 or less, or more than 10 M off is left out.
        simulated: the simulated stage at each step, M. NaN is left out.
        interval: the hours in a step.
        observed_days: how many of the record's days give the ranges and the balances. None takes all.
        first_hour: the hours of the record's first day that have passed at its start.
        day_ends: the hour of the calendar day at which the record's days end.
    """
    simulation = floats(simulated, "simulated")
    readings = floats(observed, "observed", len(simulation))
    check_first_hour(first_hour, interval)
    interval = int(interval)
    days = -(-(first_hour + len(simulation) * interval) // 24)
    observed_days = days if observed_days is None else observed_days
    if observed_days not in range(days + 1):
        raise ValueError(f"observed_days must be from 0 to the record's {days} days, not {observed_days}")
    last_hours = first_hour + interval * np.arange(1, len(simulation) + 1) - 1
    is_past = last_hours < 24 * observed_days
    limits = _range_limits(simulation[is_past] if observed_days else simulation[:1])
    calendar_days = (local_start(day_ends) + last_hours[is_past]) // 24
    means, counts = _mean_differences(readings[is_past], simulation[is_past], calendar_days, limits, days + 1)
    balances, estimated = _with_estimates(means, observed_days)
    return StageBalances(limits, balances, estimated, counts[: calendar_days.max(initial=0) + 1])


def adjust_stage(simulated: ArrayLike, *, limits: ArrayLike, balances: ArrayLike) -> Reals:
    """Simulated stage plus its balance, which is interpolated between the ranges' midpoints (NWSRFS ADJUST-H).

    Args:
        simulated: the stage at each step, M.
        limits: the five limits of the four ranges, M, from the lowest.
        balances: the four ranges' balances, M: one row for all steps, or a row for each.
    """
    stage, edges, given = floats(simulated, "simulated"), floats(limits, "limits", LIMITS), np.asarray(balances, F32)
    if given.shape not in ((RANGES,), (len(stage), RANGES)):
        raise ValueError(f"balances needs the shape (4,) or ({len(stage)}, 4), and has {given.shape}")
    by_range = np.broadcast_to(given, (len(stage), RANGES)).T
    middle = (edges[:-1] + edges[1:]) * _HALF
    with np.errstate(all="ignore"):  # equal midpoints divide by 0, but then no stage lies between them
        between = [
            (stage - middle[n]) / (middle[n + 1] - middle[n]) * (by_range[n + 1] - by_range[n]) + by_range[n]
            for n in range(RANGES - 1)
        ]
    cases = [stage <= middle[0], stage >= middle[3], stage <= middle[1], stage < middle[2]]
    gains: Reals = np.select(cases, [by_range[0], by_range[3], between[0], between[1]], between[2])
    return stage + gains


def _range_limits(stages: Reals) -> Reals:
    known = stages[~np.isnan(stages)]
    if not len(known):
        raise ValueError("simulated has no value on the observed days")
    lowest, highest = _to_half_metre(known.min(), upwards=False), _to_half_metre(known.max(), upwards=True)
    width = (highest - lowest) / F32(RANGES)
    return np.append(np.cumsum([lowest, width, width, width], dtype=F32), highest)


def _to_half_metre(stage: np.float32, *, upwards: bool) -> np.float32:
    """The stage, rounded to a half. One that is exactly a half moves on, if that takes it towards 0."""
    fraction, whole = np.modf(abs(stage))
    if fraction == 0:
        return stage
    towards_zero = whole + (_HALF if fraction > _HALF else F32(0))
    return F32(np.copysign(towards_zero + _HALF if upwards == (stage > 0) else towards_zero, stage))


def _mean_differences(
    observed: Reals, simulated: Reals, day_of: NDArray[np.int64], limits: Reals, days: int
) -> tuple[Reals, NDArray[np.int64]]:
    """The mean difference of each day and range, NaN where there is none, and the counts behind them."""
    differences = observed - simulated
    used = (observed > _LOWEST_OBSERVATION) & (np.abs(differences) <= _LARGEST_DIFFERENCE)
    cells = day_of[used], np.searchsorted(limits[1:RANGES], simulated[used], side="right")
    sums, counts = np.zeros((days, RANGES), F32), np.zeros((days, RANGES), np.int64)
    np.add.at(sums, cells, differences[used])
    np.add.at(counts, cells, 1)
    return np.divide(sums, counts.astype(F32), out=np.full_like(sums, np.nan), where=counts > 0), counts


def _with_estimates(means: Reals, observed_days: int) -> tuple[Reals, NDArray[np.bool_]]:
    is_known = means > _LOWEST_BALANCE
    balances, estimated = np.where(is_known, means, F32(0)), ~is_known
    estimated[DAYS_PER_OBSERVED_DAY * observed_days :] = False
    known = dict(zip((np.flatnonzero(is_known) + 1).tolist(), means[is_known], strict=True))
    for day, column in np.argwhere(estimated).tolist():
        if day < observed_days:
            balances[day, column] = next((known[number] for number in _stand_ins(day, column) if number in known), 0)
        else:
            balances[day, column] = balances[day - 1, column]
    return balances, estimated


def _stand_ins(day: int, column: int) -> list[int]:
    """The numbers of a balance's stand-ins. Days after the table's last repeat its pattern."""
    listed = min(day, len(_STAND_INS) - 1)
    return [number + RANGES * (day - listed) for number in _STAND_INS[listed][column]]
