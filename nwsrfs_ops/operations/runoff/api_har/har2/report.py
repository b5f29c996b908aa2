"""API-HAR2's printed parameters and carryover."""

from collections.abc import Iterator

from .....cards.lines import AnyLine, Line, chunks
from .....hydro.event_api.structures import ApiHar2Parameters, ApiHarState
from ....framework import Carryover
from ..base import EventApi
from ..cards import PERIODS_PER_CARD


def report_lines(zone: EventApi, parameters: ApiHar2Parameters, carryover: Carryover) -> Iterator[AnyLine]:
    yield from ("", "          OPERATION VERSION :     1", "")
    yield "            RUNOFF            RUNOFF            RUNOFF     CENTROID LAT   CENTROID LONG"
    yield "            ZONE ID          ZONE NAME        ZONE NUMBER    (DEG DEC)      (DEG DEC)"
    position = (zone.latitude, zone.longitude)
    yield Line("{:11X,A8}{:4X,A20}{:6X,I4}{:10X,F5.2}", zone.zone_id, zone.title, zone.zone_number, position)
    yield from _parameter_lines(zone, parameters)
    yield from _series_lines(zone)
    if zone.has_default_carryover(carryover):
        yield from ("", "", "           DEFAULT VALUES WERE USED AS INITIAL VALUES IN THE CARRYOVER ARRAY.")
    else:
        yield from _carryover_lines(ApiHarState(**carryover))


def _parameter_lines(zone: EventApi, given: ApiHar2Parameters) -> Iterator[AnyLine]:
    yield from ("", "           SEASON QUADRANT COEFFICIENTS :")
    yield "            AEIWET    BWET    CWET    AEIDRY    BDRY    CDRY"
    wet, dry = (given.aeiwet, given.bwet, given.cwet), (given.aeidry, given.bdry, given.cdry)
    yield Line("          {:3X,F5.2}  {:3X,F5.2}", wet, dry)
    yield from ("", "           PRECIPITATION QUADRANT COEFFICIENTS :")
    yield "              PA      PB      PC      PD      PE"
    yield Line("         {:3X,F5.2}", (given.pa, given.pb, given.pc, given.pd, given.pe))
    yield from ("", "           OTHER VARIABLES NEEDED BY THIS OPERATION :")
    yield Line("            POTENTIAL ET ADJUSTMENT FACTOR   :  {:F5.2}", given.evaporation_factor)
    yield Line("            STORM BREAK PRECIP THRESHOLD     :  {:F5.2}", given.pmax)
    yield Line("            24-HR API RECESSION COEFFICIENT  :  {:F5.2}", given.r24)
    yield Line("            COMPUTATIONAL TIME STEP INTERVAL :  {:I4}", zone.interval)
    yield Line("            NEW STORM WINDOW (HOURS)         :  {:I4}", zone.window)
    yield Line("            NEW STORM WINDOW (PERIODS)       :  {:I4}", zone.periods)


def _series_lines(zone: EventApi) -> Iterator[AnyLine]:
    yield from ("", "           TIME SERIES USED BY THIS OPERATION :")
    yield "                  CONTENTS          TS I.D.        TYPE        TIME INTERVAL"
    for meaning, key in (
        ("RAIN/MELT", zone.rain_melt),
        ("POTENTIAL ET", zone.evaporation),
        ("RUNOFF", zone.runoff),
        ("STORM AI", zone.index_series),
        ("STORM API", zone.api_series),
        ("STORM AEI", zone.aei_series),
    ):
        if key:
            yield Line("{:16X,A19}{:A8}{:8X,A4}{:8X,I4} HOURS", meaning, *key)


def _carryover_lines(state: ApiHarState) -> Iterator[AnyLine]:
    yield from ("", "           CARRYOVER VALUES FOR THIS OPERATION :", "")
    yield "                                             STORM   STORM   STORM"
    yield "            12Z API    12Z AEI    12Z AI      API     AEI      AI"
    now, storm = (state.api, state.aei, state.day_index), (state.storm_api, state.storm_aei, state.storm_index)
    yield Line("       {:6X,F5.2}  {:3X,F5.2}", now, storm)
    yield from ("", "              STORM      STORM       24-HR      24-HR")
    yield "            RAIN/MELT    RUNOFF    RAIN/MELT    RUNOFF"
    storm_totals, day_totals = (state.storm_rain, state.storm_runoff), (state.day_rain, state.day_runoff)
    yield Line("        {:6X,F5.2} {:6X,F5.2}", storm_totals, day_totals)
    yield from ("", "            RAIN/MELT FOR EACH PERIOD WITHIN THE NEW STORM WINDOW (OLDEST PERIOD IS FIRST) :")
    yield from (Line("         {:3X,F5.2}", row) for row in chunks(state.window_rain, PERIODS_PER_CARD))
    if len(state.window_rain) == PERIODS_PER_CARD:
        yield ""
