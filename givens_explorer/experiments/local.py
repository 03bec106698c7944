"""Trials on this machine, a process to a core.

A `ProcessPoolExecutor` would fail every trial when one worker dies, and could not stop a long one.
"""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Generator
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from typing import Any

from .trials import Job, Record, Trial, compute, failure

_HANDLES = 60  # Windows waits on at most 63 at once
_THREAD_LIMITS = (
    "NUMBA_NUM_THREADS",
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)


def run_locally(jobs: list[Job], workers: int) -> Generator[tuple[Trial, Record], None, None]:
    """Start the jobs in their order, and yield each as it ends."""
    waiting = jobs[::-1]
    pool: list[_Worker] = []
    try:
        while waiting or any(worker.trial for worker in pool):
            while waiting and len(pool) < workers:
                pool.append(_Worker())
                pool[-1].start(waiting.pop())
            ready = _ready([worker.pipe for worker in pool if worker.trial])
            for worker in [worker for worker in pool if worker.pipe in ready]:
                yield worker.finish()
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
    def __init__(self) -> None:
        self.trial: Trial | None = None
        context = multiprocessing.get_context("spawn")  # a fork after OpenMP has run would abort
        self.pipe, far_end = context.Pipe()
        self._process = context.Process(target=_serve, args=(far_end,), daemon=True)
        # The libraries read these on import, which comes before any code of ours in the child.
        before = {name: os.environ[name] for name in _THREAD_LIMITS if name in os.environ}
        os.environ.update(dict.fromkeys(_THREAD_LIMITS, "1"))
        try:
            self._process.start()
        finally:
            for name in _THREAD_LIMITS:
                del os.environ[name]
            os.environ.update(before)
        far_end.close()

    def start(self, job: Job) -> None:
        self.trial = job[0]
        with suppress(OSError):  # it has died, which `finish` will report
            self.pipe.send(job)

    def finish(self) -> tuple[Trial, Record]:
        trial, self.trial = self.trial, None
        assert trial is not None
        try:
            return trial, self.pipe.recv()
        except (EOFError, OSError):
            self.close()
            return trial, failure("Its process died, perhaps for lack of memory.")

    def close(self) -> None:
        self._process.terminate()
        self._process.join(5)
        self._process.kill()
        self._process.join()
        self.pipe.close()


def _serve(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())  # a clean exit frees numba's semaphore
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            pipe.send(compute(*pipe.recv()))


def _end_with_parent() -> None:
    """A killed parent cannot stop its workers, and a trial may have hours to go."""
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)
