"""FRZLEVEL, PRECFORM, PTYPEXPL and PARSIVEL. Expected values are worked out from the inputs here."""

import runpy
import subprocess
import sys

import numpy as np
import pytest
from numpy import nan
from numpy.testing import assert_allclose, assert_array_equal
from support import DECKS, ROOT, command, succeeds

from nwsrfs_ops.operations.weather.form_series import from_codes, from_flags, over_intervals
from nwsrfs_ops.precip.forms import Form

EXAMPLE = DECKS / "soundings" / "deck.txt"
FORMS = "  Z9       PFRM    6    0  Z9       PTPS\n"
CARDS = {
    "FRZLEVEL": "  Z9       ZELV    6    0\n  FREEZING   12       HIGHEST       300.\ndata.csv\n",
    "PRECFORM": FORMS + " DOMINANT    12       POTENTIAL\ndata.csv\n",
    "PTYPEXPL": FORMS + "              0\ndata.csv\n",
    "PARSIVEL": FORMS + "  Z9       PTPX  0.9    1\ndat*.csv\n21,20,09,01,03\n",
}


def soundings(ground_c_by_time, extra=""):
    """Cooling by 5 K per km, so that the freezing level is 200 M up for each degree at the ground."""
    rows = [
        f"{time},{height},{1000 * np.exp(-height / 8000):.1f},{ground - height / 200},98{extra and ',100,0.01'}\n"
        for time, ground in ground_c_by_time.items()
        for height in range(0, 5001, 250)
    ]
    return f"time,height_m,pressure_hpa,temperature_c,rh_pct{extra}\n" + "".join(rows)


THREE = soundings({"2000-01-01T00:00": 6, "2000-01-01T12:00": 12, "2000-01-02T12:00": 9})


def deck(folder, identifier, data, *changes):
    cards = CARDS[identifier]
    for old, new in changes:
        assert old in cards
        cards = cards.replace(old, new)
    series = "".join(
        f"Z9         {kind}    6            INTERNAL\n" for kind in ("ZELV", "PFRM", "PTPS", "PTPX", "RSEL")
    )
    (folder / "data.csv").write_text(data)
    (folder / "deck.txt").write_text(f"T\n    1 2000    1 2000\nDEF-TS\n{series}END\n{identifier}    A\n{cards}STOP\n")
    return folder / "deck.txt"


def results(path, out, *options):
    succeeds("run", path, "--out", out, "--save-all", *options)
    files = (out / "series").glob("*.csv")
    return {file.name.split(".")[1]: np.genfromtxt(file, delimiter=",", skip_header=1, usecols=1) for file in files}


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (("", ""), [2100, 2700, nan, nan, nan, 2100, nan]),
        (("   12", "    0"), [nan, 2700, nan, nan, nan, 2100, nan]),
        (("   12", "   24"), [2100, 2700, 2550, 2400, 2250, 2100, nan]),
        (("6    0", "6   -4"), [2500, nan, nan, nan, nan, nan, nan]),
    ],
)
def test_freezing_level_is_above_the_sea_at_the_ends_of_intervals(tmp_path, change, expected):
    assert_allclose(results(deck(tmp_path, "FRZLEVEL", THREE, change), tmp_path / "o")["ZELV"][:7], expected, atol=0.01)


def test_wet_bulb_zero_of_nearly_saturated_air_is_a_little_lower(tmp_path):
    level = results(deck(tmp_path, "FRZLEVEL", THREE, ("FREEZING", "WET-BULB")), tmp_path / "o")["ZELV"][1]
    assert 2650 < level < 2695


@pytest.mark.parametrize("method", ["BALDWIN  ", "REVISED  ", "RAMER    ", "BOURGOUIN", "DOMINANT "])
def test_cold_profile_snows_and_warm_one_rains(tmp_path, method):
    data = soundings({"2000-01-01T06:00": -8, "2000-01-01T18:00": 12})
    series = results(deck(tmp_path, "PRECFORM", data, ("DOMINANT ", method)), tmp_path / "o")
    assert_array_equal(series["PFRM"][:4], [3, 3, 1, nan])
    assert_array_equal(series["PTPS"][:4], [1, 1, 0, nan])


def test_hybrid_with_a_surface_table(tmp_path):
    data = soundings({"2000-01-01T05:00": -12, "2000-01-01T06:00": 12, "2000-01-01T12:00": 12}, ",cloud_pct,w_m_s")
    rows = "2000-01-01T05:00,-12,3\n2000-01-01T06:00,12,1\n2000-01-01T12:00,12,0\n"
    (tmp_path / "surface.csv").write_text("time,t2m_c,precip_mm_h\n" + rows)
    change = "DOMINANT    12       POTENTIAL\ndata.csv", "HYBRID       0 SURF\ndata.csv\nsurface.csv"
    series = results(deck(tmp_path, "PRECFORM", data, change), tmp_path / "o")
    assert_array_equal(series["PFRM"][:3], [3, -1, nan])
    assert_array_equal(series["PTPS"][:3], [0.75, nan, nan])


