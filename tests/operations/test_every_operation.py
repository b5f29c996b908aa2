"""Properties that hold for every operation, tried on every golden deck."""

import json
import random
from datetime import timedelta

import numpy as np
import pandas as pd
import pytest
from support import command, golden_decks, succeeds

from nwsrfs_ops import read_deck

DECKS = golden_decks()
each_deck = pytest.mark.parametrize("name", DECKS)


def split_run(deck, day, folder):
    before = deck.run(end=day, compat="program")
    before.save_state(folder / "state.json")
    return before, deck.run(start=day + timedelta(days=1), state=folder / "state.json", compat="program")


def days_of(deck):
    first, last = deck.period
    return [first + timedelta(days=number) for number in range((last - first).days)]


@each_deck
def test_a_run_split_at_a_months_end_equals_the_unbroken_run(name, tmp_path):
    deck = read_deck(DECKS[name])
    month_ends = [day for day in days_of(deck) if (day + timedelta(days=1)).day == 1]
    if not month_ends:
        pytest.skip("the case has one month")
    whole = deck.run(compat="program")
    for day in random.Random(name).sample(month_ends, min(len(month_ends), 3)):
        before, after = split_run(deck, day, tmp_path)
        for series in whole:
            np.testing.assert_array_equal(
                np.concatenate([before[series], after[series]]), whole[series], f"{series} {day}"
            )
        assert after.punch() == whole.punch()


# The original computes a month at a time, so a split acts as one more month's end. These decks then differ.
ROUNDED_BY_A_SPLIT = [
    # SAC-SMA starts its ET curve anew, where it otherwise adds each day's slope, and cuts contents to their capacities.
    *("sac-sma/all-impervious", "sac-sma/daily-side", "sac-sma/dry-start", "sac-sma/frozen-ground"),
    *("sac-sma/hourly-urban", "sac-sma/wet-start", "basins/cedar"),
    "waterbal/english",
    # LAG/K counts a variable lag's hours from the start, and converts its storage there and back.
    *("lag-k/lag-only-in-place", "lag-k/loss-variable-k", "lag-k/mean-inflow", "lag-k/variable-english"),
    "lag-k/warnings",
]
CHANGED_IN_THE_MONTH_OF_A_SPLIT = [
    # CHANGE-T shapes the last day without the next one, and adjusts the volumes of each part alone.
    *("change-t/daily-to-inst", "change-t/daily-to-inst-flashy", "change-t/daily-to-inst-missing"),
    *("change-t/daily-to-inst-overrun", "change-t/daily-to-inst-restart"),
    # CHANGE-T and NOMSNG do not interpolate over a gap that reaches the end.
    *("change-t/same-interval", "nomsng/hold-and-recede", "nomsng/initial-carryover", "nomsng/interpolate"),
    # ADJUST-Q blends no observation backwards across the end, and fits the daily means of each part alone.
    *("adjust-q/blend-over-months", "adjust-q/both", "adjust-q/daily-means-dry", "adjust-q/dry-spells"),
    "adjust-q/forecast-both",
]
# STAGEREV and ADJUST-H keep their limits in the first five days of each part. stage/test_tidal.py tries short runs.
STARTED_ANEW_BY_A_SPLIT = ["adjust-h/forecast", "stagerev/forecast-gaps", "stagerev/week"]
# A loop rating starts each part on the single-valued curve.
STARTED_ANEW_BY_A_SPLIT += [name for name in DECKS if name.startswith("ratings/loop")]
SOIL_AND_FLOW_TYPES = ("INFW", "ROCL", "SMZC", "FGIX", "SQIN", "SQME")
ROUNDING = 2e-5  # of a series' largest value


def splits_inside_a_month(name, folder):
    """For each of two splits: its day, each series with its two parts joined, and the second part's result."""
    deck = read_deck(DECKS[name])
    for day in (days_of(deck)[0], random.Random(name).choice(days_of(deck))):
        before, after = split_run(deck, day, folder)
        assert "COMPLETION CODE" in before.listing and "COMPLETION CODE" in after.listing
        yield day, {series: pd.concat([before[series], after[series]]) for series in before}, after


