"""CHANLOSS: loss or gain through the channel's bed, and evaporation from its surface."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import timedelta
from typing import Self

import numpy as np

from ...cards.lines import AnyLine, Line
from ...core.clock import day_and_hour
from ...core.keys import NO_SERIES, SeriesKey
from ...core.period import Period
from ...hydro.losses import channel_loss
from ...schema.units import UnitOfType, UnitRule
from ..framework import Carryover, Context, Dead, Operation, PlainValues, Run, Spec, Style, Transfer, Values
from ..framework.declaring import Flag, Integer, Keyword, Layout, ListLayout, Real, Row, Series, Switch, Text, UnitIf

_SEASONAL, _FRACTIONS = ("VARC", "VARP"), ("FIXP", "VARP")


class _LossUnit(UnitRule):
    def resolve(self, values: Mapping[str, object], element: int | None, unit_of_type: UnitOfType) -> str:
        return "fraction" if values.get("loss_kind") in _FRACTIONS else "CMS"

    def __str__(self) -> str:
        return "CMS or fraction"


def _names_pe(known: Values) -> bool:
    """Whether card 2 names a PE series. It does so even for a negative water surface, which never uses it."""
    return known.wsarea != 0 and not known.without_pe


_HAS_SURFACE = Switch("wsarea", amounts=(1,), also=lambda known: known.wsarea > 0)

CARD_1 = Layout(
    "1",
    Text("title", (1, 20), "name of the point below the reach"),
    Keyword(
        "loss_kind",
        (22, 25),
        "blank: constant; `FIXP`: a fraction; `VARC`: seasonal; `VARP`: a seasonal fraction",
        choices=("FIXP", "VARC", "VARP"),
    ),
    Real(
        "ssout", (31, 40), "bottom loss, unless seasonal; negative is a gain", unit=_LossUnit(), decimals=2, default=0
    ),
    Real("wsarea", (46, 55), "water surface; 0: no evaporation", unit="KM2", decimals=1, default=0),
    Flag("without_pe", (57, 60), "NOPE", "NOPE: there is no PE series"),
)
_DISCHARGE = Series("discharge", (1, 8), (12, 15), "changed in place: discharge, CMS", interval=(16, 20))
CARD_2 = Layout(
    "2", _DISCHARGE, present=lambda known: not _names_pe(known), when="with NOPE, or when the water surface is 0"
)
CARD_2_PE = Layout(
    "2",
    _DISCHARGE,
    Series("potential_evaporation", (26, 33), (37, 40), "input: daily PE, MM", interval=(41, 45)),
    Integer("read_previous_pe", (46, 50), "0: no initial carryover; 1: card 6 gives it"),
    present=Switch("without_pe", off=(True,), also=_names_pe),
    when="with a water surface and without NOPE",
)
CARD_3 = ListLayout(
    "3",
    Row("seasonal_loss", (1, 60), 6, "bottom loss on the 16th of each month", unit=_LossUnit(), decimals=2),
    count=12,
    present=Switch("loss_kind", on=_SEASONAL),
    when="with VARC or VARP, as two cards",
)
CARD_4 = Layout(
    "4",
    Real("peadj", (1, 5), "factor on evaporation", unit="factor", decimals=2, bounds=(0.5, 1.5)),
    Flag("diurnal", (12, 15), "DIUR", "DIUR: evaporation follows the sun; otherwise it is even over the day"),
    present=_HAS_SURFACE,
    when="with a water surface",
)
_CURVE = "on the 16th of each month: a factor on PE or, without PE, the evaporation"
CARD_5 = Layout(
    "5",
    Row(
        "evaporation",
        (1, 60),
        12,
        _CURVE,
        unit=UnitIf("potential_evaporation", "factor", "MM/day"),
        decimals=3,
        punch="F5.2",
    ),
    present=_HAS_SURFACE,
    when="with a water surface",
)
CARD_6 = Layout(
    "6",
    Real("previous_pe", (1, 5), "PE of the day before the run", unit="MM", decimals=3, role="carryover"),
    present=Switch("read_previous_pe"),
    when="with a PE series, when columns 46-50 of card 2 are not 0",
)

_SMALLEST_LOSS = np.float32(0.001)
_MONTH_NUMBERS = Line(" " * 28 + "{:I7}", tuple(range(1, 13)))


@dataclass(frozen=True)
class ChannelLoss(Operation):
    """The losses of a reach. With a PE series its carryover is `previous_pe`, that of the last complete day."""

    layouts = (CARD_1, CARD_2, CARD_2_PE, CARD_3, CARD_4, CARD_5, CARD_6)

    title: str
    loss_kind: str
    ssout: np.float32
    wsarea: np.float32
    discharge: SeriesKey
    potential_evaporation: SeriesKey
    seasonal_loss: tuple[np.float32, ...]
    previous_pe: np.float32
    read_previous_pe: int
    peadj: np.float32
    diurnal: bool
    evaporation: tuple[np.float32, ...]

    @classmethod
    def implied_values(cls, given: Values) -> PlainValues:
        return {"without_pe": "evaporation" in given and "potential_evaporation" not in given}

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        context.check_series(spec.discharge, dimension="L3/T", missing=False)
        if _names_pe(spec):
            _check_pe(context, spec.potential_evaporation)
        has_surface = spec.wsarea > 0
        if has_surface:
            _check_peadj(context, spec.peadj)
        operation = cls.from_spec(
            spec,
            loss_kind=spec.loss_kind if spec.loss_kind in _SEASONAL + _FRACTIONS else "",
            potential_evaporation=spec.potential_evaporation if has_surface else NO_SERIES,
            peadj=spec.peadj if has_surface else np.float32(1),
            previous_pe=_checked_previous_pe(context, spec.previous_pe),
        )
        if operation._bottom_loss is None:
            context.adjusted("ssout", np.float32(0))
        operation._advise(context, spec.loss_kind)
        context.expect_units(operation.discharge, "CMS")
        context.expect_units(operation.potential_evaporation, "MM")
        context.reads(operation.discharge, operation.potential_evaporation)
        context.replaces(operation.discharge)
        context.needs_interval(operation.discharge.interval)
        return operation

    def _advise(self, context: Context, typed_kind: str) -> None:
        if typed_kind != self.loss_kind:
            text = f"{typed_kind!r} is no kind of bottom loss, so SSOUT is taken as a constant in CMS."
            context.warning(text, at="loss_kind", hint="Use FIXP, VARC or VARP in columns 22-25, or leave them blank.")
        if self.loss_kind in _FRACTIONS and max(self.seasonal_loss or (self.ssout,)) > 1:
            at = "seasonal_loss" if self.seasonal_loss else "ssout"
            context.warning("A fraction above 1 removes all the flow.", at=at, hint="Type 29 percent as 0.29.")
        if self.wsarea < 0:
            text = "The water surface is negative, so nothing evaporates."
            context.warning(text, at="wsarea", hint="Give the area in KM2, or 0 for no evaporation.")

    @property
    def _bottom_loss(self) -> np.float32 | tuple[np.float32, ...] | None:
        if self.seasonal_loss:
            return self.seasonal_loss
        return self.ssout if self.loss_kind or abs(self.ssout) >= _SMALLEST_LOSS else None

    def initial_carryover(self) -> Carryover:
        return {"previous_pe": self.previous_pe} if self.potential_evaporation else {}

    def carryover_values(self, carryover: Carryover) -> PlainValues:
        return {"read_previous_pe": 1, **carryover} if carryover else {}

    def state_basis(self) -> Mapping[str, str | int]:
        return {"PE series": str(self.potential_evaporation)}

    def transfer(self, old: Self, old_carryover: Carryover, transfer: Transfer) -> Carryover:
        return old_carryover if self.potential_evaporation and old_carryover else self.initial_carryover()

    def dead_parameters(self) -> Iterator[Dead]:
        if self.seasonal_loss:
            yield Dead(("ssout",), f"with {self.loss_kind} card 3 gives the bottom loss", "Change seasonal_loss.")
        if not self.peadj:
            yield Dead(("wsarea", "evaporation"), "peadj is 0, so nothing evaporates", "Give peadj.")
        elif self.evaporation and not any(self.evaporation):
            yield Dead(("wsarea", "peadj"), "the evaporation on card 5 is 0", "Give evaporation.")

    def dead_parameters_in(self, run: Run, carryover: Carryover) -> Iterator[Dead]:
        if run.period.length(24):
            yield Dead(("previous_pe",), "only a run that ends within its first day needs it", bookkeeping=True)

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield "0          CHANNEL LOSS OPERATION -- LOSS(OR GAIN) OF WATER IN THE CHANNEL ABOVE"
        yield Line("{:37X,A20} AS A RESULT OF FLOW THROUGH THE WETTED", self.title)
        yield " " * 38 + "PERIMETER AND/OR EVAPORATION FROM THE WATER SURFACE"
        yield "0          TIME SERIES USED:         ID                 TYPE              TIME(HR)"
        for key in filter(None, (self.discharge, self.potential_evaporation)):
            yield Line("{:37X,A8}{:11X,A4}{:14X,I2}", *key)
        yield Line("0          COMPUTATIONAL TIME INTERVAL FOR THE OPERATION ={:I3} HOURS.", self.discharge.interval)
        yield from self._report_bottom()
        yield "0               NOTE: NEGATIVE SSOUT INDICATES A GAIN INSTEAD OF A LOSS."
        yield from self._report_surface()
        if not self.potential_evaporation:
            return
        if self.read_previous_pe or carryover["previous_pe"]:
            yield Line("           **CARRYOVER** PE VALUE FOR LAST DAY(LDA) ={:F5.3}", carryover["previous_pe"])
            yield " " * 25 + "NOTE: IF LHR LESS THAN 24, CARRYOVER VALUE IS PE OF PREVIOUS DAY(LDA-1)."
        else:
            yield "0          A DEFAULT CARRYOVER PE VALUE EQUAL TO 0.0 IS USED."

    def _report_bottom(self) -> Iterator[AnyLine]:
        lead = "0          CHANNEL BOTTOM LOSS PARAMETER (SSOUT) "
        if self.loss_kind == "VARC":
            yield lead + "IS VARIABLE."
            yield " " * 31 + "VARIABLE SSOUT VALUES FOR THE 16TH OF EACH MONTH"
            yield _MONTH_NUMBERS
            yield Line("           SSOUT LOSS IN CMS {:F7.1}", self.seasonal_loss)
        elif self.loss_kind == "VARP":
            yield lead + "IS A VARIABLE PERCENTAGE OF THE DISCHARGE."
            yield " " * 31 + "VARIABLE PERCENTAGES(PERCENT/100) FOR THE 16TH OF EACH MONTH."
            yield _MONTH_NUMBERS
            yield Line("           (PERCENT/100)     {:F7.2}", self.seasonal_loss)
        elif self.loss_kind == "FIXP":
            percent = np.clip(self.ssout, -100, 100) * 100  # beyond this it fills the field with stars all the same
            yield Line(lead + "={:I3} PERCENT OF INSTANTANEOUS FLOW VALUE.", percent)
        elif self._bottom_loss is None:
            yield "0          SSOUT=0  NO CHANNEL BOTTOM LOSS OCCURS."
        else:
            yield Line(lead + "={:F7.2} CMS.", self.ssout)

    def _report_surface(self) -> Iterator[AnyLine]:
        area = Line("0          WATER SURFACE AREA (WSAREA) ={:F5.2}", self.wsarea)
        if self.wsarea <= 0:
            yield from (area + ". NO EVAPORATION LOSS IS COMPUTED.", "")
            return
        yield area + " SQ.KM."
        yield Line(
            "           EVAPORATION ADJUSTMENT FACTOR (PEADJ) ={:F6.2}    {} DAILY EVAPORATION DISTRIBUTION USED.",
            *(self.peadj, "DIURNAL" if self.diurnal else "UNIFORM"),
        )
        if self.potential_evaporation:
            yield "0          PE DATA ARE USED     PE-ADJUSTMENT VALUES FOR THE 16TH OF EACH MONTH"
            yield from (_MONTH_NUMBERS, Line("           PE-ADJUSTMENT     {:F7.3}", self.evaporation))
        else:
            yield "0          PE DATA NOT USED    EVAPORATION DEMAND VALUES FOR THE 16TH OF EACH MONTH"
            yield from (_MONTH_NUMBERS, Line("           EVAP RATE-MM/DAY  {:F7.2}", self.evaporation))

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        without_pe = self.wsarea > 0 and not self.potential_evaporation
        yield CARD_1.punch(self, ssout=None if self.seasonal_loss else self.ssout, without_pe=without_pe)
        yield (CARD_2_PE if self.potential_evaporation else CARD_2).punch(self)
        yield from CARD_3.punch_list(self.seasonal_loss)
        if self.wsarea > 0:
            yield from (CARD_4.punch(self), CARD_5.punch(self))
        if self.potential_evaporation and self.read_previous_pe == 1:
            yield CARD_6.punch(carryover)

    def punch_defect(self, style: Style) -> str:
        if self.wsarea < 0:
            return "a negative water surface is punched with neither NOPE nor a PE series"
        if self.read_previous_pe not in (0, 1):
            return "card 6 is punched only when columns 46-50 of card 2 hold 1"
        return ""

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        period, potential = run.period, None
        if self.potential_evaporation:
            potential = run.values(self.potential_evaporation)
            carryover = {"previous_pe": potential[-1]} if len(potential) else carryover
            if len(potential) < period.days:  # an unfinished last day takes the PE of the day before
                potential = np.append(potential, carryover["previous_pe"])
        local_dates = (
            Period.of_days(period.first, period.last + timedelta(days=1)) if period.clock.day_starts else period
        )
        left = channel_loss(
            run.values(self.discharge),
            local_dates.month_table[:, 1:4],
            interval=self.discharge.interval,
            bottom_loss=self._bottom_loss,
            as_fraction=self.loss_kind in _FRACTIONS,
            area=self.wsarea,
            evaporation=self.evaporation,
            potential_evaporation=potential,
            peadj=self.peadj,
            diurnal=self.diurnal,
            first_hour=period.first_hour,
            last_hour=day_and_hour(period.clock.internal(period.end)).hour,
            day_ends=period.clock.day_ends,
        )
        run.store(self.discharge, left)
        return carryover


def _check_pe(context: Context, key: SeriesKey) -> None:
    fit = context.check_series(key, dimension="L", missing=False)
    if key.interval != 24:
        context.error(
            f"The PE series must be daily, and has an interval of {key.interval} hours." if fit else "",
            "0          **ERROR** THE PE TIME SERIES IS NOT A DAILY SERIES-TIME INTERVAL MUST BE 24 HOURS.",
            at="potential_evaporation",
            hint="Name a 24-hour series, or put NOPE in columns 57-60 of card 1.",
        )


def _check_peadj(context: Context, peadj: np.float32) -> None:
    if peadj <= 0:
        context.warning(
            f"PEADJ is {peadj:g}, so evaporation " + ("adds water." if peadj else "is off."),
            Line("0          **WARNING** THE PE ADJUSTMENT FACTOR, PEADJ={:F5.3} IS AN ERRONEOUS VALUE.", peadj),
            at="peadj",
            hint="Use 1.0 for no adjustment.",
        )


def _checked_previous_pe(context: Context, value: np.float32) -> np.float32:
    if value >= 0:
        return value
    legacy = "0          **WARNING** THE PE CARRYOVER VALUE WAS NEGATIVE. THE VALUE WAS CHANGED TO ZER0."
    context.warning(
        "The previous day's PE is negative, and becomes 0.", legacy, at="previous_pe", hint="Give 0 or more."
    )
    return np.float32(0)
