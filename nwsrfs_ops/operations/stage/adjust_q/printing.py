"""The report and the punched cards of ADJUST-Q. Both are always metric."""

from collections.abc import Iterator

import numpy as np

from ....cards.lines import AnyLine, Line, chunks
from ...framework import Carryover, Style
from . import cards
from .definition import Adjustment

_START = "0          "


def report(operation: Adjustment, carryover: Carryover) -> Iterator[AnyLine]:
    observed, daily_means = operation.observed, operation.daily_means
    yield Line(_START + "ADJUST OPERATION FOR {:A20}. SIMULATED INSTANTANEOUS DISCHARGE", operation.title)
    yield "           IS ADJUSTED BY AVAILABLE OBSERVED DISCHARGE DATA."
    yield _START + "TIME SERIES USED:         ID                 TYPE              TIME(HR)"
    for key in filter(None, (operation.simulated, operation.adjusted, daily_means, observed)):
        yield Line("{:37X,A8}{:11X,A4}{:14X,I2}", *key)
    if observed and daily_means:
        yield _START + "BOTH OBSERVED MEAN DAILY AND INSTANTANEOUS DISCHARGE DATA ARE AVAILABLE."
    else:
        yield _START + f"ONLY OBSERVED {'INSTANTANEOUS' if observed else 'MEAN DAILY'} DISCHARGE DATA ARE AVAILABLE."
    yield Line(_START + "COMPUTATIONAL TIME INTERVAL FOR THE OPERATION ={:I3} HOURS.", operation.interval)
    yield Line(_START + "NUMBER OF PERIODS USED TO BLEND ={:I5}.", operation.blend_steps)
    if daily_means:
        yield Line(
            _START + "TOLERANCE FOR COMPARING SIMULATED AND OBSERVED MEAN DAILY DISCHARGE VOLUMES ={:F5.1} PERCENT.",
            operation.tolerance * np.float32(100),
        )
    if observed:
        basis = "DIFFERENCES BETWEEN OBS. AND" if operation.use_differences else "RATIOS OF OBS. TO"
        yield _START + f"ADJUSTMENTS USING INSTANTANEOUS OBS. DATA BASED ON {basis} SIM. DISCHARGE."
    yield from _carryover_report(operation, carryover)


def _carryover_report(operation: Adjustment, carryover: Carryover) -> Iterator[AnyLine]:
    if not operation.read_carryover and carryover == operation.carryover_on_cards:
        yield _START + "DEFAULT CARRYOVER VALUES ARE USED. ALL VALUES ARE INITIALLY EQUAL TO 0.0"
        return
    yield _START + "**CARRYOVER VALUES**"
    if operation.observed:
        yield Line(
            _START + "DIFFERENCE( DQI) BETWEEN SIM. AND OBS. DISCHARGE AT LAST OBSERVED ORDINATE OF PREVIOUS RUN ="
            "{:F10.1} CMS.",
            carryover["difference"],
        )
        yield Line(_START + "NUMBER OF PERIODS( NBI ) BLENDED IN PREVIOUS RUN ={:I2}", carryover["steps_done"])
        yield Line(
            _START + "LAST OBSERVED DISCHARGE VALUE(QBI) OF PREVIOUS RUN ={:F7.1} CMS.", carryover["last_observation"]
        )
    yield _START + "SIMULATED DISCHARGE FROM PREVIOUS RUN FOR LAST DAY FROM 2400 TO 2400:"
    yield "           (VALUES BEYOND LHR ARE NOT USED.)"
    yield from (Line("0" + " " * 15 + "{:F10.1}", row) for row in chunks(carryover["day_flows"], 10))


def punch(operation: Adjustment, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
    """The cards. The program drops the carryover unless the cards gave some, and may punch a card 8 too many."""
    observed, daily_means, as_program = operation.observed, operation.daily_means, style.compat == "program"
    with_carryover = operation.read_carryover or (not as_program and _has_history(operation, carryover))
    yield cards.OPTIONS.punch(
        operation, has_observed=bool(observed), has_daily_means=bool(daily_means), read_carryover=with_carryover
    )
    if observed:
        yield cards.OBSERVED.punch(operation)
    if daily_means:
        yield cards.DAILY_MEANS.punch(operation)
    yield cards.SIMULATED.punch(operation)
    yield cards.ADJUSTED.punch(operation)
    yield (cards.BLEND_AND_TOLERANCE if daily_means else cards.BLEND).punch(operation)
    if observed:
        yield cards.METHOD.punch(operation)
    if with_carryover and (daily_means or as_program):
        yield from cards.DAY_FLOWS.punch_list(carryover["day_flows"])
    if with_carryover and observed:
        yield cards.LAST_OBSERVATION.punch(carryover)


def _has_history(operation: Adjustment, carryover: Carryover) -> bool:
    """Whether the carryover has a value that this definition uses, other than the default of 0."""
    has_flows = bool(operation.daily_means) and any(carryover["day_flows"])
    return has_flows or any(carryover[field.name] for field in cards.LAST_OBSERVATION.fields)
