"""The numbers that an operation holds once it is set up, to tell whether a typed value was replaced."""

from typing import Any

import numpy as np

_NUMBERS = (np.float32, float, int, bool, np.float64)


class Held:
    """`numbers` has all that `thing` holds, at any depth. `named` has numbers and plain lists by attribute or key."""

    def __init__(self, thing: object) -> None:
        self.numbers: list[Any] = []
        self.named: dict[str, Any] = {}
        self._add(thing)

    def same_as(self, other: "Held") -> bool:
        """Bit for bit, so that NaN equals NaN."""
        return np.array(self.numbers, np.float64).tobytes() == np.array(other.numbers, np.float64).tobytes()

    def value(self, name: str, element: int | None) -> Any:
        """The number kept under a field's name, if there is one."""
        value = self.named.get(name)
        if element is not None:
            value = value[element] if type(value) is tuple and element < len(value) else None
        return value if type(value) in _NUMBERS and type(value) is not bool else None

    def _add(self, thing: Any) -> None:
        if isinstance(thing, tuple | list | np.ndarray) and not hasattr(thing, "_fields"):
            parts: Any = ((None, item) for item in thing)
        elif isinstance(thing, tuple):
            parts = zip(thing._fields, thing, strict=True)  # type: ignore[attr-defined]
        elif isinstance(thing, dict):
            parts = thing.items()
        else:
            parts = ((name, getattr(thing, name)) for name in getattr(thing, "__dataclass_fields__", ()))
        for name, value in parts:
            if name:
                self.named.setdefault(name, value)
            if type(value) in _NUMBERS or isinstance(value, np.number | np.bool_):
                self.numbers.append(value)
            elif type(value) is not str and value is not None:
                self._add(value)
