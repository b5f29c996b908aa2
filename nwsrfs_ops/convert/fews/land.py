"""The parameter files of SNOW-17 and SAC-SMA."""

from ...core.keys import SeriesKey
from ...deck.model import Step
from ...hydro.snow.parameters import whole_curve
from ...operations.runoff.sac_sma import SoilMoisture
from ...operations.snow.snow_17.cards import POINTS_PER_CARD
from ...operations.snow.snow_17.operation import Snow17
from .parameter_file import ParameterFile, Table, Value

_SNOW_IDS = (
    *("ELEV", "PXADJ", "SCF", "MFMAX", "MFMIN", "UADJ", "SI", "NMF"),
    *("TIPM", "MBASE", "PXTEMP", "PLWHC", "DAYGM", "SCTOL", "WETOL"),
)


def snow_file(snow: Snow17, step: Step) -> ParameterFile:
    used = snow.parameters
    parameters: dict[str, Value] = {
        **{name: getattr(used, name.lower()) for name in _SNOW_IDS},
        "ALAT": used.latitude,
        "TAELEV": used.taelev or used.elev,
        "TALMAX": used.lapse_max,
        "TALMIN": used.lapse_min,
        "MV": 0,
        "PERCENT_SNOWFALL_INPUT_OPTION": _option(snow.percent_snowfall),
        "RAIN_SNOW_ELEV_INPUT_OPTION": _option(snow.rain_snow_elevation),
        **_intervals(
            SASC_OUTPUT_TS_INTERVAL=snow.simulated_cover,
            SNSG_OUTPUT_TS_INTERVAL=snow.simulated_depth,
            SWE_OUTPUT_TS_INTERVAL=snow.simulated_water_equivalent,
        ),
        "AREA_DEPLETION_CURVE": Table([whole_curve(used.depletion_curve)]),
    }
    if used.area_elevation:
        parameters["AREA_ELEV_CURVE"] = _area_elevation(step)
    observed = snow.observed_water_equivalent or snow.observed_cover or snow.observed_depth
    lost = _features_in_use(
        ("the monthly melt factors of card 6A (MV is 0, so melt follows the usual seasonal curve)", used.melt_weights),
        ("the observed series of card 4", observed),
        ("updating from observations", snow.updates_history),
        ("the water balance sums", snow.sums),
    )
    return ParameterFile("SNOW17", parameters, snow.title, lost=lost)


def _area_elevation(step: Step) -> Table:
    spec = step.spec
    inner = [
        (row[f"elevation_{number}"], row[f"area_below_{number}"])
        for row in spec.area_elevation
        for number in range(1, POINTS_PER_CARD + 1)
    ]
    points = [(spec.lowest_elevation, 0.0), *inner[: spec.inner_points], (spec.highest_elevation, 1.0)]
    return Table(list(zip(*points, strict=True)), "METR" if spec.elevation_units == "METR" else "ENGL")


def soil_file(area: SoilMoisture) -> ParameterFile:
    parameters: dict[str, Value] = {
        **{name.upper(): value for name, value in area.soil._asdict().items()},
        "MAPE_INPUT": bool(area.potential_et),
        "SASC_INPUT_OPTION": _option(area.snow_cover),
        **_intervals(RUNOFF_COMPONENT_INTERVAL=area.components, SMZC_INTERVAL=area.storages),
        "ET_DEMAND_CURVE": Table([area.et_curve]),
    }
    lost = _features_in_use(
        ("frozen ground", area.frozen),
        ("the daily cycle of ET demand", area.diurnal),
        ("the water balance sums", area.keep_sums),
    )
    return ParameterFile("SACSMA", parameters, area.title, lost=lost)


def _option(key: SeriesKey) -> str:
    return "Yes" if key else "No"


def _intervals(**series: SeriesKey) -> dict[str, Value]:
    return {name: key.interval for name, key in series.items() if key}


def _features_in_use(*features: tuple[str, object]) -> list[str]:
    return [name for name, is_used in features if is_used]
