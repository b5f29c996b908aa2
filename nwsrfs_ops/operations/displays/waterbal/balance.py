"""The numbers in WATERBAL's tables. Each array has a row for each month, or one for a forecast, in MM."""

from typing import NamedTuple

import numpy as np

from ....core.period import Period
from ....core.units import MM_PER_INCH
from ...framework.run import Values32
from ...runoff.api_cont import ApiBalance, ContinuousApi
from ...runoff.sac_sma import SoilBalance, SoilMoisture
from ...snow.snow_17 import SnowBalance
from .cards import SubArea

_CMSD_PER_MM_KM2 = np.float32(0.011574)


class SubAreaBalance(NamedTuple):
    """A sub-area's three tables, its five zones' contents, and its weighted share of the basin's summary."""

    balance: Values32
    components: Values32
    storages: Values32
    zones: Values32
    share: Values32


class ApiSubAreaBalance(NamedTuple):
    """The two tables of a sub-area with API-CONT, and its weighted share of the basin's summary.

    `storages` has API, SMI, SMI over its maximum, BFSC and BFI.
    """

    balance: Values32
    storages: Values32
    share: Values32


def sub_area_balance(
    part: SubArea, snow: SnowBalance | None, runoff: SoilBalance | ApiBalance
) -> SubAreaBalance | ApiSubAreaBalance:
    if isinstance(runoff, ApiBalance):
        return _api_balance(part, snow, runoff)
    return _soil_balance(part, snow, runoff)


def _snow_columns(snow: SnowBalance | None, rain: Values32) -> tuple[Values32, ...]:
    """Precipitation, snowfall, rain and melt, the pack, and its gain. Without snow, the first is the `rain`."""
    if not snow:
        return rain, *[np.zeros_like(rain)] * 4
    gain = snow.precipitation - snow.rain_plus_melt
    return snow.precipitation, snow.snowfall, snow.rain_plus_melt, snow.water_at_end, gain


def _api_balance(part: SubArea, snow: SnowBalance | None, api: ApiBalance) -> ApiSubAreaBalance:
    assert isinstance(part.model, ContinuousApi)
    precipitation, snowfall, outflow, pack, pack_gain = _snow_columns(snow, api.rain * MM_PER_INCH)
    runoffs = [inches * MM_PER_INCH for inches in (api.runoff, api.impervious, api.surface, api.baseflow)]
    storages = [api.ends[name] * MM_PER_INCH for name in ("api", "smi", "bfsc", "bfi")]
    storages.insert(2, api.ends["smi"] / part.model.parameters.smix)
    unknown = np.zeros_like(precipitation)  # the model has no evapotranspiration, storage or recharge to balance
    return ApiSubAreaBalance(
        np.column_stack([precipitation - snowfall, snowfall, outflow, pack, pack_gain, *runoffs]),
        np.column_stack(storages),
        np.column_stack([unknown, unknown, precipitation, snowfall, outflow, unknown, unknown]) * part.weight,
    )


def _soil_balance(part: SubArea, snow: SnowBalance | None, soil: SoilBalance) -> SubAreaBalance:
    assert isinstance(part.model, SoilMoisture)
    sums, ends, sizes = soil.sums, soil.month_ends, part.model.soil
    precipitation, snowfall, outflow, pack, pack_gain = _snow_columns(snow, sums["rain"])
    gain = sums["rain"] - (sums["runoff"] + sums["recharge"] + sums["actual_et"])
    losses = (
        "recharge",
        "potential_et",
        "actual_et",
        "upper_tension_et",
        "lower_tension_et",
        "adimp_et",
        "riparian_et",
    )
    balance = [precipitation - snowfall, snowfall, outflow, pack, pack_gain, sums["runoff"], gain]
    components = ("runoff", "impervious", "direct", "surface", "interflow", "primary", "supplemental")
    lower_deficiency = 1 - (ends["lztwc"] + ends["lzfsc"] + ends["lzfpc"]) / (sizes.lztwm + sizes.lzfsm + sizes.lzfpm)
    upper = [ends["uztwc"], sizes.uztwm - ends["uztwc"], ends["uzfwc"]]
    lower = [ends["lztwc"], sizes.lztwm - ends["lztwc"], ends["lzfpc"], ends["lzfsc"], lower_deficiency]
    share = [sums["potential_et"], sums["actual_et"], precipitation, snowfall, outflow, gain + pack_gain]
    return SubAreaBalance(
        np.column_stack(balance + [sums[name] for name in losses]),
        np.column_stack([sums[name] for name in components]),
        np.column_stack([*upper, *lower, ends["adimc"]]),
        np.column_stack([ends[name] for name in ("uztwc", "uzfwc", "lztwc", "lzfsc", "lzfpc")]),
        np.column_stack([*share, sums["recharge"]]) * part.weight,
    )


def total(rows: Values32) -> Values32:
    """The rows added one after another, for the original's rounding."""
    return np.asarray(np.cumsum(rows, axis=0)[-1], np.float32)


def basin_sums(
    balances: list[SubAreaBalance | ApiSubAreaBalance], months: slice, flows: Values32, area: np.float32
) -> Values32:
    """The summary's nine columns over `months`, whose observed and simulated daily flows are the columns of `flows`."""
    shares = np.stack([balance.share[months] for balance in balances], axis=1).reshape(-1, balances[0].share.shape[1])
    return np.concatenate([total(shares), total(np.nan_to_num(flows)) * (1 / (_CMSD_PER_MM_KM2 * area))])


def year_length(period: Period) -> int:
    """The days in a year: 365, as the original divides whole numbers, unless the run lies within one leap year."""
    return 366 if period.first.year == period.last.year and period.first.year % 4 == 0 else 365
