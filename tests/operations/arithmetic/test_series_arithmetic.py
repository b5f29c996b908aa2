"""MULT/DIV, SET-TS and DELTA-TS: what the goldens lack, against step-by-step calculations."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from nwsrfs_ops.cards.lines import render
from nwsrfs_ops.core.keys import SeriesKey
from nwsrfs_ops.core.period import Period
from nwsrfs_ops.hydro import change_per_step, nonzero_divisor
from nwsrfs_ops.operations.arithmetic.delta_ts import RateOfChange
from nwsrfs_ops.operations.arithmetic.mult_div import MultiplyDivide
from nwsrfs_ops.operations.arithmetic.set_ts import SetSeries
from nwsrfs_ops.operations.framework.base import Style
from nwsrfs_ops.operations.framework.run import Run, RunOptions, Workspace
from nwsrfs_ops.operations.framework.transfer import Transfer
from nwsrfs_ops.series.data_types import builtin_data_types

PERIOD, MONTH_STARTS = Period.of_days(date(1990, 10, 1), date(1990, 11, 30)), (0, 31)
A, B, C = (SeriesKey(name, "DFAC", 24) for name in "ABC")
DELTA = RateOfChange(A, B, None, False, "M", "L")


def run(operation, series):
    kinds = {key: builtin_data_types()[key.type] for key in series}
    space = Workspace(PERIOD, RunOptions(), False, kinds, {key: values.copy() for key, values in series.items()})
    return space.series, operation.run(Run(space, "TEST", "", None), operation.initial_carryover())


def random_series():
    random = np.random.default_rng(7)
    return {key: random.uniform(1, 9, PERIOD.days).astype(np.float32) for key in (A, B, C)}


def test_array_functions():
    assert nonzero_divisor([0, 4, 0, 0, 0, 0, 5], month_starts=[0, 4]).tolist() == [1, 4, 4, 4, 1, 1, 5]
    np.testing.assert_array_equal(change_per_step([2, 5, np.nan, 1, 0]), [0, 3, np.nan, np.nan, -1])
    assert change_per_step([2], previous=7).tolist() == [-5]
    assert change_per_step([]).size == nonzero_divisor([]).size == 0


@pytest.mark.parametrize("switch", [0, 2])
@pytest.mark.parametrize("keys", [(A, B, C), (A, B, A), (A, B, B), (B, B, C), (B, B, B)])
def test_division_where_series_coincide(keys, switch):
    series = random_series()
    series[B][[0, 1, 9, 10, 11, 30, 31, 32]] = 0
    found, _ = run(MultiplyDivide(*keys, switch), series)
    first, second, result = (series[key] for key in keys)
    for step in range(PERIOD.days):
        if second[step] == 0:
            second[step] = 1 if step in MONTH_STARTS else second[step - 1]
        if switch == 0:
            result[step] = first[step] / second[step]
    np.testing.assert_equal(found, series)


@pytest.mark.parametrize("output", [A, B])
def test_change_step_by_step(output):
    series = random_series()
    series[A][[10, 30, 50]] = -989, -989, np.nan
    found, carryover = run(replace(DELTA, change=output), series)
    for step in range(PERIOD.days):
        previous = series[A][step - 1] if step else -989
        series[output][step] = 0 if step in MONTH_STARTS and previous == -989 else series[A][step] - previous
    np.testing.assert_equal(found, series)
    np.testing.assert_equal(carryover["previous_value"], series[A][-1])


def test_carryover_is_inherited_while_the_units_stay():
    saved, transfer = {"previous_value": np.float32(9)}, Transfer(None, ("DELTA-TS", "X"))
    assert replace(DELTA, series=C.every(6)).transfer(DELTA, saved, transfer) == saved
    assert not transfer.messages
    assert replace(DELTA, units="MM").transfer(DELTA, saved, transfer) == {"previous_value": -989}
    assert "from M to MM" in transfer.messages[0].text


@pytest.mark.parametrize(("english", "expected"), [(False, 3.048), (True, 10)])
def test_the_punch_converts_to_english_units(english, expected):
    (card,) = DELTA.punch({"previous_value": np.float32(3.048)}, Style("manual", english, True))
    assert float(render(card, "manual")[40:50]) == pytest.approx(expected)


def test_a_constant_fills_every_value_of_an_interval():
    key = SeriesKey("A", "SMZC", 24)
    found, _ = run(SetSeries(key, np.float32(2.5)), {key: np.zeros(0)})
    assert found[key].tolist() == [[2.5] * 5] * PERIOD.days
