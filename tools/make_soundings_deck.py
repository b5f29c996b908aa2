"""Write the synthetic data of decks/soundings/: a month of soundings, and a basin's precipitation and temperature.

python tools/make_soundings_deck.py [FOLDER]
"""

import sys
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

SEED = 1995
START, STEPS, STEP_H = datetime(1995, 1, 1), 31 * 4, 6
STATION_M, BASIN_M = 300.0, 930.0
HEIGHTS_M = np.array([0, 250, 500, 800, 1200, 1700, 2300, 3000, 4000, 5500])
LAPSE_K_M = 0.006
WARM_NOSE_STEPS = range(56, 62)
LOST_SOUNDINGS = (84, 86)


def time_of(step: int) -> str:
    return (START + timedelta(hours=step * STEP_H)).isoformat(timespec="minutes")


def sounding(step: int, ground_c: float, wet: bool) -> list[str]:
    celsius = ground_c - LAPSE_K_M * HEIGHTS_M
    if step in WARM_NOSE_STEPS:
        celsius += 11 * np.exp(-(((HEIGHTS_M - 1100) / 600) ** 2))
    hectopascals = 1013.25 * (1 - 2.25577e-5 * (HEIGHTS_M + STATION_M)) ** 5.25588
    humidity = (97 if wet else 65) - HEIGHTS_M / 1000
    levels = zip(HEIGHTS_M, hectopascals, celsius, humidity, strict=True)
    return [f"{time_of(step)},{height},{p:.1f},{t:.1f},{rh:.0f}" for height, p, t, rh in levels]


def tables() -> dict[str, list[str]]:
    random, steps = np.random.default_rng(SEED), np.arange(STEPS + 1)
    ground_c = 5 + 7 * np.sin(steps / 6.5 + 1) + random.normal(0, 0.6, len(steps))
    ground_c[WARM_NOSE_STEPS] = -2.0
    wet = np.sin(steps / 2.9) > 0.2
    wet[WARM_NOSE_STEPS] = True
    amounts = wet * (0.5 + random.gamma(2.0, 2.0, len(steps)))
    launches = [step for step in range(0, STEPS + 1, 2) if step not in LOST_SOUNDINGS]
    basin_c = ground_c - LAPSE_K_M * (BASIN_M - STATION_M)
    return {
        "soundings.csv": [
            "time,height_m,pressure_hpa,temperature_c,rh_pct",
            *(row for step in launches for row in sounding(step, ground_c[step], wet[step])),
        ],
        "precipitation.csv": ["time,value", *(f"{time_of(s)},{amounts[s]:.1f}" for s in range(1, STEPS + 1))],
        "temperature.csv": ["time,value", *(f"{time_of(s)},{basin_c[s]:.1f}" for s in range(1, STEPS + 1))],
    }


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parents[1] / "decks/soundings/input"
    folder.mkdir(parents=True, exist_ok=True)
    for name, rows in tables().items():
        (folder / name).write_text("\n".join(rows) + "\n")
