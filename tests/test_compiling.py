"""The first run of a kernel."""

import os
import subprocess
import sys

from support import GOLDEN

DECK = GOLDEN / "lag-k" / "constant" / "deck.txt"


def run_in_new_process(folder, *, before="", **environment):
    program = f"{before}\nimport sys; from nwsrfs_ops.cli.main import main; sys.exit(main(sys.argv[1:]))"
    words = [sys.executable, "-c", program, "run", DECK, "--out", folder / "out"]
    done = subprocess.run(words, capture_output=True, text=True, env=os.environ | environment)
    assert done.returncode == 0, done.stderr
    return done.stderr


def test_only_the_first_run_says_that_it_compiles(tmp_path):
    assert "Compiling" in run_in_new_process(tmp_path, NUMBA_CACHE_DIR=str(tmp_path / "cache"))
    assert "Compiling" not in run_in_new_process(tmp_path, NUMBA_CACHE_DIR=str(tmp_path / "cache"))


def test_a_run_needs_no_writable_cache(tmp_path):
    # Permissions do not bind root, so the probe with which numba tries each folder is made to fail.
    read_only = "import tempfile\ndef refuse(*a, **k): raise PermissionError\ntempfile.TemporaryFile = refuse"
    assert "Compiling" in run_in_new_process(tmp_path, before=read_only)
    assert (tmp_path / "out" / "carryover.txt").exists()
