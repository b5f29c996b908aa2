"""A document may leave out the counts and switches of a display: it means the same as the cards that give them."""

import pytest

from nwsrfs_ops import InputError, read_deck

SERIES = ("QME", 24), ("SQME", 24), ("MAP", 6), ("INFW", 6), ("SQIN", 6)
DEFINITIONS = "".join(f'[[series]]\nid = "Z9"\ntype = "{kind}"\ninterval = {hours}\n' for kind, hours in SERIES)
CLEARED = "".join(
    f'[[operations]]\nidentifier = "CLEAR-TS"\nparameters.series = "Z9.{kind}.{hours}"\n' for kind, hours in SERIES
)
HEAD = 'format = "nwsrfs-ops deck"\nversion = 1\nkind = "mcp3"\ntitle = "T"\n'
PERIOD = "period = { first_month = 1, first_year = 2000, last_month = 1, last_year = 2000 }\n"

CURVES = 'curves = [{ series = "Z9.QME.24", symbol = "*" }, { series = "Z9.SQME.24", symbol = "+" }]\n'
ONE_PLOT = "plots = [{ bottom = 0, top = 10 }]\n" + CURVES
DAYS = "{ first_month = 1, first_day = 2, first_year = 2000, last_month = 1, last_day = 9, last_year = 2000 }"
FLOWS = 'area = 100\nsimulated = "Z9.SQME.24"\nobserved = "Z9.QME.24"\n'
PLOTTED = 'plotted = [{ series = "Z9.QME.24" }]\n'
FLOW = 'plotted = [{ series = "Z9.SQIN.6" }]\n'
TULSA = 'series_cards = [{ series = "Z9.SQIN.6" }, { series = "Z9.QME.24", use = "LIST" }, { series.id = "END" }]\n'


def spec_of(folder, identifier, parameters):
    operation = f'[[operations]]\nidentifier = "{identifier}"\nname = "D"\n[operations.parameters]\n{parameters}\n'
    (folder / "deck.toml").write_text(HEAD + PERIOD + DEFINITIONS + CLEARED + operation)
    return read_deck(folder / "deck.toml")._deck.segments[0].steps[-1].spec


@pytest.mark.parametrize(
    ("identifier", "parameters", "implied"),
    [
        ("PLOT-TS", ONE_PLOT, {"option": 0, "plot_count": 1, "total_series": 2, "period_count": 0}),
        ("PLOT-TS", ONE_PLOT + f"periods = [{DAYS}]", {"option": 2, "period_count": 1}),
        ("PLOT-TS", ONE_PLOT + 'criterion = "Z9.QME.24"\nthreshold = 5', {"option": 4, "total_series": 2}),
        ("PLOT-TS", ONE_PLOT + 'criterion = "Z9.MAP.6"\nthreshold = 5', {"option": 4, "total_series": 3}),
        ("STAT-QME", FLOWS, {"read_options": 0}),
        ("STAT-QME", FLOWS + "yearly = true", {"read_options": 1, "plot_top": 0, "flow_limits": (0,) * 6}),
        ("WY-PLOT", 'area = 100\nflows = [{ flow = "Z9.QME", symbol = "*" }]', {"flow_count": 1, "tabulate": False}),
        ("SAC-PLOT", PLOTTED + 'rain_and_melt = "Z9.MAP.6"', {"series_count": 1, "tabulate": True, "snow_17_count": 0}),
        ("INSQPLOT", FLOW, {"series_count": 1, "tabulate": 0}),
        ("INSQPLOT", FLOW + 'tabulated = [{ series = "Z9.MAP.6" }, { series = "Z9.INFW.6" }]', {"tabulate": 3}),
        ("PEAKFLOW", 'simulated = "Z9.QME.24"', {"interval": 24}),
        ("PLOT-TUL", TULSA + 'rating_curve = "A"', {"kind": 1, "interval": 6}),
        ("PLOT-TUL", TULSA, {"kind": 0, "plot_interval": "    6", "series_count": "    2", "listed_count": "    2"}),
    ],
)
def test_counts_and_switches_follow_from_the_rest(tmp_path, identifier, parameters, implied):
    spec = spec_of(tmp_path, identifier, parameters)
    assert {name: spec[name] for name in implied} == implied


@pytest.mark.parametrize(("identifier", "parameters"), [("PLOT-TUL", TULSA), ("INSQPLOT", FLOW)])
def test_the_settings_left_out_go_to_cards_and_back(tmp_path, identifier, parameters):
    spec_of(tmp_path, identifier, parameters)
    document = read_deck(tmp_path / "deck.toml")
    document.save(tmp_path / "cards.txt")
    assert read_deck(tmp_path / "cards.txt").report() == document.report()


def test_several_plots_must_say_how_many_series_each_has(tmp_path):
    with pytest.raises(InputError, match="series_count"):
        spec_of(tmp_path, "PLOT-TS", "plots = [{ bottom = 0, top = 10 }, { bottom = 0, top = 5 }]\n" + CURVES)
