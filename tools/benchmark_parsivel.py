"""Time the reading of a day of Parsivel minutes against cloudnetpy, in the same run.

    python tools/benchmark_parsivel.py --peer-python ENV/bin/python [FILE...]

ENV is any environment with cloudnetpy 1.97. Without files, a synthetic ASDO day is read. Each figure is the least
CPU time of several reads, imports excluded. The exit status is 1 if a file is read less than three times as fast.
"""

import argparse
import re
import subprocess
import sys
import tempfile
import time
import timeit
from pathlib import Path

import numpy as np

from nwsrfs_ops.precip.parsivel.reader import read_records

REPEATS = 7
TARGET = 3
HEADER = (
    "Date;Time;Intensity (mm/h);Precipitation since start (mm);Weather code SYNOP WaWa;Radar reflectivity (dBz);"
    "MOR Visibility (m);Number of detected particles;Temperature in sensor (°C);Spectrum"
)
PEER = f"""
import sys, time, timeit
from cloudnetpy.disdronator.parsivel import read_parsivel
times, data = read_parsivel(sys.argv[1])
best = min(timeit.repeat(lambda: read_parsivel(sys.argv[1]), timer=time.process_time, repeat={REPEATS}, number=1))
print(best, len(times), int(data[93].sum()))
"""


def synthetic_day(path: Path) -> Path:
    """1440 minutes, wet from 06:00 to 18:00."""
    random = np.random.default_rng(0)
    lines = [HEADER]
    for minute in range(1440):
        counts = random.integers(1, 15, 1024) * (random.random(1024) < 0.04) * (360 <= minute < 1080)
        cells = "".join(f"{count or ''};" for count in counts) if counts.any() else "ZERO"
        stamp = f"01.02.2024;{minute // 60:02}:{minute % 60:02}:00"
        lines.append(f"{stamp};1.250;3.00;62;25.100;9000;{counts.sum()};4;<SPECTRUM>{cells}</SPECTRUM>")
    path.write_bytes("".join(line + "\r\n" for line in lines).encode("latin-1"))
    return path


def speedup(source: Path, folder: Path, peer_python: str) -> float:
    # Both read a copy, because cloudnetpy knows only the longer heading of the intensity, and yyyy/mm/dd.
    path = folder / source.name
    content = source.read_bytes().replace(b";Intensity (mm/h)", b";Intensity of precipitation (mm/h)", 1)
    path.write_bytes(re.sub(rb"(?m)^(\d\d)\.(\d\d)\.(\d{4});", rb"\3/\2/\1;", content))
    records = read_records(path)
    ours = min(timeit.repeat(lambda: read_records(path), timer=time.process_time, repeat=REPEATS, number=1))
    peer = subprocess.run([peer_python, "-c", PEER, str(path)], capture_output=True, text=True)
    if peer.returncode:
        sys.exit(f"cloudnetpy could not read {path}; is it installed for --peer-python?\n{peer.stderr}")
    theirs, count, particles = map(float, peer.stdout.split())
    if (count, particles) != (len(records), records.spectra.sum()):
        sys.exit(f"The two readers disagree on the records or particles in {path}.")
    print(f"{path.name}: {len(records)} records, {ours:.3f} s, cloudnetpy {theirs:.3f} s, {theirs / ours:.1f} times")
    return theirs / ours


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="*", type=Path, help="files with a header that both readers know")
    parser.add_argument("--peer-python", default=sys.executable, help="a Python that has cloudnetpy")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        files = arguments.files or [synthetic_day(Path(folder, "synthetic_day.txt"))]
        return int(min(speedup(path, Path(folder), arguments.peer_python) for path in files) < TARGET)


if __name__ == "__main__":
    sys.exit(main())
