"""L1 descent that turns columns as well as rows."""

from itertools import cycle

from ..kernels.gains import Gains
from ..kernels.rotations import SIDES, Rotation
from .task import Moves, Task, Working


def two_sided(task: Task, share: float = 1.0) -> Moves:
    """Alternate phases of about d/4 steps on each side, since switching stales the whole table."""
    gains = Gains(task.residual.rows, share)
    stalls = 0
    for phase, side in enumerate(cycle(SIDES)):
        task.residual.face(side)
        for fraction in gains.fill():
            yield Working("Scoring all pairs", fraction) if phase == 0 else None
        for _ in range(max(task.problem.dimension // 4, 1)):
            if not (best := (yield from gains.best())):
                stalls += 1
                break
            i, j, turn = best
            yield Rotation.by(i, j, turn, side)
            gains.rescore(i, j)
            stalls = 0
        if stalls == 2:
            return
