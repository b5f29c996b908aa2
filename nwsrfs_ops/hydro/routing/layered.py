"""Routing that cuts the inflow into layers by flow, and treats each layer in its own way."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays import floats

Floats = NDArray[np.float32]


def layer_shares(inflow: ArrayLike, limits: ArrayLike, layers: int) -> list[Floats]:
    """The part of the inflow that lies in each layer, lowest first."""
    if layers < 1:
        raise ValueError("coefficients needs at least one layer")
    flows, tops = floats(inflow, "inflow"), floats(limits, "limits", layers - 1)
    if not (tops[1:] > tops[:-1]).all():
        raise ValueError("limits must increase")
    capped = [*(np.minimum(flows, top) for top in tops), flows]
    return [capped[0], *(np.maximum(flow - bottom, 0) for flow, bottom in zip(capped[1:], tops, strict=True))]


def tatum(
    inflow: ArrayLike,
    coefficients: Sequence[ArrayLike],
    *,
    limits: ArrayLike = (),
    past_shares: Sequence[ArrayLike] | None = None,
) -> tuple[Floats, list[Floats]]:
    """The outflow, and the `past_shares` with which to go on. Flows are in CMS.

    `coefficients` has a row for each layer, lowest first, that weights its current and then its earlier shares of
    the inflow. `limits` are the tops of all layers but the highest. A row of `past_shares` is newest first, and one
    shorter than the layer's coefficients; the default is zeros.
    """
    shares = layer_shares(inflow, limits, len(coefficients))
    if past_shares is not None and len(past_shares) != len(shares):
        raise ValueError("past_shares needs a row for each layer")
    flows = floats(inflow, "inflow")
    # The legacy's fault: a flow exactly at the bottom of a middle layer repeats the share of the layer below.
    for layer, bottom in enumerate(floats(limits, "limits")[:-1], 1):
        shares[layer] = np.where(flows == bottom, shares[layer - 1], shares[layer])
    outflow, remembered = np.zeros(len(flows), np.float32), []
    for layer, share in enumerate(shares):
        weights = floats(coefficients[layer], "a layer's coefficients")
        memory = len(weights) - 1
        if memory < 0:
            raise ValueError("every layer needs a coefficient")
        past = floats(np.zeros(memory) if past_shares is None else past_shares[layer], "a row of past_shares", memory)
        record = np.concatenate([past[::-1], share])
        with np.errstate(all="ignore"):
            for age, weight in enumerate(weights):
                outflow += weight * record[memory - age : len(record) - age]
        remembered.append(record[::-1][:memory].copy())
    return outflow, remembered


def layered_coefficient(
    inflow: ArrayLike, coefficients: ArrayLike, *, limits: ArrayLike = (), residuals: ArrayLike | None = None
) -> tuple[Floats, Floats]:
    """The outflow, and the `residuals` with which to go on. Flows are in CMS.

    In each step a layer releases the fraction `coefficients[layer]` of its share of the inflow plus its residual.
    Layers are lowest first, `limits` are the tops of all but the highest, and `residuals` are zeros by default.
    """
    from .recursions import drain_layer  # compiled, which reading a deck must not wait for

    fractions = floats(coefficients, "coefficients")
    shares = layer_shares(inflow, limits, len(fractions))
    if (fractions > 1).any():
        raise ValueError("coefficients cannot exceed 1")
    held = floats(np.zeros(len(shares)) if residuals is None else residuals, "residuals", len(shares)).copy()
    outflow = np.zeros(len(shares[0]), np.float32)
    for layer, share in enumerate(shares):
        held[layer] = drain_layer(floats(share, "inflow"), fractions[layer], held[layer], outflow)
    return outflow, held
