"""WY-PLOT beyond its goldens: partial months, extreme values and doubtful cards."""

import shutil
from datetime import date, timedelta

import numpy as np
import pytest
from support import GOLDEN, command, succeeds

from nwsrfs_ops.core.months import water_years
from nwsrfs_ops.core.period import Period
from nwsrfs_ops.operations.displays.numbers import four_characters
from nwsrfs_ops.operations.displays.wy_plot.scales import choose_scale
from nwsrfs_ops.operations.displays.wy_plot.volumes import volume_summary

AREA = np.float32(86.4)  # 1 CMSD is 1 MM


def april(folder, flows, *, count=1, scale="ARIT", area="86.4", symbol="+"):
    rows = (f"{date(2001, 4, 2) + timedelta(day)}T00:00,{flow}\n" for day, flow in enumerate(flows))
    (folder / "q.csv").write_text("time,value\n" + "".join(rows))
    cards = f"{'HERE':20}{count:5} {scale:4}{area:>10} 100.\n" + f"  X        QME         {'OBSERVED':16}{symbol}\n"
    series = "X          QME    24            INPUT         CARD\nq.csv\n"
    (folder / "deck.txt").write_text(f"TEST\n    4 2001    4 2001\nDEF-TS\n{series}END\nWY-PLOT     X\n{cards}STOP\n")
    return folder / "deck.txt"


def listing(deck, *options):
    succeeds("run", deck, "--out", deck.parent / "out", "--compat", "program", *options)
    return (deck.parent / "out" / "listing.txt").read_text().splitlines()


def day_lines(lines):
    return [line for line in lines if line[1:3].strip().isdigit() and len(line) > 100]


def volumes(flows, period):
    *_, earlier, months = [[], *water_years(period)]
    row = list(volume_summary([np.array(flows, np.float32)], months, earlier, AREA / 2, False))[2]
    return [float(word) for word in row.render("program").split()[1:-1]]


def test_a_flow_falls_in_the_column_of_its_percentage(tmp_path):
    flows = [*range(0, 87, 3), 250]
    lines = day_lines(listing(april(tmp_path, flows)))
    assert [line[25:].index("+") for line in lines] == [min(flow, 100) for flow in flows]


@pytest.mark.parametrize("scale", ["ARIT", "MODS", "SLOG"])
def test_flows_that_overflow_stay_on_the_page(tmp_path, scale):
    lines = day_lines(listing(april(tmp_path, [9e19] * 30, scale=scale, area="1.E-22")))
    assert [line[25:].index("+") for line in lines] == [100] * 30


def test_a_run_inside_months_prints_its_own_days(tmp_path):
    deck = shutil.copytree(GOLDEN / "wy-plot" / "api-components", tmp_path / "case") / "deck.txt"
    whole = day_lines((deck.parent / "run.txt").read_text().splitlines())
    assert day_lines(listing(deck, "--start", "2000-07-10", "--end", "2000-08-05")) == whole[9:36]


def test_a_month_not_reached_shows_last_years_depth():
    # Eleven days of September give 11 CMSD, which is 22 MM over half the area.
    row = volumes([1] * 16, Period.of_days(date(2000, 9, 20), date(2000, 10, 5)))
    assert row == [5, *[0] * 10, 22, 27]


@pytest.mark.parametrize(("flows", "total"), [([5, -2, 5], 8), ([1, -2, 5], 0), ([5000, np.nan, 5], 0)])
def test_a_month_is_unknown_once_its_running_sum_is_negative_or_missing(flows, total):
    assert volumes(flows, Period.of_days(date(2000, 10, 1), date(2000, 10, 3)))[-1] == total


def test_a_decade_takes_twenty_columns():
    scale = choose_scale("SLOG", AREA, np.float32(0), english=False, narrow=False)
    assert [int(scale.position(np.float32(depth))) for depth in (0, 0.001, 0.01, 1, 100)] == [1, 1, 21, 61, 101]


@pytest.mark.parametrize(
    ("value", "text"),
    [(0.22, ".220"), (0.9996, "1.00"), (9.996, "10.0"), (99.96, "****"), (131.7, "131."), (1234.9, "1234"),
     (1e5, "****"), (-0.25, "-.25"), (-2.5, "-2.5"), (-999, "****")],
)  # fmt: skip
def test_four_characters(value, text):
    assert four_characters(np.float32(value)) == text


@pytest.mark.parametrize(
    ("change", "words", "fails"),
    [
        ({"scale": "LOG"}, "names no scale", False),
        ({"symbol": " "}, "has no symbol", False),
        ({"area": "-1."}, "area is not positive", True),
        ({"count": -1}, "nothing to plot", True),
        ({"count": 99999}, "error", True),
    ],
)
def test_doubtful_cards(tmp_path, change, words, fails):
    done = command("check", april(tmp_path, [1] * 30, **change))
    assert words in done.out + done.err
    assert bool(done.status) == fails
