"""How kernels are compiled: free of the GIL, cached on disk, and safe to call from any thread."""

import os
import threading
import time
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar

import numpy as np
from numba import config, njit, types
from numba.core import event
from numba.extending import overload

try:
    from .cache import keep_on_disk
except (ImportError, AttributeError):  # a newer numba has rearranged its cache: use that as it is

    def keep_on_disk(dispatcher: Any, function: Callable[..., Any]) -> None:
        with suppress(RuntimeError):  # no folder can be written
            dispatcher.enable_caching()


_Function = TypeVar("_Function", bound=Callable[..., Any])
_EDITION = zlib.crc32(b"".join(map(Path.read_bytes, sorted(Path(__file__).parent.glob("*.py")))))
_WORTH_THREADS = 100_000  # entries to visit: below this, waking a thread costs more than it saves
_PROBE = 50  # one call in this many tries the way that has been slower of late

# Two threads inside parallel code abort the process under numba's workqueue layer. So does a
# forked child that enters it under OpenMP: there the lock is taken for good.
_cores = threading.Lock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=lambda: _cores.acquire(blocking=False))


class _Compiling(event.Listener, threading.local):
    """The seconds that each thread has spent compiling, loading from the cache, or waiting to."""

    depth, seconds = 0, 0.0

    def on_start(self, event: Any) -> None:
        self.seconds -= 0 if self.depth else time.perf_counter()
        self.depth += 1

    def on_end(self, event: Any) -> None:
        self.depth -= 1
        self.seconds += 0 if self.depth else time.perf_counter()


_compiling = _Compiling()
event.register("numba:compiler_lock", _compiling)


def clock() -> float:
    """`perf_counter`, but standing still while this thread compiles."""
    return time.perf_counter() - _compiling.seconds


def _compile(function: Callable[..., Any], **options: Any) -> Any:
    options.update(nogil=True, error_model="numpy", no_cfunc_wrapper=True)
    # A kernel's cached code holds that of the kernels it calls, yet numba watches only its own
    # file. The cache goes by name, so the name says which edition of this package it was made from.
    function.__qualname__ += f"_{_EDITION}"
    dispatcher = njit(function, **options)
    keep_on_disk(dispatcher, function)
    return dispatcher


def kernel(function: _Function) -> _Function:
    """Compile with arithmetic exactly as written."""
    return _compile(function, fastmath=False)


def vector_kernel(function: _Function) -> _Function:
    """Compile with leave to reorder sums, without which a reduction cannot be vectorised."""
    return _compile(function, fastmath={"reassoc", "contract"})


def by_kind(real: Callable[..., Any], complex_: Callable[..., Any]) -> Callable[..., Any]:
    """One name for two plain functions, chosen by whether the first argument is complex.

    Inside a kernel, the choice is made when that is compiled. From Python, both run uncompiled.
    """

    def choose(*arguments: Any) -> Any:
        return (complex_ if np.iscomplexobj(arguments[0]) else real)(*arguments)

    @overload(choose, strict=False, jit_options={"fastmath": False, "error_model": "numpy"})
    def _(*arguments: Any) -> Callable[..., Any]:
        kind = getattr(arguments[0], "dtype", arguments[0])
        return complex_ if isinstance(kind, types.Complex) else real

    return choose


@kernel
def signed(index: Any) -> Any:
    """A `prange` index is unsigned, and arithmetic with a signed one would give a float."""
    return np.int64(index)


class ParallelKernel:
    """A kernel whose `prange` loop uses all cores when that is safe and pays, and else one.

    Call it with the number of entries that it will visit, then its own arguments. Threads that
    wait for a core which another program holds are slower than no threads, so both ways are timed.
    Turns of the loop must be independent: then the result is the same either way.
    """

    def __init__(self, function: Callable[..., None]) -> None:
        twin = FunctionType(function.__code__, function.__globals__)
        twin.__qualname__ = f"{function.__qualname__}_parallel"
        self._serial, self._parallel = kernel(function), _compile(twin, parallel=True)
        self._pace = {False: 0.0, True: 0.0}  # recent seconds an entry, by whether it was parallel
        self._calls = 0

    def __call__(self, work: int, *arguments: Any) -> None:
        threads = config.NUMBA_NUM_THREADS  # type: ignore[attr-defined]
        if work < _WORTH_THREADS or threads == 1 or not _cores.acquire(blocking=False):
            self._serial(*arguments)
            return
        try:
            self._calls += 1
            parallel = self._pace[True] <= self._pace[False]
            parallel ^= self._calls % _PROBE == 0
            start = clock()
            (self._parallel if parallel else self._serial)(*arguments)
            pace = min((clock() - start) / work, 5e-9)  # one long wait is no evidence
            self._pace[parallel] += (pace - self._pace[parallel]) / 4
        finally:
            _cores.release()
