"""The rows of a zone: snow, soil moisture and unit hydrograph."""

import numpy as np

from ...deck.model import Step
from ...operations.runoff.sac_sma import SoilMoisture
from ...operations.runoff.unit_hg import UnitHydrograph
from ...operations.snow.rsnwelev import RainSnowElevation
from ...operations.snow.snow_17 import Snow17
from .adjustments import MONTHS
from .curves import fit_depletion, fit_hydrograph
from .parameter_table import ParameterTable
from .zones import Zone

_SNOW_NAMES = ("elev", "scf", "mfmax", "mfmin", "uadj", "si", "nmf", "tipm", "mbase", "plwhc", "daygm")
_AREA_TOLERANCE = 0.01


def add_zone(table: ParameterTable, name: str, zone: Zone) -> None:
    snow = zone.snow.operation if zone.snow and isinstance(zone.snow.operation, Snow17) else None
    if zone.rain_snow and isinstance(line := zone.rain_snow.operation, RainSnowElevation):
        table.add(zone.rain_snow, "rsnwelev", name, {"pxtemp": line.pxtemp, "talr": line.lapse_rate})
        elsewhere = snow and (line.temperature_elevation != snow.elev or line.air_temperature != snow.air_temperature)
        features = {"the freezing level": line.freezing_level, f"a temperature other than that of {name}": elsewhere}
        table.warn_of_lost(zone.rain_snow, features)
    if zone.snow and snow:
        _add_snow(table, zone.snow, name, snow, has_soil=bool(zone.soil))
    if zone.soil and isinstance(soil := zone.soil.operation, SoilMoisture):
        _add_soil(table, zone.soil, name, soil, snow)
    if zone.hydrograph and isinstance(hydrograph := zone.hydrograph.operation, UnitHydrograph):
        _add_hydrograph(table, zone.hydrograph, name, hydrograph, zone.share)


def _add_snow(table: ParameterTable, step: Step, zone: str, snow: Snow17, *, has_soil: bool) -> None:
    given = snow.parameters
    fit = fit_depletion(np.array(given.depletion_curve, float))
    values = {"alat": given.latitude, **{name: getattr(given, name) for name in _SNOW_NAMES}}
    values["init_swe"] = step.carryover["we"] + step.carryover["liqw"]
    table.add(step, "snow", zone, values | dict(zip(("adc_a", "adc_b", "adc_c"), fit.parameters, strict=True)))
    table.report_fit(step, "depletion curve", fit, "fraction of the area", 1)
    lost = {
        f"PXTEMP {given.pxtemp:g} (the forcing's ptps column gives the snow fraction)": True,
        f"PXADJ {given.pxadj:g}": given.pxadj != 1 and not has_soil,
        "the area-elevation curve": len(given.area_elevation),
        "the monthly melt factor variation": len(given.melt_weights),
        "TAELEV and the lapse rates": given.taelev not in (0, given.elev),
        "updating from observations": snow.updates_history,
        "the snow carryover beyond its water equivalent": step.carryover["we"],
    }
    table.warn_of_lost(step, lost)


def _add_soil(table: ParameterTable, step: Step, zone: str, soil: SoilMoisture, snow: Snow17 | None) -> None:
    values = soil.soil._asdict()
    if snow:
        # The models have one factor, which acts on precipitation before the snow.
        values["pxadj"] = soil.soil.pxadj * snow.parameters.pxadj
        if soil.soil.pxadj != 1:
            table.warn(step, f"PXADJ {soil.soil.pxadj:g} will act on precipitation, not on rain plus melt.")
    factors = soil.et_curve if soil.potential_et else (1.0,) * len(MONTHS)
    values |= {f"peadj_{month:02}": factor for month, factor in zip(MONTHS, factors, strict=True)}
    table.add(step, "sac", zone, values)
    if not soil.potential_et:
        text = "the NWRFC file cannot hold the ET demand curve, so peadj_01 to peadj_12 are 1 and the flow will differ."
        table.warn(step, text, "Set each to the month's demand divided by the models' mean daily potential ET.")
    lost = {
        f"the series {soil.potential_et} (the models compute potential ET from temperature)": soil.potential_et,
        "the daily variation of ET": soil.diurnal,
        "frozen ground": soil.frozen,
        "the initial soil moisture (the models spin up their own)": True,
    }
    table.warn_of_lost(step, lost)


def _add_hydrograph(table: ParameterTable, step: Step, zone: str, hydrograph: UnitHydrograph, share: float) -> None:
    interval = hydrograph.runoff.interval
    stride = interval // hydrograph.discharge.interval
    ordinates = np.array(hydrograph.ordinates[stride - 1 :: stride], float)
    area = hydrograph.area if hydrograph.area > 0 else hydrograph.implied_area
    table.add(step, "uh", zone, {"zone_area": float(area) * share})
    if 0 < ordinates.sum() < np.inf:
        shares = ordinates / ordinates.sum()
        fit = fit_hydrograph(shares, interval)
        table.add(step, "uh", zone, {"unit_shape": fit.parameters[0], "unit_toc": fit.parameters[1], "unit_toc_adj": 1})
        table.report_fit(step, "unit hydrograph", fit, f"fraction of the volume in {interval} hours", shares.max())
    else:
        table.warn(step, "the ordinates hold no volume, so unit_shape and unit_toc are left out.")
    other_area = abs(hydrograph.implied_area - area) > _AREA_TOLERANCE * area
    lost = {
        "the constant baseflow": hydrograph.baseflow,
        "the carryover": any(step.carryover.get("previous_runoff", ())),
        f"ordinates closer than {interval} hours": stride > 1,
        f"ordinates that drain {hydrograph.implied_area:.1f} KM2, not the stated {hydrograph.area:.1f}": other_area,
    }
    table.warn_of_lost(step, lost)
