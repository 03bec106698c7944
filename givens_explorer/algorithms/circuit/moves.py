"""What a search can do to one circuit: fit it, take a gate out, or put one in.

All three rest on the Gauss-Newton matrix H, by which a step s of the gates changes the loss by
2 s·Hs - 4 s·slope. Its inverse, the compliance, says how the other gates give way when one is
forced, and so what that gate is worth (Hassibi and Stork's "optimal brain surgeon").
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from ...kernels.determinants import tidy
from ...kernels.line import downhill, misfit, moved, refit, straighten, tail_rows
from ...kernels.numbers import units
from ...kernels.rotations import start_times
from ...kernels.threads import one_blas_thread
from .curvature import gauss_newton, own_curvature

_STEPS, _PATIENCE = 15, 1e-4  # of L-BFGS from one compliance
_FEW = 70  # gates, up to which a fresh compliance costs next to nothing
_NO_TURN = 1e-16
_BOTH_ROWS = np.array([0, 1])
_UNKNOWN = np.empty((0, 0))


class Circuit(NamedTuple):
    """Gates on wires, as `kernels.line` has them, and their loss against the target."""

    loss: float
    wires: np.ndarray
    gates: np.ndarray
    filled: np.ndarray | None = None  # for a state, whether each mode starts with an electron

    @property
    def size(self) -> int:
        return len(self.wires)

    @property
    def pairs(self) -> np.ndarray:
        return self.wires[:, None] + _BOTH_ROWS

    def layers(self, d: int) -> np.ndarray:
        """Each gate's earliest layer, from 0."""
        return start_times(self.pairs, d, np.ones(self.size)).astype(np.int64) - 1

    def depth(self, d: int) -> int:
        return int(self.layers(d).max(initial=-1)) + 1

    def turns(self, d: int) -> np.ndarray:
        return _turns(straighten(self.wires, self.gates, d))

    def rotations(self, d: int) -> tuple[np.ndarray, np.ndarray]:
        """The wires and turns of the gates that turn at all."""
        turns = self.turns(d)
        turning = np.abs(turns) > _NO_TURN
        return self.wires[turning], turns[turning]


def measured(
    target: np.ndarray, wires: np.ndarray, gates: np.ndarray, filled: np.ndarray | None = None
) -> Circuit:
    return Circuit(misfit(target, wires, gates, filled)[0], wires, gates, filled)


def tidied(circuit: Circuit) -> Circuit:
    """A state's circuit with the starting modes that leave its first gates the least to do."""
    if circuit.filled is None:
        return circuit
    needed, gates, filled = tidy(circuit.wires, circuit.gates, circuit.filled)
    return Circuit(circuit.loss, circuit.wires[needed], gates[needed], filled)


def gates_of(turns: np.ndarray) -> np.ndarray:
    return np.column_stack([np.cos(np.abs(turns)), np.sin(np.abs(turns)) * units(turns)])


def fitted(
    target: np.ndarray,
    circuit: Circuit,
    steps: int = _STEPS,
    patience: float = _PATIENCE,
    compliance: np.ndarray = _UNKNOWN,
) -> Circuit:
    _, wires, gates, filled = circuit
    loss, gates = refit(target, wires, gates, filled, compliance, steps, patience)
    return Circuit(loss, wires, gates, filled)


