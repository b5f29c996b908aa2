"""API-HAR's built-in curves, which give the final index from the API and the AEI."""

import csv
from functools import cache
from importlib.resources import files

import numpy as np
from numpy.typing import NDArray

from .structures import PLACEHOLDER_CURVE

# The rows of a curve. Each of its 12 columns is an arc (XC, YC, R) and a line (CINT, CDEV) that hold at one AEI.
ROWS = ("AEI winter", "AEI summer", "XC", "YC", "R", "CINT", "CDEV")
AEI_WINTER, AEI_SUMMER, XC, YC, RADIUS, CINT, CDEV = range(len(ROWS))
COLUMNS = 12


@cache
def curve_table(number: int) -> NDArray[np.float32]:
    """The coefficients of a curve, with the rows of `ROWS`. Raises ValueError."""
    if number not in range(1, PLACEHOLDER_CURVE + 1):
        raise ValueError(f"curve must be 1 to {PLACEHOLDER_CURVE}, and is {number}")
    table = np.full((len(ROWS), COLUMNS), 99.9999, np.float32)  # what the placeholder holds
    for curve, row, *values in csv.reader(files(__package__).joinpath("curves.csv").read_text().splitlines()[1:]):
        if int(curve) == number:
            table[ROWS.index(row)] = [float(value) for value in values]
    table.flags.writeable = False
    return table
