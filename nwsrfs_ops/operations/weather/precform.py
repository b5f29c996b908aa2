"""PRECFORM: the form of precipitation from profiles, by the hybrid-level method or a profile method."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from ...cards.lines import AnyLine
from ...core.compat import Compat
from ...core.keys import SeriesKey
from ...core.messages import Message
from ...core.period import Period
from ...precip.forms import Form
from ...precip.profiles import Profiles
from ...precip.short_columns import reported_by_reader
from ..framework import Carryover, Context, Operation, Run, Spec, Style
from ..framework.data_files import DataFiles, DataOffset
from ..framework.declaring import Flag, Keyword, Layout
from . import files, timing
from .describing import chosen_word, report_lines, timing_settings
from .form_series import FORM_CARD, Forms, declare_form_series, from_codes, from_flags, store_samples

METHODS = ("HYBRID", "BALDWIN", "REVISED", "RAMER", "BOURGOUIN", "DOMINANT")

METHOD = Keyword("method", (2, 10), ", ".join(f"`{method}`" for method in METHODS), choices=METHODS, default=None)
CARD_2 = Layout(
    "2",
    METHOD,
    timing.gap_field((11, 15)),
    files.surface_flag((17, 20)),
    Flag("potential", (23, 31), "POTENTIAL", "the form that would fall, whether or not anything does"),
)

_HYBRID_LEVELS = ("height_m", "temperature_k", "rh_pct", "cloud_pct", "w_m_s")
_PROFILE_LEVELS = ("height_m", "pressure_pa", "temperature_k", "rh_pct")
_PROFILE_FORMS = (Form.RAIN, Form.SNOW, Form.FREEZING_RAIN, Form.ICE_PELLETS)


def _surface_pressure(profiles: Profiles) -> timing.Floats:
    """The surface pressure that the data state, or else that of a level on the ground."""
    if "pressure_pa" in profiles.surface:
        return profiles.surface["pressure_pa"]
    return np.where(profiles.levels["height_m"][:, 0] == 0, profiles.levels["pressure_pa"][:, 0], np.nan)


@dataclass(frozen=True)
class PrecipitationForm(Operation):
    layouts = (FORM_CARD, CARD_2, files.LEVELS_CARD, files.SURFACE_CARD)

    form: SeriesKey
    snow_share: SeriesKey
    interval: int
    utc_offset: int
    method: str
    largest_gap: int
    potential: bool
    levels_file: str
    surface_file: str

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        names = files.profile_names(spec, context)
        timing.check_timing(context, spec.interval, spec.utc_offset, spec.largest_gap)
        method = chosen_word(spec, context, METHOD)
        declare_form_series(spec, context)
        return cls.from_spec(spec, **names, method=method)

    def data_files(self) -> DataFiles:
        return files.profile_files(self.levels_file, self.surface_file)

    def data_offset(self) -> DataOffset:
        return DataOffset("utc_offset", self.utc_offset)

    def check_data(self, content: Profiles, period: Period | None) -> Iterator[Message]:
        yield from content.warnings
        name = f"PRECFORM's method {self.method}"
        if self.method == "HYBRID":
            content.require(name, levels=_HYBRID_LEVELS, surface=("t2m_k", "precip_mm_h"))
        else:
            levels = tuple(field for field in _PROFILE_LEVELS if (field, self.method) != ("rh_pct", "BOURGOUIN"))
            content.require(name, levels=levels)
            if self.method not in ("RAMER", "BOURGOUIN") and np.isnan(_surface_pressure(content)).all():
                content.require(name, surface=("pressure_pa",))
            if not self.potential and "precip_mm_h" not in content.surface:
                hint = "Name a surface table that has it, or put POTENTIAL in columns 23-31 of card 2."
                yield Message("error", f"{name} needs the surface field precip_mm_h, which the data lack.", hint=hint)
        yield from timing.check_overlap(content.times, self.utc_offset, period)

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        settings = {
            "METHOD": self.method + (", POTENTIAL FORM" if self.potential else ""),
            **timing_settings(self.utc_offset, self.largest_gap),
            "LEVELS FILE": self.levels_file,
            "SURFACE FILE": self.surface_file,
        }
        series = {"FORM CODE": self.form, "PERCENT SNOWFALL": self.snow_share}
        return report_lines("PRECIPITATION FORM OPERATION", settings, series)

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield FORM_CARD.punch(self, snow_share=self.snow_share or None)
        yield CARD_2.punch(self, has_surface_file=bool(self.surface_file))
        yield from files.punch_profile_names(self.levels_file, self.surface_file)

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        profiles: Profiles = run.content(self.data_files())
        rates = np.ones(len(profiles.times)) if self.potential else profiles.surface["precip_mm_h"]
        is_hybrid = self.method == "HYBRID"
        with reported_by_reader():
            samples = self._by_hybrid(profiles, run.options.compat) if is_hybrid else self._by_profile(profiles, rates)
        times = timing.on_deck_clock(profiles.times, self.utc_offset, run.period.clock)
        store_samples(run, self.form, self.snow_share, times, samples, rates, self.largest_gap)
        return carryover

    def _by_hybrid(self, profiles: Profiles, compat: Compat) -> Forms:
        from ...precip.hybrid.diagnosis import hybrid_form

        result = hybrid_form(
            t2m_k=profiles.surface["t2m_k"],
            precip_mm_h=profiles.surface["precip_mm_h"],
            compat=compat,
            **{name: profiles.levels[name] for name in _HYBRID_LEVELS},
        )
        if self.potential:
            return from_codes(result.potential_form)
        return from_codes(np.where(profiles.surface["precip_mm_h"] == 0, float(Form.NONE), result.form))

    def _by_profile(self, profiles: Profiles, rates: timing.Floats) -> Forms:
        from ...precip.profile_methods.diagnosis import profile_types

        types = profile_types(
            surface_pressure_pa=_surface_pressure(profiles),
            precip_mm_h=rates,
            **{name: profiles.levels.get(name, np.nan) for name in _PROFILE_LEVELS},
        )
        answer = getattr(types, self.method.lower())
        return from_flags({form: answer.has(form) for form in _PROFILE_FORMS}, answer.missing)
