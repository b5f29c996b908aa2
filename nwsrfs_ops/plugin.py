"""What another package needs to add an operation. docs/adding-an-operation.md says which members are public."""

from .cards.fields import Flag, Integer, Keyword, Real, Row, Series, Text
from .cards.keys import SeriesKey
from .cards.layout import Layout, ListLayout
from .cards.lines import Line
from .operations.base import Carryover, Operation, Style
from .operations.run import Run
from .operations.setup import Setup, Transfer

__all__ = [
    "Carryover",
    "Flag",
    "Integer",
    "Keyword",
    "Layout",
    "Line",
    "ListLayout",
    "Operation",
    "Real",
    "Row",
    "Run",
    "Series",
    "SeriesKey",
    "Setup",
    "Style",
    "Text",
    "Transfer",
]
