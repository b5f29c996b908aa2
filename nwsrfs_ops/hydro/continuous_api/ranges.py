"""The values that the parameters and the state of the continuous API model may take."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from .._records import Number
from .structures import (
    FREEZING,
    WEEKS_IN_YEAR,
    ApiContFrost,
    ApiContParameters,
    ApiContState,
    EvaporationSeason,
    Season,
    TemperatureSeason,
    WeekSeason,
    index_limits,
)


class OutOfRange(NamedTuple):
    """A value that is not allowed, and what it must be."""

    name: str
    value: Number
    requirement: str

    def __str__(self) -> str:
        return f"{self.name} is {self.value:g}, and must be {self.requirement}"


# The name of a value, whether it is allowed, and what it must be.
_Rule = tuple[str, object, str]

_POSITIVE = ("pxadj", "peadj", "aixw", "cs")
_NOT_NEGATIVE = ("smix", "pex", "pen", "rvai", "aein", "bfim", "aicr", "csoil", "ghc", "cf", "cp", "ct", "bfsc", "bfi")
_RATES = ("cw", "cd", "apik", "aeik", "atir", "bfpk", "bfik", "cg", "csnow")
_FRACTIONS = ("efc", "riva", "efa", "fei")


def parameters_out_of_range(
    parameters: ApiContParameters, season: Season, frost: ApiContFrost | None, *, has_snow: bool
) -> list[OutOfRange]:
    """The parameters that the original refuses."""
    values = parameters._asdict() | season._asdict() | (frost._asdict() if frost else {})
    aixw, apik = parameters.aixw, parameters.apik
    rules: list[_Rule] = [
        ("aixd", parameters.aixd >= aixw, f"at least aixw ({aixw:g})"),
        ("frsx", 0 < parameters.frsx <= 1, "above 0 and at most 1"),
        ("pimpv", 0 <= parameters.pimpv < 1, "at least 0 and below 1"),
        ("apix", parameters.apix > 0, "above 0"),
        *_season_rules(parameters, season),
    ]
    if has_snow:
        rules.append(("apiks", apik <= parameters.apiks <= 1, f"from apik ({apik:g}) to 1 where there is snow"))
    if frost:
        rules.append(("ficr", frost.ficr <= FREEZING, "at most 32"))
    return _faults(values, rules)


def state_out_of_range(state: ApiContState, parameters: ApiContParameters, season: Season) -> list[OutOfRange]:
    """The values of an initial state that the original refuses."""
    rules: list[_Rule] = [
        ("api", 0 <= state.api <= parameters.apix, f"from 0 to apix ({parameters.apix:g})"),
        ("smi", 0 <= state.smi <= parameters.smix, f"from 0 to smix ({parameters.smix:g})"),
        ("fi", state.fi <= FREEZING, "at most 32"),
    ]
    if not isinstance(season, WeekSeason):
        (low_name, lowest), (high_name, highest) = index_limits(season)
        requirement = f"from {low_name} ({lowest:g}) to {high_name} ({highest:g})"
        rules.append(("season_index", lowest <= state.season_index <= highest, requirement))
    return _faults(state._asdict(), rules)


def _season_rules(parameters: ApiContParameters, season: Season) -> Iterator[_Rule]:
    match season:
        case WeekSeason(wkw, wkd):
            for name, week in (("wkw", wkw), ("wkd", wkd)):
                yield name, 0 < week <= WEEKS_IN_YEAR, f"above 0 and at most {WEEKS_IN_YEAR:g}"
            yield "wkd", wkd != wkw, "another week than wkw"
        case EvaporationSeason(aeix, aein):
            yield "aeix", aeix >= aein, f"at least aein ({aein:g})"
            yield "pex", parameters.pex > 0, "above 0"
            yield "pen", parameters.pen > 0, "above 0"
        case TemperatureSeason(atix, atin):
            yield "atix", atix >= atin, f"at least atin ({atin:g})"


def _faults(values: Mapping[str, Number], own_rules: list[_Rule]) -> list[OutOfRange]:
    """For each value, the first rule that it breaks: one of `own_rules`, or that of its kind."""
    rules = [
        *own_rules,
        *((name, values[name] > 0, "above 0") for name in _POSITIVE if name in values),
        *((name, values[name] >= 0, "at least 0") for name in _NOT_NEGATIVE if name in values),
        *((name, 0 < values[name] < 1, "above 0 and below 1") for name in _RATES if name in values),
        *((name, 0 <= values[name] <= 1, "from 0 to 1") for name in _FRACTIONS if name in values),
    ]
    broken = {name: requirement for name, holds, requirement in reversed(rules) if not holds}
    return [OutOfRange(name, value, broken[name]) for name, value in values.items() if name in broken]
