"""One entry of a document's `operations`, set up and added to its segment."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from difflib import get_close_matches
from typing import NamedTuple

from ....cards.card import Card, CardStack
from ....core.messages import Message, has_errors
from ....operations.framework.base import Operation
from ....operations.framework.context import Context
from ....operations.framework.setting_up import Built, build, parse, set_up
from ....operations.registry import BUILT_IN, LEGACY_IDENTIFIERS, is_identifier, operation_class, starts_operation
from ....schema.spec import KeyPath, Spec
from ....series.data_types import DataTypes
from ...building.segment import SegmentBuilder
from ...frame_cards import OPERATION
from ...model import Step
from ..parser.card_reader import CardReader
from .frame import comments, frame_spec, raw_cards
from .hints import for_document
from .keys import keys_of
from .nodes import Node
from .plain import units_of
from .table_reader import TableReader
from .tables import Table

_KEYS = ("parameters", "units", "cards")


class OperationNodes(NamedTuple):
    """Where an operation stands in its document: its table, and each value that is given, by its path in the Spec."""

    table: Node
    values: Mapping[KeyPath, Node]


def read_operation(node: Node, builder: SegmentBuilder) -> OperationNodes:
    faults: list[Message] = []
    table, values = Table(node, faults), dict[KeyPath, Node]()
    heading, notes = frame_spec(table, OPERATION.fields, OPERATION.fields[:1]), comments(table)
    if OPERATION.fields[0] in heading.unreadable_fields() or not _is_known(heading, faults):
        table.close(table.nodes if "identifier" in table.nodes else _KEYS)
        _assume_all_filled(builder)
    else:
        start = len(builder.messages)
        step = replace(builder.start_step(heading), comments=notes)
        builder.messages[start:] = map(for_document, builder.messages[start:])
        values = _add_step(step, table, builder)
    builder.messages += faults
    return OperationNodes(node, values)


def _is_known(heading: Spec, faults: list[Message]) -> bool:
    if not (is_known := is_identifier(heading.identifier)):
        close = get_close_matches(heading.identifier, [*BUILT_IN, *LEGACY_IDENTIFIERS], 1, 0.7)
        text, hint = f"{heading.identifier!r} is not an operation.", f"Is it {close[0]}?" if close else ""
        faults.append(Message("error", text, heading.place_of("identifier"), hint))
    return is_known


def _add_step(step: Step, table: Table, builder: SegmentBuilder) -> dict[KeyPath, Node]:
    kind, parameters = operation_class(step.identifier), table.take("parameters")
    if kind is None or "cards" in table.nodes:
        if parameters:
            text = f"{step.identifier} {'has both cards and parameters' if kind else 'is not implemented'}."
            hint = "Give its cards alone, or install what implements it."
            table.faults.append(Message("error", text, parameters.place, hint))
        _add_raw(step, kind, table, builder)
        table.close()
        return {}
    own_keys = {key for layout in kind.layouts for key in keys_of(layout)}
    if parameters is None and (strays := [key for key in table.unasked() if key in own_keys]):
        text, hint = f"{', '.join(strays)} must stand in the table parameters.", "Put its heading above them."
        table.faults.append(Message("error", text, table.nodes[strays[0]].place, hint))
        _assume_all_filled(builder)
        return {}
    units = table.get("units", Node.members, dict[str, Node]())
    table.close(_KEYS)
    no_parameters = Node({}, (*table.node.path, "parameters"), table.node.places)
    reader = TableReader(kind, parameters or no_parameters, builder.surroundings)
    built = _built(step, kind, reader, units)
    builder.add(step, built)
    if built.abandoned:
        _assume_all_filled(builder)
    return reader.nodes


def _built(step: Step, kind: type[Operation], reader: TableReader, units: Mapping[str, Node]) -> Built:
    """The operation, parsed and built. After a fault of syntax it is not built, as every check would be in doubt."""
    spec, surroundings = parse(kind, reader), reader.surroundings
    reader.close(spec)
    if has_errors(reader.messages):
        context = Context(spec, surroundings, step.name, step.place)
        context.messages += reader.messages
        return Built(spec, None, context, abandoned=True)
    built = build(kind, spec, surroundings, step.name, step.place)
    messages = built.context.messages
    for found in (messages, built.context.strict_messages):
        found[:] = (for_document(reader.explained(message)) for message in found)
    messages += reader.interval_faults(built.context)
    if spec.is_complete:
        messages += _unit_faults(units, spec, surroundings.table.data_types)
    return built._replace(operation=None) if has_errors(messages) else built


def _unit_faults(stated: Mapping[str, Node], spec: Spec, data_types: DataTypes) -> Iterator[Message]:
    """Errors for stated units that are neither the deck's own nor, as in version 1, the field's declared text."""
    if not stated:
        return
    declared = {str(path[-1]): origin.field.unit for path, _, origin in spec.all_values()}
    own = units_of(spec, data_types)
    for key, node in stated.items():
        if (key in own or key in declared) and node.value not in (own.get(key, ""), declared.get(key, own.get(key))):
            text = f"The unit of {key} is {own.get(key) or declared[key] or 'none'}, not {node.value}."
            yield Message(
                "error",
                text,
                node.place,
                "Values are not converted. Give the value in that unit, and correct or remove this entry.",
            )


def _add_raw(step: Step, kind: type[Operation] | None, table: Table, builder: SegmentBuilder) -> None:
    """Add an operation from raw cards, which a document holds for one that was not implemented at the time."""
    cards, faults, place = raw_cards(table, "cards"), table.faults, table.node.place
    if kind is None:
        for card in (card for card in cards if starts_operation(card, plug_ins_too=True)):
            faults.append(Message("error", "This card would end the operation.", card.at(), "Remove it."))
        builder.add_unimplemented(replace(step, cards=cards))
        return
    stack = CardStack(place.file, [*cards, Card(place.file, cards[-1].number if cards else place.line or 1, "STOP")])
    reader = CardReader(stack, builder.surroundings)
    built = set_up(kind, reader, step.name, step.place)
    builder.add(replace(step, comments=(*step.comments, *reader.comments)), built)
    is_blank_allowed = builder.table.implicit
    rest = [
        card
        for card in stack.cards[stack.position : -1]
        if not (card.is_comment or (card.is_blank and is_blank_allowed))
    ]
    if rest and built.operation:
        hint = "Check that the operation has no more cards than its counts and switches ask for."
        faults.append(Message("error", f"{step.identifier} does not read this card.", rest[0].at(), hint))


def _assume_all_filled(builder: SegmentBuilder) -> None:
    """Count every series as filled, since it is unknown which ones a faulty operation writes."""
    builder.table.dropped_operations.append(" ".join(key.id for key in builder.table.defined))
