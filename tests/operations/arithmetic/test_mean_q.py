"""MEAN-Q beyond its goldens: the array function, transfer and the warning about a month's first flow."""

import numpy as np
import pytest
from support import GOLDEN, command, succeeds

from nwsrfs_ops.hydro import mean_discharge

GAP = -999


def cards(interval, period, flows=()):
    values = "".join(f"{flow:10.4f}" for flow in flows)
    return f"MEAN-Q      A\n  CREEK    QIN {interval:5}  CREEK    QME {period:5}{len(flows):5}\n{values}".strip() + "\n"


@pytest.mark.parametrize(("interval", "period"), [(1, 24), (2, 6), (6, 24), (12, 12)])
def test_volume_is_conserved(interval, period):
    flows = np.random.default_rng(interval).random(241) * 100
    volumes = mean_discharge(flows[1:], interval=interval, mean_interval=period, initial_discharge=flows[0])
    assert volumes.sum() == pytest.approx((flows.sum() - (flows[0] + flows[-1]) / 2) * interval / 24, rel=1e-5)


def test_a_gap_on_a_boundary_spoils_both_periods():
    np.testing.assert_array_equal(mean_discharge([1, np.nan, 3, 4, 6, 8], interval=12), [np.nan, np.nan, 6])


@pytest.mark.parametrize(("length", "interval"), [(4, 0), (4, 5), (4, 48), (4, 6.0), (5, 6)])
def test_bad_arguments_are_refused(length, interval):
    with pytest.raises(ValueError, match=r"interval|periods"):
        mean_discharge(np.ones(length), interval=interval)


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (cards(6, 24, [1, 2, 3, GAP]), cards(6, 24), [1, 2, 3, GAP]),
        (cards(6, 24, [1, 2, 3, GAP]), cards(12, 24), [1, 3]),
        (cards(12, 24, [3, 9]), cards(4, 24), [3, 5, 0, 7, 9, GAP]),  # as in golden/mean-q/transfer-third-input
        (cards(6, 12, [1, 2]), cards(6, 24), [GAP] * 4),
        (cards(6, 24, [1, 2, 3, GAP]), cards(6, 12), [2, 3]),
        (cards(6, 24, [1, 2, 3, GAP]), cards(3, 12), [2, 2.5, 3, GAP]),
        (cards(6, 24, [1, GAP, GAP, GAP]), cards(6, 12), [1, GAP]),
        (cards(6, 24, [1, 2, 3, 4]), cards(8, 24, [7]), [7, 0, 0]),
    ],
)
def test_transfer(old, new, expected, tmp_path):
    (tmp_path / "old").write_text(old)
    (tmp_path / "new").write_text(new)
    punched = succeeds("redefine", tmp_path / "old", tmp_path / "new").out
    assert [float(word) for word in punched.replace("STOP", "").strip().splitlines()[-1].split()] == expected


def test_a_gap_taken_as_a_number_is_reported_once(tmp_path):
    done = succeeds("run", GOLDEN / "mean-q" / "missing" / "deck.txt", "--out", tmp_path)
    assert done.err.count("-117.477") == 1


def test_an_input_without_values_has_the_originals_wording(tmp_path):
    series = "DEF-TS\nCREEK      QIN     6\nCREEK      QME    24\nEND\n"
    (tmp_path / "deck").write_text(f"TITLE\n    1 1992    3 1992\n{series}{cards(6, 24)}STOP\n")
    assert command("run", tmp_path / "deck", "--out", tmp_path / "out").status == 1
    assert "( I.D.=CREEK      TYPE=QIN    DT= 6 HOURS) FOR THIS" in (tmp_path / "out" / "listing.txt").read_text()
