"""Circuits on a line: gates on neighbouring rows, and their fit to a target.

Gate n acts on rows `wires[n]` and the next as [[p, q], [-q*, p*]], with (p, q) = `gates[n]`. The
circuit is F = G_1 ... G_N D, where the diagonal D is always the one that fits best, and its loss is
|U - F|². A gate moves by a small rotation z on its right. Unlike an angle and a phase, those moves
reach every nearby gate, also near a swap, which is what most gates of a large circuit are.

Where `filled` is not None, the target is a block of orbitals, and the loss that of `determinants`.
"""

import math

import numpy as np

from .determinants import state_misfit
from .jit import kernel, vector_kernel
from .numbers import size, squared, unit
from .rotations import mix

_MEMORY = 12  # the steps from which L-BFGS learns the curvature


@kernel
def _ends(wires: np.ndarray, n: int) -> tuple[int, int]:
    """Off a line, `wires` has a pair of rows for each gate."""
    if wires.ndim == 2:
        return wires[n, 0], wires[n, 1]
    return wires[n], wires[n] + 1


@kernel
def mesh(target: np.ndarray, small: float, parity: int, room: int) -> tuple[np.ndarray, np.ndarray]:
    """The mesh of Clements et al., without the gates that would zero an entry under `small`.

    It clears one diagonal at a time from the lower left corner, by rows and by columns in turn,
    until it has `room` gates.
    """
    r, d = target.copy(), len(target)
    wires, gates = np.empty(room, np.int64), np.empty((room, 2), r.dtype)
    left, right = 0, room  # the gates of the rows fill the front, and those of the columns the back
    for length in range(1, d):
        by_rows = length % 2 == parity
        for n in range(length):
            k = n if by_rows else length - 1 - n
            i = d - length + k
            entry, pivot = r[i, k], r[i - 1, k] if by_rows else r[i, k + 1]
            if left == right or size(entry) <= small:
                continue
            norm = math.hypot(size(entry), size(pivot))
            p, s = size(pivot) / norm, entry * unit(pivot).conjugate() / norm
            if by_rows:
                mix(r[i - 1], r[i], p, s.conjugate())
                wires[left], gates[left, 0], gates[left, 1] = i - 1, p, -s.conjugate()
                left += 1
            else:
                mix(r[:, k], r[:, k + 1], p, -s)
                right -= 1
                wires[right], gates[right, 0], gates[right, 1] = k, p, -s.conjugate()
    for n in range(right, room):  # the diagonal passes through these to the end
        k = wires[n]
        wires[left], gates[left, 0] = k, gates[n, 0]
        gates[left, 1] = gates[n, 1] * unit(r[k, k]) * unit(r[k + 1, k + 1]).conjugate()
        left += 1
    return wires[:left].copy(), gates[:left].copy()


@kernel
def straighten(wires: np.ndarray, gates: np.ndarray, d: int) -> np.ndarray:
    """The same circuit with each p real and not negative: the phases pass on into D."""
    carried, plain = np.ones(d, gates.dtype), np.empty_like(gates)
    for n in range(len(wires)):
        (i, j), phase = _ends(wires, n), unit(gates[n, 0])
        plain[n, 0] = size(gates[n, 0])
        plain[n, 1] = gates[n, 1] * phase * carried[i] * carried[j].conjugate()
        carried[i] = unit(carried[i] * phase)
        carried[j] = unit(carried[j] * phase.conjugate())
    return plain


@kernel
def moved(gates: np.ndarray, step: np.ndarray) -> np.ndarray:
    """Each gate times the rotation whose turn is its entry of `step`."""
    result, turns = np.empty_like(gates), step.view(gates.dtype)
    for n in range(len(gates)):
        (p, q), angle = gates[n], size(turns[n]) + 1e-300
        scale = 1.5 - 0.5 * (squared(p) + squared(q))  # or rounding would pile up in the norm
        c, s = scale * math.cos(angle), scale * math.sin(angle) / angle * turns[n]
        result[n, 0], result[n, 1] = p * c - q * s.conjugate(), p * s + q * c
    return result


