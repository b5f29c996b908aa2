"""STAGE-Q, beyond what its golden cases show."""

import json

import numpy as np
import pandas as pd
import pytest
from support import GOLDEN, command, succeeds

from nwsrfs_ops import read_deck

POINTS = " 1.0 10. 2.0 40. 4.0 160.\n"
SECTION = " 100. 30. 103. 45. 106. 90. 110. 300.\n"


def rating(card_3="3 0 9. 9.", card_4="3. 100. 0.5", rest=POINTS):
    return f"DEF-RC\nID GAGE ADD\n 'TOWN' 'RIVER' 41. 76.\n M {card_3}\n {card_4}\n{rest}END\n"


WITH_SECTION = rating("3 4 9. 9.", rest=POINTS + SECTION + " 0. 0.0005\n")
WITH_TABLE = rating("3 4 9. 9.", rest=POINTS + SECTION + " 0. 0.0005 2.\n      0.03      0.03      0.05      0.06\n")
WITH_LOOP = rating("3 4 9. 9. LOOP", rest=POINTS + SECTION + " 0. 0.0005\n 2. 10. 160. 1. 4. -999 -999 0\n")


def operation(direction=1, carryover="", flow_type="QIN"):
    first = f"TOWN                  GAGE             {direction}" + " RDCO" * bool(carryover)
    return f"STAGE-Q     A\n{first}\n  G        STG     6  G        {flow_type:4}    6\n{carryover}"


def deck_file(folder, text):
    (folder / "deck.txt").write_text(text)
    return folder / "deck.txt"


def series(values, start="2000-01-30T06:00"):
    return pd.Series(values, pd.date_range(start, periods=len(values), freq="6h"), float)


def run(folder, text, name, values, **options):
    return read_deck(deck_file(folder, text)).run({name: series(values)}, **options)


def saved_carryover(result, folder, at):
    result.save_state(folder / "state.json", at=at)
    (found,) = (part for part in _tables(json.loads((folder / "state.json").read_text())) if "missing_steps" in part)
    return [float(found[name]) for name in ("previous_stage", "previous_discharge", "change", "missing_steps")]


def _tables(part):
    if isinstance(part, dict):
        yield part
    for inner in part.values() if isinstance(part, dict) else part if isinstance(part, list) else ():
        yield from _tables(inner)


def test_each_kind_of_warning_is_told_once_and_listed_for_each_month(tmp_path):
    result = run(tmp_path, rating() + operation(), "G.STG.6", [1, 0.2, 5, 1, 1, 1, 1, 1, 0.1, 5, 13, 1])
    assert [message.text.partition(" This happens ")[2] for message in result.warnings] == [
        "at 2 steps, first at 2000-01-30T12:00.",
        "at 2 steps, first at 2000-01-30T18:00.",
        "at 2000-02-01T18:00.",
    ]
    assert result["G.STG.6"].iloc[[1, 10]].tolist() == [0.5, 4]
    assert result["G.QIN.6"].iloc[[1, 10]].tolist() == pytest.approx([2.5, 480])
    assert result.listing.count("ABOVE THE TOP OF RATING CURVE") == 2


@pytest.mark.parametrize(
    ("at", "expected"),
    [
        ("2000-01-30T06:00", [1, 10, 3, 2.01 + 1 + 0.01]),
        ("2000-01-30T12:00", [2, 40, 30 / 4.01, 0.01]),
        ("2000-01-31T06:00", [4, 160, 120 / 2, 1.01]),
    ],
)
def test_a_state_within_a_forecast_is_rebuilt_from_the_series(tmp_path, at, expected):
    text = rating() + operation(carryover="      1.00       10.      3.00         2\n")
    result = run(tmp_path, text, "G.STG.6", [None, 2, None, 4, None, 1, 1, 1], last_observed="2000-01-30T12:00")
    assert saved_carryover(result, tmp_path, at) == pytest.approx(expected)


