"""Make the larger inputs of tools/benchmark.py from the Nooksack's folder.

python tools/benchmark_inputs.py NOOKSACK OUT
"""

import re
import shutil
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

from nwsrfs_ops.series.datacard.header import ValueFormat
from nwsrfs_ops.series.datacard.writer import datacard_text
from nwsrfs_ops.series.formats import read_series_file

SCALE = 10
DECKS = 100
IDENTIFIER_CARD = re.compile(r"(?m)^((?:RSNWELEV|SNOW-17|SAC-SMA|UNIT-HG|LAG/K|MEAN-Q|STAT-QME) +\w+)$")
RANGES = {
    "SNOW-17.NRKW1U.mfmax": (0.5, 1.2),
    "SNOW-17.NRKW1L.scf": (1.0, 1.5),
    "SAC-SMA.NRKW1L.uztwm": (25, 100),
    "SAC-SMA.NRKW1U.uzk": (0.2, 0.5),
}


def longer_record(source: Path, folder: Path) -> None:
    """The same deck on its weather repeated for ten times the years."""
    (folder / "input").mkdir(parents=True)
    for path in (source / "input").iterdir():
        [series] = read_series_file(path)
        years = series.end.year - series.start.year
        end = series.start.replace(year=series.start.year + SCALE * years)
        values = np.resize(series.values, (end - series.start).days * 24 // series.interval)
        text = datacard_text(replace(series, values=values), ValueFormat(6, 10, 3))
        (folder / "input" / path.name).write_text(text)
    title, period, rest = (source / "deck.txt").read_text().split("\n", 2)
    (folder / "deck.txt").write_text(f"{title}\n{period[:15]}{end.year:5}\n{rest}")


def more_operations(source: Path, folder: Path) -> None:
    """The same series, with the operations ten times over under new names."""
    shutil.copytree(source / "input", folder / "input", copy_function=shutil.copyfile)
    (folder / "input").chmod(0o755)
    series, operations = (source / "deck.txt").read_text().removesuffix("STOP\n").split("\nEND\n")
    copies = "".join(IDENTIFIER_CARD.sub(rf"\g<1>{number}", operations) for number in range(SCALE))
    (folder / "deck.txt").write_text(f"{series}\nEND\n{copies}STOP\n")


def many_decks(source: Path, folder: Path) -> None:
    """Each has data files of its own, so that nothing read for one serves another."""
    for number in range(DECKS):
        basin = folder / f"basin{number:03}"
        (basin / "input").mkdir(parents=True)
        shutil.copyfile(source / "deck.txt", basin / f"basin{number:03}.txt")
        for path in (source / "input").iterdir():
            shutil.copyfile(path, basin / "input" / path.name)


def parameter_sets(path: Path, count: int) -> None:
    random = np.random.default_rng(0)
    rows = [",".join([f"s{n}", *(f"{random.uniform(*ends):.3f}" for ends in RANGES.values())]) for n in range(count)]
    path.write_text("\n".join([",".join(["set", *RANGES]), *rows, ""]))


if __name__ == "__main__":
    nooksack, out = map(Path, sys.argv[1:])
    longer_record(nooksack, out / "longer")
    more_operations(nooksack, out / "more")
    many_decks(nooksack, out / "decks")
    for sets in (100, 1000):
        parameter_sets(out / f"sets{sets}.csv", sets)
