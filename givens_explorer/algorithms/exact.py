"""Finishing a product that is nearly exact, and taking out what an exact one can do without.

Both move all the angles at once, as a circuit's are. Sweeps, which move one at a time, crawl
along the narrow valleys that spare rotations make.
"""

import math
from collections.abc import Iterator

import numpy as np
from scipy.special import entr

from ..core.residual import SETTLED
from ..kernels.numbers import polar
from ..kernels.rotations import in_order
from .circuit.moves import Circuit, fitted, gates_of, measured, settled, shortened
from .polish import Draft

_CURVED = 1500  # real parameters, up to which the Gauss-Newton matrix takes a tenth of a second
_FITTED = 20_000_000  # rotations times d, up to which a hundred steps without it take seconds


def fewest_possible(matrix: np.ndarray) -> int:
    """A rotation adds at most two bits to the entropy of |U|², and a permutation has none."""
    return math.ceil(entr(np.abs(matrix) ** 2).sum() / math.log(4) - 1e-6)


def finish(draft: Draft) -> Iterator[float]:
    """Fit the angles for as long as that takes a third off the error. It never rises.

    Yields the share of the digits won.
    """
    if not 0 < len(draft.turns) * draft.d <= _FITTED:
        return
    target, circuit = _as_circuit(draft)
    first, goal, before = circuit.loss, 1e-28 * draft.d, math.inf
    while goal < circuit.loss < before / 2:
        before = circuit.loss
        curved = _is_curved(circuit)
        circuit = settled(target, circuit, 3) if curved else fitted(target, circuit, 60, 1e-9)
        yield max(math.log(first / max(circuit.loss, goal), first / goal), 0.0)
    draft.rewrite(draft.pairs, circuit.turns(draft.d))


def shorten(draft: Draft) -> Iterator[float]:
    """Take rotations out of an exact product, one at a time, for as long as it stays exact.

    Yields the share gone, of those that could go.
    """
    fewest, most = fewest_possible(draft.problem.matrix), len(draft.turns)
    while len(draft.turns) > fewest:
        old, gone = (draft.pairs, draft.turns), (most - len(draft.turns)) / (most - fewest)
        draft.rewrite(*folded(*old, draft.d))
        if len(draft.turns) == len(old[1]):
            target, circuit = _as_circuit(draft)
            if _is_curved(circuit):
                circuit = shortened(target, circuit, 8)
                draft.rewrite(circuit.wires, circuit.turns(draft.d))
        if SETTLED / 100 < draft.error < 1e-3:
            yield from (gone for _ in finish(draft))
        if len(draft.turns) == len(old[1]) or draft.error >= SETTLED:
            draft.rewrite(*old)
            return
        yield gone


def folded(pairs: np.ndarray, turns: np.ndarray, d: int) -> tuple[np.ndarray, np.ndarray]:
    """The same product up to its permutation, with no angle over π/4 and none that is nothing.

    A quarter turn only swaps two rows, so it passes through the later factors by renaming theirs.
    """
    rows, signs, kept = list(range(d)), np.ones(d, turns.dtype), []
    for (i, j), turn in zip(pairs.tolist(), turns.tolist(), strict=True):
        angle, direction = polar(turn)
        quarters = round(angle / (math.pi / 2))
        rest = (angle - quarters * math.pi / 2) * direction * signs[i] * signs[j].conjugate()
        if abs(rest) > 1e-9:
            kept.append(in_order(rows[i], rows[j], rest))
        for _ in range(quarters % 4):
            rows[i], rows[j] = rows[j], rows[i]
            signs[i], signs[j] = -direction.conjugate() * signs[j], direction * signs[i]
    new_pairs = np.array([factor[:2] for factor in kept], np.int64).reshape(-1, 2)
    return new_pairs, np.array([factor[2] for factor in kept], turns.dtype)


def _as_circuit(draft: Draft) -> tuple[np.ndarray, Circuit]:
    """With the target's columns in the order that leaves only a diagonal."""
    target = draft.problem.matrix.take(np.argsort(draft.residual.nearest()[0]), axis=1)
    return target, measured(target, draft.pairs, gates_of(draft.turns.astype(target.dtype)))


def _is_curved(circuit: Circuit) -> bool:
    return circuit.size * circuit.gates.itemsize // 8 <= _CURVED
