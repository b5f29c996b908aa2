"""The HTML report of a run."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...core.keys import SeriesKey
from ...core.messages import Message, shown
from ...core.period import Period, stamp
from ...core.zones import zone_name
from ...deck.model import Deck, Segment
from ...engine.execute import Outcome, SegmentResult
from ..flow_pairs import flow_pairs
from ..gages import gages_of
from .flow import flow_parts
from .gage import gage_parts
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
        f"{_about_the_clock(outcome.plan.period)} {warnings or 'No'} warning{'s' * (warnings != 1)}."
    )
    sections = [Section("", paragraph(facts))]
    for segment, result in zip(deck.segments, outcome.results, strict=True):
        with np.errstate(all="ignore"):
            parts = list(_charts(deck, segment, result)) or list(_other_series(result))
        heading = f"Segment {segment.id}" if segment.id else ""
        sections.append(Section(heading, *parts or [paragraph("There are no series to show.")]))
    sections.append(Section("Warnings", *_messages(_without_folders(messages, outcome.plan.files()))))
    sections.append(Section("Parameters", *_parameters(outcome)))
    return page(deck.title.strip() or deck.path.name, sections)


def _about_the_clock(period: Period | None) -> str:
    assert period, "a run without a period has failed"
    text, clock = "", period.clock
    if period.last_observed:
        text += f" It is a forecast, last observed at {stamp(period.last_observed)}."
    if clock.utc_offset is not None:
        text += f" Times are in {zone_name(clock.utc_offset)}."
    return text + (f" Days end at {clock.day_ends:02}:00." if clock.day_starts else "")


def _charts(deck: Deck, initial: Segment, result: SegmentResult) -> Iterator[Part]:
    """The charts of a segment's snow, gages and other flows. A forecast is read for its gages, so they come first."""
    at_gages: list[Part] = []
    pairs, drawn = flow_pairs(result), set[SeriesKey]()
    for gage in gages_of(result, deck.ratings):
        keys = {one.key for one in gage.hydrographs}
        own = [pair for pair in pairs if {pair.simulated, pair.observed} <= keys]
        at_gages += gage_parts(result, gage, own)
        pairs, drawn = [pair for pair in pairs if pair not in own], drawn | keys
    snow = list(snow_parts(initial, result))
    yield from (*at_gages, *snow) if result.workspace.period.is_forecast else (*snow, *at_gages)
    yield from flow_parts(result, pairs, drawn)


def _other_series(result: SegmentResult) -> Iterator[Part]:
    """Charts of all a segment's series, by unit, for one that has no snow, flow or stage."""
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
    for number, column in enumerate(np.atleast_2d(values.T), 1):
        name = f"{key}, value {number}" if values.ndim > 1 else str(key)
        yield Trace(name, column, key.interval, "", "steps" if span else "line", span)


def _without_folders(messages: list[Message], inputs: list[Path]) -> list[Message]:
    """The messages with short file names, so that a run gives the same page in any folder."""
    places = (Path(message.location.file) for message in messages if message.location)
    short = _short_names({*inputs, *places})
    paths = re.compile("|".join(map(re.escape, sorted(short, key=len, reverse=True))))

    def shortened(text: str) -> str:
        return paths.sub(lambda match: short[match[0]], text)

    return [
        replace(
            message,
            text=shortened(message.text),
            hint=shortened(message.hint),
            location=message.location and message.location._replace(file=shortened(message.location.file)),
        )
        for message in messages
    ]


def _short_names(paths: set[Path]) -> dict[str, str]:
    """Each file's name, with only as many of its folders as tell it from the others."""
    endings = {path: ["/".join(path.parts[-n:]) for n in range(1, len(path.parts) + 1)] for path in paths if path.parts}
    uses = Counter(ending for some in endings.values() for ending in some)
    return {str(path): next((end for end in some if uses[end] == 1), some[-1]) for path, some in endings.items()}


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
