"""Jobs on this machine, a process to a core.

A `ProcessPoolExecutor` would fail every job when one worker dies, and could not stop a long one.
"""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, wait
from types import ModuleType
from typing import Any

from .jobs import Job, Record, attempt_packed, failure, packed

_HANDLES = 60  # Windows waits on at most 63 at once
_THREAD_LIMITS = (
    "NUMBA_NUM_THREADS",
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)


def run_locally(
    work: Callable[[Job], Record], jobs: Sequence[Job], workers: int
) -> Generator[tuple[Job, Record], None, None]:
    """Start the jobs in their order, and yield each as it ends."""
    parcel = packed(work)
    waiting = list(reversed(jobs))
    pool: list[_Worker] = []
    try:
        while waiting or any(worker.busy for worker in pool):
            while waiting and len(pool) < workers:
                pool.append(_Worker(parcel))
                pool[-1].start(waiting.pop())
            ready = _ready([worker.pipe for worker in pool if worker.busy])
            for worker in [worker for worker in pool if worker.pipe in ready]:
                job, record = worker.finish()
                yield job, record
                if "exited" in record:
                    waiting.clear()
                if worker.pipe.closed:
                    pool.remove(worker)
                elif waiting:
                    worker.start(waiting.pop())
    finally:
        for worker in pool:
            worker.close()


def _ready(pipes: list[Connection]) -> list[Any]:
    """Wait until some have a message or are closed, a group at a time if they are many."""
    groups = [pipes[k : k + _HANDLES] for k in range(0, len(pipes), _HANDLES)]
    patience = None if len(groups) == 1 else 0.01
    while True:
        if ready := [pipe for group in groups for pipe in wait(group, patience)]:
            return ready


class _Worker:
    def __init__(self, work: bytes) -> None:
        self.busy = False
        self._job: Any = None
        context = multiprocessing.get_context("spawn")  # a fork after OpenMP has run would abort
        self.pipe, far_end = context.Pipe()
        self._process = context.Process(target=_serve, args=(far_end, work), daemon=True)
        with _one_thread(), _no_script():
            self._process.start()
        far_end.close()

    def start(self, job: Any) -> None:
        self.busy, self._job = True, job
        with suppress(OSError):  # it has died, which `finish` will report
            self.pipe.send(job)

    def finish(self) -> tuple[Any, Record]:
        self.busy = False
        try:
            return self._job, self.pipe.recv()
        except (EOFError, OSError):
            self.close()
            return self._job, failure("Its process died, perhaps for lack of memory.")

    def close(self) -> None:
        self._process.terminate()
        self._process.join(5)
        self._process.kill()
        self._process.join()
        self.pipe.close()


@contextmanager
def _one_thread() -> Iterator[None]:
    """The libraries read these on import, which comes before any code of ours in the child."""
    before = {name: os.environ[name] for name in _THREAD_LIMITS if name in os.environ}
    os.environ.update(dict.fromkeys(_THREAD_LIMITS, "1"))
    try:
        yield
    finally:
        for name in _THREAD_LIMITS:
            del os.environ[name]
        os.environ.update(before)


@contextmanager
def _no_script() -> Iterator[None]:
    """Or the child would run the user's script again. Its functions come with the work."""
    script = sys.modules["__main__"]
    sys.modules["__main__"] = ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = script


class _Dismissed(BaseException):
    """Ends a worker. It is no SystemExit, which would be taken for its job's own."""


def _dismiss(*_: object) -> None:
    raise _Dismissed


def _serve(pipe: Connection, work: bytes) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    signal.signal(signal.SIGTERM, _dismiss)  # a clean exit frees numba's semaphore
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError, _Dismissed):
        while True:
            pipe.send(attempt_packed(work, pipe.recv()))


def _end_with_parent() -> None:
    """A killed parent cannot stop its workers, and a job may have hours to go."""
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)
