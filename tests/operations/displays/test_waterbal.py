"""WATERBAL beyond its goldens: its tables are compared with sums of the series and with the original SNOW-17's sums."""

import re
import shutil

import numpy as np
import pandas as pd
import pytest
from support import DECKS, GOLDEN, command, succeeds

from nwsrfs_ops import read_deck

CARDS = """WATERBAL    CEDAR
CEDAR RIVER
CEDAR     QME   CEDAR     SQME        450.      2  YES   YES
UPPER ZONE            0.422  SNOW-17   UPPER     SAC-SMA   UPPER
LOWER ZONE            0.578  SNOW-17   LOWER     SAC-SMA   LOWER
"""


def cedar(folder, old="", new=""):
    shutil.copytree(DECKS / "cedar", folder / "cedar")
    deck = folder / "cedar" / "deck.txt"
    text = deck.read_text().replace("YES     ", "YES SUMS").replace("STOP", CARDS + "STOP")
    for zone in "UL":
        card = f"\n  CEDAR{zone}   SASC    6"
        text = text.replace(card + "\n", card.ljust(42) + "SUMS\n")
    assert old in text
    deck.write_text(text.replace(old, new))
    return deck


def listing_of(deck, out, *options):
    succeeds("run", deck, "--out", out, "--save-all", *options)
    return (out / "listing.txt").read_text().splitlines()


def table(lines, title, mark, skip, count=12):
    """The numbers of every table under `title`, which start `skip` lines after the next line with `mark`."""
    rows = []
    for start in (place for place, line in enumerate(lines) if title in line):
        first = next(place for place in range(start, len(lines)) if mark in lines[place]) + skip
        rows += [[float(word) for word in line.split() if not word.isalpha()] for line in lines[first : first + count]]
    return np.array(rows)


def series(out, name):
    frame = pd.read_csv(out / "series" / f"{name}.csv", comment="#")
    return pd.Series(frame.iloc[:, -1].to_numpy(), pd.to_datetime(frame.iloc[:, 0]) - pd.Timedelta(hours=1))


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("waterbal")
    return listing_of(cedar(folder), folder / "out"), folder / "out"


@pytest.mark.parametrize("zone", ["UPPER", "LOWER"])
def test_monthly_rows_are_sums_of_the_series(run, zone):
    lines, out = run
    title = f"WATER BALANCE SUMMARY FOR {zone}"
    balance, components = table(lines, title, "RIPARIAN", 2), table(lines, title, "SUPPLEMENT", 2)
    for column, kind in ((balance[:, 2], "RAIM"), (balance[:, 5], "INFW"), (components[:, 0], "INFW")):
        assert column == pytest.approx(series(out, f"CEDAR{zone[0]}.{kind}.6").resample("MS").sum().values, abs=0.51)
    assert balance[:, 4] == pytest.approx(np.diff(balance[:, 3], prepend=0), abs=1.5)


def test_basin_summaries_are_weighted_sums_of_the_series(run):
    lines, out = run
    melt = 0.422 * series(out, "CEDARU.RAIM.6") + 0.578 * series(out, "CEDARL.RAIM.6")
    observed, simulated = (series(out, f"CEDAR.{kind}.24") * 86.4 / 450 for kind in ("QME", "SQME"))
    sums = np.array(
        [[one[f"{y - 1}-10" : f"{y}-09"].sum() for one in (melt, observed, simulated)] for y in (1995, 1996, 1997)]
    )
    known = np.array([[observed[f"{y - 1}-10" : f"{y}-09"].notna().mean()] for y in (1995, 1996, 1997)])
    yearly = table(lines, "YEARLY WATER BALANCE SUMMARY FOR", "ET-DEMAND", 1, 1)
    assert yearly[:, [4, 7, 8]] == pytest.approx(sums / known, abs=0.55)
    (mean,) = table(lines, "MULTI-YEAR WATER BALANCE", "ET-DEMAND", 1, 1)
    assert mean[[4, 7, 8]] == pytest.approx(sums.sum(axis=0) * 365 / 1096, abs=0.55)
    runoff = series(out, "CEDAR.INFW.6").sum() * 365 / 1096
    assert mean[2] - mean[1] - mean[5] - mean[6] == pytest.approx(runoff, abs=2)


def test_zone_contents_summarise_the_month_ends(run):
    ends = table(run[0], "SUMMARY FOR UPPER", "ADIMC", 2)[:, [0, 2, 3, 6, 5]].reshape(3, 12, 5)
    zones = table(run[0], "ZONE CONTENTS FOR UPPER", "AVG.", 1).reshape(12, 5, 3)
    assert zones == pytest.approx(np.stack([ends.mean(0), ends.max(0), ends.min(0)], axis=-1), abs=1)


def test_a_run_that_starts_in_spring_shows_its_own_months(tmp_path):
    lines = listing_of(cedar(tmp_path), tmp_path / "out", "--start", "1995-04-10", "--end", "1995-09-30")
    runoff = series(tmp_path / "out", "CEDARU.INFW.6").resample("MS").sum().values
    assert table(lines, "SUMMARY FOR UPPER", "RIPARIAN", 2, 6)[:, 5] == pytest.approx(runoff, abs=0.51)


