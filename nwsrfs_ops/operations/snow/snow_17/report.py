"""SNOW-17's parameters and carryover in the listing."""

from collections.abc import Iterator

import numpy as np

from ....cards.lines import AnyLine, Line
from ....hydro.snow.parameters import F
from ...framework.base import Carryover, Style
from .cards import METRES_PER_FOOT
from .definition import Definition

_HEAD, _SUBHEAD = "0" + " " * 10, "0" + " " * 15
_DAYS_PRINTED = {"ALL": "EVERY DAY", "": "ON ALL SIGNIFICANT DAYS"}


def shown_curve(snow: Definition, style: Style) -> list[tuple[np.float32, np.float32]]:
    """The area-elevation curve in the deck's units."""
    scale = F(1) / F(METRES_PER_FOOT) if style.english else F(1)
    return [(height * scale, area) for height, area in snow.area_elevation]


def parameter_report(snow: Definition, style: Style) -> Iterator[AnyLine]:
    p = snow.parameters
    yield Line(_HEAD + "SNOW MODEL OPERATION FOR {:A20}     ELEV={:F5.0} M   LAT.={:F5.1}", snow.title, *p[:2])
    yield Line(_SUBHEAD + "COMPUTATIONAL TIME INTERVAL IS{:I3} HOURS.", snow.interval)
    yield from _series(snow)
    if p.taelev:
        yield Line(
            _HEAD + "AIR TEMPERATURE LAPSE RATES--MAX={:F5.2}   MIN={:F5.2}  DEGC/100 M", p.lapse_max, p.lapse_min
        )
    if snow.sums:
        yield _HEAD + "SUMS OF WATER BALANCE VARIABLES ARE STORED."
    if snow.daily_print != "NONE":
        yield _HEAD + f"SNOW COVER VARIABLES DISPLAYED {_DAYS_PRINTED[snow.daily_print]}."
    yield _HEAD + "PARAMETER VALUES"
    yield ""
    yield " " * 16 + "MAJOR PARAMETERS    SCF  MFMAX  MFMIN   UADJ     SI"
    yield Line(" " * 32 + "{:F7.2}{:F7.3}{:F7.0}", (p.scf, p.mfmax, p.mfmin), p.uadj, p.si)
    if p.melt_weights:
        yield Line(_SUBHEAD + "MF VARIATION      {:I5}", list(range(1, 13)))
        yield Line(" " * 34 + "{:F5.2}", p.melt_weights)
    yield _SUBHEAD + "MINOR PARAMETERS    NMF   TIPM  MBASE PXTEMP  PLWHC  DAYGM"
    yield Line(" " * 32 + "{:F7.2}{:F7.1}{:F7.2}", (p.nmf, p.tipm), (p.mbase, p.pxtemp), (p.plwhc, p.daygm))
    yield Line(_SUBHEAD + "DEPLETION CURVE   WE/AI  {:F5.1}", [tenths / 10 for tenths in range(11)])
    yield Line(" " * 34 + "COVER   0.05{:F5.2}  1.0", p.depletion_curve)
    if curve := shown_curve(snow, style):
        yield _SUBHEAD + "AREA-ELEVATION CURVE     ELEVATION UNITS=" + ("FT" if style.english else "M")
        yield Line(_SUBHEAD + "     ELEV.{:F7.0}", [height for height, _ in curve])
        yield Line(" " * 21 + "BELOW{:F7.2}", [area for _, area in curve])
    if snow.updates_history or not style.calibration:
        yield _SUBHEAD + "UPDATING PARAMETERS     TOLERANCES"
        yield " " * 40 + "W.E.   COVER"
        yield Line(" " * 40 + "{:F4.2}    {:F4.2}", p.wetol, p.sctol)


def _series(snow: Definition) -> Iterator[AnyLine]:
    yield _SUBHEAD + "     TIME SERIES USED BY THIS OPERATION."
    yield ""
    yield " " * 16 + "CONTENTS              I.D.       TYPE     TIME INTERVAL     OTHER"
    row = "          {:A25}{:A8}     {:A4}       {:I2} HOURS"
    yield Line("0" + row + "      PXADJ={:F5.2}", "PRECIPITATION", *snow.precipitation, snow.parameters.pxadj)
    taelev = snow.parameters.taelev or snow.elev
    yield Line(" " + row + "      TAELEV={:F5.0}", "AIR TEMPERATURE", *snow.air_temperature, taelev)
    optional = {
        "SIM-SNOW-DEPTH": snow.simulated_depth,
        "OBS-SNOW-DEPTH": snow.observed_depth,
        "RAIN+MELT": snow.rain_plus_melt,
        "PERCENT SNOWFALL": snow.percent_snowfall,
        "OBSERVED W.E.": snow.observed_water_equivalent,
        "SIMULATED W.E.": snow.simulated_water_equivalent,
        "OBS. AREAL COVER": snow.observed_cover,
        "SIM. AREAL COVER": snow.simulated_cover,
        "RAIN-SNOW ELEVATION": snow.rain_snow_elevation,
    }
    yield from (Line(" " + row, contents, *key) for contents, key in optional.items() if key)


def carryover_report(title: str, state: Carryover, in_full: bool) -> Iterator[AnyLine]:
    yield Line(_HEAD + "SNOW COVER CONDITIONS FOR {:A20}", title)
    if not state["we"] > 0:
        yield _SUBHEAD + "NO SNOW COVER EXISTS"
        return
    decimals = {"we": 1, "neghs": 1, "liqw": 1, "tindex": 1, "accmax": 0, "sndpt": 1, "sntmp": 1, "taprev": 1}
    if in_full:
        decimals |= {"sb": 0, "sbaesc": 2, "sbws": 0, "storge": 1, "aeadj": 0}
    heading = _SUBHEAD + "".join(name.upper().rjust(7) for name in decimals)
    template = " " * 16 + "".join(f"{{:F7.{digits}}}" for digits in decimals.values())
    values = Line(template, *(state[name] for name in decimals))
    yield heading + "  EXLAG" if in_full else heading
    yield values + Line("{:F7.1}{:F5.1}", state["exlag"][0], state["exlag"][1:]) if in_full else values
