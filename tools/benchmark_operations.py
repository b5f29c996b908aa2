"""Measure how long the forecast segments' operations take for a simulated year.

    python tools/benchmark_operations.py

Each runs as its golden case defines it, on that case's inputs repeated for 20 years. The time is that of the whole
`PreparedDeck.run`, in CPU time, the best of seven. The exit status is 1 if one takes more than the limit.
"""

import sys
import time
import timeit
import warnings
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

import nwsrfs_ops

GOLDEN = Path(__file__).parents[1] / "golden"
YEARS, FIRST, LAST = 20, date(1981, 1, 1), date(2000, 12, 31)
LIMIT = 10.0  # ms a year

CASES = {}


def repeated(series: pd.Series, name: str) -> pd.Series:
    step = pd.Timedelta(hours=int(name.rpartition(".")[2]))
    times = pd.date_range(pd.Timestamp(FIRST) + step, pd.Timestamp(LAST) + pd.Timedelta(days=1), freq=step)
    return pd.Series(np.resize(series.to_numpy(), len(times)), times)


def milliseconds_a_year(case: str) -> float:
    deck = nwsrfs_ops.read_deck(GOLDEN / case / "deck.txt")
    own = deck.run()
    prepared = deck.prepare({name: repeated(own[name], name) for name in deck.inputs}, start=FIRST, end=LAST)
    prepared.run()
    return min(timeit.repeat(prepared.run, timer=time.process_time, number=1, repeat=7)) * 1e3 / YEARS


def main() -> int:
    warnings.simplefilter("ignore")  # the repeated inputs jump where they join
    times = {label: milliseconds_a_year(case) for label, case in CASES.items()}
    print("| Operation | Case | A simulated year |\n|---|---|---|")
    for label, milliseconds in times.items():
        print(f"| {label} | `{CASES[label]}` | {milliseconds:.2f} ms |")
    return int(max(times.values()) > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
