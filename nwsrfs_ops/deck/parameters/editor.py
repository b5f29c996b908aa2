"""Making copies of a deck with other numbers in its operations and ratings."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from ...core.messages import InputError, Location, Message, raise_errors
from ...operations.framework.base import Operation
from ..model import Deck, Segment
from .carryover import carryover_after
from .index import RATINGS, ParameterIndex
from .names import Parameter
from .ratings import with_changed_ratings
from .rebuilding import rebuilt
from .remarks import Change, Remark, remarks_on, with_step_messages

Places = Mapping[Parameter, Location]


def with_parameters(deck: Deck, values: Mapping[Parameter, float]) -> Deck:
    """A changed copy of `deck`, with any new warnings among its messages. Raises InputError."""
    return ParameterEditor(deck).edited(values)


class ParameterEditor:
    """Makes changed copies of one deck, and never alters it, so threads may share an editor.

    With `from_state`, the deck's carryover is not that of its cards, even where the two are equal.
    """

    def __init__(self, deck: Deck, *, from_state: bool = False) -> None:
        raise_errors(deck.messages)
        self.deck, self.index, self._from_state = deck, ParameterIndex(deck), from_state

    def edited(self, values: Mapping[Parameter, float], places: Places | None = None) -> Deck:
        """The changed deck. New messages point at the `places` of the values. Raises InputError."""
        deck, segments, said = self.deck, list(self.deck.definitions), list[Message]()
        changes, by_rating = self._changes(values, places or {}), dict[str, list[Change]]()
        if RATINGS in changes:
            deck, by_rating = with_changed_ratings(deck, changes.pop(RATINGS), said)
            raise_errors(said)
        for number in range(len(segments)) if by_rating else changes:
            segments[number] = self._segment(deck, number, changes.get(number, {}), by_rating, said)
        raise_errors(said)
        return replace(deck, definitions=tuple(segments))

    def _changes(self, values: Mapping[Parameter, float], places: Places) -> dict[int, dict[int, list[Change]]]:
        """The values that differ from the deck's, by segment and step."""
        changes: dict[int, dict[int, list[Change]]] = {}
        faults, seen = list[Message](), set[object]()
        for parameter, value in values.items():
            place = places.get(parameter)
            try:
                address, target = self.index.find(parameter)
                number = target.to_store(parameter, value)
            except InputError as fault:
                faults += (replace(message, location=place) for message in fault.messages)
                continue
            if (address, target.full_path) in seen:
                faults.append(Message("error", f"{parameter} is given twice.", place, "Remove one."))
            seen.add((address, target.full_path))
            if number != target.stored_in(self.index.spec(address)):
                segment, step = address
                changes.setdefault(segment, {}).setdefault(step, []).append(Change(parameter, target, number, place))
        raise_errors(faults)
        return changes

    def _segment(
        self,
        deck: Deck,
        number: int,
        changes: dict[int, list[Change]],
        by_rating: dict[str, list[Change]],
        said: list[Message],
    ) -> Segment:
        """The segment with each changed step built again, and each that uses a changed step or rating."""
        segment = self.deck.definitions[number]
        steps, messages = list(segment.steps), segment.table_messages
        renewed: dict[tuple[str, str], Operation] = {}
        causes: dict[tuple[str, str], list[Change]] = {}
        for position, step in enumerate(segment.steps):
            if position not in changes and step.consulted.isdisjoint(renewed) and step.ratings.isdisjoint(by_rating):
                continue
            key, new = (step.identifier, step.name), changes.get(position, [])
            own = [*new, *self._earlier_changes(number, position, new)]
            causes[key] = [*own, *(change for other in step.consulted for change in causes.get(other, ()))]
            causes[key] += (change for name in step.ratings for change in by_rating.get(name, ()))
            spec = step.spec.with_values({one.target.full_path: one.target.for_spec(one.number) for one in new})
            built = rebuilt(deck, segment, position, spec, renewed)
            remarks = remarks_on(segment, position, built, own, causes[key])
            if built.operation:
                renewed[key] = built.operation
                carryover, faults = carryover_after(step, built.operation, new, from_state=self._from_state)
                remarks += (Remark.about(fault, new, causes[key]) for fault in faults)
                names = tuple(change.parameter for change in own)
                steps[position] = replace(
                    step, spec=spec, operation=built.operation, carryover=carryover, changes=names
                )
            worded = [remark.worded(key) for remark in remarks]
            said += (message for message in worded if message.stage == "change")
            messages = with_step_messages(messages, segment.steps[position:], worded)
        return replace(segment, steps=tuple(steps), table_messages=messages)

    def _earlier_changes(self, segment: int, position: int, new: list[Change]) -> Iterator[Change]:
        """The step's changes from earlier edits that still stand."""
        step = self.index.step((segment, position))
        for parameter in step.changes:
            _, target = self.index.find(parameter)
            if all(change.target.full_path != target.full_path for change in new):
                yield Change(parameter, target, target.stored_in(step.spec))
