"""Writing the files of a run's output folder."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..cards.lines import render
from ..core.clock import Clock
from ..core.messages import InputError, Location, Message, has_errors
from ..deck.formats.punch import punch_deck
from ..deck.model import Deck, SeriesDefinition
from ..deck.result_names import CARRYOVER, LISTING, SERIES_FOLDER
from ..engine.execute import Outcome
from ..engine.output_names import name_clashes, output_name
from ..files.finding import search_folder
from ..files.locking import locked
from ..files.output_folder import replace_results, writer_for
from ..files.staging import WriteError
from ..files.writing import Contents, safe_name, same_file, staged
from ..series.datacard.writer import datacard_text
from ..series.series import TimeSeries
from ..series.table.writer import csv_text
from .listing import listing_text

REPORT = "report.html"
PUNCHED_PLOTS = "punched-plots.txt"

Write = Callable[[Contents, Iterable[Path]], None]


@dataclass
class Written:
    """The files that were written, and the messages from making them."""

    paths: list[Path] = field(default_factory=list)
    messages: list[Message] = field(default_factory=list)
    carryover_rounded: bool = False


def write_run(
    outcome: Outcome,
    folder: Path,
    *,
    save_all: bool = False,
    html: bool = False,
    extra: Mapping[Path, str] | None = None,
    other_inputs: Iterable[Path] = (),
    write: Write | None = None,
) -> Written:
    """Write all of a run's files in place of an earlier run's or, after any error, the listing alone.

    `extra` are further files to write with them. `write`, if given, gets the files instead of the disk. Errors do not
    raise: they are among the messages.
    """
    inputs, extra = [*outcome.plan.files(), *other_inputs], extra or {}
    written = Written(messages=name_clashes(outcome.plan.deck))

    def try_to_store(contents: Contents, results: Mapping[str, Iterable[Path]]) -> bool:
        """Write the files. False means that they were refused as input errors, which the listing should report."""
        try:
            written.messages += _store(contents, folder, results, inputs, write)
        except InputError as fault:
            written.messages += fault.messages
            return isinstance(fault, WriteError)  # as on a full disk: the earlier listing stays with its results
        written.paths += contents
        return True

    if not has_errors([*outcome.messages, *written.messages]):
        series = _output_series(outcome, folder, written.messages)
        contents = {
            folder / LISTING: listing_text(outcome),
            **series,
            **_carryover_and_csv_files(outcome, folder, save_all, written),
        }
        _add_punched_plots(outcome, folder, contents, written.messages)
        if html:
            _add_report(outcome, folder, contents, written.messages)
        written.messages += [*_link_errors(series, folder), *_name_clash_errors(contents, extra)]
        # Decks may share a folder, as they did the legacy's; so one deck's run never removes another's series.
        results = {"run": contents.keys() - series, writer_for("run", outcome.plan.deck.path): series.keys()}
        if not has_errors(written.messages) and try_to_store({**contents, **extra}, results):
            return written
    try_to_store({folder / LISTING: listing_text(outcome, written.messages)}, {})
    return written


def _store(
    contents: Contents, folder: Path, results: Mapping[str, Iterable[Path]], inputs: list[Path], write: Write | None
) -> list[Message]:
    if write:
        write(contents, inputs)
        return []
    with locked(folder), staged(contents, inputs) as staging:
        if results:
            return replace_results(staging, folder, results, inputs, _possible_earlier_results(folder))
        staging.put_in_place()
        return []


def _possible_earlier_results(folder: Path) -> Iterator[Path]:
    if os.path.isfile(folder / LISTING):
        yield from (*folder.glob(REPORT), *search_folder(folder / SERIES_FOLDER).files)


def _add_report(outcome: Outcome, folder: Path, contents: dict[Path, str], messages: list[Message]) -> None:
    from .html.report import report_html  # a plain run does not need it

    messages += _reserved_name_errors(outcome, REPORT, "the HTML report")
    contents[folder / REPORT] = report_html(outcome, messages)


def _add_punched_plots(outcome: Outcome, folder: Path, contents: dict[Path, str], messages: list[Message]) -> None:
    """Add the plots that PLOT-TUL sends to the punch, if there are any: for each segment, call by call."""
    plots = [
        plot for result in outcome.results for _, plot in sorted(result.workspace.punched, key=lambda one: one[0].begin)
    ]
    if plots:
        messages += _reserved_name_errors(outcome, PUNCHED_PLOTS, "the punched plots")
        lines = (render(line, outcome.options.compat) for plot in plots for line in plot())
        contents[folder / PUNCHED_PLOTS] = "".join(line + "\n" for line in lines)


def _reserved_name_errors(outcome: Outcome, name: str, owner: str) -> Iterator[Message]:
    for segment in outcome.plan.deck.segments:
        for definition in segment.series.values():
            if definition.is_output and os.path.normpath(output_name(definition)).lower() == name:
                text = f"{output_name(definition)} is also the file of {owner}."
                yield Message("error", text, definition.file_place, "Give each output its own name.")


def _link_errors(series: Iterable[Path], folder: Path) -> Iterator[Message]:
    """Errors for output files that a linked folder would put outside `folder`. A deck's names are not trusted."""
    root, text = os.path.realpath(folder), "A link would take this file out of the output folder."
    for path in series:
        if not Path(os.path.realpath(path.parent)).is_relative_to(root):
            yield Message("error", text, Location(str(path)), "Remove the link.")


def _name_clash_errors(contents: Iterable[Path], extra: Mapping[Path, str]) -> Iterator[Message]:
    for path in contents:
        if any(same_file(path, other) for other in extra):
            yield Message("error", "Two outputs have this name.", Location(str(path)), "Give each its own name.")


def _output_series(outcome: Outcome, folder: Path, messages: list[Message]) -> dict[Path, str]:
    return {
        folder / output_name(definition): _output_text(
            result.series(key), definition, result.workspace.period.clock, messages
        )
        for result in outcome.results
        for key, definition in result.segment.series.items()
        if definition.is_output
    }


def _carryover_and_csv_files(outcome: Outcome, folder: Path, save_all: bool, written: Written) -> dict[Path, str]:
    cards, losses = punch_deck(outcome.final_deck, outcome.options.compat)
    contents, written.carryover_rounded = {folder / CARRYOVER: cards}, bool(losses)
    written.messages += _unreadable_cards_warning(losses, folder / CARRYOVER)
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


def _unreadable_cards_warning(losses: list[Message], path: Path) -> list[Message]:
    """One warning if the punched deck could not be read again. Rounding alone is usual, and gets none."""
    unreadable = [loss.text for loss in losses if "cannot be read back" in loss.text]
    if not unreadable:
        return []
    text = unreadable[0] + (f" The same holds for {len(unreadable) - 1} more." if unreadable[1:] else "")
    return [Message("warning", text, Location(str(path)), "For an exact restart, use --save-state.")]


def _output_text(series: TimeSeries, definition: SeriesDefinition, clock: Clock, messages: list[Message]) -> str:
    place = definition.file_place
    if series.values_per_step > 1:
        text = (
            f"DATACARD holds one value per interval, so only the first of {definition.key}'s"
            f" {series.values_per_step} is written."
        )
        messages.append(Message("warning", text, place, "Use --save-all for all of them."))
        series = replace(series, values=series.values[:, 0])
    text = datacard_text(series, definition.value_format, clock)
    if "*" * definition.value_format.width in text.split("\n", 7)[7]:
        warning = f"Some values of {definition.key} do not fit {definition.value_format}, and are written as asterisks."
        messages.append(Message("warning", warning, place, "Give a wider format from column 72 of the file card."))
    return text
