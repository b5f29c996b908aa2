"""Regression cases, for Python programs."""

from dataclasses import dataclass, field
from datetime import UTC, datetime
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from ..compare.result import Tolerance
from ..core.clock import Clock
from ..core.compat import Compat, checked_compat
from ..core.messages import Message
from ..files.writing import write_files
from ..studies.regression.cases import find_cases
from ..studies.regression.check import RegressionOptions
from ..studies.regression.driver import check_cases
from ..studies.regression.evidence import evidence_page
from ..studies.regression.junit import junit_text
from ..studies.regression.report_paths import check_junit_path, check_page_path
from ..studies.regression.summary import summary_text
from ..studies.regression.verdict import Verdict
from .arguments import check_jobs

if TYPE_CHECKING:
    import pandas as pd

_COLUMNS = {
    **dict.fromkeys(("name", "result", "compat", "origin"), "string"),
    "compared": "int64",
    **dict.fromkeys(("rtol", "atol", "largest"), "float64"),
    **dict.fromkeys(("units", "file", "place", "first_operation", "details"), "string"),
}


@dataclass(frozen=True)
class Regression:
    """The results of the regression cases in a folder.

    `cases` has a `Verdict` for each case, and `warnings` names what the search for cases had to skip.
    """

    folder: Path
    cases: list[Verdict]
    warnings: list[Message]
    _recording: bool = field(default=False, repr=False)
    _time: datetime = field(default_factory=lambda: datetime.now(UTC), repr=False)

    @property
    def passed(self) -> bool:
        return all(verdict.passed for verdict in self.cases)

    def report(self) -> str:
        """The text that the `regress` command prints."""
        return summary_text(self.cases, self._recording)

    def to_frame(self) -> "pd.DataFrame":
        """A row for each case, by its name, with its result, tolerance, largest difference and first operation."""
        import pandas as pd

        return pd.DataFrame(list(map(_row, self.cases)), columns=list(_COLUMNS)).astype(_COLUMNS).set_index("name")

    def to_html(self) -> str:
        """The page of evidence. Without Plotly it has no charts."""
        return evidence_page(self.cases, self.warnings, self.folder, self._time, self._recording)

    def save_html(self, path: str | PathLike[str]) -> None:
        """Write one page of evidence. It replaces no file but an earlier such page. Raises InputError."""
        check_page_path(Path(path), self.folder)
        write_files({Path(path): self.to_html()})

    def save_junit(self, path: str | PathLike[str]) -> None:
        """Write JUnit XML. It replaces no file but an earlier such report. Raises InputError."""
        check_junit_path(Path(path))
        write_files({Path(path): junit_text(self.cases, str(self.folder))})


def run_regression(
    folder: str | PathLike[str],
    *,
    compat: Compat = "manual",
    rtol: float | None = None,
    atol: float | None = None,
    utc_offset: float | None = None,
    day_ends: int = 24,
    record: bool = False,
    jobs: int | None = 1,
) -> Regression:
    """Run every case in `folder` and below it against its stored output, as the `regress` command does.

    A case that fails does not raise. Raises InputError if there is no case, and ValueError for a wrong argument.

    Args:
        folder: a case's folder, or a folder of cases at any depth.
        compat: the mode of the cases that do not state their own.
        rtol: the share of each stored value that is allowed too, in place of each case's own.
        atol: the amount that is allowed, in place of each case's own or of the printed precision.
        utc_offset: the standard time minus UTC, in hours, of the cases that do not state their own.
        day_ends: likewise, the hour of that time at which the day ends.
        record: store today's output in each case's recorded/ folder.
        jobs: the number of worker processes; 1 is this process, and None up to one for each core.
    """
    check_jobs(jobs)
    common = RegressionOptions(checked_compat(compat), record, Tolerance(rtol, atol), Clock(utc_offset, day_ends))
    warnings: list[Message] = []
    cases = find_cases(Path(folder), warnings)
    return Regression(Path(folder), list(check_cases(cases, common, jobs)), warnings, record)


def _row(case: Verdict) -> dict[str, object]:
    row: dict[str, object] = {name: getattr(case, name) for name in ("name", "compat", "origin", "compared")}
    row |= {"result": case.result.lower(), "rtol": case.tolerance.rtol, "atol": case.tolerance.atol}
    row |= {"first_operation": str(case.first_operation) if case.first_operation else None, "details": case.details()}
    if largest := case.largest:
        return row | {"largest": largest.size, "units": largest.units, "file": largest.file, "place": largest.place}
    return row | {"largest": 0.0 if case.passed else None}
