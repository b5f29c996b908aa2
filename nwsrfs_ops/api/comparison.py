"""Comparisons, for Python programs."""

from os import PathLike
from pathlib import Path

import pandas as pd

from ..compare import result as findings
from ..compare.html.page import comparison_page
from ..compare.outcomes import compare_outcomes
from ..compare.paths import compare_paths, compared_files, folder_around
from ..compare.precision import as_printed
from ..compare.result import Difference, LineDifference, OperationName, SeriesDifference, Tolerance
from ..compare.series import compare_series
from ..core.clock import Clock
from ..core.messages import Location, Message, input_error, shown
from ..files.writing import write_files
from ..series.formats import read_series_file
from ..series.series import TimeSeries
from .result import Result
from .series import FilePath, Frame, traces_from_pandas

_COLUMNS = {
    **dict.fromkeys(("kind", "file", "series", "message", "units"), "string"),
    **dict.fromkeys(("count", "missing", "compared"), "Int64"),
    **{"first_time": "datetime64[s]", "first_a": "float64", "first_b": "float64"},
    **{"largest_time": "datetime64[s]", "largest_a": "float64", "largest_b": "float64"},
    **{"operation": "string", "line_a": "Int64", "line_b": "Int64", "text_a": "string", "text_b": "string"},
}


class Comparison:
    """The differences between A and B. Made by `compare_outputs`."""

    def __init__(self, found: findings.Comparison, tolerance: Tolerance, paths: list[Path], inputs: list[Path]) -> None:
        self._found, self._tolerance, self._paths, self._inputs = found, tolerance, paths, inputs

    def __repr__(self) -> str:
        return f"<Comparison: {self._found.summary()}>"

    def __bool__(self) -> bool:
        raise TypeError("a Comparison is neither true nor false; ask for its `same`")

    @property
    def same(self) -> bool:
        """Whether A and B agree within the tolerance."""
        return self._found.same

    @property
    def first_operation(self) -> OperationName | None:
        """For two runs of one deck, the first operation whose output differs: `identifier`, `name` and `segment`."""
        return self._found.first_operation

    @property
    def messages(self) -> list[Message]:
        """The warnings and notes from reading A and B."""
        return shown(self._found.messages)

    def report(self) -> str:
        """The text that the `compare` command prints."""
        return self._found.report()

    def to_frame(self) -> pd.DataFrame:
        """A row for each series, line or file that differs. A column that does not apply to a row is missing there."""
        return pd.DataFrame(list(map(_row, self._found.differences)), columns=list(_COLUMNS)).astype(_COLUMNS)

    def to_html(self) -> str:
        """The page that shows where A and B part. Raises InputError if it has charts and Plotly is missing."""
        return comparison_page(self._found, self._tolerance)

    def save_html(self, path: FilePath) -> None:
        """Write that page, but not over a compared file or into a compared folder. Raises InputError."""
        if folder := folder_around(Path(path), self._paths):
            text = f"The page would be inside {folder}, which is compared."
            raise input_error(text, Location(str(path)), "Write it somewhere else.")
        write_files({Path(path): self.to_html()}, [*compared_files(self._paths), *self._inputs])


def compare_outputs(
    a: "FilePath | Result | Frame",
    b: "FilePath | Result | Frame",
    *,
    rtol: float | None = None,
    atol: float | None = None,
    utc_offset: float | None = None,
    day_ends: int = 24,
) -> Comparison:
    """Compare two files, two folders, two results, or a pandas object with another or with a series file.

    Differences do not raise. Raises InputError if a side cannot be read or has nothing to compare.

    Args:
        a: the expected side.
        b: the side that is compared with it.
        rtol: the share of each value in A that is allowed too.
        atol: the amount that is allowed, in A's units; by default a file's printed precision, and none in memory.
        utc_offset: the hours from UTC of series without a zone. Those with one are moved to it.
        day_ends: the hour at which the days of a file without times, such as DATACARD, end.
    """
    tolerance, names, clock = Tolerance(rtol, atol), (_name(a), _name(b)), Clock(utc_offset, day_ends)
    paths = [Path(side) for side in (a, b) if isinstance(side, str | PathLike)]
    if len(paths) == 2:
        return Comparison(compare_paths(paths[0], paths[1], tolerance, clock), tolerance, paths, [])
    if isinstance(a, Result) and isinstance(b, Result):
        found = compare_outcomes(a._outcome, b._outcome, tolerance, names)
        return Comparison(found, tolerance, [], [*a._outcome.plan.files(), *b._outcome.plan.files()])
    if isinstance(a, Result) or isinstance(b, Result):
        raise TypeError(
            "a Result is compared only with another; take one of its series, or save it and give its folder"
        )
    found = compare_series(_traces(a, "A", clock), _traces(b, "B", clock), tolerance, names)
    return Comparison(found, tolerance, paths, [])


def _name(side: "FilePath | Result | Frame") -> str:
    if isinstance(side, Result):
        return f"a run of {side._outcome.plan.deck.path}"
    return str(Path(side)) if isinstance(side, str | PathLike) else f"a pandas {type(side).__name__}"


def _traces(side: "FilePath | Frame", letter: str, clock: Clock) -> list[TimeSeries]:
    if isinstance(side, str | PathLike):
        return as_printed(read_series_file(Path(side), clock=clock), Path(side))
    return traces_from_pandas(side, letter, clock)


def _row(found: Difference) -> dict[str, object]:
    row: dict[str, object] = {"kind": found.kind, "file": found.file or None, "message": found.text}
    if isinstance(found, SeriesDifference):
        row |= {"series": found.series or None, "units": found.units or None}
        row |= {"count": found.count, "missing": found.missing, "compared": found.a.size}
        for name, point in (("first", found.first), ("largest", found.largest)):
            if point:
                row |= {f"{name}_time": point.time, f"{name}_a": point.a, f"{name}_b": point.b}
    elif isinstance(found, LineDifference):
        row |= dict(zip(("line_a", "line_b", "text_a", "text_b"), (*found.numbers, *found.lines), strict=True))
        row["operation"] = str(found.operation) if found.operation else None
    return row
