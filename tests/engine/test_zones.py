"""The time zones of a run's inputs."""

import json

import numpy as np
import pandas as pd
import pytest
from support import DECKS, command, succeeds

from nwsrfs_ops import parse_deck, read_series, run_ensemble, run_regression

ADD = "ADD/SUB     A\n  A        QINE    6  B        QINE    6\n"


def checked(folder, zones, *options):
    (folder / "deck.txt").write_text(
        "LAG/K       A\nA        QINE  6 C        QINE  6     0     0 METR\n0.\n0.\n0\n" + ADD
    )
    bound = []
    for name, zone in zip("AB", zones, strict=True):
        rows = "".join(f"2021-03-{day:02}T{hour:02}:00{zone},1\n" for day in (1, 2, 3) for hour in (0, 6, 12, 18))
        (folder / f"{name}.csv").write_text(f"time,value\n{rows}")
        bound += ["--series", f"{name}.QINE.6={folder / name}.csv"]
    done = succeeds("check", folder / "deck.txt", *bound, *options)
    return done.err + done.out


@pytest.mark.parametrize("zones", [("Z", ""), ("-06:00", ""), ("Z", "-06:00")])
def test_mixed_zones_get_one_warning_until_the_offset_is_given(zones, tmp_path):
    said = checked(tmp_path, zones)
    assert said.count(": warning:") == 1
    assert all(word in said for word in ("A.csv", "B.csv", "Give --utc-offset"))
    assert ": warning:" not in checked(tmp_path, zones, "--utc-offset", -6)


@pytest.mark.parametrize("zone", ["Z", "", "-06:00"])
def test_one_clock_is_not_called_mixed(zone, tmp_path):
    assert "--utc-offset" not in checked(tmp_path, (zone, zone))


PASS = "LAG/K       A\nA        QINE  6 B        QINE  6     0     0 METR\n0.\n0.\n0\n"
HOURLY = pd.Series(np.arange(1.0, 97), pd.date_range("2020-02-28T01:00Z", periods=96, freq="h"))


def test_a_result_keeps_its_zone_when_it_drives_a_deck_in_another():
    deck = parse_deck(PASS)
    eastern = deck.run({"A.QINE.6": HOURLY}, utc_offset=-5, day_ends=7)
    assert eastern.to_frame().attrs["time_zone"] == -5
    pacific = deck.run({"A.QINE.6": eastern["B.QINE.6"]}, utc_offset=-8, day_ends=4)["B.QINE.6"]
    assert pacific["2020-02-28T10:00"] == HOURLY["2020-02-28T18:00Z"] == 18
    assert "time_zone" not in deck.run({"A.QINE.6": HOURLY.tz_localize(None)})["B.QINE.6"].attrs


def test_numpy_may_give_the_clock_and_the_times(tmp_path):
    start = np.datetime64("2020-02-28T13")
    result = parse_deck(PASS).run({"A.QINE.6": HOURLY}, utc_offset=np.int64(-5), day_ends=np.int64(7), start=start)
    assert result["B.QINE.6"].iloc[0] == 24
    result.save_state(tmp_path / "state.json")
    assert json.loads((tmp_path / "state.json").read_text())["clock"] == {"utc_offset": -5, "day_ends": 7}


def write_flow(path, zone):
    rows = "".join(f"{time:%Y-%m-%dT%H:%M}{zone},{value}\n" for time, value in HOURLY.items())
    path.write_text(f"time,value\n{rows}")


def segment(name, inputs, output):
    """A segment that adds its inputs."""
    series = "".join(f"{one:11}QINE    6            INPUT         FPDB\n{one:11}QINE\n" for one in inputs)
    series += f"{output:11}QINE    6            OUTPUT        FPDB\n{output:11}QINE     41.10     76.90     SUM\n"
    steps = "".join(f"ADD/SUB     {one}\n  {output:9}QINE    6  {one:9}QINE    6\n" for one in inputs)
    return f"SEGDEF\nIDENTIFIER  {name}\nTITLE\nUPSTREAM\nDOWNSTREAM\nDEF-TS\n{series}END\n{steps}STOP\nEND\nSTOP\n"


@pytest.mark.parametrize(("local_zone", "warnings"), [("Z", 0), ("", 1)])
def test_a_batch_hands_the_zone_on_with_the_series(local_zone, warnings, tmp_path):
    write_flow(tmp_path / "TOP.QINE.6.csv", "Z")
    write_flow(tmp_path / "LOCAL.QINE.6.csv", local_zone)
    (tmp_path / "up.txt").write_text(segment("UPPER", ["TOP"], "MID"))
    (tmp_path / "down.txt").write_text(segment("LOWER", ["MID", "LOCAL"], "LOW"))
    done = succeeds("batch", tmp_path / "up.txt", tmp_path / "down.txt", "--out", tmp_path / "out", "--jobs", 1)
    assert done.err.count("as if they were on one clock") == warnings


@pytest.mark.parametrize("to", ["pi-xml", "netcdf"])
def test_traces_state_the_zone_of_their_inputs(to, tmp_path):
    write_flow(tmp_path / "flow.csv", "-06:00")
    deck = parse_deck(PASS.replace("\n0.\n", "\n6.\n", 1))
    sets = [{name: 12 for name in deck.parameters if deck.parameters[name] == 6 and "lag" in name}]
    ensemble = run_ensemble(deck, {"A.QINE.6": tmp_path / "flow.csv"}, parameters=sets)
    assert ensemble["B.QINE.6"].attrs["time_zone"] == -6
    traces = ensemble.save(tmp_path / "out", to=to)[0]
    assert read_series(traces, utc_offset=0).index[0] == pd.Timestamp("2020-02-28T12:00")


def test_a_state_on_another_clock_names_the_options_that_it_needs(tmp_path):
    deck, state, eastern = DECKS / "rain-snow/deck.txt", tmp_path / "state.json", ("--utc-offset", -5, "--day-ends", 7)
    succeeds("run", deck, *eastern, "--end", "1995-02-28T19:00", "--save-state", state, "--out", tmp_path / "first")
    for words in (("run", "--start", "1995-02-28T19:00"), ("ensemble", "--end", "1995-03-05")):
        done = command(*words, deck, "--load-state", state, "--out", tmp_path / "second")
        assert done.err.count(": error:") == 1
        assert "Give --utc-offset -5 --day-ends 7." in done.err


def test_regress_gives_its_clock_to_the_cases_that_state_none(tmp_path):
    case = tmp_path / "case"
    case.mkdir()
    write_flow(case / "TOP.QINE.6.csv", "Z")
    (case / "deck.txt").write_text(segment("UPPER", ["TOP"], "MID"))
    succeeds("regress", case, "--record", "--utc-offset", -5, "--day-ends", 7)
    assert command("regress", case).status == 1
    assert run_regression(case, utc_offset=-5, day_ends=7).passed
    (case / "case.toml").write_text("utc_offset = -5\nday_ends = 7\n")
    succeeds("regress", case, "--utc-offset", 0, "--day-ends", 12)
