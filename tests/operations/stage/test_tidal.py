"""STAGEREV and ADJUST-H beyond their goldens. Expected values are worked out from the rules on their pages."""

from math import nan

import numpy as np
import pandas as pd
import pytest
from support import GOLDEN

from nwsrfs_ops import InputError, parse_deck, read_deck
from nwsrfs_ops.hydro import adjust_stage, stage_balances

REVIEW = "STAGEREV    PIER\nTITLE\n1 PIER STG PIER SSTG 24 RANGES STGE\nBAL1 BAL2 BAL3 BAL4\n"
ADJUST = "ADJUST-H    PIER\nTITLE\nPIER SSTG RANGES STGE\nBAL1 STGE BAL2 STGE BAL3 STGE BAL4 STGE PIER STGE\n"
OBSERVED, SIMULATED, ADJUSTED = "PIER.STG.1", "PIER.SSTG.1", "PIER.STGE.1"
TIDE = [0.0, 1.5, 2.5, 4.0]  # one stage in each of the ranges between 0, 1, 2, 3 and 4


def series(values, first="2001-01-01T01:00", hours=1):
    return pd.Series(values, pd.date_range(first, periods=len(values), freq=f"{hours}h"), dtype=float)


def stages(offsets, first="2001-01-01T01:00"):
    """A simulated tide, and observations that lie above it by one offset for each 24 hours."""
    simulated = series(TIDE * 6 * len(offsets), first)
    return {SIMULATED: simulated, OBSERVED: simulated + np.repeat(offsets, 24)}


def given_balances(days, limits=(0, 1, 2, 3, 4), first="2001-01-01"):
    """Inputs for ADJUST-H alone: a flat stage of 0, and balances that are the number of the day."""
    start = pd.Timestamp(first)
    daily = {f"BAL{n}": range(1, days + 1) for n in "1234"} | {"RANGES": [*limits, *[0] * days][:days]}
    inputs = {f"{name}.STGE.24": series(values, start + pd.Timedelta(days=1), 24) for name, values in daily.items()}
    return inputs | {SIMULATED: series([0] * 24 * days, start + pd.Timedelta(hours=1))}


@pytest.mark.parametrize(
    ("stage", "lowest", "highest"),
    [(1, 1, 1), (1.2, 1, 1.5), (1.5, 1, 1.5), (1.7, 1.5, 2), (-1.2, -1.5, -1), (-1.5, -1.5, -1), (-1.7, -2, -1.5)],
)
def test_the_limits_round_outwards(stage, lowest, highest):
    assert stage_balances([nan], [stage]).limits[[0, 4]].tolist() == [lowest, highest]


def test_wild_and_missing_values_are_left_out():
    review = stage_balances([-6, 10.5, 0.25, 5, 4.5], [0, 0, 0, nan, 4])
    assert review.counts.tolist() == [[1, 0, 0, 1]]
    assert review.balances[0].tolist() == [0.25, 0.25, 0.5, 0.5]
    assert review.estimated[0].tolist() == [False, True, True, False]


def test_the_stage_gains_the_balance_between_the_midpoints():
    stage = np.linspace(-1, 5, 49)
    expected = stage + np.interp(stage, [0.5, 1.5, 2.5, 3.5], [0.5, 1, -1, 2])
    np.testing.assert_array_equal(adjust_stage(stage, limits=range(5), balances=[0.5, 1, -1, 2]), expected)
    assert adjust_stage([0, 1, 2], limits=[1] * 5, balances=[1, 2, 3, 4]).tolist() == [1, 2, 6]


@pytest.mark.parametrize(
    "wrong",
    [{"observed": [1]}, {"simulated": [nan] * 2}, {"interval": 5}, {"observed_days": 2}, {"first_hour": 24}],
    ids=str,
)
def test_bad_arguments_of_the_review_are_refused(wrong):
    with pytest.raises(ValueError, match=next(iter(wrong))):
        stage_balances(**{"observed": [1, 2], "simulated": [1, 2]} | wrong)


@pytest.mark.parametrize("wrong", [{"limits": range(4)}, {"balances": np.ones((3, 4))}], ids=["limits", "balances"])
def test_bad_arguments_of_the_adjustment_are_refused(wrong):
    with pytest.raises(ValueError, match=next(iter(wrong))):
        adjust_stage([1, 2], **{"limits": range(5), "balances": np.ones(4)} | wrong)


def test_a_long_forecast_has_no_array_limit():
    offsets = [day / 8 for day in range(1, 13)] + [nan] * 28
    offsets[9] = nan
    result = parse_deck(REVIEW).run(stages(offsets), last_observed="2001-01-12T24:00")
    assert (result["BAL2.STGE.24"] * 8).tolist() == [2, 3, 4, 5, 6, 7, 8, 9, 9, 11] + [12] * 30
    assert (result.listing.count("NO. OF VALUES"), result.listing.count("AVERAGE DAILY BALANCES")) == (2, 5)
    assert not result.warnings


def test_each_month_of_a_historical_run_is_reviewed_alone():
    inputs = stages([0.25] * 6 + [0.5] * 6, "2001-01-26T01:00")
    for stage in inputs.values():
        stage.iloc[6 * 24 :] += 1
    result = parse_deck(REVIEW + ADJUST).run(inputs)
    assert result["RANGES.STGE.24"].tolist() == [0, 1, 2, 3, 4, 0, 1, 2, 3, 4, 5, 0]
    assert result[ADJUSTED].tolist() == inputs[OBSERVED].tolist() and not result.warnings


