"""Columns a second for each diagnosis, through its public function: python tools/benchmark_diagnoses.py

The reference columns in golden/reference are repeated to fill a grid. The time is CPU time, so the rate is that of
one core; it includes the checks of the input and leaves out compiling. Exits with 1 if a target is missed.
"""

import argparse
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from nwsrfs_ops.precip import hybrid_form, icing_severity, profile_types, read_profiles

REFERENCE = Path(__file__).parents[1] / "golden" / "reference"
CONDENSATES = ("cloud_water_g_kg", "rain_g_kg", "cloud_ice_g_kg", "snow_g_kg", "graupel_g_kg")


@dataclass(frozen=True)
class Diagnosis:
    reference: str
    function: Callable[..., object]
    target: int
    surface: Mapping[str, str]  # argument: field
    levels: tuple[str, ...]


DIAGNOSES = (
    Diagnosis(
        "hybrid",
        hybrid_form,
        150_000,
        {"t2m_k": "t2m_k", "precip_mm_h": "precip_mm_h"},
        ("height_m", "temperature_k", "rh_pct", "cloud_pct", "w_m_s"),
    ),
    Diagnosis(
        "profile",
        profile_types,
        65_000,
        {"surface_pressure_pa": "pressure_pa", "precip_mm_h": "precip_mm_h"},
        ("height_m", "pressure_pa", "temperature_k", "rh_pct"),
    ),
    Diagnosis(
        "icing",
        icing_severity,
        48_000,
        {},
        ("height_m", "pressure_pa", "temperature_k", "rh_pct", "omega_pa_s", *CONDENSATES),
    ),
)


def grid(diagnosis: Diagnosis, columns: int) -> dict[str, NDArray[np.float64]]:
    folder = REFERENCE / diagnosis.reference
    profiles = read_profiles(folder / "levels.csv", folder / "surface.csv" if diagnosis.surface else None)
    rows = np.arange(columns) % len(profiles.times)
    surface = {argument: profiles.surface[field][rows] for argument, field in diagnosis.surface.items()}
    return surface | {field: profiles.levels[field][rows] for field in diagnosis.levels}


def cpu_seconds(diagnosis: Diagnosis, arguments: Mapping[str, NDArray[np.float64]]) -> float:
    start = time.process_time()
    diagnosis.function(**arguments)
    return time.process_time() - start


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--columns", type=int, default=100_000)
    parser.add_argument("--repeats", type=int, default=5, help="the median is reported")
    options = parser.parse_args()
    missed = False
    print(f"{'diagnosis':<10}{'levels':>7}{'columns/s':>12}{'target':>10}")
    for diagnosis in DIAGNOSES:
        arguments = grid(diagnosis, options.columns)
        diagnosis.function(**arguments)
        rate = options.columns / float(np.median([cpu_seconds(diagnosis, arguments) for _ in range(options.repeats)]))
        missed |= rate < diagnosis.target
        print(f"{diagnosis.reference:<10}{arguments['height_m'].shape[-1]:>7}{rate:>12,.0f}{diagnosis.target:>10,}")
    return int(missed)


if __name__ == "__main__":
    raise SystemExit(main())
