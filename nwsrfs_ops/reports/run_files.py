"""The files of a run's output folder."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..cards.files import safe_name, same_file, write_files
from ..cards.messages import InputError, Location, Message, has_errors
from ..cards.staging import WriteError
from ..deck.model import Deck, SeriesDefinition
from ..deck.punch import punch_deck
from ..engine.execute import Outcome
from ..engine.output_names import CARRYOVER, LISTING, SERIES_FOLDER, name_clashes, output_name
from ..series.csv_file import csv_text
from ..series.datacard.writer import datacard_text
from ..series.series import TimeSeries
from .listing import listing_text

REPORT = "report.html"

Write = Callable[[Mapping[Path, str | bytes], Iterable[Path]], None]


@dataclass
class Written:
    """The files that were written, and the messages from making them."""

    paths: list[Path] = field(default_factory=list)
    messages: list[Message] = field(default_factory=list)
    refused: bool = False  # by the system, as on a full disk


def write_run(
    outcome: Outcome,
    folder: Path,
    *,
    save_all: bool = False,
    html: bool = False,
    extra: Mapping[Path, str] | None = None,
    other_inputs: Iterable[Path] = (),
    write: Write = write_files,
) -> Written:
    """Write all of a run's files or, after any error, the listing alone. Faults do not raise."""
    inputs = [*outcome.plan.files(), *other_inputs]
    written = Written(messages=name_clashes(outcome.plan.deck))
    if not has_errors([*outcome.messages, *written.messages]):
        contents = _results(outcome, folder, save_all, written.messages)
        contents = {folder / LISTING: listing_text(outcome), **contents}
        if html:
            _add_report(outcome, folder, contents, written.messages)
        written.messages += _misplaced(contents, extra or {}, folder)
        if not has_errors(written.messages) and _write(write, {**contents, **(extra or {})}, inputs, written):
            return written
    if not written.refused:  # else the earlier listing stays with the earlier results
        _write(write, {folder / LISTING: listing_text(outcome, written.messages)}, inputs, written)
    return written


def _add_report(outcome: Outcome, folder: Path, contents: dict[Path, str], messages: list[Message]) -> None:
    from .html.report import report_html  # a plain run does not need it

    for segment in outcome.plan.deck.segments:
        for definition in segment.series.values():
            if definition.is_output and os.path.normpath(output_name(definition)).lower() == REPORT:
                text = f"{output_name(definition)} is also the file of the HTML report."
                messages.append(Message("error", text, definition.file_place, "Give each output its own name."))
    contents[folder / REPORT] = report_html(outcome, messages)


def _write(write: Write, contents: Mapping[Path, str], inputs: list[Path], written: Written) -> bool:
    try:
        write(contents, inputs)
    except InputError as fault:
        written.messages += fault.messages
        written.refused = isinstance(fault, WriteError)
        return False
    written.paths += contents
    return True


def _misplaced(contents: Mapping[Path, str], extra: Mapping[Path, str], folder: Path) -> Iterable[Message]:
    root = os.path.realpath(folder)
    for path in contents:
        if not Path(os.path.realpath(path.parent)).is_relative_to(root):
            yield Message(
                "error",
                "A link would take this file out of the output folder.",
                Location(str(path)),
                "Remove the link.",
            )
        if any(same_file(path, other) for other in extra):
            yield Message("error", "Two outputs have this name.", Location(str(path)), "Give each its own name.")


def _results(outcome: Outcome, folder: Path, save_all: bool, messages: list[Message]) -> dict[Path, str]:
    contents = {}
    for result in outcome.results:
        for key, definition in result.segment.series.items():
            if definition.is_output:
                contents[folder / output_name(definition)] = _output_text(result.series(key), definition, messages)
    contents[folder / CARRYOVER], losses = punch_deck(outcome.final_deck, outcome.options.compat)
    messages += _one_warning(losses, folder / CARRYOVER)
    # Bare operations name no OUTPUT series, so what they compute would otherwise be lost.
    if save_all or outcome.plan.deck.kind == "operations":
        computed = {str(key) for result in outcome.results for stored in result.written for key in stored}
        for name, series in outcome.named_series().items():
            if save_all or name in computed:
                contents[folder / SERIES_FOLDER / _series_path(name, outcome.plan.deck)] = csv_text([series])
    return contents


def _series_path(name: str, deck: Deck) -> Path:
    for segment in deck.segments:
        if segment.id and name.startswith(f"{segment.id}/"):
            return Path(safe_name(segment.id), safe_name(name.removeprefix(f"{segment.id}/") + ".csv"))
    return Path(safe_name(f"{name}.csv"))


def _one_warning(losses: list[Message], path: Path) -> list[Message]:
    if not losses:
        return []
    losses = sorted(losses, key=lambda loss: "cannot be read back" not in loss.text)
    others = f" {len(losses) - 1} more operations lose digits too." if len(losses) > 1 else ""
    return [Message("warning", losses[0].text + others, Location(str(path)), "For an exact restart, use --save-state.")]


def _output_text(series: TimeSeries, definition: SeriesDefinition, messages: list[Message]) -> str:
    place = definition.file_place
    if series.values_per_step > 1:
        text = (
            f"DATACARD holds one value per interval, so only the first of {definition.key}'s"
            f" {series.values_per_step} is written."
        )
        messages.append(Message("warning", text, place, "Use --save-all for all of them."))
        series = replace(series, values=series.values[:, 0])
    text = datacard_text(series, definition.value_format)
    if "*" * definition.value_format.width in text.split("\n", 7)[7]:
        warning = f"Some values of {definition.key} do not fit {definition.value_format}, and are written as asterisks."
        messages.append(Message("warning", warning, place, "Give a wider format from column 72 of the file card."))
    return text
