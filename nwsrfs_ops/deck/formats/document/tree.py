"""A deck as plain tables and lists, ready to be written as TOML or JSON."""

from collections.abc import Iterable

from ....cards.card import Card
from ....schema.fields import Field
from ....schema.spec import Spec
from ....series.data_types import DataTypes
from ...frame_cards import PERIOD, SEGMENT_HEADER
from ...model import Deck, Segment, SeriesDefinition, Step
from . import FORMAT, VERSION
from .keys import comments_key, header_fields
from .plain import Plain, Table, plain_table, plain_value, units_of
from .ratings import rating_table


def deck_tree(deck: Deck, data_dir: str = "") -> Table:
    """The tables of a deck without errors. Blanks and zeros are left out of the frame, but never of an operation."""
    tree: Table = {"format": FORMAT, "version": VERSION, "kind": deck.kind, **_filled(data_dir=data_dir)}
    *before_segments, passed_over = deck.passed_over_by_position()
    if deck.period_spec:
        tree |= {"title": deck.title, "period": _given(deck.period_spec, PERIOD.fields, keep=4)}
    tree |= _filled(ratings=[rating_table(definition, deck.data_types) for definition in deck.rating_definitions])
    if deck.kind == "segments":
        tree["segments"] = [
            _header(segment, before) | _body(segment, deck.data_types)
            for segment, before in zip(deck.definitions, before_segments, strict=True)
        ]
    else:
        tree |= _body(deck.definitions[0], deck.data_types)
    return tree | _filled(passed_over=_texts(passed_over), after_stop=_texts(deck.after_stop))


def _filled(**values: Plain) -> Table:
    return {key: value for key, value in values.items() if value}


def _texts(cards: Iterable[Card]) -> list[str]:
    return [card.text for card in cards]


def _given(spec: Spec, fields: Iterable[Field], keep: int = 0) -> Table:
    """The values that are not blank, and the first `keep` in any case."""
    values = ((field.name, plain_value(spec[field.name])) for field in fields)
    return {name: value for index, (name, value) in enumerate(values) if value or index < keep}


def _header(segment: Segment, passed_over: list[Card]) -> Table:
    table = _filled(passed_over=_texts(passed_over), redefinition=segment.redefinition)
    for layout in SEGMENT_HEADER:
        table |= _given(segment.header, header_fields(layout))
    return table


def _body(segment: Segment, data_types: DataTypes) -> Table:
    table: Table = {comments_key(card): list(comments) for card, comments in segment.comments.items() if comments}
    table |= _filled(series=[_series(definition) for definition in segment.definitions if definition.spec])
    return table | {"operations": [_operation(step, data_types) for step in segment.steps if not step.inserted]}


def _series(definition: SeriesDefinition) -> Table:
    fields = [origin.field for _, _, origin in definition.spec.all_values()][1:]
    table = _filled(comments=list(definition.comments)) | definition.key._asdict() | _given(definition.spec, fields)
    return table | _filled(esp_cards=_texts(definition.esp_cards))


def _operation(step: Step, data_types: DataTypes) -> Table:
    table = _filled(
        comments=list(step.comments), identifier=step.identifier, name=step.name, previous_name=step.previous_name
    )
    if not step.implemented:
        return table | {"cards": _texts(step.cards)}
    return table | {"parameters": plain_table(step.spec)} | _filled(units=units_of(step.spec, data_types))
