"""Ending tidily when a job scheduler, `timeout` or a closed terminal asks for it, or output cannot be written."""

import io
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress


@contextmanager
def sigterm_as_interrupt() -> Iterator[None]:
    """Within the block SIGTERM and SIGHUP act as Ctrl-C does, so that unfinished files are removed."""
    previous = {}
    try:
        with suppress(ValueError):  # only the main thread may set handlers
            for number in (getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)):
                if signal.getsignal(number) == signal.SIG_DFL:  # what nohup ignores stays ignored
                    previous[number] = signal.signal(number, signal.default_int_handler)
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)


def buffer_output() -> None:
    """Unbuffered, as under PYTHONUNBUFFERED, Python drops in silence what a full disk does not take."""
    if isinstance(sys.stdout, io.TextIOWrapper) and isinstance(sys.stdout.buffer, io.RawIOBase):
        sys.stdout = open(sys.stdout.fileno(), "w", 1, sys.stdout.encoding, closefd=False)  # noqa: SIM115


def system_fault(fault: OSError | MemoryError) -> int:
    """Say what went wrong, and return the exit status."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains again as it exits
    if isinstance(fault, MemoryError):
        print("error: There is not enough memory. Use a shorter period or smaller files.", file=sys.stderr)
    elif fault.strerror and not fault.filename and not isinstance(fault, BrokenPipeError):
        print(f"error: The output is incomplete: {fault.strerror}.", file=sys.stderr)
    elif not isinstance(fault, BrokenPipeError):
        print(f"error: {fault}", file=sys.stderr)
    return 1
