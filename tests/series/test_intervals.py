"""Longer intervals from shorter ones. Expected values are worked out by hand."""

import pickle
from datetime import datetime

import numpy as np
import pandas as pd
import pytest
from numpy import nan
from support import command, succeeds

import nwsrfs_ops
from nwsrfs_ops.core.clock import Clock
from nwsrfs_ops.core.missing import from_codes, to_codes
from nwsrfs_ops.series.formats import read_series_file
from nwsrfs_ops.series.intervals import lengthened
from nwsrfs_ops.series.series import TimeSeries

DAILY_RAIN = "CHANGE-T    A\n  CREEK    MAP     6  CREEK    MAP    24\n"


def hourly(values, hour=0):
    return TimeSeries(datetime(2001, 3, 1, hour), 1, from_codes(np.array(values, float)))


def table(path, values, step="1h", first="2001-03-01T01:00", more=""):
    times = pd.date_range(first, periods=len(values), freq=step)
    rows = "".join(f"{time:%Y-%m-%dT%H:%M},{value}\n" for time, value in zip(times, values, strict=True))
    path.write_text(f"time,value{more}\n{rows}")
    return path


def run_rain(tmp_path, path, *options):
    (tmp_path / "deck.txt").write_text(DAILY_RAIN)
    return command("run", tmp_path / "deck.txt", "--series", f"CREEK.MAP.6={path}", "--out", tmp_path / "o", *options)


@pytest.mark.parametrize(
    ("scale", "values", "expected"),
    [
        ("INST", [1, -999, 3, 4, 5, -999], [3, -999]),
        ("ACCM", [1, 2, 3, 4, -999, 6], [6, -999]),
        ("MEAN", [1, 2, 6, -998, 5, 6], [3, -999]),
        ("ACCM", [-998, -998, 3, 1, -998, 4], [3, 5]),
        ("ACCM", [1, 2, -998, -998, -998, -998, -998, 4, 1, 1, 1, 1], [-998, -998, 8, 3]),
        ("ACCM", [1, -999, -998, 4, 1, 1], [-999, -999]),
        ("ACCM", [1, 2, -998, -999, 1, 1], [-999, -999]),
        ("ACCM", [1, 1, 1, 1, 2, -998], [3, -998]),
    ],
)
def test_missing_parts_and_later_totals(scale, values, expected):
    assert to_codes(lengthened(hourly(values), 3, scale, Clock()).series.values).tolist() == expected


def test_intervals_count_from_the_days_end_and_partial_ones_are_missing():
    series, clock = hourly([1, 2, 3, 4, 5, 6], hour=5), Clock(day_ends=7)
    sums, steps = lengthened(series, 3, "ACCM", clock)
    assert (sums.start.hour, to_codes(sums.values).tolist()) == (4, [-999, 12, -999])
    assert steps.tolist() == [0, 0, 1, 1, 1, 2]
    sums, steps = lengthened(series, 3, "ACCM", clock, trim=True)
    assert (sums.start.hour, sums.values.tolist(), steps.tolist()) == (7, [12], [-1, -1, 0, 0, 0, -1])
    picks, steps = lengthened(series, 3, "INST", clock)
    assert (picks.start.hour, picks.values.tolist(), steps.tolist()) == (4, [2, 5], [-1, 0, -1, -1, 1, -1])


def test_sums_are_float32_in_order_of_time_and_by_column():
    values = np.random.default_rng(1).random((240, 2)).astype(np.float32)
    expected = [sum(day[1:], day[0]) for day in values.reshape(10, 24, 2)]
    np.testing.assert_array_equal(lengthened(hourly(values), 24, "ACCM", Clock()).series.values, expected)


def test_a_run_sums_a_file_with_a_note(tmp_path):
    done = run_rain(tmp_path, table(tmp_path / "rain.csv", [1] * 27 + [2] * 24, first="2001-02-28T22:00"))
    assert "note: The 1-hour values are summed over 6-hour intervals for CREEK.MAP.6." in done.err
    assert "0 warnings" in done.err
    assert read_series_file(tmp_path / "o/series/CREEK.MAP.24.csv")[0].values.tolist() == [24, 48]


@pytest.mark.parametrize(("cell", "wording"), [("", "missing at 2001-03-01T12:00"), ("-9999", "-9999 is a code")])
def test_a_faulty_part_is_shown_at_its_own_line(cell, wording, tmp_path):
    done = run_rain(tmp_path, table(tmp_path / "rain.csv", [1] * 8 + [cell] + [1] * 15))
    assert (done.status, done.err.count(": error:")) == (1, 1)
    assert "rain.csv, line 10" in done.err and wording in done.err


