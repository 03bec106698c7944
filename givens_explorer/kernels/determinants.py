"""Slater determinants on a line: how far a block of orbitals is from filled modes, and meshes.

`filled` says of each mode whether it holds an electron before the circuit. Gates are those of
`line`, whose last acts first.
"""

import math

import numpy as np

from .jit import kernel, vector_kernel
from .numbers import Number, size, squared, unit
from .rotations import mix

ELECTRONS, HOLES, EITHER = range(3)  # what `staircases` may carry to the end of the line
LEFT, RIGHT, BOTH_ENDS = range(3)  # and to which end
_FLOOR = 1e-12  # under each squared cosine, so that an orthogonal state has a finite loss
_ROUNDING = 1e-15  # the sine of a gate that does nothing


@vector_kernel
def state_misfit(block: np.ndarray, filled: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
    """-2 log of the fidelity, and two matrices for `line.downhill`. This uses up `block`.

    With A the block's filled rows and B the others, the fidelity is det M for M = I - B^H B. The
    matrices are 2 B M^-1 and A, each in its own rows. M is factored as U^H diag(pivots) U with its
    ones left out, so that a small loss keeps its digits.
    """
    d, m = block.shape
    upper, pivots = np.zeros((m, m), block.dtype), np.empty(m)
    tail = np.zeros_like(block)
    for mode in range(d):
        row = block[mode]
        for i in range(m):
            if filled[mode]:
                tail[mode, i], row[i] = row[i], 0
            else:
                weight = (1 - _FLOOR) * row[i].conjugate()
                for k in range(m):
                    upper[i, k] -= weight * row[k]
    loss = 0.0
    for i in range(m):
        short = max(upper[i, i].real, _FLOOR - 1)
        loss -= 2 * math.log1p(short)
        pivots[i] = 1 + short
        for j in range(i + 1, m):
            weight = upper[i, j].conjugate() * (1 / pivots[i])
            for k in range(m):
                upper[j, k] -= weight * upper[i, k]
        for k in range(m):
            upper[i, k] *= 1 / pivots[i] if k > i else 0.0
    for mode in range(d):
        if not filled[mode]:
            _divide_twice(block[mode], upper, pivots)
    return loss, block, tail


@vector_kernel
def _divide_twice(row: np.ndarray, upper: np.ndarray, pivots: np.ndarray) -> None:
    """Replace the row by 2 row M^-1. `upper` is U - I, whose zeros let the loops vectorise."""
    m = len(row)
    for i in range(m):
        weight = row[i]
        for k in range(m):
            row[k] -= weight * upper[i, k]
    for i in range(m - 1, -1, -1):
        total = row[i] * (2 / pivots[i])
        for k in range(m):
            total -= row[k] * upper[i, k].conjugate()
        row[i] = total


@kernel
def tidy(
    wires: np.ndarray, gates: np.ndarray, filled: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The same state from other starting modes: which gates it needs, the gates, and the modes.

    On two modes that no gate has touched yet, a gate does nothing if both are filled or both empty.
    Otherwise the electron may start on either, and the one that leaves the smaller angle is taken.
    """
    gates, filled = gates.copy(), filled.copy()
    needed, touched = np.ones(len(wires), np.bool_), np.zeros(len(filled), np.bool_)
    for n in range(len(wires) - 1, -1, -1):
        i, (p, q) = wires[n], gates[n]
        if not (touched[i] or touched[i + 1]):
            needed[n] = filled[i] != filled[i + 1] and min(size(p), size(q)) > _ROUNDING
            if size(q) > size(p):
                gates[n, 0], gates[n, 1] = q, -p
                filled[i], filled[i + 1] = filled[i + 1], filled[i]
        if needed[n]:
            touched[i] = touched[i + 1] = True
    return needed, gates, filled


@kernel
def staircases(
    projector: np.ndarray, electrons: int, small: float, carry: int, end: int, room: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The wires, gates and filled modes of a mesh for the state with this projector.

    It finds the fewest modes at an end of the line that hold a filled orbital, or an empty one, but
    for an amplitude of `small`. A staircase of gates carries that orbital to the outermost mode,
    which is then done with. With h holes left, h + 1 modes always hold a filled orbital, so
    m (d - m) gates are enough. Past `room` gates, each mode is only rounded.
    """
    rest, d = projector.copy(), len(projector)
    modes = np.arange(d)  # that of each row of `rest`, whose next to be done with is always on top
    wires, gates = np.empty(room, np.int64), np.empty((room, 2), rest.dtype)
    filled, count = np.empty(d, np.bool_), 0
    for first in range(d):
        if end == BOTH_ENDS or (end == RIGHT and first == 0):
            _mirror(rest, modes, first)
        holes = d - first - electrons
        if electrons and holes and count < room:
            orbital = _next_orbital(rest, first, electrons, small, carry, room - count + 1)
            for k in range(len(orbital) - 2, -1, -1):
                p, q = _step_up(rest, first, orbital, k)
                i, j = modes[first + k], modes[first + k + 1]
                wires[count] = min(i, j)
                gates[count, 0], gates[count, 1] = p, q if i < j else -q.conjugate()
                count += 1
        is_filled = electrons > 0 and (holes == 0 or rest[first, first].real > 0.5)
        filled[modes[first]] = is_filled
        electrons -= is_filled
        _observe(rest, first, is_filled)
    return wires[:count].copy(), gates[:count].copy(), filled


@kernel
def _mirror(projector: np.ndarray, modes: np.ndarray, first: int) -> None:
    """Reverse the order of the modes from `first` on."""
    d, old, old_modes = len(modes), projector.copy(), modes.copy()
    for i in range(first, d):
        modes[i] = old_modes[d - 1 + first - i]
        for k in range(first, d):
            projector[i, k] = old[d - 1 + first - i, d - 1 + first - k]


@kernel
def _next_orbital(
    projector: np.ndarray, first: int, electrons: int, small: float, carry: int, reach: int
) -> np.ndarray:
    """The orbital to carry, on at most `reach` modes. Of either kind, the shorter is taken."""
    holes = len(projector) - first - electrons
    widest = min((electrons if carry == HOLES else holes) + 1, reach)
    orbital, leak = _nearest_orbital(projector, first, carry != HOLES, small, widest)
    if carry == EITHER:
        widest = min(electrons + 1, len(orbital))
        hole, hole_leak = _nearest_orbital(projector, first, np.bool_(False), small, widest)
        if hole_leak < leak or (hole_leak <= small and len(hole) < len(orbital)):
            return hole
    return orbital


@vector_kernel
def _nearest_orbital(
    projector: np.ndarray, first: int, filled: bool | np.bool_, small: float, widest: int
) -> tuple[np.ndarray, float]:
    """The shortest orbital from mode `first` on that leaks under `small`, and its leak.

    The leak of an empty orbital v is |P v|, and that of a filled one |(I - P) v|. So v says how a
    column of that matrix depends on the earlier ones, which Gram-Schmidt finds.
    """
    length = len(projector) - first
    basis = np.empty((widest, length), projector.dtype)
    triangle = np.zeros((widest, widest), projector.dtype)
    orbital, leak, last = np.zeros(widest, projector.dtype), 1.0, 0
    for last in range(widest):
        column = basis[last]
        for k in range(length):
            column[k] = projector[first + last, first + k].conjugate()
        column[last] -= filled
        for j in range(last):
            triangle[j, last] = weight = _inner(basis[j], column)
            for k in range(length):
                column[k] -= weight * basis[j, k]
        norm = math.sqrt(_inner(column, column).real)
        orbital[last], total = 1, 1.0
        for j in range(last - 1, -1, -1):
            weight = 0 * orbital[j]
            for k in range(j + 1, last + 1):
                weight -= triangle[j, k] * orbital[k]
            orbital[j] = weight * (1 / triangle[j, j].real)
            total += squared(orbital[j])
        leak = norm / math.sqrt(total)
        if leak <= small:
            break
        triangle[last, last] = norm
        for k in range(length):
            column[k] *= 1 / norm
    return orbital[: last + 1], leak


@vector_kernel
def _inner(x: np.ndarray, y: np.ndarray) -> Number:
    total = 0 * x[0]
    for k in range(len(x)):
        total += x[k].conjugate() * y[k]
    return total


@kernel
def _step_up(
    projector: np.ndarray, first: int, orbital: np.ndarray, k: int
) -> tuple[float, Number]:
    """Undo the gate (p, q) that spreads the orbital's entry k onto the next, and give that gate."""
    pivot, entry, i = orbital[k], orbital[k + 1], first + k
    norm = math.hypot(size(pivot), size(entry))
    p, s = size(pivot) / norm, entry * unit(pivot).conjugate() / norm
    orbital[k] = norm * unit(pivot)
    mix(projector[i], projector[i + 1], p, s.conjugate())
    mix(projector[:, i], projector[:, i + 1], p, s)
    return p, -s.conjugate()


@vector_kernel
def _observe(projector: np.ndarray, mode: int, filled: bool) -> None:
    """Leave the state of the later modes, given that this one was found filled or empty."""
    chance = projector[mode, mode].real - (not filled)
    row = projector[mode, mode + 1 :]
    for i in range(mode + 1, len(projector)):
        weight, later = projector[i, mode] * (1 / chance), projector[i, mode + 1 :]
        for k in range(len(row)):
            later[k] -= weight * row[k]
