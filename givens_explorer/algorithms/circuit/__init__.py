"""Circuits on a line: rotations of neighbouring rows only, and no permutation."""

import math
from collections.abc import Iterator

import numpy as np

from ...core.residual import DiagonalResidual
from ...kernels.rotations import Rotation
from ..polish import Draft
from ..task import Moves, Task
from .goals import WholeMatrix
from .moves import fitted, gates_of, measured, quick_steps, settled
from .search import Search, is_small


def circuit(task: Task) -> Moves:
    """Work out a whole circuit, then play it."""
    goal = WholeMatrix(task.problem.matrix.copy())
    search = Search(goal, task.budget, task.tol, task.options["depth"])
    for progress in search.work():
        if task.stopping.is_set():
            break
        yield progress
    wires, turns = search.best.rotations(task.problem.dimension)
    for wire, turn in zip(wires.tolist(), turns.tolist(), strict=True):
        yield Rotation.by(wire, wire + 1, turn)


class CircuitDraft(Draft):
    """Polishing for a circuit: a sweep fits all the angles at once, and the wiring stays."""

    kind = DiagonalResidual

    def sweep(self, price: float = math.nan) -> Iterator[float]:
        target, d = self.problem.matrix.copy(), self.problem.dimension
        target = target.astype(np.result_type(target, self.turns))
        gates = gates_of(self.turns.astype(target.dtype))
        draft = measured(target, np.ascontiguousarray(self.pairs[:, 0]), gates)
        if is_small(draft.size, d):
            draft = settled(target, draft, 1)
        for part in range(4):
            draft = fitted(target, draft, quick_steps(d), 1e-13)
            yield (part + 1) / 4
        before, old = self.error, self.turns
        self.rewrite(self.pairs, draft.turns(d))
        if self.error > before:  # only rounding can do that
            self.rewrite(self.pairs, old)