@pytest.mark.parametrize("path", sorted(GOLDEN.glob("snow-17/*/sums.csv")), ids=lambda path: path.parent.name)
def test_snow_columns_are_the_originals_sums(tmp_path, path):
    lines = (path.parent / "deck.txt").read_text().splitlines()
    start = next(place for place, line in enumerate(lines) if place and line.startswith("SNOW-17"))
    name, (key, kind, hours) = lines[start].split()[1], lines[3].split()[:3]  # the first series is the precipitation
    soil = (DECKS / "cedar" / "deck.txt").read_text().split("SAC-SMA     UPPER\n")[1].splitlines()[2:6]
    added = [
        "SAC-SMA     SOIL",
        f"{'SOIL':28}{hours:>2}  {key:8} {kind:4}       SOIL     INFW",
        " " * 41 + "SUMS",
        *soil,
        "CLEAR-TS\n  SOIL     SQME   24",
        "WATERBAL    SOIL\nBASIN\nSOIL      SQME  SOIL      SQME        450.      1",
        f"{'PART':22}1.000  SNOW-17   {name:8}  SAC-SMA   SOIL",
    ]
    text = "\n".join(lines).replace("\nEND\n", f"\nSOIL       INFW   {hours:>2}\nSOIL       SQME   24\nEND\n")
    deck = tmp_path / "deck.txt"
    deck.write_text(text.replace("\nSTOP", "\n".join(["", *added, "STOP\n"])))
    listing = listing_of(deck, tmp_path / "out", "--data-dir", path.parent, "--compat", "program")
    scale, tolerance = (25.4, 0.0051) if any("AREA (SQ MI)" in line for line in listing) else (1, 0.501)
    rows, inside = [], False
    for words in map(str.split, listing):
        inside = "RIPARIAN" in words or (inside and words[:1] != ["YEAR"])
        if inside and len(words) == 15 and words[0] != "MONTH":
            rows.append([float(words[column]) for column in (1, 2, 3, 5)])
    sums = pd.read_csv(path)
    rain, gain = sums.precipitation - sums.snowfall, sums.precipitation - sums.rain_plus_melt
    expected = np.column_stack([rain, sums.snowfall, sums.rain_plus_melt, gain]) / scale
    assert np.array(rows) == pytest.approx(expected, abs=tolerance)


@pytest.mark.parametrize(
    ("old", "new", "sentence"),
    [
        ("0.578  SNOW", "0.478  SNOW", "add up to 0.9"),
        ("YES SUMS", "YES     ", "SNOW-17 UPPER does not keep its sums"),
        ("  SUMS\n", "\n", "SAC-SMA UPPER does not keep its sums"),
        ("SAC-SMA   LOWER", "SAC-SMA   OTHER", "No SAC-SMA named 'OTHER'"),
        ("SAC-SMA   LOWER", "API-CONT  LOWER", "No API-CONT named"),
        ("SAC-SMA   LOWER", "", "no runoff model"),
        ("SNOW-17   LOWER", "SNOW-99   LOWER", "as a snow model"),
        ("450.      2", "  0.      2", "area must be positive"),
        ("450.      2", "450.      0", "At least one sub-area"),
    ],
)
def test_faults_are_explained(tmp_path, old, new, sentence):
    done = command("check", cedar(tmp_path, old, new))
    assert done.status != 0
    assert sentence in done.out + done.err


def test_punched_cards_are_the_cards_read(tmp_path):
    assert CARDS.replace("   450.", "450.000").split("\n", 1)[1] in "".join(
        line.rstrip() + "\n" for line in succeeds("punch", cedar(tmp_path), "--compat", "program").out.splitlines()
    )


def api_deck(folder, keeps_sums=True):
    """A golden API-CONT, and a balance of it with flows of zero."""
    text = (GOLDEN / "api-cont" / "frozen-ground" / "deck.txt").read_text()
    text = text.replace("END\nAPI-CONT", "ROOM5      SQME   24\nEND\nAPI-CONT")
    cards = [
        *("CLEAR-TS", "  ROOM5    SQME   24", "WATERBAL    ROOT", "ROOT RIVER"),
        "ROOM5     SQME  ROOM5     SQME        450.      1  YES",
        "WHOLE AREA            1.000                      API-CONT  ROOM5",
    ]
    text = text.replace("STOP", "\n".join([*cards, "STOP"]))
    (folder / "deck.txt").write_text(text if keeps_sums else text.replace("PROT 1", "PROT"))
    return folder / "deck.txt"


def test_the_tables_of_api_cont_sum_its_series(tmp_path):
    result = read_deck(api_deck(tmp_path)).run(data_dir=GOLDEN / "api-cont" / "frozen-ground")
    tables = result.listing.partition("WATER BALANCE SUMMARY FOR WHOLE AREA")[2]
    balance, storages = (
        [float(word) for word in row.split()] for row in re.findall(r"^ +JAN (.*)", tables, re.MULTILINE)
    )
    january = {name[6:]: series["1997-01-01T01:00":"1997-02-01T00:00"] for name, series in result.items()}
    sums = [january[name].sum() for name in ("RAIM.6", "INFW.6", "GWRO.6")]
    assert [balance[0], balance[5], balance[8]] == pytest.approx(sums, abs=0.51) and min(sums) > 1
    ends = [january[name].iloc[-1] for name in ("APIS.12", "FGIX.12", "AEIS.24")]
    assert [storages[0], *storages[5:]] == pytest.approx(ends, abs=0.51)
    assert "YEARLY WATER BALANCE SUMMARY FOR ROOT RIVER" in tables


def test_api_cont_must_keep_its_sums(tmp_path):
    done = command("check", api_deck(tmp_path, keeps_sums=False), "--cards-only")
    assert done.status == 1 and "API-CONT ROOM5 does not keep its sums" in done.err
