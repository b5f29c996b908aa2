"""Forms from a table: any `ptype` or `parsivel` output, names of forms, or present-weather codes."""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ...cards.messages import Message, input_error
from ...series.table import Table
from ...series.table.numbers import is_missing
from ...series.table.stamps import distinct_rows, interval_ends
from ...series.table.times import time_columns
from ..forms import Form
from ..hybrid.codes import CODE_TABLES
from ..parsivel.codes import form_of_code
from .reports import DRY, EVERY_FORM, Report, Reports, from_codes

_HYBRID = (Form.DRIZZLE, Form.RAIN, Form.SLEET, Form.SNOW, Form.FREEZING_DRIZZLE, Form.FREEZING_RAIN)
FORM_CODES: dict[str, dict[float, Form]] = {
    name: dict(zip(codes, _HYBRID, strict=True)) for name, codes in CODE_TABLES.items()
}

PARSIVEL_FORMS = EVERY_FORM - {Form.FREEZING_DRIZZLE, Form.FREEZING_RAIN, Form.ICE_PELLETS}
_FOUR_TYPES = (Form.RAIN, Form.SNOW, Form.FREEZING_RAIN, Form.ICE_PELLETS)
_PROFILE_COLUMNS = ("dominant", "baldwin", "revised", "ramer", "bourgouin")
_WEATHER_COLUMNS = {"code_4680": 4680, "wawa": 4680, "code_4677": 4677, "ww": 4677}
_USUAL_COLUMNS = ("precform", "dominant", "form", *_WEATHER_COLUMNS, "code")
_DASHES = "-\N{EN DASH}\N{EM DASH}"
_NAMES = {form.label: frozenset({form}) & EVERY_FORM for form in Form} | {
    "dry": DRY,
    "mixed": frozenset({Form.SLEET}),
    "graupel": frozenset({Form.SOFT_HAIL}),
}


def named_forms(text: str) -> Report | None:
    """The forms in a cell such as `rain+snow`, or None if a name is unknown."""
    names = [re.sub(r"[\s-]+", "_", name.strip()) for name in text.lower().split("+")]
    return DRY.union(*(_NAMES[name] for name in names)) if all(name in _NAMES for name in names) else None


def table_reports(table: Table, column: str | None, codes: str | None, code_table: int | None) -> Reports:
    every = _every_row(table, interval_ends(table), column, codes, code_table)
    rows = distinct_rows(table, every.times, lambda one, other: every.forms[one] == every.forms[other])
    forms = [every.forms[row] for row in rows]
    return replace(every, times=every.times[rows], forms=forms, warnings=(*table.warnings, *every.warnings))


def _every_row(
    table: Table, times: NDArray[np.datetime64], column: str | None, codes: str | None, code_table: int | None
) -> Reports:
    if column is None and all(form.label in table for form in _FOUR_TYPES):
        return Reports(times, _flags(table), f"{table.file}, four flags", frozenset(_FOUR_TYPES))
    column = column or _usual_column(table)
    source = f"{table.file}, column {column}"
    if column in ("precform", "potprecform"):
        return _hybrid(table, column, codes, Reports(times, [], source, frozenset(_HYBRID), column == "potprecform"))
    from_parsivel = "particles_in_spectrum" in table or ("snow_share" in table and "coverage" in table)
    vocabulary = PARSIVEL_FORMS if from_parsivel else EVERY_FORM
    if column in _PROFILE_COLUMNS:
        vocabulary = frozenset(_FOUR_TYPES)
    cells = table.texts(column)
    numeric = any(cell[:1].isdigit() for cell in cells) and not any(map(named_forms, set(cells)))
    if numeric or column in _WEATHER_COLUMNS:
        forms = _weather(table, column, code_table)
        warnings = []
        if vague := int((np.isnan(forms) & ~np.isnan(table.numbers(column))).sum()):
            warnings.append(Message("warning", f"Codes that name no single form are left out: {vague}.", table.at()))
        return Reports(times, from_codes(forms), source, vocabulary, warnings=tuple(warnings))
    return Reports(times, _names(table, column), source, vocabulary)


