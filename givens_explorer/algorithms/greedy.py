"""The paper's greedy baseline: lower the error itself."""

import numpy as np

from ..kernels.blocks import block_gain, block_turn
from ..kernels.jit import by_kind, kernel
from ..kernels.numbers import Number, unit
from ..kernels.rotations import Rotation
from ..kernels.table import TIE, best_pair, empty_table, store
from .task import Moves, Task, Working

_sign = by_kind(lambda x: unit(x), lambda z: 1.0)  # a complex block's phases are free anyway


def greedy(task: Task) -> Moves:
    """Make the rotation that most lowers the error under the current best signed permutation."""
    rows, d = task.residual.rows, task.problem.dimension
    table = empty_table(d)
    scored = task.residual.match().copy()  # each row's column when it was last scored
    matched = rows[np.arange(d), scored]
    for start in range(0, d, 256):
        _score(rows, scored, matched, np.arange(start, min(start + 256, d)), True, *table)
        yield Working("Scoring all pairs", min((start + 256) / d, 1))
    while True:
        i, j, gain = best_pair(*table, TIE)
        if gain < TIE:
            return
        yield Rotation.by(i, j, _turn(rows, scored, matched, i, j))
        scored[i] = scored[j] = -1
        stale = _catch_up(rows, task.residual.match(), scored, matched)
        _score(rows, scored, matched, stale, False, *table)


@kernel
def _catch_up(
    rows: np.ndarray, column: np.ndarray, scored: np.ndarray, matched: np.ndarray
) -> np.ndarray:
    """Copy the new matching, and return the rows that were turned or whose match moved."""
    stale = np.flatnonzero(scored != column)
    for i in stale:
        scored[i], matched[i] = column[i], rows[i, column[i]]
    return stale


@kernel
def _block(
    rows: np.ndarray, column: np.ndarray, matched: np.ndarray, i: int, j: int
) -> tuple[Number, Number, Number, Number]:
    """Rows i and j at their matched columns, signed by the matching."""
    upper, lower = rows[i, column[j]], rows[j, column[i]]
    left, right = _sign(matched[i]), _sign(matched[j])
    return matched[i] * left, upper * right, lower * left, matched[j] * right


@kernel
def _turn(rows: np.ndarray, column: np.ndarray, matched: np.ndarray, i: int, j: int) -> Number:
    return block_turn(*_block(rows, column, matched, i, j))


@kernel
def _score(
    rows: np.ndarray,
    column: np.ndarray,
    matched: np.ndarray,
    stale: np.ndarray,
    later_only: bool,
    scores: np.ndarray,
    tops: np.ndarray,
) -> None:
    fresh = np.empty(len(rows))
    for i in stale:
        first = i if later_only else 0
        for j in range(first, len(rows)):
            fresh[j] = block_gain(*_block(rows, column, matched, i, j))
        store(scores, tops, i, fresh, first)
