"""The parameter and carryover report."""

from collections.abc import Iterator

import numpy as np

from ..cards.lines import AnyLine, Line, page_text
from ..core.compat import Compat
from ..deck.formats.punch import style_of
from ..deck.model import Deck, Segment
from ..operations.framework.base import Style

_RULE = "0" + "*" * 20


def report_text(deck: Deck, compat: Compat) -> str:
    lines: list[AnyLine] = []
    if deck.ratings:
        from ..operations.ratings.report import rating_reports

        lines += (line for report in rating_reports(deck.ratings.values()) for line in report)
    for segment in deck.segments:
        lines += segment_box(segment) if len(deck.segments) > 1 else ()
        lines += operation_reports(segment, style_of(deck, compat))
    return page_text(lines, compat)


def segment_box(segment: Segment) -> Iterator[AnyLine]:
    empty = " *" + " " * 78 + "*"
    yield "1" + "*" * 80
    yield empty
    yield " *" + ("SEGMENT REDEFINITION" if segment.redefinition else " SEGMENT DEFINITION ").center(78) + "*"
    yield Line(" *                           SEGMENT NAME = {:A8}                            *", segment.id)
    yield empty
    yield " " + "*" * 80


def operation_reports(segment: Segment, style: Style) -> Iterator[AnyLine]:
    for step in segment.steps:
        if step.operation and step.operation.is_passed_over:
            continue
        banner = Line("0{:A8} OPERATION     NAME={:A8}", step.identifier, step.name)
        yield _RULE
        yield banner if style.calibration else banner + Line("     PREVIOUS NAME={:A8}", step.previous_name)
        yield _RULE
        if step.operation:
            with np.errstate(all="ignore"):
                lines = list(step.operation.report(step.carryover, style))
            yield from lines
