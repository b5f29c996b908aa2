"""The values that a rating's definition implies: its units, and the counts of card 3."""

from ...schema.spec import Origin, Spec
from . import cards
from .rating import Rating


def with_units_of(spec: Spec, old: Rating | None) -> Spec:
    """`spec` with its units, which for new points are by default those of the `old` rating."""
    units = Spec({"units": "ENGL" if old and old.english else "METR"}, {"units": Origin(cards.UNITS)})
    return units.joined_with(spec)


def outline_of(spec: Spec) -> Spec:
    """What card 3 would say of the cards that follow it, each at the place of their values."""
    counts = {
        cards.POINT_COUNT: cards.POINTS,
        cards.OFFSET_COUNT: cards.OFFSETS,
        cards.SECTION_COUNT: cards.SECTION,
        cards.STORAGE_COUNT: cards.STORAGE,
    }
    outline = Spec(
        {count.name: len(spec.get(table.name, ())) // 2 for count, table in counts.items()},
        {count.name: Origin(count, spec.place_of(table.name)) for count, table in counts.items()},
    )
    loop = Spec({"loop": "LOOP"}, {"loop": Origin(cards.LOOP, spec.place_of("days_to_peak"))})
    return outline.joined_with(loop) if "days_to_peak" in spec else outline
