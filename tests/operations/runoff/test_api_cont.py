"""API-CONT beyond its goldens: checks, the clock, states, and other formats. Expected values are worked out here."""

import json
import math

import numpy as np
import pandas as pd
import pytest
from support import DECKS, GOLDEN, command, succeeds

from nwsrfs_ops import InputError, read_deck

CASES = GOLDEN / "api-cont"
AEI = {
    "1": "TUNKHANNOCK CREEK       6       A        RAIM       A        INFW",
    "2": "  AEI                                         APIC AEIS",
    "3": "  A        MAPE 0.90",
    "4": None,
    "5": None,
    "5A": "  A           6  A           6",
    "6": " 1.00 3.90 21.5 .560 .660 1.20      0.82",
    "6A": " .010 0.90 1.10 0.70 0.15 0.35 7.50 10.0 0.93",
    "7": " 9.40 1.30 .980",
    "8": ".9880 .800 3.20 3.60 0.62",
    "9": None,
    "10": " 1.35 1.20 2.10 0.45 4.00",
}
WKN = AEI | {
    "2": "  WKN                                         APIC                PROT",
    "3": None,
    "5A": "  A           6",
    "6": " 1.00 3.90 21.5 .560 .660 1.20 2.00 0.82",
    "6A": " .010 0.90 .160 .020 0.15 0.35 7.50 10.0 0.93",
    "7": "   9.  33.",
}
ATI = AEI | {
    "2": "  ATI FRZE                               FGIX      ATI",
    "3": "                      A        MAT     6     2000.  6.0  1.0",
    "5": f"{'A           6':>65}",
    "5A": "                 A           6",
    "6A": WKN["6A"],
    "7": "  70.   5. 0.20",
    "9": " .100 0.40 0.20 28.0 .080 2.00.0150 0.85",
    "10": " 1.35 1.20 2.10 0.45 30.0 32.0 0.00",
}
COVER = {"2": "  AEI      SASC                               APIC AEIS", "4": "  A          12"}
# The weight of the lapse rate at the day's maximum, for the local hours that end at 1 to 24.
WARMTH = [0.33, 0.27, 0.2, 0.13, 0.07, 0, 0.11, 0.22, 0.33, 0.44, 0.56, 0.67]
WARMTH += [0.78, 0.89, 1, 0.93, 0.87, 0.8, 0.73, 0.67, 0.6, 0.53, 0.47, 0.4]


@pytest.fixture
def write(tmp_path):
    def written(cards, **changes):
        lines = (cards | {name.removeprefix("card_"): text for name, text in changes.items()}).values()
        (tmp_path / "deck.txt").write_text("\n".join(["API-CONT    A", *filter(None, lines)]) + "\n")
        return tmp_path / "deck.txt"

    return written


def weather(deck, day_ends, *, dry=False):
    """Every input of the deck from 20 February 1996, for two weeks."""
    chance, start = np.random.default_rng(1), pd.Timestamp("1996-02-20") + pd.Timedelta(hours=day_ends % 24)
    ranges = {"RAIM": (0, 0 if dry else 9), "MAPE": (1, 5), "MAT": (-12, -2), "SASC": (0, 1)}
    inputs = {}
    for name in deck.inputs:
        _, data_type, hours = name.split(".")
        times = pd.date_range(start, start + pd.Timedelta(days=14), freq=f"{hours}h")[1:]
        inputs[name] = pd.Series(chance.uniform(*ranges[data_type], len(times)).round(2), times)
    return inputs


def forecast(path, start="1996-02-27T07:00", end="1996-03-03T07:00", day_ends=7, dry=False, **options):
    """A forecast run, and its inputs over the same hours."""
    deck = read_deck(path)
    inputs = weather(deck, day_ends, dry=dry)
    result = deck.run(inputs, start=start, end=end, last_observed=start, day_ends=day_ends, **options)
    return result, {name: one[(one.index > start) & (one.index <= end)].to_numpy() for name, one in inputs.items()}


def rows_of(listing):
    lines = listing.split("DAY-HR")[1].splitlines()[1:]
    return [line.split() for line in lines if len(line.split()) == 19]


