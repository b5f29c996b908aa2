"""Parameters that options or inputs switch off: each warning is true bit for bit, and a live parameter gets none."""

import re
from functools import cache

import pandas as pd
import pytest
from support import DECKS, GOLDEN, succeeds

from nwsrfs_ops import read_deck

CEDAR = DECKS / "cedar" / "deck.txt"
SOIL = "uztwm uzfwm uzk zperc rexp lztwm lzfsm lzfpm lzsk lzpk pfree rserv uztwc uzfwc lztwc lzfsc lzfpc"
PREVIOUS = "previous_pe previous_snow_cover"

# A golden case, values that are set first, the fields that are then dead, and words of the reason.
DEAD = [
    ("adjust-q/dry-spells", {"blend_steps": 1}, "use_differences", "one blend step"),
    ("adjust-q/dry-spells", {"use_differences": 1}, "last_observation", "only gives a ratio"),
    ("snow-17/rsel-metric", {}, "pxtemp", "with AVSE"),
    ("snow-17/pxtemp", {}, "lapse_max lapse_min", "taelev is blank"),
    ("snow-17/hourly-lapse", {"taelev": 900, "elev": 900}, "lapse_max lapse_min", "equal to elev"),
    ("snow-17/pxtemp", {}, "taelev", "both lapse rates"),
    ("snow-17/user-melt-curve", {}, "latitude", "card 6A"),
    ("snow-17/user-melt-curve", {"mfmax": 1, "mfmin": 1}, "melt_weights", "no season"),
    ("snow-17/alaska-daily", {"mfmax": 1, "mfmin": 1}, "latitude", "no season"),
    ("snow-17/pxtemp", {"nmf": 0}, "tipm", "nmf is 0"),
    ("snow-17/pxtemp", {}, "wetol sctol", "not updated"),
    ("snow-17/pxtemp", {"si": 0}, "depletion_curve", "si is 0"),
    ("snow-17/rsel-percent-snow", {"we": 0}, "neghs liqw tindex accmax sndpt sntmp taprev sb sbws storge", "we is 0"),
    ("sac-sma/demand-curve", {}, "efc", "no snow cover"),
    ("sac-sma/snow-cover", {"peadj": 0}, "et_curve riva efc diurnal_et", "peadj is 0"),
    ("sac-sma/snow-cover", {"et_curve": [0] * 12}, "peadj riva efc diurnal_et", "et_curve is 0"),
    ("sac-sma/demand-curve", {"adimp": 0, "pctim": 1, "riva": 0}, f"{SOIL} peadj et_curve diurnal_et", "pctim is 1"),
    ("sac-sma/all-impervious", {}, "side", "no pervious"),
    ("sac-sma/daily-side", {}, "adimc", "adimp is 0"),
    ("sac-sma/demand-curve", {}, "components_interval storages_interval", "names no series"),
    ("sac-sma/demand-curve", {}, "read_more_carryover", "card 6A"),
    ("sac-sma/snow-cover", {}, PREVIOUS, "only a run that ends"),
    ("sac-sma/frozen-ground", {}, "previous_temperature previous_water_equivalent", "only a run that ends"),
    ("sac-sma/frozen-ground", {}, "spare_frost_parameters spare_frost_carryover", "spare"),
    ("sac-sma/frozen-bare", {}, "csnow", "no water equivalent"),
    ("sac-sma/frozen-ground", {"satr": 0}, "frtemp frexp", "satr is 0"),
    ("api-cont/week-reversed", {}, "season_index", "follows the week"),
    ("api-cont/week-reversed", {}, "fi fei", "without FRZE"),
    ("api-cont/week-reversed", {}, "rvai", "riva is 0"),
    ("api-cont/week-reversed", {}, "water_equivalent_interval ai_series_interval", "does not call"),
    ("api-cont/week-reversed", {"bfim": 0}, "bfik bfi", "bfim is 0"),
    ("api-cont/ati-series", {}, "cs", "not the week"),
    ("api-cont/ati-series", {}, "peadj", "only AEI"),
    ("api-cont/ati-series", {}, "efc apiks", "no snow series"),
    ("api-cont/ati-series", {}, "lapse_max lapse_min", "elevation_difference is 0"),
    ("api-cont/ati-series", {}, "elevation_difference", "both lapse rates"),
    ("add-sub/shorter-input", {}, "initial_value", "not the longer"),
    ("add-sub/longer-input-default", {"initial_value": 5}, "initial_value", "YES"),
    ("delta-ts/default-carryover", {"initial_value": 5}, "initial_value", "YES"),
    ("api-har/deluge", {}, "zone_number latitude longitude day_index day_rain day_runoff", "only printed"),
    ("api-har/deluge", {}, "window_rain[1]", "first step"),
    ("api-har2/hourly-negative", {"storm_api": 1}, "storm_api storm_aei", "no series"),
    ("baseflow/constant", {}, "area", "only printed"),
    ("baseflow/recession-english", {"total": 5, "constant": 5}, "recession", "not above the constant"),
    ("change-t/inst-longer", {}, "initial_value initial_volume", "does not carry"),
    ("change-t/inst-shorter-default", {}, "initial_volume", "does not carry"),
    ("chanloss/seasonal-demand", {}, "ssout", "card 3"),
    ("chanloss/seasonal-demand", {"peadj": 0}, "wsarea evaporation", "peadj is 0"),
    ("chanloss/seasonal-demand", {"evaporation": [0] * 12}, "wsarea peadj", "card 5"),
    ("chanloss/percent-pe-diurnal", {}, "previous_pe", "only a run that ends"),
    ("cons-use/evaporation", {}, "latitude", "option 1"),
    ("cons-use/temperature", {"decay_rate": 0}, "storage", "decay_rate is 0"),
    ("cons-use/temperature", {"storage": 0, "accumulation_rate": 0}, "decay_rate", "empty"),
    ("lag-k/constant", {}, "loss_threshold", "recession is 0"),
    ("lag-k/lag-only-in-place", {"recession": 0.9}, "recession loss_threshold", "K is 0"),
    ("mean-q/hourly-carryover", {}, "initial_flows[2] initial_flows[3]", "only the first"),
    ("muskrout/reach", {"k": 0}, "x", "K is 0"),
    ("rsnwelev/temperature-only", {}, "read_initial_level", "no freezing level"),
    ("stage-q/observed-stage", {}, "previous_stage previous_discharge change", "only to find a stage"),
    ("wy-plot/semilog-english", {}, "plot_top", "semi-log"),
]
ALIVE = [
    ("adjust-q/dry-spells", "use_differences"),
    ("snow-17/pxtemp", "pxtemp tipm depletion_curve"),
    ("snow-17/percent-snow-3h", "pxtemp"),
    ("snow-17/rsel-percent-snow", "highest_elevation sndpt"),
    ("snow-17/hourly-lapse", "taelev lapse_max lapse_min"),
    ("snow-17/alaska-daily", "latitude"),
    ("snow-17/user-melt-curve", "melt_weights"),
    ("snow-17/update", "wetol sctol"),
    ("sac-sma/snow-cover", "efc et_curve peadj riva side adimc uztwm zperc"),
    ("sac-sma/frozen-ground", "csnow frtemp frexp csoil"),
    ("api-cont/frozen-whole-area", "cs csnow bfik bfi elevation_difference lapse_max lapse_min"),
    ("api-cont/frozen-ground", "peadj efc fi"),
    ("add-sub/longer-input-carryover", "initial_value"),
    ("delta-ts/storage-with-gaps", "initial_value"),
    ("api-har/deluge", "pmax aei storm_index storm_rain storm_runoff"),
    ("baseflow/recession-english", "recession"),
    ("change-t/inst-shorter-default", "initial_value"),
    ("chanloss/percent-pe-diurnal", "ssout wsarea peadj evaporation"),
    ("cons-use/temperature", "latitude storage decay_rate"),
    ("lag-k/loss-constant-k", "recession loss_threshold"),
    ("mean-q/hourly-carryover", "initial_flows[1]"),
    ("muskrout/reach", "x"),
    ("nomsng/hold-and-recede", "recession interpolate"),
    ("rsnwelev/manual-sample", "temperature_elevation lapse_rate pxtemp"),
    ("weigh-ts/unit-hg-areas", "area"),
    ("wy-plot/arithmetic", "plot_top"),
]


