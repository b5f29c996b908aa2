"""The snow and runoff operations and CHANLOSS in forecasts, on days that end at 07:00, and in parts of days.

original_forecasts.json is the output of the original routines EX1, EX8 and EX19 (gfortran 12), called once as the
forecast program calls them, with LOCAL 7, on the inputs of golden cases. A series is given as the start of its SHA-256.
"""

import json
import re
from datetime import date, datetime, timedelta
from functools import cache
from hashlib import sha256
from pathlib import Path

import numpy as np
import pytest
from support import GOLDEN

from nwsrfs_ops import InputError, read_deck
from nwsrfs_ops.hydro import SnowParameters, SnowState, SoilContents, SoilParameters, channel_loss, sac_sma, snow17

ORIGINAL = json.loads(Path(__file__).with_name("original_forecasts.json").read_text())
SNOW = SnowParameters(900, 45, 1.1, 1.05, 0.25, 0.06, 0, 0.15, 0.2, 0, 1, 0, 0, np.arange(1, 10) / 10)
SOIL = SoilParameters(50, 40, 0.3, 60, 2, 150, 40, 100, 0.1, 0.01, 0.2)


@cache
def golden(case):
    """A case's deck, and its inputs moved to days that end at 07:00."""
    deck = read_deck(GOLDEN / case / "deck.txt")
    result = deck.run()
    inputs = {name: result[name] for name in deck.inputs}
    if case.startswith("chanloss"):  # it changes its input
        name = deck.inputs[0]
        given = np.loadtxt(GOLDEN / case / "input" / f"{name}.csv", np.float32, delimiter=",", skiprows=1, usecols=1)
        inputs[name] = inputs[name].where(inputs[name] < 0, given)
    return deck, {name: series.shift(7, freq="h") for name, series in inputs.items()}


def run(case, start, end, deck=None, **options):
    own, inputs = golden(case)
    return (deck or own).run(inputs, start=start, end=end, day_ends=7, compat="program", **options)


def saved(result, path, at=None):
    """The carryover of a result's one operation, as its state file has it."""
    result.save_state(path, at=at)
    operations = json.loads(path.read_text())["operations"]
    return operations[0]["carryover"] if operations else {}


@pytest.mark.parametrize("original", ORIGINAL, ids=lambda one: f"{one['case']} to {one['end']}")
def test_a_forecast_equals_one_call_of_the_original(original, tmp_path):
    result = run(original["case"], original["start"], original["end"], last_observed=original["last_observed"])
    for name, digest in original["series"].items():
        assert sha256(result[name].to_numpy("<f4").tobytes()).hexdigest()[:16] == digest, name
    assert saved(result, tmp_path / "end") == original["state"]
    assert saved(result, tmp_path / "within", original["state_at"]) == original["state_within"]
    assert "\n".join(original["printed"]) in "\n".join(map(str.rstrip, result.listing.splitlines()))


@pytest.mark.parametrize(
    ("case", "start", "split", "end"),
    [
        ("rsnwelev/initial-level", 6, 42, 90),
        ("snow-17/hourly-lapse", 6, 42, 90),
        ("sac-sma/snow-cover", 6, 30, 90),
        ("unit-hg/metric", 6, 12, 18),
        ("baseflow/coefficient-series", 12, 24, 36),
        ("chanloss/percent-pe-diurnal", 6, 30, 84),
        ("cons-use/temperature", 0, 24, 72),
    ],
)
@pytest.mark.parametrize("forecast", [True, False], ids=["forecast", "historical"])
def test_a_run_goes_on_from_a_state_saved_within_another(case, start, split, end, forecast, tmp_path):
    first = datetime.combine(golden(case)[0].run().start, datetime.min.time())
    start, split, end = (first + timedelta(hours=7 + hours) for hours in (start, split, end))
    options = {"last_observed": split} if forecast else {}
    whole = run(case, start, end, **options)
    whole.save_state(tmp_path / "state", at=split)
    rest = run(case, split, end, state=tmp_path / "state", **options)
    assert rest.listing
    for name, series in rest.items():
        # SAC-SMA's ET curve and BASEFLOW's receding part are rounded afresh at the start of a call.
        np.testing.assert_allclose(series, whole[name][whole[name].index > split], rtol=1e-6, atol=1e-6, err_msg=name)


