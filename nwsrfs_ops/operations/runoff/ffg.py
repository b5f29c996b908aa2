"""FFG: an area for flash flood guidance. It changes no series, and its guidance curves are not computed."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from ...cards.card import Card
from ...cards.layout import CardSupply
from ...cards.lines import AnyLine, Line, render
from ...core.keys import NO_SERIES
from ...core.messages import Message
from ..framework import Carryover, Context, Dead, Operation, Reader, Run, Spec, Style
from ..framework.declaring import Integer, Keyword, Layout, Real, Text
from ..registry import LEGACY_IDENTIFIERS, invalid_identifier_lines

_RUNOFF_MODELS = ("SAC-SMA", "API-CONT", "API-MKC", "API-CIN", "API-HAR", "API-HFD")
_SNOW_MODELS = ("SNOW-17", "SNOW-43")
_USUAL_THRESHOLDS = (np.float32(0.1), np.float32(2.5))
_NEARLY_ZERO = np.float32(0.001)  # a threshold nearer to 0 counts as not given


class _AreaCard(Layout):
    """The layout of FFG's card 1. Comments may precede it, and card 2 follows it whatever it holds."""

    def is_leading_comment(self, card: Card) -> bool:
        return card.text.startswith("$") and not self.read(card).unreadable  # the original reads its numbers first

    def parse(self, supply: CardSupply, count: int | None) -> Spec:
        card = supply.next_card(self)
        values, messages = self.read(card)
        supply.report(card, messages)
        return values


AREA = _AreaCard(
    "1",
    Text("area", (1, 8), "guidance area"),
    Text("title", (10, 29), "its description"),
    Integer("durations", (35, 35), "0: 1, 3 and 6 hours; 1: also 12; 2: also 12 and 24", default=0),
    Real("least_runoff", (36, 40), "least threshold runoff; both 0: 0.10", unit="IN", decimals=2, default=0),
    Real("greatest_runoff", (41, 45), "greatest threshold runoff; both 0: 2.50", unit="IN", decimals=2, default=0),
    unreadable=lambda _: ["0**ERROR** READ ERROR ENCOUNTERED READING INPUT CARD."],
)
MODELS = Layout(
    "2",
    Text("basin", (1, 8), "basin boundary; only printed and punched"),
    Keyword("runoff_model", (10, 17), "an earlier rainfall-runoff operation", choices=_RUNOFF_MODELS, default=None),
    Text("runoff_name", (20, 27), "its name", default=None),
    Keyword("snow_model", (30, 37), "an earlier snow operation; blank: none", choices=_SNOW_MODELS),
    Text("snow_name", (40, 47), "its name"),
)


