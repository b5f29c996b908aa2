"""Building one step of a sound deck again, from a changed Spec."""

from collections.abc import Mapping

from ...operations.framework.base import Operation
from ...operations.framework.series_table import SeriesTable
from ...operations.framework.setting_up import Built, build, edited
from ...operations.framework.surroundings import Surroundings
from ...schema.spec import Spec
from ..model import Deck, Segment

_EDIT = "Only values that leave the cards and series as they are can be changed. Edit the deck instead."


def rebuilt(
    deck: Deck, segment: Segment, position: int, spec: Spec, renewed: Mapping[tuple[str, str], Operation]
) -> Built:
    """The step at `position` built from `spec`. `renewed` has the earlier operations that have changed as well."""
    step, surroundings = segment.steps[position], surroundings_of(deck, segment, position)
    assert step.operation
    surroundings.earlier.update(renewed)
    kind = type(step.operation)
    fitted = edited(kind, spec, {}, surroundings)
    built = build(kind, fitted, surroundings, step.name, step.place)
    context = built.context
    if context.failed:
        return built
    if not fitted.is_complete or _outline(fitted) != _outline(spec):
        context.error("This changes which cards follow, or how many values they hold.", hint=_EDIT)
    elif tuple(context.uses) != step.uses or context.intervals != step.intervals:
        context.error("This changes the series that the operation uses.", hint=_EDIT)
    return built._replace(operation=None) if context.failed else built


def surroundings_of(deck: Deck, segment: Segment, position: int) -> Surroundings:
    """The series and operations as they stood before the step at `position`, as far as that step can tell."""
    steps, table = segment.steps, SeriesTable(deck.data_types, implicit=deck.kind == "operations")
    table.defined = {key: one.data_type for key, one in segment.series.items() if one.data_type}
    # Every series that the step uses had values, except those for which a CLEAR-TS was inserted in front of it.
    table.filled = {key for _, key in steps[position].uses}
    while position and steps[position - 1].inserted:
        position -= 1
        table.filled -= {key for _, key in steps[position].uses}
    earlier: dict[tuple[str, str], object] = {(step.identifier, step.name): step.operation for step in steps[:position]}
    return Surroundings(table, deck.english, deck.kind == "mcp3", earlier, deck.rating_store)


def _outline(spec: Spec) -> dict[str, int]:
    """The keys of a Spec, with the length of each list and group. An empty list is as good as none."""
    lengths = {key: len(value) if isinstance(value, tuple) else 1 for key, value in vars(spec).items()}
    return {key: length for key, length in lengths.items() if length}
