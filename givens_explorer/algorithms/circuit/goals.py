"""What a circuit is for: a whole matrix, or the state that a block of orbitals spans.

The searches are the same for both. A goal says what is fitted, when that is near enough, and which
circuits to start from.
"""

import math
from collections.abc import Iterator
from itertools import product
from typing import Protocol

import numpy as np
from scipy.linalg import qr

from ...core.residual import EXACT
from ...core.slater import EXACT_STATE
from ...kernels.determinants import BOTH_ENDS, EITHER, ELECTRONS, HOLES, LEFT, RIGHT, staircases
from ...kernels.line import mesh, misfit
from .moves import Circuit, loss_of, measured, tidied

_MARGIN = 1 - 1e-9  # for the rounding in which the reported measure differs from the loss
_WORTH_A_MOVE = 1 + 1e-9  # the factor by which moving an electron must raise the overlap


class Goal(Protocol):
    target: np.ndarray
    d: int
    most: int  # gates, with which any such target is met exactly
    deepest: float  # layers, past which no circuit is wanted
    tries_every_depth: bool  # whatever the size; else only where that is quick
    fillings: list[np.ndarray] | list[None]  # promising modes to start from

    def enough(self, tol: float) -> float:
        """The loss under which the user's tolerance is met. For 0, the circuit is exact."""

    def meshes(self, small: float, room: int) -> Iterator[Circuit]:
        """Unfitted circuits of at most `room` gates, which ignore entries under `small`."""

    def mesh_size(self, small: float, room: int) -> int:
        """The gates in one of those."""


class WholeMatrix:
    """F is to be the target. The loss is |U - F|², and a tolerance is on the error."""

    tries_every_depth = False

    def __init__(self, target: np.ndarray) -> None:
        self.target, self.d = target, len(target)
        self.most = math.comb(self.d, 2)
        self.deepest: float = self.d
        self.fillings: list[np.ndarray] | list[None] = [None]

    def enough(self, tol: float) -> float:
        error = max(tol, EXACT) * _MARGIN - 1e-14
        return self.d * error * error

    def meshes(self, small: float, room: int) -> Iterator[Circuit]:
        """Those of U and of its transpose, each begun with a row and with a column."""
        target, transpose, room = self.target, self.target.T.copy(), min(room, self.most)
        for parity in 0, 1:
            yield measured(target, *mesh(target, small, parity, room))
            # U^T = G_1 ... G_N D gives U = D G_N^T ... G_1^T, and D passes through to the end.
            wires, gates = mesh(transpose, small, parity, room)
            phases = misfit(transpose, wires, gates, None)[2].diagonal()
            gates[:, 1] = -gates[:, 1].conj() * phases[wires] * phases[wires + 1].conj()
            yield measured(target, wires[::-1].copy(), gates[::-1].copy())

    def mesh_size(self, small: float, room: int) -> int:
        return len(mesh(self.target, small, 0, room)[0])


class State:
    """F's columns at the filled modes are to span the orbitals.

    The loss is -2 log of the fidelity, and a tolerance is on the infidelity. The same circuit
    takes the empty modes to the empty orbitals, so the target is whichever block is narrower.
    """

    tries_every_depth = True

    def __init__(self, orbitals: np.ndarray) -> None:
        self.d, electrons = orbitals.shape
        self.most = electrons * (self.d - electrons)
        self.deepest = math.inf  # the shortest mesh of a long chain is deeper than d
        self._by_holes = 2 * electrons > self.d
        block = qr(orbitals)[0][:, electrons:] if self._by_holes else orbitals
        self.target = np.array(block, order="C")
        self._projector = self.target @ self.target.conj().T
        self.fillings: list[np.ndarray] | list[None] = [
            _likeliest(self.target),
            _evenly_spread(self._projector.diagonal().real),
        ]

    def occupied(self, circuit: Circuit) -> np.ndarray:
        """The modes that the circuit needs filled."""
        return np.flatnonzero(circuit.filled != self._by_holes)

    def enough(self, tol: float) -> float:
        return math.inf if tol >= 1 else -2 * math.log1p(-max(tol, EXACT_STATE)) * _MARGIN

    def meshes(self, small: float, room: int) -> Iterator[Circuit]:
        """Electrons carried left give the usual diamond. Using both ends saves layers."""
        electrons, room = self.target.shape[1], min(room, self.most)
        for carry, end in product((ELECTRONS, HOLES, EITHER), (LEFT, RIGHT, BOTH_ENDS)):
            found = staircases(self._projector, electrons, small, carry, end, room)
            yield tidied(measured(self.target, *found))

    def mesh_size(self, small: float, room: int) -> int:
        electrons = self.target.shape[1]
        return len(staircases(self._projector, electrons, small, EITHER, LEFT, room)[0])


def no_gates(goal: Goal) -> Circuit:
    wires, gates = np.empty(0, np.int64), np.empty((0, 2), goal.target.dtype)
    return min((measured(goal.target, wires, gates, f) for f in goal.fillings), key=loss_of)


def _likeliest(orbitals: np.ndarray) -> np.ndarray:
    """Modes whose minor is large: those of a pivoted QR, until no one electron's move gains."""
    d, electrons = orbitals.shape
    modes = qr(orbitals.T, mode="r", pivoting=True)[1][:electrons]
    while True:
        gains = np.abs(orbitals @ np.linalg.inv(orbitals[modes]))
        if gains.max() < _WORTH_A_MOVE:
            return np.isin(np.arange(d), modes)
        mode, electron = np.unravel_index(gains.argmax(), gains.shape)
        modes[electron] = mode


def _evenly_spread(occupations: np.ndarray) -> np.ndarray:
    """The modes at which the count of electrons so far passes a half: none has far to go."""
    electrons = round(occupations.sum())
    modes = np.searchsorted(np.cumsum(occupations), np.arange(electrons) + 0.5)
    for n in range(1, electrons):  # rounding can put two on a mode that is wholly filled
        modes[n] = max(modes[n], modes[n - 1] + 1)
    modes = np.minimum(modes, np.arange(-electrons, 0) + len(occupations))
    return np.isin(np.arange(len(occupations)), modes)
