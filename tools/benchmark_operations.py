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

CASES = {
    "API-CONT, with frozen ground": "api-cont/frozen-ground",
    "API-HAR": "api-har/deluge",
    "API-HAR2": "api-har2/twelve-periods",
    "STAGE-Q": "stage-q/observed-stage",
    "STAGE-Q, with a cross section": "ratings/flood-plain-to-stage",
    "STAGE-Q, with a loop": "ratings/loop-storage-to-stage",
    "ADJUST-Q": "adjust-q/dry-spells",
    "ADJUST-Q, with daily means": "adjust-q/both",
    "STAGEREV": "stagerev/week",
    "ADJUST-H": "adjust-h/forecast",
    "PLOT-TUL": "plot-tul/office-forecast",
    "INSQPLOT": "insqplot/rating-metric",
}


def interval_of(name: str) -> int:
    return int(name.rpartition(".")[2])


def repeated(series: pd.Series, name: str) -> pd.Series:
    step = pd.Timedelta(hours=interval_of(name))
    times = pd.date_range(pd.Timestamp(FIRST) + step, pd.Timestamp(LAST) + pd.Timedelta(days=1), freq=step)
    return pd.Series(np.resize(series.to_numpy(), len(times)), times)


def milliseconds_a_year(deck: nwsrfs_ops.Deck) -> float:
    own = deck.run()
    prepared = deck.prepare({name: repeated(own[name], name) for name in deck.inputs}, start=FIRST, end=LAST)
    prepared.run()
    return min(timeit.repeat(prepared.run, timer=time.process_time, number=1, repeat=7)) * 1e3 / YEARS


def main() -> int:
    warnings.simplefilter("ignore")  # the repeated inputs jump where they join
    print("| Operation | Case | Shortest interval | A simulated year |\n|---|---|---|---|")
    slowest = 0.0
    for label, case in CASES.items():
        deck = nwsrfs_ops.read_deck(GOLDEN / case / "deck.txt")
        milliseconds = milliseconds_a_year(deck)
        print(f"| {label} | `{case}` | {min(map(interval_of, deck.inputs))} h | {milliseconds:.2f} ms |")
        slowest = max(slowest, milliseconds)
    return int(slowest > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
