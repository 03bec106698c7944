"""The circuits among which a search's answer is chosen, and the meshes that it starts from."""

import math
from collections.abc import Iterator

import numpy as np

from ...core.residual import EXACT
from ...kernels.line import mesh, misfit
from .moves import Circuit, loss_of, measured


class Pool:
    """The best circuit so far of each size, among those of at most `depth` layers."""

    def __init__(self, target: np.ndarray, depth: int) -> None:
        self.target, self.d, self.depth = target, len(target), depth
        nothing = np.empty(0, np.int64), np.empty((0, 2), target.dtype)
        self.best = {0: measured(target, *nothing)}

    def offer(self, circuit: Circuit) -> None:
        better = circuit.size not in self.best or circuit.loss < self.best[circuit.size].loss
        if better and circuit.depth(self.d) <= self.depth:
            self.best[circuit.size] = circuit

    def meets(self, circuit: Circuit, tol: float = 0.0) -> bool:
        """With a margin for the rounding in which the run's own measure differs."""
        return math.sqrt(circuit.loss / self.d) < max(tol, EXACT) * (1 - 1e-9) - 1e-14

    def choose(self, budget: int, tol: float = 0.0) -> Circuit:
        """The shortest that meets `tol` or is exact, and failing that the best within budget."""
        within = [self.best[size] for size in sorted(self.best) if size <= budget]
        least = min(map(loss_of, within)) * (1 + 1e-13)  # an idle gate gains only rounding
        return next(c for c in within if self.meets(c, tol) or c.loss <= least)


def meshes(target: np.ndarray, small: float, room: int) -> Iterator[Circuit]:
    """The meshes of U and of its transpose, each begun with a row and with a column."""
    room, transpose = min(room, math.comb(len(target), 2)), target.T.copy()
    for parity in 0, 1:
        yield measured(target, *mesh(target, small, parity, room))
        # U^T = G_1 ... G_N D gives U = D G_N^T ... G_1^T, and D passes through to the end.
        wires, gates = mesh(transpose, small, parity, room)
        phases = misfit(transpose, wires, gates)[2].diagonal()
        gates[:, 1] = -gates[:, 1].conj() * phases[wires] * phases[wires + 1].conj()
        yield measured(target, wires[::-1].copy(), gates[::-1].copy())