@dataclass(frozen=True)
class FlashFloodGuidance(Operation):
    """A guidance area and its models. Only in an MCP3 deck may it come without its cards."""

    layouts = (AREA, MODELS)

    area: str
    title: str
    durations: int
    thresholds: tuple[np.float32, np.float32] | None
    basin: str
    runoff_model: str
    runoff_name: str
    snow_model: str
    snow_name: str
    has_cards: bool
    card_that_mcp3_refuses: str | None

    @classmethod
    def parse(cls, reader: Reader) -> None:
        if not reader.surroundings.calibration or reader.has_more():
            super().parse(reader)

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        least, greatest, has_cards = spec.least_runoff, spec.greatest_runoff, "area" in spec
        is_given = not (-_NEARLY_ZERO < least <= _NEARLY_ZERO and -_NEARLY_ZERO < greatest <= _NEARLY_ZERO)
        refused = _card_text(spec, AREA) if has_cards and context.calibration else None
        operation = cls.from_spec(
            spec,
            thresholds=(least, greatest) if is_given else None,
            has_cards=has_cards,
            card_that_mcp3_refuses=refused,
        )
        if has_cards and not spec.unreadable_fields():
            operation._check(context)
        if context.failed and (refused is not None or spec.unreadable_fields()):
            # The original takes the first card that it has not read for the next operation's.
            unread = _card_text(spec, MODELS) if refused is None else refused
            place = spec.place_of("basin")
            context.messages.append(Message("error", "", place, legacy=invalid_identifier_lines(unread)))
        return operation

    def _check(self, context: Context) -> None:
        if self._has_sound_thresholds(context):
            self._check_runoff_model(context)
        if self.snow_model:
            _is_earlier(context, "snow", self.snow_model, self.snow_name)
        elif self.snow_name:
            context.warning("snow_name is ignored.", at="snow_name", hint="Give snow_model too, or clear the name.")
        if not context.failed:
            self._check_precipitation(context)
        if self.durations not in (0, 1, 2):
            context.warning(f"durations is {self.durations}, which means nothing.", at="durations", hint="Give 0 to 2.")

    def _has_sound_thresholds(self, context: Context) -> bool:
        least, greatest = self.thresholds or _USUAL_THRESHOLDS
        is_least_sound = np.float32(0.05) <= least <= 3
        if is_least_sound and 2 <= greatest <= 10 and least < greatest:
            return True
        context.error(
            f"The threshold runoffs cannot be {least:g} and {greatest:g} IN.",
            Line(
                "0**ERROR** INVALID MINIMUM ({:F5.2}) AND/OR MAXIMUM ({:F5.2}) THRESHOLD RUNOFF RANGE.", least, greatest
            ),
            "           VALID MINIMUM RUNOFF RANGE:  0.05 TO  3.00",
            "           VALID MAXIMUM RUNOFF RANGE:  2.00 TO 10.00",
            at="greatest_runoff" if is_least_sound else "least_runoff",
            hint="Give 0.05 to 3 for the least and a larger 2 to 10 for the greatest, or leave both blank.",
        )
        return False

    def _check_runoff_model(self, context: Context) -> None:
        model = self.runoff_model
        if _is_earlier(context, "runoff", model, self.runoff_name) and model not in _RUNOFF_MODELS:
            legacy = Line(
                "0**ERROR** INVALID OPERATION TYPE FOR RAINFALL-RUN OFF MODEL: {:A8} IS NOT ALLOWED IN THIS OPERATION",
                model,
            )
            hint = f"It takes {', '.join(_RUNOFF_MODELS)}."
            context.error(f"FFG does not take {model} as its model.", legacy, at="runoff_model", hint=hint)

    def _check_precipitation(self, context: Context) -> None:
        """The first of the two operations must be given precipitation, not what another one has made of it."""
        wording = "0**ERROR** {:A4} IS AN INVALID DATA TYPE FOR {} MODELS. ONLY DATA TYPES MAP OR MAPX ARE ALLOWED."
        if self.snow_model not in ("", *_SNOW_MODELS):
            text, legacy = f"{self.snow_model} is not a snow model.", Line(wording, "SNOW", " " * 4)
            context.error(text, legacy, at="snow_model", hint="Name the SNOW-17, or leave this blank.")
            return
        model, name = (self.snow_model, self.snow_name) if self.snow_model else (self.runoff_model, self.runoff_name)
        operation = context.earlier(model, name)  # None if it has errors, or is not implemented
        rain = operation.precipitation_input() if isinstance(operation, Operation) else NO_SERIES
        if rain and rain.type not in ("MAP", "MAPX"):
            words = ("SNOW", rain.type.ljust(4)) if self.snow_model else (rain.type, "RAINFALL-RUNOFF")
            context.error(
                f"{model} {name} is given {rain}, and FFG needs it to be given MAP or MAPX.",
                Line(wording, *words),
                at="snow_name" if self.snow_model else "runoff_name",
                hint="Change its precipitation." if self.snow_model else "Name the snow operation that computes it.",
            )

    @property
    def is_passed_over(self) -> bool:
        return not self.has_cards

    def dead_parameters(self) -> Iterator[Dead]:
        yield Dead(("durations", "least_runoff", "greatest_runoff"), "the guidance curves are not computed")

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        least, greatest = self.thresholds or _USUAL_THRESHOLDS
        yield Line("           FFG ID: {:A8}     DESC: {:A20}     IDUR:{:I2}", self.area, self.title, self.durations)
        yield ""
        yield Line("              MINIMUM THRESHOLD RUNOFF:{:F5.2}", least)
        yield Line("              MAXIMUM THRESHOLD RUNOFF:{:F5.2}", greatest)
        yield ""
        yield "               BASIN     RAINFALL-RUNOFF MODEL       SNOW MODEL"
        yield "              BNDRY ID     OP TYPE   OP NAME     OP TYPE   OP NAME"
        yield "              --------     --------  --------    --------  --------"
        models = (self.runoff_model, self.runoff_name), (self.snow_model, self.snow_name)
        yield Line("              {:A8}   {:2X,A8}  {:2X,A8}", self.basin, *models)

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        least, greatest = self.thresholds or (0, 0)
        yield AREA.punch(self, least_runoff=least, greatest_runoff=greatest)
        yield MODELS.punch(self)

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        if self.card_that_mcp3_refuses is not None and run.options.compat == "program":
            run.error(
                run.period.calls[0],
                "MCP3 does not read the cards of FFG, and refuses the first as an operation's identifier.",
                *invalid_identifier_lines(self.card_that_mcp3_refuses),
                hint="FFG changes no series. Start both its cards with $, or leave out --compat program.",
            )
        return carryover


def _is_earlier(context: Context, role: str, model: str, name: str) -> bool:
    """Whether the `role`, runoff or snow, is given to an earlier operation; if not, after an error."""
    subject = "SNOW MODEL:" if role == "snow" else "RAINFALL-RUN OFF MODEL:"
    if model not in LEGACY_IDENTIFIERS:
        ending, example = ("{:A8}", "SNOW-17") if role == "snow" else (" {:A8} DOES NOT EXIST.", "API-CONT")
        legacy = Line(f"0**ERROR** INVALID OPERATION TYPE FOR {subject}{ending}", model)
        context.error(
            f"{model!r} is not an operation.", legacy, at=f"{role}_model", hint=f"Give one such as {example}."
        )
        return False
    if not context.has_earlier(model, name):
        legacy = Line(f"0**ERROR** INVALID OPERATION NAME FOR {subject} {{:A8}} IS NOT IN THIS SEGMENT.", name)
        hint = "Correct the name, or move FFG below that operation."
        context.error(f"No {model} named {name!r} comes before this FFG.", legacy, at=f"{role}_name", hint=hint)
        return False
    return True


def _card_text(spec: Spec, layout: Layout) -> str:
    """A card as it was typed or, for values from a document, as it would be."""
    first, last = (spec.place_of(layout.fields[end].name) for end in (0, -1))
    if first and last and first.line == last.line and first.columns == layout.fields[0].columns and first.card:
        return first.card
    return render(layout.punch(spec), "program")
