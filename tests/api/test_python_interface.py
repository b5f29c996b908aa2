"""`read_deck`, `Deck.run` and the array function."""

import numpy as np
import pandas as pd
import pytest
from support import DECKS, GOLDEN

import nwsrfs_ops
from nwsrfs_ops import InputError, rain_snow_elevation, read_deck


def bare_deck(folder, interval):
    path = folder / "cards.txt"
    path.write_text(f"RSNWELEV    X\n  X        RSEL   {interval:2}  1.0 0.50       X        MAT 1500.\n")
    return read_deck(path)


def one_day(interval, value):
    return pd.Series(value, pd.date_range("2001-02-01", "2001-02-02", freq=f"{interval}h")[1:])


@pytest.mark.parametrize("interval", [1, 2, 3, 4, 6, 8, 12, 24])
def test_pandas_in_and_out_at_every_interval(interval, tmp_path):
    temperature = one_day(interval, 3.0)
    result = bare_deck(tmp_path, interval).run({f"X.MAT.{interval}": temperature})[f"X.RSEL.{interval}"]
    assert list(result.index) == list(temperature.index)
    assert set(result) == {1500 + (3 - 1) * 100 / 0.5}
    assert result.attrs["units"] == "M"


def test_an_input_may_name_its_units(tmp_path):
    temperature = one_day(24, 37.4)
    temperature.attrs["units"] = "DEGF"
    assert bare_deck(tmp_path, 24).run({"X.MAT.24": temperature})["X.RSEL.24"].item() == pytest.approx(1900, abs=0.01)


@pytest.mark.parametrize(
    ("given", "wording"),
    [
        (one_day(6, np.nan), "missing at 2001-02-01T06:00"),
        (one_day(4, 1.0), "4 hours apart, and make no 6-hour intervals"),
        (one_day(6, 1.0).tz_localize("UTC"), "time zone"),
        (one_day(6, "warm"), "not numbers"),
        (pd.Series([1.0]), "no time index"),
    ],
)
def test_a_bad_input_is_refused(given, wording, tmp_path):
    with pytest.raises(InputError, match=wording):
        bare_deck(tmp_path, 6).run({"X.MAT.6": given})


def test_a_faulty_deck_raises_with_the_place():
    with pytest.raises(InputError, match="line 9, columns 26-30: error: The lapse rate cannot be zero"):
        read_deck(GOLDEN / "rsnwelev" / "zero-lapse" / "deck.txt")


def test_a_saved_output_reads_back(tmp_path):
    result = read_deck(DECKS / "rain-snow" / "deck.txt").run()
    result.save(tmp_path)
    np.testing.assert_allclose(nwsrfs_ops.read_series(tmp_path / "CEDAR.RSEL06"), result["CEDAR.RSEL.6"], atol=0.051)


def test_the_array_function_averages_levels_and_falls_back_on_temperature():
    levels = [2000, 2400, np.nan, 1000, -400]
    result = rain_snow_elevation([2] * 5, elevation=500, pxtemp=1, lapse_rate=0.5, freezing_level=levels)
    assert result.tolist() == [1800, 2000, 700, 700, 100]
    assert rain_snow_elevation([[-30], [1]], elevation=500, pxtemp=1).tolist() == [[-100], [500]]
