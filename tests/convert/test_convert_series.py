"""The convert command on series files."""

import numpy as np
import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st
from support import DECKS, command, succeeds

from nwsrfs_ops.series.formats import read_series_file

TEMPERATURE = DECKS / "rain-snow/input/CEDARL.MAT06"
CSV = b"time,value,units\n1925-01-02T00:00,1.23456789,IN\n1925-01-03T00:00,-998,IN\n1925-01-04T00:00,,IN\n"
CARDS = b"".join(TEMPERATURE.read_bytes().splitlines(keepends=True)[6:12])


@pytest.fixture
def rain(tmp_path):
    (tmp_path / "rain.csv").write_bytes(CSV)
    return tmp_path / "rain.csv"


def converted(path, target, folder, *options):
    succeeds("convert", path, "--to", target, "-o", folder / f"out.{target}", *options)
    return folder / f"out.{target}"


def test_datacard_survives_csv(tmp_path):
    (old,) = read_series_file(TEMPERATURE)
    (new,) = read_series_file(converted(converted(TEMPERATURE, "csv", tmp_path), "datacard", tmp_path))
    assert (new.start, new.interval, new.units) == (old.start, 6, "DEGF")
    np.testing.assert_array_equal(new.values, old.values)


def test_csv_survives_datacard(tmp_path, rain):
    assert converted(converted(rain, "datacard", tmp_path), "csv", tmp_path).read_bytes().startswith(CSV)


def test_the_missing_codes_are_not_converted_between_units(tmp_path, rain):
    cards = converted(rain, "datacard", tmp_path, "--units", "MM", "--format", "6F10.2")
    assert cards.read_text().splitlines()[7][20:50] == "     31.36   -998.00   -999.00"


def test_the_input_is_never_overwritten(tmp_path, rain):
    (tmp_path / "link").symlink_to(rain)
    for output in (rain, tmp_path / "link", tmp_path / "new/../rain.csv"):
        assert command("convert", rain, "--to", "datacard", "-o", output).status == 1
    assert rain.read_bytes() == CSV


@pytest.mark.parametrize("option", [("--units", "CFS"), ("--format", "6F4.2"), ("--type", "NONE"), ("--interval", 8)])
def test_an_option_that_cannot_be_met_writes_nothing(tmp_path, option):
    assert command("convert", TEMPERATURE, "--to", "datacard", "-o", tmp_path / "out", *option).status == 1
    assert not (tmp_path / "out").exists()


def test_digits_too_small_for_any_format_are_reported(tmp_path, rain):
    rain.write_bytes(CSV.replace(b"1.23456789", b"1e-30"))
    assert "drops digits" in succeeds("convert", rain, "--to", "datacard", "-o", tmp_path / "out").err


@st.composite
def mutated(draw):
    data = draw(st.sampled_from([CSV, CARDS]))
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(data)))
        new = draw(st.binary(max_size=2) | st.text('0123456789 .,-E\n\r"', max_size=2).map(str.encode))
        data = data[:at] + new + data[at + draw(st.sampled_from([0, len(new), 500])) :]
    return data


@seed(2)
@settings(max_examples=200, deadline=None)
@given(data=st.binary() | mutated(), target=st.sampled_from(["csv", "datacard"]))
def test_any_bytes_give_a_file_or_a_message(tmp_path_factory, data, target):
    folder = tmp_path_factory.mktemp("bytes")
    (folder / "in").write_bytes(data)
    done = command("convert", folder / "in", "--to", target, "-o", folder / "out")
    assert (done.status, (folder / "out").exists()) in [(0, True), (1, False)]
    assert done.status == 0 or "error: " in done.err
