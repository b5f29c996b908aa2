"""The single numbers of a Spec, each under the key by which a parameter's name ends."""

from contextlib import suppress
from numbers import Real
from typing import NamedTuple, cast

import numpy as np

from ...cards.free_format import free_number
from ...cards.keywords.blocks import NumberWord, Pairs
from ...cards.keywords.numbers import from_decimal, to_decimal
from ...cards.numbers import read_integer, shortest
from ...cards.spelling import in_free_list
from ...core.keys import SeriesKey
from ...core.messages import input_error
from ...core.precision import LARGEST_REAL
from ...schema.fields import IntegerText, Number
from ...schema.spec import KeyPath, Origin, Spec
from .names import Parameter


class Target(NamedTuple):
    """Where one number stands in a Spec: the path to its field and, in a list, its element, counted from 0."""

    path: KeyPath
    element: int | None
    origin: Origin
    is_whole: bool

    @property
    def full_path(self) -> KeyPath:
        return self.path if self.element is None else (*self.path, self.element)

    @property
    def _is_free_format(self) -> bool:
        return not self.origin.field.slots

    @property
    def _is_word(self) -> bool:
        return isinstance(self.origin.field, NumberWord | Pairs)

    def stored_in(self, spec: Spec) -> Number:
        value = spec[str(self.path[0])]
        for key in self.full_path[1:]:
            value = value[key]
        value = read_integer(value) if isinstance(value, str) else value
        return int(value) if self.is_whole else np.float32(value)

    def for_spec(self, number: Number) -> Number | str:
        """The number as the Spec holds it, which for an IntegerText is as text."""
        field = self.origin.field
        return field.typed(int(number)) if isinstance(field, IntegerText) else number

    def value_in(self, spec: Spec) -> float:
        """The number as a person would type it: the reverse of `to_store`."""
        number = self.stored_in(spec)
        if isinstance(number, int):
            return number
        if self._is_word:
            return to_decimal(number)
        return float((self._is_free_format and in_free_list(number)) or shortest(number))

    def to_store(self, parameter: Parameter, value: object) -> Number:
        """What a card gives when `value` is typed on it with its decimal point. Raises InputError."""
        if isinstance(value, bool) or not isinstance(value, float | Real):
            raise input_error(f"{parameter} needs a number, not {value!r}.")
        if not abs(cast(float, value)) <= (2**31 - 1 if self.is_whole else LARGEST_REAL):
            raise input_error(f"{parameter} cannot be {value}.", hint="Give a finite number that a card can hold.")
        # A float32 stands for its shortest decimal, as it prints.
        number = float(shortest(value)) if isinstance(value, np.float32) else float(value)
        if self._is_word:
            return from_decimal(number)
        if not self.is_whole:
            return free_number(shortest(number)) if self._is_free_format else np.float32(number)
        if not number.is_integer():
            raise input_error(f"{parameter} needs a whole number, not {value}.")
        return int(number)


def targets_of(spec: Spec) -> dict[str, Target]:
    """Each number by its key, such as `uztwm`, `ordinates[3]` or `inputs[2].weight`."""
    targets: dict[str, Target] = {}
    for path, value, origin in spec.all_values():
        key = "".join(f"[{part + 1}]." if isinstance(part, int) else part.lower() for part in path)
        if isinstance(value, tuple) and not isinstance(value, SeriesKey):
            targets |= {f"{key}[{n + 1}]": Target(path, n, origin, type(one) is int) for n, one in enumerate(value)}
        elif type(value) in (int, np.float32):
            targets[key] = Target(path, None, origin, type(value) is int)
        elif isinstance(origin.field, IntegerText):
            with suppress(ValueError):  # a display tolerates a slip in one
                read_integer(str(value))
                targets[key] = Target(path, None, origin, True)
    return targets
