"""What an operation is, and what it is given. `declaring` has what its cards are declared with."""

from ...schema.spec import Spec, Values
from ..ratings.rating import Rating
from .base import Carryover, Operation, Style
from .context import AbandonOperation, Context, StopReading
from .dead import Dead
from .reader import PlainValues, Reader
from .run import PartOfRun, Run, Values32
from .transfer import Transfer

__all__ = [
    "AbandonOperation",
    "Carryover",
    "Context",
    "Dead",
    "Operation",
    "PartOfRun",
    "PlainValues",
    "Rating",
    "Reader",
    "Run",
    "Spec",
    "StopReading",
    "Style",
    "Transfer",
    "Values",
    "Values32",
]