HYDROMETEORS = (
    "time,t2m_k,rain_rate_mm_h,snow_rate_mm_h,graupel_rate_mm_h,rain_1h_mm,snow_1h_mm,graupel_1h_mm,"
    "convective_1h_mm,max_rain_mixing_ratio_g_kg\n"
)


def test_a_guessed_century_in_the_hydrometeors_is_said(tmp_path):
    path = deck(tmp_path, "PTYPEXPL", HYDROMETEORS + "13-Jan-00 05:00,268,0,1,0,0,1,0,0,0\n")
    assert "Write four digits" in succeeds("check", path).err
    done = succeeds("ptype", "explicit", "--input", tmp_path / "data.csv", "-o", tmp_path / "out.csv")
    assert "Write four digits" in done.err
    assert "\n2000-01-13T05:00" in (tmp_path / "out.csv").read_text()


def test_explicit_type_weighs_rows_by_their_rates(tmp_path):
    data = HYDROMETEORS + (
        "2000-01-01T05:00,268,0,1,0,0,1,0,0,0\n"
        "2000-01-01T06:00,280,3,0,0,3,0,0,0,0.1\n"
        "2000-01-01T07:00,280,0,0,0,0,0,0,0,0\n"
    )
    series = results(deck(tmp_path, "PTYPEXPL", data), tmp_path / "o")
    assert_array_equal(series["PFRM"][:3], [1, -1, nan])
    assert_array_equal(series["PTPS"][:3], [0.25, nan, nan])


def test_parsivel_sums_covered_intervals_on_the_decks_clock(tmp_path):
    minutes = range(121, 121 + 400)  # 02:01 UTC onwards: four hours of snow, then rain
    data = "".join(f"01.01.2000;{m // 60:02}:{m % 60:02}:00;60;1.000;{72 if m <= 360 else 62}\n" for m in minutes)
    series = results(deck(tmp_path, "PARSIVEL", data, ("6    0", "6   -2")), tmp_path / "o")
    assert_allclose([series[kind][:2] for kind in ("PFRM", "PTPS", "PTPX")], [[3, nan], [4 / 6, nan], [6, nan]], 1e-6)


def test_mixtures_and_ties():
    table = np.array([[1, 1, 0, 0], [0, 0, 1, 1], [1, 0, 0, 1], [0, 0, 0, 0], [0, 0, 0, 0]], bool)
    flags = dict(zip((Form.RAIN, Form.SNOW, Form.FREEZING_RAIN, Form.ICE_PELLETS), table.T, strict=True))
    assert_array_equal(from_flags(flags, np.arange(5) == 4), [[2, 5, 6, -1, nan], [0.5, 0.5, 0.5, nan, nan]])


def test_an_interval_does_not_depend_on_the_others():
    random = np.random.default_rng(4)
    times = np.sort(random.choice(600, 90, replace=False)) * 3600
    samples = from_codes(random.choice([nan, -1, 1, 2, 3, 5], 90))
    rates, ends = random.random(90), np.arange(1, 101) * 6 * 3600
    alone = [over_intervals(times, samples, rates, ends[step : step + 1], 6, 12) for step in range(100)]
    assert_array_equal(np.hstack(alone), over_intervals(times, samples, rates, ends, 6, 12))


@pytest.mark.parametrize(
    ("identifier", "change", "words"),
    [
        ("FRZLEVEL", ("data.csv", "lost.csv"), "line 13, columns 1-72: error: There is no data file"),
        ("FRZLEVEL", ("ZELV", "RSEL"), "RSEL cannot hold"),
        ("FRZLEVEL", ("ZELV", "PTPX"), "PTPX cannot hold"),
        ("FRZLEVEL", ("6    0", "6   30"), "No time zone"),
        ("FRZLEVEL", ("6    0", "0    0"), "columns 19-20"),
        ("FRZLEVEL", ("   12", "  -12"), "cannot be negative"),
        ("FRZLEVEL", ("HIGHEST", "MIDDLE "), "crossing cannot be MIDDLE"),
        ("FRZLEVEL", ("300.", "     FILE"), "gives no elevation"),
        ("PRECFORM", ("POTENTIAL", ""), "precip_mm_h"),
        ("PRECFORM", ("DOMINANT", "HYBRID  "), "cloud_pct"),
        ("PRECFORM", ("PFRM", "PTPS"), "PTPS cannot hold form"),
        ("PTYPEXPL", ("", ""), "data.csv"),
        ("PARSIVEL", ("0.9", "90."), "from 0 to 1"),
        ("PARSIVEL", ("0.9    1", "0.9   -1"), "cards of fields"),
        ("PARSIVEL", ("21,20", "what,20"), "what"),
    ],
)
def test_check_finds_the_fault(tmp_path, identifier, change, words):
    done = command("check", deck(tmp_path, identifier, THREE, change))
    assert done.status == 1 and words in done.err, done.err


