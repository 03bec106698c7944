"""Complex targets: the cost of a step, `best` against `l1`, and applying the FFT that is found.

python -m benchmarks.unitary
"""

import os
from functools import partial
from operator import matmul
from statistics import mean, median

import numpy as np
from scipy import fft

import givens_explorer as gx
from givens_explorer.kernels.rotations import default_budget

from .measuring import in_new_process, seconds_per_call, spread, timed


def planted(d: int, seed: int = 0, unitary: bool = True) -> gx.Problem:
    return gx.planted(d, default_budget(d), seed, unitary=unitary)


def steps() -> None:
    """Whole runs, measuring included, the two kinds in turn."""
    for unitary in False, True:
        gx.factorize(planted(320, unitary=unitary), budget=120)
    for d, rounds in (256, 7), (1024, 3):
        problems = planted(d), planted(d, unitary=False)
        times = [[timed(gx.factorize, problem)[1] for problem in problems] for _ in range(rounds)]
        own, real = (1e3 * median(each) / default_budget(d) for each in zip(*times, strict=True))
        print(f"l1, d = {d}: {own:.2f} ms a step against {real:.2f}: {own / real:.2f} (target 4)")


def errors() -> None:
    for d in 128, 256:
        best, l1 = (
            [gx.factorize(planted(d, seed), method).error for seed in range(5)]
            for method in ("best", "l1")
        )
        ratio = mean(best) / mean(l1)
        print(f"d = {d}: best {spread(best)} against l1 {spread(l1)}: {ratio:.2f} (target 0.6)")


def applying() -> None:
    for d in 64, 256, 512:
        u, rng = gx.dft(d).matrix, np.random.default_rng(0)
        ways = partial(matmul, gx.factorize(u).factorization), partial(matmul, u)
        for name, x in ("one vector", rng.random(2 * d)), ("64 vectors", rng.random((d, 128))):
            ours, dense, library = (
                1e6 * seconds_per_call(partial(way, x.view(complex)))
                for way in (*ways, partial(fft.fft, axis=0, norm="ortho"))
            )
            print(f"d = {d}, {name}: {ours:.1f} µs; dense {dense:.1f}; scipy.fft {library:.1f}")


def main() -> None:
    steps()
    errors()
    os.environ.update(NUMBA_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    in_new_process(applying)


if __name__ == "__main__":
    main()
