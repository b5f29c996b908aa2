"""The page of `run --html`."""

from collections.abc import Iterable, Iterator

import numpy as np

from ...cards.keys import SeriesKey
from ...cards.messages import Message, shown
from ...engine.execute import Outcome, SegmentResult
from .flow import flow_parts
from .page import Part, Section, page, paragraph, preformatted, subheading
from .panels import COLOURS, Trace, Unit, panel
from .parameters import parameter_parts
from .snow import snow_parts

_MOST_MESSAGES = 500


def report_html(outcome: Outcome, file_messages: Iterable[Message] = ()) -> str:
    """The report of a run that had no errors. `file_messages` are those from making its other files."""
    deck, messages = outcome.plan.deck, shown([*outcome.messages, *file_messages])
    warnings = sum(message.severity == "warning" for message in messages)
    facts = (
        f"{deck.path.name}, run from {outcome.plan.period} with --compat {outcome.options.compat}."
        f" {warnings or 'No'} warning{'s' * (warnings != 1)}."
    )
    sections = [Section("", paragraph(facts))]
    for segment, result in zip(deck.segments, outcome.results, strict=True):
        with np.errstate(all="ignore"):
            parts = [*snow_parts(segment, result), *flow_parts(result)] or list(_other_series(result))
        heading = f"Segment {segment.id}" if segment.id else ""
        sections.append(Section(heading, *parts or [paragraph("There are no series to show.")]))
    sections.append(Section("Warnings", *_messages(messages)))
    sections.append(Section("Parameters", *_parameters(outcome)))
    return page(deck.title.strip() or deck.path.name, sections)


def _other_series(result: SegmentResult) -> Iterator[Part]:
    """For a segment with neither snow nor flow: all its series, by unit."""
    workspace = result.workspace
    by_unit: dict[str, list[Trace]] = {}
    for key in result.segment.series:
        if key in workspace.series:
            by_unit.setdefault(workspace.data_types[key].units, []).extend(_columns(result, key))
    for code, traces in by_unit.items():
        unit = Unit(code, workspace.english)
        for start in range(0, len(traces), len(COLOURS)):
            some = [trace._replace(colour=colour) for trace, colour in zip(traces[start:], COLOURS, strict=False)]
            yield panel(f"Series in {unit}", "", unit, workspace.period, some)


def _columns(result: SegmentResult, key: SeriesKey) -> Iterator[Trace]:
    values, span = result.workspace.series[key], result.workspace.data_types[key].time_scale != "INST"
    for number, column in enumerate(values.reshape(len(values), -1).T, 1):
        name = f"{key}, value {number}" if values.ndim > 1 else str(key)
        yield Trace(name, column, key.interval, "", "steps" if span else "line", span)


def _messages(messages: list[Message]) -> Iterator[Part]:
    for message in messages[:_MOST_MESSAGES]:
        yield paragraph(message.heading())
        if details := message.details():
            yield preformatted("\n".join(line[2:] for line in details))
    if len(messages) > _MOST_MESSAGES:
        yield paragraph(f"{len(messages) - _MOST_MESSAGES} more messages are not shown.")
    if not messages:
        yield paragraph("None.")


def _parameters(outcome: Outcome) -> Iterator[Part]:
    state = " The run started from a saved state, not from the carryover shown here." * outcome.plan.from_state
    yield paragraph(f"As the deck gives them. The listing has the values after defaults and limits.{state}")
    for segment in outcome.plan.deck.segments:
        if len(outcome.plan.deck.segments) > 1:
            yield subheading(f"Segment {segment.id}")
        yield from parameter_parts(segment)
