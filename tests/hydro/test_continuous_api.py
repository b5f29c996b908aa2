"""The continuous API model on arrays, against calculations by hand."""

import numpy as np
import pytest

from nwsrfs_ops.hydro import (
    ApiContFrost,
    ApiContParameters,
    ApiContState,
    EvaporationSeason,
    WeekSeason,
    api_cont,
)

PARAMETERS = ApiContParameters(
    **{"aixw": 4, "aixd": 20, "cw": 0.5, "cd": 0.7, "smix": 1, "frsx": 0.8, "apik": 0.9, "pex": 0, "pen": 0},
    **{"bfpk": 0.99, "bfik": 0.8, "bfim": 2, "aicr": 1, "cg": 0.6, "pimpv": 0.1},
)
WETTEST_ON_DAY_70 = WeekSeason(wkw=10, wkd=33)
STATE = ApiContState(api=1, smi=1, bfsc=2)


def one_day(rain=(0.1,), parameters=PARAMETERS, season=WETTEST_ON_DAY_70, state=STATE, **options):
    return api_cont(rain, parameters, season, state, **{"interval": 24, "day_numbers": [70]} | options)


def test_one_step_by_hand():
    surface = 0.8 * 0.7**2 * 0.1  # the AI is 4 * 0.5
    recharge = 0.6 ** (2 - 1) * (0.1 - surface)
    baseflow = 0.01 * (1 + 2 * recharge) * (2 + recharge)
    result = one_day()
    assert result.runoff == pytest.approx([0.9 * (surface + baseflow) + 0.1 * 0.1], rel=1e-5)
    assert result.state == pytest.approx((0.9 + 0.1, 1, 2 + recharge - baseflow, recharge, 0, 32, 0), rel=1e-5)


def test_the_groundwater_storage_balances():
    rain = np.random.default_rng(0).exponential(0.3, 40)
    result = one_day(rain, interval=6, day_numbers=range(70, 80))
    gain = (result.steps["recharge"].sum() - result.steps["baseflow"].sum()) / 0.9
    assert result.state.bfsc - 2 == pytest.approx(gain, rel=1e-4)
    assert list(result.steps["increments"]) == [int(depth / 0.2) + 1 for depth in rain]


def test_an_empty_record_keeps_the_state():
    result = one_day([], day_numbers=[])
    assert len(result.runoff) == 0 and result.state == STATE


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ({"interval": 5}, "interval must divide 24"),
        ({"first_hour": 6}, "first_hour must be"),
        ({"frost_interval": 12}, "frost_interval must be"),
        ({"rain": [np.nan]}, "rain has a missing"),
        ({"rain": [1e9]}, "far beyond"),
        ({"day_numbers": [70, 71]}, "day_numbers needs 1 values"),
        ({"snow_cover": [0, 1]}, "snow_cover needs 1 values"),
        ({"daily_evaporation": [0.1]}, "used only with an EvaporationSeason"),
        ({"season": EvaporationSeason(9, 1, 0.9)}, "needs daily_evaporation"),
        ({"frost": ApiContFrost(0.1, 0.4, 0.2, 28, 0.08, 2, 0.015, 0.85)}, "frost needs temperature"),
        ({"parameters": PARAMETERS._replace(cw=1)}, "cw is 1, and must be above 0 and below 1"),
        ({"parameters": PARAMETERS._replace(apiks=np.nan)}, "apiks cannot be nan"),
        ({"state": STATE._replace(smi=np.inf)}, "state has a missing or infinite"),
    ],
)
def test_bad_arguments_are_refused(arguments, said):
    with pytest.raises(ValueError, match=said):
        one_day(**arguments)