def test_a_resumed_run_goes_on_with_the_last_search(tmp_path):
    flows = {"G.QIN.6": series([170, 900, 200, 2500, 180, 1500, 165, 700, 3000, 190, 1200, 400])}
    deck = read_deck(deck_file(tmp_path, WITH_SECTION + operation(2)))
    whole = deck.run(flows)
    for steps in range(1, 12):
        at = flows["G.QIN.6"].index[steps - 1].isoformat()
        whole.save_state(tmp_path / "state.json", at=at)
        rest = deck.run(flows, start=at, state=tmp_path / "state.json")
        np.testing.assert_array_equal(rest["G.STG.6"], whole["G.STG.6"][steps:])


def test_a_loop_starts_afresh_each_month_but_once_in_a_forecast(tmp_path):
    stages = np.linspace(1.2, 4, 12)
    steady = run(tmp_path, WITH_SECTION + operation(), "G.STG.6", stages)["G.QIN.6"]
    for options, afresh in (({}, [0, 8]), ({"last_observed": "2000-01-31T06:00"}, [0])):
        looped = run(tmp_path, WITH_LOOP + operation(), "G.STG.6", stages, **options)["G.QIN.6"]
        assert np.flatnonzero(np.isclose(looped, steady, rtol=1e-4)).tolist() == afresh


BELOW_THE_DATUM = " -5. 30. -2. 45. 1. 90. 5. 300.\n 0. 0.0005 0.08\n"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (WITH_LOOP + operation(), "ignores the carryover"),
        (WITH_TABLE + operation(), "rest of its table"),
        (rating("2 0 9. 9. INT=LIN", "-2. 100. -3.", " -3. 10. -1. 40.\n") + operation(), "is not positive"),
        (rating("3 4 9. 9.", "3. -5. 0.5", POINTS + BELOW_THE_DATUM) + operation(), "gage zero of GAGE is negative"),
        (rating("3 0 9. 9. OFF=1", rest=POINTS + " 2.0005 0.4\n") + operation(2), "just above a point"),
    ],
    ids=["loop", "table", "negative", "datum", "offset"],
)
def test_check_warns_of_the_originals_faults(tmp_path, text, words):
    assert words in " ".join(succeeds("check", "--cards-only", deck_file(tmp_path, text)).err.split())


@pytest.mark.parametrize("text", [rating() + operation(), WITH_SECTION + operation(), WITH_TABLE + operation(2)])
def test_check_is_silent_otherwise(tmp_path, text):
    assert "warning:" not in succeeds("check", "--cards-only", deck_file(tmp_path, text)).err


def test_gaps_may_not_go_into_a_type_without_them(tmp_path):
    done = command("check", "--cards-only", deck_file(tmp_path, rating() + operation(flow_type="QINE")))
    assert done.status == 1
    assert "STG may hold missing values" in done.err


def test_a_fault_of_the_input_is_told_once():
    done = command("check", GOLDEN / "stage-q" / "error-undefined-series" / "deck.txt")
    assert done.err.count("is not defined") == 1


def test_without_its_rating_it_is_punched_but_not_run(tmp_path):
    deck = deck_file(tmp_path, operation())
    assert "GAGE" in succeeds("punch", deck).out
    series([1, 2, 3, 4]).rename("value").to_csv(tmp_path / "a.csv", index_label="time")
    done = command("run", deck, "--series", f"G.STG.6={tmp_path / 'a.csv'}", "--out", tmp_path / "out")
    assert done.status == 1
    assert "The rating GAGE is not defined, so STAGE-Q cannot run." in done.err


def test_a_released_document_with_raw_cards_runs(tmp_path):
    """Release 4defe1c passed over DEF-RC, and kept STAGE-Q as cards."""
    (tmp_path / "deck.toml").write_text(f"""
format = "nwsrfs-ops deck"
version = 1
kind = "mcp3"
title = "OLD"
passed_over = {json.dumps(rating().splitlines())}
period = {{first_month = 1, first_year = 2000, last_month = 1, last_year = 2000}}
series = [
    {{id = "G", type = "STG", interval = 6, role = "INPUT", file_type = "CARD", file = "a.csv"}},
    {{id = "G", type = "QIN", interval = 6}},
]
operations = [{{identifier = "STAGE-Q", name = "A", cards = {json.dumps(operation().splitlines()[1:])}}}]
""")
    result = read_deck(tmp_path / "deck.toml").run({"G.STG.6": series([3] * 124, "2000-01-01T06:00")})
    np.testing.assert_allclose(result["G.QIN.6"], 90, rtol=1e-5)
