"""What the snow kernel skips leaves every bit as it is."""

import numpy as np
import pytest

from nwsrfs_ops.hydro._arrays import floats
from nwsrfs_ops.hydro.snow import water
from nwsrfs_ops.hydro.snow.model import Timing, compute
from nwsrfs_ops.hydro.snow.parameters import SnowParameters, SnowState
from nwsrfs_ops.hydro.snow.simulation import Forcing

F = np.float32
PARAMETERS = SnowParameters(1200, 47, 1.1, 1.0, 0.2, 0.05, 300, 0.15, 0.1, 0, 1, 0.04, 0.1, np.arange(1, 10) / 10)
YEAR = 1461


@pytest.mark.parametrize(
    ("yearly_means", "bare_at_times"),
    [([5] * 9, True), ([-9] * 9, False), ([5] * 2 + [-9] * 7, True), ([-3] * 5 + [12] * 3 + [3], True)],
    ids=["seasonal", "perennial", "becomes perennial", "melts after years"],
)
def test_a_run_without_depths_ends_in_the_same_state(yearly_means, bare_at_times):
    random, steps = np.random.default_rng(1), 8 * YEAR + 500  # it ends in February
    season = -10 * np.sin(2 * np.pi * np.arange(steps) / YEAR)
    air = np.repeat(yearly_means, YEAR)[:steps] + season + random.normal(0, 3, steps)
    rain = random.exponential(3, steps) * (random.random(steps) < 0.3)
    forcing = Forcing(*map(floats, (rain, air, (), (), (), ()), Forcing._fields))
    (whole, state), (quick, quick_state) = (
        compute(forcing, PARAMETERS, SnowState(), Timing(np.datetime64("1990-10-01"), 6, 6), depths=depths)
        for depths in (True, False)
    )
    assert (whole.stored[1:] == 0).any() == bare_at_times
    assert state.sndpt > 0
    assert quick_state == state
    for name in ("rain_plus_melt", "water", "cover", "sums", "stored"):
        assert getattr(quick, name).tobytes() == getattr(whole, name).tobytes(), name


def test_the_usual_parcel_counts_follow_the_formula():
    excess = np.array([0.1, water._ONE_PARCEL, *water._TWO_PARCELS])
    assert ((4 * excess) ** 0.3 + 0.5).astype(int).tolist() == [1, 1, 2, 2]


def test_the_decay_that_is_dropped_changes_nothing():
    decay = np.exp(-water._LARGEST_EXPONENT)
    assert F(1) - decay == F(5) * decay + F(1) == 1
