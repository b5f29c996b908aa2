"""What an operation declares its cards and fields with, gathered for one import."""

from ...cards.layout import Layout, ListLayout
from ...cards.rules import Count, Switch
from ...schema.fields import Flag, Integer, IntegerText, Keyword, Real, Row, Series, Text
from ...schema.units import SeriesUnit, TableUnits, UnitChoice, UnitIf

__all__ = [
    "Count",
    "Flag",
    "Integer",
    "IntegerText",
    "Keyword",
    "Layout",
    "ListLayout",
    "Real",
    "Row",
    "Series",
    "SeriesUnit",
    "Switch",
    "TableUnits",
    "Text",
    "UnitChoice",
    "UnitIf",
]
