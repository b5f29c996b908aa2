"""Making a segment from the values of its header, its series and its operations."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...cards.lines import Line
from ...core.messages import Location, Message, has_errors
from ...operations.arithmetic.clear_ts import ClearSeries
from ...operations.framework.series_table import SeriesTable
from ...operations.framework.setting_up import Built
from ...operations.framework.surroundings import Surroundings
from ...operations.ratings.definition import Ratings
from ...operations.registry import hidden_plug_in
from ...schema.spec import Spec
from ...series.data_types import DataTypes
from ..model import DeckKind, Segment, SeriesDefinition, Step
from ..redefine import inherit_carryover
from .locations import position_faults
from .names import OPERATION_NAME, SEGMENT_ID, name_faults
from .series import implied_definitions, unwritten_outputs

CLEAR = "CLEAR-TS"


class SegmentBuilder:
    """Takes a segment's series and then its operations, in order. `messages` are those of its operations table."""

    def __init__(
        self, kind: DeckKind, data_types: DataTypes, *, english: bool = False, ratings: Ratings | None = None
    ) -> None:
        self.table = SeriesTable(data_types, implicit=kind == "operations")
        self.surroundings = Surroundings(self.table, english, calibration=kind == "mcp3", ratings=ratings)
        self.definitions: list[SeriesDefinition] = []
        self.steps: list[Step] = []
        self.messages: list[Message] = []

    def define(self, definition: SeriesDefinition) -> None:
        self.definitions.append(definition)
        if definition.data_type:
            self.table.defined[definition.key] = definition.data_type
            if definition.is_input:
                self.table.filled.add(definition.key)

    def start_step(self, heading: Spec, syntax_faults: Sequence[Message] = ()) -> Step:
        """A step with its identifier and its checked name. It joins the segment by `add` or `add_unimplemented`."""
        identifier, name = heading.identifier, "" if heading.identifier == CLEAR else heading.name
        faults: list[Message] = []
        if identifier != CLEAR and not heading.unreadable_fields():
            faults += self._name_faults(identifier, name, heading.place_of("name"))
        self.messages += faults or syntax_faults
        place = heading.place_of("identifier", "name" if name else "")
        if (text := hidden_plug_in(identifier)) and all(step.identifier != identifier for step in self.steps):
            hint = "Uninstall the plug-in, or give it another identifier in its package and in the deck."
            self.messages.append(Message("warning", text, place, hint))
        return Step(identifier, name, None, previous_name=heading.previous_name, place=place)

    def add(self, step: Step, built: Built) -> None:
        """Add an operation that was built in `surroundings`, after a CLEAR-TS for each series that needs one."""
        spec, operation, context, _ = built
        self.messages += (replace(message, operation=(step.identifier, step.name)) for message in context.messages)
        for key in context.to_clear:
            clear = Step(CLEAR, "", ClearSeries(key), place=step.place, inserted=True, uses=(("replaces", key),))
            self.steps.append(clear)
        step = replace(step, spec=spec, uses=tuple(context.uses), intervals=frozenset(context.intervals))
        step = replace(step, ratings=frozenset(context.ratings), lacking_ratings=frozenset(context.lacking_ratings))
        step = replace(step, strict_messages=tuple(context.strict_messages))
        if operation:
            carryover, consulted = operation.initial_carryover(), frozenset(context.consulted)
            step = replace(step, operation=operation, carryover=carryover, consulted=consulted)
        self._append(step)

    def add_unimplemented(self, step: Step) -> None:
        text, hint = (
            f"{step.identifier} is not implemented.",
            "Its cards are kept as they are, but the deck cannot run.",
        )
        self.messages.append(Message("warning", text, step.place, hint))
        self._append(replace(step, implemented=False))

    def segment(self, comments: dict[str, tuple[str, ...]], *, is_cut_short: bool = False) -> Segment:
        """The finished segment. One that `is_cut_short` gets no errors for outputs that nothing writes."""
        definitions = implied_definitions(self.table) if self.table.implicit else tuple(self.definitions)
        return Segment(
            definitions,
            tuple(self.steps),
            comments=comments,
            table_messages=tuple(self.messages),
            closing_messages=() if is_cut_short else tuple(unwritten_outputs(definitions, self.table)),
        )

    def _append(self, step: Step) -> None:
        if step.operation is None:
            self.table.dropped_operations += [card.text for card in step.cards]
            self.table.dropped_operations += [str(value) for _, value, _ in step.spec.all_values()]
        self.surroundings.earlier.setdefault((step.identifier, step.name), step.operation)
        self.steps.append(replace(step, cards=()) if step.implemented else step)

    def _name_faults(self, identifier: str, name: str, place: Location | None) -> Iterator[Message]:
        faults = list(name_faults(name, OPERATION_NAME, place))
        yield from faults
        if has_errors(faults):
            legacy = Line("0**ERROR** OPERATION NAME ({:A8}) FOR OPERATION TYPE {:A8} IS INVALID.", name, identifier)
            yield Message("error", "", place, legacy=(legacy,), routine="SETUP")
        elif (identifier, name) in self.surroundings.earlier:
            legacy = Line(
                "0**ERROR** OPERATION HAS THE SAME IDENTIFIER ({:A8}) AND NAME ({:A8}) AS A PREVIOUS OPERATION.",
                *(identifier, name),
            )
            text = f"There is already a {identifier} named {name}."
            yield Message("error", text, place, "Give each its own name.", (legacy,), routine="SETUP")


def named_segment(
    body: Segment, header: Spec, earlier: Sequence[Segment], syntax_faults: Sequence[Message], *, redefinition: bool
) -> Segment:
    """`body` with its header. A redefinition inherits the carryover of its namesake among the `earlier` segments."""
    place = header.place_of("id")
    messages = [*syntax_faults, *name_faults(header.id, SEGMENT_ID, place), *position_faults(header)]
    old = next((segment for segment in reversed(earlier) if segment.id == header.id), None)
    if old and not redefinition:
        legacy = Line("0**ERROR** SEGMENT {:A8} EXISTS AND CAN BE CHANGED WITH THE COMMAND RESEGDEF.", old.id)
        hint = "Use RESEGDEF to change it, or give this one another identifier."
        text = f"The segment {old.id} is already defined."
        messages.append(Message("error", text, place, hint, (legacy,), routine="FSGDEF"))
    segment = replace(
        body,
        id=header.id,
        header=header,
        upstream=tuple(value.strip() for name, value in header.items() if name.startswith("upstream") and value),
        downstream=tuple(value.strip() for name, value in header.items() if name.startswith("downstream") and value),
        redefinition=redefinition,
        header_messages=tuple(messages),
    )
    if old and not has_errors([*old.messages(), *segment.messages()]):
        return inherit_carryover(old, segment)
    return segment
