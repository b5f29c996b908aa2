"""API-HAR and API-HAR2 on arrays, against their equations in float64."""

import math

import numpy as np
import pytest

from nwsrfs_ops.hydro import ApiHar2Parameters, ApiHarParameters, ApiHarState, api_har, api_har2
from nwsrfs_ops.hydro.event_api.curves import ROWS, curve_table

DRY = ApiHarState(window_rain=(0, 0))
ZONE_2 = ApiHar2Parameters(aeiwet=1.5, bwet=3, cwet=0.6, aeidry=9.5, bdry=7.5, cdry=0.7, pa=3, pb=0.5, pc=1.1, pd=0.2)


def final_index(curve, api, aei, summer):
    rows = dict(zip(ROWS, curve_table(curve).astype(float), strict=True))
    heads = rows["AEI summer" if summer else "AEI winter"]
    upper = next((column for column, head in enumerate(heads) if head >= aei), None)
    columns = [11] if upper is None else [0] if upper == 0 else [upper - 1, upper]
    at = {name: np.interp(aei, heads[columns], row[columns]) for name, row in rows.items()}
    if api > 1.95:
        return max((at["CINT"] - api) / at["CDEV"], 0.5)
    return max(at["XC"] - math.sqrt(at["R"] ** 2 - (at["YC"] - api) ** 2), 0.5)


@pytest.mark.parametrize("curve", range(1, 21))
def test_every_curve_gives_its_index_over_the_whole_range(curve):
    chance = np.random.default_rng(curve)
    for api, aei in zip(
        [0.1, 0.1, *np.exp(chance.uniform(-2.3, 3, 30))], [1, 11, *chance.uniform(1, 11, 30)], strict=True
    ):
        for summer in (False, True):
            start = ApiHarState((0,), api=api, aei=aei)
            end = api_har([0], [0], ApiHarParameters(curve), start, interval=24, summer=summer).state
            assert end.day_index == pytest.approx(final_index(curve, end.api, end.aei, summer), abs=2e-4)


@pytest.mark.parametrize(("index", "correction"), [(3.85, 0.0725 * 9.85 - 0.396), (4.25, 0), (5, 1.405 - 0.1385 * 11)])
def test_a_large_storm_is_corrected_by_its_index(index, correction):
    loss, power = 3 + 0.5 * index, 1.05 + 0.17 * index**1.7
    inches = (6**power + loss**power) ** (1 / power) - loss + correction
    state, zone = ApiHarState((0,), storm_index=index), ApiHarParameters(1, runoff_factor=1.5)
    result = api_har([6 * 25.4], [0], zone, state, interval=24, summer=True)
    assert result.runoff[0] == pytest.approx(1.5 * 25.4 * inches, rel=1e-5)
    assert result.state.storm_runoff == pytest.approx(inches, rel=1e-5)


def test_a_storm_keeps_the_index_of_the_last_quiet_step():
    result = api_har2([0, 25.4, 25.4, 0], [2.54], ZONE_2._replace(evaporation_factor=2), DRY, interval=6)
    api, aei = 0.9**0.25, 5 * 0.985 + 0.2
    wet, dry = 3 * 0.6**api, 7.5 * 0.7**api
    index = wet + (dry - wet) * (aei - 1.5) / 8
    loss, power = 3 + 0.5 * index, 1.1 + 0.2 * index
    totals = [(rain**power + loss**power) ** (1 / power) - loss for rain in (0, 1, 2, 2)]
    np.testing.assert_allclose(result.storm_index, index, rtol=1e-6)
    np.testing.assert_allclose(result.runoff.cumsum(), np.multiply(totals, 25.4), atol=1e-4)
    assert result.state.api == pytest.approx(2.9)


def test_a_run_goes_on_from_its_state_and_changes_no_argument():
    rain = np.random.default_rng(1).exponential(8, 80).astype(np.float32) * (np.arange(80) % 7 < 3)
    window = np.zeros(2, np.float32)

    def run(rain, state):
        return api_har(rain, [3] * (len(rain) // 4), ApiHarParameters(19), state, interval=6, summer=False)

    whole, first = run(rain, ApiHarState(window)), run(rain[:36], DRY)
    second = run(rain[36:], first.state)
    np.testing.assert_array_equal(np.append(first.runoff, second.runoff), whole.runoff)
    assert second.state == whole.state and not window.any()
    assert len(run([], DRY).runoff) == 0


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"rain": [0, 0, 0]}, "rain needs 4 values"),
        ({"evaporation": [np.nan]}, "evaporation has a missing"),
        ({"interval": 5}, "divide 24"),
        ({"summer": [True, False]}, "summer needs"),
        ({"parameters": ApiHarParameters(22)}, "curve must be"),
        ({"parameters": ApiHarParameters(1, r24=np.nan)}, "r24 cannot"),
        ({"state": ApiHarState(())}, "at least one"),
        ({"state": ApiHarState((0,), api=np.inf)}, "the state has"),
    ],
)
def test_faulty_arguments_are_refused(change, fault):
    usual = {"rain": [0] * 4, "evaporation": [0], "parameters": ApiHarParameters(1), "state": DRY}
    with pytest.raises(ValueError, match=fault):
        api_har(**usual | {"interval": 6, "summer": True} | change)


def test_equal_limits_of_the_aei_are_refused():
    with pytest.raises(ValueError, match="cannot be equal"):
        api_har2([0], [0], ZONE_2._replace(aeidry=1.5), DRY, interval=24)
