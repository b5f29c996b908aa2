"""The first cases of the fuzzer, and what longer runs have found. tools/fuzz.py repeats a case."""

import random

import pytest
from fuzzing import KINDS, try_case
from fuzzing.trials import tried

CASES = {"deck": 40, "document": 15}


@pytest.mark.parametrize("kind", KINDS)
def test_damaged_files_give_a_result_or_a_located_error(kind):
    for number in range(CASES.get(kind, 20)):
        try:
            try_case(kind, number)
        except Exception as fault:
            fault.add_note(f"python tools/fuzz.py {kind} --case {number}")
            raise


@pytest.mark.parametrize("kind", KINDS)
def test_undamaged_samples_are_accepted(kind, tmp_path):
    sample_of, trial = KINDS[kind]
    accepted = 0
    for number in range(4):
        rng, path = random.Random(number), tmp_path / str(number) / "input"
        sample = sample_of(rng)
        path.parent.mkdir()
        path.write_bytes(sample.data)
        accepted += trial(path, sample.options, rng)
    assert accepted >= 2  # a sound file may lack what the chosen command or format needs


def test_a_series_that_pi_xml_cannot_hold_is_named(tmp_path):
    (tmp_path / "in").write_text("time,value1,value2\n1993-01-13T01:00,1,2\n1993-01-13T02:00,1,2\n")
    done = tried("convert", tmp_path / "in", "--to", "pi-xml", "-o", tmp_path / "out")
    assert f"{tmp_path / 'in'}: error: PI-XML holds one value" in done.err


def test_a_parsivel_file_of_quotation_marks(tmp_path):
    (tmp_path / "in").write_text('""\n')
    assert "No header names" in tried("parsivel", tmp_path / "in", "-o", tmp_path / "out").err
