"""Reproducible linear algebra."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import scipy.linalg  # noqa: F401  (loads SciPy's own BLAS, so that the controller finds it)
from threadpoolctl import OpenBLASController, ThreadpoolController

_lock = threading.Lock()
_holders = 0
_shared: list[tuple[Any, int]] = []  # the process-wide limits that the first holder found


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Hold BLAS to one thread: its rounding, and so a repeated eigenvalue's basis, depends on that.

    A process-wide limit lasts until the last of any overlapping holders leaves. Apple's Accelerate
    has no limit to set, so there this does nothing.
    """
    global _holders
    with _lock:
        found = [(library, library.num_threads) for library in _libraries()]
        if _holders == 0:
            _shared[:] = [pair for pair in found if not _is_per_thread(pair[0])]
        _set([(library, 1) for library, _ in found])
        _holders += 1
    try:
        yield
    finally:
        with _lock:
            _holders -= 1
            own = [pair for pair in found if _is_per_thread(pair[0])]
            _set(own if _holders else own + _shared)


@cache
def _libraries() -> list[Any]:
    return ThreadpoolController().select(user_api="blas").lib_controllers


def _is_per_thread(library: Any) -> bool:
    openmp = library.internal_api == "openblas" and library.threading_layer == "openmp"
    return library.internal_api == "mkl" or (openmp and sys.platform != "win32")


def _set(limits: list[tuple[Any, int]]) -> None:
    # threadpoolctl ignores every thread but the last to set OpenBLAS's limit, until told not to.
    OpenBLASController.clear_controlling_thread(force=True)
    for library, count in limits:
        library.set_num_threads(count)
    OpenBLASController.clear_controlling_thread()
