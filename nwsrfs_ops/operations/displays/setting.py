"""The whole numbers that only shape a display."""

from ...cards.numbers import read_integer
from ..framework import Context, Spec


def setting(spec: Spec, context: Context, name: str) -> int:
    """The value of an IntegerText. One that cannot be read is tolerated, as 0."""
    try:
        return read_integer(str(spec[name]))
    except ValueError as fault:
        hint = "Type a whole number, without a point."
        if context.tolerates():
            context.warning(f"{name} is taken as 0: {fault}.", at=name, hint=hint)
        else:
            context.error(f"Cannot read {name}: {fault}.", at=name, hint=hint)
        return 0
