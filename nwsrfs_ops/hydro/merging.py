"""Merging series by rank."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike, NDArray


def merge_series(series: Iterable[ArrayLike]) -> NDArray[np.float32]:
    """At each position, the value of the first series that is not NaN there (NWSRFS User Manual, V.3.3-MERGE-TS).

    Args:
        series: arrays of one shape and one unit, best first. Where all are NaN, so is the result.
    """
    ranked = [np.asarray(values, np.float32) for values in series]
    if not ranked:
        raise ValueError("series needs at least one array")
    merged = ranked[0].copy()
    for fallback in ranked[1:]:
        if fallback.shape != merged.shape:
            raise ValueError(f"the series have different shapes: {merged.shape} and {fallback.shape}")
        np.copyto(merged, fallback, where=np.isnan(merged))
    return merged