def _usual_column(table: Table) -> str:
    times = {name for names in time_columns(table).values() for name in names}
    others = [name for name in table.names if name and name not in times]
    if found := [name for name in _USUAL_COLUMNS if name in table] or (others if len(others) == 1 else []):
        return found[0]
    hint = "Name it form, code_4680 or code_4677, or choose it with --column or --observed-column."
    raise input_error("It is not clear which column holds the form of precipitation.", table.at(), hint)


def _is_gap(cell: str) -> bool:
    """Observers write `none` or a dash where nothing fell, so here these do not mean missing."""
    return is_missing(cell) and cell.lower() != "none" and (not cell or bool(cell.strip(_DASHES)))


def _names(table: Table, column: str) -> list[Report | None]:
    cells = table.texts(column)
    reports = {cell: named_forms(cell) for cell in set(cells)}
    unknown = (row for row, cell in enumerate(cells) if reports[cell] is None and not _is_gap(cell))
    hint = f"The forms are {', '.join(form.label for form in Form)}. Join a mixture with +."
    table.refuse(unknown, column, "is not a form of precipitation", hint)
    return [reports[cell] for cell in cells]


def _codes(table: Table, column: str, allowed: list[float], fault: str, hint: str) -> NDArray[np.float64]:
    values = table.numbers(column)
    gaps = np.array(list(map(_is_gap, table.texts(column))), np.bool_)
    table.refuse(np.flatnonzero(~np.isin(values, allowed) & ~gaps), column, fault, hint)
    return values


def _flags(table: Table) -> list[Report | None]:
    hint = "Type 1 or 0, or leave the cell empty."
    flags = np.column_stack([_codes(table, form.label, [0, 1], "is not a flag", hint) for form in _FOUR_TYPES])
    return [
        None if np.isnan(row).any() else frozenset(form for form, flag in zip(_FOUR_TYPES, row, strict=True) if flag)
        for row in flags
    ]


def _hybrid(table: Table, column: str, codes: str | None, empty: Reports) -> Reports:
    warnings: tuple[Message, ...] = ()
    if column == "potprecform":
        codes = "querydata"  # whatever the table of precform
    elif codes is None:
        codes, warnings = _evident_codes(table)
    known = FORM_CODES[codes]
    values = _codes(table, column, list(known), f"is not a {codes} code", "Name the code table with --codes.")
    forms = from_codes(known.get(value, np.nan) for value in values)
    return replace(empty, forms=forms, source=f"{empty.source} ({codes} codes)", warnings=warnings)


def _evident_codes(table: Table) -> tuple[str, tuple[Message, ...]]:
    """3 and 5 are snow and freezing rain in one table, and the reverse in the other."""
    values = table.numbers("precform")
    if np.isin(values, (7, 11, 12)).any():
        return "grib2", ()
    swapped = np.isin(values, (3, 5))
    if np.isin(values, (0, 2, 4)).any() or not swapped.any():
        return "querydata", ()
    if "potprecform" in table:
        potential = table.numbers("potprecform")[swapped]
        for name in ("querydata", "grib2"):
            if np.array_equal(potential, [FORM_CODES[name][value] for value in values[swapped]]):
                return name, ()
    text = "The file does not show its code table, so 3 is read as snow and 5 as freezing rain."
    return "querydata", (Message("warning", text, table.at(), "Give --codes querydata, or --codes grib2."),)


def _weather(table: Table, column: str, code_table: int | None) -> NDArray[np.float64]:
    values = _codes(table, column, list(range(100)), "is not a present-weather code", "The codes run from 0 to 99.")
    named = _WEATHER_COLUMNS.get(column) or next((number for number in (4680, 4677) if str(number) in column), None)
    if number := named or code_table:
        return form_of_code(values, number)
    automatic, manual = form_of_code(values, 4680), form_of_code(values, 4677)
    if column == "code" and np.array_equal(automatic, manual, equal_nan=True):
        return automatic
    hint = "Give --code-table 4680 or 4677, or name the column code_4680, code_4677 or precform."
    raise input_error(f"The code table of column {column} is not clear.", table.at(), hint)
