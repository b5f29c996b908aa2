"""The records through which the compiled steps of SAC-SMA share constants, state and totals."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from .._records import Real, Reals, dtype_of

REMEMBERED_RATES = 64


class Soil:
    """`SoilParameters`, `FrostParameters`, and what follows from them."""

    uztwm: Real
    uzfwm: Real
    uzk: Real
    zperc: Real
    rexp: Real
    lztwm: Real
    lzfsm: Real
    lzfpm: Real
    lzsk: Real
    lzpk: Real
    pfree: Real
    pctim: Real
    adimp: Real
    riva: Real
    rserv: Real
    side: Real
    efc: Real
    pxadj: Real
    peadj: Real
    csoil: Real
    csnow: Real
    ghc: Real
    rthaw: Real
    frtemp: Real
    satr: Real
    frexp: Real
    pervious: Real  # fraction of the area
    reserve: Real  # lower zone free water that plants cannot reach, MM
    days: Real  # in a step
    steps_per_day: int
    first_step: int  # the steps of the first day that lie before the record
    freezes: bool
    rates: Annotated[Reals, REMEMBERED_RATES, 3]  # drainage rates that the kernel has worked out
    rates_for: Annotated[NDArray[np.int64], REMEMBERED_RATES]  # the count of increments for each row of `rates`


class State:
    """`SoilContents` and the frost index."""

    uztwc: Real
    uzfwc: Real
    lztwc: Real
    lzfsc: Real
    lzfpc: Real
    adimc: Real
    frost_index: Real


class MonthEnd(State):
    """The state at the end of a month."""

    corrected: bool  # the month began with contents that had to be brought within the capacities


class Step(State):
    """The state at the end of a step, and the step's flows in MM."""

    percolation: Real
    impervious: Real
    direct: Real
    surface: Real
    interflow: Real
    supplemental: Real
    primary: Real
    runoff: Real
    demand: Real
    actual_et: Real
    rain: Real


class Sums:
    """A month's totals, MM."""

    rain: Real
    runoff: Real
    recharge: Real
    actual_et: Real
    residual: Real
    impervious: Real
    direct: Real
    surface: Real
    interflow: Real
    supplemental: Real
    primary: Real
    potential_et: Real
    upper_tension_et: Real
    lower_tension_et: Real
    adimp_et: Real
    riparian_et: Real


SOIL, STATE, MONTH_END, STEP, SUMS = map(dtype_of, (Soil, State, MonthEnd, Step, Sums))
