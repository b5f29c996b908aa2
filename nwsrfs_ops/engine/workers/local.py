"""Worker processes on this machine, each tended by a thread of the parent.

They are new interpreters on every system. A fork is unsafe beside the progress bar's thread. The standard library's
pools lose every task when one worker dies, outlive a killed parent, and print tracebacks at an early Ctrl-C.
"""

import logging
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterable
from contextlib import suppress
from queue import SimpleQueue
from typing import IO, Any, cast

from ...cards.messages import Message
from .base import Future, Item, Shared, Value, WorkerLostError, Workers
from .child import GRACE_SECONDS
from .tasks import failure, new_token, packed, packed_call, value_of

_TRIES = 3
_WAKE_SECONDS = 0.2  # on Windows, Ctrl-C does not end a wait
_PROGRAM = f"import sys; sys.path[:] = sys.argv[1:]; from {__package__}.child import serve; serve()"


class _Task(Future[Value]):
    def __init__(self, pool: "Processes", call: bytes, token: str, shared: bytes) -> None:
        self.pool, self.call, self.token, self.shared = pool, call, token, shared
        self.outcome = b""

    def result(self) -> Value:
        self.pool.first_finished([self])
        return cast(Value, value_of(self.outcome))


class _Process:
    def __init__(self) -> None:
        self._token = ""
        self._process = subprocess.Popen(
            [sys.executable, *["-B"] * sys.dont_write_bytecode, "-c", _PROGRAM, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={"OPENBLAS_NUM_THREADS": "1", **os.environ},
            # Either keeps the terminal's Ctrl-C from the worker; each system ignores the other's.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._requests = cast(IO[bytes], self._process.stdin)
        self._replies = cast(IO[bytes], self._process.stdout)

    def send(self, task: _Task[Any]) -> None:
        self._requests.write(packed((task.call, task.token, b"" if task.token == self._token else task.shared)))
        self._requests.flush()
        self._token = task.token or self._token

    def receive(self) -> bytes | tuple[int, str]:
        """An outcome, or the level and text of a log line."""
        return cast(bytes | tuple[int, str], pickle.load(self._replies))

    def dismiss(self) -> None:
        with suppress(OSError):
            self._requests.close()

    def end(self) -> int:
        """Returns the exit status."""
        self.dismiss()
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(2 * GRACE_SECONDS)
        self._process.kill()
        self._replies.close()
        return self._process.wait()


class Processes(Workers):
    """A process is started only when there is a task for it."""

    def __init__(self, count: int) -> None:
        self.count = count
        self._queue: SimpleQueue[_Task[Any] | None] = SimpleQueue()
        self._threads: list[threading.Thread] = []
        self._processes: dict[int, _Process] = {}  # by the thread that tends each
        self._changed = threading.Condition()  # guards `_processes` and what follows
        self._unfinished = 0
        self._closed = False
        self._logged: set[str] = set()
        self._compiling: _Task[Any] | None = None

    def submit(self, function: Callable[..., Value], *arguments: Any) -> Future[Value]:
        return self._queued(packed_call(function, *arguments))

    def _sharing(self, function: Callable[[Shared, Item], Value], shared: Shared) -> Callable[[Item], Future[Value]]:
        token, content = new_token(), packed(shared)
        return lambda item: self._queued(packed_call(function, item), token, content)

    def first_finished(self, futures: Iterable[Future[Value]]) -> list[Future[Value]]:
        tasks = [future for future in futures if isinstance(future, _Task)]
        with self._changed:
            while tasks and not any(task.outcome for task in tasks):
                if self._closed:
                    raise RuntimeError("The workers are closed.")
                self._changed.wait(_WAKE_SECONDS)
        return [task for task in tasks if task.outcome]

    def close(self) -> None:
        with self._changed:
            self._closed = True
            processes = list(self._processes.values())
            self._changed.notify_all()
        for _ in self._threads:
            self._queue.put(None)
        for process in processes:
            process.dismiss()
        for process in processes:
            process.end()

    def _queued(self, call: bytes, token: str = "", shared: bytes = b"") -> Future[Any]:
        task: _Task[Any] = _Task(self, call, token, shared)
        with self._changed:
            self._unfinished += 1
            if len(self._threads) < min(self._unfinished, self.count):
                self._threads.append(threading.Thread(target=self._tend, daemon=True))
                self._threads[-1].start()
        self._queue.put(task)
        return task

    def _tend(self) -> None:
        while (task := self._queue.get()) and not self._closed:
            try:
                outcome = self._outcome(task)
            except Exception as fault:  # as when no process can be started
                outcome = failure(fault)
            with self._changed:
                task.outcome, task.call, task.shared = outcome, b"", b""
                self._unfinished -= 1
                self._changed.notify_all()
            del task, outcome

    def _outcome(self, task: _Task[Any]) -> bytes:
        for _ in range(_TRIES):
            process = self._own_process()
            try:
                process.send(task)
                while not isinstance(reply := process.receive(), bytes):
                    self._log(*reply)
                return reply
            except (EOFError, OSError, ValueError, pickle.UnpicklingError):
                status = self._end_own_process()
        how = f"by signal {-status}" if status < 0 else f"with status {status}"
        text = f"A worker process ended {_TRIES} times on the same task, the last time {how}."
        raise WorkerLostError(Message("error", text, hint="If memory is short, give --jobs a smaller number."))

    def _own_process(self) -> _Process:
        with self._changed:
            if self._closed:
                raise RuntimeError("The workers are closed.")
            if threading.get_ident() not in self._processes:
                self._processes[threading.get_ident()] = _Process()
            return self._processes[threading.get_ident()]

    def _end_own_process(self) -> int:
        with self._changed:
            process = self._processes.pop(threading.get_ident())
        return process.end()

    def _log(self, level: int, text: str) -> None:
        with self._changed:
            is_new = text not in self._logged
            self._logged.add(text)
        if is_new:
            logging.getLogger("nwsrfs_ops").log(level, "%s", text)
