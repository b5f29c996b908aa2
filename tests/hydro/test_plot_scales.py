"""The expected scales are worked out from the rules of PLOT-TUL and INSQPLOT."""

import numpy as np
import pytest

from nwsrfs_ops.hydro import hydrograph_scale, round_scale


@pytest.mark.parametrize(
    ("highest", "options", "step"),
    [
        (0, {}, 0.01),
        (0.1, {}, 0.01),
        (0.25, {"divisions": 5}, 0.05),
        (250.01, {"divisions": 5}, 100),
        (612, {"divisions": 5, "base": 600}, 5),
        (3, {"base": 600, "least_step": 7}, 7),
        (1e6, {"divisions": 5}, 2e5),
        (1234560, {}, 123456),
    ],
)
def test_a_round_step_reaches_the_highest_value(highest, options, step):
    scale = round_scale(highest, **options)
    assert scale.step == np.float32(step)
    expected = options.get("base", 0) + step * np.arange(options.get("divisions", 10) + 1)
    np.testing.assert_allclose(scale.labels, expected, rtol=1e-6)


@pytest.mark.parametrize(("highest", "divisions"), [(np.nan, 5), (1, 0)])
def test_a_scale_needs_a_number_and_a_division(highest, divisions):
    with pytest.raises(ValueError, match=r"numbers|division"):
        round_scale(highest, divisions=divisions)


@pytest.mark.parametrize(
    ("flows", "top"),
    [
        ([], 1),
        ([np.nan, 0, -4], 1),
        ([0.1, 6.2], 7),
        ([0.1, 10], 10),
        ([1, 300], 400),
        ([1, 299.9999], 400),
        ([1, 1000], 1000),
        ([[10, 50]], 300),
        ([10, 50.1], 60),
    ],
)
def test_a_hydrographs_top_has_one_digit(flows, top):
    np.testing.assert_allclose(hydrograph_scale(flows).labels, np.linspace(0, top, 11), rtol=1e-6)


def test_without_a_margin_a_flow_just_below_a_top_keeps_it():
    assert hydrograph_scale([1, 299.9999], margin=0).step == 30
