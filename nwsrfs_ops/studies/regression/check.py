"""Checking one case and, if it fails, trying the settings that might make it pass."""

from dataclasses import dataclass, field, replace
from time import perf_counter

from ...compare.result import Tolerance
from ...core.clock import Clock
from ...core.compat import Compat
from ...core.messages import InputError, raise_errors
from ...operations.framework.run import RunOptions
from .case_run import CaseRun, error_text
from .cases import Case
from .recording import recording_of
from .settings import CASE_FILE, Settings, settings_of
from .verdict import Verdict

# CHANGE-T's tolerance in the source, and in real output of MCP3.
_KNOWN_VOLUME_TOLERANCES = (RunOptions().volume_tolerance, 0.0001)
_TRY_PROGRAM = f'It passes with --compat program. To keep that, write compat = "program" in its {CASE_FILE}.'


@dataclass(frozen=True)
class RegressionOptions:
    """The options that hold for all cases.

    `compat` and `clock` are for a case that does not state its own. A limit that `tolerance` gives replaces the case's.
    """

    compat: Compat = "manual"
    recording: bool = False
    tolerance: Tolerance = field(default_factory=Tolerance)
    clock: Clock = field(default_factory=Clock)


def check_case(case: Case, common: RegressionOptions | None = None) -> Verdict:
    """Run one case and return its verdict. Errors do not raise: they make the case fail."""
    began = perf_counter()
    try:
        raise_errors([case.unread] if case.unread else [])
        verdict = _check(case, common or RegressionOptions())
    except (InputError, OSError) as fault:
        verdict = Verdict(
            case.name, faults=[error_text(fault.messages) if isinstance(fault, InputError) else str(fault)]
        )
    verdict.seconds = perf_counter() - began
    return verdict


def _check(case: Case, common: RegressionOptions) -> Verdict:
    own, given = settings_of(case.folder, common.clock), common.tolerance
    settings = replace(
        own,
        rtol=own.rtol if given.rtol is None else given.rtol,
        atol=own.atol if given.atol is None else given.atol,
    )
    earlier = None if common.recording else recording_of(case.folder)
    compat = settings.compat or (earlier.compat if earlier else common.compat)
    run = CaseRun(case, settings, compat, common.recording)
    verdict = run.verdict()
    if verdict.passed or not verdict.compared:
        return verdict
    may_use_program = compat == "manual" and not settings.compat and not earlier
    if may_use_program and CaseRun(case, settings, "program").verdict().passed:
        verdict.notes.append(_TRY_PROGRAM)
    elif run.volume_operations and verdict.first_operation:
        modes: list[Compat] = [compat, "program"] if may_use_program else [compat]
        is_first = verdict.first_operation in run.volume_operations
        verdict.notes += _volume_advice(case, settings, modes, is_first)
    return verdict


def _volume_advice(case: Case, settings: Settings, modes: list[Compat], is_first: bool) -> list[str]:
    """Notes from running the case with other builds' volume tolerances.

    A tolerance that passes is always named. Advice that none does is given only if a CHANGE-T `is_first` to differ.
    """
    cause = "Builds of the original differ in CHANGE-T's tolerance for daily volumes."
    outcomes = []
    for value in (value for value in _KNOWN_VOLUME_TOLERANCES if value != settings.volume_tolerance):
        setting = f"volume_tolerance = {value:g}"
        for mode in modes:
            trial = CaseRun(case, replace(settings, volume_tolerance=value), mode).verdict()
            if trial.passed:
                setting += f' and compat = "{mode}"' * (mode != modes[0])
                return [f"{cause} The case passes with {setting} in its {CASE_FILE}."]
            if mode == modes[0] and trial.largest:
                outcomes.append(f"With {setting} it still fails, and the largest difference is {trial.largest}.")
    advice = f"{cause} Try a volume_tolerance other than {settings.volume_tolerance:g} in {CASE_FILE}."
    return [advice, *outcomes] if is_first else []
