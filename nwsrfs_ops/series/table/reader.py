"""The series in a table: a time, values, and perhaps their units and what tells several series apart."""

from dataclasses import replace
from pathlib import PurePath

import numpy as np
from numpy.typing import NDArray

from ...core.clock import DEFAULT_CLOCK, Clock
from ...core.limits import MOST_VALUES, refuse_many
from ...core.messages import Location, Message, input_error
from ...core.missing import from_codes
from ...core.units import known_units
from ...core.zones import zone_warnings
from ...files.table.model import Table
from ...files.table.names import labels_end
from ...files.table.numbers import is_missing_value, read_numbers
from ...files.table.places import CellPlaces, checksum_of
from ...files.table.reading import parse_table
from ...files.table.stamps import are_starts, given_stamp, on_own_clock
from ...files.table.times import written_times
from ..clocks import hours_to_clock, shifted
from ..data_types import builtin_data_types
from ..exchange import with_spelled_units
from ..series import TimeSeries, from_times, usual_gap
from .agencies import daily_stamp, holds_readings, is_running_total, stated_daily_stamp
from .choice import Part, chosen_parts
from .columns import has_own_layout
from .headings import read_heading
from .units import stated_unit

# These say "missing" and nothing else, so they need no remark.
_PLAINLY_MISSING = {"", "nan", "-nan", "na", "n/a", "n.a.", "#n/a", "#na", "<na>", "missing", "null", "none"}
_MIDNIGHT_HINT = (
    "Give --stamps start if a row holds the day that it names, or --stamps end if this is right.\n"
    "Write --stamps start=FILE if this is not so for all tables."
)


def parse_csv(text: str, file: str, interval: int | None = None) -> list[TimeSeries]:
    return table_series(parse_table(text, file), interval)


def table_series(
    table: Table, interval: int | None = None, *, instantaneous: bool = False, clock: Clock = DEFAULT_CLOCK
) -> list[TimeSeries]:
    """The table's series, in its own zone. Dates without times are the days of `clock`. Raises InputError."""
    checksum, instantaneous = checksum_of(table.lines), instantaneous or _named_instantaneous(table.file)
    readers: dict[Table, _Reader] = {}
    found, count = [], 0
    for part in chosen_parts(table):
        if part.table not in readers:
            readers[part.table] = _Reader(part.table, checksum, interval, instantaneous, clock)
        found.append(readers[part.table].series(part))
        count += found[-1].values.size
        refuse_many("With its gaps, the table", count, "values or more", MOST_VALUES, table.at(), "Check the years.")
    warnings = [message for one in (table, *readers) for message in one.warnings]
    warnings += [message for series in found for message in zone_warnings(series.time_zone, table.file)]
    return [replace(found[0], warnings=tuple(dict.fromkeys(warnings))), *found[1:]]


