"""SNOW-17: the original's monthly sums and carryover, the array function, and the transfer rules."""

import csv
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from support import DECKS, GOLDEN, command

from nwsrfs_ops import InputError, parse_deck
from nwsrfs_ops.core.keys import SeriesKey
from nwsrfs_ops.core.period import Period
from nwsrfs_ops.hydro import SnowParameters, SnowState, snow17
from nwsrfs_ops.operations.framework.run import Run, RunOptions, Workspace
from nwsrfs_ops.operations.snow.snow_17 import Snow17

CASES = sorted(path.parent for path in GOLDEN.glob("snow-17/*/carryover.csv"))
CURVE = (0.15, 0.27, 0.38, 0.49, 0.59, 0.68, 0.77, 0.85, 0.93)
PARAMETERS = SnowParameters(
    elev=900, latitude=45, scf=1.1, mfmax=1.05, mfmin=0.25, uadj=0.06, si=600, nmf=0.15, tipm=0.2,
    mbase=0, pxtemp=1, plwhc=0.05, daygm=0.3, depletion_curve=CURVE,
)  # fmt: skip


def table(path):
    _, *rows = csv.reader(path.read_text().splitlines())
    return np.array([row[1:] for row in rows], np.float32)


@pytest.fixture
def run_case(monkeypatch, tmp_path):
    """Run a case's deck, and return the operation with the Run that it was given."""

    def run(case):
        calls, original = [], Snow17.run
        with monkeypatch.context() as patch:
            patch.setattr(Snow17, "run", lambda *given: calls.append(given[:2]) or original(*given))
            assert command("run", case / "deck.txt", "--out", tmp_path).status == 0
        return calls[0]

    return run


def month_of(snow, run, month):
    """A Run of one month of `run`."""
    keys = [key for key in vars(snow).values() if isinstance(key, SeriesKey) and key]
    period = Period.of_days(date(month.year, month.month, 1), date(month.year, month.month, month.last_day))
    series = {key: run.values(key)[month.steps(key.interval)] for key in keys}
    workspace = Workspace(period, RunOptions(), False, {key: run.data_type(key) for key in keys}, series)
    return Run(workspace, "SNOW-17", run.name, None)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_monthly_carryover_and_sums_equal_the_originals(case, run_case):
    snow, run = run_case(case)
    states = [snow.initial_carryover()]
    for month in run.period.months:
        states.append(snow.run(month_of(snow, run, month), states[-1]))
    expected = table(case / "carryover.csv")
    np.testing.assert_array_equal([np.hstack(list(state.values())) for state in states], expected)

    balance = run.details_of("SNOW-17", run.name)
    stored = expected[:, [0, 2, 8]].sum(axis=1) + expected[:, 10:-3].sum(axis=1)
    np.testing.assert_allclose([balance.water_at_start, *balance.water_at_end], stored, rtol=1e-6)
    assert snow.sums == (case / "sums.csv").exists()
    if snow.sums:
        np.testing.assert_array_equal(np.column_stack(balance[:7]), table(case / "sums.csv"))


def weather(seed, interval, parts):
    random, periods = np.random.default_rng(seed), 365 * 24 // interval
    temperature = 4 - 12 * np.sin(np.linspace(0, 2 * np.pi, periods)) + random.normal(0, 4, periods)
    return random.exponential(interval / parts, periods * parts) * (random.random(periods * parts) < 0.2), temperature


@pytest.mark.parametrize(("interval", "parts"), [(6, 1), (6, 6), (24, 4), (1, 1), (12, 3)])
def test_water_is_conserved(interval, parts):
    precipitation, temperature = weather(interval + parts, interval, parts)
    timing = {"start": "1990-10-01", "interval": interval, "precipitation_interval": interval // parts}
    result = snow17(precipitation, temperature, PARAMETERS._replace(scf=1), **timing)
    gained = np.cumsum(precipitation - result.rain_plus_melt)[parts - 1 :: parts]
    assert result.water_equivalent.max() > 100
    np.testing.assert_allclose(result.water_equivalent, gained, atol=0.1)
    assert result.cover.min() == 0
    assert result.cover.max() == 1


@pytest.mark.parametrize("days", [123, 140])
def test_a_split_record_equals_the_whole(days):
    precipitation, temperature = weather(1, 6, 1)
    start, cut = np.datetime64("1990-10-01"), days * 4
    whole = snow17(precipitation, temperature, PARAMETERS, start=start)
    first = snow17(precipitation[:cut], temperature[:cut], PARAMETERS, start=start)
    rest = snow17(precipitation[cut:], temperature[cut:], PARAMETERS, start=start + days, state=first.state)
    assert first.state.we > 0
    for name in ("rain_plus_melt", "water_equivalent", "cover", "depth"):
        np.testing.assert_array_equal(getattr(rest, name), getattr(whole, name)[cut:])


def test_the_rain_snow_elevation_divides_by_area():
    parameters = PARAMETERS._replace(area_elevation=((0, 0), (1000, 0.8), (2000, 1)))
    result = snow17([10], [-5], parameters, start="2000-01-01", rain_snow_elevation=[500])
    assert result.monthly_sums["snowfall"] == pytest.approx([10 * 0.6 * 1.1])


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"precipitation": [1]}, "needs 2 values"),
        ({"temperature": [1, np.nan]}, "missing"),
        ({"interval": 5}, "divide 24"),
        ({"start": "2000-01-01T06"}, "must be a day"),
        ({"rain_snow_elevation": [1, 2]}, "need each other"),
        ({"state": SnowState(exlag=(0,))}, "exlag"),
        ({"parameters": PARAMETERS._replace(depletion_curve=CURVE[::-1])}, "never fall"),
    ],
)
def test_unfit_arguments_are_refused(change, complaint):
    arguments = {"precipitation": [1, 2], "temperature": [1, 2], "parameters": PARAMETERS, "start": "2000-01-01"}
    with pytest.raises(ValueError, match=complaint):
        snow17(**arguments | change)


def test_transfer_cuts_liquid_and_moves_onto_the_new_curve(run_case):
    old = replace(run_case(GOLDEN / "snow-17" / "pxtemp")[0], precipitation_interval=6)
    new = replace(old, precipitation_interval=2, parameters=PARAMETERS._replace(plwhc=0.02, si=200))
    state = SnowState(we=100, liqw=5, accmax=400, sb=93, sbws=110, sbaesc=0.3, exlag=(6, 3))._asdict()
    # 3 MM are cut; 90 / 200 lies midway between 0.49 and 0.59; four slots of 2 hours hold 8 of the 12 hours.
    changed = {"liqw": 2, "sb": 90, "sbws": 107, "sbaesc": pytest.approx(0.54), "exlag": (2, 2, 2, 1)}
    assert new.transfer(old, state, None) == state | changed


def test_a_blank_series_is_blamed_on_the_field_that_needs_one():
    text = (DECKS / "cedar" / "deck.txt").read_text().replace("METR  CEDAR    RSEL", "METR", 1)
    with pytest.raises(InputError, match="columns 33-45: error: The series identifier is blank"):
        parse_deck(text)
