"""The options that say where many runs are done."""

from argparse import ArgumentParser, ArgumentTypeError


def add_worker_options(parser: ArgumentParser) -> None:
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--jobs", type=job_count, metavar="N", help="worker processes (default: one per core)")
    where.add_argument("--scheduler", type=_address, metavar="ADDRESS", help="run on this Dask scheduler's workers")


def job_count(text: str) -> int:
    if not (text.isascii() and text.isdigit() and int(text) > 0):
        raise ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)


def _address(text: str) -> str:
    if not text.strip():  # as from a shell variable that is not set
        raise ArgumentTypeError("the address is empty; it looks like tcp://HOST:8786")
    return text.strip()
