"""The WATERBAL operation: its report and punch, and when its tables are printed."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np

from ....cards.lines import AnyLine, Line
from ...framework import Carryover, Context, Operation, Run, Spec, Style
from .cards import CARD_1, CARD_2, CARD_3, SNOW, Basin, build_sub_areas, check_flows
from .tables import Tables


@dataclass(frozen=True)
class WaterBalance(Basin, Operation):
    """Tables of a basin's water balance over the months of one run. It has no carryover."""

    layouts = (CARD_1, CARD_2, CARD_3)

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        check_flows(spec, context)
        return cls.from_spec(spec, sub_areas=build_sub_areas(spec, context))

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        head, item = " " * 10, " " * 15
        yield from ("", Line(head + "WATER BALANCE OPERATION FOR {:A20}", self.title))
        yield from ("", Line(item + "WATER BALANCE DISPLAYS WILL BE GENERATED FOR{:I5} AREA(S)", len(self.sub_areas)))
        yield from ("", Line(item + "TOTAL AREA ABOVE FLOW POINT = {:F8.1} SQ.KM.", self.area))
        if self.yearly or self.zone_contents:
            yield from ("", head + "DISPLAY OPTIONS SELECTED:")
        if self.yearly:
            yield from ("", item + "YEARLY WATER BALANCE SUMMARY DISPLAY")
        if self.zone_contents:
            yield item + "MULTI-YEAR AVERAGE ZONE CONTENTS DISPLAY"
        yield from ("", head + "GENERAL DISCHARGE TIME SERIES INFORMATION:")
        yield from ("", item + "T.S. IDENTIFIER         T.S. DATA TYPE")
        for key in (self.observed, self.simulated):
            yield Line("{:18X,A8}{:18X,A4}", key.id, key.type)
        yield from ("", head + "GENERAL AREA/SUBAREA INFORMATION:")
        yield from ("", " " * 53 + "SNOW OPERATION             RAINFALL-RUNOFF OPERATION")
        yield item + "NAME                    WEIGHT      TYPE           NAME           TYPE           NAME"
        for part in self.sub_areas:
            models = (part.snow_model, part.snow_name, part.runoff_model, part.runoff_name)
            yield Line(item + "{:A20}{:4X,F5.3}{:7X,A8}", part.sub_area, part.weight, models)

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield CARD_1.punch(self)
        yield CARD_2.punch(self, sub_area_count=len(self.sub_areas))
        yield from map(CARD_3.punch, self.sub_areas)

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        models = [
            (
                run.details_of(SNOW, part.snow_name) if part.snow_model else None,
                run.details_of(part.runoff_model, part.runoff_name),
            )
            for part in self.sub_areas
        ]
        observed, months = run.values(self.observed), run.period.calls
        tables, start = Tables(self, run.period, run.english, models, observed, run.values(self.simulated)), 0
        for stop, month in enumerate(months, 1):
            if month.last.month == 9 or stop == len(months):
                run.display(month, partial(tables.lines, slice(start, stop)))
                start = stop
        if missing := int(np.isnan(observed).sum()):
            legacy = "     **WARNING** A TOTAL OF{:I6} OBSERVED DISCHARGE VALUES ARE MISSING DURING THE RUN PERIOD."
            text = f"{self.observed} lacks {missing} of {len(observed)} days, which the multi-year balance counts as 0."
            hint = "A yearly balance scales all its columns up by the year's days over its observed days."
            hint = hint if self.yearly else "Compare the two runoffs over a period without gaps."
            run.warning(months[-1], text, "", Line(legacy, missing), hint=hint, counted=False)
        return carryover
