"""Scores of yes-or-no forecasts."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray


@dataclass(frozen=True)
class Scores:
    """The four counts of a contingency table, and the scores made of them. An undefined score is NaN."""

    hits: NDArray[np.int64]
    misses: NDArray[np.int64]
    false_alarms: NDArray[np.int64]
    correct_negatives: NDArray[np.int64]

    @property
    def pod(self) -> NDArray[np.float64]:
        """Probability of detection: the share of the observed events that were forecast."""
        return _ratio(self.hits, self.hits + self.misses)

    @property
    def far(self) -> NDArray[np.float64]:
        """False-alarm ratio: the share of the forecast events that were not observed."""
        return _ratio(self.false_alarms, self.hits + self.false_alarms)

    @property
    def csi(self) -> NDArray[np.float64]:
        """Critical success index: hits over the cases that were forecast, observed or both."""
        return _ratio(self.hits, self.hits + self.misses + self.false_alarms)

    @property
    def bias(self) -> NDArray[np.float64]:
        """Forecast events over observed events."""
        return _ratio(self.hits + self.false_alarms, self.hits + self.misses)


def _ratio(part: NDArray[np.int64], whole: NDArray[np.int64]) -> NDArray[np.float64]:
    return np.true_divide(part, np.where(whole > 0, whole, np.nan))


def as_flags(values: ArrayLike, name: str) -> NDArray[np.float64]:
    flags = np.asarray(values, np.float64)
    if not (np.isin(flags, (0, 1)) | np.isnan(flags)).all():
        raise ValueError(f"{name} must hold only 1 (yes), 0 (no) and NaN (missing)")
    return flags


def event_scores(*, forecast: ArrayLike, observed: ArrayLike) -> Scores:
    """Score forecasts of one event, such as snow.

    Both arguments hold 1 or True where the event occurs, 0 or False where it does not, and NaN where that is unknown.
    Cases lie along the last axis, and the result has the leading shape. A case with a NaN is left out.
    """
    said, seen = np.atleast_1d(as_flags(forecast, "forecast"), as_flags(observed, "observed"))
    outcomes = ((1, 1), (0, 1), (1, 0), (0, 0))
    return Scores(*(((said == yes) & (seen == truth)).sum(axis=-1) for yes, truth in outcomes))
