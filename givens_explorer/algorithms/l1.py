"""Coordinate descent on the L1 norm: Algorithm 1 of Frerix & Bruna."""

from ..kernels.gains import Gains
from ..kernels.rotations import Rotation
from .task import Moves, Task, working


def l1(task: Task) -> Moves:
    """Make the rotation, over all pairs and angles, that most lowers the sum of |R|."""
    gains = Gains(task.residual.rows)
    yield from working("Scoring all pairs", gains.fill())
    while best := (yield from gains.best()):
        i, j, turn = best
        yield Rotation.by(i, j, turn)
        gains.rescore(i, j)
