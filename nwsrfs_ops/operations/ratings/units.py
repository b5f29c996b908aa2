"""The units of a rating's cards."""

from typing import NamedTuple

import numpy as np


class Units(NamedTuple):
    """How many of the cards' units make a metric one, and the constant of Manning's equation in them."""

    length: np.float32
    flow: np.float32
    distance: np.float32
    manning: np.float32

    @property
    def area(self) -> np.float32:
        return self.length * self.length

    @property
    def basin(self) -> np.float32:
        return self.distance * self.distance

    def of_item(self, keyword: str) -> np.float32:
        return self.distance if keyword == "RIVER-LOC" else self.length


_METRIC = Units(*np.ones(4, np.float32))
_ENGLISH = Units(*np.array([3.28083992, 35.3150978, 0.621371192, 1.486], np.float32))


def units_for(english: bool) -> Units:
    return _ENGLISH if english else _METRIC
