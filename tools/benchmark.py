"""Measure speed and memory on the Nooksack beside nwsrfspy 1.0.3, in one run. Needs Linux or macOS, and 1 GB of disk.

    python tools/benchmark.py NOOKSACK --peer-python ENV/bin/python

NOOKSACK is the folder with the basin's deck.txt and input/, and ENV is any environment with nwsrfspy. Times are
wall times, so use an idle machine. The exit status is 1 if a target is missed.
"""

# Only the standard library is imported: a child's peak memory starts from that of this process.
import argparse
import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import NamedTuple

REPEATS = 7
CORES = 2
MEGABYTE = 1e6 if sys.platform == "darwin" else 1e6 / 1024

PEER_RUN = """
import time
from nwsrfs_py.simulation import NwsrfsRun
model = NwsrfsRun.load_example("NRKW1")
started = time.perf_counter()
model.sim
print(time.perf_counter() - started)
"""
PEER_SETS = """
import time
from nwsrfs_py.simulation import NwsrfsRun
model = NwsrfsRun.load_example("NRKW1")
started, totals = time.perf_counter(), set()
for number in range(20):
    model.update_pars(model.pars[model.pars.p_name == "uztwm_NRKW1-1"].assign(value=30.0 + number))
    totals.add(model.sim.sum())
assert len(totals) == 20
print(20 / (time.perf_counter() - started))
"""
RUN_IN_MEMORY = """
import statistics, sys, timeit, nwsrfs_ops
prepared = nwsrfs_ops.read_deck(sys.argv[1]).prepare()
run = lambda: prepared.run()["NRKW1.SQME.24"]
run()
print(statistics.median(timeit.repeat(run, number=1, repeat=5)))
"""
RUN_AFTER_START_UP = """
import sys, timeit
from nwsrfs_ops.cli.main import main
def run():
    assert main(["run", sys.argv[1], "--out", sys.argv[2]]) == 0
run()
print(min(timeit.repeat(run, number=1, repeat=3)))
"""


class Process(NamedTuple):
    """`megabytes` is the peak of the largest process, workers included."""

    seconds: float
    megabytes: float
    out: str
    err: str


class Row(NamedTuple):
    measure: str
    ours: str
    peer: str
    result: str
    met: bool


def measured(*words: object) -> Process:
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        started = time.perf_counter()
        child = subprocess.Popen([str(word) for word in words], stdout=out, stderr=err)
        _, child.returncode, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - started
        out.seek(0)
        err.seek(0)
        if child.returncode:
            sys.exit(f"This failed: {' '.join(map(str, words))}\n{err.read()}")
        return Process(seconds, usage.ru_maxrss / MEGABYTE, out.read(), err.read())


def command(*words: object) -> Process:
    return measured(sys.executable, "-m", "nwsrfs_ops", *words)


def at_most(measure: str, ours: str, other: str, ratio: float, target: float) -> Row:
    return Row(measure, ours, other, f"{ratio:.2f} times; at most {target}", ratio <= target)


def single_runs(deck: Path, scratch: Path, peer_python: str) -> Iterator[Row]:
    run = ("run", deck, "--out", scratch / "out")
    first = command(*run)
    yield Row("first run", f"{first.seconds:.1f} s", "", "under 30 s", first.seconds < 30 and "Compiling" in first.err)

    measured(peer_python, "-c", PEER_RUN)
    # In turns, so that a change in the machine's load falls on both.
    turns = [
        (command(*run), measured(peer_python, "-c", PEER_RUN), measured(sys.executable, "-c", RUN_IN_MEMORY, deck))
        for _ in range(REPEATS)
    ]
    ours, peers, in_memory = zip(*turns, strict=True)
    seconds, peer_seconds = (median(one.seconds for one in side) for side in (ours, peers))
    yield at_most("whole process, warm", f"{seconds:.2f} s", f"{peer_seconds:.2f} s", seconds / peer_seconds, 1.0)
    peak, peer_peak = (max(one.megabytes for one in side) for side in (ours, peers))
    yield Row("peak memory", f"{peak:.0f} MB", f"{peer_peak:.0f} MB", "under 250 MB", peak < 250)

    inside, peer_inside = (median(float(one.out) for one in side) for side in (in_memory, peers))
    yield at_most("run in memory", f"{inside * 1e3:.0f} ms", f"{peer_inside * 1e3:.0f} ms", inside / peer_inside, 0.7)

    decks = sorted(scratch.glob("decks/*/*.txt"))
    each = command("batch", *decks, "--out", scratch / "batch", "--jobs", CORES).seconds / len(decks)
    yield at_most(f"batch of {len(decks)}, a deck", f"{each:.3f} s", f"{peer_seconds:.2f} s", each / peer_seconds, 0.15)


