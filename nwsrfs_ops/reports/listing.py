"""The legacy listing: the frame of MCP3 or FCINIT around the operations' reports and displays.

Lines about the programs' array sizes and the clock are left out, so that equal runs give equal listings.
"""

from collections.abc import Iterable
from math import lcm

import numpy as np

from ..cards.lines import AnyLine, Line, page_text
from ..core.messages import Message, has_errors
from ..core.period import Period
from ..deck.formats.punch import style_of
from ..deck.model import Segment
from ..engine.execute import Outcome, SegmentResult
from .parameters import operation_reports, segment_box
from .series_rows import SERIES_HEADING, series_rows

_MONTHS = (" JAN", " FEB", " MAR", " APR", " MAY", "JUNE", "JULY", " AUG", " SEP", " OCT", " NOV", " DEC")
_STOPPED = "0**ERROR** DUE TO PRECEDING ERRORS IN {}, EXECUTION WILL STOP BUT READING OF TIME SERIES WILL CONTINUE."


def listing_text(outcome: Outcome, later_messages: Iterable[Message] = ()) -> str:
    """The listing of a run. `later_messages` are those from writing its results."""
    return page_text(_Listing(outcome).compose(later_messages), outcome.options.compat)


class _Listing:
    def __init__(self, outcome: Outcome) -> None:
        self.outcome, self.plan, self.deck = outcome, outcome.plan, outcome.plan.deck
        self.style = style_of(self.deck, outcome.options.compat)
        self.lines: list[AnyLine] = []
        self.totals = {"error": 0, "warning": 0}
        self.segment_id = ""

    def compose(self, later_messages: Iterable[Message]) -> list[AnyLine]:
        if self.deck.kind == "mcp3":
            self.lines += _title_box(self.deck.title, self.plan.period)
        self.add_messages(self.deck.frame_messages)
        if self.deck.rating_definitions:
            self.ratings()
        for segment in self.deck.definitions:
            self.definition(segment)
        self.segment_id = ""
        self.add_messages(self.plan.own_messages)
        if self.totals["error"] and self.deck.kind == "mcp3":
            self.lines.append(
                "0**FATAL ERROR** PROGRAM IS TERMINATED BECAUSE ONE OR MORE ERRORS OCCURRED WHILE"
                " READING THE INPUT CARDS."
            )
        reading = [message for given in self.plan.inputs.values() for message in given.reading_messages]
        self.add_messages(reading)
        if has_errors(reading):
            self.add_messages([Message("error", "", legacy=(_STOPPED.format("READING DATA"),))])
        for result in self.outcome.results:
            self.displays(result)
        self.add_messages(later_messages)
        return self.lines + self.summary()

    def add_messages(self, messages: Iterable[Message]) -> None:
        for message in messages:
            own_error = message.severity == "error" and message.counted and message.text
            lines = message.legacy or ((f"0**ERROR** {message.text}",) if own_error else ())
            self.lines += lines
            if lines and message.counted and message.severity != "note":
                self.totals[message.severity] += 1
                self.lines += self.trailer(message)

    def trailer(self, message: Message) -> list[AnyLine]:
        """The legacy's line after a message, which names the operation or routine that gave it."""
        start = f" **NOTE** THE ABOVE {message.severity.upper()} OCCURRED IN "
        if message.operation and self.segment_id:
            template = "SEGMENT {:A8} FOR OPERATION {:A8} AND OPERATION NAME {:A8}."
            return [Line(start + template, self.segment_id, *message.operation)]
        if message.operation:
            return [Line(start + "OPERATION {:A8} FOR {:A8}.", *message.operation)] if message.operation[1] else []
        if self.segment_id and message.routine in ("TSDEF", "SETUP", "FCWTCK", "FSGDEF"):
            return [Line(start + "SEGMENT {:A8} FOR ROUTINE {:A8}.", self.segment_id, message.routine)]
        return [Line(start + "ROUTINE {:A8}.", message.routine)] if message.routine else []

    def ratings(self) -> None:
        from ..operations.ratings.report import rating_reports

        rule, definitions = " " + "*" * 80, self.deck.rating_definitions
        self.lines += ["1", "", rule, f" *{'':27}RATING CURVE DEFINITION{'':28}*", rule]
        reports = rating_reports(definition.rating for definition in definitions if definition.rating)
        for definition in definitions:
            self.add_messages(definition.messages)
            if definition.rating:
                self.lines.append(f"0**NOTE** RATING CURVE FILE UPDATED FOR RATING CURVE {definition.name:8}.")
                stored = f"{'':11}{definition.name:8} RATING CURVE WAS DEFINED PROPERLY AND WRITTEN TO FILE."
                self.lines += [*next(reports), "", "", stored, "", "    " + "*" * 50]
        self.lines += ["", "", " " * 28 + "END OF RATING CURVE DEFINTION"]

    def definition(self, segment: Segment) -> None:
        self.segment_id, errors_before = segment.id, self.totals["error"]
        if self.deck.kind == "segments":
            self.lines += segment_box(segment)
        self.add_messages(segment.header_messages)
        self.lines += SERIES_HEADING
        for number, definition in enumerate(segment.definitions, 1):
            given = self.plan.inputs.get((segment.id, definition.key)) if definition.data_type else None
            self.lines += series_rows(number, definition, given, self.plan.period)
            self.add_messages([*definition.messages, *(given.opening_messages if given else ())])
        self.lines += ["0" + "*" * 70, "1DEFINITION OF THE OPERATIONS TABLE:"]
        self.add_messages(segment.table_messages)
        self.operations_table(segment)
        if self.deck.kind != "segments":
            return
        self.add_messages(segment.transfer_messages)
        if self.totals["error"] > errors_before:
            self.lines.append("0**NOTE** SEGMENT DEFINITION ENDED BECAUSE ERRORS WERE ENCOUNTERED.")
        else:
            done = "REDEFINED" if segment.redefinition else "DEFINED"
            self.lines.append(Line("0**NOTE** SEGMENT {:A8} SUCCESSFULLY {}.", segment.id, done))

    def operations_table(self, segment: Segment) -> None:
        if self.deck.kind == "mcp3":
            self.lines += _between_rules("THE OPERATIONS USED FOR THIS SEGMENT ARE AS FOLLOWS.", 52, indent=20)
        self.lines += ["0", *operation_reports(segment, self.style)]
        self.lines += _between_rules("THIS IS THE END OF THE OPERATIONS TABLE FOR THIS SEGMENT.", 60)
        listed = (step.operation.listed_interval for step in segment.steps if step.operation)
        interval = lcm(*listed, *(hours for step in segment.steps for hours in step.intervals))
        self.lines.append(
            Line("0THE MINIMUM TIME INTERVAL FOR WHICH THIS SEGMENT CAN BE EXECUTED IS {:I2} HOURS.", interval)
        )
        self.add_messages(segment.closing_messages)
        counts = (len(segment.steps), sum(step.inserted for step in segment.steps))
        count_line = " NUMBER OF OPERATIONS: {:3} INCLUDING {:2} AUTOMATIC INSERTS OF CERTAIN OPERATIONS".format(
            *counts
        )
        self.lines += [" " + "*" * 78, count_line, " " + "*" * 78]

    def displays(self, result: SegmentResult) -> None:
        self.segment_id = result.segment.id
        displays = result.workspace.displays
        if not result.workspace.period.is_forecast:  # all operations print for one month before any does for the next
            displays = sorted(displays, key=lambda display: display.span.offset)
        for _, content in displays:
            if not isinstance(content, Message):
                with np.errstate(all="ignore"):
                    self.lines += content()
                continue
            self.add_messages([content])
            if content.severity == "error":
                self.add_messages([Message("error", "", legacy=(_STOPPED.format("AN OPERATION"),))])
                return

    def summary(self) -> list[AnyLine]:
        errors, warnings = self.totals["error"], self.totals["warning"]
        total = "TOTAL " if self.deck.kind == "mcp3" else ""
        return [
            *[""] * 5,
            "0" + "*" * 132,
            "0               SUMMARY OF ERRORS AND WARNINGS FOR THIS RUN:",
            f"{'':26}{total}NUMBER OF ERRORS={errors:6}",
            f"{'':26}{total}NUMBER OF WARNINGS={warnings:4}",
            "0               NATIONAL WEATHER SERVICE   -   RIVER FORECAST SYSTEM",
            f"0               COMPLETION CODE={8 if errors else 4 if warnings else 0:2}",
            "0" + "*" * 132,
        ]


def _between_rules(text: str, width: int, indent: int = 0) -> list[str]:
    return ["0" + " " * indent + line for line in ("*" * width, text, "*" * width)]


def _title_box(title: str, period: Period | None) -> list[str]:
    span = ""
    if period and period == period.whole_months():
        first, last = (f"{_MONTHS[day.month - 1]}/{day.year}" for day in (period.first, period.last))
        span = f"     PERIOD USED FOR THIS RUN -- {first} TO {last}"
    elif period:
        span = f"PERIOD USED FOR THIS RUN -- {period.first.month:2}/{period.first:%d/%Y} TO {period.last:%m/%d/%Y}"
    rules = [" " * 11 + "*" * 100] * 2
    return [*rules, *(f"{'':11}*****     {text:85}*****" for text in ("", "", title, "", "", span, "", "")), *rules]