def test_consumptive_use_needs_whole_days():
    first = golden("cons-use/temperature")[0].run().start
    with pytest.raises(InputError, match="within a step of 24 hours"):
        run("cons-use/temperature", f"{first}T13:00", first + timedelta(days=3))


def test_baseflow_recedes_through_a_forecast_without_rounding_at_a_months_end():
    flows = run("baseflow/recession-english", "1990-10-01", "1990-12-31", last_observed="1990-10-05")["DARO1.SQIN.6"]
    constant, total = np.float32([45, 820]) * np.float32(0.028317)
    factors = np.full(len(flows), float(np.float32(0.965)) ** 0.25, np.float32)
    np.testing.assert_array_equal(flows, constant + np.cumprod(np.append(total - constant, factors))[1:])


def updating_deck(folder, *, segment, update=True):
    text = (GOLDEN / "snow-17/update/deck.txt").read_text()
    if segment:
        cards = re.sub(r"CARD\ninput/(\w+)\.(\w+).*", r"FPDB\n\1      \2", text[text.index("DEF-TS") :])
        head = "SEGDEF\nIDENTIFIER  BLKI1        42.80    111.50\nTITLE     TRIAL\nUPSTREAM\nDOWNSTREAM\n"
        text = f"{head}{cards}END\nSTOP\n"
    (folder / "deck.txt").write_text(text if update else text.replace("    UPDATE\n", "\n"))
    return read_deck(folder / "deck.txt")


def snow_water(deck, **options):
    return run("snow-17/update", "1985-10-01", "1986-04-30", deck, **options)["BLKI1.SWE.12"]


def test_snow_is_updated_only_up_to_the_last_observed_time():
    deck, inputs = golden("snow-17/update")
    last = "1986-01-31T07:00"
    seen = {name: one.where(one.index <= last) if "SOMI1" in name else one for name, one in inputs.items()}
    without_later = deck.run(seen, start="1985-10-01", end="1986-04-30", last_observed="1986-04-30", day_ends=7)
    assert snow_water(deck, last_observed=last).equals(without_later["BLKI1.SWE.12"])
    assert not snow_water(deck, last_observed=last).equals(snow_water(deck, last_observed="1986-04-30"))


def test_update_on_card_1_decides_in_a_forecast_whatever_the_kind_of_deck(tmp_path):
    water = {
        (segment, update, forecast): snow_water(
            updating_deck(tmp_path, segment=segment, update=update), last_observed="1986-03-31" if forecast else None
        )
        for segment in (True, False)
        for update in (True, False)
        for forecast in (True, False)
    }
    for update in (True, False):
        assert water[True, update, True].equals(water[False, update, True])
    assert not water[True, True, True].equals(water[True, False, True])
    assert water[True, True, False].equals(water[False, False, False])


@pytest.mark.parametrize("case", ["sac-sma/snow-cover", "chanloss/percent-pe-diurnal"])
def test_the_previous_pe_counts_in_a_run_that_ends_within_its_first_day(case):
    deck = golden(case)[0]
    name, day = next(name for name in deck.parameters if name.endswith(".previous_pe")), deck.run().start
    before, after = (run(case, day, f"{day}T19:00", one) for one in (deck, deck.with_parameters({name: 9.0})))
    assert not any("no effect" in warning.text for warning in after.warnings)
    assert not before.to_frame().equals(after.to_frame())


