"""WATERBAL, STAT-QME and WY-PLOT in forecast runs, and in runs that start or end within a day."""

import re
from datetime import timedelta

import pytest
from support import GOLDEN, golden_decks

from nwsrfs_ops import InputError, read_deck

CASES = {name: path for name, path in golden_decks().items() if name.startswith(("stat-qme/", "wy-plot/"))}


def displays(result):
    """The listing from the end of the operations table on."""
    return result.listing.partition("NUMBER OF OPERATIONS")[2]


@pytest.mark.parametrize("name", CASES)
def test_a_forecast_prints_the_same(name):
    deck = read_deck(CASES[name])
    end = deck.period[0] + timedelta(days=20)
    assert displays(deck.run(end=end, last_observed=end)) == displays(deck.run(end=end))


@pytest.mark.parametrize("name", [name for name in CASES if name.startswith("stat-qme/")])
def test_statistics_leave_out_an_unfinished_day(name):
    deck = read_deck(CASES[name])
    first, last = deck.period[0], deck.period[0] + timedelta(days=20)
    within = deck.run(start=f"{first}T06:00", end=f"{last + timedelta(days=1)}T18:00")
    assert displays(within) == displays(deck.run(end=last))


@pytest.mark.parametrize("name", [name for name in CASES if name.startswith("wy-plot/")])
def test_a_plot_keeps_its_days_in_a_run_from_noon_to_noon(name):
    deck = read_deck(CASES[name])
    first, last = deck.period[0], deck.period[0] + timedelta(days=5)
    whole, within = (
        re.findall(r"^[ 123]\d  .{90,}", displays(result), re.MULTILINE)
        for result in (deck.run(end=last), deck.run(start=f"{first}T12:00", end=f"{last}T12:00"))
    )
    assert len(within) == 6 and within[1:5] == whole[1:5]
    assert within[0][8:] == whole[0][8:] and within[5][8:22].split() == ["-.000", "-.000"]


def test_a_forecasts_water_balance_has_one_row_with_the_sum_of_the_months():
    deck = read_deck(GOLDEN / "waterbal" / "english" / "deck.txt")
    end = deck.period[0] + timedelta(days=60)
    months, forecast = (displays(deck.run(end=end, last_observed=time)) for time in (None, end))
    rain = [float(re.search(r"^ +YEAR +(\S+)", text, re.MULTILINE)[1]) for text in (months, forecast)]
    assert rain[0] > 0 and rain[1] == pytest.approx(rain[0], abs=0.01)
    assert re.findall(r"^ {7}([A-Z]{3}) +[-.\d]", forecast, re.MULTILINE) == [f"{end:%b}".upper()]
    with pytest.raises(InputError, match="within a step of 24 hours"):
        deck.run(end=f"{end}T12:00")