@pytest.mark.parametrize(
    ("day_ends", "numbers"),
    [
        (24, [58, 59, 60, 60, 61]),  # 29 February and 1 March share a number
        (7, [58, 59, 60, 60, 61]),
        (18, [58, 59, 60, 60, 61]),  # the first step ends at hour 24 of the date on which the day starts
        (19, [59, 60, 60, 61, 62]),
    ],
)
def test_a_day_has_the_number_of_the_date_on_which_its_first_step_ends(write, day_ends, numbers):
    hour = day_ends % 24
    result, _ = forecast(write(WKN), f"1996-02-27T{hour:02}:00", f"1996-03-03T{hour:02}:00", day_ends, dry=True)
    moisture, expected = 1.2, []
    for number in np.repeat(numbers, 4):
        moisture -= (0.09 + 0.07 * math.sin(2 * 3.1416 * (number - 105) / 365)) / 4 * moisture / 1.2
        expected.append(moisture * 25.4)
    np.testing.assert_allclose(result["A.APIC.6"].iloc[:, 2], expected, rtol=2e-6)
    assert [row[5] for row in rows_of(result.listing)] == [f"{number / 7:.1f}" for number in np.repeat(numbers, 4)]


def test_the_evaporation_index_changes_when_the_decks_day_starts(write):
    result, inputs = forecast(write(AEI))
    index, expected = 4.0, []
    for evaporation in inputs["A.MAPE.24"]:
        index = 0.98 * index + 0.9 * evaporation / 25.4
        expected += [index * 25.4] * 4
    np.testing.assert_allclose(result["A.AEIS.6"], expected, rtol=2e-6)
    assert result["A.AEIS.6"].index[0] == pd.Timestamp("1996-02-27T13:00")


@pytest.mark.parametrize("day_ends", [24, 7])
def test_lapse_rates_follow_the_local_hour(write, day_ends):
    hour = day_ends % 24
    result, inputs = forecast(write(ATI), f"1996-02-27T{hour:02}:00", f"1996-03-03T{hour:02}:00", day_ends)
    rates = [np.mean([1 + 5 * WARMTH[(hour + 6 * step + past) % 24] for past in range(6)]) for step in range(20)]
    air = inputs["A.MAT.6"] * 1.8 + 32 - 2 * np.array(rates)
    index, frost, indexes, frosts = 30.0, 0.0, [], []
    for step, temperature in enumerate(air - 32):
        if step % 4 == 0:
            index += 0.2 * (air[step : step + 4].mean() - index)
        frost += -0.1 * math.hypot(temperature, frost) - 0.1 * frost + 0.2 / 4
        indexes.append((index - 32) / 1.8)
        frosts.append(frost / 1.8)
    np.testing.assert_allclose(result["A.ATI.6"], indexes, atol=2e-5)
    np.testing.assert_allclose(result["A.FGIX.6"], frosts, atol=2e-5)


def test_a_forecast_prints_every_step_by_local_time_under_one_heading(write):
    listing = forecast(write(WKN), utc_offset=-5, compat="program")[0].listing
    (heading,) = (line for line in listing.splitlines() if "DETAILED API-CONT OUTPUT" in line)
    assert " 2/1996   TIME ZONE=EST " in heading and f"\n1\n{heading}" not in listing
    times = [" ".join(row[:2]) for row in rows_of(listing)]
    assert len(times) == 20 and times[:3] == ["27 13", "27 19", "28 1"] and times[9:11] == ["29 19", "1 1"]


def test_card_11_limits_a_historical_run_only():
    deck = read_deck(CASES / "ati-series" / "deck.txt")
    assert "DAY-HR" not in deck.run(end="2001-03-31").listing
    assert len(rows_of(deck.run(end="2001-03-31", last_observed="2001-03-01").listing)) == 2 * 59


def test_without_card_11_a_historical_run_prints_each_month(write):
    deck = read_deck(write(WKN))
    assert deck.run(weather(deck, 24)).listing.count("DAY-HR") == 2


@pytest.mark.parametrize("cards", [AEI | COVER, ATI | {"3": ATI["3"].replace(" 6  ", "12  ")}, WKN])
@pytest.mark.parametrize("saved", ["1996-02-28T13:00", "1996-02-29T01:00", "1996-03-01T07:00"])
def test_a_forecast_resumes_exactly_from_a_state_at_any_step(write, tmp_path, cards, saved):
    whole, _ = forecast(write(cards))
    whole.save_state(tmp_path / "state.json", at=saved)
    rest, _ = forecast(write(cards), start=saved, state=tmp_path / "state.json")
    assert not [warning for warning in rest.warnings if "within a day" in warning.text]
    for name, found in rest.items():
        np.testing.assert_array_equal(found, whole[name][whole[name].index > saved], name)


