"""The `nextgen` target. Expected values are read off the cards or worked out by hand."""

import io
import shutil
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from support import DECKS, GOLDEN, golden_decks, succeeds

from nwsrfs_ops.convert.conversion import DeckOptions
from nwsrfs_ops.convert.nextgen.target import to_nextgen
from nwsrfs_ops.core.keys import SeriesKey
from nwsrfs_ops.core.messages import InputError
from nwsrfs_ops.deck.formats.reader import load_deck
from nwsrfs_ops.deck.redefine import redefined
from nwsrfs_ops.engine.execute import execute
from nwsrfs_ops.engine.plan import Request, make_plan
from nwsrfs_ops.operations.framework.run import RunOptions

CEDAR = DECKS / "cedar" / "deck.txt"


def converted(path, data_dir=None):
    return to_nextgen(load_deck(path), DeckOptions(data_dir))


def table(text):
    return {name: values for name, *values in map(str.split, text.splitlines())}


def forcing(conversion, name):
    return np.loadtxt(io.StringIO(conversion.files[f"forcing/forcing.{name}.csv"]), delimiter=",", skiprows=1)


def said(conversion):
    return "\n".join(message.text for message in conversion.messages)


def workspace(path):
    return execute(make_plan(load_deck(path), Request()), RunOptions()).results[0].workspace


@pytest.fixture(scope="module")
def cedar():
    return converted(CEDAR)


def test_parameters_are_those_of_the_cards(cedar):
    snow, soil = (table(cedar.files[f"{name}_params.basin.txt"]) for name in ("snow17", "sac"))
    assert (len(snow), len(soil)) == (26, 18)
    assert snow["hru_id"] == soil["hru_id"] == ["UPPER", "LOWER"]
    assert snow["hru_area"] == soil["hru_area"] == ["189.9", "260.1"]  # 0.422 and 0.578 of 450
    upper = [1.1, 0.9, 0.2, 0.08, 700, 1.5, 0.15, 0.1, 0, 0.05, 0.2]
    curve = [0.05, 0.24, 0.4, 0.53, 0.64, 0.73, 0.81, 0.88, 0.93, 0.97, 1]
    assert [float(row[0]) for row in list(snow.values())[2:]] == [47.2, 1600, *upper, *curve]
    lower = [70, 45, 200, 220, 80, 0.05, 0.3, 0.006, 0.06, 80, 2, 0.01, 0.25, 0.01, 0, 0.3]
    assert [float(row[1]) for row in list(soil.values())[2:]] == lower


@pytest.mark.parametrize(("module", "group"), [("snow17", "&SNOW17_CONTROL"), ("sac", "&SAC_CONTROL")])
def test_namelist_agrees_with_the_files(cedar, module, group):
    first, *lines, last = cedar.files[f"namelist.{module}.basin"].splitlines()
    settings = {name: value.strip('"') for name, _, value in map(str.split, lines)}
    assert (first, last, settings["n_hrus"], settings["model_timestep"]) == (group, "/", "2", "21600")
    assert (settings["start_datehr"], settings["end_datehr"]) == ("1994100106", "1997100100")
    assert settings[f"{module}_param_file"] in cedar.files
    assert settings["forcing_root"] + "LOWER.csv" in cedar.files
    assert forcing(cedar, f"{module}.LOWER")[[0, -1], :4].tolist() == [[1994, 10, 1, 6], [1997, 10, 1, 0]]


@pytest.mark.parametrize("module", ["snow17", "sac"])
def test_namelist_asks_for_the_state_files_and_quotes_its_dates(cedar, module):
    settings = {
        name: value for name, _, value in map(str.split, cedar.files[f"namelist.{module}.basin"].splitlines()[1:-1])
    }
    assert (settings["warm_start_run"], settings["start_datehr"]) == ("1", '"1994100106"')
    root = settings[f"{module.removesuffix('17')}_state_in_root"].strip('"')
    assert {f"{root}UPPER.txt", f"{root}LOWER.txt"} <= set(cedar.files)


