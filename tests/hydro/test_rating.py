"""Rating curves as array functions. The golden cases of STAGE-Q and DEF-RC compare them with the original."""

import pickle
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nwsrfs_ops.hydro import (
    CrossSection,
    Loop,
    discharge_to_stage,
    loop_ratio,
    rating_curve,
    stage_to_discharge,
)
from nwsrfs_ops.hydro.rating.derived import point_roughness
from nwsrfs_ops.hydro.rating.lookup import flow_at, points_of, stage_on_points

STAGES = np.array([0.5, 1, 2, 4])
# A rectangular channel, 50 M wide, whose bed is at the gage zero.
SLOPE, ROUGHNESS, WIDTH = 0.0002, 0.03, 50
CHANNEL = CrossSection([100, 103, 110], [WIDTH] * 3, SLOPE)


@np.errstate(all="ignore")
def stage_at(curve, flow):
    """The stage by the plain Python of the formula that the kernels compile."""
    return stage_on_points(points_of(curve), np.float32(flow))[0]


def by_manning(stage):
    return WIDTH * np.asarray(stage, float) ** (5 / 3) * SLOPE**0.5 / ROUGHNESS


def river(**options):
    return rating_curve(STAGES, by_manning(STAGES), gage_zero=100, section=CHANNEL, **options)


@st.composite
def ratings(draw):
    """Linear and logarithmic ratings, with or without a point of no flow, offsets, and stages that need a shift."""
    count = draw(st.integers(2, 8))
    rises = draw(st.lists(st.floats(0.05, 2), min_size=count - 1, max_size=count - 1))
    growth = draw(st.lists(st.floats(1.1, 6), min_size=count - 1, max_size=count - 1))
    stages = np.cumsum([draw(st.floats(-3, 3)), *rises]).round(3)
    flows = np.cumprod([draw(st.floats(0.01, 100)), *growth])
    if draw(st.booleans()):
        flows[0] = 0
    logarithmic = draw(st.booleans())
    starts = draw(st.sets(st.sampled_from(stages[:-1].tolist()), max_size=3 if logarithmic else 0))
    # In whole millimetres: see the quirk of 0.0001 M in docs/operations/stage-q.md.
    offsets = [(start, start - draw(st.integers(0, 2000)) / 1000) for start in sorted(starts)]
    minimum = stages[0] - draw(st.floats(0, 1))
    return rating_curve(stages, flows, minimum_stage=minimum, logarithmic=logarithmic, offsets=offsets)


def stages_within(curve, shares):
    return np.append(curve.stages, np.interp(shares, [0, 1], [curve.stages[0], curve.stages[-1]])).astype(np.float32)


SHARES = st.lists(st.floats(0, 1), max_size=20)


@given(ratings(), SHARES)
def test_stage_to_flow_and_back_returns_the_stage(curve, shares):
    stages = stages_within(curve, shares)
    flows = stage_to_discharge(stages, curve).discharge
    np.testing.assert_array_equal(flows[: len(curve.flows)], curve.flows)
    np.testing.assert_allclose(discharge_to_stage(flows, curve).stage, stages, rtol=0, atol=3e-4)


@given(ratings(), SHARES)
def test_plain_python_gives_the_kernels_bits(curve, shares):
    stages = np.append(stages_within(curve, shares), np.float32([curve.stages[0] - 0.01, curve.stages[-1] + 1]))
    flows = stage_to_discharge(stages, curve).discharge
    np.testing.assert_array_equal([flow_at(curve, stage) for stage in stages], flows)
    flows = flows[~np.isnan(flows)]
    np.testing.assert_array_equal([stage_at(curve, flow) for flow in flows], discharge_to_stage(flows, curve).stage)


def test_a_power_law_is_exact_between_and_above_the_points():
    curve = rating_curve(STAGES, 20 * (STAGES - 0.3) ** 1.8, offsets=[(0.5, 0.3)])
    stages = np.array([0.7, 1.5, 3.9, 6, np.nan])
    result = stage_to_discharge(stages, curve)
    np.testing.assert_allclose(result.discharge, 20 * (stages - 0.3) ** 1.8, rtol=1e-5)
    assert result.above.tolist() == [False, False, False, True, False]


def test_a_linear_rating_takes_negative_stages():
    curve = rating_curve([-2, -1, 1], [0, 10, 50], logarithmic=False)
    np.testing.assert_allclose(stage_to_discharge([-1.5, 0, 2], curve).discharge, [5, 30, 70], rtol=1e-4)


def test_stages_are_limited_in_the_result_and_not_in_the_argument():
    curve, stages = rating_curve(STAGES, [1, 4, 16, 64], minimum_stage=0.25), np.float32([0.1, 0.3, 13])
    result = stage_to_discharge(stages, curve, limit=True)
    np.testing.assert_allclose(result.stage, [0.25, 0.3, 4])
    np.testing.assert_allclose(result.discharge, [0.25, 0.36, 192], rtol=1e-5)
    assert (result.raised.tolist(), result.capped.tolist()) == ([True, False, False], [False, False, True])
    assert stages[2] == 13
    assert stage_to_discharge(stages, curve).discharge[2] == pytest.approx(4 * 13**2, rel=1e-5)


