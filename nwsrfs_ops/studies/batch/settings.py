"""The options that apply to every deck of a batch."""

import os
import threading
from collections.abc import Iterator, Mapping
from contextlib import chdir, contextmanager
from dataclasses import asdict, dataclass, field
from pathlib import Path

from ...core.clock import DEFAULT_CLOCK
from ...core.keys import SeriesKey
from ...core.messages import Location, input_error
from ...engine.run_period import Timing
from ...files.table.options import Stamp, TableOptions, current_options, using
from ...operations.framework.run import RunOptions

_ONE_AT_A_TIME = threading.Lock()  # a Dask worker's threads share one working folder


@dataclass(frozen=True)
class Settings:
    """The options of a batch.

    `load_state` is the folder of an earlier batch. `marker` is a file in `out` that a worker must find, which shows
    that it sees the same files.
    """

    out: Path
    options: RunOptions = field(default_factory=RunOptions)
    bindings: Mapping[SeriesKey, Path] = field(default_factory=dict)
    data_dir: Path | None = None
    data_types: Path | None = None
    timing: Timing = field(default_factory=Timing)
    save_all: bool = False
    save_state: bool = False
    load_state: Path | None = None
    force: bool = False
    working_folder: Path = field(default_factory=Path.cwd)
    marker: Path | None = None
    tables: TableOptions = field(default_factory=current_options)

    def described(self) -> dict[str, str]:
        """The options that affect the results, as text for a record. Those that name files are among its inputs."""
        start, end, last_observed, clock = self.timing
        named: dict[str, object] = {
            "start": start,
            "end": end,
            "save_all": self.save_all,
            "save_state": self.save_state,
        }
        # The others are left out at their defaults, so that a record from a release without them still fits.
        named |= {"last_observed": last_observed} if last_observed else {}
        named |= asdict(clock) if clock != DEFAULT_CLOCK else {}
        return {name: str(value) for name, value in (named | self.options._asdict()).items()} | self.tables.described()

    @contextmanager
    def in_working_folder(self) -> Iterator[None]:
        """Change to the user's working folder, so that relative paths mean the same in a worker. Raises InputError."""
        for needed in (self.working_folder, self.marker):
            if needed and not os.path.exists(needed):
                hint = "Mount the decks, the data and the output folder at the same paths on every worker."
                place = Location(str(self.out if needed == self.marker else needed))
                raise input_error("A worker does not see this folder.", place, hint)
        # A deck may read another's results, whose stamps are ends whatever those of the user's files are.
        results: dict[Path, Stamp] = {self.working_folder / self.out: "end"}
        with _ONE_AT_A_TIME, chdir(self.working_folder), using(self.tables.with_stamps_of(results)):
            yield
