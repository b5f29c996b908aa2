"""Lag and K as functions of flow, and the storage table that follows from K. Nothing here is compiled."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float32]

LARGEST_FLOW = np.float32(1e6)
MOST_LAG_SLOTS = 10_000
_NEGLIGIBLE_HOURS = np.float32(0.005)
_MOST_PARTS = 20

# The rows of a table. REACHED is the running maximum of X: searching it finds the first segment that reaches a
# value, as the legacy does, even where X is out of order.
X, Y, REACHED = 0, 1, 2


def table(x: ArrayLike, y: ArrayLike) -> Floats:
    return np.array([x, y, np.maximum.accumulate(np.asarray(x, np.float32))], np.float32)


class Curve(NamedTuple):
    """Lag or K in hours at each of `flows`, CMS. A constant has one value and no flows."""

    hours: tuple[np.float32, ...]
    flows: tuple[np.float32, ...] = ()

    @property
    def is_on(self) -> bool:
        return bool(self.flows or abs(self.hours[0]) >= _NEGLIGIBLE_HOURS)

    def table(self) -> Floats:
        return table(self.flows or (0,), self.hours)

    def at(self, flows: ArrayLike) -> Floats:
        """Linear interpolation; beyond the table the end value holds."""
        x, y, reached = self.table()
        flow = np.asarray(flows, np.float32)
        found = np.searchsorted(reached, flow)
        upper = np.minimum(found, len(x) - 1)
        lower = np.maximum(found - 1, 0)
        with np.errstate(all="ignore"):
            between = y[lower] + (flow - x[lower]) / (x[upper] - x[lower]) * (y[upper] - y[lower])
        return np.asarray(np.where(upper == lower, y[upper], between), np.float32)


def lag_slots(lag: Curve, interval: int) -> int:
    """How many (flow, hours) pairs the carryover has room for."""
    if not lag.is_on:
        return 0
    longest = max(*lag.hours, np.float32(-1)) if lag.flows else lag.hours[0]
    return int(longest / np.float32(interval) + np.float32(2))


def smallest_constant_k(interval: int, with_loss: bool) -> np.float32:
    """Half the computational interval, which transmission loss halves again."""
    return np.float32(interval / (4 if with_loss else 2))


def storage_tables(k: Curve, interval: int) -> tuple[Floats, Floats]:
    """Outflow against 2 * storage / hours + outflow, for a whole step and for a quarter of one."""
    # The legacy stores the interval with 0.01 added, and the round trip can change its last bit.
    hours = np.float32(interval) + np.float32(0.01) - np.float32(0.01)
    outflow = _outflow_nodes(k)
    before = np.concatenate([np.zeros(1, np.float32), outflow[:-1]])
    storage = np.cumsum(k.at((before + outflow) / np.float32(2)) * (outflow - before), dtype=np.float32)
    if outflow[0] != 0:
        outflow, storage = np.insert(outflow, 0, 0), np.insert(storage, 0, 0)
    twice = np.float32(2) * storage
    return table(twice / hours + outflow, outflow), table(twice / (hours / np.float32(4)) + outflow, outflow)


def _outflow_nodes(k: Curve) -> Floats:
    """The table's flows, with more between them where K changes."""
    nodes = []
    for index in range(len(k.flows) - 1):
        flow_change, k_change = abs(k.flows[index + 1] - k.flows[index]), abs(k.hours[index + 1] - k.hours[index])
        parts = int(min(float((flow_change + 12 * k_change) / 100 + 1.5), _MOST_PARTS)) if k_change else 1
        nodes.append(k.flows[index] + flow_change * np.arange(parts, dtype=np.float32) / np.float32(parts))
    return np.concatenate([*nodes, np.array([*k.flows[-1:], LARGEST_FLOW], np.float32)])
