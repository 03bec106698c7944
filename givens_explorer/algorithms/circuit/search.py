"""The whole search: which of its parts run, and in what order.

There is a free part, which thins and prunes the exact mesh, and a part for each depth, which fits
that many layers and prunes them. No part looks at the limits, except to know when to end. So a run
with more room chooses among all that one with less had, and cannot do worse.
"""

import math
from collections.abc import Iterator

from ..task import Working, working
from .goals import Goal, State
from .ladder import QUICK, Mover, ladder, pruned
from .layers import Layers
from .meshes import exact, rungs, thinned
from .moves import Circuit, tidied
from .pool import Pool

CAREFUL_GATES, CAREFUL_DIMENSION = 1200, 256  # past either, a ladder would take many minutes
_PRUNING = 10**10  # steps times parameters cubed, for the layers of one depth


def is_small(size: int, d: int) -> bool:
    """Whether circuits of this size can afford the Gauss-Newton matrix at every step."""
    return size <= CAREFUL_GATES and d <= CAREFUL_DIMENSION


class Search:
    """The best circuit for a goal within a budget and a depth, or the shortest within `tol`."""

    def __init__(self, goal: Goal, budget: int, tol: float, depth: int | None) -> None:
        self._goal, self._tol = goal, tol
        self._depth = goal.deepest if depth is None else min(depth, goal.deepest)
        self._budget = min(budget, goal.most)
        self._found = Pool(goal, self._depth)

    @property
    def best(self) -> Circuit:
        """The answer so far."""
        return self._found.choose(self._budget, self._tol)

    def work(self) -> Iterator[Working]:
        goal = self._goal
        room = min(self._budget, self._held_by(self._depth))
        meshes = Pool(goal, onward=self._found)
        yield from exact(meshes, max(room, CAREFUL_GATES))
        if not room or self._is_met(by=0):
            return
        shortest = meshes.choose(goal.most)
        size = shortest.size or goal.most
        free = Pool(goal, goal.deepest, onward=self._found)
        free.offer(shortest)
        if self._found.meets(self.best) and not self._tol:
            # All that is left to find is gates that the exact circuit can do without.
            if is_small(size, goal.d):
                yield from ladder(free, Pool(goal), only_exact=True)
            return
        if size <= QUICK or size <= self._held_by(self._depth):
            yield from self._freely(free, size)
        yield from self._by_depth(is_small(size, goal.d))

    def _freely(self, pool: Pool, size: int) -> Iterator[Working]:
        if not is_small(size, self._goal.d):
            yield from rungs(pool, self._budget, self._tol)
            return
        starts = Pool(self._goal, pool.depth, onward=self._found)
        yield from thinned(starts, size)
        yield from ladder(pool, starts)
        yield from working("Moving rotations", Mover(pool).sweep())

    def _by_depth(self, careful: bool) -> Iterator[Working]:
        goal = self._goal
        layers, pool = Layers(goal), Pool(goal, onward=self._found)
        mover, last = Mover(pool), self._last_depth(careful)
        for depth in range(1, last + 1):
            if self._floor(depth) > (self.best.size if self._is_met() else self._budget):
                return
            progress = Working("Fitting ever deeper circuits", ((depth - 1) / last) ** 2)
            yield from (progress for _ in layers.deepen())
            pool.depth = depth
            pool.offer(leader := tidied(layers.leader))
            yield from (progress for _ in pruned(pool, leader, self._floor(depth)))
            if self._held_by(depth) <= QUICK:
                yield from (progress for _ in mover.sweep())
            if pool.meets(leader):
                return

    def _last_depth(self, careful: bool) -> int:
        return int(min(self._depth, self._goal.d))

    def _floor(self, depth: int) -> int:
        size = self._held_by(depth)
        parameters = size * self._goal.target.itemsize // 8
        return max(size - _PRUNING // max(parameters, 1) ** 3, 0)

    def _held_by(self, depth: float) -> int:
        return int(min(depth * (self._goal.d // 2), self._goal.most))

    def _is_met(self, by: float = math.inf) -> bool:
        return self.best.size <= by and self._found.meets(self.best, self._tol)
