"""Series files on a deck's clock: days that end at another hour, and time zones. Values pass through unchanged."""

import shutil
from datetime import datetime

import pandas as pd
import pytest
from support import ROOT, command, succeeds

import nwsrfs_ops
from nwsrfs_ops.core.clock import Clock
from nwsrfs_ops.series.formats import read_series_file

CASE = ROOT / "tests" / "field" / "chps-12z-days"
FLOW = CASE / "flow.xml"
NOONS = {"2021-03-01T12:00": 1, "2021-03-02T12:00": 2, "2021-03-03T12:00": 3}
PASS = "LAG/K       {0}\n{0:8} QINE {1:2} {2:8} QINE {1:2}     0     0 METR\n0.\n0.\n0\n"


def known(path, interval=None, **clock):
    """The values that are not missing, by their times."""
    (series,) = read_series_file(path, interval, clock=Clock(**clock))
    return {str(time): value for time, value in zip(series.times(), series.values.tolist(), strict=True) if value > 0}


def deck(path, source="flow.xml", output="DOWN.QINE24", more=""):
    """An MCP3 deck that copies a daily series, and has a six-hour step if `more` is its only operation."""
    series = (
        f"UP         QINE   24            INPUT         CARD\n{source}\n"
        f"DOWN       QINE   24            OUTPUT        CARD\n{output}\n"
    )
    path.write_text(f"T\n    3 2021    3 2021\nDEF-TS\n{series}END\n{more or PASS.format('UP', 24, 'DOWN')}STOP\n")
    shutil.copy(FLOW, path.parent)
    return path


def test_chps_12z_days(tmp_path):
    words = "run", CASE / "deck.txt", "--series", f"UP.QINE.24={FLOW}", "--out", tmp_path
    refused = command(*words)
    assert refused.status == 1 and "flow.xml, line 7" in refused.err
    assert "--day-ends 12 " in refused.err and "--utc-offset -12 or 12 " in refused.err
    assert "0 warnings" in succeeds(*words, "--day-ends", 12).err
    assert known(tmp_path / "series/DOWN.SQIN.24.csv") == NOONS
    succeeds(*words, "--utc-offset", -5, "--day-ends", 7)
    assert (tmp_path / "series/DOWN.SQIN.24.csv").read_text().startswith("time,value\n2021-03-01T07:00,1.0\n")


def test_an_output_series_has_the_decks_days(tmp_path):
    succeeds("run", deck(tmp_path / "deck.txt"), "--out", tmp_path / "o", "--day-ends", 12, "--end", "2021-03-02")
    assert "  321   1      2.00      3.00   -999.00" in (tmp_path / "o/DOWN.QINE24").read_text()
    assert "POR=02/2021-03/2021" in (tmp_path / "o/listing.txt").read_text()


