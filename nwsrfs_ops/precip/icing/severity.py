"""The FIP severity equation: a weighted mean of interest values, less three dampings, and its categories."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cache, cached_property
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..columns import as_floats
from ..quantities import Floats, check_quantity
from . import interest as maps


class Scenario(IntEnum):
    """The report's seven situations, by its letters."""

    A = 0  # no precipitation
    B = 1  # snow
    C = 2  # rain
    D = 3  # warm precipitation
    E = 4  # cold precipitation that is neither snow nor rain
    F = 5  # above a warm nose
    G = 6  # below a warm nose


# Table 1 of the report.
WEIGHTS: Mapping[Scenario, Mapping[str, float]] = {
    Scenario.A: {"vv": 4, "moisture": 4, "dq": 3, "icepot": 3, "dz_np": 3.5},
    Scenario.B: {"vv": 3.5, "moisture": 4, "icepot": 3, "twp_precip": 3, "dz_sn": 3.5},
    Scenario.C: {"vv": 3.5, "moisture": 4, "icepot": 2, "twp_precip": 3, "dz_ra": 3.5},
    Scenario.D: {"vv": 3, "moisture": 3.5, "dq": 2, "sldpot": 4, "twp_wp": 3, "dz_wp": 3},
    Scenario.E: {"vv": 3.5, "moisture": 4, "icepot": 2, "twp_precip": 3, "dz_ra": 3.5},
    Scenario.F: {"vv": 3.5, "moisture": 4, "icepot": 2, "twp_precip": 3},
    Scenario.G: {"moisture": 3.5, "icepot": 2, "dz_fzra": 3, "t_bwn": 3, "pcond": 4, "ctt_bwn": 3, "snvv": 2.5},
}
CATEGORIES = ("none", "trace", "light", "moderate", "heavy")
DAMPINGS = ("temperature", "cloud_top", "precipitation")
LEAST_POTENTIAL = 0.01
_BLOCK = 32_768  # levels at a time, so that the fields stay in the cache from one scenario to the next

# Each column of Table 1: its map, and the arguments of `severity_equation` that the map reads.
_INTERESTS: Mapping[str, tuple[Callable[..., Floats], tuple[str, ...]]] = {
    "vv": (maps.vv, ("omega_pa_s",)),
    "moisture": (maps.moisture, ("rh_pct", "liquid_g_m3", "ice_g_m3")),
    "dq": (maps.dq, ("dq_g_m3",)),
    "icepot": (maps.potential, ("icing_potential",)),
    "sldpot": (maps.potential, ("sld_potential",)),
    "twp_precip": (maps.twp_precip, ("twp_g_m2",)),
    "twp_wp": (maps.twp_wp, ("twp_g_m2",)),
    "dz_np": (maps.dz_np, ("above_base_m",)),
    "dz_sn": (maps.dz_sn, ("above_base_m",)),
    "dz_ra": (maps.dz_ra, ("above_base_m",)),
    "dz_wp": (maps.dz_wp, ("above_base_m",)),
    "dz_fzra": (maps.dz_fzra, ("above_base_m",)),
    "t_bwn": (maps.t_bwn, ("temperature_k",)),
    "pcond": (maps.pcond, ("pcond_g_kg",)),
    "ctt_bwn": (maps.ctt_bwn, ("cloud_top_temperature_k",)),
    "snvv": (maps.vv, ("snow_layer_omega_pa_s",)),
}
_PRECIPITATION_DAMPING = {
    Scenario.B: maps.pcdamp_snow,
    Scenario.C: maps.pcdamp_rain,
    Scenario.D: maps.pcdamp_warm,
    Scenario.E: maps.pcdamp_warm,
    Scenario.F: maps.pcdamp_rain,
}
# The quantity whose limits apply to an argument.
_QUANTITIES = {
    **{name: name for name in ("icing_potential", "sld_potential", "temperature_k", "rh_pct", "omega_pa_s")},
    "cloud_top_temperature_k": "temperature_k",
    "snow_layer_omega_pa_s": "omega_pa_s",
    "pcond_g_kg": "rain_g_kg",
}
_AMOUNTS = ("dq_g_m3", "twp_g_m2", "liquid_g_m3", "ice_g_m3")


