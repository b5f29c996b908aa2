"""Reading DATACARD files. Months count from the header; the date on a month's first card only confirms them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, pairwise

import numpy as np
from numpy.typing import NDArray

from ...cards.card import LAST_DATA_COLUMN, is_sequence_number, sequence_shape
from ...cards.lines import Line
from ...core.clock import DEFAULT_CLOCK, Clock
from ...core.messages import InputError, Location, Message, input_error, raise_errors
from ...core.missing import from_codes
from ...core.period import Month, stamp
from ...files.card_images import CARD_WIDTH
from ..series import TimeSeries
from .bulk import BLANK, read_fields
from .day_end import day_end_warnings
from .header import FIRST_VALUE_COLUMN, Header, is_period_card, read_header
from .long_counts import MOST_SHIFT, realign
from .places import CardPlaces
from .rows import Rows, data_rows, is_blank

ENDS_EARLY = "The data end at"
_MOST_FAULTS = 10
_DATE_COLUMNS = (13, 16)
_DATE = slice(_DATE_COLUMNS[0] - 1, _DATE_COLUMNS[1])
_LAST_CARD_NUMBER = 9999
_ZERO_FRACTION = re.compile(r"\.0*")


def is_datacard(text: str) -> bool:
    lines = (line for line in text[:100_000].split("\n") if not is_blank(line) and not line.startswith("$"))
    first, second = next(lines, ""), next(lines, "")
    return first.upper().startswith("DATACARD ") or is_period_card(second)


def parse_datacard(text: str, file: str, clock: Clock = DEFAULT_CLOCK) -> list[TimeSeries]:
    """The series of each block in the file, whose days are those of `clock`. Raises InputError."""
    rows = data_rows(text, file)
    if len(rows) < 2:
        raise input_error("The file ends within its header.", Location(file), "A DATACARD file has two header cards.")
    bounds = pairwise([0, *_later_headers(rows), len(rows)])
    series, *others = (_Block(rows[first:last], clock).series() for first, last in bounds)
    return [replace(series, warnings=(*day_end_warnings(text, file, clock), *series.warnings)), *others]


def _later_headers(rows: Rows) -> list[int]:
    """The rows at which further blocks start. They have the F of a format where a data card has its first value."""
    columns = rows.matrix(30)[:, 18:]
    suspects = np.flatnonzero((columns == ord("F")) | (columns == ord("f"))) // columns.shape[1]
    return [row - 1 for row in dict.fromkeys(suspects.tolist()) if row > 2 and is_period_card(rows.line(row))]


class _Block:
    """A header and its data cards."""

    def __init__(self, rows: Rows, clock: Clock) -> None:
        if len(rows) < 2:
            place = Location(rows.file, rows.card(0).number)
            raise input_error("A header card is missing.", place, "Each block has two of them.")
        self.header: Header = read_header(rows.card(0), rows.card(1), clock)
        self.rows = rows[2:]
        self.card = self.rows.card
        self.per_card, self.width, _ = self.header.value_format
        self.last_column = FIRST_VALUE_COLUMN - 1 + self.per_card * self.width
        self.matrix = self.rows.matrix(self.last_column + 1 + MOST_SHIFT)
        self.numbered = self._numbered_among_values(rows.line(1)[LAST_DATA_COLUMN:].rstrip())
        self.matrix[self.numbered, LAST_DATA_COLUMN:] = BLANK
        self.month_values = self.header.period.month_table[:, 3] * (24 // self.header.interval)
        self.month_cards = -(-self.month_values // self.per_card)
        self.shifts = self._realigned()

    def _realigned(self) -> NDArray[np.int8]:
        if (self.matrix[:, _DATE_COLUMNS[1]] == BLANK).all():  # no card's number has four digits
            return np.zeros(len(self.rows), np.int8)
        counts = np.diff(np.minimum(np.cumsum(self.month_cards), len(self.rows)), prepend=0)
        return realign(self.matrix, np.repeat(self.header.period.month_table[:, :2], counts, axis=0), self.width)

    def _line(self, row: int) -> str:
        """The card's text, with its values in their columns."""
        line, shift = self.rows.line(row), int(self.shifts[row])
        return line[shift:] if shift >= 0 else " " * -shift + line

    def _numbered_among_values(self, header_number: str) -> list[int]:
        """The cards with a sequence number in columns that the format gives to values."""
        if self.last_column <= LAST_DATA_COLUMN:
            return []
        if is_sequence_number(header_number):
            suspects = np.flatnonzero(self.rows.ends - self.rows.starts > LAST_DATA_COLUMN)
        elif self.header.value_format.decimals >= CARD_WIDTH - LAST_DATA_COLUMN and not self._ends_count_up():
            return []  # a fraction fills these columns
        else:  # no value has zeros before it
            suspects = np.flatnonzero(self.matrix[:, LAST_DATA_COLUMN] == ord("0"))
            header_number = "00000000"
        ends = ((row, self.rows.line(row)[LAST_DATA_COLUMN:].rstrip()) for row in suspects.tolist())
        shape = sequence_shape(header_number)
        return [row for row, end in ends if is_sequence_number(end) and sequence_shape(end) == shape]

    def _ends_count_up(self) -> bool:
        ends = (self.rows.line(row)[LAST_DATA_COLUMN:].rstrip() for row in range(len(self.rows)))
        return len(self.rows) > 1 and all("" < one < later for one, later in pairwise(ends))

    def _refuse_overwritten(self, wanted: NDArray[np.int64]) -> None:
        for row in self.numbered:
            if row < len(wanted) and FIRST_VALUE_COLUMN - 1 + wanted[row] * self.width > LAST_DATA_COLUMN:
                text = f"A sequence number stands where the format {self.header.value_format} has a value."
                hint = "The value is lost. Use a copy of the file without sequence numbers."
                raise input_error(text, self.card(row).at((LAST_DATA_COLUMN + 1, LAST_DATA_COLUMN + 8)), hint)

    def series(self) -> TimeSeries:
        header = self.header
        if not self.rows:
            raise input_error("The file has a header and no data.", Location(self.rows.file), "Add the data cards.")
        wanted = self._values_on_each_card()
        self._refuse_overwritten(wanted)
        cards = len(wanted)
        fields = self.matrix[:cards, FIRST_VALUE_COLUMN - 1 : self.last_column].reshape(
            cards, self.per_card, self.width
        )
        filled = self._filled(fields)
        by_calendar = wanted.copy()
        wanted[-1] = self._values_on_last_card(cards - 1, filled[-1], wanted[-1])
        in_use = np.arange(self.per_card) < wanted[:, None]
        values = read_fields(
            fields.reshape(-1, self.width).compress(in_use.ravel(), axis=0), header.value_format.decimals
        )
        raise_errors(self._unreadable(np.isnan(values), in_use))
        overhangs = self._overhangs(by_calendar)
        raise_errors(overhangs)
        if not len(values):
            raise input_error("The only data card holds no whole value.", self.card(0).at(), "Add the data.")
        series = TimeSeries(
            header.period.start,
            header.interval,
            from_codes(values),
            header.type,
            header.units,
            header.id,
            header.description,
            header.value_format.decimals,
            header.period.end,
            places=CardPlaces.of(self.rows, header.value_format, wanted, self.shifts),
        )
        return replace(series, warnings=(*overhangs, *self._warnings(series, in_use & ~filled)))

    def _filled(self, fields: NDArray[np.uint8]) -> NDArray[np.bool_]:
        filled = np.array(fields[:, :, -1] != BLANK)
        filled[~filled] = (fields[~filled] != BLANK).any(axis=1)
        return filled

    def _values_on_each_card(self) -> NDArray[np.int64]:
        """The number of values that the calendar gives to each card in the file."""
        counts, ends = self.month_values, np.cumsum(self.month_cards)
        starts = np.concatenate([[0], ends[:-1]])
        self._confirm_month_starts(starts[starts < len(self.rows)])
        wanted = np.full(min(int(ends[-1]), len(self.rows)), self.per_card, np.int64)
        whole = ends <= len(wanted)
        wanted[ends[whole] - 1] = (counts[whole] - 1) % self.per_card + 1
        self._confirm_month_ends(starts[whole], ends[whole] - 1)
        if len(wanted) > ends[whole][-1:].sum():
            self._confirm_month_ends(starts[~whole][:1], np.array([len(wanted) - 1]))
        return wanted

    def _date(self, row: int) -> tuple[int, int] | None:
        text = self.matrix[row, _DATE].tobytes()
        try:
            return int(text[:2]), int(text[2:])
        except ValueError:
            return None

    def _confirm_month_starts(self, rows: NDArray[np.int64]) -> None:
        years, months = self.header.period.month_table[: len(rows), :2].T
        digits = np.stack([months // 10, months % 10, years // 10 % 10, years % 10], axis=1)
        typed = self.matrix[rows, _DATE]
        typed[:, ::2][typed[:, ::2] == BLANK] = ord("0")
        for number in np.flatnonzero((typed != digits + ord("0")).any(axis=1)).tolist():
            self._confirm_date(int(rows[number]), self.header.period.months[number])

    def _confirm_date(self, row: int, month: Month) -> None:
        if self._date(row) != (month.month, month.year % 100):
            legacy = Line(
                "0**ERROR** cannot find {:I2.2}/{:I4.4} in file for station {:A12}.",
                month.month,
                month.year,
                self.header.id,
            )
            text = f"By the header, {month.year}-{month.month:02} starts on this card, but its date says otherwise."
            hint = "Look above it for a lost or repeated card, and check the header's period, interval and format."
            raise InputError(Message("error", text, self.card(row).at(_DATE_COLUMNS), hint, (legacy,)))

    def _confirm_month_ends(self, firsts: NDArray[np.int64], lasts: NDArray[np.int64]) -> None:
        """Raise InputError if a month's last card has another date than its first.

        After a lost card the legacy would read on.
        """
        unlike = (self.matrix[firsts, _DATE] != self.matrix[lasts, _DATE]).any(axis=1)
        for first, last in zip(firsts[unlike].tolist(), lasts[unlike].tolist(), strict=True):
            if self._date(last) not in (None, self._date(first)):
                text = "This card's date is not that of the month which it would complete."
                raise input_error(text, self.card(last).at(_DATE_COLUMNS), "Look above it for a lost card.")

    def _values_on_last_card(self, row: int, filled: NDArray[np.bool_], wanted: int) -> int:
        """The number of whole values on the last card.

        Where a file stops within a card, the rest are not read as zeros.
        """
        present = int(np.flatnonzero(filled)[-1]) + 1 if filled.any() else 0
        if row == len(self.rows) - 1 and present and self._ends_within_value(row):
            present -= 1
        return min(present, wanted)

    def _ends_within_value(self, row: int) -> bool:
        def ragged(line: str) -> bool:
            return (len(line[: self.last_column].rstrip()) - FIRST_VALUE_COLUMN + 1) % self.width != 0

        return ragged(self._line(row)) and not (row and ragged(self._line(row - 1)))

    def _place(self, row: int, position: int) -> Location:
        return self.card(row).at(self.header.value_format.columns(position, int(self.shifts[row])))

    def _unreadable(self, faulty: NDArray[np.bool_], in_use: NDArray[np.bool_]) -> Iterator[Message]:
        hint = f"Each value takes {self.width} columns from column {FIRST_VALUE_COLUMN} on; missing is -999."
        for row, position in np.argwhere(in_use)[faulty][:_MOST_FAULTS].tolist() if faulty.any() else ():
            legacy = ("0**ERROR** Reading the following record from DATACARD TS file:", " " + self.rows.line(row))
            yield Message("error", "Cannot read this value.", self._place(row, position), hint, legacy)

    def _overhangs(self, wanted: NDArray[np.int64]) -> list[Message]:
        """Errors for the values that run past their columns, or one warning if that loses only zeros."""
        rows, ends = np.arange(len(wanted)), FIRST_VALUE_COLUMN - 1 + wanted * self.width
        touching = (self.matrix[rows, ends - 1] != BLANK) & (self.matrix[rows, ends] != BLANK)
        if not touching.any():
            return []
        # A short card may be padded with further values, which fill their field; a shifted value does not.
        padded = self.matrix[rows, np.minimum(ends + self.width - 1, self.last_column)] != BLANK
        touching &= np.where(wanted < self.per_card, ~padded, ends != LAST_DATA_COLUMN)
        touching &= np.isin(self.matrix[rows, ends], list(b"0123456789."))
        places = {row: int(wanted[row]) - 1 for row in np.flatnonzero(touching).tolist()}
        losing = (row for row, position in places.items() if not self._loses_only_zeros(row, position))
        hint = f"The header's format is {self.header.value_format}. Check that the card has not shifted."
        if faulty := list(islice(losing, _MOST_FAULTS)):
            text = "A value runs past its columns."
            return [Message("error", text, self._place(row, places[row]), hint) for row in faulty]
        text = f"{len(places)} values run past their columns, but only zero decimals lie beyond. This is the first."
        return [Message("warning", text, self._place(*first), hint) for first in islice(places.items(), 1)]

    def _loses_only_zeros(self, row: int, position: int) -> bool:
        line, (first, last) = self._line(row), self.header.value_format.columns(position)
        # On a shifted card of touching values, each would start with the last digits of the one before.
        if line[FIRST_VALUE_COLUMN - 1 : last : self.width].strip():
            return False
        field, beyond = line[first - 1 : last], line[last:].split()[0]
        if "." in field:
            return not beyond.strip("0") and field.rpartition(".")[2].strip("0123456789") == ""
        return self.header.value_format.decimals == 0 and bool(_ZERO_FRACTION.fullmatch(beyond))

    def _out_of_sequence(self) -> Iterator[Message]:
        """Messages for breaks in the optional card numbers, which show a lost, repeated or swapped card."""
        numbers = read_fields(self.matrix[:, _DATE_COLUMNS[1] : FIRST_VALUE_COLUMN - 1], 0)
        labels = np.ascontiguousarray(self.matrix[:, : _DATE_COLUMNS[1]]).view(f"S{_DATE_COLUMNS[1]}")[:, 0]
        same_month, counts_up = labels[1:] == labels[:-1], np.diff(numbers) == 1
        starred = self.matrix[1:, _DATE_COLUMNS[1]] == ord("*")  # as Fortran writes a number that is too long
        breaks = np.flatnonzero(same_month & ~counts_up & ~starred & (numbers[:-1] != _LAST_CARD_NUMBER)) + 1
        if 0 < len(breaks) <= (same_month & counts_up).sum():
            text = "This card's number does not follow the one above, so values may have the wrong times."
            place = self.card(int(breaks[0])).at((_DATE_COLUMNS[1] + 1, FIRST_VALUE_COLUMN - 1))
            yield Message("warning", text, place, "Look for a lost, repeated or swapped card.")

    def _warnings(self, series: TimeSeries, blank: NDArray[np.bool_]) -> Iterator[Message]:
        yield from self._out_of_sequence()
        if blank.any():
            text = f"{blank.sum()} blank values are read as 0, as the legacy reads them. This is the first."
            yield Message(
                "warning", text, self._place(*np.argwhere(blank)[0].tolist()), "Type -999 if they are missing."
            )
        if series.end < self.header.period.end:
            text = f"{ENDS_EARLY} {stamp(series.end)}, though the header says {self.header.period.last:%Y-%m}."
            yield Message("warning", text, self.card(-1).at(), "Check that the file is complete.")
        if len(self.rows) > len(blank):
            text = (
                "The cards from here on lie past the header's last month,"
                f" {self.header.period.last:%Y-%m}, and are not read."
            )
            yield Message("warning", text, self.card(len(blank)).at(), "Correct the header if they are data.")