def test_places_survive_pickling(tmp_path):
    (series,) = read_series_file(table(tmp_path / "rain.csv", [1, 1, 1, 1, "", 1]))
    longer = pickle.loads(pickle.dumps(lengthened(series, 3, "ACCM", Clock()).series))
    assert [longer.places(step).line for step in (0, 1)] == [4, 6]


def test_a_stray_row_makes_no_shorter_interval(tmp_path):
    path = table(tmp_path / "rain.csv", [1] * 4, "6h", "2001-03-01T06:00")
    path.write_text(path.read_text() + "2001-03-02T03:00,1\n")
    assert "line 6," in (err := run_rain(tmp_path, path).err) and "not the end of a 6-hour interval" in err


def test_pandas_inputs_are_picked():
    deck = nwsrfs_ops.parse_deck("LAG/K       A\nUP       QINE  6 DOWN     SQIN  6     0     0 METR\n0.\n0.\n0\n")
    flow = pd.Series(np.arange(1.0, 25), pd.date_range("2001-03-01T01:00", periods=24, freq="h"))
    flow.iloc[2] = nan  # not picked, so no gap
    result = deck.run({"UP.QINE.6": flow})
    assert result["DOWN.SQIN.6"].tolist() == [6, 12, 18, 24]
    assert not result.warnings and "are picked" in result.notes[0].text


@pytest.mark.parametrize(
    ("options", "heading", "expected"),
    [
        ("--type MAP --interval 12", "", [3, 7]),
        ("--type MAT --interval 24", "", [2.5]),
        ("--type QIN --interval 12", "", [2, 4]),
        ("--type QIN --interval 12 --day-ends 6", "", [1, 3]),
        ("--type QIN --interval 6", "", [1, 2, 3, 4]),
        ("--type QME --interval 24", "", [10]),
        ("--type QME --interval 24 --units CMSD", " (m3/s)", [2.5]),
    ],
)
def test_convert_goes_by_the_data_type(options, heading, expected, tmp_path):
    path = table(tmp_path / "in.csv", [1, 2, 3, 4], "6h", "2001-03-01T06:00", heading)
    succeeds("convert", path, "--to", "pi-xml", "-o", tmp_path / "out", *options.split())
    assert read_series_file(tmp_path / "out")[0].values.tolist() == expected


def test_instants_are_picked_from_minutes(tmp_path):
    path = table(tmp_path / "in.csv", range(1, 49), "15min", "2001-03-01T00:15")
    succeeds("convert", path, "--to", "csv", "-o", tmp_path / "out", "--type", "QIN", "--interval", 6, "--day-ends", 7)
    assert read_series_file(tmp_path / "out", 6)[0].values.tolist() == [4, 28]


@pytest.mark.parametrize(
    ("name", "step", "options", "wording"),
    [
        ("in.csv", "1h", "--interval 6", "Give it with --type"),
        ("in.csv", "4h", "--interval 6 --type MAP", "make no 6-hour intervals"),
        ("in.csv", "15min", "--interval 6 --type MAP", "0.25 hours apart"),
        ("in.csv", "6h", "--interval 24 --type MAP", "--day-ends 1, 7, 13 or 19"),
        ("in.csv", "1h", "--interval 6 --type PFRM", "codes, which cannot be averaged"),
        ("A.MAP.6.csv", "1h", "", "Give --interval"),
    ],
)
def test_what_cannot_be_lengthened_is_refused(name, step, options, wording, tmp_path):
    path = table(tmp_path / name, [1] * 24, step)
    done = command("convert", path, "--to", "csv", "-o", tmp_path / "out", *options.split())
    assert (done.status, wording in done.err) == (1, True), done.err


def test_an_agencys_hourly_amounts_are_summed(tmp_path):
    rows = "".join(f"ZZZ,H,45,PPT INC,20210301 {hour:02}00,,0.25, ,INCHES\n" for hour in range(1, 13))
    heading = "STATION_ID,DURATION,SENSOR_NUMBER,SENSOR_TYPE,DATE TIME,OBS DATE,VALUE,DATA_FLAG,UNITS\n"
    (tmp_path / "in.csv").write_text(heading + rows)
    succeeds("convert", tmp_path / "in.csv", "--to", "csv", "-o", tmp_path / "out", "--type", "MAP", "--interval", 6)
    assert read_series_file(tmp_path / "out")[0].values.tolist() == [1.5, 1.5]
