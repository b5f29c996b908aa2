"""Ensembles, for Python programs."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from numbers import Integral
from os import PathLike
from pathlib import Path
from typing import Literal, TypeAlias, cast
from warnings import warn

import numpy as np
import pandas as pd

from ..core.compat import Compat
from ..core.messages import InputError, Message, input_error, shown
from ..deck.parameters.given import Parameters, by_parameter
from ..deck.parameters.index import ParameterIndex
from ..engine.parameter_sets import ParameterSet
from ..series.series import TimeSeries
from ..studies.ensemble.driver import run_members
from ..studies.ensemble.members import Member, MemberResult
from ..studies.ensemble.output.files import EnsembleFiles
from ..studies.ensemble.output.quantiles import DEFAULT_PROBABILITIES, checked_probabilities, quantile_name, quantiles
from ..studies.ensemble.output.traces import FORMATS
from ..studies.ensemble.planning import EnsemblePlan, Years, error_in_set, is_esp, plan_ensemble
from ..studies.workers import open_workers
from .arguments import When, as_timing, check_jobs, run_options
from .deck import Deck, read_deck
from .result import Result
from .run_inputs import Inputs, run_request, warn_of_pandas_inputs
from .series import FilePath, time_index

ParameterSets: TypeAlias = FilePath | pd.DataFrame | Mapping[str, Parameters] | Sequence[Parameters]
_LONG_FORM = ["operation", "name", "parameter", "value"]


class Ensemble(Mapping[str, pd.DataFrame]):
    """The traces of each series by its name, `ensemble["CEDAR.SQIN.6"]`. Made by `run_ensemble`.

    Each is a DataFrame in standard metric units, with a column for each member that did not fail.
    """

    def __init__(self, plan: EnsemblePlan, results: list[tuple[Member, MemberResult]], messages: list[Message]) -> None:
        self._plan, self._results, self._messages = plan, results, messages
        self._positions = {saved.full_name: position for position, saved in enumerate(plan.shared.saved)}

    def __contains__(self, name: object) -> bool:
        return name in self._positions

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self._positions:
            raise KeyError(f"{name!r} is not among the ensemble's series: {', '.join(self)}")
        traces: list[TimeSeries] = [one.traces[self._positions[name]] for _, one in self._results if one.traces]
        values, members = np.column_stack([trace.values for trace in traces]), [trace.member for trace in traces]
        frame = pd.DataFrame(values, time_index(traces[0]), pd.Index(members, name="member"), copy=False)
        frame.attrs.update(units=traces[0].units, type=traces[0].type)
        if (zone := self._plan.shared.plan.time_zone) is not None:
            frame.attrs["time_zone"] = zone
        return frame

    def __iter__(self) -> Iterator[str]:
        return iter(self._positions)

    def __len__(self) -> int:
        return len(self._positions)

    def __repr__(self) -> str:
        plan = self._plan.shared.plan
        return f"<Ensemble of {plan.deck.path}, {plan.period}, size {self._plan.size}: {', '.join(self)}>"

    @property
    def succeeded(self) -> bool:
        """Whether every member ran to its end."""
        return all(result.traces for _, result in self._results)

    @property
    def messages(self) -> list[Message]:
        """The warnings, and the errors of members that failed. One that many members gave stands once."""
        return shown([*self._plan.shared.plan.messages, *self._messages])

    @property
    def members(self) -> pd.DataFrame:
        """A row for each member, by its name, with `number`, `parameter_set`, `year`, `status` and `error`."""
        rows = [
            (one.name, one.number, one.parameter_set.name if one.parameter_set else "", one.year, run.status, run.error)
            for one, run in self._results
        ]
        frame = pd.DataFrame(rows, columns=["member", "number", "parameter_set", "year", "status", "error"])
        return frame.astype({"year": "Int64"}).set_index("member")

    def quantiles(self, name: str, probabilities: Iterable[float] = DEFAULT_PROBABILITIES) -> pd.DataFrame:
        """A series' quantiles across the members, with a row for each time and a column such as `q0.1` for each.

        `probabilities` are those of not being exceeded. Missing values are left out.
        """
        traces, chosen = self[name], checked_probabilities(probabilities)
        _, values = quantiles(traces.to_numpy(), chosen)
        frame = pd.DataFrame(values, traces.index, [quantile_name(probability) for probability in chosen])
        frame.attrs.update(traces.attrs)
        return frame

    def save(
        self,
        folder: FilePath,
        *,
        to: Literal["datacard", "pi-xml", "netcdf", "csv"] = "datacard",
        quantiles: Iterable[float] = DEFAULT_PROBABILITIES,
    ) -> list[Path]:
        """Write the files that the `ensemble` command writes, and return their paths. Raises InputError."""
        if to not in FORMATS:
            raise ValueError(f"to must be one of {', '.join(FORMATS)}, not {to!r}")
        probabilities = checked_probabilities(quantiles)
        with EnsembleFiles(self._plan, Path(folder), to) as files:
            for member, result in self._results:
                files.add(member, result)
            left_over = files.finish(probabilities)
        for message in (*files.warnings, *left_over):
            warn(message.heading(), stacklevel=2)
        return files.paths


def run_ensemble(
    deck: Deck | FilePath,
    inputs: "Inputs | None" = None,
    *,
    years: Iterable[int] | int | Literal["all"] | None = None,
    parameters: ParameterSets | None = None,
    outputs: Iterable[str] | str = (),
    start: When | None = None,
    end: When | None = None,
    last_observed: When | None = None,
    utc_offset: float | None = None,
    day_ends: int = 24,
    data_dir: FilePath | None = None,
    state: Result | FilePath | None = None,
    compat: Compat = "manual",
    volume_tolerance: float = 0.025,
    jobs: int | None = 1,
    scheduler: str | None = None,
) -> Ensemble:
    """Run a deck over many years' weather, many parameter sets or both, as the `ensemble` command does.

    It writes no file. A member that fails is left out, with a Python warning. Raises InputError for bad input and
    if every member fails. The arguments that are not listed here are those of `Deck.run`.

    Args:
        deck: a deck, or its file.
        years: the years whose weather makes ESP traces, which need `state` and `end`. The default is all that the
            inputs cover or, with `parameters`, none.
        parameters: the parameter sets: a table's file, a DataFrame with the same columns, or what
            `Deck.with_parameters` takes, in a mapping by the sets' names or in a list, which numbers them from 1.
            A DataFrame without a column `set` names them by its index.
        outputs: the series to keep, as ID.TYPE.DT; by default the deck's OUTPUT series.
        jobs: the number of worker processes; 1 is this process, and None one for each core.
        scheduler: the address of a Dask scheduler whose workers are used instead.
    """
    check_jobs(jobs)
    chosen_years, options = _years(years), run_options(compat, volume_tolerance)
    if is_esp(chosen_years, parameters) and (state is None or end is None):
        raise ValueError("ESP traces need state and end" + "; or give parameters" * (parameters is None))
    model = (deck if isinstance(deck, Deck) else read_deck(deck))._deck
    request = run_request(
        model.data_types, inputs, data_dir, as_timing(start, end, last_observed, utc_offset, day_ends), state
    )
    sets = None if parameters is None else _parameter_sets(parameters, ParameterIndex(model))
    plan = plan_ensemble(
        model, request, options, chosen_years, sets, [outputs] if isinstance(outputs, str) else [*outputs]
    )
    warn_of_pandas_inputs(plan.shared.plan)
    results: list[tuple[Member, MemberResult]] = []
    with open_workers(jobs, scheduler) as workers:
        messages, failed = run_members(plan, workers, lambda member, result: results.append((member, result)))
    if failed:
        warn(f"{len(failed)} of {plan.size} members failed, and are left out. Ensemble.members says why.", stacklevel=2)
    return Ensemble(plan, results, messages)


def _years(years: Iterable[int] | int | str | None) -> Years | None:
    if years is None:
        return None
    if isinstance(years, str) and years == "all":
        return "all"
    listed = list(years) if isinstance(years, Iterable) else [years]
    whole = [int(year) for year in listed if isinstance(year, Integral)]
    if not whole or len(whole) < len(listed):
        raise ValueError(f"years is a year, several such as range(1980, 2021), or 'all', not {years!r}")
    return sorted(set(whole))


def _parameter_sets(given: ParameterSets, index: ParameterIndex) -> Path | list[ParameterSet]:
    if isinstance(given, str | PathLike):
        return Path(given)
    sets: dict[str, ParameterSet] = {}
    labelled: Iterable[tuple[Hashable, object]]
    if isinstance(given, pd.DataFrame):
        labelled = _sets_in_frame(given)
    else:
        labelled = given.items() if isinstance(given, Mapping) else enumerate(given, 1)
    for label, values in labelled:
        name = "" if pd.isna(label) is True else str(label).strip()
        if not name or name in sets:
            raise input_error(
                f"The parameter set {label!r} has no name of its own.", hint="Give each set its own name."
            )
        if not hasattr(values, "items"):
            raise TypeError(
                'parameters must map each set\'s name to its values, as in {"wet": {"SAC-SMA.UPPER.uztwm": 60}}'
            )
        try:
            sets[name] = ParameterSet(name, by_parameter(cast(Parameters, values), index))
        except InputError as fault:
            raise error_in_set(name, fault.messages) from None
    if not sets:
        raise input_error("There are no parameter sets.", hint="Give at least one.")
    return list(sets.values())


def _sets_in_frame(frame: pd.DataFrame) -> Iterator[tuple[Hashable, "pd.Series[float]"]]:
    """Each set's name and values, from a table in the wide or the long form."""
    frame = frame.rename(columns=lambda name: str(name).strip().lower()).drop(columns="comment", errors="ignore")
    if frame.columns.difference(["set"]).empty:
        raise input_error("The DataFrame names no parameters.", hint="Give a column for each OPERATION.NAME.parameter.")
    if not set(_LONG_FORM) <= set(frame.columns):
        yield from (frame.set_index("set") if "set" in frame else frame).astype(object).iterrows()
        return
    if extra := set(frame.columns) - {*_LONG_FORM, "set", "segment"}:
        raise input_error(f"The column {min(extra)!r} has no meaning here.", hint="Remove it.")
    texts = frame.reindex(columns=["segment", *_LONG_FORM[:3]]).astype("string").fillna("")
    names = [f"{segment}:{operation}.{name}.{key}" for segment, operation, name, key in texts.to_numpy()]
    sets = frame["set"].to_numpy() if "set" in frame else np.ones(len(frame), int)
    yield from pd.Series(frame["value"].to_numpy(), names).groupby(sets, sort=False, dropna=False)
