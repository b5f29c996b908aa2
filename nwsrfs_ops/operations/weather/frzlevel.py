"""FRZLEVEL: the freezing level or the wet-bulb zero, from profiles."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from ...cards.lines import AnyLine
from ...core.keys import SeriesKey
from ...core.messages import Message
from ...core.period import Period
from ...precip.profiles import Profiles
from ...precip.short_columns import reported_by_reader
from ..framework import Carryover, Context, Operation, Run, Spec, Style
from ..framework.data_files import DataFiles, DataOffset
from ..framework.declaring import Flag, Integer, Keyword, Layout, Real, Series
from . import files, timing
from .describing import chosen_word, report_lines, timing_settings
from .form_series import declare_output

CARD_1 = Layout(
    "1",
    Series("freezing_level", (3, 10), (12, 15), "output: level above the sea, ZELV", every="interval"),
    Integer("interval", (19, 20), "interval of the series", unit="h"),
    timing.offset_field((21, 25)),
)
LEVEL = Keyword(
    "level", (3, 10), "`FREEZING` (or blank) or `WET-BULB`", choices=("FREEZING", "WET-BULB"), default="FREEZING"
)
CROSSING = Keyword(
    "crossing",
    (23, 30),
    "of several crossings, the `HIGHEST` (or blank) or the `LOWEST`",
    choices=("HIGHEST", "LOWEST"),
    default="HIGHEST",
)
CARD_2 = Layout(
    "2",
    LEVEL,
    timing.gap_field((11, 15)),
    files.surface_flag((17, 20)),
    CROSSING,
    Real(
        "ground_elevation",
        (31, 40),
        "elevation of the ground under the profiles",
        unit="M",
        role="structure",
        default=0,
    ),
    Flag("elevation_from_file", (42, 45), "FILE", "take the ground's elevation from the data instead"),
)

_NEEDS = {"FREEZING": ("height_m", "temperature_k"), "WET-BULB": ("height_m", "temperature_k", "rh_pct", "pressure_pa")}
_GROUND_ON_EARTH_M = (-450, 8900)
_SAME_GROUND_M = 50


@dataclass(frozen=True)
class FreezingLevel(Operation):
    layouts = (CARD_1, CARD_2, files.LEVELS_CARD, files.SURFACE_CARD)

    freezing_level: SeriesKey
    interval: int
    utc_offset: int
    level: str
    largest_gap: int
    crossing: str
    ground_elevation: np.float32
    elevation_from_file: bool
    levels_file: str
    surface_file: str

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        names = files.profile_names(spec, context)
        declare_output(spec, context, "freezing_level", "L", "M")
        timing.check_timing(context, spec.interval, spec.utc_offset, spec.largest_gap)
        if not _GROUND_ON_EARTH_M[0] <= spec.ground_elevation <= _GROUND_ON_EARTH_M[1]:
            text = f"No ground lies at {spec.ground_elevation:g} M."
            context.error(text, at="ground_elevation", hint="Give metres above sea level.")
        elif spec.elevation_from_file and spec.ground_elevation:
            text = "This elevation is not used, because the card has FILE."
            context.warning(text, at="ground_elevation", hint="Clear one of the two.")
        level, crossing = chosen_word(spec, context, LEVEL), chosen_word(spec, context, CROSSING)
        return cls.from_spec(spec, **names, level=level, crossing=crossing)

    def data_files(self) -> DataFiles:
        return files.profile_files(self.levels_file, self.surface_file)

    def data_offset(self) -> DataOffset:
        return DataOffset("utc_offset", self.utc_offset)

    def check_data(self, content: Profiles, period: Period | None) -> Iterator[Message]:
        yield from content.warnings
        content.require("FRZLEVEL", levels=_NEEDS[self.level])
        stated = content.surface.get("elevation_m", np.empty(0))
        stated = stated[~np.isnan(stated)]
        hint = "Give the ground's elevation in columns 31-40 of card 2"
        if self.elevation_from_file:
            if not len(stated):
                yield Message("error", f"{self.levels_file} gives no elevation.", hint=f"{hint}, and remove FILE.")
        elif len(stated) and abs(np.median(stated) - self.ground_elevation) > _SAME_GROUND_M:
            text = (
                f"The ground is at {self.ground_elevation:g} M by card 2, and at {np.median(stated):g} M by the data."
            )
            yield Message("warning", text, hint=f"{hint}, or FILE in columns 42-45.")
        elif not len(stated) and not self.ground_elevation:
            yield Message("warning", "The ground under the profiles is taken to be at sea level.", hint=f"{hint}.")
        yield from timing.check_overlap(content.times, self.utc_offset, period)

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        settings = {
            "LEVEL": f"{self.level}, {self.crossing} CROSSING",
            "GROUND ELEVATION": "FROM THE DATA" if self.elevation_from_file else f"{self.ground_elevation:g} M",
            **timing_settings(self.utc_offset, self.largest_gap),
            "LEVELS FILE": self.levels_file,
            "SURFACE FILE": self.surface_file,
        }
        return report_lines("FREEZING LEVEL OPERATION", settings, {"FREEZING LEVEL": self.freezing_level})

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield CARD_1.punch(self)
        yield CARD_2.punch(self, has_surface_file=bool(self.surface_file), formats={"ground_elevation": "F10.2"})
        yield from files.punch_profile_names(self.levels_file, self.surface_file)

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        from ...precip.zero_levels import freezing_level, wet_bulb_zero

        profiles: Profiles = run.content(self.data_files())
        levels = {name: profiles.levels[name] for name in _NEEDS[self.level]}
        find_level = freezing_level if self.level == "FREEZING" else wet_bulb_zero
        with reported_by_reader():
            height = find_level(**levels, crossing="highest" if self.crossing == "HIGHEST" else "lowest")
        ground = profiles.surface["elevation_m"] if self.elevation_from_file else float(self.ground_elevation)
        times = timing.on_deck_clock(profiles.times, self.utc_offset, run.period.clock)
        ends = timing.interval_ends(run.period, self.interval)
        level = timing.interpolate(times, height + ground, ends, self.largest_gap)
        run.store(self.freezing_level, level.astype(np.float32))
        return carryover
