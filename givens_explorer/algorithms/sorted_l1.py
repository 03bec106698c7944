"""L1 descent whose ties go by what the rows hold, and not by where they happen to stand."""

from dataclasses import replace

import numpy as np

from ..core.residual import Residual
from ..kernels.numbers import units
from ..kernels.rotations import Rotation
from .l1 import l1
from .task import Moves, Task


def sorted_l1(task: Task) -> Moves:
    """Descend on the rows in dictionary order, each signed so that it begins positive.

    Ties go to the lowest pair. In this order, neighbours begin alike, so tied choices agree with
    each other where a shuffle would set them at odds.
    """
    matrix = task.problem.matrix.round(9)
    first = matrix[np.arange(len(matrix)), (matrix != 0).argmax(axis=1), None]
    order = np.lexsort((matrix * units(first).conj()).round(6).T[::-1])
    own = Residual(task.problem.matrix[order])
    for move in l1(replace(task, residual=own)):
        if isinstance(move, Rotation):
            own.apply(move)
            i, j = order[[move.i, move.j]].tolist()
            move = Rotation.by(i, j, move.turn)
        yield move
