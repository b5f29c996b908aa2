"""Parameters, state and results of SAC-SMA. Nothing here needs the compiler."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._records import Number

SMALLEST_CAPACITY = np.float32(0.1)
CAPACITIES = ("uztwm", "uzfwm", "lztwm", "lzfsm", "lzfpm")


class SoilParameters(NamedTuple):
    """The parameters of SAC-SMA.

    Capacities are in MM, and `uzk`, `lzsk` and `lzpk` are the fractions that drain in a day.
    """

    uztwm: Number
    uzfwm: Number
    uzk: Number
    zperc: Number
    rexp: Number
    lztwm: Number
    lzfsm: Number
    lzfpm: Number
    lzsk: Number
    lzpk: Number
    pfree: Number
    pctim: Number = 0.0
    adimp: Number = 0.0
    riva: Number = 0.0
    rserv: Number = 0.3
    side: Number = 0.0
    efc: Number = 0.0
    pxadj: Number = 1.0
    peadj: Number = 1.0


class FrostParameters(NamedTuple):
    """The parameters of frozen ground.

    `csoil` is per 6 hours, `csnow` per MM, `ghc` DEGC per day, `rthaw` DEGC per MM and `frtemp` DEGC.
    """

    csoil: Number
    csnow: Number
    ghc: Number
    rthaw: Number
    frtemp: Number
    satr: Number
    frexp: Number


class SoilContents(NamedTuple):
    """The water in the six stores, MM."""

    uztwc: Number = 0.0
    uzfwc: Number = 0.0
    lztwc: Number = 0.0
    lzfsc: Number = 0.0
    lzfpc: Number = 0.0
    adimc: Number = 0.0

    def within(self, soil: SoilParameters) -> "SoilContents":
        """The nearest contents that the soil can hold."""
        stores = [min(content, getattr(soil, name)) for content, name in zip(self, CAPACITIES, strict=False)]
        return SoilContents._make([*stores, max(min(self.adimc, soil.uztwm + soil.lztwm), stores[0])])


class SoilResult(NamedTuple):
    """The results of SAC-SMA.

    `runoff` is the channel inflow of each step, MM; `contents` and `frost_index` are those at the end. The rest are
    structured arrays with the fields of the classes in records.py: `sums` and `month_ends` have a row for each month,
    and `steps` one for each step, if details were asked for.
    """

    runoff: NDArray[np.float32]
    contents: SoilContents
    frost_index: np.float32
    sums: NDArray[np.void]
    month_ends: NDArray[np.void]
    steps: NDArray[np.void]


class UnsoundStepError(ValueError):
    """The model cannot compute the step with the index `step`."""

    def __init__(self, step: int) -> None:
        super().__init__(step)
        self.step = step

    def __str__(self) -> str:
        return f"the water in step {self.step} is missing or far beyond any real amount"


COMPONENTS = ("impervious", "direct", "surface", "interflow", "supplemental", "primary")