def state(conversion, name):
    header, (date, *values) = map(str.split, conversion.files[f"state_in.{name}.txt"].splitlines())
    assert len(header) == 1 + len(values)
    return [date, *map(float, values)]


def test_soil_state_is_dated_one_step_before_the_start_and_has_a_seventh_number(cedar):
    assert state(cedar, "sac.UPPER") == ["1994100100", 12, 0, 45, 1, 55, 55, 0]
    assert state(cedar, "sac.LOWER") == ["1994100100", 10, 0, 50, 0, 60, 60, 0]
    assert "initial" not in said(cedar)


def test_bare_ground_is_all_zero_without_the_code_for_an_unknown_temperature(cedar):
    assert state(cedar, "snow17.UPPER") == ["FcstDate", *[0] * 20]


def test_snow_depth_follows_as_many_lagged_excesses_as_the_interval_has(tmp_path):
    hourly = state(converted(GOLDEN / "snow-17" / "hourly-lapse" / "deck.txt"), "snow17.TRKC1")
    assert hourly[1:5] == [-3.2, 380, 0, 10]  # the card's negative heat deficit counts as none
    assert hourly[12:] == [*[0] * 7, 115, 0]
    case = GOLDEN / "snow-17" / "alaska-rsel-no-outflow"
    text = (
        (case / "deck.txt")
        .read_text()
        .replace("  268 0.80  268  0.0  400  0.0  0.0", "  266 0.80  267  0.5  400  0.2  0.1")
    )
    (tmp_path / "deck").write_text(text)
    found = state(converted(tmp_path / "deck"), "snow17.UNKA2")
    assert found[2:] == [260, 4, 8, -1.5, 290, 266, 0.8, 267, 0.5, 400, 0.2, 0.1, 95, -1.5, *[0] * 5]


def test_without_a_period_the_state_fits_any_start(tmp_path):
    deck = replace(load_deck(shutil.copy(CEDAR, tmp_path / "deck.txt")), period=None)
    assert state(to_nextgen(deck, DeckOptions()), "sac.UPPER")[:2] == ["FcstDate", 12]


def test_a_redefined_zone_has_the_carryover_that_it_inherits(tmp_path):
    (tmp_path / "new").write_text(CEDAR.read_text().replace("12.   0.  45.", "30.   0.  45."))
    deck = redefined(load_deck(CEDAR), load_deck(tmp_path / "new"))
    assert state(to_nextgen(deck, DeckOptions()), "sac.UPPER")[1] == 12


def test_soil_gets_rain_plus_melt_and_demand_reduced_by_snow(cedar):
    rows, series = forcing(cedar, "sac.UPPER"), workspace(CEDAR).series
    np.testing.assert_allclose(rows[:, 4] * 21600, series[SeriesKey("CEDARU", "RAIM", 6)], rtol=1e-6)
    step = (31 + 30 + 31 + 15) * 4  # 16 January, when the curve is 0.2 MM a day; EFC is 0.5
    cover = series[SeriesKey("CEDARU", "SASC", 6)][step]
    assert cover > 0
    assert rows[step, 6] * 21600 == pytest.approx(0.2 / 4 * (1 - 0.5 * cover), rel=1e-5)


def test_pxadj_peadj_and_the_curve_are_applied():
    path = GOLDEN / "sac-sma" / "pe-series" / "deck.txt"
    rows, series = forcing(converted(path), "sac.SPEO2"), workspace(path).series
    np.testing.assert_allclose(rows[:, 4] * 21600, series[SeriesKey("SPEO2", "MAP", 6)] * 1.08, rtol=1e-6)
    may_16 = series[SeriesKey("SPEO2", "MAPE", 24)][15] * 0.92 * 1.15
    assert rows[60:64, 6].sum() * 21600 == pytest.approx(may_16, rel=1e-5)


