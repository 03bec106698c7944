"""Circuits on a line: rotations of neighbouring rows only, and no permutation."""

import math
from collections.abc import Iterator

import numpy as np

from ...core.residual import DiagonalResidual
from ...kernels.rotations import Rotation
from ..polish import Draft
from ..task import Moves, Task, Working
from .moves import Circuit, fitted, gates_of, measured, settled
from .pool import Pool
from .searches import exact, ladder, layered, quick_steps, rungs, thinned

CAREFUL_GATES, CAREFUL_DIMENSION = 1200, 256  # past either, a ladder would take many minutes


def circuit(task: Task) -> Moves:
    """Work out a whole circuit, then play it."""
    d = task.problem.dimension
    pool = Pool(task.problem.matrix.copy(), d if task.depth is None else min(task.depth, d))
    for progress in _search(pool, task):
        if task.stopping.is_set():
            break
        yield progress
    chosen = pool.choose(task.budget, task.tol)
    for wire, turn in zip(chosen.wires.tolist(), chosen.turns(d).tolist(), strict=True):
        if abs(turn) > 1e-16:
            yield Rotation.by(wire, wire + 1, turn)


def _search(pool: Pool, task: Task) -> Iterator[Working]:
    shallow, starts = pool.depth < pool.d, Pool(pool.target, pool.depth)
    room = pool.depth * pool.d // 2 if shallow else max(task.budget, CAREFUL_GATES)
    yield from exact(pool, room)
    if shallow and not max(pool.best):
        yield from layered(pool)
    longest = pool.best[max(pool.best)]
    # With room for an exact circuit, all that is left to find is gates that it can do without.
    ample = pool.meets(longest) and longest.size <= task.budget and not task.tol
    if longest.size and _is_small(longest, pool.d):
        if not ample:
            yield from thinned(starts, longest.size)
        yield from ladder(pool, starts, only_exact=ample)
    elif not ample:
        yield from rungs(pool, min(task.budget, math.comb(pool.d, 2), room), task.tol)


def _is_small(circuit: Circuit, d: int) -> bool:
    return circuit.size <= CAREFUL_GATES and d <= CAREFUL_DIMENSION


class CircuitDraft(Draft):
    """Polishing for a circuit: a sweep fits all the angles at once, and the wiring stays."""

    kind = DiagonalResidual

    def sweep(self, price: float = math.nan) -> Iterator[float]:
        target, d = self.problem.matrix.copy(), self.problem.dimension
        target = target.astype(np.result_type(target, self.turns))
        gates = gates_of(self.turns.astype(target.dtype))
        draft = measured(target, np.ascontiguousarray(self.pairs[:, 0]), gates)
        if _is_small(draft, d):
            draft = settled(target, draft, 1)
        for part in range(4):
            draft = fitted(target, draft, quick_steps(d), 1e-13)
            yield (part + 1) / 4
        before, old = self.error, self.turns
        self.rewrite(self.pairs, draft.turns(d))
        if self.error > before:  # only rounding can do that
            self.rewrite(self.pairs, old)