def test_balances_that_drop_to_zero_are_told():
    result = parse_deck(REVIEW).run(stages([0.25] + [nan] * 5), last_observed="2001-01-01T12:00")
    assert result["BAL1.STGE.24"].tolist() == [0.25, 0.25, 0.25, 0, 0, 0]
    assert "drop to 0 on day 4" in result.warnings[0].text


def test_a_forecast_without_an_observed_day_is_told():
    result = parse_deck(REVIEW + ADJUST).run(stages([0.25] * 2), last_observed="2001-01-01T00:00")
    assert result[ADJUSTED].tolist() == TIDE * 12 and "no observed day" in result.warnings[0].text


def test_a_missing_simulated_stage_is_told_only_on_an_observed_day():
    inputs = stages([0.25] * 5)
    inputs[SIMULATED].iloc[48] = nan
    inputs["MODEL.STG.1"] = inputs.pop(SIMULATED)
    deck = parse_deck(REVIEW.replace("PIER SSTG", "MODEL STG"))
    assert not deck.run(inputs, last_observed="2001-01-02T06:00").warnings
    result = deck.run(inputs, last_observed="2001-01-03T06:00")
    assert result["RANGES.STGE.24"].tolist() == [-999, -748.25, -497.5, -246.75, 4]
    assert "count as a stage of -999" in result.warnings[0].text


def test_the_balances_are_those_of_calendar_days():
    inputs = stages([0.25, 1, nan], "2001-01-01T08:00")
    result = parse_deck(REVIEW).run(inputs, day_ends=7, last_observed="2001-01-03T07:00")
    # Range 1 has steps 1, 5, 9 and so on. 2 January has steps 18 to 41: one with an offset of 0.25, and five with 1.
    assert result["BAL1.STGE.24"].tolist() == [5.25 / 6, 1, 1]


def test_a_longer_input_interval_counts_in_its_days():
    simulated = series(TIDE * 3, "2001-01-01T06:00", 6)
    inputs = {"PIER.SSTG.6": simulated, "PIER.STG.6": simulated + np.repeat([0.25, 0.5, 1], 4)}
    assert parse_deck(REVIEW.replace("\n1 ", "\n6 ")).run(inputs)["BAL3.STGE.24"].tolist() == [0.5, 1, 1]


@pytest.mark.parametrize("kind", [{}, {"last_observed": "2001-01-01T24:00"}], ids=["historical", "forecast"])
@pytest.mark.parametrize("end", ["2001-01-01T07:00", "2001-01-01T18:00", "2001-01-02T24:00", "2001-01-03T06:00"])
def test_a_short_run_hands_limits_and_balances_from_the_review_to_the_adjustment(end, kind):
    inputs = stages([0.25] * 3)
    kind = kind and {"last_observed": min(kind["last_observed"], end)}
    result = parse_deck(REVIEW + ADJUST).run(inputs, start="2001-01-01T06:00", end=end, **kind)
    assert len(result[ADJUSTED]) and not result.warnings
    assert result[ADJUSTED].tolist() == inputs[OBSERVED][result[ADJUSTED].index].tolist()


def test_given_limits_need_five_days():
    with pytest.raises(InputError, match=r"first five days of RANGES\.STGE\.24, but 2001-01 has only 4"):
        parse_deck(ADJUST).run(given_balances(4))


def test_each_hour_takes_its_own_days_balance_and_an_unfinished_day_the_last():
    result = parse_deck(ADJUST).run(given_balances(6), start="2001-01-01T18:00", end="2001-01-06T06:00")
    assert result[ADJUSTED].tolist() == [1] * 6 + [2] * 24 + [3] * 24 + [4] * 24 + [5] * 30
    assert ["ends within a day" in warning.text for warning in result.warnings] == [True]


@pytest.mark.parametrize(
    ("inputs", "words"),
    [(given_balances(5, (3, 4, 0, 0, 0)), "do not rise"), (given_balances(5, first="2001-01-10"), "days 1 to 5")],
)
def test_doubtful_limits_are_told(inputs, words):
    assert words in parse_deck(ADJUST).run(inputs).warnings[0].text


def test_types_that_are_replaced_are_told():
    assert "type STGE of balance_4 replaces" in read_deck(GOLDEN / "adjust-h/forecast/deck.txt").warnings[0].text


@pytest.mark.parametrize(
    ("cards", "said", "operation", "card"),
    [
        (REVIEW.replace("\n1 ", "\nX "), "Cannot read interval", "STAGE REVIEW", 2),
        (ADJUST.replace("BAL2 ", ",, "), "Cannot read balance_2", "ADJUST-H", 3),
    ],
    ids=["STAGEREV", "ADJUST-H"],
)
def test_a_list_that_cannot_be_read(cards, said, operation, card):
    with pytest.raises(InputError, match=said) as caught:
        parse_deck(cards)
    lines = [line.strip() for line in caught.value.messages[0].legacy]
    assert lines == ["", "", f"**ERROR**  {operation} INPUT ERROR", f"CARD {card} READ: TIME SERIES INFORMATION"]


def test_the_outputs_of_a_review_must_be_daily():
    with pytest.raises(InputError, match="cannot have an interval of 6 hours"):
        parse_deck(REVIEW.replace(" 24 ", " 6 "))
