"""ADJUST-Q beyond its goldens. Expected values are worked out from the rules on its page."""

import json
from math import nan

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rebuilt_steps import steps_of, through_the_cards
from support import GOLDEN, command, succeeds

from nwsrfs_ops import parse_deck, read_deck
from nwsrfs_ops.hydro import AdjustmentState, adjust_discharge

CASES = GOLDEN / "adjust-q"
SIMULATED, ADJUSTED, MEANS = "SIM.SQIN.6", "GAUGE.QINE.6", "GAUGE.QME.24"
# As the release that lacked ADJUST-Q wrote it.
RELEASED = """\
format = "nwsrfs-ops deck"
version = 1
kind = "operations"

[[operations]]
identifier = "ADJUST-Q"
name = "GAUGE"
cards = [
    "CREEK                   1    0    0",
    "GAUGE      QIN     6",
    "SIM        SQIN    6",
    "GAUGE      QINE",
    "    4",
    "    0",
]
"""
FORECAST = {"last_observed": "2001-02-01T06:00"}


def cards(*, observed=6, means=False, steps=4, tolerance="", day_flows=()):
    lines = [
        "ADJUST-Q    GAUGE",
        f"{'CREEK':20}{bool(observed):5}{means:5}{bool(day_flows):5}",
        observed and f"GAUGE      QIN {observed:5}",
        means and "GAUGE      QME",
        "SIM        SQIN    6",
        "GAUGE      QINE",
        f"{steps:5}{tolerance:>10}",
        observed and "    0",
        "".join(f"{flow:10.1f}" for flow in day_flows),
    ]
    return "".join(f"{line}\n" for line in lines if line)


def series(values, first="2001-01-31T06:00", hours=6):
    return pd.Series(values, pd.date_range(first, periods=len(values), freq=f"{hours}h"), dtype=float)


def saved(result, folder, **at):
    result.save_state(folder / "state.json", **at)
    return json.loads((folder / "state.json").read_text())["operations"][0]["carryover"]


FLOWS = st.one_of(st.floats(0, 1e5, width=32), st.floats(8, 16, width=32), st.floats(0, 2**-9, width=32))


@given(
    pairs=st.lists(st.tuples(FLOWS, st.just(nan) | FLOWS), min_size=1, max_size=40),
    blend_steps=st.integers(1, 12),
    method=st.sampled_from(["ratios", "differences"]),
    state=st.builds(AdjustmentState, st.just((0,)), st.floats(-64, 64, width=32), st.integers(0, 12), FLOWS),
    second_call=st.booleans(),
)
def test_it_passes_through_instantaneous_observations(pairs, blend_steps, method, state, second_call):
    simulated, observed = np.array(pairs, np.float32).T
    starts = [0, 8] if second_call and len(pairs) > 8 else None
    settings = {"blend_steps": blend_steps, "method": method, "state": state, "call_starts": starts}
    adjusted = adjust_discharge(simulated, observed=observed, interval=6, **settings).discharge
    assert np.isfinite(adjusted).all()
    for found, wanted in zip(adjusted, observed, strict=True):
        is_last_bit = method == "ratios" and abs(found - wanted) <= np.spacing(wanted)
        is_tiny = wanted < np.float32(0.001) and abs(found) < np.float32(0.001)
        assert np.isnan(wanted) or found == wanted or is_last_bit or is_tiny


@pytest.mark.parametrize(
    ("simulated", "observed", "method", "expected"),
    [
        ([10, 10, 10, 10, 10, 10], [nan, nan, 14, nan, nan, nan], "ratios", [12, 13, 14, 13, 12, 11]),
        ([10, 40, 10], [20, nan, 10], "ratios", [20, 60, 10]),
        ([10, 40, 10], [20, nan, 10], "differences", [20, 45, 10]),
        ([10, 40, 10], [50, nan, 40], "ratios", [50, 75, 40]),  # a ratio of 5 gives way to differences
        ([10, 0, 10], [20, nan, 10], "ratios", [20, 15, 10]),
        ([10, 1, 1], [2, nan, nan], "ratios", [2, 0, 0]),
    ],
)
def test_interpolating_and_blending(simulated, observed, method, expected):
    assert adjust_discharge(simulated, observed=observed, interval=6, method=method).discharge.tolist() == expected


@pytest.mark.parametrize(
    "wrong",
    [
        {"interval": 5},
        {"observed": [1, 2]},
        {"daily_means": [1]},
        {"blend_steps": 0},
        {"blend_steps": 1.5},
        {"method": "ratio"},
        {"tolerance": nan},
        {"state": AdjustmentState(day_flows=(1, 2, 3, 4, 5))},
        {"state": AdjustmentState(steps_done=-1)},
        {"call_starts": [0, 3]},
    ],
    ids=str,
)
def test_bad_arguments_are_refused(wrong):
    with pytest.raises(ValueError, match=next(iter(wrong))):
        adjust_discharge(np.ones(8), **{"interval": 6} | wrong)