def days_covered(series):
    """The day in which each interval lies. A stamp at midnight ends the day before."""
    return (series.index - timedelta(hours=1)).normalize()


@pytest.mark.parametrize(
    "name", sorted(DECKS.keys() - {*ROUNDED_BY_A_SPLIT, *CHANGED_IN_THE_MONTH_OF_A_SPLIT, *STARTED_ANEW_BY_A_SPLIT})
)
def test_a_run_split_inside_a_month_equals_the_unbroken_run(name, tmp_path):
    whole = read_deck(DECKS[name]).run(compat="program")
    for day, joined, after in splits_inside_a_month(name, tmp_path):
        for series in whole:
            np.testing.assert_array_equal(joined[series], whole[series], f"{series} {day}")
        assert after.punch() == whole.punch()


@pytest.mark.parametrize("name", ROUNDED_BY_A_SPLIT)
def test_a_split_changes_later_soil_contents_and_flows_by_rounding(name, tmp_path):
    whole, differs = read_deck(DECKS[name]).run(compat="program"), False
    for day, joined, _ in splits_inside_a_month(name, tmp_path):
        for series, expected in whole.items():
            found, earlier = joined[series], days_covered(expected).date <= day
            np.testing.assert_array_equal(found[earlier], expected[earlier], f"{series} {day}")
            may_differ = series.split(".")[1] in SOIL_AND_FLOW_TYPES
            tolerance = ROUNDING * np.nanmax(np.abs(expected.to_numpy())) if may_differ else 0
            np.testing.assert_allclose(found, expected, rtol=0, atol=tolerance, err_msg=f"{series} {day}")
            differs |= not np.array_equal(found, expected, equal_nan=True)
    assert differs, "the runs are now equal, so take this deck off the list"


@pytest.mark.parametrize("name", CHANGED_IN_THE_MONTH_OF_A_SPLIT)
def test_a_split_changes_only_its_own_month(name, tmp_path):
    whole, differs = read_deck(DECKS[name]).run(compat="program"), False
    for day, joined, after in splits_inside_a_month(name, tmp_path):
        for series, expected in whole.items():
            found, other_months = joined[series], days_covered(expected).strftime("%Y-%m") != f"{day:%Y-%m}"
            assert other_months.any()
            np.testing.assert_array_equal(found[other_months], expected[other_months], f"{series} {day}")
            differs |= not np.array_equal(found, expected, equal_nan=True)
        assert after.punch() == whole.punch()
    assert differs, "the runs are now equal, so take this deck off the list"


# Where the original's punch does not read back as it stands: a text in the first punch, and the same in the second.
PUNCHED_AGAIN = {
    # With English units the carryover is punched in them, but read as metric.
    "delta-ts/english": ("YES3182.08667", "YES10439.9170"),
    "delta-ts/xunt": ("YES291.349548", "YES10289.0381"),
    # The conversion from CFS and back changes the last bit.
    "lag-k/loss-variable-k": ("10594.529", "10594.528"),
    # Counts are stored with 0.01 added, and punched with it.
    "tatum/four-layers": ("4.010     7.010    12.010     1.010", "4.020     7.020    12.020     1.020"),
    "tatum/no-carryover": ("1.010     1.010", "1.020     1.020"),
    "tatum/one-layer-point": ("10.010", "10.020"),
}
PUNCHED_AGAIN_BY_THE_PROGRAM = PUNCHED_AGAIN | {
    # The count of steps is punched beyond the columns from which it is read.
    "nomsng/empty-months": ("9.00    2", "9.00    0"),
    "nomsng/initial-carryover": ("2.35    3", "2.35    0"),
}


# DEF-RC reads 0.9 and 0.90 as numbers that differ in their last bit.
RESPELLED_BY_THE_PUNCH = ("ratings/update",)


def replaced(text, change):
    """`text` with the old text of `change`, if there is one, replaced by its new text."""
    if change is None:
        return text
    assert text.count(change[0]) == 1
    return text.replace(*change)