def test_a_section_extends_the_rating_by_mannings_equation():
    curve, stages = river(), [4.5, 9, 12]
    np.testing.assert_allclose(point_roughness(curve), ROUGHNESS, rtol=1e-4)
    np.testing.assert_allclose(stage_to_discharge(stages, curve).discharge, by_manning(stages), rtol=1e-4)
    np.testing.assert_allclose(discharge_to_stage(by_manning(stages), curve).stage, stages, atol=0.004)


def test_a_state_lets_a_conversion_go_on():
    curve, flows = river(), by_manning([5, 8, np.nan, 4.2, 9, 6, 7])
    whole, first = discharge_to_stage(flows, curve), discharge_to_stage(flows[:3], curve)
    rest = discharge_to_stage(flows[3:], curve, state=first.state)
    np.testing.assert_array_equal(rest.stage, whole.stage[3:])
    assert (first.state.missing, rest.state) == (1, whole.state)


def test_a_stage_above_the_points_but_below_the_section_has_no_flow():
    curve = replace(river(), section=CrossSection([106, 110], [50, 60], SLOPE, roughness=[0.03, 0.03]))
    result = stage_to_discharge([5, 6, 7], curve)
    assert (result.discharge > 0).tolist() == [False, False, True]
    assert result.dry.tolist() == [True, False, False]


def test_a_loop_follows_the_jones_formula():
    curve, rate = river(loop=Loop(ratio=100, lowest_flow=0, lowest_stage=0)), 0.1 / 3600
    for stages, sign in ((np.arange(2, 3.05, 0.1), 1), (np.arange(3, 1.95, -0.1), -1)):
        flows = stage_to_discharge(stages, curve, interval=1).discharge
        steady = by_manning(stages)
        celerity = 5 / 3 * steady / (WIDTH * stages)
        assert flows[0] == pytest.approx(steady[0], rel=1e-4)
        np.testing.assert_allclose(flows[1:], (steady * np.sqrt(1 + sign * rate / celerity / SLOPE))[1:], rtol=0.01)
        np.testing.assert_allclose(discharge_to_stage(flows, curve, interval=1).stage, stages, atol=0.005)


def test_the_loop_ratio_of_a_typical_flood():
    ratio = loop_ratio(CHANNEL, 100, days=2, first_flow=20, peak_flow=230, first_stage=1, peak_stage=4)
    assert ratio == pytest.approx(56200 * 250 * 2 * SLOPE / (WIDTH * 2.5) / 3)


@pytest.mark.parametrize("loop", [None, Loop(20, 0, 0)])
def test_no_values(loop):
    assert len(stage_to_discharge([], river(loop=loop), interval=6).discharge) == 0
    assert np.isnan(discharge_to_stage([np.nan], river(loop=loop), interval=6).stage).all()


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"stages": [1], "flows": [1]}, "at least two"),
        ({"stages": [1, 1]}, "each above"),
        ({"flows": [1, np.nan]}, "finite"),
        ({"flows": [1, 2, 3]}, "2 values"),
        ({"flows": [-1, 2]}, "negative"),
        ({"minimum_stage": np.nan}, "finite"),
        ({"offsets": [(1.5, 0)]}, "start at a point"),
        ({"offsets": [(1, 1.2)]}, "above its stage"),
        ({"offsets": [(1, 0)], "logarithmic": False}, "only a logarithmic"),
        ({"section": CHANNEL}, "gage_zero"),
        ({"section": replace(CHANNEL, widths=[5, 4, 6]), "gage_zero": 100}, "fall"),
        ({"section": replace(CHANNEL, slope=0), "gage_zero": 100}, "slope"),
        ({"section": replace(CHANNEL, roughness=[0.03]), "gage_zero": 100}, "3 values"),
        ({"loop": Loop(20, 0, 0)}, "needs a section"),
    ],
)
def test_a_faulty_rating_is_refused(changes, complaint):
    with pytest.raises(ValueError, match=complaint):
        rating_curve(**{"stages": [1, 2], "flows": [1, 2]} | changes)


def test_a_loop_needs_the_interval():
    with pytest.raises(ValueError, match="interval"):
        stage_to_discharge([1], river(loop=Loop(20, 0, 0)))


def test_a_curve_is_a_value():
    curve = river(loop=Loop(20, 0, 0))
    assert {curve} == {pickle.loads(pickle.dumps(curve))}


def test_only_a_conversion_loads_the_compiler_and_only_for_what_the_rating_has():
    program = """
import sys
from nwsrfs_ops import hydro
curve = hydro.rating_curve([-1, 2], [1, 8])
assert curve.shift > 1 and "numba" not in sys.modules
hydro.stage_to_discharge([1], curve)
from nwsrfs_ops.hydro.rating import extension, looped
assert not extension.flow_on_section.signatures and not looped.fill_by_loop.signatures
"""
    subprocess.run([sys.executable, "-c", program], check=True)
