"""Reading a case's settings from its optional files: any `regress.toml` above it, `case.json` and `case.toml`."""

import json
import math
import os
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any

from ...core.clock import Clock, Moment, parse_moment
from ...core.compat import COMPAT_MODES, Compat
from ...core.keys import SeriesKey
from ...core.messages import Location, input_error
from ...engine.run_period import Timing
from ...files.table.options import DECIMAL_MARKS, STAMPS, TableOptions, column_owner, current_options
from ...files.text import read_text
from ...operations.framework.run import RunOptions

VERSION = 1
DEFAULTS_FILE, CASE_FILE, GOLDEN_FILE = "regress.toml", "case.toml", "case.json"
# The golden cases without a deck to run, by a file that marks them.
_NOT_RUN: dict[str, dict[str, object]] = {
    "segment.txt": {"deck": "segment.txt", "run": False},
    "redefined.txt": {"deck": "new.txt", "old_deck": "old.txt", "run": False},
}


@dataclass(frozen=True)
class Settings:
    """A case's settings. With `excerpts`, its setup.txt, report.txt and the like are parts of the output."""

    deck: Path | None = None
    old_deck: Path | None = None
    compat: Compat | None = None
    rtol: float | None = None
    atol: float | None = None
    volume_tolerance: float = RunOptions().volume_tolerance
    series: Mapping[SeriesKey, Path] = field(default_factory=dict)
    data_dir: Path | None = None
    data_types: Path | None = None
    start: Moment | None = None
    end: Moment | None = None
    last_observed: Moment | None = None
    utc_offset: float | None = None
    day_ends: int = 24
    origin: str = ""
    run: bool = True
    error: bool = False
    excerpts: bool = False
    tables: TableOptions = field(default_factory=current_options)

    @property
    def timing(self) -> Timing:
        return Timing(self.start, self.end, self.last_observed, Clock(self.utc_offset, self.day_ends))


def settings_of(folder: Path, clock: Clock) -> Settings:
    """The settings of the case in `folder`. A file overrides `clock` and any further file. Raises InputError."""
    settings, place = Settings(utc_offset=clock.utc_offset, day_ends=clock.day_ends), Path(os.path.abspath(folder))
    for above in reversed([place, *place.parents]):
        if os.path.isfile(above / DEFAULTS_FILE):
            settings = _updated(settings, read_versioned(above / DEFAULTS_FILE), above / DEFAULTS_FILE)
    if os.path.lexists(folder / GOLDEN_FILE):
        settings = _updated(
            replace(settings, compat="program", excerpts=True), _golden_settings(folder), folder / GOLDEN_FILE
        )
    if os.path.lexists(folder / CASE_FILE):
        settings = _updated(settings, read_versioned(folder / CASE_FILE), folder / CASE_FILE)
    return settings if settings.run else replace(settings, excerpts=True)


def read_versioned(path: Path) -> dict[str, Any]:
    """The keys of a TOML file other than its version, which is 1 if it is left out."""
    try:
        table = tomllib.loads(read_text(path))
    except (tomllib.TOMLDecodeError, RecursionError) as fault:
        hint = 'Write one setting a line, such as compat = "program".'
        raise input_error(f"This is not TOML: {fault}.", Location(str(path)), hint) from None
    version = table.pop("version", VERSION)
    if type(version) is not int or version != VERSION:
        hint = f"Write version = {VERSION}, or upgrade nwsrfs-ops."
        raise input_error(f"Version {version!r} of this file is not known.", Location(str(path)), hint)
    return table


def _golden_settings(folder: Path) -> dict[str, Any]:
    """The settings that a golden case's `case.json` and its files imply."""
    path = folder / GOLDEN_FILE
    text = read_text(path)
    try:
        facts = json.loads(text)
    except (ValueError, RecursionError) as fault:
        raise input_error(f"This is not JSON: {fault}.", Location(str(path)), "Correct the file.") from None
    if not isinstance(facts, dict):
        raise input_error("This is not a JSON object.", Location(str(path)), 'Write {} or {"error": true}.')
    settings, options = {key: facts[key] for key in ("deck", "error") if key in facts}, facts.get("options")
    if not os.path.lexists(folder / "deck.txt") and "deck" not in settings:
        settings |= next((implied for name, implied in _NOT_RUN.items() if os.path.isfile(folder / name)), {})
    if isinstance(options, list) and "--last-observed" in options[:-1]:
        try:
            settings["last_observed"] = parse_moment(str(options[options.index("--last-observed") + 1]))
        except ValueError as fault:
            raise input_error(f"{fault}.", Location(str(path)), "Correct the time after --last-observed.") from None
    return settings


