"""The circuits among which a search's answer is chosen."""

import math

from .goals import Goal, no_gates
from .moves import Circuit, loss_of

_IDLE = 1 + 1e-13  # the factor in the loss that rounding alone can gain


class Pool:
    """The best circuit so far of each size, among those of at most `depth` layers.

    Whatever it is offered, it also offers to `onward`. So a search can work in a pool of its own,
    which the user's limits do not touch, while another keeps what is within them.
    """

    def __init__(self, goal: Goal, depth: float = math.inf, onward: "Pool | None" = None) -> None:
        self.goal, self.depth, self._onward = goal, depth, onward
        self.best: dict[int, Circuit] = {0: onward.best[0] if onward else no_gates(goal)}

    def offer(self, circuit: Circuit) -> None:
        if self._is_better(circuit) and self._fits(circuit):
            self.best[circuit.size] = circuit
        if self._onward:
            self._onward.offer(circuit)

    def meets(self, circuit: Circuit, tol: float = 0.0) -> bool:
        return circuit.loss < self.goal.enough(tol)

    def choose(self, budget: float, tol: float = 0.0) -> Circuit:
        """The shortest that meets `tol` or is exact, and failing that the best within budget."""
        within = [self.best[size] for size in sorted(self.best) if size <= budget]
        enough, least = self.goal.enough(tol), min(map(loss_of, within)) * _IDLE
        return next(c for c in within if c.loss < enough or c.loss <= least)

    def _is_better(self, circuit: Circuit) -> bool:
        """Of two exact circuits, the shallower is."""
        if (rival := self.best.get(circuit.size)) is None:
            return True
        if self.meets(circuit) and self.meets(rival):
            return circuit.depth(self.goal.d) < rival.depth(self.goal.d)
        return circuit.loss < rival.loss

    def _fits(self, circuit: Circuit) -> bool:
        return circuit.size <= self.depth or circuit.depth(self.goal.d) <= self.depth
