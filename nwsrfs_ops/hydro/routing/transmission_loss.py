"""K with transmission loss: two half steps, each iterated for its K (the MCP2 method)."""

from typing import NamedTuple

import numpy as np

from .._jit import step
from .attenuation import Flows
from .curves import Floats
from .lookup import first_segment, look_up

_ONE, _TWO, _THREE, _FOUR = np.float32(1), np.float32(2), np.float32(3), np.float32(4)
_QUARTER, _THREE_QUARTERS = np.float32(0.25), np.float32(0.75)
_CLOSE_BELOW, _CLOSE_ABOVE = np.float32(0.98), np.float32(1.02)
_MOST_ITERATIONS = 21


class Loss(NamedTuple):
    recession: np.float32
    threshold: np.float32
    constant_k: bool


class _Span(NamedTuple):
    """The inflows at the ends of a span, and the outflows at its start and one span earlier."""

    inflow: np.float32
    next_inflow: np.float32
    earlier_outflow: np.float32
    outflow: np.float32
    hours: np.float32


@step
def attenuate_month_with_loss(flow: Floats, k: Floats, hours: np.float32, loss: Loss, state: Flows) -> Flows:
    """Replace the lagged `flow` by the outflow."""
    inflow, outflow, earlier = state
    half = hours / _TWO
    for index in range(len(flow)):
        next_inflow = flow[index]
        middle_inflow = (inflow + next_inflow) / _TWO
        middle = _route(k, loss.constant_k, _Span(inflow, middle_inflow, (earlier + outflow) / _TWO, outflow, half))
        routed = _route(k, loss.constant_k, _Span(middle_inflow, next_inflow, outflow, middle, half))
        receded = outflow * loss.recession
        if next_inflow < outflow and loss.threshold < receded < routed:
            routed = receded
        inflow, earlier, outflow = next_inflow, outflow, routed
        flow[index] = outflow
    return Flows(inflow, outflow, earlier)


@step
def _route(k: Floats, constant_k: bool, span: _Span) -> np.float32:
    """The outflow at the end of `span`, in quarters if a variable K is too small for it."""
    routed, k_too_small = _iterate(k, span)
    if constant_k or not k_too_small:
        return routed
    inflow, outflow = span.inflow, span.outflow
    earlier = _QUARTER * span.earlier_outflow + _THREE_QUARTERS * outflow
    for part in range(1, 5):
        fraction = np.float32(part) * _QUARTER
        next_inflow = span.inflow * (_ONE - fraction) + span.next_inflow * fraction
        routed, _ = _iterate(k, _Span(inflow, next_inflow, earlier, outflow, span.hours / _FOUR))
        inflow, earlier, outflow = next_inflow, outflow, routed
    return outflow


@step
def _iterate(k: Floats, span: _Span) -> tuple[np.float32, bool]:
    """An outflow within 2 % of the one that gave its K; or the inflow and True, where K is too small."""
    estimate = (_THREE * span.outflow - span.earlier_outflow) / _TWO
    half, row = span.hours / _TWO, first_segment()
    for _ in range(_MOST_ITERATIONS):
        hours, row = look_up(k, estimate, row)
        if hours <= span.hours / _FOUR:
            return span.next_inflow, True
        routed = (half * (span.inflow + span.next_inflow) + span.outflow * (hours - half)) / (hours + half)
        if _CLOSE_BELOW * estimate < routed < _CLOSE_ABOVE * estimate:
            return routed, False
        estimate = routed
    return estimate, False
