"""The first run of a kernel."""

import os
import subprocess
import sys

import numba
import pytest
from support import GOLDEN

from nwsrfs_ops.hydro._quick_cache import NEWEST

DECK = GOLDEN / "lag-k" / "constant" / "deck.txt"
SAY_PREPARED = """import atexit, sys
atexit.register(lambda: print("prepared", "numba.np.linalg" in sys.modules, file=sys.stderr))
"""


def run_in_new_process(folder, *, before="", **environment):
    program = f"{before}\nimport sys; from nwsrfs_ops.cli.main import main; sys.exit(main(sys.argv[1:]))"
    words = [sys.executable, "-c", program, "run", DECK, "--out", folder / "out"]
    done = subprocess.run(words, capture_output=True, text=True, env=os.environ | environment)
    assert done.returncode == 0, done.stderr
    return done.stderr


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    return folder, run_in_new_process(folder, NUMBA_CACHE_DIR=str(folder / "cache"))


def later_run(first_run, folder, before):
    """What a run from the cache says. Its results must be those of the run that compiled."""
    first, _ = first_run
    said = run_in_new_process(folder, before=before, NUMBA_CACHE_DIR=str(first / "cache"))
    assert "Compiling" not in said
    written = [{path.name: path.read_text() for path in (one / "out").iterdir()} for one in (first, folder)]
    assert written[0] == written[1]
    return said


def test_the_first_run_says_that_it_compiles(first_run):
    assert "Compiling" in first_run[1]


def test_a_cached_run_leaves_the_compiler_unprepared_and_can_still_compile(first_run, tmp_path):
    if numba.version_info.short > NEWEST:
        pytest.skip("Raise _quick_cache.NEWEST to try this numba")
    compile_last = """import atexit, numba, numpy as np, sys
atexit.register(lambda: print("sum", numba.njit(lambda n: np.arange(n).sum())(5), file=sys.stderr))
"""
    said = later_run(first_run, tmp_path, compile_last + SAY_PREPARED)
    assert "prepared False" in said
    assert "sum 10" in said


@pytest.mark.parametrize(
    "change",
    [
        "quick.NEWEST = (0, 0)",
        "own = quick.FunctionCache._load_overload\n"
        "def changed(*a): return own(*a) if 'numba.np.linalg' in sys.modules else own()\n"
        "quick.FunctionCache._load_overload = changed",
    ],
    ids=["later release", "changed internals"],
)
def test_another_numba_loads_the_cache_in_its_own_way(first_run, tmp_path, change):
    before = f"{SAY_PREPARED}\nimport nwsrfs_ops.hydro._quick_cache as quick\n{change}"
    assert "prepared True" in later_run(first_run, tmp_path, before)


def test_a_run_needs_no_writable_cache(tmp_path):
    # Permissions do not bind root, so the probe with which numba tries each folder is made to fail.
    read_only = "import tempfile\ndef refuse(*a, **k): raise PermissionError\ntempfile.TemporaryFile = refuse"
    assert "Compiling" in run_in_new_process(tmp_path, before=read_only)
    assert (tmp_path / "out" / "carryover.txt").exists()
