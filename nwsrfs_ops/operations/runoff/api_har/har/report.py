"""API-HAR's printed parameters and carryover."""

from collections.abc import Iterator

from .....cards.lines import AnyLine, Line
from .....hydro.event_api.structures import ApiHarParameters
from ....framework import Carryover
from ..base import EventApi

_CARRYOVER_ROWS = (
    ("TAPI", "12Z API", "api"),
    ("TAEI", "12Z AEI", "aei"),
    ("TFI", "12Z FI", "day_index"),
    ("SAPI", "STORM API AT 12Z", "storm_api"),
    ("SAEI", "STORM AEI AT 12Z", "storm_aei"),
    ("SFI", "STORM FI AT 12Z", "storm_index"),
    ("SRAIM", "STORM RAIN/MELT AS OF 12Z", "storm_rain"),
    ("SRO", "STORM RUNOFF AS OF 12Z", "storm_runoff"),
    ("DRAIM", "24-HOUR RAIN/MELT ENDING 12Z", "day_rain"),
    ("DRO", "24-HOUR RUNOFF ENDING 12Z", "day_runoff"),
)


def report_lines(zone: EventApi, parameters: ApiHarParameters, carryover: Carryover) -> Iterator[AnyLine]:
    yield from _parameter_lines(zone, parameters)
    yield from _series_lines(zone)
    yield from ("", "", Line("{:41X,A31}{:A20}", "API - HAR CARRYOVER VALUES FOR", zone.title), "")
    if zone.has_default_carryover(carryover):
        yield from ("", "", " " * 33 + "DEFAULT VALUES WERE USED AS INITIAL VALUES IN THE CARRYOVER ARRAY.")
        return
    yield from _column_heads(40, 31)
    for symbol, meaning, name in _CARRYOVER_ROWS:
        yield Line(f"{'':42}{symbol:6}.... {meaning + ' ':.<31} {{:F5.2}}", carryover[name])
    yield from ("", "", " " * 27 + "RAIN/MELT FOR EACH PERIOD WITHIN THE NEW STORM WINDOW (OLDEST PERIOD IS FIRST):")
    yield from (Line("{:63X,F5.2}", rain) for rain in carryover["window_rain"])
    if zone.periods < 24:
        yield ""


def _column_heads(indent: int, width: int) -> Iterator[str]:
    for line in ("INTERNAL", "VARIABLE", f"  NAME       {'DESCRIPTION':{width}}CONTENTS", ""):
        yield " " * indent + line


def _parameter_lines(zone: EventApi, parameters: ApiHarParameters) -> Iterator[AnyLine]:
    def row(symbol: str, meaning: str, edit: str, value: object) -> Line:
        return Line(f"{'':37}{symbol:6}.... {meaning:.<40} {{:{edit}}}", value)

    yield from ("", "", Line("{:41X,A31}{:A20}", "API - HAR PARAMETER VALUES FOR", zone.title), "")
    yield from _column_heads(35, 41)
    yield row("IVERS", "API - HAR VERSION NUMBER ", "I4", 1)
    yield row("RID", "8-LETTER RUNOFF ZONE I.D. ", "A8", zone.zone_id)
    yield row("RNAME", "20-LETTER RUNOFF ZONE NAME ", "A20", zone.title)
    yield row("IRNUM", "RUNOFF ZONE NUMBER ", "I4", zone.zone_number)
    yield row("RLAT", "LATITUDE OF R.O. ZONE CENTROID (DEG DEC) ", "F5.2", zone.latitude)
    yield row("RLNG", "LONGITUDE OF R.O. ZONE CENTROID (DEG DEC)", "F5.2", zone.longitude)
    yield row("RFCTR", "BASIN RUNOFF ADJUSTMENT FACTOR ", "F5.2", parameters.runoff_factor)
    yield row("R24", "24-HOUR API RECESSION FACTOR ", "F5.3", parameters.r24)
    yield row("PMAX", "STORM BREAK RAIN/MELT CRITERION ", "F5.2", parameters.pmax)
    yield row("ULIMW", "UPPER LIMIT FOR AEI (WINTER CURVE) ", "F5.2", parameters.winter_aei_max)
    yield row("BLIMW", "BOTTOM LIMIT FOR AEI (WINTER CURVE) ", "F5.2", parameters.winter_aei_min)
    yield row("ULIMS", "UPPER LIMIT FOR AEI (SUMMER CURVE) ", "F5.2", parameters.summer_aei_max)
    yield row("BLIMS", "BOTTOM LIMIT FOR AEI (SUMMER CURVE) ", "F5.2", parameters.summer_aei_min)
    yield row("KURV", "API/AEI/FI CURVE NUMBER ", "I4", parameters.curve)
    yield row("IDELTA", "COMPUTATIONAL TIME STEP INTERVAL (HOURS)", "I4", zone.interval)
    yield row("NSW", "NEW STORM WINDOW (HOURS) ", "I4", zone.window)
    yield row("NSPER", "NUMBER OF PERIODS IN NSW ", "I4", zone.periods)
    yield row("IUSEC", "NUMBER OF WORDS USED IN THE CO ARRAY ", "I4", len(_CARRYOVER_ROWS) + zone.periods)
    yield row("IOFAAA", "I/O FLAG FOR API, AEI & FI TIME SERIES  ", "I4", zone.write_indexes)
    yield " " * 48 + "(0 = DONT SAVE AS TS, 1 = SAVE AS TS)"
    yield row("ICOF", "CARRYOVER INPUT FLAG ", "I4", zone.read_carryover)
    yield " " * 48 + "(0 = USE DEFAULTS, 1 = READ INPUT)"


def _series_lines(zone: EventApi) -> Iterator[AnyLine]:
    yield from ("", "", " " * 44 + "TIME SERIES USED BY THE API - HAR OPERATION:", "")
    yield from (" " * 30 + "TS I.D.       TYPE      DESCRIPTION                       TIME INTERVAL", "")
    for key, meaning in (
        (zone.rain_melt, "RAINFALL/MELT"),
        (zone.evaporation, "POTENTIAL EVAPOTRANSPIRATION"),
        (zone.runoff, "RUNOFF"),
        (zone.index_series, "FINAL INDEX"),
        (zone.api_series, "STORM API"),
        (zone.aei_series, "STORM AEI"),
    ):
        if key:
            yield Line("{:30X,A8}{:6X,A4}{:6X,A34}{:I4} HOURS", key.id, key.type, meaning, key.interval)