def quick_steps(d: int) -> int:
    """The steps of fitting between two reports of progress."""
    return min(max(2560 // d, 2), 20)


@one_blas_thread()
def settled(target: np.ndarray, circuit: Circuit, rounds: int) -> Circuit:
    """Fit from a fresh compliance, for as long as that gains a tenth."""
    for _ in range(rounds if circuit.size else 0):
        before = circuit.loss
        circuit = fitted(target, circuit, compliance=_compliance(circuit, len(target)))
        if circuit.loss >= 0.9 * before:
            break
    return circuit


@one_blas_thread()
def shortened(target: np.ndarray, circuit: Circuit, rounds: int) -> Circuit:
    """The circuit without one gate: the best of the three that seem cheapest, and the smallest."""
    d, count, width = len(target), circuit.size, circuit.gates.itemsize // 8
    compliance = _compliance(circuit, d)
    undo = (-_turns(circuit.gates)).view(float).reshape(count, width, 1)
    own = np.einsum("nanb->nab", compliance.reshape(count, width, count, width))
    forces = np.linalg.solve(own, undo)
    costs = 2 * (forces * undo).sum(axis=(1, 2))
    smallest = np.abs(circuit.gates[:, 1]).argmin()
    wires, filled, tried = circuit.wires, circuit.filled, []
    for n in dict.fromkeys([*np.argsort(costs, kind="stable")[:3], smallest]):
        rows = slice(n * width, (n + 1) * width)
        giving = np.linalg.solve(own[n], compliance[rows])
        rest = compliance - compliance[rows].T @ giving
        rest[rows] = rest[:, rows] = 0
        giving[:, rows] = np.eye(width)
        step, alone = (undo[n] * giving).sum(axis=0), np.zeros(count * width)
        alone[rows] = step[rows]
        starts = (measured(target, wires, moved(circuit.gates, s), filled) for s in (step, alone))
        gates = fitted(target, min(starts, key=loss_of), compliance=rest).gates
        gates = np.delete(straighten(wires, gates, d), n, axis=0)
        tried.append(measured(target, np.delete(wires, n, axis=0), gates, filled))
    tried = sorted(tried, key=loss_of)[: 4 if count <= _FEW else 1]
    surprise = 2 * (circuit.loss + costs.min())  # so far off, the compliance no longer held
    tried = [settled(target, c, rounds) if c.loss > surprise else c for c in tried]
    return tidied(min(tried, key=loss_of))


def lengthened(target: np.ndarray, circuit: Circuit, depth: float) -> Iterator[Circuit]:
    """The circuit with one more gate, in each of the two places within `depth` that gain most."""
    d, count, width = len(target), circuit.size, circuit.gates.itemsize // 8
    # Idle gates stand in every place: on each wire at the start, and on both sides after a gate.
    wires = np.append(np.arange(d - 1), circuit.wires[:, None] + [0, -1, 1])
    old = np.append(np.zeros(d - 1, bool), np.tile([True, False, False], count))
    wires, old = (column[(wires >= 0) & (wires < d - 1)] for column in (wires, old))
    gates = gates_of(np.zeros(len(wires), target.dtype))
    gates[old] = circuit.gates
    slopes = downhill(wires, gates, *misfit(target, wires, gates, circuit.filled)[1:])
    rows, held = tail_rows(wires, gates, d), np.repeat(old, width)
    with one_blas_thread():
        coupling = gauss_newton(rows[:, ~old], rows[:, old], circuit.filled)
        giving = coupling @ _compliance(circuit, d)
        slopes = (slopes[~held] - giving @ slopes[held]).reshape(-1, width)
    own = own_curvature(rows[:, ~old], circuit.filled)
    left = own - (giving * coupling).sum(axis=1).reshape(-1, width).mean(axis=1)
    gains = (slopes**2).sum(axis=1) / (np.abs(left) + 1e-12)
    found = 0
    for place in np.flatnonzero(~old)[np.argsort(-gains, kind="stable")]:
        kept = old | (np.arange(len(old)) == place)
        longer = Circuit(circuit.loss, wires[kept], gates[kept], circuit.filled)
        if longer.depth(d) <= depth:
            yield tidied(settled(target, longer, 2))
            if (found := found + 1) == 2:
                return


def loss_of(circuit: Circuit) -> float:
    return circuit.loss


def _compliance(circuit: Circuit, d: int) -> np.ndarray:
    """Damped, since the worse the fit, the less H says of the true curvature."""
    if not circuit.size:
        return _UNKNOWN
    rows = tail_rows(circuit.wires, circuit.gates, d)
    damping, failed = max(0.01 * circuit.loss / circuit.size, 1e-14), True
    curvature = gauss_newton(rows, rows, circuit.filled)
    diagonal = slice(None, None, len(curvature) + 1)
    while failed:
        curvature.flat[diagonal] += damping
        factor, failed = lapack.dpotrf(curvature.T)
        damping *= 10
    upper = lapack.dpotri(factor, overwrite_c=True)[0]  # zero under its diagonal
    upper.flat[diagonal] /= 2
    return np.add(upper, upper.T, order="C")


def _turns(gates: np.ndarray) -> np.ndarray:
    p, q = gates.T
    return np.arctan2(np.abs(q), np.abs(p)) * units(q) * units(p).conj()