@pytest.mark.parametrize("interval", [1, 6, 8, 24])
@pytest.mark.parametrize("day_ends", [7, 12, 23])
def test_a_round_trip_through_datacard_keeps_the_times(interval, day_ends, tmp_path):
    times = pd.date_range(f"2020-02-29T{day_ends:02}:00", periods=48 // interval, freq=f"{interval}h")
    given = {f"{time:%Y-%m-%dT%H:%M}": number for number, time in enumerate(times, 1)}
    (tmp_path / "in.csv").write_text("time,value\n" + "".join(f"{time},{value}\n" for time, value in given.items()))
    nwsrfs_ops.convert_files(tmp_path / "in.csv", tmp_path / "card", to="datacard", type="QIN", day_ends=day_ends)
    assert known(tmp_path / "card", day_ends=day_ends) == given
    assert next(iter(known(tmp_path / "card"))) == "2020-02-29T00:00"  # the last value of the 28th
    assert nwsrfs_ops.read_series(tmp_path / "card", day_ends=day_ends).dropna().index.tolist() == times.tolist()


@pytest.mark.parametrize(("stamps", "first"), [("start", "2021-03-02T07:00"), ("end", "2021-03-01T07:00")])
def test_dates_without_times_are_the_decks_days(stamps, first, tmp_path):
    (tmp_path / "in.csv").write_text("date,value\n2021-03-01,1\n2021-03-02,2\n")
    words = "--stamps", stamps, "--day-ends", 7, "--utc-offset", -5
    succeeds("convert", tmp_path / "in.csv", "--to", "csv", "-o", tmp_path / "out", *words)
    assert next(iter(known(tmp_path / "out"))) == first


@pytest.mark.parametrize("target", ["pi-xml", "netcdf"])
def test_a_converted_file_says_its_new_zone(target, tmp_path):
    assert not succeeds("convert", FLOW, "--to", target, "-o", tmp_path / "out", "--utc-offset", 5.5).err
    (series,) = read_series_file(tmp_path / "out")
    assert (series.start, series.time_zone) == (datetime(2021, 2, 28, 17, 30), 5.5)
    assert known(tmp_path / "out", utc_offset=0) == NOONS


def test_compare_takes_the_clock_and_says_when_it_needs_it(tmp_path):
    clock = "--utc-offset", -5, "--day-ends", 7
    assert not succeeds("convert", FLOW, "--to", "datacard", "-o", tmp_path / "card", *clock).err
    assert not succeeds("compare", FLOW, tmp_path / "card", *clock).err
    done = command("compare", FLOW, tmp_path / "card")
    assert done.status == 1 and "Give --day-ends" in done.err and "UTC+00:00" in done.err and "no time zone" in done.err
    aware = pd.Series([1.0, 2, 3], pd.DatetimeIndex(list(NOONS), tz="UTC")).tz_convert("Asia/Tokyo")
    assert nwsrfs_ops.compare_outputs(aware, tmp_path / "card", utc_offset=-5, day_ends=7).same


def test_pandas_with_a_zone_is_moved_across_summer_time():
    times = pd.date_range("2021-03-13T18:00Z", periods=8, freq="6h").tz_convert("America/New_York")
    passing = nwsrfs_ops.parse_deck(PASS.format("UP", 6, "DOWN"))
    flow = passing.run({"UP.QINE.6": pd.Series(range(8), times)}, utc_offset=-5, day_ends=7)["DOWN.QINE.6"]
    assert flow.tolist() == list(range(8))
    assert flow.index.tolist() == pd.date_range("2021-03-13T13:00", periods=8, freq="6h").tolist()


def test_a_series_that_was_read_keeps_its_zone_for_a_run():
    passing, flow = nwsrfs_ops.parse_deck(PASS.format("UP", 24, "DOWN")), nwsrfs_ops.read_series(FLOW)
    result = passing.run({"UP.QINE.24": flow}, utc_offset=-5, day_ends=7)["DOWN.QINE.24"]
    assert result.index[0] == datetime(2021, 3, 1, 7)
    assert result.index.equals(nwsrfs_ops.read_series(FLOW, utc_offset=-5).index)


def test_a_table_that_follows_summer_time_is_moved_without_a_warning(tmp_path):
    (tmp_path / "in.csv").write_text("time,value\n2021-03-14T01:00-05:00,1\n2021-03-14T03:00-04:00,2\n")
    assert not succeeds("convert", tmp_path / "in.csv", "--to", "csv", "-o", tmp_path / "out", "--utc-offset", -6).err
    assert known(tmp_path / "out") == {"2021-03-14T00:00": 1, "2021-03-14T01:00": 2}


def test_series_of_several_zones_in_one_file(tmp_path):
    from nwsrfs_ops.series.clocks import in_zone_of
    from nwsrfs_ops.series.netcdf import netcdf_bytes

    (series,) = read_series_file(FLOW)
    (tmp_path / "in.nc").write_bytes(netcdf_bytes([series, in_zone_of(Clock(-6), series)]))
    words = "convert", tmp_path / "in.nc", "--to", "csv", "-o", tmp_path / "out"
    assert (err := succeeds(*words).err).count("warning") == 1 and "--utc-offset" in err
    assert not succeeds(*words, "--utc-offset", 0).err
    assert [one.start for one in read_series_file(tmp_path / "out")] == [series.start] * 2


def test_a_batch_hands_datacard_over_in_the_decks_days(tmp_path):
    deck(tmp_path / "upper.txt"), deck(tmp_path / "lower.txt", "DOWN.QINE24", "MOUTH.QINE24")
    succeeds("batch", tmp_path, "--out", tmp_path / "o", "--day-ends", 12, "--end", "2021-03-02", "--jobs", 1)
    assert known(tmp_path / "o/lower/MOUTH.QINE24", day_ends=12) == {"2021-03-02T12:00": 2, "2021-03-03T12:00": 3}


MEAN = """\
T
    3 2021    3 2021
DEF-TS
UP         QINE    6            INPUT         CARD
flow.csv
DOWN       QINE    6            OUTPUT        CARD
DOWN.QINE06                                                            (6F10.2)
DOWN       SQME   24            OUTPUT        CARD
DOWN.SQME24                                                            (6F10.2)
UP         QME    24            INPUT         CARD
daily.csv
END
LAG/K       UP
UP       QINE  6 DOWN     QINE  6     0     0 METR
0.
0.
0
MEAN-Q      A
  DOWN     QINE    6  DOWN     SQME   24
STOP
"""
WITHIN_A_DAY = "--utc-offset", -5, "--day-ends", 7, "--start", "2021-03-31T13:00", "--end", "2021-04-01T01:00"
TWO_STEPS = {"2021-03-31T19:00": 2, "2021-04-01T01:00": 3}


@pytest.fixture
def mean_deck(tmp_path):
    rows = "".join(f"{time},{value}\n" for time, value in {"2021-03-31T13:00": 1, **TWO_STEPS}.items())
    (tmp_path / "flow.csv").write_text(f"time,value\n{rows}")
    (tmp_path / "daily.csv").write_text("time,value\n2021-03-31T07:00,5\n")
    (tmp_path / "deck.txt").write_text(MEAN)
    return tmp_path / "deck.txt"


def test_a_run_within_a_day_has_empty_daily_series(mean_deck, tmp_path):
    for out in ("o", "again"):
        assert "0 warnings" in succeeds("run", mean_deck, "--out", tmp_path / out, "--save-all", *WITHIN_A_DAY).err
    assert known(tmp_path / "o/DOWN.QINE06", day_ends=7) == TWO_STEPS
    assert "THRU 03/2021" in (tmp_path / "o/DOWN.QINE06").read_text()
    assert known(tmp_path / "o/DOWN.SQME24", day_ends=7) == {}
    assert (tmp_path / "o/series/DOWN.SQME.24.csv").read_text() == "time,value\n"
    succeeds("compare", tmp_path / "o", tmp_path / "again")


@pytest.mark.parametrize(("to", "suffix"), [("datacard", "txt"), ("csv", "csv"), ("pi-xml", "xml"), ("netcdf", "nc")])
def test_an_ensemble_within_a_day(to, suffix, mean_deck, tmp_path):
    (tmp_path / "sets.csv").write_text("LAG/K.UP.recession\n0\n")
    words = "--parameters", tmp_path / "sets.csv", "--to", to, "--jobs", 1
    succeeds("ensemble", mean_deck, "--out", tmp_path / "o", *words, *WITHIN_A_DAY)
    path = tmp_path / f"o/traces/DOWN.QINE.6.{suffix}"
    assert known(path, day_ends=7) == TWO_STEPS
    assert read_series_file(path)[0].time_zone == (-5 if to in ("pi-xml", "netcdf") else None)
    assert (tmp_path / "o/quantiles/DOWN.SQME.24.csv").read_text().count("\n") == 1


def test_regress_reads_stored_files_on_the_cases_clock(tmp_path):
    deck(tmp_path / "deck.txt")
    (tmp_path / "case.toml").write_text("utc_offset = -5\nday_ends = 7\nstart = 2021-02-28\nend = 2021-03-02\n")
    (tmp_path / "expected").mkdir()
    shutil.copy(FLOW, tmp_path / "expected/DOWN.QINE24")
    succeeds("convert", FLOW, "--to", "datacard", "-o", tmp_path / "expected/DOWN.QINE.24.card", "--day-ends", 12)
    succeeds("regress", tmp_path)


@pytest.mark.parametrize(
    ("options", "is_shifted"),
    [
        (("--utc-offset", -5, "--day-ends", 7), False),
        (("--utc-offset", 0, "--day-ends", 12), False),
        (("--day-ends", 7), False),
        (("--utc-offset", -6, "--day-ends", 7), True),
        ((), True),
    ],
)
def test_a_datacard_file_warns_when_it_is_read_with_other_days(options, is_shifted, tmp_path):
    table, cards = tmp_path / "UP.QINE.24.csv", tmp_path / "cards.txt"
    table.write_text("time,value\n2021-03-02T12:00Z,1\n2021-03-03T12:00Z,2\n")
    succeeds("convert", table, "--to", "datacard", "--utc-offset", -5, "--day-ends", 7, "-o", cards)
    said = succeeds("convert", cards, "--to", "csv", *options, "-o", tmp_path / "back.csv").err
    assert ("line 5: warning: The file's days end at 07:00 UTC-05:00" in said) == is_shifted
    assert ("Give --utc-offset -5 --day-ends 7" in said) == is_shifted