def test_temperature_is_lapsed_to_the_zone():
    path = GOLDEN / "snow-17" / "hourly-lapse" / "deck.txt"
    conversion = converted(path)
    change = forcing(conversion, "snow17.TRKC1")[:, 5] - workspace(path).series[SeriesKey("SQWC1", "MAT", 1)]
    np.testing.assert_allclose(change[10::24], 5.9 * (0.35 + 0.80) / 2, atol=1e-4)  # 10:30 is midway from 6 to 15
    assert "hru_area is set to 1 KM2" in said(conversion)


def test_an_input_that_is_overwritten_is_taken_as_the_zone_read_it(tmp_path):
    case = GOLDEN / "snow-17" / "hourly-lapse"
    (tmp_path / "deck").write_text((case / "deck.txt").read_text().replace("   TRKC1    RAIM\n", "   TRKC1    MAPX\n"))
    rows = forcing(converted(tmp_path / "deck", case), "snow17.TRKC1")
    np.testing.assert_array_equal(rows, forcing(converted(case / "deck.txt"), "snow17.TRKC1"))


@pytest.mark.parametrize("name", [name for name in golden_decks() if name.startswith(("snow-17/", "sac-sma/"))])
def test_every_golden_zone_gets_whole_forcing(name):
    path = golden_decks()[name]
    conversion = converted(path)
    (file,) = (file for file in conversion.files if file.endswith(".csv"))
    rows = forcing(conversion, file.removeprefix("forcing/forcing.").removesuffix(".csv"))
    assert np.isfinite(rows).all()
    assert len(rows) == load_deck(path).period.length(int(rows[0, 3]) or 24)


def test_losses_are_reported(cedar):
    for words in ("RSNWELEV CEDAR is left out", "LAG/K MILLCR", "area-elevation", "EFC 0.75"):
        assert words in said(cedar)


def test_without_data_there_is_no_forcing_and_no_numba(tmp_path):
    deck = shutil.copy(CEDAR, tmp_path)
    conversion = converted(tmp_path / "deck.txt")
    assert len(conversion.files) == 8
    assert "No forcing is written" in said(conversion)
    script = (
        "import sys, pathlib; from nwsrfs_ops.convert.nextgen.target import to_nextgen, DeckOptions;"
        "from nwsrfs_ops.deck.formats.reader import load_deck;"
        "to_nextgen(load_deck(pathlib.Path(sys.argv[1])), DeckOptions());"
        "print({'numba', 'pandas'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script, deck], text=True) == "set()\n"


def test_gage_records_are_not_needed_but_faulty_forcing_is_an_error(tmp_path, cedar):
    shutil.copytree(CEDAR.parent, tmp_path, dirs_exist_ok=True)
    (tmp_path / "input" / "CEDAR.QME24").unlink()
    assert converted(tmp_path / "deck.txt").files == cedar.files
    (tmp_path / "input" / "CEDARU.MAP06").write_text("not a series\n")
    with pytest.raises(InputError, match=r"CEDARU\.MAP06"):
        converted(tmp_path / "deck.txt")


def test_a_deck_without_zones_is_an_error(tmp_path):
    text = CEDAR.read_text()
    (tmp_path / "deck").write_text(text[text.index("UNIT-HG") : text.index("$ MILL CREEK")])
    with pytest.raises(InputError, match="no SNOW-17 or SAC-SMA"):
        converted(tmp_path / "deck")


def test_the_forcing_of_a_deck_whose_day_ends_at_noon(cedar, tmp_path):
    succeeds("convert", CEDAR, "--to", "nextgen", "--day-ends", 12, "-o", tmp_path)
    name = "forcing/forcing.snow17.UPPER.csv"
    noon, midnight = ((tmp_path / name).read_text().splitlines()[1], cedar.files[name].splitlines()[1])
    assert midnight.startswith("1994,10,1,6,")
    assert noon == midnight.replace("1994,10,1,6,", "1994,10,1,18,")