@each_deck
@pytest.mark.parametrize("compat", ["manual", "program"])
def test_punched_cards_read_back(name, compat, tmp_path):
    first = succeeds("punch", DECKS[name], "--compat", compat)
    (tmp_path / "deck.txt").write_text(first.out)
    second = command("punch", tmp_path / "deck.txt", "--compat", compat)
    if "cannot be read back" in first.err:
        assert second.status == 1
        return
    assert second.status == 0, second.err
    change = (PUNCHED_AGAIN if compat == "manual" else PUNCHED_AGAIN_BY_THE_PROGRAM).get(name)
    assert second.out == replaced(first.out, change)
    loses_carryover = change and name.startswith(("delta-ts/", "nomsng/"))
    if "drop digits" not in first.err and not loses_carryover:
        expected = read_deck(DECKS[name]).run(compat=compat)
        found = read_deck(tmp_path / "deck.txt").run(compat=compat, data_dir=DECKS[name].parent)
        last_bits = 1e-6 if name in RESPELLED_BY_THE_PUNCH else 0
        for series in expected:
            np.testing.assert_allclose(found[series], expected[series], rtol=last_bits, err_msg=series)


# SNOW-17 moves sbaesc to the depletion curve. At sb / accmax = 205 / 330, that lies between 0.67 and 0.77: at 0.69.
REDEFINED_CARDS = {"snow-17/rsel-percent-snow": ("  205  .72", "  205  .69")}
# Their rules compute each value anew: as a deficit, a rescaled residual, or liquid up to its capacity.
ROUNDED_BY_A_TRANSFER = ("LAY-COEF", "SAC-SMA", "SNOW-17")


@each_deck
def test_a_deck_redefined_by_itself_keeps_its_cards(name):
    expected = replaced(read_deck(DECKS[name]).punch(), REDEFINED_CARDS.get(name))
    assert succeeds("redefine", DECKS[name], DECKS[name]).out == expected


@each_deck
def test_a_deck_redefined_by_itself_keeps_the_state_of_a_run(name, tmp_path):
    deck, old, new = read_deck(DECKS[name]), tmp_path / "old.json", tmp_path / "new.json"
    deck.run(end=days_of(deck)[len(days_of(deck)) // 2]).save_state(old)
    succeeds("redefine", DECKS[name], DECKS[name], "--load-state", old, "--save-state", new)
    for before, after in zip(*(json.loads(path.read_text())["operations"] for path in (old, new)), strict=True):
        expected = before["carryover"]
        if before["identifier"] in ROUNDED_BY_A_TRANSFER:
            expected = {key: pytest.approx(value, rel=1e-6, abs=0) for key, value in expected.items()}
        elif before["identifier"] == "CONS_USE":  # its rule is to take the new cards' storage
            expected["storage"] = pytest.approx(deck.parameters[f"CONS_USE.{before['name']}.storage"])
        elif before["identifier"] == "STAGE-Q":  # its rule copies card 3's values, and not what a search left over
            expected |= {"search_residual": 0, "search_elevation": 0}
        elif name == "lag-k/lag-only-in-place":  # the run leaves two pairs, and further slots keep the new cards' pairs
            expected["lag_flows"][2], expected["lag_hours"][2] = 14.5, 18
        assert after == before | {"carryover": expected}


def damaged(lines, chance):
    """`lines` with one operation card changed as a slip or a hostile file might."""
    row = chance.randrange(lines.index("END") + 1, len(lines) - 1)
    card, column = lines[row], chance.randrange(max(len(lines[row]), 1))
    text = chance.choice(["0", "-", "9", "99999", "     ", "-1", "1E30", "X", ".", " 0", "1E-30"])
    changes = [[], [card, card], [" " + card], *[[card[:column] + text + card[column + len(text) :]]] * 9]
    return lines[:row] + chance.choice(changes) + lines[row + 1 :]


@each_deck
def test_damaged_cards_give_a_run_or_a_message(name, tmp_path):
    chance, lines = random.Random(name), DECKS[name].read_text().splitlines()
    for _ in range(4):
        (tmp_path / "deck.txt").write_text("\n".join(damaged(lines, chance)))
        done = command("run", tmp_path / "deck.txt", "--data-dir", DECKS[name].parent, "--out", tmp_path / "out")
        assert done.status == (": error: " in done.err)