@cache
def golden(case):
    return read_deck(GOLDEN / case / "deck.txt")


def first_operation(deck):
    return ".".join(next(one for one in deck.operations if one[0] != "CLEAR-TS"))


def with_fields(deck, values):
    """`deck` with these fields of its first operation."""
    return deck.with_parameters({f"{first_operation(deck)}.{name}": value for name, value in values.items()})


def moved(deck, field):
    """Other values for every number of the first operation's that has this field's name."""
    named = re.compile(rf"{re.escape(first_operation(deck))}\.(\w+\[\d+\]\.)?{re.escape(field)}(\[\d+\])?")
    factor = {"highest_elevation": 1.2, "pxtemp": -3}.get(field, 0.75)
    values = {
        name: int(not value) if isinstance(value, int) else value * factor or 0.25
        for name, value in deck.parameters.items()
        if named.fullmatch(name)
    }
    assert values, field
    return values


def computed(result):
    """The bits of every series; for a plot, which computes none, its lines too."""
    plotted = re.findall(r"^.*\*.*$", result.listing, re.MULTILINE) if "PLOT" in result.listing else []
    return {name: series.to_numpy().tobytes() for name, series in result.items()}, plotted


def no_effect(result, field):
    return [one.text for one in result.warnings if f": {field.partition('[')[0]} has no effect" in one.text]


