"""The whole search: which of its parts run, and in what order.

There is a free part, which thins and prunes the exact mesh, and a part for each depth, which fits
that many layers and prunes them. No part looks at the limits, except to know when to end. So a run
with a larger budget chooses among all that one with a smaller had, and cannot do worse.

For a state, the same holds of the depth. For a whole matrix, fitting every depth in full would take
too long, so the depth that is asked for gets more work than the others, and may beat a greater one.
"""

import math
from collections.abc import Iterator

from ..task import Working, working
from .goals import Goal
from .ladder import QUICK, Mover, ladder, pruned
from .layers import Layers
from .meshes import exact, rungs, thinned
from .moves import Circuit, tidied
from .pool import Pool

CAREFUL_GATES, CAREFUL_DIMENSION = 1200, 256  # past either, a ladder would take many minutes
_LONG_LINE = 32  # modes, past which a state is not sought in more layers than it may have gates
_PRUNING = 10**10  # steps times parameters cubed, for the layers of one depth


def is_small(size: int, d: int) -> bool:
    """Whether circuits of this size can afford the Gauss-Newton matrix at every step."""
    return size <= CAREFUL_GATES and d <= CAREFUL_DIMENSION


class Search:
    """The best circuit for a goal within a budget and a depth, or the shortest within `tol`."""

    def __init__(self, goal: Goal, budget: int | None, tol: float, depth: int | None) -> None:
        self._goal, self._tol = goal, tol
        self._budget = math.inf if budget is None else budget
        self._depth = goal.deepest if depth is None else min(depth, goal.deepest)
        self._found = Pool(goal, self._depth)

    @property
    def best(self) -> Circuit:
        """The answer so far."""
        return self._found.choose(self._budget, self._tol)

    def work(self) -> Iterator[Working]:
        """The parts that give a fair answer soonest come first, in case the search is stopped."""
        goal = self._goal
        room = int(min(self._budget, self._held_by(self._depth)))
        if not room or self._is_met():
            return
        meshes = Pool(goal, onward=self._found)
        yield from exact(meshes, max(room, CAREFUL_GATES))
        shortest = meshes.choose(goal.most)
        size = shortest.size or goal.most
        careful = is_small(size, goal.d)
        free, starts = (Pool(goal, goal.deepest, onward=self._found) for _ in range(2))
        free.offer(shortest)
        if self._is_met() and not self._tol:
            # All that is left to find is gates that the exact circuit can do without.
            if careful:
                yield from ladder(free, starts, only_exact=True)
            return
        # Few circuits from a long mesh would be shallow enough to repay the work.
        freely = size <= max(QUICK, self._held_by(self._depth))
        if freely and careful:
            yield from thinned(starts, size)
        elif freely:
            yield from rungs(free, room, self._tol)
        yield from self._by_depth(self._last_depth(careful))
        if freely and careful:
            yield from ladder(free, starts)
            yield from working("Moving rotations", Mover(free).sweep())

    def _by_depth(self, last: int) -> Iterator[Working]:
        goal = self._goal
        layers, pool = Layers(goal), Pool(goal, onward=self._found)
        mover = Mover(pool)
        for depth in range(1, last + 1):
            progress = Working("Fitting ever deeper circuits", ((depth - 1) / last) ** 2)
            yield from (progress for _ in layers.deepen())
            pool.depth = depth
            pool.offer(leader := tidied(layers.leader))
            for circuit in pruned(pool, leader, self._floor(depth, leader.size)):
                if circuit.size >= goal.most:  # or spare gates would pile up, layer after layer
                    layers.leader = circuit
                yield progress
            if self._parameters(depth * (goal.d // 2)) <= QUICK:
                yield from (progress for _ in mover.sweep())
            if pool.meets(leader):
                return

    def _last_depth(self, careful: bool) -> int:
        """That of the last part by depth whose circuits could be short enough to be the answer."""
        goal = self._goal
        last = int(min(self._depth, goal.d))
        if self._depth == goal.deepest and not goal.tries_every_depth:
            last = min(last, QUICK // (goal.d // 2)) if careful else 0
        longest = self.best.size if self._is_met() else self._budget
        if goal.tries_every_depth and goal.d > _LONG_LINE:
            last = int(min(last, longest))
        while last and self._floor(last, 0) > longest:
            last -= 1
        return last

    def _floor(self, depth: int, size: int) -> int:
        """How far a circuit of this depth is pruned. Size 0 gives a bound for any."""
        goal, size = self._goal, max(size, self._held_by(depth))
        if depth == self._depth and not goal.tries_every_depth and is_small(size, goal.d):
            return 0
        return max(size - _PRUNING // self._parameters(size) ** 3, 0)

    def _parameters(self, gates: int) -> int:
        return gates * self._goal.target.itemsize // 8

    def _held_by(self, depth: float) -> int:
        """The gates in so many layers, up to those of an exact circuit."""
        return int(min(depth * (self._goal.d // 2), self._goal.most))

    def _is_met(self) -> bool:
        return self._found.meets(self.best, self._tol)