@vector_kernel
def misfit(
    target: np.ndarray, wires: np.ndarray, gates: np.ndarray, filled: np.ndarray | None
) -> tuple[float, np.ndarray, np.ndarray]:
    """The loss, R - D, and D, where R is the target with the gates undone."""
    gap = target.copy()
    for n in range(len(wires)):
        i, j = _ends(wires, n)
        mix(gap[i], gap[j], gates[n, 0].conjugate(), -gates[n, 1])
    if filled is not None:
        return state_misfit(gap, filled)
    tail, loss = np.zeros_like(target), 0.0
    for i in range(len(gap)):
        tail[i, i] = unit(gap[i, i])
        gap[i, i] -= tail[i, i]
        for k in range(len(gap)):
            loss += squared(gap[i, k])
    return loss, gap, tail


@vector_kernel
def downhill(wires: np.ndarray, gates: np.ndarray, gap: np.ndarray, tail: np.ndarray) -> np.ndarray:
    """Minus a quarter of the loss's gradient. This uses up the two matrices from `misfit`."""
    slope = np.empty(len(wires), gates.dtype)
    for n in range(len(wires) - 1, -1, -1):
        (i, j), total = _ends(wires, n), 0 * gates[n, 0]
        x, y, a, b = gap[i], gap[j], tail[i], tail[j]
        for k in range(len(x)):
            total += b[k].conjugate() * x[k] - a[k] * y[k].conjugate()
        slope[n] = total / 2
        mix(x, y, gates[n, 0], gates[n, 1])
        mix(a, b, gates[n, 0], gates[n, 1])
    return slope.view(np.float64)


@kernel
def tail_rows(wires: np.ndarray, gates: np.ndarray, d: int) -> np.ndarray:
    """For each gate, its two rows of the product of the later gates: shape (2, N, d)."""
    tail, rows = np.zeros((d, d), gates.dtype), np.empty((2, len(wires), d), gates.dtype)
    for i in range(d):
        tail[i, i] = 1
    for n in range(len(wires) - 1, -1, -1):
        i, j = _ends(wires, n)
        for k in range(d):
            rows[0, n, k], rows[1, n, k] = tail[i, k], tail[j, k]
        mix(tail[i], tail[j], gates[n, 0], gates[n, 1])
    return rows


@kernel
def refit(
    target: np.ndarray,
    wires: np.ndarray,
    gates: np.ndarray,
    filled: np.ndarray | None,
    compliance: np.ndarray,
    steps: int,
    patience: float,
) -> tuple[float, np.ndarray]:
    """The loss and the gates after L-BFGS, which ends once a step promises under `patience` of it.

    `compliance` is a guess at the inverse of the curvature, or empty. A gate whose rows of it are
    zero does not move.
    """
    loss, gap, tail = misfit(target, wires, gates, filled)
    slope = downhill(wires, gates, gap, tail)
    moves, changes = np.empty((_MEMORY, len(slope))), np.empty((_MEMORY, len(slope)))
    bends, weights, count = np.empty(_MEMORY), np.empty(_MEMORY), 0
    lower, trial = loss, gates
    for _ in range(steps):
        step = slope.copy()
        for back in range(min(count, _MEMORY)):
            m = (count - 1 - back) % _MEMORY
            weights[m] = _dot(moves[m], step) / bends[m]
            _add(step, -weights[m], changes[m])
        if len(compliance):
            plain = step.copy()
            for k in range(len(step)):
                step[k] = _dot(compliance[k], plain)
        elif count:
            m = (count - 1) % _MEMORY
            _add(step, bends[m] / _dot(changes[m], changes[m]) - 1, step)
        for back in range(min(count, _MEMORY) - 1, -1, -1):
            m = (count - 1 - back) % _MEMORY
            _add(step, weights[m] - _dot(changes[m], step) / bends[m], moves[m])
        promise = _dot(step, slope)
        if not promise > patience * loss:
            break
        for _ in range(8):
            trial = moved(gates, step)
            lower, gap, tail = misfit(target, wires, trial, filled)
            if lower < loss:
                break
            _add(step, -0.7, step)
        if not lower < loss:
            break
        loss, gates, m = lower, trial, count % _MEMORY
        after = downhill(wires, gates, gap, tail)
        _add(slope, -1.0, after)
        bend = _dot(step, slope)
        if bend > 0:
            for k in range(len(step)):
                moves[m, k], changes[m, k] = step[k], slope[k]
            bends[m], count = bend, count + 1
        slope = after
    return loss, gates


@vector_kernel
def _dot(x: np.ndarray, y: np.ndarray) -> float:
    total = 0.0
    for k in range(len(x)):
        total += x[k] * y[k]
    return total


@vector_kernel
def _add(x: np.ndarray, weight: float, y: np.ndarray) -> None:
    for k in range(len(x)):
        x[k] += weight * y[k]
