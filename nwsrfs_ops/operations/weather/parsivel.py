"""PARSIVEL: the form of precipitation as a disdrometer saw it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Self

import numpy as np

from ...cards.lines import AnyLine
from ...core.keys import SeriesKey
from ...core.messages import InputError, Message, input_error
from ...core.period import Period
from ..framework import AbandonOperation, Carryover, Context, Operation, Run, Spec, Style
from ..framework.data_files import DataFiles, DataOffset, FileName
from ..framework.declaring import Count, Integer, Layout, Real, Series, Text
from . import files, timing
from .describing import report_lines
from .form_series import FORM_CARD, declare_form_series, declare_optional_output

if TYPE_CHECKING:
    from ...precip.parsivel.records import Records

CARD_2 = Layout(
    "2",
    Series("amount", (3, 10), (12, 15), "optional output: precipitation, PTPX", every="interval", optional=True),
    Real(
        "least_coverage",
        (16, 20),
        "share of an interval that records must cover",
        unit="fraction",
        punch="F5.2",
        role="structure",
        default=0,
    ),
    Integer("field_cards", (21, 25), "number of cards 4; 0 for files with a header"),
)
CARD_3 = Layout("3", files.name_field("records_file", "the records, in the data folder; `*` and `?` match many"))
CARD_4 = Layout(
    "4",
    Text("field_order", files.NAME_COLUMNS, "the fields in order, as for `--fields`; cards are joined by commas"),
    repeat=Count("field_cards"),
    when="`field_cards` times",
    group="field_orders",
)

_MOST_FIELD_CARDS = 20


def _read_records(paths: Sequence[Path], fields: str) -> "Records":
    from ...precip.sources.parsivel.reader import read_for_results

    try:
        return read_for_results(paths, fields or None)
    except InputError:
        raise
    except ValueError as fault:
        raise input_error(f"The field order cannot be used: {fault}", hint="Correct card 4.") from None


@dataclass(frozen=True)
class Disdrometer(Operation):
    layouts = (FORM_CARD, CARD_2, CARD_3, CARD_4)

    form: SeriesKey
    snow_share: SeriesKey
    amount: SeriesKey
    interval: int
    utc_offset: int
    least_coverage: np.float32
    records_file: str
    field_orders: tuple[str, ...]

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        if not 0 <= spec.field_cards <= _MOST_FIELD_CARDS:
            text = f"There cannot be {spec.field_cards} cards of fields."
            context.error(text, at="field_cards", hint=f"Give 0 to {_MOST_FIELD_CARDS}, ending in column 25.")
            raise AbandonOperation
        name = files.file_name(spec, context, "records_file")
        orders = tuple(row.field_order.strip() for row in context.each(spec.field_orders, spec.field_cards))
        timing.check_timing(context, spec.interval, spec.utc_offset)
        if not 0 <= spec.least_coverage <= 1:
            context.error("The least coverage must be from 0 to 1.", at="least_coverage", hint="For 90%, give 0.9.")
        declare_form_series(spec, context)
        declare_optional_output(spec, context, "amount", "L", "MM")
        return cls.from_spec(spec, records_file=name, field_orders=orders)

    @property
    def _field_order(self) -> str:
        return ",".join(order.strip(",") for order in self.field_orders)

    def data_files(self) -> DataFiles:
        name = FileName("records_file", self.records_file, pattern=True)
        return DataFiles((name,), _read_records, (self._field_order,))

    def data_offset(self) -> DataOffset:
        return DataOffset("utc_offset", self.utc_offset)

    def check_data(self, content: "Records", period: Period | None) -> Iterator[Message]:
        yield from content.warnings
        yield from timing.check_overlap(content.times, self.utc_offset, period)

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        settings = {
            "OFFSET FROM UTC": f"{self.utc_offset} HOURS",
            "LEAST COVERAGE": f"{self.least_coverage:g}",
            "RECORDS FILE": self.records_file,
            "FIELD ORDER": self._field_order,
        }
        series = {"FORM CODE": self.form, "PERCENT SNOWFALL": self.snow_share, "PRECIPITATION": self.amount}
        return report_lines("PARSIVEL DISDROMETER OPERATION", settings, series)

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield FORM_CARD.punch(self, snow_share=self.snow_share or None)
        yield CARD_2.punch(self, amount=self.amount or None, field_cards=len(self.field_orders))
        yield CARD_3.punch(self)
        yield from (CARD_4.punch(field_order=order) for order in self.field_orders)

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        from ...precip.parsivel.aggregate import aggregate

        records: Records = run.content(self.data_files())
        clock = run.period.clock
        # On the internal clock the deck's intervals count from midnight, as those of `aggregate` do.
        sums = aggregate(records, self.interval, timing.offset_used(self.utc_offset, clock) - clock.day_starts)
        times = timing.as_seconds(sums.times) + clock.day_starts * timing.HOUR
        ends = timing.interval_ends(run.period, self.interval)
        _, steps, rows = np.intersect1d(ends, times, return_indices=True)
        covered = sums.coverage[rows].astype(np.float32) >= self.least_coverage
        for key, values in ((self.form, sums.form), (self.snow_share, sums.snow_share), (self.amount, sums.amount_mm)):
            if key:
                series = np.full(len(ends), np.nan, np.float32)
                series[steps[covered]] = values[rows[covered]]
                run.store(key, series)
        return carryover
