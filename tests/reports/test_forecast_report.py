"""The report of a forecast run, and of runs that are timed in hours."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from browser import needs_chromium
from reports.test_report import CEDAR, bound, charts, deck_of, report, whole_run
from reports.test_report_browser import opened
from support import DECKS, GOLDEN

from nwsrfs_ops import read_deck

pytest.importorskip("plotly")

OTTER = DECKS / "forecast" / "segment.txt"
CLOCK = ("--data-dir", OTTER.parent / "input", "--utc-offset", -5, "--day-ends", 7)
FORECAST = (*CLOCK, "--last-observed", "2004-03-30T07:00")
FLOW, STAGE = (f"{quantity}: OTTER (OTTER CREEK at STONE BRIDGE)" for quantity in ("Flow", "Stage"))


def contents(text):
    return [json.loads(data) for data in re.findall(r'<script type="application/json">(.*?)</script>', text)]


def levels(text):
    return [[level["name"] for level in content["levels"]] for content in contents(text)]


@pytest.fixture(scope="module")
def otter(tmp_path_factory):
    out = tmp_path_factory.mktemp("otter")
    return out, report(OTTER, out, *FORECAST, "--save-all")


def saved(out, name):
    return pd.read_csv(out / "series" / f"{name}.csv", index_col="time", na_values=[-999]).value.astype(np.float32)


def test_a_gage_has_its_three_flows_and_stages(otter):
    out, text = otter
    found = charts(text)
    assert {heading: list(traces) for heading, traces in found.items()} == {
        FLOW: ["Observed (OTTER.QIN.6)", "Simulated (OTTER.SQIN.6)", "Adjusted (OTTER.QINE.6)"],
        STAGE: ["Observed (OTTER.STG.6)", "Simulated (from OTTER.SQIN.6)", "Adjusted (OTTER.SSTG.6)"],
    }
    stage = found[STAGE].pop("Simulated (from OTTER.SQIN.6)")
    for name, values in (found[FLOW] | found[STAGE]).items():
        np.testing.assert_array_equal(values, saved(out, name.partition("(")[2][:-1]))
    # The rating's points, on logarithmic scales less its offset.
    points = np.log([[1.1, 3.9, 14.3, 35.8, 66, 130, 214, 345], np.array([0.4, 0.6, 1, 1.5, 2, 2.8, 3.6, 4.6]) - 0.2])
    np.testing.assert_allclose(stage, np.exp(np.interp(np.log(saved(out, "OTTER.SQIN.6")), *points)) + 0.2, rtol=1e-5)
    assert whole_run(text)[0] == "15"


def test_flood_levels_the_last_observed_time_and_the_peak(otter):
    out, text = otter
    assert levels(text) == [["Flood flow, 214 m³/s"], ["Flood stage, 3.60 m", "Warning stage, 3.00 m"]]
    assert {content["lastObserved"] for content in contents(text)} == {"2004-03-30T07:00"}
    assert "last observed at 2004-03-30T07:00. Times are in UTC-05:00. Days end at 07:00." in text
    stage = saved(out, "OTTER.SSTG.6")
    first, *_, last = stage.index[stage >= 3.6]
    assert f"stage is {stage.max():.2f} m, at {stage.idxmax()}. In flood: first at {first}, last at {last}." in text


def test_a_rating_without_a_flood_stage_has_no_level(tmp_path):
    deck = deck_of(tmp_path, OTTER.read_text().replace(" 3.60 182.40 0.35 WS=3.00", " M 182.40 0.35"))
    text = report(deck, tmp_path / "out", *FORECAST)
    assert levels(text) == [[], []]
    assert "lood" not in text[: text.index("<h2>Warnings")]


def test_a_historical_run_has_the_gage_but_no_forecast(tmp_path):
    text = report(OTTER, tmp_path, *CLOCK)
    assert list(charts(text)) == [FLOW, STAGE]
    assert contents(text)[0]["lastObserved"] is None
    assert "highest" not in text[: text.index("<h2>Warnings")]


def test_a_flow_that_is_adjusted_in_place_is_shown_before_and_after(tmp_path):
    cards = "ADJUST-Q    A\nA                       1    0    0\nA          QIN     6\n" + "B          SQIN    6\n" * 2
    words = bound(tmp_path, A_QIN_6=[20] * 4, B_SQIN_6=[10] * 4)
    deck = deck_of(tmp_path, cards.removesuffix("    6\n") + "\n    4\n    0\n")
    found = charts(report(deck, tmp_path / "out", *words))["Flow: A"]
    assert {name: values[-1] for name, values in found.items()} == {
        "Observed (A.QIN.6)": 20,
        "Simulated (B.SQIN.6)": 10,
        "Adjusted (B.SQIN.6)": 20,
    }


def test_an_english_forecast_shows_its_levels_in_feet(tmp_path):
    text = report(GOLDEN / "stage-q" / "out-of-range" / "deck.txt", tmp_path, "--last-observed", "1990-10-20T12:00")
    assert levels(text)[1] == ["Flood stage, 12.00 ft"]
    assert contents(text)[1]["levels"][0]["y"] == pytest.approx(12, rel=1e-5)


def test_a_tidal_stage_is_shown_without_its_balances(tmp_path):
    deck = min(GOLDEN.glob("adjust-h/*/expected")).with_name("deck.txt")
    ((heading, traces),) = charts(report(deck, tmp_path)).items()
    assert (heading, [name.split()[0] for name in traces]) == ("Stage: PIERO3", ["Simulated", "Adjusted"])


def test_snow_by_form_follows_the_hour_of_the_day(tmp_path):
    """PXTEMP splits it, after a lapse rate that varies through the day. The model's own sums are the reference."""
    deck = read_deck(GOLDEN / "snow-17" / "hourly-lapse" / "deck.txt")
    result = deck.run(start="2003-03-01T16:00", end="2003-04-29T11:00", day_ends=7)
    (balance,) = result._outcome.results[0].workspace.details.values()
    snow = charts(result.to_html())["Precipitation by form: TRKC1"]["Snow"]
    assert snow.sum() == pytest.approx(balance.snowfall.sum(), rel=1e-5)


