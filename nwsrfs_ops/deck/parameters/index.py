"""Finding a deck's parameters by name."""

from collections.abc import Iterable
from dataclasses import replace
from difflib import get_close_matches

from ...core.messages import InputError, input_error
from ...operations.ratings.cards import COMMAND, NEW_POINTS_ACTIONS
from ...operations.ratings.implied import with_units_of
from ...schema.spec import Spec
from ..model import Deck, Step
from .names import Parameter
from .targets import Target, targets_of

# The number of a segment among the deck's `definitions`, and of a step within it; or RATINGS, and the number of a
# definition among its `rating_definitions`.
Address = tuple[int, int]
RATINGS = -1


class ParameterIndex:
    """The numbers of every operation and rating, by name."""

    def __init__(self, deck: Deck) -> None:
        self.deck = deck
        self._found: dict[Parameter, tuple[Address, Target]] = {}
        self._targets: dict[Address, dict[str, tuple[Address, Target]]] = {}
        self._ambiguous: set[Address] = set()  # their names differ only in letter case
        self._steps: dict[tuple[str, str], dict[str, Address]] = {}
        for number in {one.name: n for n, one in enumerate(deck.rating_definitions) if one.rating}.values():
            key = COMMAND, deck.rating_definitions[number].name.upper()
            if key in self._steps:
                self._ambiguous.add((RATINGS, number))
            self._steps[key] = {"": (RATINGS, number)}
        for number in {segment.id: number for number, segment in enumerate(deck.definitions)}.values():
            segment = deck.definitions[number]
            for position, step in enumerate(segment.steps):
                if step.spec or not step.implemented:
                    owners = self._steps.setdefault((step.identifier, step.name.upper()), {})
                    if segment.id.upper() in owners:
                        self._ambiguous.add((number, position))
                    owners[segment.id.upper()] = number, position

    def step(self, address: Address) -> Step:
        return self.deck.definitions[address[0]].steps[address[1]]

    def spec(self, address: Address) -> Spec:
        if address[0] != RATINGS:
            return self.step(address).spec
        definition = self.deck.rating_definitions[address[1]]
        return with_units_of(definition.spec, definition.rating)

    def values(self) -> dict[str, float]:
        """Every parameter by its shortest name, in the deck's order."""
        named = [
            (address, f"{segment + ':' if len(owners) > 1 else ''}{identifier}.{name}.")
            for (identifier, name), owners in self._steps.items()
            for segment, address in owners.items()
            if address not in self._ambiguous
        ]
        return {
            prefix + key: target.value_in(self.spec(owner))
            for address, prefix in sorted(named)
            for key, (owner, target) in self._of(address).items()
        }

    def find(self, parameter: Parameter) -> tuple[Address, Target]:
        """The parameter's step, and where it stands in that step's Spec. Raises InputError, without a location."""
        if (found := self._found.get(parameter)) is None:
            address = self._address(parameter)
            if parameter.key not in self._of(address):
                raise self._unknown_field(parameter)
            found = self._found[parameter] = self._of(address)[parameter.key]
        return found

    def elements(self, parameter: Parameter) -> list[Parameter]:
        """The elements of the list that `parameter` names; none if it names no list."""
        keys = self._of(self._address(parameter))
        count = sum(key.rpartition("[")[0] == parameter.key and key.endswith("]") for key in keys)
        return [replace(parameter, index=index) for index in range(1, count + 1)]

    def unknown_part(self, segment: str, operation: str, name: str) -> str:
        """Which part of a name that `find` refuses is at fault."""
        owners = self._steps.get((operation, name))
        if owners is None:
            return "name" if any(identifier == operation for identifier, _ in self._steps) else "operation"
        return "parameter" if segment in owners or (not segment and len(owners) == 1) else "segment"

    def _of(self, address: Address) -> dict[str, tuple[Address, Target]]:
        """The numbers of a step or a rating by key, each with the address of its Spec."""
        if address not in self._targets:
            own = {key: (address, target) for key, target in targets_of(self.spec(address)).items()}
            self._targets[address] = self._kept_by_new_points(address) | own
        return self._targets[address]

    def _kept_by_new_points(self, address: Address) -> dict[str, tuple[Address, Target]]:
        """For UPDATE and REPLHQ, the numbers of the rating's whole definition, but for its points."""
        definitions = self.deck.rating_definitions
        if address[0] != RATINGS or definitions[address[1]].spec.action not in NEW_POINTS_ACTIONS:
            return {}
        own = (n for n, one in enumerate(definitions[: address[1]]) if one.name == definitions[address[1]].name)
        whole = max(n for n in own if definitions[n].spec.action not in NEW_POINTS_ACTIONS)
        return {key: found for key, found in self._of((RATINGS, whole)).items() if not key.startswith("points[")}

    def _address(self, parameter: Parameter) -> Address:
        operation, name, segment = parameter.operation, parameter.name, parameter.segment
        owners = self._steps.get((operation, name))
        if owners is None:
            if names := [other for identifier, other in self._steps if identifier == operation]:
                raise input_error(f"The deck has no {operation} named {name!r}.", hint=_choices(name, names))
            hint = _choices(operation, (identifier for identifier, _ in self._steps))
            raise input_error(f"The deck has no operation {operation!r}.", hint=hint)
        if segment and segment not in owners:
            hint = _choices(segment, owners) if any(owners) else "The deck has no segments: leave the segment out."
            raise input_error(f"No segment {segment!r} has {operation} {name}.", hint=hint)
        if not segment and len(owners) > 1:
            hint = f"Name the segment, as in {replace(parameter, segment=next(iter(owners)))}."
            raise input_error(f"{operation} {name} is in the segments {', '.join(owners)}.", hint=hint)
        address = owners[segment or next(iter(owners))]
        if address in self._ambiguous:
            text = f"Several {operation} operations are named {name}, but for letter case."
            raise input_error(text, hint="Rename one of them, or its segment, in the deck.")
        if address[0] != RATINGS and not self.step(address).implemented:
            raise input_error(f"{operation} is not implemented, so its parameters cannot be changed.")
        return address

    def _unknown_field(self, parameter: Parameter) -> InputError:
        address, whole = self._address(parameter), replace(parameter, index=None)
        spec, targets, field = self.spec(address), self._of(address), parameter.field
        if elements := self.elements(whole):
            hint = f"Elements count from 1: name one from {elements[0].key} to {elements[-1].key}."
            fault = "is a list" if parameter.index is None else f"has no element {parameter.index}"
            return input_error(f"{whole} {fault}.", hint=hint)
        if field in targets:
            return input_error(f"{whole} is one number, not a list.", hint="Leave out the index.")
        if spec.origin_of(field):
            return input_error(f"{whole} holds no number.", hint="Only numbers can be changed. Edit the deck instead.")
        names = [key.rpartition("[")[0] if key.endswith("]") else key for key in targets]
        if address[0] == RATINGS:
            hint = f"{_choices(field, names)} A value that the rating leaves out must be added in the deck."
            return input_error(f"The rating {parameter.name} has no parameter {field!r}.", hint=hint)
        step = self.step(address)
        if repeated := [name for name in names if name.endswith(f"].{field.rpartition('.')[2]}")]:
            hint = f"Its cards count from 1: name one from {repeated[0]} to {repeated[-1]}."
            return input_error(f"{step} has no parameter {field!r}.", hint=hint)
        for layout in step.operation.layouts if step.operation else ():
            if any(other.name == field for other in layout.fields):
                hint = f"Add the card to the deck. It is read {layout.when}." if layout.when else "Add it to the deck."
                return input_error(f"{field} is on card {layout.label}, which {step} does not have.", hint=hint)
        return input_error(f"{step} has no parameter {field!r}.", hint=_choices(field, names))


def _choices(word: str, known: Iterable[str]) -> str:
    names = list(dict.fromkeys(known))
    if close := get_close_matches(word, names, 3):
        return f"Is it {' or '.join(close)}?"
    return f"Choose among: {', '.join(name or '(blank)' for name in names) or 'none'}."
