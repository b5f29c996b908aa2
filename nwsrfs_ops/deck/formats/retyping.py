"""The edits that bring a deck's source cards up to date with its values."""

from itertools import zip_longest

from ...cards.card import Card
from ...cards.writing import TypedCards, WrittenCard
from ...files.line_edits import LineEdits
from ...files.text import split_lines
from ..frame_cards import OPERATION
from ..model import Source, Step
from .card_writer import DeckWriter
from .parser.card_reader import in_columns


def source_edits(writer: DeckWriter, source: Source) -> LineEdits:
    """The lines of `source` that differ from the values of the writer's deck, each with what replaces it."""
    lines, by_number = split_lines(source.text), {card.number: card for card in source.cards}
    edits = _rating_edits(writer, lines) if writer.deck.rating_definitions else {}
    for segment in writer.deck.definitions:
        for position, step in enumerate(segment.steps):
            if step.inserted or not (step.operation and step.place and step.place.line):
                continue
            typed = writer.typed_cards(segment, position)
            edits |= {card.number: [] for _, group in typed for card in group.cards}
            heading, number = _heading(writer, step, by_number[step.place.line]), step.place.line
            for card in (*heading, *writer.step_cards(segment, position, typed)):
                if card.typed:
                    number = card.typed.number
                    edits[number] = [_overtyped(lines[number - 1], card.typed.text, card.text)]
                else:
                    edits[number].append(card.text)
    return {number: new for number, new in edits.items() if new != [lines[number - 1]]}


def _heading(writer: DeckWriter, step: Step, card: Card) -> list[WrittenCard]:
    """The step's identifier card. Only its previous name can have changed."""
    card = in_columns(OPERATION, card, [])
    typed = OPERATION.read(card).values
    values = typed.with_values({("previous_name",): step.previous_name})
    return writer.rewrite(OPERATION, values, TypedCards([card], typed))


def _overtyped(line: str, old: str, new: str) -> str:
    """`line`, which holds the card `old` and perhaps a sequence number, with the columns in which `new` differs."""
    if new == old:
        return line
    body, old, new = line.rstrip(), old.rstrip(), new.rstrip()
    if body.startswith(old):
        marks = list(body.ljust(len(new)))
    else:  # its columns count bytes
        marks = list(body.encode().decode("ascii", "surrogateescape").ljust(len(new)))
    for column, (before, after) in enumerate(zip_longest(old, new, fillvalue=" ")):
        if before != after:
            marks[column] = after
    changed, padding = "".join(marks).encode("utf-8", "surrogateescape").decode().rstrip(), line[len(body) :]
    if padding.strip(" "):  # tabs
        return changed.ljust(len(body)) + padding
    return changed.ljust(len(line)) if padding else changed


def _rating_edits(writer: DeckWriter, lines: list[str]) -> dict[int, list[str]]:
    """What replaces each line of the ratings, by its number."""
    from ...operations.ratings.writing import RatingWriter

    edits: dict[int, list[str]] = {}
    for definition in writer.deck.rating_definitions:
        cards = definition.typed.cards if definition.typed else ()
        for old, texts in zip(cards, RatingWriter(definition, writer).retyped(cards), strict=True):
            edits[old.number] = [_overtyped(lines[old.number - 1], old.text, text) for text in texts[:1]] + texts[1:]
    return edits
