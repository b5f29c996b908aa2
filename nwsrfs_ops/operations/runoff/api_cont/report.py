"""The report of parameters and carryover. It is always in English units."""

from collections.abc import Iterator

from ....cards.lines import AnyLine, Line
from ....core.keys import SeriesKey
from ....hydro.continuous_api.structures import EvaporationSeason, Season, TemperatureSeason, WeekSeason
from ...framework import Carryover, Style
from .cards import EVAPORATION, WEEK
from .definition import Definition

_VALUES = " " * 31
_BESIDE_A_SERIES = "+" + " " * 73


def report_lines(area: Definition, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
    yield Line("0          CONTINUOUS API OPERATION FOR {:A20}", area.title)
    yield from _series_table(area)
    yield "0          PARAMETER VALUES - ENGLISH UNITS"
    yield from _surface(area, style)
    yield from _season(area.season)
    given = area.parameters
    yield "0          BASEFLOW               BFPK   BFIK   BFIM   AICR     CG"
    yield Line(_VALUES + "{:F7.4}{:F7.3}{:F7.2}", given.bfpk, given.bfik, (given.bfim, given.aicr, given.cg))
    if frost := area.frost:
        yield "0          FROZEN GROUND         CSOIL  CSNOW    GHC   FICR     CF     CP     CT    EFA"
        yield Line(_VALUES + "{:F7.2}{:F7.2}{:F7.2}{:F7.1}{:F7.3}{:F7.2}{:F7.4}{:F7.2}", *frost)
    if area.print_details:
        yield "0          PRINT DETAILED OUTPUT"
    if periods := [period.as_typed for period in area.print_periods or () if period.is_given]:
        yield Line(" " * 21 + "{}", [Line("     {:I2}/{:I4}-{:I2}/{:I4}", *period) for period in periods])
    if area.keep_sums:
        yield "0          WATER BALANCE SUMS ARE STORED"
    yield from _carryover(area, carryover)


def _row(contents: str, key: SeriesKey) -> Line:
    return Line("           {}{:A8}     {:A4}       {:I2} HOURS", contents.ljust(25), *key)


def _rows(*rows: tuple[str, SeriesKey]) -> Iterator[Line]:
    return (_row(contents, key) for contents, key in rows if key)


def _series_table(area: Definition) -> Iterator[AnyLine]:
    yield "0                    TIME SERIES USED BY THIS OPERATION"
    yield "                CONTENTS              I.D.       TYPE     TIME INTERVAL"
    yield _row("RAIN+MELT/PRECIP", area.rain_melt) + Line("      PXADJ={:F5.2}", area.parameters.pxadj)
    yield from _rows(("TOTAL RUNOFF", area.runoff))
    if isinstance(area.season, EvaporationSeason):
        yield _row("POTENTIAL EVAP", area.evaporation) + Line("      PEADJ={:F5.2}", area.season.peadj)
    yield from _rows(
        ("AREAL EXTENT OF SNOW", area.snow_cover),
        ("SNOW WATER-EQUIVALENT", area.water_equivalent),
        ("AIR TEMPERATURE", area.air_temperature),
    )
    if area.air_temperature and area.lapse.elevation_difference:
        yield Line(_BESIDE_A_SERIES + "DELEV={:F5.0}   LAPSE RATES--MAX={:F5.1}  MIN={:F5.1}", *area.lapse)
    yield from _rows(("STORM RUNOFF", area.storm_runoff), ("GROUNDWATER RUNOFF", area.groundwater))
    if area.area:
        yield Line(_BESIDE_A_SERIES + "AREA={:F8.2} MI2", area.area)
    yield from _rows(
        ("TENSION INDEX".ljust(26), area.ai_series),  # the original's label, one column out of line
        ("API", area.api_series),
        ("FROST INDEX", area.fi_series),
        ("FROST EFFICIENCY INDEX", area.fei_series),
        ("API CONTENTS", area.states),
        (area.season_option, area.season_series),
        ("FRACTION SURFACE RUNOFF", area.runoff_fraction),
    )


def _surface(area: Definition, style: Style) -> Iterator[AnyLine]:
    given, cs = area.parameters, area.season.cs if isinstance(area.season, WeekSeason) else 0
    yield "0          SURFACE-MAJOR          AIXW   AIXD     CW     CD     CS   SMIX   FRSX"
    if not style.calibration:
        yield "+" + " " * 85 + "AIADJ"
    yield Line(
        _VALUES + "{:F7.2}{:F7.3}{:F7.2}", (given.aixw, given.aixd), (given.cw, given.cd), (cs, given.smix, given.frsx)
    )
    if not style.calibration:
        yield Line("+{:80X,F10.2}", 0)  # only a run-time modification sets it
    yield "0          SURFACE-MINOR         PIMPV   APIK    PEX    PEN    EFC   RIVA   RVAI   APIX  APIKS"
    minor = [given.apik, given.pex, given.pen, given.efc, given.riva, given.rvai, given.apix]
    yield Line(_VALUES + "{:F7.3}{:F7.2}", given.pimpv, [*minor, given.apiks] if area.has_snow else minor)


def _season(season: Season) -> Iterator[AnyLine]:
    heading = "0          VARIATION-1ST QUAD"
    match season:
        case WeekSeason(wkw, wkd):
            yield from (heading + "      WKW    WKD", Line(_VALUES + "{:F7.1}", (wkw, wkd)))
        case EvaporationSeason(aeix, aein, aeik):
            yield from (heading + "     AEIX   AEIN   AEIK", Line(_VALUES + "{:F7.2}{:F7.3}", (aeix, aein), aeik))
        case TemperatureSeason(atix, atin, atir):
            yield from (heading + "     ATIX   ATIN   ATIR", Line(_VALUES + "{:F7.0}{:F7.2}", (atix, atin), atir))


def _carryover(area: Definition, carryover: Carryover) -> Iterator[AnyLine]:
    further: dict[str, Line] = {}
    if area.season_option != WEEK:
        template = "{:F7.2}" if area.season_option == EVAPORATION else "{:F7.1}"
        further[area.season_option] = Line(template, carryover["season_index"])
    if area.frost:
        further |= {"FI": Line("{:F7.1}", carryover["fi"]), "FEI": Line("{:F7.2}", carryover["fei"])}
    names = "".join(f"    {name:3}" for name in further)
    yield f"0          CARRYOVER               API    SMI   BFSC    BFI{names:21}     ENGLISH UNITS"
    yield Line(_VALUES + "{:F7.2}", [carryover[name] for name in ("api", "smi", "bfsc", "bfi")])
    if further:
        yield Line("+" + " " * 58 + "{}", list(further.values()))
