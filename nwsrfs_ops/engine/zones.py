"""Checking that all the data of a run keep one time zone."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from ..core.clock import Clock
from ..core.messages import Location, Message
from ..core.zones import mixed_zone_warnings, without_zone_messages
from ..deck.model import Deck
from .inputs import Input
from .operation_files import data_offsets


def check_zones(deck: Deck, inputs: Collection[Input], clock: Clock) -> list[Message]:
    """Errors for cards that contradict the clock's zone or, if it has none, one warning if the data's zones differ.

    That warning takes the place of each input's own about its zone.
    """
    if clock.utc_offset is not None:
        return list(_contradictions(deck, clock.utc_offset))
    zones = [(str(one.path or one.definition.key), one.series.time_zone) for one in inputs if one.series]
    offsets = list(data_offsets(deck))
    if any(offset.hours for _, offset in offsets):  # the card gives the zone of the series that have none
        zones = [(name, zone) for name, zone in zones if zone is not None]
    zones += [(f"the files of {step}", offset.hours) for step, offset in offsets]
    warnings = mixed_zone_warnings(zones, Location(str(deck.path)))
    for one in inputs if warnings else ():
        one.opening_messages = list(without_zone_messages(one.opening_messages))
        one.series = one.series and replace(one.series, warnings=without_zone_messages(one.series.warnings))
    return warnings


def _contradictions(deck: Deck, utc_offset: float) -> Iterator[Message]:
    for step, (field, hours) in data_offsets(deck):
        if hours and hours != utc_offset:
            text = f"{step} puts the deck {hours} hours from UTC, and --utc-offset gives {utc_offset:g}."
            hint = "Make them equal, or clear this field, which then follows --utc-offset."
            yield Message("error", text, step.spec.place_of(field) or step.place, hint)
