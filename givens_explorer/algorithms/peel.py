"""Peeling: undo an exact short product from the outside in, by the zeros that its factors hide.

An outermost factor gave its two rows one support, and left every point that had been on an axis
at one shared angle. Turning that angle back brings the zeros back.
"""

import math
from collections import deque
from collections.abc import Generator
from itertools import cycle

import numpy as np
from numba import prange

from ..kernels.gains import best_turn
from ..kernels.jit import ParallelKernel, kernel, signed
from ..kernels.numbers import Number
from ..kernels.rotations import SIDES, Rotation, Side, default_budget
from ..kernels.table import TIE, Table, best_pair, empty_table, store
from ..kernels.zeros import ZERO, commonest_angle, supports
from .task import Moves, Task, Working

_SURE = 0.5  # scores from here up gain two zeros or more
_DOUBT = 16  # an outermost factor leaves no point on an axis, so each one there counts against it
_PATIENCE = 48  # steps
_PHASE = 0.75  # a side keeps its turn down to this share of the best score on either


def peel(task: Task) -> Moves:
    """Make the rotation, of rows or of columns, that most surely gains zeros.

    Any rotation can make one zero. When that is all that they do, there is nothing to peel.
    """
    rows, d = task.residual.rows, task.problem.dimension
    tables, other_side, share = dict[Side, Table](), math.inf, _PHASE
    filled, gains = _filled(rows), deque[int](maxlen=_PATIENCE)
    reach = d + 2 * min(task.budget, default_budget(d))  # entries that could go one or two a step
    for side in cycle(SIDES):
        task.residual.face(side)
        table = tables[side] = tables.get(side) or (yield from _scored(rows))
        i, j, score = best_pair(*table, TIE)
        if max(score, other_side) < TIE:
            return
        # While no peel is sure, phases grow longer: a switch costs as much as d/4 steps.
        share = _PHASE if max(score, other_side) >= _SURE else max(share**2, TIE)
        bar = share * max(score, other_side)
        while score >= bar:
            tables = {side: table}  # the other side's scores no longer hold
            before = _filled(rows[[i, j]])
            yield Rotation.by(i, j, _judge(rows[i], rows[j])[1], side)
            gains.append(before - _filled(rows[[i, j]]))
            filled, reach = filled - gains[-1], reach - 2
            if (
                len(gains) == _PATIENCE
                and sum(gains) < 1.5 * _PATIENCE
                and filled > max(reach, 4 * d)
            ):
                return
            _rescore(rows, table, i, 0)
            _rescore(rows, table, j, 0)
            i, j, score = best_pair(*table, TIE)
        other_side = score


def _scored(rows: np.ndarray) -> Generator[Working, None, Table]:
    table = empty_table(d := len(rows))
    for i in range(d - 1):
        _rescore(rows, table, i, i)
        if i % 8 == 0:
            yield Working("Scoring all pairs", 1 - (1 - i / d) ** 2)
    return table


def _filled(rows: np.ndarray) -> int:
    return int(np.count_nonzero(np.abs(rows) > ZERO))


def _rescore(rows: np.ndarray, table: Table, i: int, first: int) -> None:
    fresh = np.zeros(len(rows))
    _score((len(rows) - first) * len(rows), rows, i, first, fresh)
    store(*table, i, fresh, first)


@ParallelKernel
def _score(rows: np.ndarray, i: int, first: int, fresh: np.ndarray) -> None:
    for other in prange(first, len(rows)):
        k = signed(other)
        if k != i:
            fresh[k] = _judge(rows[min(i, k)], rows[max(i, k)])[0]


@kernel
def _judge(x: np.ndarray, y: np.ndarray) -> tuple[float, Number]:
    """The score of a pair, and its turn. Only a gain in zeros scores, so peeling always ends."""
    off_axes, on_axis = supports(x, y)
    if off_axes <= on_axis:
        return 0.0, 0.0
    shared, turn = commonest_angle(x, y)
    gain = shared - on_axis
    if gain >= 2:
        return max(shared - _DOUBT * on_axis, _SURE + gain / len(x)), turn
    if gain < 1:
        return 0.0, 0.0
    if on_axis:
        return 1e-6, turn
    fall, turn = best_turn(x, y, 0.0)  # any point would give one zero: let the L1 norm choose
    return 2e-6 + _SURE * fall / (2 * math.sqrt(len(x))), turn
