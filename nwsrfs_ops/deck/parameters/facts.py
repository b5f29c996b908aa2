"""What a parameter's field declares about it."""

from functools import partial
from typing import NamedTuple

from ...schema.fields import Role
from ...schema.units import UnitChoice, resolved
from ...series.data_types import standard_unit
from .index import ParameterIndex
from .names import parse_parameter


class ParameterFacts(NamedTuple):
    """One number of a deck. `unit` is the deck's own; `bounds` is its usual range in that unit, where one is known."""

    name: str
    value: float
    role: Role
    unit: str
    bounds: tuple[float, float] | None
    meaning: str


def parameter_facts(index: ParameterIndex, name: str) -> ParameterFacts:
    """The facts of the parameter `name`. Raises InputError."""
    parameter = parse_parameter(name)
    address, target = index.find(parameter)
    spec, field, data_types = index.spec(address), target.origin.field, index.deck.data_types
    row = spec[str(target.path[0])][target.path[1]] if target.path[1:] else {}
    unit = resolved(field.unit_rule, {**spec, **row}, target.element, partial(standard_unit, data_types))
    is_english = isinstance(field.unit_rule, UnitChoice) and unit != field.unit_rule.metric
    bounds = None if is_english or field.bounds is None else (float(field.bounds[0]), float(field.bounds[1]))
    return ParameterFacts(
        str(parameter), target.value_in(spec), field.role, unit, bounds, field.meaning.replace("`", "")
    )
