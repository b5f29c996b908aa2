"""Finding a run's gages: the observed, simulated and adjusted flows and stages that belong to one place."""

from collections.abc import Iterator, Mapping
from typing import Literal, NamedTuple

from ..core.keys import SeriesKey
from ..engine.execute import SegmentResult
from ..operations.ratings.rating import Rating
from ..operations.stage.adjust_q import AdjustDischarge
from ..operations.stage.stage_q import StageDischarge
from ..operations.stage.tidal.adjust_h import AdjustStage

Role = Literal["observed", "simulated", "adjusted"]
ROLES: tuple[Role, ...] = ("observed", "simulated", "adjusted")

# The data types of each role, in the order of ROLES: of a river's flow, and of its stage or a tide's.
_FLOW_TYPES = dict(zip(("QIN", "SQIN", "QINE"), ROLES, strict=True))
_STAGE_TYPES = dict(zip(("STG", "SSTG", "STGE", "TID", "STID", "TIDE"), ROLES * 2, strict=True))
_ADJUSTED_ELSEWHERE = ("PELE", "RQIE", "DQIE")


class Hydrograph(NamedTuple):
    """A flow or a stage, as it stood before the step at `position`."""

    key: SeriesKey
    role: Role
    position: int
    is_stage: bool


class Gage(NamedTuple):
    """The hydrographs of one place, which series name by any of `identifiers`, and its rating if it has one."""

    identifiers: frozenset[str]
    hydrographs: tuple[Hydrograph, ...]
    rating: Rating | None = None


def gages_of(result: SegmentResult, ratings: Mapping[str, Rating]) -> list[Gage]:
    """The places that have a stage or an adjusted flow.

    ADJUST-Q, STAGE-Q and ADJUST-H say which series belong together. Others join them by identifier and data type.
    A gage's rating is its STAGE-Q's, or else the one of `ratings` that has the name of its series.
    """
    gages: list[Gage] = []
    for gage in _of_operations(result):
        gages = _joined(gages, gage)
    placed = {one.key for gage in gages for one in gage.hydrographs}
    by_type = [one for one in _by_data_type(result) if one.key not in placed]
    wanted = {name for gage in gages for name in gage.identifiers}
    # Calibration decks often use QINE for other flows, such as routed ones.
    is_forecast = result.workspace.period.is_forecast
    wanted |= {one.key.id for one in by_type if one.is_stage or (is_forecast and one.role == "adjusted")}
    for one in by_type:
        if one.key.id in wanted:
            gages = _joined(gages, Gage(frozenset([one.key.id]), (one,)))
    return [
        gage._replace(rating=gage.rating or next(filter(None, map(ratings.get, sorted(gage.identifiers))), None))
        for gage in gages
    ]


def _of_operations(result: SegmentResult) -> Iterator[Gage]:
    adjusted: set[SeriesKey] = set()  # so far, whatever their data types say
    for position, step in enumerate(result.segment.steps):
        match step.operation:
            case AdjustDischarge() as adjusting:
                observed = [key for key in (adjusting.observed, adjusting.daily_means) if key]
                yield _adjustment(observed, adjusting.simulated, adjusting.adjusted, position, is_stage=False)
                adjusted.add(adjusting.adjusted)
            case AdjustStage() as adjusting_stage:
                yield _adjustment([], adjusting_stage.simulated, adjusting_stage.adjusted, position, is_stage=True)
                adjusted.add(adjusting_stage.adjusted)
            case StageDischarge(stage=stage, discharge=flow, to_stage=to_stage, gage=rating):
                # The output has the input's role: the stage of an adjusted flow is adjusted, though its type is SSTG.
                source = flow if to_stage else stage
                role = "adjusted" if source in adjusted else _role_of_type(result, source)
                both = (
                    Hydrograph(flow, role, position + (not to_stage), is_stage=False),
                    Hydrograph(stage, role, position + to_stage, is_stage=True),
                )
                yield Gage(frozenset([stage.id, flow.id]), both, rating)


def _adjustment(
    observed: list[SeriesKey], simulated: SeriesKey, adjusted: SeriesKey, position: int, *, is_stage: bool
) -> Gage:
    hydrographs = (
        *(Hydrograph(key, "observed", position, is_stage) for key in observed),
        Hydrograph(simulated, "simulated", position, is_stage),
        Hydrograph(adjusted, "adjusted", position + 1, is_stage),
    )
    # A simulated flow is often a work series, which other places use too.
    return Gage(frozenset(key.id for key in (*observed, adjusted)), hydrographs)


def _role_of_type(result: SegmentResult, key: SeriesKey) -> Role:
    if role := _FLOW_TYPES.get(key.type) or _STAGE_TYPES.get(key.type):
        return role
    if key.type in _ADJUSTED_ELSEWHERE:
        return "adjusted"
    return "observed" if result.workspace.data_types[key].missing_allowed else "simulated"


def _by_data_type(result: SegmentResult) -> Iterator[Hydrograph]:
    for key in result.segment.series:
        # STAGEREV keeps its daily balances in series of the stages' types.
        is_stage = key.type in _STAGE_TYPES and key.interval < 24 and result.workspace.data_types[key].units == "M"
        is_flow = key.type in _FLOW_TYPES and result.workspace.data_types[key].units == "CMS"
        if key in result.workspace.series and (is_stage or is_flow):
            yield Hydrograph(key, _role_of_type(result, key), len(result.written), is_stage)


def _joined(gages: list[Gage], new: Gage) -> list[Gage]:
    """The gages with another. It is merged with those that share an identifier, in the place of the first."""
    same = [*(gage for gage in gages if gage.identifiers & new.identifiers), new]
    latest = {(one.key, one.role): one for gage in same for one in gage.hydrographs}
    merged = Gage(
        frozenset(name for gage in same for name in gage.identifiers),
        tuple(latest.values()),
        next((gage.rating for gage in reversed(same) if gage.rating), None),
    )
    return [merged if gage is same[0] else gage for gage in (*gages, new) if gage is same[0] or gage not in same]