def assert_dead(deck, fields, reason, **run):
    prepared = deck.prepare(**run)
    before = computed(prepared.run())
    for field in fields.split():
        result = prepared.run(moved(deck, field))
        (text,) = no_effect(result, field)
        assert reason in text
        assert computed(result) == before, field


@pytest.mark.parametrize(("case", "first", "fields", "reason"), DEAD, ids=[f"{c[0]}: {c[2][:20]}" for c in DEAD])
def test_a_dead_parameter_is_told_and_changes_no_bit(case, first, fields, reason):
    assert_dead(with_fields(golden(case), first), fields, reason)


@pytest.mark.parametrize(("case", "fields"), ALIVE, ids=[case for case, _ in ALIVE])
def test_a_live_parameter_changes_the_results_without_that_warning(case, fields):
    prepared = golden(case).prepare()
    before = computed(prepared.run())
    for field in fields.split():
        result = prepared.run(moved(golden(case), field))
        assert not no_effect(result, field)
        assert computed(result) != before, field


@pytest.mark.parametrize(
    ("case", "data_type", "first", "fields", "reason"),
    [
        ("snow-17/percent-snow-3h", "PTPS", {}, "pxtemp", "percent snowfall"),
        ("snow-17/rsel-percent-snow", "PTPS", {}, "lowest_elevation highest_elevation", "percent snow"),
        ("rsnwelev/manual-sample", "ZELV", {}, "temperature_elevation", "no gap"),
        ("rsnwelev/initial-level", "ZELV", {"pxtemp": 0}, "temperature_elevation lapse_rate", "no gap"),
        ("nomsng/initial-carryover", "", {}, "recession interpolate last_value steps_back", "no gap"),
    ],
)
def test_an_input_without_gaps_switches_parameters_off(case, data_type, first, fields, reason):
    deck = with_fields(golden(case), first)
    name = next(name for name in deck.inputs if data_type in name)
    assert_dead(
        deck, fields, reason, inputs={name: deck.run()[name].fillna(0.5).clip(0, 1 if data_type == "PTPS" else None)}
    )


NO_FROST_INDEX = ("HOPW1      24\n", "\n")
PLOT_TS = f"PLOT-TS     P\n{'3    1    1':>40}\n ARIT  120       0.0      20.0    1\n  TRIB1    SQIN    6{'*':>25}\n"


@pytest.mark.parametrize(
    ("case", "edit", "first", "fields", "reason"),
    [
        ("sac-sma/frozen-bare", NO_FROST_INDEX, {}, "frost_index_interval", "no frost index"),
        ("sac-sma/frozen-bare", NO_FROST_INDEX, {"satr": 0}, "csoil ghc rthaw frost_index", "satr is 0"),
        ("sac-sma/snow-cover", ("24  DRGC2HUP  ", "24            "), {}, "component_sums", "no series"),
        ("lag-k/no-lag-no-k", ("0\nSTOP", "1\n5.0\nSTOP"), {}, "initial_state", "neither lag nor K"),
        ("lag-k/no-lag-no-k", ("END\n", f"END\n{PLOT_TS}"), {}, "period_count", "option 2"),
    ],
)
def test_dead_parameters_of_edited_decks(tmp_path, case, edit, first, fields, reason):
    (tmp_path / "deck").write_text((GOLDEN / case / "deck.txt").read_text().replace(*edit))
    assert_dead(with_fields(read_deck(tmp_path / "deck"), first), fields, reason, data_dir=GOLDEN / case)


def test_an_area_that_still_suits_the_unit_hydrograph_is_told():
    deck, name = read_deck(CEDAR), "UNIT-HG.CEDAR.area"
    prepared = deck.prepare(end="1994-12-31")
    result = prepared.run({name: deck.parameters[name] * 1.002})
    assert no_effect(result, "area") and computed(result) == computed(prepared.run())


def test_the_program_takes_the_first_rain_snow_elevation_from_the_temperature():
    deck = golden("rsnwelev/manual-sample")
    name = next(name for name in deck.inputs if "ZELV" in name)
    prepared = deck.prepare({name: deck.run()[name].fillna(900)}, compat="program")
    result = prepared.run(moved(deck, "temperature_elevation"))
    assert not no_effect(result, "temperature_elevation")
    assert computed(result) != computed(prepared.run())


