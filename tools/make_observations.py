"""Write the synthetic observations of decks/soundings/: a month of forms, and two days of Parsivel records.

python tools/make_observations.py [FOLDER]

Both follow the precipitation and temperature of the same folder, with snow below about 1 DEGC.
"""

import csv
import sys
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from nwsrfs_ops.precip.parsivel import classes

INPUT = Path(__file__).resolve().parents[1] / "decks/soundings/input"
SEED = 124
PARSIVEL_DAYS = (24, 25)
RECORD, RECORDS_A_STEP = timedelta(minutes=30), 12
HEADER = "Date;Time;Intensity (mm/h);Weather code SYNOP WaWa;Number of detected particles;Spectrum"
# For each form: light precipitation's code in WMO table 4680, the density in g/cm3, the slope of the sizes per mm,
# and the fall speed of each size.
PARTICLES = {
    "rain": (61, 1.0, 2.5, np.maximum(classes.RAINDROP_SPEEDS_M_S, 0.1)),
    "snow": (71, 0.1, 1.2, 0.8 * classes.DIAMETERS_MM**0.16),
}


def values(name: str) -> dict[datetime, float]:
    rows = csv.DictReader((INPUT / name).read_text().splitlines())
    return {datetime.fromisoformat(row["time"]): float(row["value"]) for row in rows}


def record(end: datetime, form: str, rate_mm_h: float, random: np.random.Generator) -> str:
    stamp = f"{end:%d.%m.%Y;%H:%M:%S}"
    if form == "none":
        return f"{stamp};0.000;0;0;<SPECTRUM>ZERO</SPECTRUM>"
    code, density, slope, speeds = PARTICLES[form]
    near_speed = np.exp(-(((classes.SPEEDS_M_S[:, None] / speeds - 1) / 0.15) ** 2))
    shape = classes.MEASURED * near_speed * np.exp(-slope * classes.DIAMETERS_MM) * classes.DIAMETER_WIDTHS_MM
    depth_mm = density * np.pi / 6 * classes.DIAMETERS_MM**3 / classes.SAMPLING_AREAS_MM2
    counts = random.poisson(shape * rate_mm_h * (RECORD / timedelta(hours=1)) / (shape * depth_mm).sum())
    cells = "".join(f"{count or ''};" for count in counts.ravel())
    return f"{stamp};{rate_mm_h:.3f};{code + (rate_mm_h >= 0.5)};{counts.sum()};<SPECTRUM>{cells}</SPECTRUM>"


def tables() -> dict[str, list[str]]:
    random, air = np.random.default_rng(SEED), values("temperature.csv")
    files = {"observed.csv": ["time,form"]} | {f"parsivel-{day}.txt": [HEADER] for day in PARSIVEL_DAYS}
    for end, amount in values("precipitation.csv").items():
        form = "none" if not amount else "snow" if air[end] < random.normal(1.0, 1.0) else "rain"
        files["observed.csv"].append(f"{end:%Y-%m-%dT%H:%M},{form}")
        if (day := (end - RECORD).day) in PARSIVEL_DAYS:
            rates = random.dirichlet([4] * RECORDS_A_STEP) * amount / (RECORD / timedelta(hours=1))
            for number, rate in enumerate(rates, 1 - RECORDS_A_STEP):
                files[f"parsivel-{day}.txt"].append(record(end + number * RECORD, form, rate, random))
    return files


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else INPUT
    folder.mkdir(parents=True, exist_ok=True)
    for name, rows in tables().items():
        (folder / name).write_text("\n".join(rows) + "\n")