@needs_chromium
def test_the_browser_draws_a_forecast_at_its_times(otter, monkeypatch):
    monkeypatch.setenv("TZ", "Asia/Tokyo")
    out, _ = otter
    seen = opened(
        out,
        """
        const found = {whole: ranges(), traces: traces(places[1]), line: places[1].layout.shapes.at(-1).x0};
        const menu = document.querySelector("select");
        menu.value = [...menu.options].find(option => option.text === "Forecast").value;
        menu.dispatchEvent(new Event("change"));
        document.querySelector("input").click();
        await pause();
        return {...found, forecast: ranges(), stages: places[1].layout.yaxis.range};
        """,
    )
    found = seen.answer
    assert {"Last observed", "Flood stage, 3.60 m", "Flood flow, 214 m³/s", "Stage (m)"} <= set(seen.labels)
    assert found["whole"] == ["2004-03-26 07:00:00 to 2004-04-05 07:00:00"] * 2
    assert found["forecast"] == ["2004-03-29 07:00:00 to 2004-04-05 07:00:00"] * 2
    assert found["line"] == "2004-03-30 07:00:00"
    assert found["traces"][2]["x"] == [f"{time.replace('T', ' ')}:00" for time in saved(out, "OTTER.SSTG.6").index]
    assert found["stages"][0] > 0.5


@needs_chromium
@pytest.mark.parametrize("end", ["1996-01-29T12:00", "1996-10-03T18:00"])
def test_the_browser_draws_a_run_that_starts_and_ends_within_days(tmp_path, end):
    forms = charts(report(CEDAR, tmp_path, "--start", "1996-01-29T06:00", "--end", end))["Precipitation by form: UPPER"]
    found = opened(tmp_path, "return {whole: ranges(), snow: traces(places[1])[0], flow: traces(places.at(-1))}").answer
    assert set(found["whole"]) == {f"1996-01-29 06:00:00 to {end.replace('T', ' ')}:00"}
    assert sum(found["snow"]["customdata"][1:-1]) == pytest.approx(forms["Snow"].sum(dtype=float))
    if end > "1996-02":
        assert found["flow"][1]["x"][0] == "1996-01-29 12:00:00"  # the middle of a day that began before the run