class _Group(NamedTuple):
    """The terms at some levels of one scenario, which `places` indexes in the flattened result."""

    places: NDArray[np.intp]
    interest: Mapping[str, Floats]
    damping: Mapping[str, Floats]


@dataclass(frozen=True, eq=False)
class Severity:
    """The final and the initial severity, 0 to 1. Their terms are laid out as arrays only on request."""

    severity: Floats
    initial: Floats
    _groups: tuple[_Group, ...] = field(repr=False)

    @cached_property
    def interest(self) -> dict[str, Floats]:
        """Each column of Table 1; NaN where there is no icing, or the scenario does not use it."""
        blank = np.full(self.severity.shape, np.nan)
        return _spread(_INTERESTS, blank, ((group.places, group.interest) for group in self._groups))

    @cached_property
    def damping(self) -> dict[str, Floats]:
        """What `temperature`, `cloud_top` and `precipitation` each take from the initial severity."""
        return _spread(DAMPINGS, self.initial * 0, ((group.places, group.damping) for group in self._groups))


def _spread(
    names: Iterable[str], blank: Floats, parts: Iterable[tuple[NDArray[np.intp], Mapping[str, Floats]]]
) -> dict[str, Floats]:
    arrays = {name: np.array(blank) for name in names}
    for places, terms in parts:
        for name, values in terms.items():
            arrays[name].put(places, values)
    return arrays


def _weighted_mean(scenario: Scenario, interest: Mapping[str, Floats]) -> Floats:
    weights = WEIGHTS[scenario]
    return np.asarray(sum(weight * interest[name] for name, weight in weights.items()) / sum(weights.values()))


def severity_from_interest(scenario: Scenario | int | str, **interest_values: ArrayLike) -> Floats:
    """The initial severity in one scenario, from the interest values (0 to 1) that its row of Table 1 names."""
    if isinstance(scenario, str) and scenario not in Scenario.__members__:
        raise ValueError(f"scenario must be one of A to G, not {scenario!r}.")
    scenario = Scenario[scenario] if isinstance(scenario, str) else Scenario(scenario)
    if interest_values.keys() != WEIGHTS[scenario].keys():
        given = ", ".join(interest_values) or "nothing"
        raise ValueError(f"Scenario {scenario.name} takes {', '.join(WEIGHTS[scenario])}, but was given {given}.")
    return _weighted_mean(scenario, {name: _fraction(name, values) for name, values in interest_values.items()})


def _fraction(name: str, values: ArrayLike) -> Floats:
    array = as_floats(values)
    if ((array < 0) | (array > 1)).any():
        raise ValueError(f"{name} must be between 0 and 1, and a missing value NaN.")
    return array


def _damping_shares(scenario: Scenario, read: Callable[[str], Floats]) -> dict[str, Floats]:
    if scenario is Scenario.G:
        return {}
    shares = {
        "temperature": 0.5 * maps.tdamp(read("temperature_k")),
        "cloud_top": 0.2 * maps.ctt_bwn(read("cloud_top_temperature_k")) * maps.dz_ctz(read("below_top_m")),
    }
    if intensity := _PRECIPITATION_DAMPING.get(scenario):
        near_base = maps.dz_cbz(read("above_base_m")) * read("in_lowest_layer")
        shares["precipitation"] = 0.15 * intensity(read("pcond_g_kg")) * near_base
    return shares


def _check(fields: Mapping[str, Floats]) -> None:
    for name, quantity in _QUANTITIES.items():
        check_quantity(quantity, fields[name], name)
    for name in _AMOUNTS:
        if (fields[name] < -1e-3).any():
            raise ValueError(f"{name} must not be negative, and a missing value must be NaN.")
    for name, largest, allowed in (("scenario", 6, "0 (A) to 6 (G)"), ("in_lowest_layer", 1, "true or false")):
        codes = fields[name]
        if ((codes < 0) | (codes > largest) | (codes > np.floor(codes))).any():
            raise ValueError(f"{name} must be {allowed}, and a missing value NaN.")


