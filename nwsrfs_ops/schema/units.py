"""The unit of a field, where it depends on the deck."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ..core.keys import SeriesKey

# The standard unit of a data type, such as CMS for SQIN.
UnitOfType = Callable[[str], str]


class UnitRule(ABC):
    """A unit that other values of the operation decide. As text, it names every possibility."""

    @abstractmethod
    def resolve(self, values: Mapping[str, object], element: int | None, unit_of_type: UnitOfType) -> str:
        """The unit that holds with these values, for one element of a list or, with None, for the whole field."""

    @abstractmethod
    def __str__(self) -> str: ...


Unit = str | UnitRule


def resolved(unit: Unit, values: Mapping[str, object], element: int | None, unit_of_type: UnitOfType) -> str:
    """`unit` as it holds with these values."""
    return unit if isinstance(unit, str) else unit.resolve(values, element, unit_of_type)


@dataclass(frozen=True)
class UnitChoice(UnitRule):
    """A metric or an English unit, as the keyword `switch` says by METR or ENGL."""

    metric: str
    english: str
    switch: str = "units"
    english_by_default: bool = False

    def resolve(self, values: Mapping[str, object], element: int | None, unit_of_type: UnitOfType) -> str:
        word = values[self.switch]
        return self.english if word == "ENGL" or (self.english_by_default and word != "METR") else self.metric

    def __str__(self) -> str:
        return f"{self.metric} or {self.english}"


@dataclass(frozen=True)
class UnitIf(UnitRule):
    """One unit if the field `switch` is neither 0 nor blank, or has the value `equals`, and another otherwise."""

    switch: str
    then: str
    otherwise: str
    equals: int | None = None

    def resolve(self, values: Mapping[str, object], element: int | None, unit_of_type: UnitOfType) -> str:
        value = values.get(self.switch)
        return self.then if (value if self.equals is None else value == self.equals) else self.otherwise

    def __str__(self) -> str:
        return f"{self.then} or {self.otherwise}"


@dataclass(frozen=True)
class SeriesUnit(UnitRule):
    """The unit of the series that the field `series` names."""

    series: str
    words: str = "that of the series"

    def resolve(self, values: Mapping[str, object], element: int | None, unit_of_type: UnitOfType) -> str:
        key = values.get(self.series)
        return (isinstance(key, SeriesKey) and unit_of_type(key.type)) or self.words

    def __str__(self) -> str:
        return self.words


@dataclass(frozen=True)
class TableUnits(UnitRule):
    """The units of a list that holds a table, row after row: one for each of its columns."""

    columns: tuple[Unit, ...]

    def resolve(self, values: Mapping[str, object], element: int | None, unit_of_type: UnitOfType) -> str:
        units = [resolved(unit, values, None, unit_of_type) for unit in self.columns]
        return "; ".join(units) if element is None else units[element % len(units)]

    def __str__(self) -> str:
        return "; ".join(map(str, self.columns))
