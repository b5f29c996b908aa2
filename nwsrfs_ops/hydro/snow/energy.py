"""Melt and heat exchange at the snow's surface."""

import math

from .._jit import step
from .._records import Real
from .parameters import F
from .records import ONE, ZERO, Constants, Pack, Period
from .seasons import DAY_BEFORE_MONTH

_MID_MONTH = tuple(day + 16 for day in DAY_BEFORE_MONTH)
_HALF = F(0.5)


@step
def melt_factor(c: Constants, day: int, month: int) -> Real:
    """The melt factor of a day number; `month` counts from 0."""
    if c.has_weights:
        return c.mfmin + _given_weight(c, day, month) * (c.mfmax - c.mfmin)
    if c.melt_factors[day] == ZERO:
        c.melt_factors[day] = _seasonal_factor(c, day)
    return F(c.melt_factors[day])


@step
def _seasonal_factor(c: Constants, day: int) -> Real:
    spread = c.mfmax - c.mfmin
    season = F(math.sin(F(day) * F(2) * F(3.1416) / F(366)))
    if c.latitude >= F(54):
        return (season * _HALF + _HALF) * _northern_weight(day % 366) * spread + c.mfmin
    return season * spread * _HALF + (c.mfmax + c.mfmin) * _HALF


@step
def _given_weight(c: Constants, day: int, month: int) -> Real:
    before = month if day >= _MID_MONTH[month] else (month + 11) % 12
    after = (before + 1) % 12
    part = F((day - _MID_MONTH[before]) % 366) / F((_MID_MONTH[after] - _MID_MONTH[before]) % 366)
    return F(c.weights[before] + part * (c.weights[after] - c.weights[before]))


@step
def _northern_weight(day: int) -> Real:
    summer = F(91 + day if day < 92 else abs(day - 275)) / F(183)
    if summer <= F(0.48):
        return ZERO
    return ONE if summer >= F(0.7) else (summer - F(0.48)) / (F(0.7) - F(0.48))


@step
def exchange_at_surface(c: Constants, pack: Pack, period: Period) -> None:
    """Dry-weather melt and heat loss under full cover, for each precipitation interval of the period."""
    air, intervals = period.temperature, F(c.intervals)
    period.dry_melt = period.melt_factor * max(air - c.mbase, ZERO) / intervals
    period.heat_exchange = period.melt_factor / c.mfmax * c.nmf * (pack.tindex - min(air, ZERO)) / intervals
    pack.tindex = min(pack.tindex + c.tipm * (air - pack.tindex), ZERO)
    period.exchanged = True


@step
def melt_during_rain(c: Constants, air: Real, melt_by_rain: Real) -> Real:
    """The energy balance under an overcast sky at 90 % humidity."""
    vapour_pressure = F(0.9) * (F(2.7489e8) * F(math.exp(F(-4278.63) / (air + F(242.792)))))
    kelvin = (air + F(273)) * F(0.01)
    radiation = F(0.0612) * c.tp * (kelvin * kelvin * kelvin * kelvin - F(55.55))
    latent = F(8.5) * (vapour_pressure - F(6.11)) * c.uadj
    return max(radiation + latent + c.sensible_heat * air + melt_by_rain, ZERO)
