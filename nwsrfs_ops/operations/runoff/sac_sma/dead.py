"""The parameters of SAC-SMA that its options switch off."""

from collections.abc import Iterator

from ...framework.dead import Dead
from ...framework.run import Run
from .definition import Definition, FrozenGround

_SOIL = (
    *("uztwm", "uzfwm", "uzk", "zperc", "rexp", "lztwm", "lzfsm", "lzfpm", "lzsk", "lzpk", "pfree", "rserv"),
    *("uztwc", "uzfwc", "lztwc", "lzfsc", "lzfpc", "peadj", "et_curve", "efc", "diurnal_et"),
)
_PREVIOUS = ("previous_pe", "previous_snow_cover", "previous_temperature", "previous_water_equivalent")


def dead_by_options(area: Definition) -> Iterator[Dead]:
    if not area.snow_cover:
        yield Dead(("efc",), "card 2 names no snow cover series", "Name one, such as SNOW-17's simulated cover.")
    if not area.soil.peadj:
        yield Dead(("et_curve", "riva", "efc", "diurnal_et"), "peadj is 0, so nothing evaporates", "Give peadj.")
    elif not any(area.et_curve):
        yield Dead(("peadj", "riva", "efc", "diurnal_et"), "et_curve is 0, so nothing evaporates", "Give et_curve.")
    if area.soil.pctim == 1 and not (area.soil.riva or area.storages):
        yield Dead(_SOIL, "pctim is 1, so the whole area is impervious")
    if not 1 - area.soil.pctim - area.soil.adimp:
        yield Dead(("side",), "pctim and adimp leave no pervious area")
    if not area.soil.adimp:
        yield Dead(("adimc",), "adimp is 0", bookkeeping=True)
    if not area.components:
        yield Dead(("components_interval",), "card 2 names no series of runoff components")
        yield Dead(("component_sums",), "card 2 names no series of runoff components", bookkeeping=True)
    if not area.storages:
        yield Dead(("storages_interval",), "card 2 names no series of soil storages")
    if not (area.snow_cover or area.components or area.potential_et):
        yield Dead(("read_more_carryover",), "no series needs card 6A", bookkeeping=True)
    used = [*area.previous_values, *(["previous_pe"] if area.potential_et else [])]
    yield Dead(tuple(name for name in _PREVIOUS if name not in used), "its series is not used", bookkeeping=True)
    if area.frozen:
        yield from _dead_in_frozen_ground(area.frozen)


def dead_by_period(area: Definition, run: Run) -> Iterator[Dead]:
    keys = {**area.previous_values, "previous_pe": area.potential_et}
    unused = tuple(name for name, key in keys.items() if key and run.period.length(key.interval))
    yield Dead(unused, "only a run that ends before its series' first value needs it", bookkeeping=True)


def _dead_in_frozen_ground(frozen: FrozenGround) -> Iterator[Dead]:
    if not frozen.water_equivalent:
        yield Dead(("csnow",), "card F1 names no water equivalent series", "Name one, such as SNOW-17's.")
    if not frozen.frost_index:
        yield Dead(("frost_index_interval",), "card F1 names no frost index series")
    if not frozen.parameters.satr:
        of_index = () if frozen.frost_index else ("csoil", "csnow", "ghc", "rthaw", "frost_index")
        yield Dead(("frtemp", "frexp", *of_index), "satr is 0, so frost does not slow the drainage", "Give satr.")
    yield Dead(("spare_frost_parameters", "spare_frost_carryover"), "it is a spare field", bookkeeping=True)