def test_an_observation_changes_an_earlier_month_only_in_a_forecast():
    deck = parse_deck(cards())
    inputs = {SIMULATED: series([10] * 8), "GAUGE.QIN.6": series([nan] * 4 + [14] + [nan] * 3)}
    assert deck.run(inputs)[ADJUSTED].tolist() == [10, 10, 10, 10, 14, 13, 12, 11]
    assert deck.run(inputs, **FORECAST)[ADJUSTED].tolist() == [10, 11, 12, 13, 14, 13, 12, 11]


@pytest.mark.parametrize("start", ["2001-01-31T00:00", "2001-01-31T06:00", "2001-01-31T12:00", "2001-01-31T18:00"])
def test_observations_at_a_longer_interval_keep_their_times(start):
    inputs = {SIMULATED: series([10] * 8), "GAUGE.QIN.12": series([1, 2, 3, 4], "2001-01-31T12:00", 12)}
    adjusted = parse_deck(cards(observed=12, steps=1)).run(inputs, start=start, end="2001-02-01T18:00")[ADJUSTED]
    assert adjusted.tolist() == [10, 1, 10, 2, 10, 3, 10][int(start[11:13]) // 6 :]


def test_a_day_that_ends_at_seven():
    inputs = {SIMULATED: series([10] * 4, "2001-01-31T13:00"), MEANS: series([10.1], "2001-02-01T07:00", 24)}
    deck = parse_deck(cards(observed=0, means=True, day_flows=[10, 0, 0, 0, 0]))
    assert deck.run(inputs, day_ends=7, last_observed="2001-02-01T07:00")[ADJUSTED].tolist() == [10] * 4
    inputs[MEANS] *= 2
    flows = deck.run(inputs, day_ends=7, last_observed="2001-02-01T07:00")[ADJUSTED].to_numpy()
    assert (5 + flows[:3].sum() + flows[3] / 2) / 4 == pytest.approx(20.2, rel=0.025)


def test_the_flows_before_the_start_count_in_the_first_mean_and_widen_its_tolerance():
    def adjusted(mean):
        state = AdjustmentState(day_flows=(20, 20, 10))  # with two more of 10, the mean is 13.75
        return adjust_discharge([10, 10], daily_means=[mean], interval=6, state=state).discharge

    assert adjusted(13.75 / 0.966).tolist() == [10, 10]  # the tolerance is 0.025 * (1 + 2/5)
    first, second = adjusted(13.75 / 0.964)
    assert first > second > 10 and (40 + first + second / 2) / 4 == pytest.approx(13.75 / 0.964, rel=0.035)


def test_an_unfinished_last_day_is_not_scaled():
    inputs = {SIMULATED: series([10] * 8), MEANS: series([0, 50], "2001-02-01", 24)}
    deck = parse_deck(cards(observed=0, means=True))
    assert deck.run(inputs, end="2001-02-01T12:00", **FORECAST)[ADJUSTED].tolist() == [0, 0, 0, 5, 10, 10]


def test_a_start_within_a_day_without_its_earlier_flows_is_told():
    inputs = {SIMULATED: series([10] * 4), MEANS: series([10], "2001-02-01", 24)}
    told = parse_deck(cards(observed=0, means=True)).run(inputs, start="2001-01-31T12:00")
    assert "whole day's volume" in told.warnings[0].text
    known = parse_deck(cards(observed=0, means=True, day_flows=[10, 10, 10, 0, 0]))
    result = known.run(inputs, start="2001-01-31T12:00")
    assert not result.warnings and result[ADJUSTED].tolist() == [10, 10]


def test_runs_of_one_step_hand_on_the_blend_and_the_days_flows(tmp_path):
    deck = parse_deck(cards(means=True))
    inputs = {
        SIMULATED: series([10, 20, 30, 40, 50]),
        "GAUGE.QIN.6": series([14, nan, nan, nan, nan]),
        MEANS: series([nan], "2001-02-01", 24),
    }
    result, flows, states = None, [], []
    for hours in ("01-31T00:00", "01-31T06:00", "01-31T12:00", "01-31T18:00", "02-01T00:00"):
        start = pd.Timestamp(f"2001-{hours}")
        end = start + pd.Timedelta(hours=6)
        result = deck.run(inputs, state=result, start=start, end=end)
        flows += result[ADJUSTED].tolist()
        states.append(saved(result, tmp_path))
    assert flows == [14, 23, 32, 41, 50]
    assert states[2] == {"day_flows": [0, 10, 20, 30, 0], "difference": 4, "steps_done": 2, "last_observation": 14}
    assert states[4] == {"day_flows": [40, 50, 0, 0, 0], "difference": 0, "steps_done": 0, "last_observation": 0}


@pytest.mark.parametrize("kind", [{}, FORECAST], ids=["historical", "forecast"])
def test_a_state_within_a_run_comes_from_the_finished_series(kind, tmp_path):
    inputs = {
        SIMULATED: series(range(10, 18)),
        "GAUGE.QIN.6": series([nan] * 4 + [20] + [nan] * 3),
        MEANS: series([nan, 40], "2001-02-01", 24),
    }
    whole = parse_deck(cards(means=True)).run(inputs, **kind)
    scaled = whole[ADJUSTED].iloc[4]
    state = saved(whole, tmp_path, at="2001-02-01T12:00")
    assert scaled > 30 and (state["day_flows"], state["steps_done"]) == ([13, 14, 15, 0, 0], 1)
    assert (np.float32(state["last_observation"]), np.float32(state["difference"])) == (scaled, scaled - 14)


def test_a_state_within_a_month_continues_the_blend_of_the_month_before(tmp_path):
    deck = read_deck(CASES / "blend-over-months" / "deck.txt")
    assert saved(deck.run(), tmp_path, at="1990-11-10") == saved(deck.run(end="1990-11-10"), tmp_path)
    assert saved(deck.run(), tmp_path, at="1990-11-10")["steps_done"] >= 10


@pytest.mark.parametrize(("typed", "is_told"), [("", 0), ("0.025", 0), ("1.5", 0), ("0.01", 1), ("0.5", 1), ("-1.", 1)])
def test_check_tells_of_a_tolerance_that_is_replaced(typed, is_told, tmp_path):
    (tmp_path / "deck").write_text(cards(means=True, tolerance=typed))
    said = succeeds("check", tmp_path / "deck").err
    assert ("columns 6-15: warning" in said and "becomes 0.025" in said) == is_told


@pytest.mark.parametrize("name", ["adjust-q/both", "adjust-q/forecast-both", "adjust-q/daily-means-dry"])
def test_the_cards_can_hold_the_carryover(name):
    deck, [step] = steps_of(name)
    blend = (-1.25, 2, 7.125) if step.operation.observed else (0, 0, 0)
    carryover = {"day_flows": tuple(np.float32([1 / 3, 2, 3, 0, 0]))}
    carryover |= dict(zip(("difference", "steps_done", "last_observation"), np.float32(blend), strict=True))
    assert through_the_cards(deck, step, carryover) == carryover


def test_blend_steps_have_no_effect_on_daily_means():
    deck = read_deck(CASES / "daily-means-dry" / "deck.txt")
    changed = deck.prepare().run({"ADJUST-Q.MILP1.blend_steps": 9})
    assert any("blend_steps has no effect" in warning.text for warning in changed.warnings)
    assert changed["MILP1.QINE.6"].equals(deck.run()["MILP1.QINE.6"])


def test_the_manual_punch_keeps_the_carryover_that_the_program_drops():
    inputs = {SIMULATED: series([10] * 4), "GAUGE.QIN.6": series([nan, nan, 14, nan])}
    deck = parse_deck(cards())
    assert deck.run(inputs, compat="program").punch() == deck.punch()
    later = {SIMULATED: series([10] * 4, "2001-02-01T06:00"), "GAUGE.QIN.6": series([nan] * 4, "2001-02-01T06:00")}
    assert parse_deck(deck.run(inputs).punch()).run(later)[ADJUSTED].tolist() == [12, 11, 10, 10]


def test_a_document_needs_no_switches(tmp_path):
    template = succeeds("operations", "ADJUST-Q", "--template").out
    assert template.count("blend_steps =") == 1
    values = 'observed = "GAUGE.QIN.6"\nsimulated = "SIM.SQIN.6"\nadjusted = "GAUGE.QINE"\nblend_steps = 4\n'
    (tmp_path / "deck.toml").write_text(template[: template.index("# title")] + values + "difference = 8.0\n")
    inputs = {SIMULATED: series([10] * 4), "GAUGE.QIN.6": series([nan] * 4)}
    assert read_deck(tmp_path / "deck.toml").run(inputs)[ADJUSTED].tolist() == [16, 14, 12, 10]


def test_a_released_document_with_raw_cards_runs(tmp_path):
    (tmp_path / "deck.toml").write_text(RELEASED)
    inputs = {SIMULATED: series([10] * 4), "GAUGE.QIN.6": series([14, nan, nan, nan])}
    assert read_deck(tmp_path / "deck.toml").run(inputs)[ADJUSTED].tolist() == [14, 13, 12, 11]


def test_an_interval_of_zero_is_an_error(tmp_path):
    (tmp_path / "deck").write_text(cards(means=True, day_flows=[1] * 5).replace("SQIN    6", "SQIN    0"))
    done = command("check", tmp_path / "deck")
    assert done.status == 1 and "line 5" in done.err
