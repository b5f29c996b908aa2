"""INSQPLOT beyond the golden test. Where no case shows a line, it is worked out from the original's formats."""

import re

import pytest
from operations.displays.plot_cases import (
    assert_same_with_empty_lines,
    cases_that_run,
    changed,
    run_case,
    stored,
    without_ratings,
)
from support import GOLDEN, command

from nwsrfs_ops.operations.displays.insqplot.plot import depth_text, flow_text

FORECAST, SELECTOR = "insqplot/rating-forecast", "insqplot/daily-selector"


def values(lines):
    """Each row's time and listed values."""
    return [line[:30] for line in lines if re.match(r" [ \d]\d-[ \d]\d ", line)]


@pytest.mark.parametrize("name", cases_that_run("insqplot"))
def test_no_line_is_added_or_lost(tmp_path, name):
    assert_same_with_empty_lines(tmp_path, name)


def test_a_forecast_is_in_local_time_when_the_day_ends_at_another_hour(tmp_path):
    times = ["--start", "1996-12-31", "--end", "1996-12-31", "--last-observed", "1997-01-01T03:00"]
    lines = run_case(tmp_path, FORECAST, options=[*times, "--day-ends", "6", "--utc-offset", "-6"]).lines
    assert any("FROM DEC 31,1996 TO JAN  1,1997   TIME ZONE=CST " in line for line in lines)
    assert values(lines) == values(stored(FORECAST, "run.txt"))[17:21]
    assert [line[:6] for line in lines if "!---" in line] == [" 31-24"]


def test_a_daily_value_stays_at_its_hour_in_a_run_that_starts_within_a_day(tmp_path):
    whole = values(stored(SELECTOR, "run.txt"))
    options = ["--start", f"1992-02-{int(whole[0][:3]):02}T12:00"]
    assert values(run_case(tmp_path, SELECTOR, options=options).lines) == whole[2:]


def test_a_rating_that_the_deck_does_not_hold_is_left_out(tmp_path):
    done = run_case(tmp_path, FORECAST, without_ratings(FORECAST), compat="manual")
    assert done.status == 0 and "so the display is made without it" in done.said
    as_the_program = [" " + line.replace(" -.00", "-0.00") for line in done.lines]
    assert values(as_the_program) == values(stored(FORECAST, "run.txt"))
    assert not any("STAGE SCALE (FT)" in line for line in done.lines)


@pytest.mark.parametrize(
    ("change", "sentence"),
    [
        (("FORD    2    0", "FORD   -1    0"), "must be at least 1"),
        (("FORD    2    0", "FORD    2    4"), "no tabulation option 4"),
        (("  MILP1    SQIN", "  OTHER    SQIN"), "OTHER.SQIN.6 is not defined"),
        (("SQIN    6        SIM", "SQIN    0        SIM"), "interval of 0 hours"),
    ],
)
def test_a_fault_gives_one_error(tmp_path, change, sentence):
    done = command("check", changed(tmp_path, SELECTOR, change), "--data-dir", GOLDEN / SELECTOR)
    assert done.status == 1 and sentence in done.err and done.err.count("error:") == 1


def test_depths_have_three_characters():
    depths = [0, 0.5, 0.996, 1, 9.99, 123.9, 1e30, -1, float("nan")]
    assert [depth_text(depth) for depth in depths] == [".00", ".50", "***", "1.0", "  9", "123", "***", "", ""]


def test_flows_have_eight_characters():
    flows = [0.5, 10, 100, 2e7, -3, float("nan")]
    assert [flow_text(flow) for flow in flows] == [
        "    0.50",
        "    10.0",
        "    100.",
        " 0.2E+08",
        "   -0.00",
        "   -0.00",
    ]


def test_a_run_as_the_program_needs_the_rating(tmp_path):
    done = run_case(tmp_path, FORECAST, without_ratings(FORECAST))
    assert done.status == 1 and any(line.endswith(" NOT DEFINED.") for line in done.lines)


@pytest.mark.parametrize("counts", ["FORD    0    0", "FORD    2    4"])
def test_the_card_after_a_fault_that_stops_the_reading_is_no_identifier(tmp_path, counts):
    done = run_case(tmp_path, SELECTOR, ("FORD    2    0", counts))
    cards = (tmp_path / "deck.txt").read_text().splitlines()
    unread = cards[next(n for n, card in enumerate(cards) if counts in card) + 1]
    assert done.said.count("error:") == 1
    assert f"IS AN INVALID OPERATION IDENTIFIER:\n {unread}" in "\n".join(done.lines)
