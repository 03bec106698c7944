"""`F.T @ x` against the dense product, with one thread and with all; and on a large graph."""

import os
from collections.abc import Callable
from functools import partial
from operator import matmul
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from unittest import mock

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import laplacian

import givens_explorer as gx
from givens_explorer.core import apply
from givens_explorer.kernels.rotations import default_budget

from .measuring import in_new_process, seconds_per_call, timed
from .meshes import nearest_neighbours, scattered

LARGE = 200_000
SIZES = 64, 96, 128, 192, 256, 384, 512, 1024, 2642
BATCHES = [(d, count) for d in (64, 256, 1024) for count in (64, 1000, 10_000)]


def random_product(d: int) -> gx.Factorization:
    """Random pairs are the hardest case for the cache."""
    rng, count = np.random.default_rng(0), default_budget(d)
    pairs = [np.sort(rng.choice(d, 2, replace=False)) for _ in range(count)]
    return gx.Factorization(pairs, rng.uniform(-1, 1, count), rng.permutation(d), np.ones(d))


def signals(d: int) -> list[np.ndarray]:
    rng = np.random.default_rng(0)
    return [rng.standard_normal(d), rng.standard_normal((d, 64))]


def seconds_to_apply(operator: Any) -> np.ndarray:
    """To one vector, and to 64."""
    return np.array(
        [seconds_per_call(partial(matmul, operator, x)) for x in signals(operator.shape[0])]
    )


def speed_ups(d: int) -> np.ndarray:
    f = random_product(d)
    return seconds_to_apply(np.ascontiguousarray(f.toarray().T)) / seconds_to_apply(f.T)


def at_scale(method: str, path: Path) -> None:
    """Of a saved transform of the large mesh."""
    small, large = random_product(1024), gx.Factorization.load(path)
    seconds = seconds_to_apply(large.T)
    one, batch = seconds / len(large.angles) / (seconds_to_apply(small.T) / len(small.angles))
    products = seconds / seconds_to_apply(sparse.csr_array(laplacian(large_mesh())))
    tiled = min(timed(gx.Factorization.load, path)[1] for _ in range(3))
    with mock.patch.object(apply, "_TILED_FROM", np.inf):
        plain = min(timed(gx.Factorization.load, path)[1] for _ in range(3))
    print(
        f"{method}, {LARGE:,} nodes, one thread: a rotation costs {one:.2f} times what it does at "
        f"d = 1024 (target 1.6), and {batch:.2f} in a batch (target 3). F.T @ x takes "
        f"{1e3 * seconds[0]:.1f} ms, or {products[0]:.1f} products with L; {products[1]:.1f} in a "
        f"batch. load takes {tiled:.2f} s, {tiled / plain:.2f} times as long as with no tiles "
        "(target 1.5)",
        flush=True,
    )


def large_mesh() -> sparse.csr_array:
    return nearest_neighbours(scattered(LARGE), 6)


def report(threads: int) -> None:
    ratios = np.array([speed_ups(d) for d in SIZES])
    for signal, column in zip(("one vector", "64 vectors"), ratios.T, strict=True):
        ahead = [d for n, d in enumerate(SIZES) if (column[n:] > 1).all()]
        print(
            f"F.T @ x, {signal}, {threads} thread(s): {column[-2]:.1f}x at d = {SIZES[-2]}, "
            f"{column[-1]:.1f}x at d = {SIZES[-1]}; ahead from d = {min(ahead, default=None)}"
        )


def rows_over_columns(threads: int) -> None:
    """`X @ F` against the same batch as the contiguous columns of `F.T @ x`."""
    for dtype in np.float64, np.float32:
        ratios = {}
        for d, count in BATCHES:
            f = random_product(d)
            rows = np.random.default_rng(0).standard_normal((count, d), dtype)
            ways = partial(matmul, rows, f), partial(matmul, f.T, rows.T.copy())
            turns = [[seconds_per_call(way) for way in ways] for _ in range(3)]
            in_rows, in_columns = np.min(turns, axis=0)
            ratios[f"{count} x {d}"] = in_rows / in_columns
        listed = ", ".join(f"{ratio:.2f} at {shape}" for shape, ratio in ratios.items())
        print(f"Rows over columns, {dtype.__name__}, {threads} thread(s) (target 1.4): {listed}")


def with_threads(count: int, work: Callable[..., None], *arguments: Any) -> None:
    limits = dict.fromkeys(("NUMBA_NUM_THREADS", "OPENBLAS_NUM_THREADS"), str(count))
    with mock.patch.dict(os.environ, limits):
        in_new_process(work, *arguments)


def main() -> None:
    for threads in 1, os.cpu_count() or 1:
        with_threads(threads, report, threads)
        with_threads(threads, rows_over_columns, threads)
    with TemporaryDirectory() as folder:
        for method in "multiscale", "spectral":
            gx.fast_fourier(large_mesh(), method=method).save(path := Path(folder, "large.npz"))
            with_threads(1, at_scale, method, path)


if __name__ == "__main__":
    main()
