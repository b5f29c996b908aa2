"""API-HAR and API-HAR2 in a deck, where no golden reaches: the clock, long windows, and messages."""

import json
import re
from datetime import datetime, timedelta

import numpy as np
import pandas as pd
import pytest
from support import command, succeeds

from nwsrfs_ops import InputError, read_deck

ZONE = "ZONE          SOUTH RIVER                41      38.05     78.90"
SERIES = "ZONE       RAIM    ZONE       MAPE     ZONE       INFW"
INDEX_SERIES = "ZONE       AIAI    ZONE       APIS     ZONE       AEIS"
CARRYOVER = " 1.45 1.62 1.85 1.45 1.62 1.85 0.00 0.00 0.00 0.00"
# Without evaporation the AEI stays at the season's lower limit: 1.9 in winter and 2 in summer.
HAR = ["API-HAR     ZONE", ZONE, "0.0000.9000.100 9.95 1.90 9.99 2.00"]
HAR2 = ["API-HAR2    ZONE", ZONE, " 1.50 3.00 0.60 9.50 7.50 0.70", " 3.00 0.50 1.10 0.20 1.00"]


def har(*later, curve=19, interval=6, window=12, indexes=0, carryover=0):
    return [*HAR, f"{curve:5}{interval:5}{window:5}{indexes:5}{carryover:5}", SERIES, *later]


def har2(*later, interval=6, window=12, indexes=0, carryover=0):
    return [*HAR2, f" 1.00 0.10 0.90{interval:5}{window:5}{indexes:5}{carryover:5}", SERIES, *later]


@pytest.fixture
def deck_file(tmp_path):
    def write(cards, name="deck.txt"):
        (tmp_path / name).write_text("\n".join(cards) + "\n")
        return tmp_path / name

    return write


