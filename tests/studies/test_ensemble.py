"""The `ensemble` command. Expected traces are plain runs, on weather moved or cards edited here."""

import errno
import shutil
import signal
import tracemalloc
from datetime import date, datetime, timedelta

import numpy as np
import pandas as pd
import pytest
from support import DECKS, PUBLIC, command, needs_public, succeeds

import nwsrfs_ops
from nwsrfs_ops.core.messages import Message
from nwsrfs_ops.core.missing import ACCUMULATED, is_accumulated
from nwsrfs_ops.series.datacard.header import ValueFormat
from nwsrfs_ops.series.datacard.writer import datacard_text
from nwsrfs_ops.series.formats import read_series_file
from nwsrfs_ops.series.labels import ensembles
from nwsrfs_ops.series.netcdf.writer import write_netcdf_ensemble
from nwsrfs_ops.series.series import TimeSeries
from nwsrfs_ops.studies.ensemble import members
from nwsrfs_ops.studies.ensemble.output import spool
from nwsrfs_ops.studies.ensemble.output.datacard import datacard_block
from nwsrfs_ops.studies.ensemble.output.quantiles import quantiles
from nwsrfs_ops.studies.workers import WorkerLostError

CEDAR = DECKS / "cedar" / "deck.txt"
INPUTS = [
    "CEDARU.MAP.6",
    "CEDARL.MAP.6",
    "CEDARU.MAT.6",
    "CEDARL.MAT.6",
    "CEDAR.ZELV.6",
    "MILLCR.QINE.6",
    "CEDAR.QME.24",
]
FLOW = "CEDAR.SQIN.6"
SUFFIXES = {"datacard": "txt", "pi-xml": "xml", "netcdf": "nc", "csv": "csv"}


@pytest.fixture(scope="module")
def record(tmp_path_factory):
    """The folder with every series of the whole record as CSV."""
    folder = tmp_path_factory.mktemp("record")
    succeeds("run", CEDAR, "--out", folder, "--save-all")
    return folder / "series"


def state_on(day, folder, deck=CEDAR):
    path = folder / "state.json"
    eve = date.fromisoformat(day) - timedelta(days=1)
    succeeds("run", deck, "--end", eve, "--save-state", path, "--out", folder / "before")
    return path


def ensemble(folder, *words, deck=CEDAR, to="csv", jobs=1):
    return command("ensemble", deck, "--out", folder / "out", "--to", to, "--jobs", jobs, *words)


def traces(folder, name=FLOW, to="csv"):
    [group] = ensembles(read_series_file(folder / "out" / "traces" / f"{name}.{SUFFIXES[to]}"))
    return {one.member or one.description: one for one in group}


def plain_run(folder, *words, deck=CEDAR, name=FLOW):
    succeeds("run", deck, "--out", folder / "plain", "--save-all", *words)
    return read_series_file(folder / "plain" / "series" / f"{name}.csv")[0]


def assert_same(one, other):
    assert (one.start, one.end) == (other.start, other.end)
    assert one.values.astype("f4").tobytes() == other.values.astype("f4").tobytes()


def moved_weather(record, folder, source, target):
    """--series options for the record with its time stamps moved so that `source` falls on `target`."""
    options = []
    for name in INPUTS:
        table = pd.read_csv(record / f"{name}.csv", dtype=str, keep_default_na=False)
        table["time"] = pd.to_datetime(table["time"]) + (pd.Timestamp(target) - pd.Timestamp(source))
        table.to_csv(folder / f"{name}.csv", index=False, date_format="%Y-%m-%dT%H:%M")
        options += ["--series", f"{name}={folder / name}.csv"]
    return options


def edited(folder, *changes):
    text = CEDAR.read_text()
    for old, new in changes:
        assert old in text
        text = text.replace(old, new, 1)
    shutil.copytree(CEDAR.parent / "input", folder / "input", dirs_exist_ok=True)
    (folder / "deck.txt").write_text(text)
    return folder / "deck.txt"


