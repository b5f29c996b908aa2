"""A finished run, for Python programs."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date, datetime
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING
from warnings import warn

from ..core.messages import Message, raise_errors, shown
from ..core.period import Period
from ..deck.formats.punch import punch_deck
from ..engine.execute import Outcome
from ..engine.run_states import state_of_run
from ..engine.state import state_text
from ..files.writing import write_files
from ..hydro.scores import Scores, scores
from ..reports.listing import listing_text
from ..reports.run_files import write_run
from ..series.series import TimeSeries
from .arguments import When, as_moment
from .series import FilePath, Frame, to_pandas

if TYPE_CHECKING:
    import pandas as pd


class Result(Mapping[str, Frame]):
    """Every series of a run by its name, `result["CEDAR.RSEL.6"]`, in standard metric units. Made by `Deck.run`."""

    def __init__(self, outcome: Outcome, period: Period) -> None:
        self._outcome, self._period = outcome, period

    @cached_property
    def _series(self) -> dict[str, TimeSeries]:
        return self._outcome.named_series()

    def __contains__(self, name: object) -> bool:
        return name in self._series

    def __getitem__(self, name: str) -> Frame:
        if name not in self._series:
            raise KeyError(f"{name!r} is not among the run's series: {', '.join(self._series)}")
        return to_pandas(replace(self._series[name], time_zone=self._outcome.plan.time_zone), name)

    def __iter__(self) -> Iterator[str]:
        return iter(self._series)

    def __len__(self) -> int:
        return len(self._series)

    def __repr__(self) -> str:
        return f"<Result of {self._outcome.plan.deck.path}, {self._period}: {', '.join(self)}>"

    @property
    def start(self) -> date:
        """The run's first day."""
        return self._period.first

    @property
    def end(self) -> date:
        """The run's last day, which is included."""
        return self._period.last

    @property
    def last_observed(self) -> datetime | None:
        """The last observed time of a forecast run, on the deck's clock; None for a historical run."""
        return self._period.last_observed

    @property
    def warnings(self) -> list[Message]:
        return [message for message in shown(self._outcome.messages) if message.severity == "warning"]

    @property
    def notes(self) -> list[Message]:
        """The remarks that need no action, such as that an hourly input was summed."""
        return [message for message in shown(self._outcome.messages) if message.severity == "note"]

    @cached_property
    def listing(self) -> str:
        """The legacy listing, as `run` writes it to listing.txt."""
        return listing_text(self._outcome)

    def to_frame(self) -> "pd.DataFrame":
        """All series side by side. One with a longer interval is NaN between its times."""
        import pandas as pd

        columns = [frame.add_prefix(f"{name}.") if frame.ndim > 1 else frame for name, frame in self.items()]
        table = pd.concat(columns, axis=1, sort=True)
        if (zone := self._outcome.plan.time_zone) is not None:
            table.attrs["time_zone"] = zone
        return table

    def scores(self, *, by_water_year: bool = False) -> "pd.DataFrame":
        """The scores that the HTML report shows, with flows in CMS: a row for each simulated flow that has an observed.

        The columns are `segment`, `simulated`, `observed` and those of `flow_scores`. With `by_water_year` there is a
        row for each year, and a column `water_year`.
        """
        import pandas as pd

        from ..reports.flow_pairs import flow_in_cms, flow_pairs, water_year_scores

        rows: list[tuple[object, ...]] = []
        for result in self._outcome.results:
            for pair in flow_pairs(result):
                keys, position = (pair.simulated, pair.observed), pair.position
                names = result.segment.id, *map(str, keys)
                simulated, observed = (flow_in_cms(result, key, position) for key in keys)
                if by_water_year:
                    years = water_year_scores(simulated, observed, self._period, keys[0].interval)
                    rows += [(*names, year, *found) for year, found in years]
                else:
                    rows.append((*names, *scores(simulated, observed)))
        columns = ["segment", "simulated", "observed", *["water_year"] * by_water_year, *Scores._fields]
        return pd.DataFrame(rows, columns=columns)

    def to_html(self) -> str:
        """The HTML report, as one page that works offline. Raises InputError if Plotly is missing."""
        from ..reports.html.report import report_html

        return report_html(self._outcome)

    def save_html(self, path: FilePath) -> None:
        """Write the HTML report. Raises InputError."""
        plan = self._outcome.plan
        write_files({Path(path): self.to_html()}, [*plan.files(), *filter(None, [plan.state_file])])

    def punch(self) -> str:
        """The deck with its carryover at the end of the run, in the legacy formats, which drop digits."""
        return punch_deck(self._outcome.final_deck, self._outcome.options.compat)[0]

    def save(self, folder: FilePath, *, save_all: bool = False, html: bool = False) -> list[Path]:
        """Write the files that the `run` command writes, and return their paths. Raises InputError.

        `save_all` adds every series as CSV, and `html` the report.
        """
        written = write_run(self._outcome, Path(folder), save_all=save_all, html=html)
        raise_errors(written.messages)
        for message in written.messages:
            if message.severity == "warning":
                warn(message.heading(), stacklevel=2)
        return written.paths

    def save_state(self, path: FilePath, *, at: When | None = None) -> None:
        """Write the exact carryover, for `Deck.run(state=path)` or `--load-state`. Raises InputError.

        It is that of the run's end, or that which the run had `at` a time or at the end of a day.
        """
        write_files({Path(path): state_text(state_of_run(self._outcome, as_moment(at)))}, self._outcome.plan.files())
