"""The one place where a file's bytes become lines of text."""

import codecs
from pathlib import Path

from .messages import Location, input_error

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except (OSError, ValueError) as fault:
        reason = getattr(fault, "strerror", None) or str(fault)
        raise input_error(f"Cannot read the file: {reason}.", Location(str(path)), "Check its name.") from None


def decode(data: bytes, name: str) -> str:
    """The text of a file, with line feeds as its line ends."""
    marked = next((encoding for mark, encoding in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    try:
        text = data.decode(marked or "utf-8")
    except UnicodeDecodeError:
        text = "\0" if marked else data.decode("latin-1")
    if "\0" in text:
        raise input_error("This is not a text file.", Location(name), "Save it as plain text, in ASCII or UTF-8.")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def split_lines(text: str) -> list[str]:
    # Not splitlines(): it also breaks at form feeds and other characters that may stand in a title.
    return text.removesuffix("\n").split("\n") if text else []


def read_text(path: Path) -> str:
    return decode(read_bytes(path), str(path))
