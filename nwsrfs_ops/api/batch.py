"""Batches, for Python programs."""

from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path

import pandas as pd

from ..core.compat import Compat
from ..core.messages import Location, Message, input_error, shown
from ..studies.batch.driver import DeckRow, Summary, output_conflict, run_all
from ..studies.batch.settings import Settings
from .arguments import When, as_path, as_paths, as_timing, check_jobs, run_options, series_key
from .series import FilePath


class Batch:
    """What happened to each deck of a batch. Made by `run_batch`."""

    def __init__(self, summary: Summary, messages: list[Message]) -> None:
        self._summary, self._messages = summary, messages

    def __repr__(self) -> str:
        statuses = Counter(row.status for row in self._summary.rows.values())
        return f"<Batch: {', '.join(f'{count} {status}' for status, count in statuses.items())}>"

    @property
    def succeeded(self) -> bool:
        """Whether every deck ran or was already done."""
        return self._summary.succeeded

    @property
    def messages(self) -> list[Message]:
        """The errors and warnings of all the decks that were run."""
        return shown(self._messages)

    def to_frame(self) -> pd.DataFrame:
        """A row for each deck, by the name of its folder, with `deck`, `folder`, `status`, `warnings` and `remark`."""
        rows = self._summary.rows
        return pd.DataFrame(list(rows.values()), pd.Index(list(rows), name="name"), DeckRow._fields)


def run_batch(
    decks: FilePath | Iterable[FilePath],
    out: FilePath,
    *,
    inputs: Mapping[str, FilePath] | None = None,
    start: When | None = None,
    end: When | None = None,
    last_observed: When | None = None,
    utc_offset: float | None = None,
    day_ends: int = 24,
    data_dir: FilePath | None = None,
    data_types: FilePath | None = None,
    state: FilePath | None = None,
    save_all: bool = False,
    save_state: bool = False,
    force: bool = False,
    compat: Compat = "manual",
    volume_tolerance: float = 0.025,
    jobs: int | None = 1,
    scheduler: str | None = None,
) -> Batch:
    """Run many decks, each after those upstream of it, as the `batch` command does.

    A deck that fails does not raise. Raises InputError if the batch cannot start. The arguments that are not listed
    here are those of `read_deck` and `Deck.run`, and apply to every deck.

    Args:
        decks: one or several decks' files, or folders of them.
        out: the folder in which each deck gets a folder for its results.
        inputs: by ID.TYPE.DT, a file for that input of every deck that has it.
        state: the folder of an earlier batch with `save_state`, from whose states the decks start.
        save_all: also write every series as CSV.
        save_state: write each deck's exact carryover as state.json.
        force: also run the decks that are already done.
        jobs: the number of worker processes; 1 is this process, and None one for each core.
        scheduler: the address of a Dask scheduler whose workers are used instead.
    """
    check_jobs(jobs)
    paths = as_paths(decks)
    settings = Settings(
        Path(out),
        run_options(compat, volume_tolerance),
        {series_key(name): Path(file) for name, file in (inputs or {}).items()},
        data_dir=as_path(data_dir),
        data_types=as_path(data_types),
        timing=as_timing(start, end, last_observed, utc_offset, day_ends),
        save_all=bool(save_all),
        save_state=bool(save_state),
        load_state=as_path(state),
        force=force,
    )
    if conflict := output_conflict(paths, settings):
        raise input_error(f"{conflict}.", Location(str(out)))
    messages: list[Message] = []
    return Batch(run_all(paths, settings, messages.extend, jobs, scheduler), messages)