class _Reader:
    """Reads the series of one table, whose times and columns it parses once. Warnings go to the table."""

    def __init__(self, table: Table, checksum: int, interval: int | None, instantaneous: bool, clock: Clock) -> None:
        self.table, self.checksum, self.interval, self.instantaneous = table, checksum, interval, instantaneous
        self.clock, self.written = clock, written_times(table)
        self.times, self.zone = on_own_clock(table, self.written)
        self.lines = np.array(table.line_numbers[1:], np.int32)
        self.numbers: dict[str, NDArray[np.float64]] = {}

    def series(self, part: Part) -> TimeSeries:
        table, unit = self.table, stated_unit(part)
        for name in part.names:
            if name not in self.numbers:
                self.numbers[name] = read_numbers(table, name, is_missing_value)
        texts = [table.heading(part.names[0]), *part.parameters]
        quantity = next(filter(None, (read_heading(text).quantity for text in texts)), "")
        running_total = is_running_total(part.agency, texts)
        rows, interval = self._rows_to_read(part, is_amount=quantity == "precipitation" and not running_total)
        columns = [self.numbers[name][rows] for name in part.names]
        values = from_codes(np.column_stack(columns) if len(columns) > 1 else columns[0])
        column = table.column(part.names[0]) if len(columns) == 1 else None
        locate = CellPlaces(table.file, self.checksum, column, self.lines[rows])
        series = from_times(self.times[rows], values, interval, table.file, locate=locate)
        words = self._missing_words(part, rows, series)
        if self._are_starts(part, series):
            series = shifted(series, series.interval)
        series = replace(series, id=part.id, type=part.type, description=part.label, time_zone=self.zone)
        if self._are_days(part):
            zone = self.zone if self.clock.utc_offset is None else self.clock.utc_offset
            series = replace(shifted(series, self.clock.day_starts), time_zone=zone)
        series = replace(series, quantity=quantity, running_total=running_total, missing_words=words)
        if unit and (series := with_spelled_units(series, unit.spelling)).units not in known_units():
            text = f"The unit in {unit.where}, {unit.spelling}, is a rate, and the interval is {series.interval} hours."
            raise input_error(text, unit.place, "Give the amount in each interval, in mm or in.")
        return series

    def _are_days(self, part: Part) -> bool:
        """Whether the rows name days and no times. CDEC writes 0000 after the date of a daily value."""
        is_daily = part.agency == "CDEC" and daily_stamp(self.table, "CDEC", "", int(part.rows[0])) == "start"
        return self.written.dates_only or is_daily

    def _rows_to_read(self, part: Part, *, is_amount: bool) -> tuple[NDArray[np.intp], int | None]:
        """The rows and their interval. Of a gauge's frequent readings, those at the ends of the intervals count."""
        rows, is_picked = part.rows, not is_amount and (self.instantaneous or not self.interval)
        if not len(rows) or not self._are_readings(part):
            is_one_day = len(rows) == 1 and (self.written.dates_only or part.agency == "CDEC")
            return rows, self.interval or (24 if is_one_day else None)
        to_days = round((hours_to_clock(self.zone, self.clock) - self.clock.day_starts) * 3600)
        seconds = self.times[rows].astype(np.int64) + to_days
        if usual_gap(self.times[rows]) == 1 and not (seconds % 3600).any():
            return rows, self.interval  # an hourly series, which is lengthened like any other
        hours = self.interval if self.interval and is_picked else 1
        on_time = seconds % (hours * 3600) == 0
        if on_time.all() or not on_time.any():
            return rows, self.interval
        place = self.table.at(int(rows[~on_time][0]), self.written.name)
        if not is_picked:
            text = "The readings are less than 1 h apart, and are not summed or averaged."
            hint = "Download values for whole hours, or read these as an instantaneous data type, such as QIN."
            raise input_error(text, place, hint)
        text = f"Of {len(rows)} readings, the {on_time.sum()} at the ends of {hours}-hour intervals are read."
        self.table.warnings.append(Message("warning", text, place, "A peak between them is lost."))
        return rows[on_time], hours

    def _are_readings(self, part: Part) -> bool:
        """Whether the rows are an agency's readings, or instants that are more frequent than any interval."""
        if holds_readings(self.table, part.agency, int(part.rows[0])):
            return True
        return bool(self.instantaneous and self.interval) and (usual_gap(self.times[part.rows]) or 1) < 1

    def _missing_words(
        self, part: Part, rows: NDArray[np.intp], series: TimeSeries
    ) -> tuple[tuple[str, NDArray[np.intp]], ...]:
        found: dict[str, list[int]] = {}
        for name in part.names:
            for row in rows[np.isnan(self.numbers[name][rows])].tolist():
                if (word := self.table.text_at(row, name)).lower() not in _PLAINLY_MISSING:
                    found.setdefault(word, []).append(row)
        first, step = self.times[rows].min(), np.timedelta64(series.interval, "h")
        return tuple((word, np.unique((self.times[own] - first) // step)) for word, own in found.items())

    def _are_starts(self, part: Part, series: TimeSeries) -> bool:
        table, written, name, row = self.table, self.written, part.names[0], int(part.rows[0])
        at_midnights = series.interval == 24 and series.counts_from_midnight and not written.has_hour_24
        usual, told = daily_stamp(table, part.agency, name, row) if at_midnights else None, given_stamp(table)
        if usual and not told:
            return usual == "start"
        is_instant = self.instantaneous and usual != "start"
        starts = are_starts(table, written, instantaneous=is_instant)
        if at_midnights and (stated := stated_daily_stamp(name)) and starts != (stated == "start"):
            text = f"--stamps {told} puts the values of column {name} a day from where its heading does."
            table.warnings.append(
                Message("warning", text, table.at(None, name), "Name the files: --stamps start=FILE.")
            )
        elif at_midnights and not (told or is_instant or has_own_layout(table) or labels_end(written.name)):
            table.warnings.append(_midnight_warning(self.times[row], table.at(row, written.name)))
        return starts


def _midnight_warning(time: np.datetime64, place: Location) -> Message:
    day = time.astype("datetime64[D]")
    text = f"The daily values are stamped 00:00, which is a day's end: the one stamped {day} is for {day - 1}."
    return Message("warning", text, place, _MIDNIGHT_HINT)


def _named_instantaneous(file: str) -> bool:
    """Whether the file is called ID.TYPE.DT.csv, with a type that is measured at instants."""
    data_type = builtin_data_types().get("".join(PurePath(file).name.upper().split(".")[-3:-2]))
    return data_type is not None and data_type.time_scale == "INST"
