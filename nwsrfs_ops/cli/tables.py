"""The options of every command that reads tables."""

import os
from argparse import ArgumentParser, ArgumentTypeError, Namespace, _SubParsersAction
from contextlib import AbstractContextManager, nullcontext


def add_table_options(parser: ArgumentParser) -> None:
    """Add them to a command or, if it has methods, to each of these."""
    for action in parser._actions:
        if isinstance(action, _SubParsersAction):
            for method in action.choices.values():
                add_table_options(method)
            return
    group = parser.add_argument_group("tables (CSV and .xlsx)")
    order = group.add_mutually_exclusive_group()
    order.add_argument("--day-first", action="store_const", const=True, help="01/02/1995 is 1 February")
    order.add_argument(
        "--month-first", action="store_const", const=False, dest="day_first", help="01/02/1995 is 2 January"
    )
    group.add_argument("--decimal", type=_mark, metavar="MARK", help="the decimal mark: point or comma")
    group.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook that has several")
    group.add_argument(
        "--stamps",
        type=_stamps,
        action="append",
        metavar="start|end[=FILE]",
        help="which end of its interval a time labels, in all tables or in one file or folder (default: end)",
    )


def chosen_table_options(options: Namespace) -> AbstractContextManager[None]:
    given = {name: getattr(options, name, None) for name in ("day_first", "decimal", "sheet", "stamps")}
    if all(value is None for value in given.values()):
        return nullcontext()
    from pathlib import Path

    from ..series.table_options import Stamp, TableOptions, using

    stamps: dict[str, Stamp] = {}
    for file, stamp in options.stamps or ():
        if stamps.setdefault(file, stamp) != stamp:
            options.usage_error("--stamps gives both start and end for the same files")
    chosen = TableOptions(options.day_first, options.decimal, options.sheet, stamps.pop("", None))
    return using(chosen.with_stamps_of({Path(file): stamp for file, stamp in stamps.items()}))


def _mark(text: str) -> str:
    mark = {"point": ".", "comma": ","}.get(text.lower(), text)
    if mark not in (".", ","):
        raise ArgumentTypeError(f"{text!r} is neither point nor comma")
    return mark


def _stamps(text: str) -> tuple[str, str]:
    stamp, named, file = text.partition("=")
    if stamp not in ("start", "end"):
        raise ArgumentTypeError(f"{text!r} is not start, end, start=FILE or end=FILE")
    if named and not os.path.exists(file):
        raise ArgumentTypeError(f"there is no file or folder {file!r}")
    return file and os.path.realpath(file), stamp
