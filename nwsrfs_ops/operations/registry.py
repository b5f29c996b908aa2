"""Which operations exist, and where each is implemented. A module is imported when a deck first uses it."""

import os
import sys
from contextlib import suppress
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

from ..cards.card import LAST_DATA_COLUMN, Card
from ..cards.lines import Line
from ..core.messages import input_error
from .framework.base import Operation

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

ENTRY_POINT_GROUP = "nwsrfs_ops.operations"

BUILT_IN = {
    "ADD/SUB": "arithmetic.add_sub:AddSubtract",
    "ADJUST-H": "stage.tidal.adjust_h:AdjustStage",
    "ADJUST-Q": "stage.adjust_q:AdjustDischarge",
    "API-CONT": "runoff.api_cont:ContinuousApi",
    "API-HAR": "runoff.api_har.har:ApiHar",
    "API-HAR2": "runoff.api_har.har2:ApiHar2",
    "BASEFLOW": "runoff.baseflow:Baseflow",
    "CHANGE-T": "arithmetic.change_t:ChangeInterval",
    "CHANLOSS": "routing.chanloss:ChannelLoss",
    "CLEAR-TS": "arithmetic.clear_ts:ClearSeries",
    "CONS_USE": "runoff.cons_use:ConsumptiveUse",
    "DELTA-TS": "arithmetic.delta_ts:RateOfChange",
    "FFG": "runoff.ffg:FlashFloodGuidance",
    "FIPSEV": "weather.fipsev:IcingSeverity",
    "FRZLEVEL": "weather.frzlevel:FreezingLevel",
    "INSQPLOT": "displays.insqplot:DischargePlot",
    "LAG/K": "routing.lag_k:LagK",
    "LAY-COEF": "routing.lay_coef:LayeredRouting",
    "LOOKUP": "arithmetic.lookup:TableLookup",
    "MEAN-Q": "arithmetic.mean_q:MeanDischarge",
    "MERGE-TS": "arithmetic.merge_ts:MergeSeries",
    "MULT/DIV": "arithmetic.mult_div:MultiplyDivide",
    "MUSKROUT": "routing.muskrout:MuskingumRouting",
    "NOMSNG": "arithmetic.nomsng:FillMissing",
    "PARSIVEL": "weather.parsivel:Disdrometer",
    "PEAKFLOW": "displays.unproduced.peakflow:PeakFlows",
    "PLOT-TS": "displays.plot_ts:PlotSeries",
    "PLOT-TUL": "displays.plot_tul:TulsaPlot",
    "PRECFORM": "weather.precform:PrecipitationForm",
    "PTYPEXPL": "weather.ptypexpl:ExplicitPrecipitationType",
    "RSNWELEV": "snow.rsnwelev:RainSnowElevation",
    "SAC-PLOT": "displays.unproduced.sac_plot:SacramentoPlot",
    "SAC-SMA": "runoff.sac_sma:SoilMoisture",
    "SET-TS": "arithmetic.set_ts:SetSeries",
    "SNOW-17": "snow.snow_17:Snow17",
    "STAGE-Q": "stage.stage_q:StageDischarge",
    "STAGEREV": "stage.tidal.stagerev:StageReview",
    "STAT-QME": "displays.stat_qme:DailyFlowStatistics",
    "TATUM": "routing.tatum:TatumRouting",
    "UNIT-HG": "runoff.unit_hg:UnitHydrograph",
    "WATERBAL": "displays.waterbal:WaterBalance",
    "WEIGH-TS": "arithmetic.weigh_ts:WeighSeries",
    "WY-PLOT": "displays.wy_plot:WaterYearPlot",
}

# In the order of their legacy numbers, from 1.
LEGACY_IDENTIFIERS = tuple(
    """
    SAC-SMA UNIT-HG REDO-UHG CLEAR-TS SAC-PLOT MEAN-Q LAG/K CHANLOSS MUSKROUT ADD/SUB LAY-COEF INSQPLOT TATUM
    ADJUST-Q WEIGH-TS STAT-QME WY-PLOT PLOT-TS SNOW-17 CHANGE-T DWOPER SS-SAC STAGE-Q API-CONT PLOT-TUL RES-SNGL
    LIST-FTW CHANLEAK API-MKC MERGE-TS SNOW-43 FFG API-CIN API-SLC API-HAR XIN-SMA LIST-MSP BASEFLOW LOOKUP
    WATERBAL API-HAR2 RSNWELEV API-HFD SARROUTE DELTA-TS NOMSNG PEAKFLOW MULT/DIV BEGASSIM ASSIM SSARRESV
    SUMPOINT LOOKUP3 SWB-NILE FLDWAV GLACIER CONS_USE RES-J TIDEREV ADJUST-T STAGEREV ADJUST-H SET-TS DHM-OP
    """.split()  # noqa: SIM905 - 64 lines would hide the rest of this file
)


