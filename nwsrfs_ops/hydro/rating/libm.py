"""The C library's float32 logarithm, exponential and power, which the legacy called and compiled kernels call.

numpy has its own, which can differ in the last bit.
"""

import ctypes
import sys
from functools import cache

import numpy as np


def log(x: np.float32) -> np.float32:
    return np.float32(_library().logf(x))


def exp(x: np.float32) -> np.float32:
    return np.float32(_library().expf(x))


def power(x: np.float32, exponent: np.float32) -> np.float32:
    return np.float32(_library().powf(x, exponent))


@cache
def _library() -> ctypes.CDLL:
    library = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None)  # None: what Python itself is linked with
    for function, arguments in ((library.logf, 1), (library.expf, 1), (library.powf, 2)):
        function.restype, function.argtypes = ctypes.c_float, [ctypes.c_float] * arguments
    return library