@pytest.mark.parametrize("changes", [{}, {"latitude": 60}, {"melt_weights": np.sin(np.arange(12) * np.pi / 12)}])
def test_the_melt_season_of_a_long_forecast_follows_the_calendar(changes):
    days, snow = 1200, SNOW._replace(**changes)
    forecast, history = (
        snow17(
            np.zeros(days), np.ones(days), snow, start="1991-03-31", interval=24, state=SnowState(we=9e3), forecast=kind
        )
        for kind in (True, False)
    )
    assert (len(forecast.monthly_sums), len(history.monthly_sums)) == (1, 41)
    melts = -np.diff(forecast.water_equivalent), -np.diff(history.water_equivalent)
    np.testing.assert_allclose(*melts, atol=0.1)  # of 1 to 4.2 MM a day


def test_the_lapse_rate_goes_by_the_local_hour():
    # The period from 12:00 to 18:00 has the rate of 15:00, which takes 1000 M up to 1 DEGC or just below it.
    high = SNOW._replace(elev=1500, taelev=500, lapse_max=0.9, lapse_min=0.3)
    for clock in ({"first_hour": 12}, {"day_ends": 12}, {"first_hour": 18, "day_ends": 18}):
        for air, snowfall in ((9.9, 11), (10.1, 0)):
            result = snow17([10], [air], high, start="1990-01-15", **clock)
            assert result.monthly_sums["snowfall"] == pytest.approx(snowfall)


def test_the_soils_demand_goes_by_the_local_hour():
    clock = {"first_hour": 6, "last_hour": 6, "day_ends": 7}
    result = sac_sma([0] * 4, [10, 100], SOIL, SoilContents(), interval=6, diurnal=True, details=True, **clock)
    np.testing.assert_allclose(result.steps["demand"], [4.7, 0, 0, 53], rtol=1e-6)
    assert result.sums["potential_et"] == 110


def test_a_channels_seasonal_loss_goes_by_the_local_date():
    rising = [0, 31] + [0] * 10  # by 1 CMS a day from 16 January
    left = channel_loss([50] * 5, [(1, 20, 22)], interval=6, bottom_loss=rising, day_ends=7, last_hour=6)
    np.testing.assert_array_equal(50 - left, [4, 4, 5, 5, 5])


@pytest.mark.parametrize(
    "clock",
    [{"first_hour": 5}, {"first_hour": 24}, {"last_hour": 0}, {"day_ends": 7.5}, {"first_hour": 18, "last_hour": 6}],
)
def test_hours_that_fit_no_step_are_refused(clock):
    with pytest.raises(ValueError, match=next(iter(clock))):
        sac_sma([0] * 4, [1], SOIL, SoilContents(), interval=6, **clock)
    with pytest.raises(ValueError, match=next(iter(clock))):
        channel_loss([0] * 4, [(1, 1, 1)], interval=6, **clock)


@pytest.mark.parametrize(("case", "day"), [("sac-sma/snow-cover", "1995-05-30"), ("snow-17/update", "1986-02-26")])
def test_the_print_out_names_the_decks_zone(case, day):
    assert "TIME ZONE=EST " in run(case, day, date.fromisoformat(day) + timedelta(days=7), utc_offset=-5).listing


def test_a_forecast_warns_of_impossible_contents_at_its_own_start(tmp_path):
    run("sac-sma/snow-cover", "1995-05-30", "1995-05-30T13:00").save_state(tmp_path / "state")
    state = json.loads((tmp_path / "state").read_text())
    state["operations"][0]["carryover"]["uztwc"] = 31.0
    (tmp_path / "state").write_text(json.dumps(state))
    options = {"state": tmp_path / "state", "last_observed": "1995-06-01", "utc_offset": -5}
    result = run("sac-sma/snow-cover", "1995-05-30T13:00", "1995-06-02", **options)
    assert any("at the start of the run is impossible: UZTWC" in warning.text for warning in result.warnings)
    assert "**WARNING**           5/30/1995--13 EST" in result.listing