def test_a_longer_output_takes_the_step_that_ends_it(write):
    each_step, _ = forecast(write(AEI), start="1996-02-27T13:00")
    twice_a_day, _ = forecast(write(AEI, card_5A="  A          12  A           6"), start="1996-02-27T13:00")
    assert list(twice_a_day["A.APIC.12"].index.hour[:2]) == [19, 7]
    pd.testing.assert_frame_equal(twice_a_day["A.APIC.12"], each_step["A.APIC.6"][::2], check_freq=False)


def test_an_unfinished_day_repeats_the_evaporation_with_a_warning(write):
    result, inputs = forecast(write(AEI), end="1996-02-28T19:00")
    first = 0.98 * 4 * 25.4 + 0.9 * inputs["A.MAPE.24"][0]
    np.testing.assert_allclose(result["A.AEIS.6"].iloc[3:5], [first, 0.98 * first + 0.9 * inputs["A.MAPE.24"][0]], 1e-6)
    (warning,) = (warning for warning in result.warnings if "within a day" in warning.text)
    assert "A.MAPE.24" in warning.text and "1996-02-29T07:00" in warning.hint


def test_an_unfinished_day_takes_the_mean_of_its_temperatures(write):
    result, inputs = forecast(write(ATI, card_3=ATI["3"][:40]), end="1996-02-27T19:00")
    start = (30 - 32) / 1.8
    np.testing.assert_allclose(result["A.ATI.6"], start + 0.2 * (inputs["A.MAT.6"].mean() - start), atol=1e-5)
    assert any("estimates the values of A.MAT.6" in warning.text for warning in result.warnings)


@pytest.mark.parametrize(
    ("cards", "series", "index"),
    [(AEI | COVER, "A.AEIS.6", 4 * 25.4), (ATI | {"3": ATI["3"][:38] + "24"}, "A.ATI.6", -2 / 1.8)],
)
def test_a_run_without_any_daily_value_keeps_the_index(write, cards, series, index):
    result, _ = forecast(write(cards), end="1996-02-27T13:00")
    np.testing.assert_allclose(result[series], [index], rtol=1e-5)


@pytest.mark.parametrize(
    ("cards", "changes", "said"),
    [
        (AEI, {"3": "  A        MAPE"}, "columns 16-20: error: peadj is 0, and must be above 0"),
        (AEI, {"6": AEI["6"].replace("21.5", " 3.5")}, "columns 11-15: error: aixd is 3.5, and must be at least aixw"),
        (AEI, {"6A": AEI["6A"].replace("0.70", "0.00")}, "error: pen is 0, and must be above 0"),
        (AEI, {"8": "1.000 .800 3.20 3.60 0.62"}, "error: bfpk is 1, and must be above 0 and below 1"),
        (AEI, COVER | {"6A": AEI["6A"][:40]}, "error: apiks is 0, and must be from apik (0.9) to 1"),
        (AEI, {"10": AEI["10"][:20]}, "error: season_index is 0, and must be from aein (1.3) to aeix (9.4)"),
        (AEI, {"10": " 11.0" + AEI["10"][5:]}, "error: api is 11, and must be from 0 to apix (10)"),
        (WKN, {"7": "  33.  33."}, "error: wkd is 33, and must be another week than wkw"),
        (ATI, {"10": " 1.35 1.20 2.10 0.45 30.0 33.0"}, "error: fi is 33, and must be at most 32"),
        (AEI, {"7": " 4.00 4.00 .980"}, "warning: aeix equals aein"),
        (ATI, {"9": ATI["9"].replace("2.00", "0.00")}, "warning: cp is 0"),
        (ATI, {"3": ATI["3"].replace(" 1.0", "-1.0")}, "columns 56-60: warning: A lapse rate is negative"),
        (ATI, {"3": ATI["3"].replace(" 6  ", "12  ")}, "warning: Frozen ground takes each 12-hour temperature"),
        (AEI, {"2": f"{'  AEI           SWE':46}APIC AEIS", "4": f"{'A           6':>30}"}, "only above 10 inches"),
        (WKN, {"2": WKN["2"][:51] + "AEIS"}, "warning: The series of type AEIS is not written, because WKN has no"),
        (AEI, {"2": f"{'  AEI                     SQIN':46}APIC AEIS", "5": f"{'A':>13}"}, "warning: Without an area"),
        (AEI, {"1": AEI["1"][:61]}, "warning: The total runoff is not written"),
        (AEI, {"6": WKN["6"]}, "note: cs is 2, but the operation ignores this value"),
    ],
)
def test_a_doubtful_value_is_named(write, cards, changes, said):
    done = command("check", write(cards | changes))
    assert said in done.err and done.status == ("error" in said)


