"""Content whose size shows only as it is read: that of pipes, devices and gzip files."""

import gzip
import io
import zlib
from pathlib import Path

from . import limits
from .messages import Location, input_error
from .text import GZIP_MARK, too_large

_CHUNK = 1 << 20
_KEPT_UNMEASURED = 64 << 20
_MOST_WRAPPINGS = 3  # a download may pack a packed file again


def streamed(file: io.BufferedIOBase, path: Path) -> bytes:
    if (data := _within(file, limits.MOST_FILE_BYTES)) is None:
        raise too_large(path, "has", limits.MOST_FILE_BYTES)
    return data


def unpacked(data: bytes, path: Path) -> bytes:
    for _ in range(_MOST_WRAPPINGS):
        if data.startswith(GZIP_MARK):
            data = _unpacked(data, path)
    return data


def first_bytes(path: Path, count: int) -> bytes:
    """As much of the content's start as can be had, even from a file that `read_bytes` refuses."""
    try:
        with open(path, "rb") as file:
            data = file.read(count)
    except (OSError, ValueError):
        return b""
    if not data.startswith(GZIP_MARK):
        return data
    unpacker, start = zlib.decompressobj(16 + zlib.MAX_WBITS), b""
    for at in range(0, len(data), 64):  # small steps, since a fault loses what its step has unpacked
        try:
            start += unpacker.decompress(data[at : at + 64])
        except zlib.error:
            break
        if len(start) >= count:
            break
    return start[:count]


def _within(stream: io.BufferedIOBase, most: int) -> bytes | None:
    """All of a stream whose length is unknown; None if it has more than `most` bytes."""
    kept = io.BytesIO()
    while chunk := stream.read(_CHUNK):
        kept.write(chunk)
        if kept.tell() > most:
            return None
    return kept.getvalue()


def _unpacked(packed: bytes, path: Path) -> bytes:
    most = limits.MOST_UNPACKED_BYTES
    try:
        with gzip.GzipFile(fileobj=(source := io.BytesIO(packed))) as stream:
            if (data := _within(stream, min(most, _KEPT_UNMEASURED))) is not None:
                return data
            # The last four bytes state the size. They count only if the rate so far bears them out.
            stated, projected = int.from_bytes(packed[-4:], "little"), stream.tell() * len(packed) // source.tell()
            if most < stated <= 2 * projected:
                raise too_large(path, "unpacks to", most)
            # A large content is measured before it is kept, so that a refusal takes no memory.
            while stream.tell() <= most and stream.read(_CHUNK):
                pass
            if (size := stream.tell()) > most:
                raise too_large(path, "unpacks to", most)
            stream.seek(0)
            return stream.read(size)
    except (EOFError, OSError, zlib.error) as fault:
        reason = "it ends too soon" if isinstance(fault, EOFError) else "it does not unpack to what was packed"
        hint = "Copy it again from its source, in binary mode."
        raise input_error(f"The gzip file is damaged: {reason}.", Location(str(path)), hint) from None