def inputs(start, days, rain=0.0, evaporation=0.0):
    def series(values, hours):
        times = pd.date_range(start + timedelta(hours=hours), periods=days * 24 // hours, freq=f"{hours}h")
        return pd.Series(values, times, dtype=np.float32)

    return {"ZONE.RAIM.6": series(rain, 6), "ZONE.MAPE.24": series(evaporation, 24)}


@pytest.mark.parametrize(
    ("start", "seasons"),
    [
        ("2003-08-30T00:00", "ssw"),
        ("2003-08-30T07:00", "sww"),  # the second day ends on 1 September
        ("2003-08-30T01:00", "sww"),
        ("2003-02-26T07:00", "wws"),
        ("2004-02-27T07:00", "wws"),
        ("2004-02-28T00:00", "wws"),
    ],
)
@pytest.mark.parametrize("is_forecast", [False, True])
def test_a_day_has_the_season_of_the_date_on_which_it_ends(deck_file, start, seasons, is_forecast):
    start = datetime.fromisoformat(start)
    deck = read_deck(deck_file(har(INDEX_SERIES, CARRYOVER, " 0.00 0.00", indexes=1, carryover=1)))
    result = deck.run(inputs(start, 3), day_ends=start.hour or 24, last_observed=start if is_forecast else None)
    aei, expected = 1.62, []
    for season in seasons:
        aei = max(0.98 * aei, 2 if season == "s" else 1.9)
        expected += [aei * 25.4] * 4
    np.testing.assert_allclose(result["ZONE.AEIS.6"], expected, rtol=1e-6)


@pytest.mark.parametrize(("is_forecast", "counts"), [(False, [3, 7]), (True, [10])])
def test_limits_are_counted_for_each_call_and_told_once(deck_file, is_forecast, counts):
    start = datetime(2003, 9, 28, 7)
    deck = read_deck(deck_file(har(CARRYOVER, " 0.00 0.00", carryover=1)))
    result = deck.run(inputs(start, 10), day_ends=7, last_observed=start if is_forecast else None)
    assert [int(count) for count in re.findall(r"CURVE\) +(\d+) TIME", result.listing)] == counts
    (warning,) = result.warnings
    assert "winter_aei_min, 1.9 IN, for 10 of 10 days; the first ends at 2003-09-29T07:00" in warning.text


@pytest.mark.parametrize("cards", [har(), har2()], ids=["har", "har2"])
def test_a_forecast_goes_on_from_the_state_of_any_day(deck_file, tmp_path, cards):
    start, split = datetime(2003, 8, 29, 7), datetime(2003, 8, 31, 7)
    given = inputs(start, 5, np.random.default_rng(3).exponential(9, 20), 3)
    deck, state = read_deck(deck_file(cards)), tmp_path / "state.json"
    whole = deck.run(given, day_ends=7, last_observed=start + timedelta(hours=30))
    whole.save_state(state, at=split)
    rest = deck.run(given, day_ends=7, start=split, last_observed=split, state=state)
    assert whole["ZONE.INFW.6"].iloc[8:].all()
    np.testing.assert_array_equal(rest["ZONE.INFW.6"], whole["ZONE.INFW.6"].iloc[8:])
    np.testing.assert_array_equal(deck.run(given, day_ends=7)["ZONE.INFW.6"], whole["ZONE.INFW.6"])
    (saved,) = json.loads(state.read_text())["operations"]
    np.testing.assert_allclose(saved["carryover"]["window_rain"], given["ZONE.RAIM.6"].iloc[6:8] / 25.4, rtol=1e-6)
    assert "DEFAULT VALUES" in whole.listing and "DEFAULT VALUES" not in rest.listing


@pytest.mark.parametrize("cards", [har(), har2()], ids=["har", "har2"])
def test_a_part_of_a_day_is_refused_with_the_nearest_times(deck_file, tmp_path, cards):
    start, within = datetime(2003, 9, 4, 7), datetime(2003, 9, 5, 13)
    deck, given = read_deck(deck_file(cards)), inputs(start, 3)
    for attempt in (
        lambda: deck.run(given, day_ends=7, start=within),
        lambda: deck.run(given, day_ends=7, end=within),
        lambda: deck.run(given, day_ends=7).save_state(tmp_path / "state.json", at=within),
    ):
        with pytest.raises(InputError, match="2003-09-05T07:00 or 2003-09-06T07:00"):
            attempt()


def test_one_card_gives_the_oldest_steps_of_a_long_window(deck_file):
    deck = read_deck(deck_file(har(CARRYOVER, " 0.01" * 12, interval=1, window=14, carryover=1)))
    assert "oldest 12 of the window's 14" in deck.warnings[0].text
    assert " 0.01" * 12 + "\n 0.00 0.00\n" in deck.punch(compat="program")


def test_a_default_carryover_is_punched_as_values(deck_file):
    punched = succeeds("punch", deck_file(har(indexes=-1, carryover=-1)), "--compat", "program").out.splitlines()
    assert punched[3:7] == ["   19    6   12    0    1", SERIES, " 1.00 5.00 2.60" * 2 + " 0.00" * 4, " 0.00 0.00"]


@pytest.mark.parametrize("suffix", [".txt", ".toml"])
def test_an_inherited_window_of_twelve_steps_is_saved(deck_file, tmp_path, suffix):
    old = read_deck(deck_file(har2(CARRYOVER, " 0.10 0.20", interval=2, window=4, carryover=1), "old.txt"))
    read_deck(deck_file(har2(interval=2, window=24))).with_carryover_of(old).save(tmp_path / f"new{suffix}")
    assert " 0.10 0.20" + " 0.00" * 10 + "\n\n" in read_deck(tmp_path / f"new{suffix}").punch(compat="program")


@pytest.mark.parametrize(
    ("cards", "status", "text"),
    [
        (har(curve=21), 0, "placeholder"),
        (har(interval=0), 1, "interval is 0"),
        (har(CARRYOVER, "", window=3, carryover=1), 1, "not a multiple"),
        (har(CARRYOVER, "", interval=1, window=99999, carryover=1), 1, "window is 99999"),
        (har(CARRYOVER[:35] + "61.00", "", carryover=1), 1, "storm_runoff is 61"),
        (har(CARRYOVER, "31.0030.00", carryover=1), 1, "sum of window_rain is 61"),
        (har2(INDEX_SERIES, indexes=1), 0, "25.4 times"),
        (har2(CARRYOVER, "", "CLEAR-TS", interval=2, window=24, carryover=1), 0, "read and ignored"),
        ([card.replace(" 9.50", " 1.50") for card in har2()], 1, "aeidry equals aeiwet"),
        ([card.replace(" 9.50", " 1.20") for card in har2()], 0, "aeidry is below aeiwet"),
    ],
)
def test_messages(deck_file, cards, status, text):
    done = command("check", deck_file(cards), "--cards-only")
    assert done.status == status and text in done.err + done.out


def test_an_undefined_rain_is_the_only_error_shown(deck_file):
    frame = ["TITLE", "    4 1996    4 1996", "DEF-TS", "ZONE       MAPE   24", "ZONE       INFW    6", "END"]
    done = command("check", deck_file([*frame, "CLEAR-TS", "  ZONE     MAPE   24", *har(), "STOP"]))
    assert "ZONE.RAIM.6 is not defined" in done.err and "dimension" not in done.err
