"""Formatting a member's part of each trace file. Workers can do this, so that the parent only appends bytes."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ....core.clock import Clock
from ....deck.model import SeriesDefinition
from ....files.table.writing import as_text_cell, table_text
from ....series.datacard.header import ValueFormat
from ....series.pi_xml.writer import DOCUMENT_END, document_start, series_element
from ....series.series import TimeSeries
from ....series.table.writer import csv_text
from ..members import Member
from ..saved import SavedSeries
from .datacard import datacard_block

_DEFAULT_VALUE_FORMAT = ValueFormat(5, 12, 4)


class TraceFormat(NamedTuple):
    """A trace file's suffix, and its text after the last member."""

    suffix: str
    end: str = ""


FORMATS = {
    "datacard": TraceFormat("txt"),
    "pi-xml": TraceFormat("xml", DOCUMENT_END),
    "netcdf": TraceFormat("nc"),
    "csv": TraceFormat("csv"),
}


class TraceStyle(NamedTuple):
    """How traces are written. With `numbered`, DATACARD headers give the members' numbers instead of their names."""

    format: str
    numbered: bool
    clock: Clock
    time_zone: float | None

    @property
    def start(self) -> str:
        """A file's text before the first member."""
        if self.format == "pi-xml":
            return document_start(self.time_zone)
        return "time,value,units,trace\n" if self.format == "csv" else ""


def trace_texts(
    style: TraceStyle, saved: Sequence[SavedSeries], member: Member, traces: Sequence[TimeSeries]
) -> list[bytes]:
    """The member's part of each saved series' file; none if it has no traces."""
    texts = (_text(style, member, trace, one.definition) for trace, one in zip(traces, saved, strict=False))
    return [text.encode("utf-8", "replace") for text in texts]


def _text(style: TraceStyle, member: Member, trace: TimeSeries, definition: SeriesDefinition) -> str:
    if style.format == "datacard":
        name = f"MEMBER {member.number}" if style.numbered else member.name
        description = name if member.parameter_set else f"ESP TRACE YEAR {member.year}"
        wanted = definition.value_format if definition.is_output and definition.file_name else _DEFAULT_VALUE_FORMAT
        return datacard_block(replace(trace, description=description), wanted, style.clock)
    if style.format == "pi-xml":
        return series_element(trace)
    if style.format == "csv":
        rows = csv_text([trace], for_conversion=True).partition("\n")[2]
        return rows.replace("\n", table_text(["", as_text_cell(member.name)], []))
    return ""  # NetCDF is written at the end, when the number of members is known
