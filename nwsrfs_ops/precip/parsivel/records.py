"""The records of an OTT Parsivel disdrometer, in time order."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...cards.messages import Message


@dataclass(frozen=True, eq=False)
class Records:
    """Each array has one entry per record on its first axis.

    `spectra` holds counts by record, speed class and diameter class; it is zero where `has_spectrum` is false.
    `interval_s` is NaN where the file states none and has a single time. `fields` holds the instrument's own values,
    and only those that the files have: numbers and codes as floats (NaN if missing), `metar`, `nws` and other text as
    strings, `log10_concentration` and `mean_speed_m_s` with 32 columns. `skipped` counts the damaged records.
    """

    times: NDArray[np.datetime64]
    interval_s: NDArray[np.float64]
    spectra: NDArray[np.int32]
    has_spectrum: NDArray[np.bool_]
    fields: dict[str, NDArray[Any]] = field(default_factory=dict)
    warnings: tuple[Message, ...] = ()
    skipped: int = 0

    def __len__(self) -> int:
        return len(self.times)
