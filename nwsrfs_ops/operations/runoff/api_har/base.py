"""What the operations API-HAR and API-HAR2 have in common: series, carryover, and the course of a run."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np

from ....cards.layout import Layout, ListLayout
from ....cards.lines import AnyLine
from ....core.keys import NO_SERIES, SeriesKey
from ....hydro.event_api.structures import ApiHarResult, ApiHarState
from ...framework import Carryover, Dead, Operation, PlainValues, Run, Spec, Transfer, Values32
from ..gaps import refuse_gaps
from .cards import MOST_PERIODS, PERIODS_PER_CARD, periods_in_window
from .passed_limits import PassedLimit, warn_of
from .transfer import transferred_window

_INDEX_SERIES = ("index_series", "api_series", "aei_series")


@dataclass(frozen=True)
class EventApi(Operation):
    """One runoff zone. Its carryover has the fields of `ApiHarState`, in inches."""

    shorter_window_keeps_newest: ClassVar[bool]

    zone_id: str
    title: str
    zone_number: int
    latitude: np.float32
    longitude: np.float32
    interval: int
    window: int
    write_indexes: int
    read_carryover: int
    rain_melt: SeriesKey
    evaporation: SeriesKey
    runoff: SeriesKey
    index_series: SeriesKey
    api_series: SeriesKey
    aei_series: SeriesKey
    initial: ApiHarState

    @classmethod
    def with_parameters(cls, spec: Spec, parameters: object) -> Self:
        """An instance with the model's own `parameters`, and all else from `spec`."""
        absent = {name: NO_SERIES for name in _INDEX_SERIES if name not in spec}
        number = int(spec.zone_number + 0.01)  # as the original stores it, which raises a negative one by 1
        return cls.from_spec(spec, parameters=parameters, zone_number=number, initial=_initial_state(spec), **absent)

    @abstractmethod
    def simulate(self, run: Run, state: ApiHarState) -> tuple[ApiHarResult, list[PassedLimit]]:
        """The model's result over the run, and its limits in the order of their warnings."""

    def index_values(self, result: ApiHarResult) -> Values32:
        """What the series of the storm's index holds."""
        return result.storm_index

    @property
    def periods(self) -> int:
        return len(self.initial.window_rain)

    def initial_carryover(self) -> Carryover:
        return self.initial._asdict()

    def carryover_values(self, carryover: Carryover) -> PlainValues:
        return {**carryover, "read_carryover": 1}

    def precipitation_input(self) -> SeriesKey:
        return self.rain_melt

    def state_basis(self) -> Mapping[str, str | int]:
        return {"interval": self.interval}

    def has_default_carryover(self, carryover: Carryover) -> bool:
        return self.read_carryover <= 0 and carryover == self.initial_carryover()

    def dead_parameters(self) -> Iterator[Dead]:
        shown = ("zone_number", "latitude", "longitude", "day_index", "day_rain", "day_runoff")
        yield Dead(shown, "it is only printed and punched", bookkeeping=True)
        yield Dead(("window_rain[1]",), "the first step drops it from the window", bookkeeping=True)
        if not self.index_series:
            yield Dead(("storm_api", "storm_aei"), "no series holds it; storm_index decides", bookkeeping=True)

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        if refuse_gaps(run, self.rain_melt, self.evaporation, hint="Fill the gap: the model needs every value."):
            return carryover
        try:
            result, limits = self.simulate(run, ApiHarState(**carryover))
        except ValueError as fault:
            run.error(run.period.calls[0], f"The runoff cannot be computed: {fault}.", hint="Check the carryover.")
            return carryover
        run.store(self.runoff, result.runoff)
        if self.index_series:
            run.store(self.api_series, result.storm_api)
            run.store(self.aei_series, result.storm_aei)
            run.store(self.index_series, self.index_values(result))
        warn_of(limits, run)
        return result.state._asdict()

    def transfer(self, old: Self, old_carryover: Carryover, transfer: Transfer) -> Carryover:
        window = transferred_window(
            old_carryover["window_rain"],
            self.periods,
            transfer,
            same_step=self.interval == old.interval,
            keeps_newest=self.shorter_window_keeps_newest,
        )
        return {**old_carryover, "window_rain": window}

    def punched_timing(self) -> dict[str, int]:
        """The values of `timing_fields` on punched cards, which always hold the carryover."""
        switches = {"write_indexes": int(bool(self.index_series)), "read_carryover": 1}
        return {"interval": self.interval, "window": self.window, **switches}

    def last_cards(
        self, carryover: Carryover, series: Layout, index_series: Layout, indexes: Layout, window: ListLayout
    ) -> Iterator[AnyLine]:
        """The punched cards that follow the parameters."""
        yield series.punch(self)
        if self.index_series:
            yield index_series.punch(self)
        yield indexes.punch(carryover)
        yield from window.punch_list(carryover["window_rain"])
        if self.periods == PERIODS_PER_CARD:
            yield ""


def _initial_state(spec: Spec) -> ApiHarState:
    zeros = (np.float32(0),) * min(periods_in_window(spec), MOST_PERIODS)
    if spec.read_carryover <= 0:
        return ApiHarState(zeros, *map(np.float32, ApiHarState._field_defaults.values()))
    return ApiHarState(
        spec.window_rain + zeros[len(spec.window_rain) :], *(spec[name] for name in ApiHarState._fields[1:])
    )
