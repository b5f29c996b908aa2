"""The hydrology, as functions on arrays. They compute in float32, in the legacy's order of operations."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .adjusting.discharge import AdjustedDischarge, AdjustmentState, adjust_discharge
    from .adjusting.stage import StageBalances, adjust_stage, stage_balances
    from .change import change_per_step
    from .combine import add_series
    from .continuous_api.model import api_cont
    from .continuous_api.structures import (
        ContinuousApiFrost,
        ContinuousApiParameters,
        ContinuousApiResult,
        ContinuousApiState,
        EvaporationSeason,
        TemperatureSeason,
        WeekSeason,
    )
    from .convolution import unit_hydrograph
    from .daily_flow import daily_to_instantaneous
    from .event_api.model import api_har, api_har2
    from .event_api.structures import Har2Parameters, HarParameters, HarResult, HarState
    from .gaps import fill_missing
    from .intervals import change_interval
    from .irrigation import IrrigationResult, consumptive_use, crop_evapotranspiration
    from .lookup import table_lookup
    from .losses import channel_loss
    from .mean_flow import mean_discharge
    from .merging import merge_series
    from .plot_scales import PlotScale, hydrograph_scale, round_scale
    from .rain_snow import rain_snow_elevation
    from .rating.conversion import discharge_to_stage, stage_to_discharge
    from .rating.curve import CrossSection, Loop, RatingCurve
    from .rating.derived import loop_ratio
    from .rating.from_points import rating_curve
    from .rating.results import RatingResult, RatingState
    from .ratio import nonzero_divisor
    from .recession import baseflow
    from .routing.lag_k import LagKResult, LagKState, lag_k
    from .routing.layered import layered_coefficient, tatum
    from .routing.muskingum import muskingum
    from .snow.model import snow17
    from .snow.parameters import SnowParameters, SnowState
    from .soil.demand import mid_month_curve
    from .soil.model import sac_sma
    from .soil.structures import FrostParameters, SoilContents, SoilParameters, SoilResult
    from .statistics import flow_statistics
    from .weighting import weighted_sum

# Imported on first use, so that reading a deck does not load the compiler behind the sequential models.
_MODULES = {
    "AdjustedDischarge": "adjusting.discharge",
    "AdjustmentState": "adjusting.discharge",
    "SnowParameters": "snow.parameters",
    "SnowState": "snow.parameters",
    "LagKResult": "routing.lag_k",
    "LagKState": "routing.lag_k",
    "StageBalances": "adjusting.stage",
    "add_series": "combine",
    "adjust_discharge": "adjusting.discharge",
    "adjust_stage": "adjusting.stage",
    "api_cont": "continuous_api.model",
    "ContinuousApiFrost": "continuous_api.structures",
    "ContinuousApiParameters": "continuous_api.structures",
    "ContinuousApiResult": "continuous_api.structures",
    "ContinuousApiState": "continuous_api.structures",
    "EvaporationSeason": "continuous_api.structures",
    "TemperatureSeason": "continuous_api.structures",
    "WeekSeason": "continuous_api.structures",
    "baseflow": "recession",
    "change_interval": "intervals",
    "channel_loss": "losses",
    "change_per_step": "change",
    "nonzero_divisor": "ratio",
    "daily_to_instantaneous": "daily_flow",
    "api_har": "event_api.model",
    "api_har2": "event_api.model",
    "Har2Parameters": "event_api.structures",
    "HarParameters": "event_api.structures",
    "HarResult": "event_api.structures",
    "HarState": "event_api.structures",
    "fill_missing": "gaps",
    "flow_statistics": "statistics",
    "lag_k": "routing.lag_k",
    "layered_coefficient": "routing.layered",
    "muskingum": "routing.muskingum",
    "stage_balances": "adjusting.stage",
    "tatum": "routing.layered",
    "mean_discharge": "mean_flow",
    "merge_series": "merging",
    "rain_snow_elevation": "rain_snow",
    "CrossSection": "rating.curve",
    "Loop": "rating.curve",
    "RatingCurve": "rating.curve",
    "RatingResult": "rating.results",
    "RatingState": "rating.results",
    "discharge_to_stage": "rating.conversion",
    "stage_to_discharge": "rating.conversion",
    "loop_ratio": "rating.derived",
    "rating_curve": "rating.from_points",
    "PlotScale": "plot_scales",
    "hydrograph_scale": "plot_scales",
    "round_scale": "plot_scales",
    "sac_sma": "soil.model",
    "mid_month_curve": "soil.demand",
    "FrostParameters": "soil.structures",
    "SoilContents": "soil.structures",
    "SoilParameters": "soil.structures",
    "SoilResult": "soil.structures",
    "snow17": "snow.model",
    "IrrigationResult": "irrigation",
    "consumptive_use": "irrigation",
    "crop_evapotranspiration": "irrigation",
    "table_lookup": "lookup",
    "unit_hydrograph": "convolution",
    "weighted_sum": "weighting",
}

__all__ = [
    "AdjustedDischarge",
    "AdjustmentState",
    "ContinuousApiFrost",
    "ContinuousApiParameters",
    "ContinuousApiResult",
    "ContinuousApiState",
    "CrossSection",
    "EvaporationSeason",
    "FrostParameters",
    "Har2Parameters",
    "HarParameters",
    "HarResult",
    "HarState",
    "IrrigationResult",
    "LagKResult",
    "LagKState",
    "Loop",
    "PlotScale",
    "RatingCurve",
    "RatingResult",
    "RatingState",
    "SnowParameters",
    "SnowState",
    "SoilContents",
    "SoilParameters",
    "SoilResult",
    "StageBalances",
    "TemperatureSeason",
    "WeekSeason",
    "add_series",
    "adjust_discharge",
    "adjust_stage",
    "api_cont",
    "api_har",
    "api_har2",
    "baseflow",
    "change_interval",
    "change_per_step",
    "channel_loss",
    "consumptive_use",
    "crop_evapotranspiration",
    "daily_to_instantaneous",
    "discharge_to_stage",
    "fill_missing",
    "flow_statistics",
    "hydrograph_scale",
    "lag_k",
    "layered_coefficient",
    "loop_ratio",
    "mean_discharge",
    "merge_series",
    "mid_month_curve",
    "muskingum",
    "nonzero_divisor",
    "rain_snow_elevation",
    "rating_curve",
    "round_scale",
    "sac_sma",
    "snow17",
    "stage_balances",
    "stage_to_discharge",
    "table_lookup",
    "tatum",
    "unit_hydrograph",
    "weighted_sum",
]


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_MODULES[name]}", __name__), name)