def ensembles(deck: Path, scratch: Path, peer_python: str) -> Iterator[Row]:
    options = ("--save", "NRKW1.SQME.24", "--jobs", CORES)
    few, many = (
        command("ensemble", deck, "--parameters", scratch / f"sets{sets}.csv", "--out", scratch / str(sets), *options)
        for sets in (100, 1000)
    )
    rate, peer_rate = 1000 / many.seconds, float(measured(peer_python, "-c", PEER_SETS).out)
    result = f"{rate / peer_rate:.1f} times; at least 8"
    yield Row(
        "1,000 parameter sets", f"{rate:.1f} a second", f"{peer_rate:.1f} a second", result, rate >= 8 * peer_rate
    )
    peaks = f"{few.megabytes:.0f} MB, {many.megabytes:.0f} MB"
    level = many.megabytes < min(250, 1.05 * few.megabytes)
    yield Row("peak memory, 100 and 1,000 sets", peaks, "", "under 250 MB, and within 5 %", level)


def scaling(deck: Path, scratch: Path) -> Iterator[Row]:
    """Start-up is left out of the time, where it would hide a growth that is worse than linear."""

    def cost(path: Path) -> tuple[float, float]:
        seconds = float(measured(sys.executable, "-c", RUN_AFTER_START_UP, path, scratch / "out").out)
        return seconds, command("run", path, "--out", scratch / "out").megabytes

    seconds, megabytes = cost(deck)
    for what, folder in (("record", "longer"), ("operations", "more")):
        longer, larger = cost(scratch / folder / "deck.txt")
        yield at_most(f"ten times the {what}: time", f"{seconds:.2f} s, {longer:.2f} s", "", longer / seconds, 11)
        yield at_most(
            f"ten times the {what}: memory", f"{megabytes:.0f} MB, {larger:.0f} MB", "", larger / megabytes, 11
        )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("nooksack", type=Path, metavar="NOOKSACK")
    parser.add_argument("--peer-python", default=sys.executable, help="a Python that has nwsrfspy")
    arguments = parser.parse_args()
    deck, peer, missed = arguments.nooksack / "deck.txt", arguments.peer_python, False
    measured(peer, "-c", "import nwsrfs_py")
    print(f"{os.cpu_count()} {platform.machine()} cores, {platform.system()}, Python {platform.python_version()}\n")
    print("| Measure | nwsrfs_ops | nwsrfspy | Result and target | Met |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        # An empty kernel cache is the state after installing. Both sides may keep their bytecode, as pip leaves it.
        os.environ |= {"NUMBA_CACHE_DIR": str(scratch / "kernels"), "PYTHONPYCACHEPREFIX": str(scratch / "bytecode")}
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        measured(sys.executable, Path(__file__).with_name("benchmark_inputs.py"), arguments.nooksack, scratch)
        for rows in (single_runs(deck, scratch, peer), ensembles(deck, scratch, peer), scaling(deck, scratch)):
            for row in rows:
                print(f"| {' | '.join(row[:-1])} | {'yes' if row.met else 'NO'} |", flush=True)
                missed |= not row.met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
