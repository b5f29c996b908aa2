"""Every case in golden/ against the output of the original routines: series bit for bit, text line for line."""

import csv
import json

import numpy as np
import pytest
from support import GOLDEN, command, succeeds

CASES = sorted(path.parent for path in GOLDEN.glob("*/*/case.json"))


def content(text):
    return [line.rstrip() for line in text.splitlines() if line.strip() and "SCRATCH FILE" not in line]


def assert_holds(expected, text):
    rest = iter(content(text))
    for line in content(expected.read_text()) if expected.exists() else ():
        assert line in rest, f"{expected.name} has a line that is not printed: {line!r}"


def series_in(path):
    _, *rows = csv.reader(path.read_text().splitlines())
    values = np.array([[cell or -999 for cell in row[1:]] for row in rows], np.float32)
    return [row[0] for row in rows], np.where(values == -998, -999, values)


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.parent.name}/{case.name}")
def test_case_equals_the_original(case, tmp_path):
    facts = json.loads((case / "case.json").read_text())
    deck, faulty = case / facts.get("deck", "deck.txt"), facts.get("error", False)
    done = command("run", deck, "--out", tmp_path, "--save-all", "--compat", "program")
    assert done.status == faulty, done.err
    listing = (tmp_path / "listing.txt").read_text()
    assert_holds(case / "setup.txt", listing)
    if faulty:
        return
    assert_holds(case / "report.txt", listing)
    assert_holds(case / "run.txt", listing)
    assert_holds(case / "punch.txt", succeeds("punch", deck, "--compat", "program").out)
    assert_holds(case / "punch-end.txt", (tmp_path / "carryover.txt").read_text())
    for expected in case.glob("expected/*.csv"):
        (times, values), (our_times, our_values) = series_in(expected), series_in(tmp_path / "series" / expected.name)
        assert our_times == times
        np.testing.assert_array_equal(our_values, values, expected.name)


@pytest.mark.parametrize(("name", "expected"), [("print", "report.txt"), ("punch", "punch.txt")])
def test_the_manuals_sample(name, expected):
    case = GOLDEN / "manual" / "figure-1"
    assert succeeds(name, case / "deck.txt").out == (case / expected).read_text()
