"""Runs that are timed in hours, forecast runs, and states from within a run."""

import json
from dataclasses import replace
from datetime import date, datetime

import numpy as np
import pandas as pd
import pytest
from support import DECKS, GOLDEN, command, succeeds

import nwsrfs_ops
from nwsrfs_ops.core.clock import Clock
from nwsrfs_ops.deck.formats.reader import load_deck
from nwsrfs_ops.engine.state import read_state, state_of, state_text, with_state
from nwsrfs_ops.series.data_types import load_data_types

RAIN_SNOW = DECKS / "rain-snow" / "deck.txt"
MEAN_Q = "MEAN-Q      A\n  CREEK    QINE    6  CREEK    SQME   24    1\n      10.0\n"
DAILY_RAIN = "CHANGE-T    A\n  CREEK    MAP     6  CREEK    MAP    24\n"
NOMSNG = "NOMSNG      A\n  CREEK    QIN     6  CREEK    QINE    1 1.00\n"


def six_hourly(values, first="2001-01-31T06:00"):
    return pd.Series(values, pd.date_range(first, periods=len(values), freq="6h"), dtype=float)


def carryover(path):
    return json.loads(path.read_text())["operations"][0]["carryover"]


def test_a_forecast_is_one_call_across_a_months_end():
    deck, flows = nwsrfs_ops.parse_deck(NOMSNG), {"CREEK.QIN.6": six_hourly([1, 1, 2, None, None, 8, 8, 8])}
    assert deck.run(flows)["CREEK.QINE.6"].tolist() == [1, 1, 2, 2, 8, 8, 8, 8]
    forecast = deck.run(flows, last_observed="2001-02-01T06:00")
    assert forecast["CREEK.QINE.6"].tolist() == [1, 1, 2, 4, 6, 8, 8, 8]
    assert forecast.last_observed == datetime(2001, 2, 1, 6)


def test_a_state_within_a_gap_has_the_last_value_and_its_age(tmp_path):
    deck, flows = nwsrfs_ops.parse_deck(NOMSNG), {"CREEK.QIN.6": six_hourly([1, 2, None, None, None, 10, 8, 8])}
    whole = deck.run(flows, last_observed="2001-02-01T06:00")
    whole.save_state(tmp_path / "state.json", at="2001-01-31")
    assert carryover(tmp_path / "state.json") == {"last_value": 2, "steps_back": 2}
    rest = deck.run(flows, state=tmp_path / "state.json", last_observed="2001-02-01T06:00")
    assert rest["CREEK.QINE.6"].tolist() == [8, 10, 8, 8]


def test_a_daily_mean_is_finished_by_the_next_run(tmp_path):
    deck, flows = nwsrfs_ops.parse_deck(MEAN_Q), {"CREEK.QINE.6": six_hourly([20, 30, 40, 50, 60, 70, 80, 90])}
    first = deck.run(flows, end="2001-01-31T12:00")
    assert first["CREEK.SQME.24"].empty
    first.save_state(tmp_path / "state.json")
    assert carryover(tmp_path / "state.json") == {"flows": [10, 20, 30, "missing"]}
    second = deck.run(flows, state=first, end="2001-02-01T18:00")
    assert second["CREEK.SQME.24"].to_dict() == {pd.Timestamp("2001-02-01"): 30}


def test_a_gap_in_the_carried_flows_is_added_up_as_in_the_original():
    deck, flows = nwsrfs_ops.parse_deck(MEAN_Q), {"CREEK.QINE.6": six_hourly([20, 30, 40, 50])}
    gapped = nwsrfs_ops.parse_deck(MEAN_Q.replace("1\n      10.0", "2\n      10.0    -999.0"))
    assert deck.run(flows, start="2001-01-31T06:00")["CREEK.SQME.24"].tolist() == [(5 + 15 + 35 + 45) / 4]
    result = gapped.run(flows, start="2001-01-31T06:00")
    assert result["CREEK.SQME.24"].tolist() == [(-999 + 35 + 45) / 4]
    assert "is taken as a number" in result.warnings[0].text


def test_a_daily_sum_is_finished_by_the_next_run():
    deck, rain = nwsrfs_ops.parse_deck(DAILY_RAIN), {"CREEK.MAP.6": six_hourly([1, 2, 4, 8, 16, 32, 64, 128])}
    first = deck.run(rain, end="2001-01-31T06:00")
    second = deck.run(rain, state=first, end="2001-01-31T18:00")
    third = deck.run(rain, state=second, end="2001-02-01T06:00")
    assert [run["CREEK.MAP.24"].tolist() for run in (first, second, third)] == [[], [], [15]]
    assert deck.run(rain, state=third)["CREEK.MAP.24"].tolist() == [240]


def test_a_state_within_daily_volumes_has_the_flow_before_scaling(tmp_path):
    deck = nwsrfs_ops.parse_deck("CHANGE-T    A\n  CREEK    SQME   24  CREEK    QINE    6\n")
    volumes = {"CREEK.SQME.24": pd.Series([10.0, 30, 70], pd.date_range("2001-01-02", periods=3))}
    deck.run(volumes).save_state(tmp_path / "state.json", at="2001-01-02")
    assert carryover(tmp_path / "state.json") == {"previous_flow": 30 + (70 - 30) / 4, "previous_volume": 30}


