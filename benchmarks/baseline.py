"""The yardstick for `l1`: one thread, compiled, and a sorted search on every stale pair."""

import math
import time

import numpy as np
from numba import njit

import givens_explorer as gx


@njit(cache=True)
def sorted_search(x: np.ndarray, y: np.ndarray) -> float:
    """The gain of two rows, from a scan over all their kinks in order."""
    p = np.where(x * y < 0, np.abs(y), np.abs(x))
    q = np.where(x * y < 0, np.abs(x), np.abs(y))
    a, b = (p + q).sum(), (p - q).sum()
    norm = least = a
    for k in np.argsort(p / (p + q + 1e-300)):
        if p[k] + q[k] > 0:
            least = min(least, (a * q[k] + b * p[k]) / math.sqrt(p[k] ** 2 + q[k] ** 2))
            a, b = a - 2 * p[k], b + 2 * q[k]
    return norm - least


@njit(cache=True)
def _rescore(rows: np.ndarray, i: int, j: int) -> float:
    best = 0.0
    for k in range(len(rows)):
        best = max(best, sorted_search(rows[i], rows[k]), sorted_search(rows[j], rows[k]))
    return best


def seconds_per_step(problem: gx.Problem, samples: int = 10) -> float:
    """The mean time to rescore two rows, at evenly spaced steps of a real run."""
    run, times = gx.Run(problem, "l1"), []
    _rescore(np.eye(2), 0, 1)
    for step in run:
        if step.index % (run.budget // samples) == 1:
            rows, start = run.residual.copy(), time.perf_counter()
            _rescore(rows, step.i, step.j)
            times.append(time.perf_counter() - start)
    return float(np.mean(times))