def test_pxtemp_points_to_the_operation_that_decides():
    deck = read_deck(CEDAR)
    (warning,) = deck.with_parameters({"SNOW-17.UPPER.pxtemp": 2.5}).warnings
    other = re.search(r"Change (\S+) instead", warning.text)[1]
    assert other == "RSNWELEV.CEDAR.pxtemp"
    prepared = deck.prepare(end="1995-03-31")
    result = prepared.run({other: 2.5})
    assert not result.warnings and computed(result) != computed(prepared.run())


def test_pxtemp_points_through_other_operations_or_else_to_the_series(tmp_path):
    lines = (DECKS / "rain-snow" / "deck.txt").read_text().splitlines()
    level = lines[next(number for number, line in enumerate(lines) if line.startswith("RSNWELEV")) + 1]
    snow = CEDAR.read_text().split("SNOW-17     ")[1]
    snow = "SNOW-17     " + "\n".join(snow.splitlines()[:10])
    weigh = "WEIGH-TS    COPY\n    1       CEDAR    RSEL    6\nRAW       RSEL       1.0"
    (tmp_path / "via").write_text(f"RSNWELEV    FAR\n  RAW      {level[11:56]}\n{weigh}\n{snow}\n")
    (tmp_path / "alone").write_text(f"{snow}\n")
    via, alone = (read_deck(tmp_path / name) for name in ("via", "alone"))
    assert "Change RSNWELEV.FAR.pxtemp" in via.with_parameters({"SNOW-17.UPPER.pxtemp": 2}).warnings[0].text
    (warning,) = alone.with_parameters({"SNOW-17.UPPER.pxtemp": 2}).warnings
    assert "CEDAR.RSEL.6" in warning.text and "RSNWELEV" in warning.hint


def test_the_warning_goes_when_the_parameter_comes_to_life():
    lapse, taelev = {"SNOW-17.UPPER.lapse_max": 0.7}, {"SNOW-17.UPPER.taelev": 900}
    deck = read_deck(CEDAR)
    assert len(deck.with_parameters(lapse).with_parameters({"SNOW-17.UPPER.scf": 1}).warnings) == 1
    assert deck.with_parameters(lapse).with_parameters(taelev).warnings == []
    assert deck.with_parameters(lapse | taelev).warnings == []


def test_an_ensemble_warns_once(tmp_path):
    sets = pd.DataFrame({"SNOW-17.UPPER.pxtemp": [-1, 0.5, 2, 3e-5], "SNOW-17.UPPER.scf": [1, 1.1, 1.2, 1.3]})
    sets.to_csv(tmp_path / "sets.csv", index=False)
    words = "--parameters", tmp_path / "sets.csv", "--end", "1994-12-31", "--jobs", 1
    done = succeeds("ensemble", CEDAR, *words, "--out", tmp_path / "out")
    (warning,) = (line for line in done.err.splitlines() if ": warning: " in line)
    assert re.search(r"sets.csv, line 2.*and 3 more.*no effect.*RSNWELEV.CEDAR.pxtemp", warning)


def test_members_that_change_different_elements_share_a_warning(tmp_path):
    deck = GOLDEN / "chanloss" / "warnings" / "deck.txt"
    name = golden("chanloss/warnings").operations[0][1]
    rows = [f"s{count},CHANLOSS,{name},evaporation[{month}],9" for count in (1, 2, 5) for month in range(1, count + 1)]
    (tmp_path / "sets.csv").write_text("\n".join(["set,operation,name,parameter,value", *rows]))
    saved = golden("chanloss/warnings").inputs[0]
    done = succeeds("ensemble", deck, "--parameters", tmp_path / "sets.csv", "--save", saved, "--out", tmp_path / "o")
    assert done.err.count("has no effect") == 1


def test_a_redefinition_that_changes_a_dead_parameter_is_told(tmp_path):
    text = CEDAR.read_text()
    card = next(line for line in text.splitlines() if line.startswith(" 0.15 0.10"))
    (tmp_path / "new").write_text(text.replace(card, f"{card[:15]}  2.7{card[20:]}").replace(" 690.", " 691."))
    (warning,) = read_deck(tmp_path / "new").with_carryover_of(read_deck(CEDAR)).warnings
    assert "The new pxtemp has no effect" in warning.text and warning.location.columns == (16, 20)
    assert read_deck(CEDAR).with_carryover_of(read_deck(CEDAR)).warnings == []
