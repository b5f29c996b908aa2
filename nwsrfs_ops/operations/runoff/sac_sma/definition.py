"""What the cards of one SAC-SMA operation define."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....core.keys import SeriesKey
from ....hydro.soil.structures import FrostParameters, SoilContents, SoilParameters
from ...framework.base import Carryover

NO_SUMS = (np.float32(0),) * 7
CARD_6A_ZEROS: Carryover = {
    "previous_snow_cover": np.float32(0),
    "component_sums": NO_SUMS,
    "previous_pe": np.float32(0),
}


class FrozenGround(NamedTuple):
    """The series and parameters of cards F1 and F2."""

    air_temperature: SeriesKey
    water_equivalent: SeriesKey
    frost_index: SeriesKey
    parameters: FrostParameters
    spare_parameters: tuple[np.float32, ...]


@dataclass(frozen=True)
class Definition:
    """The checked options, parameters and series of one area. `print_months` is card 7, or None without that card."""

    title: str
    interval: int
    rain_melt: SeriesKey
    runoff: SeriesKey
    snow_cover: SeriesKey
    components: SeriesKey
    storages: SeriesKey
    potential_et: SeriesKey
    keep_sums: bool
    print_details: bool
    print_months: tuple[int, ...] | None
    diurnal: bool
    soil: SoilParameters
    et_curve: tuple[np.float32, ...]
    frozen: FrozenGround | None
    initial: Carryover

    @property
    def previous_values(self) -> dict[str, SeriesKey]:
        """The inputs other than PE whose last value is carried over, by its name in the carryover."""
        keys = {"previous_snow_cover": self.snow_cover}
        if self.frozen:
            keys["previous_temperature"] = self.frozen.air_temperature
            keys["previous_water_equivalent"] = self.frozen.water_equivalent
        return {name: key for name, key in keys.items() if key}

    @property
    def months_to_print(self) -> list[tuple[int, int]]:
        """The (month, year) pairs of card 7, up to its first blank."""
        return month_pairs(self.print_months or ())


def month_pairs(numbers: tuple[int, ...]) -> list[tuple[int, int]]:
    given = numbers[: next((place for place, number in enumerate(numbers) if number <= 0), len(numbers))]
    return list(zip(given[::2], given[1::2], strict=False))


def contents_of(carryover: Carryover) -> SoilContents:
    return SoilContents._make(carryover[name] for name in SoilContents._fields)
