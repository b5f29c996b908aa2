"""The compiled loops of Muskingum and layered coefficient routing."""

import numpy as np
from numpy.typing import NDArray

from .._jit import kernel

Floats = NDArray[np.float32]

_ZERO = np.float32(0)
_LEAST_OUTFLOW = np.float32(1e-7)
_LEAST_RESIDUAL = np.float32(1e-5)


@kernel
def route_muskingum(inflow: Floats, weights: Floats, last_in: np.float32, last_out: np.float32, out: Floats) -> None:
    for now in range(len(inflow)):
        last_out = weights[0] * inflow[now] + weights[1] * last_in + weights[2] * last_out
        if last_out <= _LEAST_OUTFLOW:
            last_out = _ZERO
        last_in, out[now] = inflow[now], last_out


@kernel
def drain_layer(shares: Floats, coefficient: np.float32, residual: np.float32, outflow: Floats) -> np.float32:
    """Add what one layer releases to `outflow`, and return its last residual."""
    for now in range(len(shares)):
        water = shares[now] + residual
        outflow[now] += water * coefficient
        if outflow[now] < _ZERO:
            outflow[now] = _ZERO
        residual = water * (np.float32(1) - coefficient)
        if residual < _LEAST_RESIDUAL:
            residual = _ZERO
    return residual
