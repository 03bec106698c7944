"""Clocks and gauges that the benchmarks share."""

import ctypes
import gc
import multiprocessing
import re
import time
import timeit
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from llvmlite.binding import get_host_cpu_features

import givens_explorer as gx
from givens_explorer.algorithms import METHODS

_Value = TypeVar("_Value")


def warm_up() -> None:
    """Compile or load every kernel, at a size that uses threads."""
    gx.factorize(gx.dct(16), "best")
    for method in (name for name in METHODS if name not in ("circuit", "multiscale")):
        with warnings.catch_warnings(action="ignore"):  # that polishing harms some
            gx.factorize(gx.planted(320, 200), method, budget=120, polish=1)


def vector_width() -> str:
    features = get_host_cpu_features()
    bits = 512 if features.get("avx512f") else 256 if features.get("avx2") else 128
    return f"The processor has {bits}-bit vectors."


def spread(values: Sequence[float]) -> str:
    """The mean, and the range unless the values agree."""
    low, high = f"{min(values):.2f}", f"{max(values):.2f}"
    return f"{np.mean(values):.3f}" + (f" ({low}–{high})" if low != high else "")


def timed(work: Callable[..., _Value], *arguments: Any, **options: Any) -> tuple[_Value, float]:
    start = time.perf_counter()
    return work(*arguments, **options), time.perf_counter() - start


def seconds_per_call(work: Callable[[], Any]) -> float:
    """The best of nine batches of 50 ms, after other libraries' threads have gone to sleep."""
    time.sleep(0.3)
    work()
    number = max(int(0.05 / timeit.timeit(work, number=3) * 3), 1)
    return min(timeit.repeat(work, number=number, repeat=9)) / number


def peak_bytes(work: Callable[[], Any]) -> int:
    """How far resident memory rises during `work`. Needs Linux."""

    def status(field: str) -> int:
        return 1024 * int(
            re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0]
        )

    gc.collect()
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")  # forgets the peak so far
    before = status("VmRSS")
    work()
    return status("VmHWM") - before


def in_new_process(work: Callable[..., _Value], *arguments: Any) -> _Value:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def sequential_eigtj() -> Callable[[np.ndarray, int], Any] | None:
    """pyfaust's truncated Jacobi, one rotation a factor, giving values and vectors, or None."""
    try:
        with warnings.catch_warnings(action="ignore"):
            from pyfaust.fact import eigtj
    except ImportError:
        print("pyfaust is left out: `pip install pyfaust`, on Python 3.12, brings it in.")
        return None
    return lambda s, n: eigtj(s, nGivens=n, nGivens_per_fac=1, enable_large_Faust=True)