def severity_equation(
    *,
    scenario: ArrayLike,
    icing_potential: ArrayLike,
    temperature_k: ArrayLike,
    rh_pct: ArrayLike,
    cloud_top_temperature_k: ArrayLike,
    omega_pa_s: ArrayLike,
    snow_layer_omega_pa_s: ArrayLike,
    below_top_m: ArrayLike,
    above_base_m: ArrayLike,
    dq_g_m3: ArrayLike,
    twp_g_m2: ArrayLike,
    liquid_g_m3: ArrayLike,
    ice_g_m3: ArrayLike,
    pcond_g_kg: ArrayLike,
    in_lowest_layer: ArrayLike,
    sld_potential: ArrayLike | None = None,
) -> Severity:
    """Icing severity from fields that are already diagnosed, element by element. The arguments broadcast.

    Severity is 0 where the icing potential is 0.01 or less. Elsewhere it is NaN if a field that the scenario
    reads is NaN. `sld_potential` defaults to the icing potential. A wrong unit raises ValueError.
    """
    arguments = {
        "scenario": scenario,
        "icing_potential": icing_potential,
        "sld_potential": icing_potential if sld_potential is None else sld_potential,
        "temperature_k": temperature_k,
        "rh_pct": rh_pct,
        "cloud_top_temperature_k": cloud_top_temperature_k,
        "omega_pa_s": omega_pa_s,
        "snow_layer_omega_pa_s": snow_layer_omega_pa_s,
        "below_top_m": below_top_m,
        "above_base_m": above_base_m,
        "dq_g_m3": dq_g_m3,
        "twp_g_m2": twp_g_m2,
        "liquid_g_m3": liquid_g_m3,
        "ice_g_m3": ice_g_m3,
        "pcond_g_kg": pcond_g_kg,
        "in_lowest_layer": in_lowest_layer,
    }
    fields = {name: as_floats(values) for name, values in arguments.items()}
    _check(fields)
    shape = np.broadcast_shapes(*(values.shape for values in fields.values()))
    flat = {name: np.broadcast_to(values, shape).reshape(-1) for name, values in fields.items()}

    initial = np.where(flat["icing_potential"] <= LEAST_POTENTIAL, 0.0, np.nan)
    final = initial.copy()
    icing = flat["icing_potential"] > LEAST_POTENTIAL
    groups = []
    for start, case in product(range(0, icing.size, _BLOCK), Scenario):
        block = slice(start, start + _BLOCK)
        places = start + np.flatnonzero(icing[block] & (flat["scenario"][block] == case.value))
        if places.size:
            group, initial[places], final[places] = _evaluate(case, flat, places)
            groups.append(group)
    return Severity(final.reshape(shape), initial.reshape(shape), tuple(groups))


def _evaluate(
    scenario: Scenario, fields: Mapping[str, Floats], places: NDArray[np.intp]
) -> tuple[_Group, Floats, Floats]:
    """The terms, the initial severity and the final severity at `places`."""

    @cache
    def read(name: str) -> Floats:
        return fields[name][places]

    interest = {}
    for name in WEIGHTS[scenario]:
        interest_map, inputs = _INTERESTS[name]
        interest[name] = interest_map(*map(read, inputs))
    initial = _weighted_mean(scenario, interest)
    damping = {name: initial * share for name, share in _damping_shares(scenario, read).items()}
    return _Group(places, interest, damping), initial, initial - sum(damping.values())


def icing_category(severity: ArrayLike) -> Floats:
    """The index in `CATEGORIES` of each severity, 0 (none) to 4 (heavy); NaN where it is missing."""
    values = _fraction("severity", severity)
    index = (values >= 0.01).astype(np.int8) + (values > 0.25) + (values > 0.425) + (values > 0.75)
    return np.where(np.isnan(values), np.nan, index)
