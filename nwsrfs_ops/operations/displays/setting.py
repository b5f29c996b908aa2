"""The whole numbers that only shape a display."""

from ...cards.numbers import read_integer
from ..framework import Context, Spec


def setting(spec: Spec, context: Context, name: str) -> int:
    """The value of an IntegerText. One that cannot be read is 0, with a warning."""
    try:
        return read_integer(str(spec[name]))
    except ValueError as fault:
        context.warning(f"{name} is taken as 0: {fault}.", at=name, hint="Type a whole number, without a point.")
        return 0