def with_gap(record, folder, name, time):
    table = pd.read_csv(record / f"{name}.csv", dtype=str, keep_default_na=False)
    table.loc[table["time"] == time, "value"] = ""
    table.to_csv(folder / "gap.csv", index=False)
    return "--series", f"{name}={folder / 'gap.csv'}"


def files_in(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def spring(tmp_path):
    return "--load-state", state_on("1997-04-01", tmp_path), "--end", "1997-06-30"


@pytest.mark.parametrize(
    ("first", "last", "sources"),
    [
        ("1996-02-10", "1996-04-15", ["1995-02-10", "1996-02-10", "1997-02-10"]),  # a leap day in the window
        ("1997-02-10", "1997-04-15", ["1995-02-10", "1996-02-10", "1997-02-10"]),  # and in the weather
        ("1996-02-29", "1996-03-20", ["1995-03-01", "1996-02-29", "1997-03-01"]),
        ("1996-11-15", "1997-03-10", ["1994-11-15", "1995-11-15", "1996-11-15"]),
        ("1997-06-01", "1998-08-31", ["1995-06-01", "1996-06-01"]),
        ("1997-10-01", "1998-09-30", ["1994-10-01", "1995-10-01", "1996-10-01"]),  # to the record's very ends
    ],
)
def test_a_trace_equals_a_run_on_moved_weather(first, last, sources, record, tmp_path):
    window = "--load-state", state_on(first, tmp_path), "--end", last
    done = ensemble(tmp_path, *window)
    assert done.status == 0, done.err
    found = traces(tmp_path)
    assert list(found) == [source[:4] for source in sources]
    for source in sources:
        weather = moved_weather(record, tmp_path, source, first)
        assert_same(found[source[:4]], plain_run(tmp_path, *window, "--start", first, *weather))


def test_a_gap_rules_its_year_out(record, spring, tmp_path):
    gap = with_gap(record, tmp_path, "CEDARU.MAT.6", "1996-05-02T06:00")
    done = ensemble(tmp_path, *spring, *gap)
    assert "no trace for 1996: CEDARU.MAT.6 is missing at 1996-05-02T06:00" in done.err
    assert list(traces(tmp_path)) == ["1995", "1997"]
    done = ensemble(tmp_path, *spring, *gap, "--years", "1993-1996")
    assert done.status == 1
    assert "do not cover the window that starts in 1993-1994, 1996" in done.err


def test_a_short_observed_record_does_not_limit_the_years(record, spring, tmp_path):
    pd.read_csv(record / "CEDAR.QME.24.csv").tail(300).to_csv(tmp_path / "short.csv", index=False)
    done = ensemble(tmp_path, *spring, "--series", f"CEDAR.QME.24={tmp_path / 'short.csv'}")
    assert done.err.count("does not cover the window of 1995-1996") == 1
    assert list(traces(tmp_path)) == ["1995", "1996", "1997"]


def test_another_years_snow_does_not_update_the_state(record, spring, tmp_path):
    deck = edited(
        tmp_path,
        ("$ RESULTS\n", "CEDARU     SNWE   24            INPUT         CARD\nsnow.csv\n"),
        ("47.2 NONE       YES                     AVSE", "47.2 NONE  YES  YES         UPDATE      AVSE"),
        ("  CEDARU   SWE    24  ", "  CEDARU   SNWE   24\n  CEDARU   SWE    24  "),
    )
    pd.read_csv(record / "CEDAR.QME.24.csv").assign(value=5.0).to_csv(tmp_path / "snow.csv", index=False)
    done = ensemble(tmp_path, *spring, deck=deck)
    assert done.err.count("is not updated in the traces") == 1, done.err
    window = (*spring, "--start", "1997-04-01")
    assert_same(traces(tmp_path)["1997"], plain_run(tmp_path, *window))
    assert not np.array_equal(plain_run(tmp_path, *window, deck=deck).values, plain_run(tmp_path, *window).values)


def test_another_years_flows_do_not_adjust_a_trace():
    cards = "ADJUST-Q    A\nCREEK                   1    0    0\nCREEK      QIN     6\nCREEK      SQIN    6\n"
    deck = nwsrfs_ops.parse_deck(cards + "CREEK      QINE\n    4\n    1\n")
    times = pd.date_range("2000-01-01T06:00", "2002-01-01", freq="6h")
    inputs = {"CREEK.SQIN.6": pd.Series(10.0, times), "CREEK.QIN.6": pd.Series(18.0, times)}
    state = deck.run(inputs, start="2001-03-01", end="2001-03-31")
    outputs = ["CREEK.QINE.6"]
    found = nwsrfs_ops.run_ensemble(deck, inputs=inputs, state=state, end="2001-04-02", years=[2000], outputs=outputs)
    assert found["CREEK.QINE.6"].squeeze().tolist() == [16, 14, 12, 10, 10, 10, 10, 10]


@pytest.mark.parametrize("to", SUFFIXES)
def test_traces_are_read_back_with_their_years(to, spring, tmp_path):
    if to == "netcdf":
        pytest.importorskip("netCDF4")
    assert ensemble(tmp_path, *spring, to=to).status == 0
    found = traces(tmp_path, to=to)
    assert list(found) == ["1995", "1996", "1997"]
    assert found["1997"].units == "CMS"
    expected = plain_run(tmp_path, *spring, "--start", "1997-04-01")
    if to == "datacard":
        expected = read_series_file(tmp_path / "plain" / "CEDAR.SQIN06")[0]
    assert_same(found["1997"], expected)


def test_datacard_fields_widen_for_large_values(spring, tmp_path):
    deck = edited(tmp_path, ("SIMULATED FLOW      (6F10.3)", "SIMULATED FLOW      (9F4.3)"))
    assert ensemble(tmp_path, *spring, deck=deck, to="datacard").status == 0
    expected = plain_run(tmp_path, *spring, "--start", "1997-04-01").values
    np.testing.assert_allclose(traces(tmp_path, to="datacard")["1997"].values, expected, atol=0.00051, rtol=0)


@pytest.mark.parametrize("form", ["6F10.3", "6F10.0", "7F8.2", "3F19.12", "2F30.14"])
def test_filled_cards_equal_those_of_the_plain_writer(form):
    random = np.random.default_rng(2)
    values = (random.uniform(-9, 9, 4000) * 10.0 ** random.integers(-6, 4, 4000)).astype("f4")
    values[:10] = [0.0, -0.0, 0.125, 0.375, 2.5, -0.0625, 999.9999, -9.9999, np.nan, ACCUMULATED]
    trace = TimeSeries(datetime(1999, 2, 11), 6, values, "SQIN", "CMS", "RIVIÈRE", "ESP TRACE YEAR 1950")
    assert datacard_block(trace, ValueFormat.parse(form)) == datacard_text(trace, ValueFormat.parse(form))


def test_netcdf_keeps_accumulated_values_of_a_later_member(record, tmp_path):
    pytest.importorskip("netCDF4")
    one = read_series_file(record / f"{FLOW}.csv")[0]
    rows = np.ones((3, len(one.values)), "f4")
    rows[0, 4], rows[1, 5] = np.nan, ACCUMULATED
    write_netcdf_ensemble(tmp_path / "a.nc", one, ["a", "b", "c"], rows)
    found = np.array([trace.values for trace in read_series_file(tmp_path / "a.nc")])
    np.testing.assert_array_equal(found, rows)
    assert np.argwhere(is_accumulated(found)).tolist() == [[1, 5]]


def test_the_table_holds_numpys_quantiles(spring, tmp_path, monkeypatch):
    monkeypatch.setattr(spool, "_BLOCK_VALUES", 100)
    ensemble(tmp_path, *spring, "--quantiles", "1,0.3,0", "--save", FLOW, "--save", "CEDAR.ZELV.6")
    for name in (FLOW, "CEDAR.ZELV.6"):
        table, found = pd.read_csv(tmp_path / "out" / "quantiles" / f"{name}.csv"), traces(tmp_path, name)
        values = np.array([one.values for one in found.values()])
        assert list(table) == ["time", "members", "q0", "q0.3", "q1", "units"]
        assert table["time"].tolist() == found["1995"].times().astype(str).tolist()
        assert table["members"].tolist() == np.isfinite(values).sum(axis=0).tolist()
        some = table["members"] > 0
        np.testing.assert_allclose(table[some].iloc[:, 2:5].T, np.nanquantile(values[:, some], [0, 0.3, 1], 0), 2e-7)


def test_quantiles_leave_missing_values_out():
    random, shares = np.random.default_rng(1), [0, 0.05, 0.5, 0.77, 1]
    block = random.normal(size=(200, 31)).astype("f4")
    block[:, 1:][random.random((200, 30)) < random.random((200, 1))] = np.nan
    block[0] = np.nan
    counts, found = quantiles(block, shares)
    assert counts[0] == 0
    assert np.isnan(found[0]).all()
    np.testing.assert_allclose(found[1:], np.nanquantile(block[1:].astype("f8"), shares, axis=1).T, 1e-7)


def test_the_spool_holds_one_block_in_memory(tmp_path, monkeypatch):
    monkeypatch.setattr(spool, "_BLOCK_VALUES", 50_000)
    tracemalloc.start()
    with (tmp_path / "spool").open("w+b") as file:
        kept = spool.Spool(file)
        for member in range(100):
            kept.add(np.full(20_000, member, "f4"))
        total = sum(block.sum(dtype="f8") for block in kept.blocks())
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert total == 20_000 * sum(range(100))
    assert peak < 1_000_000  # of 8,000,000 bytes


@pytest.mark.parametrize("fault", [KeyboardInterrupt(), OSError(errno.ENOSPC, "No space left on device")])
@pytest.mark.parametrize("stage", ["add", "blocks"])
def test_an_interruption_or_a_full_disk_changes_no_file(fault, stage, spring, tmp_path, monkeypatch):
    def fail(*_):
        raise fault

    ensemble(tmp_path, *spring, "--years", "1995")
    before = files_in(tmp_path / "out")
    monkeypatch.setattr(spool.Spool, stage, fail)
    done = ensemble(tmp_path, *spring)
    assert (done.status, "No space left" in done.err) in [(130, False), (1, True)]
    assert files_in(tmp_path / "out") == before


def test_sigterm_leaves_no_partial_file(spring, tmp_path, monkeypatch):
    handler = signal.getsignal(signal.SIGTERM)
    monkeypatch.setattr(spool.Spool, "add", lambda *_: signal.raise_signal(signal.SIGTERM))
    assert ensemble(tmp_path, *spring).status == 130
    assert not (tmp_path / "out").exists()
    assert signal.getsignal(signal.SIGTERM) == handler


def test_an_input_is_not_overwritten(spring, tmp_path):
    (tmp_path / "out").mkdir()
    state = shutil.copy(spring[1], tmp_path / "out" / "members.csv")
    assert "is an input" in ensemble(tmp_path, "--load-state", state, *spring[2:]).err
    assert list(files_in(tmp_path / "out").values()) == [spring[1].read_bytes()]


@pytest.mark.parametrize(
    ("words", "status", "wording"),
    [
        (["--years", "1997-1995"], 2, "not a span of years"),
        (["--quantiles", "10,50"], 2, "from 0 to 1"),
        (["--quantiles", "nan"], 2, "from 0 to 1"),
        (["--save", "CEDAR.SQIN.3"], 1, "neither reads nor computes"),
        (["--end", "1997-03-01"], 1, "after --end"),
        (["--end", "2001-03-01"], 1, "in no year"),
        (["--start", "1997-04-02"], 1, "The state is valid at 1997-04-01"),
    ],
)
def test_a_bad_request_writes_nothing(words, status, wording, spring, tmp_path):
    done = ensemble(tmp_path, *spring, *words)
    assert (done.status, wording in done.err) == (status, True), done.err
    assert not (tmp_path / "out").exists()


def test_it_needs_a_state_or_parameter_sets(tmp_path):
    done = ensemble(tmp_path)
    assert done.status == 2
    assert "--load-state FILE and --end DAY; or give --parameters" in done.err


def test_operations_that_read_their_own_files_are_refused_for_esp(spring, tmp_path):
    done = ensemble(tmp_path, *spring, deck=DECKS / "soundings" / "deck.txt")
    assert done.status == 1
    assert "reads files of its own" in done.err


def sets_file(folder, *rows):
    path = folder / "sets.csv"
    path.write_text("\n".join(["set,SNOW-17.UPPER.mfmax,SAC-SMA.LOWER.uztwm,SNOW-17.UPPER.pxadj", *rows, ""]), "utf-8")
    return "--parameters", path


SETS = {"deck": [], "wet": [(" 1.10 0.90", " 1.10 1.25"), ("  70.  45.", "  85.  45.")]}
ROWS = "deck,0.9,70,1", "wet,1.25,85,1"


def test_a_member_equals_a_run_of_the_edited_deck(tmp_path):
    done = ensemble(tmp_path, *sets_file(tmp_path, *ROWS))
    assert done.status == 0, done.err
    found = traces(tmp_path)
    assert list(found) == list(SETS)
    for name, changes in SETS.items():
        assert_same(found[name], plain_run(tmp_path, deck=edited(tmp_path, *changes)))


def test_sets_start_from_a_state_and_combine_with_years(record, spring, tmp_path):
    sets, deck = sets_file(tmp_path, *ROWS), edited(tmp_path, *SETS["wet"])
    succeeds("redefine", CEDAR, deck, *spring[:2], "--save-state", tmp_path / "wet.json")
    window = "--load-state", tmp_path / "wet.json", "--start", "1997-04-01", *spring[2:]
    ensemble(tmp_path, *sets, *spring)
    assert list(traces(tmp_path)) == ["deck", "wet"]
    assert_same(traces(tmp_path)["wet"], plain_run(tmp_path, *window, deck=deck))
    ensemble(tmp_path, *sets, *spring, "--years", "all")
    assert list(traces(tmp_path)) == [f"{name}/{year}" for name in SETS for year in (1995, 1996, 1997)]
    weather = moved_weather(record, tmp_path, "1995-04-01", "1997-04-01")
    assert_same(traces(tmp_path)["wet/1995"], plain_run(tmp_path, *window, *weather, deck=deck))


def test_a_set_that_does_not_suit_the_state_stops_everything(spring, tmp_path):
    (tmp_path / "sets.csv").write_text("SAC-SMA.UPPER.uztwc\n12\n20\n")
    done = ensemble(tmp_path, "--parameters", tmp_path / "sets.csv", *spring)
    assert (done.status, "the state takes its place" in done.err) == (1, True), done.err
    assert not (tmp_path / "out").exists()


def test_worker_processes_write_the_same_files(spring, tmp_path):
    words = (*sets_file(tmp_path, *ROWS), *spring, "--years", "all")
    for jobs in (1, 2):
        assert ensemble(tmp_path / str(jobs), *words, to="datacard", jobs=jobs).status == 0
    assert files_in(tmp_path / "1") == files_in(tmp_path / "2")


def test_a_bad_set_stops_everything_before_it_runs(tmp_path):
    done = ensemble(tmp_path, *sets_file(tmp_path, *ROWS, "bad,0.9,high,1"))
    assert done.status == 1
    assert "sets.csv, line 4" in done.err
    assert not (tmp_path / "out").exists()


def test_failing_members_are_named_and_the_others_kept(spring, tmp_path):
    done = ensemble(
        tmp_path, *sets_file(tmp_path, ROWS[0], "flood,0.9,70,3e38", "deluge,0.9,70,2e38", ROWS[1]), *spring
    )
    assert done.status == 1
    assert done.err.count("error: Member flood (and 1 more like it)") == 1, done.err
    assert "Failed:   flood, deluge" in done.err
    assert list(traces(tmp_path)) == ["deck", "wet"]
    assert pd.read_csv(tmp_path / "out" / "members.csv")["status"].tolist() == ["done", "failed", "failed", "done"]
    assert set(pd.read_csv(tmp_path / "out" / "quantiles" / f"{FLOW}.csv")["members"]) == {2}


def test_a_member_that_ends_its_workers_fails_alone(spring, tmp_path, monkeypatch):
    def with_weather(plan, window, year, original=members.with_weather):
        if year == 1996:
            raise WorkerLostError(Message("error", "The worker died."))
        return original(plan, window, year)

    monkeypatch.setattr(members, "with_weather", with_weather)
    assert "Member 1996: The worker died." in ensemble(tmp_path, *spring).err
    assert list(traces(tmp_path)) == ["1995", "1997"]


@pytest.mark.parametrize("to", SUFFIXES)
def test_names_stay_text(to, spring, tmp_path):
    if to == "netcdf":
        pytest.importorskip("netCDF4")
    names = ['<a & "b">, c', "crue très forte, variante 2"]
    sets = sets_file(tmp_path, '"<a & ""b"">, c",0.9,70,1', f'"{names[1]}",1,70,1')
    done = ensemble(tmp_path, *sets, *spring, to=to)
    assert list(traces(tmp_path, to=to)) == (["MEMBER 1", "MEMBER 2"] if to == "datacard" else names)
    assert ("DATACARD cannot hold the name" in done.err) == (to == "datacard")
    assert pd.read_csv(tmp_path / "out" / "members.csv")["member"].tolist() == names


@needs_public
@pytest.mark.parametrize("with_sets", [False, True])
def test_pi_xml_traces_follow_the_schema(with_sets, spring, tmp_path):
    etree = pytest.importorskip("lxml.etree")
    ensemble(tmp_path, *spring, *(sets_file(tmp_path, *ROWS) if with_sets else ()), to="pi-xml")
    schema = etree.XMLSchema(file=str(PUBLIC / "fews/xsd/pi_timeseries.xsd"))
    schema.assertValid(etree.parse(tmp_path / "out" / "traces" / f"{FLOW}.xml"))


def test_a_step_with_several_values_has_files_for_each(spring, tmp_path):
    deck = edited(
        tmp_path,
        ("$ WORK SERIES\n", "CEDARU     SMZC   24            INTERNAL\n"),
        ("INFW\n  CEDARU   SASC    6\n", "INFW\n  CEDARU   SASC    6" + " " * 12 + "CEDARU  \n"),
    )
    assert ensemble(tmp_path, *spring, "--save", "CEDARU.SMZC.24", deck=deck).status == 0
    expected = plain_run(tmp_path, *spring, "--start", "1997-04-01", deck=deck, name="CEDARU.SMZC.24").values
    found = [traces(tmp_path, f"CEDARU.SMZC.24.value{number}")["1997"].values for number in range(1, 6)]
    np.testing.assert_array_equal(np.transpose(found), expected)


def test_segments_that_compute_one_name_are_kept_apart(tmp_path):
    segment = (DECKS / "segments" / "old.txt").read_text().removeprefix("SEGDEF\n").removesuffix("END\nSTOP\n")
    other = segment.replace("IDENTIFIER  CEDAR", "IDENTIFIER  ALDER").replace("RSEL     47.20", "RSEL     47.30")
    other = other.replace("CEDAR      RSEL     47", "ALDER      RSEL     47").replace(" 1.5 0.55", " 0.5 0.55")
    deck = tmp_path / "deck.txt"
    deck.write_text(f"SEGDEF\n{segment}{other}END\nSTOP\n")
    data = "--data-dir", CEDAR.parent / "input"
    succeeds(
        "run", deck, *data, "--end", "1997-03-31", "--save-state", tmp_path / "state", "--out", tmp_path / "before"
    )
    window = *data, "--load-state", tmp_path / "state", "--end", "1997-04-30"
    assert ensemble(tmp_path, *window, deck=deck).status == 0
    for name in ("CEDAR/CEDAR.RSEL.6", "ALDER/CEDAR.RSEL.6"):
        assert_same(traces(tmp_path, name)["1997"], plain_run(tmp_path, *window, deck=deck, name=name))
    ensemble(tmp_path / "one", *window, "--save", "ALDER/CEDAR.RSEL.6", deck=deck)
    assert_same(traces(tmp_path / "one", "CEDAR.RSEL.6")["1995"], traces(tmp_path, "ALDER/CEDAR.RSEL.6")["1995"])