@cache
def plug_ins() -> dict[str, "EntryPoint"]:
    from importlib.metadata import entry_points  # slow, and most decks do without

    return {entry.name.upper(): entry for entry in entry_points(group=ENTRY_POINT_GROUP)}


@cache
def _may_have_plug_ins(search_path: tuple[str, ...]) -> bool:
    return any(map(_may_hold_plug_in, search_path))


def _may_hold_plug_in(folder: str) -> bool:
    """Whether an entry of `sys.path` is an archive, or has a package that names our group. `plug_ins` is far slower."""
    try:
        names = os.listdir(folder or ".")
    except OSError:
        return os.path.isfile(folder)
    for name in (name for name in names if name.lower().endswith(("dist-info", "egg-info"))):
        with suppress(OSError), open(os.path.join(folder, name, "entry_points.txt"), "rb") as file:
            if ENTRY_POINT_GROUP.encode() in file.read():
                return True
    return False


def hidden_plug_in(identifier: str) -> str:
    """A sentence that names the plug-in which this built-in operation hides, or nothing if there is none."""
    if not (identifier in BUILT_IN and _may_have_plug_ins(tuple(sys.path)) and identifier in plug_ins()):
        return ""
    return f"{identifier} is built in, so the plug-in of the same name ({plug_ins()[identifier].value}) is not used."


@cache
def operation_class(identifier: str) -> type[Operation] | None:
    found: type[Operation] | None = None
    if identifier in BUILT_IN:
        module, name = BUILT_IN[identifier].split(":")
        found = getattr(import_module(f".{module}", __package__), name)
    elif identifier in plug_ins():
        found = _plug_in(plug_ins()[identifier])
    return found


def _plug_in(entry: "EntryPoint") -> type[Operation]:
    hint = "Repair or uninstall the package that provides it."
    try:
        found = entry.load()
    except Exception as fault:  # another package's import can fail in any way
        raise input_error(f"Cannot load the plug-in {entry.name} from {entry.value}: {fault}.", hint=hint) from None
    if not (isinstance(found, type) and issubclass(found, Operation)):
        raise input_error(f"The plug-in {entry.name} ({entry.value}) is not an Operation.", hint=hint)
    if not (found.defines("build") or found.defines("read")):
        raise input_error(f"The plug-in {entry.name} ({entry.value}) has neither build nor read.", hint=hint)
    return found


def status(identifier: str) -> str:
    found = operation_class(identifier)
    if found is None:
        return "not implemented"
    if identifier not in BUILT_IN:
        return "plug-in"
    kind = "cards only" if found.cards_only else "implemented" if identifier in LEGACY_IDENTIFIERS else "extension"
    return f"{kind}, and hides a plug-in" if hidden_plug_in(identifier) else kind


def is_identifier(word: str) -> bool:
    return word in BUILT_IN or word in LEGACY_IDENTIFIERS or word in plug_ins()


def invalid_identifier_lines(card: str) -> tuple[Line, ...]:
    """The listing's error for a card that stands where an identifier card should."""
    return (
        Line("0**ERROR** {:A8} FOUND ON THE FOLLOWING CARD IS AN INVALID OPERATION IDENTIFIER:", card),
        Line(" {:A80}", card),
    )


def starts_operation(card: Card, *, plug_ins_too: bool = False) -> bool:
    """Whether this is an identifier card or STOP, and not a card of data that merely starts with such a word."""
    word = card.keyword()
    if word == "STOP":
        return not card.columns(9, LAST_DATA_COLUMN).strip()
    known = is_identifier(word) if plug_ins_too else word in BUILT_IN or word in LEGACY_IDENTIFIERS
    return known and not (card.columns(9, 12) + card.columns(21, 22) + card.columns(31, LAST_DATA_COLUMN)).strip()
