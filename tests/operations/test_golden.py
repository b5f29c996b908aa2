"""Every case in golden/ against its stored output: series bit for bit, text line for line.

With NWSRFS_ALL_CASES=1, so are the cases of the same operations in ../shared/legacy that golden/ leaves out.
"""

import os
import shutil

import numpy as np
import pytest
from support import GOLDEN, PUBLIC, succeeds

from nwsrfs_ops.studies.regression.cases import Case, find_cases
from nwsrfs_ops.studies.regression.check import check_case

CASES = find_cases(GOLDEN)
INPUTS = ("deck", "operation", "old", "new", "segment", "ratings")
COMPARED_ELSEWHERE = ("rating-records", "stream")


def other_cases():
    legacy = PUBLIC.parent / "legacy"
    found = (path.parent.relative_to(legacy) for path in sorted(legacy.glob("*/*/case.json")))
    return [name.as_posix() for name in found if (GOLDEN / name.parent).is_dir() and not (GOLDEN / name).exists()]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_case_equals_the_original(case):
    verdict = check_case(case)
    assert verdict.passed, verdict.details()
    assert verdict.compared == len([*case.folder.glob("expected/*"), *excerpts(case.folder)])


if os.environ.get("NWSRFS_ALL_CASES"):

    @pytest.mark.parametrize("name", other_cases())
    def test_case_outside_the_repository_equals_the_original(name, tmp_path):
        shutil.copy(GOLDEN / "regress.toml", tmp_path)
        test_case_equals_the_original(Case(name, shutil.copytree(PUBLIC.parent / "legacy" / name, tmp_path / name)))


def excerpts(folder):
    texts = (path for path in folder.glob("*.txt") if path.stem not in (*INPUTS, *COMPARED_ELSEWHERE))
    return [path for path in texts if path.read_text().strip()]


def test_every_case_is_found():
    folders = {path.parent for name in ("case.json", "deck.txt") for path in GOLDEN.glob(f"*/*/{name}")}
    assert {case.folder for case in CASES} == folders


def test_the_last_bit_counts(tmp_path):
    shutil.copy(GOLDEN / "regress.toml", tmp_path)
    folder = shutil.copytree(GOLDEN / "lag-k" / "constant", tmp_path / "case")
    path = folder / "expected" / "FAYT1R.SQIN.6.csv"
    neighbour = np.nextafter(np.float32(1.38504004), np.float32(2))
    path.write_text(path.read_text().replace("1.38504004", f"{neighbour:.9g}"))
    assert "1990-10-01" in "".join(check_case(Case("case", folder)).faults)


@pytest.mark.parametrize(("name", "expected"), [("print", "report.txt"), ("punch", "punch.txt")])
def test_the_manuals_sample(name, expected):
    case = GOLDEN / "manual" / "figure-1"
    assert succeeds(name, case / "deck.txt").out == (case / expected).read_text()
