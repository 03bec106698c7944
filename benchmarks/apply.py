"""`F.T @ x` against the dense product, with one thread and with all."""

import os
from functools import partial
from operator import matmul

import numpy as np

import givens_explorer as gx
from givens_explorer.kernels.rotations import default_budget

from .measuring import in_new_process, seconds_per_call

SIZES = 64, 96, 128, 192, 256, 384, 512, 1024, 2642


def speed_ups(d: int) -> list[float]:
    """For one vector and for 64. Random pairs are the hardest case for the cache."""
    rng, count = np.random.default_rng(0), default_budget(d)
    pairs = [np.sort(rng.choice(d, 2, replace=False)) for _ in range(count)]
    f = gx.Factorization(pairs, rng.uniform(-1, 1, count), rng.permutation(d), np.ones(d))
    dense = np.ascontiguousarray(f.toarray().T)
    return [
        seconds_per_call(partial(matmul, dense, x)) / seconds_per_call(lambda x=x: f.T @ x)  # type: ignore[misc]
        for x in (rng.standard_normal(d), rng.standard_normal((d, 64)))
    ]


def report(threads: int) -> None:
    ratios = np.array([speed_ups(d) for d in SIZES])
    for signal, column in zip(("one vector", "64 vectors"), ratios.T, strict=True):
        ahead = [d for n, d in enumerate(SIZES) if (column[n:] > 1).all()]
        print(
            f"F.T @ x, {signal}, {threads} thread(s): {column[-2]:.1f}x at d = {SIZES[-2]}, "
            f"{column[-1]:.1f}x at d = {SIZES[-1]}; ahead from d = {min(ahead, default=None)}"
        )


def main() -> None:
    before = dict(os.environ)
    for threads in 1, os.cpu_count() or 1:
        os.environ.update(NUMBA_NUM_THREADS=str(threads), OPENBLAS_NUM_THREADS=str(threads))
        in_new_process(report, threads)
    os.environ.clear()
    os.environ.update(before)


if __name__ == "__main__":
    main()