@pytest.mark.parametrize("cards", [AEI, AEI | COVER, WKN, ATI])
def test_sound_cards_get_no_message(write, cards):
    assert read_deck(write(cards)).warnings == []


def test_the_listing_has_one_error_for_all_parameters_and_one_for_the_carryover(tmp_path):
    text = (CASES / "ati-series" / "deck.txt").read_text()
    (tmp_path / "deck.txt").write_text(text.replace(".9850 .800", "1.000 1.00").replace(" 1.00 0.70", "-1.00-1.00"))
    done = command("run", tmp_path / "deck.txt", "--data-dir", CASES / "ati-series", "--out", tmp_path / "out")
    listing = (tmp_path / "out" / "listing.txt").read_text()
    assert done.err.count(": error: ") == 4
    assert listing.count("OF THE PARAMETER VALUES FOR") == listing.count("OF THE CARRYOVER VALUES FOR") == 1


def test_a_division_of_zero_by_zero_ends_the_run(write):
    with pytest.raises(InputError, match="The runoff cannot be computed at 1996-02-27T13:00"):
        forecast(write(AEI, card_7=" 4.00 4.00 .980"))


def test_absurd_rain_ends_the_run(write):
    with pytest.raises(InputError, match="far beyond any real rain at 1996-02-27T13:00"):
        forecast(write(WKN, card_6="1.E20" + WKN["6"][5:]))


def test_only_the_program_leaves_out_a_blank_card_11(tmp_path):
    text = (CASES / "ati-series" / "deck.txt").read_text()
    (tmp_path / "deck.txt").write_text(text.replace("    6 2001    6 2001", ""))
    assert succeeds("punch", tmp_path / "deck.txt").out.endswith("42.0\n\nSTOP\n")
    done = succeeds("punch", tmp_path / "deck.txt", "--compat", "program")
    assert done.out.endswith("42.0\nSTOP\n") and "without card 11" in done.err


def test_a_segments_report_has_the_column_aiadj(write):
    lines = succeeds("print", write(AEI), "--compat", "program").out.splitlines()
    assert "+" + "AIADJ".rjust(90) in lines and "+" + "0.00".rjust(90) in lines


def test_a_state_does_not_fit_another_season_option(write, tmp_path):
    forecast(write(AEI), end="1996-02-28T07:00")[0].save_state(tmp_path / "state.json")
    with pytest.raises(InputError, match="season"):
        forecast(write(ATI), start="1996-02-28T07:00", state=tmp_path / "state.json")


def test_a_version_1_document_with_its_raw_cards_runs(tmp_path):
    case = CASES / "ati-series"
    succeeds("convert", case / "deck.txt", "--to", "json", "-o", tmp_path / "deck.json")
    document = json.loads((tmp_path / "deck.json").read_text())
    cards = (case / "operation.txt").read_text().splitlines()[1:]
    document = {key: document[key] for key in ("format", "kind", "title", "period", "series")}
    document |= {"version": 1, "operations": [{"identifier": "API-CONT", "name": "ELKW2", "cards": cards}]}
    (tmp_path / "deck.json").write_text(json.dumps(document))
    found = read_deck(tmp_path / "deck.json").run(data_dir=case)["ELKW2.INFW.12"]
    np.testing.assert_array_equal(found, read_deck(case / "deck.txt").run()["ELKW2.INFW.12"])


@pytest.mark.parametrize("target", ["fews", "nwrfc", "nextgen"])
def test_a_target_that_cannot_hold_it_says_so(target, tmp_path):
    text = (DECKS / "cedar" / "deck.txt").read_text()
    soil = text[text.index("SAC-SMA     LOWER") : text.index("$\n$ LOCAL FLOW")]
    card_1 = "CEDAR LOWER ZONE        6       CEDARL   RAIM       CEDARL   INFW"
    cards = ["API-CONT    LOWER", card_1, "  WKN", *(WKN[label] for label in ("6", "6A", "7", "8", "10"))]
    text = text.replace(soil, "\n".join(cards) + "\n").replace("    9 1997", "   10 1994", 1)
    (tmp_path / "deck.txt").write_text(text)
    options = ["--data-dir", DECKS / "cedar"] if target == "nextgen" else []
    done = succeeds("convert", tmp_path / "deck.txt", "--to", target, *options, "-o", tmp_path / "out")
    assert [line for line in done.err.splitlines() if "warning" in line and "API-CONT" in line]
    assert command("convert", CASES / "ati-series" / "deck.txt", "--to", target, "-o", tmp_path / "none").status == 1