def test_saving_a_state_within_a_run_changes_no_result(tmp_path):
    deck, state = GOLDEN / "lag-k" / "variable-english" / "deck.txt", tmp_path / "state.json"
    day = nwsrfs_ops.read_deck(deck).period[0].replace(day=9)
    succeeds("run", deck, "--out", tmp_path / "a", "--save-all")
    succeeds("run", deck, "--out", tmp_path / "b", "--save-all", "--save-state", state, "--state-at", f"{day}T12:00")
    assert nwsrfs_ops.compare_outputs(tmp_path / "a", tmp_path / "b", rtol=0, atol=0).same
    assert read_state(state).valid_time == datetime(day.year, day.month, 9, 12)


def test_times_with_a_zone_are_moved_to_the_decks_clock(tmp_path):
    clock = ("--utc-offset", -5, "--day-ends", 7)
    times = ("--start", "1995-01-31T12:00Z", "--last-observed", "1995-02-01T00:00Z", "--end", "1995-02-01")
    done = succeeds("run", RAIN_SNOW, "--out", tmp_path, "--save-state", tmp_path / "state.json", *clock, *times)
    assert "1995-01-31T07:00 to 1995-02-02T07:00" in done.err
    assert "last observed at 1995-01-31T19:00" in done.err
    assert read_state(tmp_path / "state.json").clock == Clock(-5, 7)
    resume = ("run", RAIN_SNOW, "--out", tmp_path, "--load-state", tmp_path / "state.json", "--start", "1995-02-02")
    assert "Give --utc-offset -5 --day-ends 7." in command(*resume).err
    assert "Give --utc-offset -5." in command(*resume, "--day-ends", 7).err
    succeeds(*resume, *clock)


@pytest.mark.parametrize(
    ("options", "status", "wording"),
    [
        ("--start 1995-01-01T05:00", 1, "Give 1995-01-01T00:00 or 1995-01-01T06:00"),
        ("--end 1995-01-01T06:30", 1, "not a whole hour"),
        ("--start 1995-01-01T06:00 --end 1995-01-01T06:00", 1, "cannot go from"),
        ("--start 1995-01-01T06:00Z", 1, "Give --utc-offset"),
        ("--last-observed 2020-01-01T06:00", 1, "outside the run"),
        ("--last-observed 0001-01-01T00:00", 1, "out of range"),
        ("--save-state STATE --state-at 2020-01-01", 1, "outside the run"),
        ("--save-state STATE --state-at 1995-01-01T03:00", 1, "within a step of 6 hours"),
        ("--state-at 1995-01-01", 2, "needs --save-state"),
        ("--day-ends 25", 2, "from 1 to 24"),
        ("--utc-offset EST", 2, "hours from UTC"),
    ],
)
def test_times_that_do_not_fit_say_why(options, status, wording, tmp_path):
    done = command("run", RAIN_SNOW, "--out", tmp_path / "out", *options.replace("STATE", str(tmp_path / "s")).split())
    assert (done.status, wording in done.err) == (status, True), done.err
    assert not (tmp_path / "s").exists()


@pytest.mark.parametrize(
    ("arguments", "last"),
    [
        ({"end": pd.Timestamp("1995-01-05")}, "1995-01-06"),
        ({"end": "1995-01-05T00:00"}, "1995-01-06"),
        ({"end": "1995-01-04T24:00"}, "1995-01-05"),
        ({"end": "1995-01-05T00:00", "start": "1995-01-01T06:00"}, "1995-01-05"),
        ({"end": "1995-01-05T00:00", "last_observed": "1995-01-02T06:00"}, "1995-01-05"),
        ({"end": date(1995, 1, 5), "last_observed": "1995-01-02T06:00"}, "1995-01-06"),
    ],
)
def test_a_midnight_in_python_is_a_day_unless_hours_are_meant(arguments, last):
    assert nwsrfs_ops.read_deck(RAIN_SNOW).run(**arguments)["CEDAR.RSEL.6"].index[-1] == pd.Timestamp(last)


def test_esp_traces_start_from_a_state_within_a_day(tmp_path):
    deck = nwsrfs_ops.read_deck(RAIN_SNOW)
    deck.run().save_state(tmp_path / "state.json", at="1995-03-10T12:00")
    arguments = {"state": tmp_path / "state.json", "end": "1995-03-20T06:00"}
    traces = nwsrfs_ops.run_ensemble(deck, years=[1995], **arguments)["CEDAR.RSEL.6"]
    np.testing.assert_array_equal(traces.squeeze(), deck.run(start="1995-03-10T12:00", **arguments)["CEDAR.RSEL.6"])


def test_nested_carryover_is_kept_and_its_shape_checked(tmp_path):
    def holding(values):
        deck = load_deck(RAIN_SNOW, load_data_types(None))
        steps = tuple(replace(step, carryover=values) for step in deck.segments[0].steps)
        return replace(deck, definitions=(replace(deck.segments[0], steps=steps),))

    gate = {"open": True, "flows": (np.float32(0.1), np.float32(2))}
    deck = holding({"gates": (gate, gate), "pool": {"level": np.float32(301.7)}})
    (tmp_path / "state.json").write_text(state_text(state_of(deck, datetime(2000, 1, 1, 6), Clock())))
    state = read_state(tmp_path / "state.json")
    assert with_state(deck, state).segments[0].steps[0].carryover == deck.segments[0].steps[0].carryover
    other = holding({"gates": (gate, gate | {"flows": (np.float32(1),)}), "pool": {"level": np.float32(0)}})
    with pytest.raises(nwsrfs_ops.InputError, match=r"gates\[2\].flows is a list of 2 in the state and a list of 1"):
        with_state(other, state)
