"""Air temperature at the height of an area, from a lapse rate that varies over the day."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

# For the hours that end at 1 to 24: 0 at the coldest hour, and 1 at the warmest.
_WARMTH = np.concatenate(
    [
        [0.33, 0.27, 0.2, 0.13, 0.07, 0, 0.11, 0.22, 0.33, 0.44, 0.56, 0.67],
        [0.78, 0.89, 1, 0.93, 0.87, 0.8, 0.73, 0.67, 0.6, 0.53, 0.47, 0.4],
    ]
).astype(np.float32)


class Lapse(NamedTuple):
    """How many feet an area lies above its temperature data, and the lapse rates in DEGF per 1000 feet."""

    elevation_difference: np.float32
    lapse_max: np.float32  # at the day's highest temperature
    lapse_min: np.float32  # at its lowest

    def cooling(self, interval: int, day_starts: int) -> NDArray[np.float32]:
        """The DEGF to subtract in each interval of a day that starts at the local hour `day_starts`."""
        hourly = self.lapse_min + np.roll(_WARMTH, -day_starts) * (self.lapse_max - self.lapse_min)
        return mean_of_rows(hourly.reshape(-1, interval)) * (self.elevation_difference * np.float32(0.001))


def mean_of_rows(rows: NDArray[np.float32]) -> NDArray[np.float32]:
    """Each row's mean. Its values are added from left to right, for the original's rounding."""
    return np.cumsum(rows, axis=1, dtype=np.float32)[:, -1] / np.float32(rows.shape[1])
