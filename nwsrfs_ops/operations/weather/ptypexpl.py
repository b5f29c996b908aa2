"""PTYPEXPL: the form of precipitation from a model's own hydrometeors."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Self

import numpy as np

from ...cards.lines import AnyLine
from ...core.keys import SeriesKey
from ...core.messages import Message
from ...core.period import Period
from ...precip.forms import Form
from ..framework import Carryover, Context, Operation, Run, Spec, Style
from ..framework.data_files import DataFiles, DataOffset, FileName
from ..framework.declaring import Layout
from . import files, timing
from .describing import report_lines, timing_settings
from .form_series import FORM_CARD, declare_form_series, from_flags, store_samples

if TYPE_CHECKING:
    from ...precip.sources.tables.hydrometeors import ExplicitInputs

CARD_2 = Layout("2", timing.gap_field((11, 15)))
CARD_3 = Layout("3", files.name_field("input_file", "table of the model's fields, in the data folder"))

_FLAGS = (Form.RAIN, Form.SNOW, Form.FREEZING_RAIN, Form.ICE_PELLETS)
_RATES = ("rain_rate_mm_h", "snow_rate_mm_h", "graupel_rate_mm_h")


def _read_inputs(paths: Sequence[Path]) -> "ExplicitInputs":
    from ...precip.sources.tables.hydrometeors import read_explicit_inputs

    return read_explicit_inputs(paths[0])


@dataclass(frozen=True)
class ExplicitPrecipitationType(Operation):
    layouts = (FORM_CARD, CARD_2, CARD_3)

    form: SeriesKey
    snow_share: SeriesKey
    interval: int
    utc_offset: int
    largest_gap: int
    input_file: str

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        name = files.file_name(spec, context, "input_file")
        timing.check_timing(context, spec.interval, spec.utc_offset, spec.largest_gap)
        declare_form_series(spec, context)
        return cls.from_spec(spec, input_file=name)

    def data_files(self) -> DataFiles:
        return DataFiles((FileName("input_file", self.input_file),), _read_inputs)

    def data_offset(self) -> DataOffset:
        return DataOffset("utc_offset", self.utc_offset)

    def check_data(self, content: "ExplicitInputs", period: Period | None) -> Iterator[Message]:
        yield from content.warnings
        yield from timing.check_overlap(content.times, self.utc_offset, period)

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        settings = {**timing_settings(self.utc_offset, self.largest_gap), "INPUT FILE": self.input_file}
        series = {"FORM CODE": self.form, "PERCENT SNOWFALL": self.snow_share}
        return report_lines("EXPLICIT PRECIPITATION TYPE OPERATION", settings, series)

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield FORM_CARD.punch(self, snow_share=self.snow_share or None)
        yield CARD_2.punch(self)
        yield CARD_3.punch(self)

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        from ...precip.explicit import explicit_type

        times, fields, _ = run.content(self.data_files())
        result = explicit_type(**fields, compat=run.options.compat)
        flags = {form: getattr(result, form.label) for form in _FLAGS}
        missing = np.asarray(np.isnan(list(flags.values())).any(axis=0))
        samples = from_flags({form: flag == 1 for form, flag in flags.items()}, missing)
        rates = np.nansum([fields[name] for name in _RATES], axis=0)
        seconds = timing.on_deck_clock(times, self.utc_offset, run.period.clock)
        store_samples(run, self.form, self.snow_share, seconds, samples, rates, self.largest_gap)
        return carryover
