"""Greedy descent towards the identity: a control that shows what re-matching P is worth.

The paper's text minimises over signed permutations P at every step, as `greedy` does. The authors'
published code fixes P = I. This is no entry of the registry, so that no widget offers it.
"""

from dataclasses import replace

import numpy as np

from ..core.factorization import Factorization
from ..core.problem import Problem
from ..core.result import Result
from ..kernels.blocks import block_gain, block_turn
from ..kernels.jit import clock, kernel
from ..kernels.rotations import rotate
from ..kernels.table import TIE, best_pair, empty_table, store
from ..run import polish

FIXED_GREEDY = "greedy-fixed"


def fixed_greedy(problem: Problem, budget: int) -> Result:
    """Lower norm(R - I) as fast as possible, then measure with the best P like any method."""
    d, start = problem.dimension, clock()
    pairs, angles = np.zeros((budget, 2), np.int64), np.zeros(budget)
    count = _descend(problem.matrix.copy(), pairs, angles, *empty_table(d))
    seconds = clock() - start
    product = Factorization(pairs[:count], angles[:count], np.arange(d), np.ones(d))
    return replace(
        polish(product, problem, sweeps=0, max_dimension=d),  # no sweep, so this only measures
        method=FIXED_GREEDY,
        seconds=seconds,
        stop_reason="budget" if count == budget else "stalled",
    )


@kernel
def _descend(
    rows: np.ndarray, pairs: np.ndarray, angles: np.ndarray, scores: np.ndarray, tops: np.ndarray
) -> int:
    for i in range(len(rows)):
        store(scores, tops, i, _gains(rows, i), i)
    for n in range(len(angles)):
        i, j, gain = best_pair(scores, tops, TIE)
        if gain < TIE:
            return n
        pairs[n, 0], pairs[n, 1] = i, j
        angles[n] = block_turn(rows[i, i], rows[i, j], rows[j, i], rows[j, j])
        rotate(rows[i], rows[j], angles[n])
        store(scores, tops, i, _gains(rows, i), 0)
        store(scores, tops, j, _gains(rows, j), 0)
    return len(angles)


@kernel
def _gains(rows: np.ndarray, i: int) -> np.ndarray:
    """How far the trace can rise by turning row i with each other row."""
    gains = np.empty(len(rows))
    for j in range(len(rows)):
        gains[j] = block_gain(rows[i, i], rows[i, j], rows[j, i], rows[j, j])
    return gains