def _is_name(value: object) -> bool:
    return isinstance(value, str) and bool(value) and "\0" not in value


def _is_not_negative(value: Any) -> bool:
    return type(value) in (int, float) and 0 <= value < math.inf


def _makes_clock(utc_offset: float, day_ends: int) -> bool:
    try:
        Clock(utc_offset, day_ends)
    except ValueError:
        return False
    return not isinstance(utc_offset, bool) and not isinstance(day_ends, bool)


_PATHS = ("deck", "old_deck", "data_dir", "data_types")
_RULES: dict[str, tuple[Callable[[Any], bool], str]] = {
    **dict.fromkeys(_PATHS, (_is_name, "a path in quotes")),
    "compat": (lambda value: value in COMPAT_MODES, '"manual" or "program"'),
    **dict.fromkeys(("rtol", "atol"), (_is_not_negative, "a number that is not negative")),
    "volume_tolerance": (lambda value: _is_not_negative(value) and value > 0, "a positive number"),
    "series": (
        lambda value: isinstance(value, dict) and all(map(_is_name, value.values())),
        'a table of lines such as "CEDAR.MAT.6" = "mat.csv", with both sides in quotes',
    ),
    **dict.fromkeys(
        ("start", "end", "last_observed"),
        (lambda value: isinstance(value, date), "a day such as 1994-10-01, without quotes, or a time"),
    ),
    "utc_offset": (lambda value: _makes_clock(value, 24), "the hours from UTC, from -12 to 14"),
    "day_ends": (lambda value: _makes_clock(0, value), "a whole hour from 1 to 24"),
    "origin": (lambda value: isinstance(value, str), "text in quotes"),
    **dict.fromkeys(("run", "error"), (lambda value: isinstance(value, bool), "true or false")),
    "day_first": (lambda value: isinstance(value, bool), "true or false"),
    "decimal": (lambda value: value in DECIMAL_MARKS, '"." or ","'),
    "sheet": (_is_name, "a sheet's name in quotes"),
    "stamps": (
        lambda value: value in STAMPS or (isinstance(value, dict) and all(one in STAMPS for one in value.values())),
        '"start", "end", or a table of lines such as "flow.csv" = "start"',
    ),
    "column": (
        lambda value: _is_name(value) or (isinstance(value, dict) and all(map(_is_name, value.values()))),
        'a column\'s name in quotes, or a table of lines such as "flow.csv" = "00060" and "CEDAR.MAT.6" = "air"',
    ),
}


def _updated(settings: Settings, table: Mapping[str, Any], file: Path) -> Settings:
    """`settings` with the values in `table`, which was read from `file`. Raises InputError."""
    changes, place = dict(table), Location(str(file))
    for key, value in table.items():
        if key not in _RULES:
            raise input_error(f"{key!r} is not a setting.", place, f"The settings are: version, {', '.join(_RULES)}.")
        is_valid, wanted = _RULES[key]
        if not is_valid(value):
            raise input_error(f"{key} cannot be {value!r}.", place, f"Give {wanted}.")
        if key in _PATHS:
            changes[key] = file.parent / value
    try:
        bound = {SeriesKey.parse(name): file.parent / path for name, path in table.get("series", {}).items()}
    except ValueError as fault:
        raise input_error(f"{fault}.", place, "Correct the name under [series].") from None
    changes["series"] = {**settings.series, **bound}
    changes["tables"] = _table_options(settings.tables, changes, file)
    return replace(settings, **changes)


def _table_options(earlier: TableOptions, changes: dict[str, Any], file: Path) -> TableOptions:
    """`earlier` with the options for tables that are in `changes`, from which they are removed."""
    named = changes.pop("stamps") if isinstance(changes.get("stamps"), dict) else {}
    if absent := [name for name in named if not os.path.exists(file.parent / name)]:
        raise input_error(f"There is no file {absent[0]!r}.", Location(str(file)), "Correct the name under [stamps].")
    owners = changes.pop("column") if isinstance(changes.get("column"), dict) else {}
    try:
        columns = {column_owner(owner, file.parent): name for owner, name in owners.items()}
    except ValueError as fault:
        raise input_error(str(fault), Location(str(file)), "Correct the name under [column].") from None
    options = earlier._replace(**{key: changes.pop(key) for key in TableOptions._fields if key in changes})
    return options.with_stamps_of({file.parent / name: stamp for name, stamp in named.items()}).with_columns_of(columns)
