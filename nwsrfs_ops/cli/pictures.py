"""The `--plot` option."""

from argparse import ArgumentParser, ArgumentTypeError
from pathlib import Path

_SUFFIXES = (".png", ".svg", ".pdf")


def add_plot(parser: ArgumentParser, subject: str) -> None:
    parser.add_argument("--plot", type=_picture, metavar="FILE", help=f"draw {subject} as .png, .svg or .pdf")


def picture_format(path: Path) -> str:
    return path.suffix[1:].lower()


def _picture(text: str) -> Path:
    if Path(text).suffix.lower() not in _SUFFIXES:
        raise ArgumentTypeError(f"{text!r} does not end in one of {', '.join(_SUFFIXES)}")
    return Path(text)
