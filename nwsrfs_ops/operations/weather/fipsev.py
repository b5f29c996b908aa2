"""FIPSEV: the worst aircraft icing severity in a model column, and the base and top of icing."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from ...cards.lines import AnyLine
from ...core.keys import SeriesKey
from ...core.messages import Message
from ...core.period import Period
from ...precip.icing.inputs import check_profiles, icing_arguments
from ...precip.profiles import Profiles
from ...precip.short_columns import reported_by_reader
from ..framework import Carryover, Context, Operation, Run, Spec, Style
from ..framework.data_files import DataFiles, DataOffset
from ..framework.declaring import Integer, Keyword, Layout, Series
from . import files, timing
from .describing import chosen_word, report_lines, timing_settings
from .form_series import declare_optional_output, declare_output

CARD_1 = Layout(
    "1",
    Series("severity", (3, 10), (12, 15), "output: worst severity in the column, ICSV", every="interval"),
    Integer("interval", (19, 20), "interval of the series", unit="h"),
    timing.offset_field((21, 25)),
    Series(
        "icing_base",
        (28, 35),
        (37, 40),
        "optional output: lowest level with icing, ICBS",
        every="interval",
        optional=True,
    ),
    Series(
        "icing_top",
        (43, 50),
        (52, 55),
        "optional output: highest level with icing, ICTP",
        every="interval",
        optional=True,
    ),
)
CLOUD_TOPS = Keyword(
    "cloud_tops",
    (3, 10),
    "`HUMIDITY` (or blank), `OLD` or `GRADIENT`",
    choices=("HUMIDITY", "OLD", "GRADIENT"),
    default="HUMIDITY",
)
CARD_2 = Layout("2", CLOUD_TOPS, timing.gap_field((11, 15)), files.surface_flag((17, 20)))


@dataclass(frozen=True)
class IcingSeverity(Operation):
    layouts = (CARD_1, CARD_2, files.LEVELS_CARD, files.SURFACE_CARD)

    severity: SeriesKey
    icing_base: SeriesKey
    icing_top: SeriesKey
    interval: int
    utc_offset: int
    cloud_tops: str
    largest_gap: int
    levels_file: str
    surface_file: str

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        names = files.profile_names(spec, context)
        declare_output(spec, context, "severity", "DLES", "REAL")
        for field in ("icing_base", "icing_top"):
            declare_optional_output(spec, context, field, "L", "M")
        if spec.icing_top and spec.icing_top == spec.icing_base:
            context.error("The base and the top are the same series.", at="icing_top", hint="Use ICBS and ICTP.")
        timing.check_timing(context, spec.interval, spec.utc_offset, spec.largest_gap)
        return cls.from_spec(spec, **names, cloud_tops=chosen_word(spec, context, CLOUD_TOPS))

    def data_files(self) -> DataFiles:
        return files.profile_files(self.levels_file, self.surface_file)

    def data_offset(self) -> DataOffset:
        return DataOffset("utc_offset", self.utc_offset)

    def check_data(self, content: Profiles, period: Period | None) -> Iterator[Message]:
        yield from content.warnings
        yield from check_profiles(content, "FIPSEV")
        yield from timing.check_overlap(content.times, self.utc_offset, period)

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        settings = {
            "CLOUD TOPS": self.cloud_tops,
            **timing_settings(self.utc_offset, self.largest_gap),
            "LEVELS FILE": self.levels_file,
            "SURFACE FILE": self.surface_file,
        }
        series = {"WORST SEVERITY": self.severity, "BASE OF ICING": self.icing_base, "TOP OF ICING": self.icing_top}
        return report_lines("ICING SEVERITY OPERATION", settings, series)

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield CARD_1.punch(self, icing_base=self.icing_base or None, icing_top=self.icing_top or None)
        yield CARD_2.punch(self, has_surface_file=bool(self.surface_file))
        yield from files.punch_profile_names(self.levels_file, self.surface_file)

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        profiles: Profiles = run.content(self.data_files())
        summaries = self._summaries(profiles)
        known = ~np.isnan(summaries[0])
        times = timing.on_deck_clock(profiles.times[known], self.utc_offset, run.period.clock)
        ends = timing.interval_ends(run.period, self.interval)
        before, after, bridged = timing.neighbours(times, ends, self.largest_gap)
        before, after, targets = before[bridged], after[bridged], ends[bridged]
        nearest = np.where(targets - times[before] < times[after] - targets, before, after)
        for key, samples in zip((self.severity, self.icing_base, self.icing_top), summaries, strict=True):
            if key:
                values = np.full(len(ends), np.nan, np.float32)
                values[bridged] = samples[known][nearest]
                run.store(key, values)
        return carryover

    def _summaries(self, profiles: Profiles) -> tuple[timing.Floats, timing.Floats, timing.Floats]:
        """Each column's worst severity, base and top. A level without a result might be the worst, so it gives NaN."""
        from ...precip.icing.clouds import GradientScheme
        from ...precip.icing.diagnosis import icing_severity
        from ...precip.icing.severity import icing_category

        cloud_tops = GradientScheme() if self.cloud_tops == "GRADIENT" else self.cloud_tops.lower()
        with reported_by_reader():
            icing = icing_severity(**icing_arguments(profiles), cloud_tops=cloud_tops)
        worst = np.where(np.isnan(icing.height_m), -np.inf, icing.severity).max(axis=-1)
        iced = np.where(icing_category(icing.severity) > 0, icing.height_m, np.nan)
        return np.where(worst >= 0, worst, np.nan), np.fmin.reduce(iced, axis=-1), np.fmax.reduce(iced, axis=-1)