@pytest.mark.parametrize("identifier", CARDS)
def test_punch_reads_back_without_the_data(tmp_path, identifier):
    path = deck(tmp_path, identifier, "")
    (tmp_path / "data.csv").unlink()
    (tmp_path / "again.txt").write_text(succeeds("punch", path).out)
    report = succeeds("print", path).out
    assert "AN EXTENSION" in report and succeeds("print", tmp_path / "again.txt").out == report


def test_data_file_is_never_overwritten(tmp_path):
    path = deck(tmp_path, "FRZLEVEL", THREE)
    assert command("run", path, "--out", tmp_path / "o", "--save-state", tmp_path / "data.csv").status == 1
    assert (tmp_path / "data.csv").read_text() == THREE


def test_check_reads_the_files_without_numba(tmp_path):
    paths = [str(EXAMPLE)]
    for identifier in ("PTYPEXPL", "PARSIVEL"):
        (tmp_path / identifier).mkdir()
        paths.append(str(deck(tmp_path / identifier, identifier, THREE)))
    code = f"import sys; from nwsrfs_ops.cli.main import main; main(['check', *{paths}]); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "nwsrfs_ops.precip.sources.soundings.reader" in loaded and not {"numba", "pandas"} & set(loaded)


def test_example_split_inside_a_gap_of_the_soundings(tmp_path):
    whole = results(EXAMPLE, tmp_path / "whole")
    first = results(EXAMPLE, tmp_path / "a", "--end", "1995-01-21", "--save-state", tmp_path / "state")
    second = results(EXAMPLE, tmp_path / "b", "--start", "1995-01-22", "--load-state", tmp_path / "state")
    for kind in ("ZELV", "RSEL", "PFRM", "PTPS"):
        assert_array_equal(np.concatenate([first[kind], second[kind]]), whole[kind])
    assert np.isnan(whole["ZELV"]).sum() == 5 and whole["SWE"].max() > 0
    assert {Form.RAIN, Form.SNOW, Form.FREEZING_RAIN} <= set(whole["PFRM"])


def test_example_data_come_from_the_script():
    for name, rows in runpy.run_path(str(ROOT / "tools" / "make_soundings_deck.py"))["tables"]().items():
        assert (EXAMPLE.parent / "input" / name).read_text().splitlines() == rows


def test_a_card_without_an_offset_follows_the_clock(tmp_path):
    path = deck(tmp_path, "FRZLEVEL", THREE)
    assert_allclose(results(path, tmp_path / "a", "--utc-offset", -4)["ZELV"][:2], [2500, nan], atol=0.01)
    words = "--utc-offset", -5, "--day-ends", 7, "--start", "1999-12-31T19:00", "--end", "2000-01-01T13:00"
    assert_allclose(results(path, tmp_path / "b", *words)["ZELV"], [2100, 2700, nan], atol=0.01)


def test_parsivel_intervals_count_from_the_days_end(tmp_path):
    minutes = range(721, 721 + 400)  # 12:01 UTC onwards: four hours of snow, then rain
    data = "".join(f"01.01.2000;{m // 60:02}:{m % 60:02}:00;60;1.000;{72 if m <= 960 else 62}\n" for m in minutes)
    series = results(deck(tmp_path, "PARSIVEL", data), tmp_path / "o", "--utc-offset", -5, "--day-ends", 7)
    assert_allclose([series[kind][:2] for kind in ("PFRM", "PTPS", "PTPX")], [[3, nan], [4 / 6, nan], [6, nan]], 1e-6)


def test_a_file_with_nothing_in_a_part_of_a_day_is_reported(tmp_path):
    path = deck(tmp_path, "FRZLEVEL", THREE)
    assert "has nothing" in succeeds("check", path, "--start", "2000-01-01T18:00", "--end", "2000-01-02T06:00").err
    assert "has nothing" not in succeeds("check", path, "--start", "2000-01-01T06:00", "--end", "2000-01-01T18:00").err


def test_a_card_may_not_contradict_the_clock(tmp_path):
    path = deck(tmp_path, "FRZLEVEL", THREE, ("6    0", "6   -4"))
    succeeds("check", path, "--utc-offset", -4)
    done = command("check", path, "--utc-offset", -5)
    assert done.status == 1 and "columns 21-25" in done.err and "-4 hours from UTC" in done.err


def test_files_in_utc_do_not_mix_silently_with_series_without_a_zone(tmp_path):
    assert succeeds("check", EXAMPLE).err.count("Give --utc-offset") == 1
    assert "UTC" not in succeeds("check", EXAMPLE, "--utc-offset", 0).err
    (tmp_path / "deck.txt").write_text(EXAMPLE.read_text().replace("    6    0", "    6   -8"))
    assert "UTC" not in succeeds("check", tmp_path / "deck.txt", "--data-dir", EXAMPLE.parent).err
