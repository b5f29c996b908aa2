"""The hydrology, as functions on arrays. They compute in float32, in the legacy's order of operations."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .adjusting.discharge import adjust_discharge
    from .adjusting.stage import StageBalances, adjust_stage, stage_balances
    from .adjusting.structures import AdjustmentResult, AdjustmentState
    from .change import change_per_step
    from .combine import add_series
    from .continuous_api.model import api_cont
    from .continuous_api.structures import (
        ApiContFrost,
        ApiContParameters,
        ApiContResult,
        ApiContState,
        EvaporationSeason,
        TemperatureSeason,
        WeekSeason,
    )
    from .convolution import unit_hydrograph
    from .daily_flow import daily_to_instantaneous
    from .event_api.model import api_har, api_har2
    from .event_api.structures import ApiHar2Parameters, ApiHarParameters, ApiHarResult, ApiHarState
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
    "AdjustmentResult": "adjusting.structures",
    "AdjustmentState": "adjusting.structures",
    "ApiContFrost": "continuous_api.structures",
    "ApiContParameters": "continuous_api.structures",
    "ApiContResult": "continuous_api.structures",
    "ApiContState": "continuous_api.structures",
    "ApiHar2Parameters": "event_api.structures",
    "ApiHarParameters": "event_api.structures",
    "ApiHarResult": "event_api.structures",
    "ApiHarState": "event_api.structures",
    "CrossSection": "rating.curve",
    "EvaporationSeason": "continuous_api.structures",
    "FrostParameters": "soil.structures",
    "IrrigationResult": "irrigation",
    "LagKResult": "routing.lag_k",
    "LagKState": "routing.lag_k",
    "Loop": "rating.curve",
    "PlotScale": "plot_scales",
    "RatingCurve": "rating.curve",
    "RatingResult": "rating.results",
    "RatingState": "rating.results",
    "SnowParameters": "snow.parameters",
    "SnowState": "snow.parameters",
    "SoilContents": "soil.structures",
    "SoilParameters": "soil.structures",
    "SoilResult": "soil.structures",
    "StageBalances": "adjusting.stage",
    "TemperatureSeason": "continuous_api.structures",
    "WeekSeason": "continuous_api.structures",
    "add_series": "combine",
    "adjust_discharge": "adjusting.discharge",
    "adjust_stage": "adjusting.stage",
    "api_cont": "continuous_api.model",
    "api_har": "event_api.model",
    "api_har2": "event_api.model",
    "baseflow": "recession",
    "change_interval": "intervals",
    "change_per_step": "change",
    "channel_loss": "losses",
    "consumptive_use": "irrigation",
    "crop_evapotranspiration": "irrigation",
    "daily_to_instantaneous": "daily_flow",
    "discharge_to_stage": "rating.conversion",
    "fill_missing": "gaps",
    "flow_statistics": "statistics",
    "hydrograph_scale": "plot_scales",
    "lag_k": "routing.lag_k",
    "layered_coefficient": "routing.layered",
    "loop_ratio": "rating.derived",
    "mean_discharge": "mean_flow",
    "merge_series": "merging",
    "mid_month_curve": "soil.demand",
    "muskingum": "routing.muskingum",
    "nonzero_divisor": "ratio",
    "rain_snow_elevation": "rain_snow",
    "rating_curve": "rating.from_points",
    "round_scale": "plot_scales",
    "sac_sma": "soil.model",
    "snow17": "snow.model",
    "stage_balances": "adjusting.stage",
    "stage_to_discharge": "rating.conversion",
    "table_lookup": "lookup",
    "tatum": "routing.layered",
    "unit_hydrograph": "convolution",
    "weighted_sum": "weighting",
}

__all__ = [
    "AdjustmentResult",
    "AdjustmentState",
    "ApiContFrost",
    "ApiContParameters",
    "ApiContResult",
    "ApiContState",
    "ApiHar2Parameters",
    "ApiHarParameters",
    "ApiHarResult",
    "ApiHarState",
    "CrossSection",
    "EvaporationSeason",
    "FrostParameters",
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
