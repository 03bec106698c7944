"""The searches, each of which offers circuits to a `Pool`.

None looks at the budget or the tolerance, except to know when to end. So a larger budget chooses
among all that a smaller one had, and cannot do worse.
"""

import math
from collections.abc import Iterator

import numpy as np

from ...kernels.line import mesh
from ..task import Working
from .moves import Circuit, fitted, gates_of, lengthened, loss_of, measured, settled, shortened
from .pool import Pool, meshes

_QUICK = 130  # gates up to which a ladder is gone over a second time
_WORK = 4_000_000  # gates times d², shared among the random starts of one depth


def exact(pool: Pool, room: int) -> Iterator[Working]:
    """The shortest exact mesh, if one fits. Rounding may hide the zeros that would shorten it."""
    found = Pool(pool.target, pool.depth)
    for step, small in enumerate((1e-15, 1e-14, 1e-13, 1e-12)):
        for circuit in meshes(pool.target, small, room):
            found.offer(circuit)
            yield Working("Making the exact mesh", step / 4)
    if found.meets(shortest := found.choose(room)):
        pool.offer(shortest)


def ladder(pool: Pool, starts: Pool, only_exact: bool) -> Iterator[Working]:
    """From the pool's longest circuit to none, a gate at a time, and then up and down again.

    Growing from nothing fails: carrying amplitude along the line takes gates that gain nothing
    alone. Each of `starts` competes at its own size.
    """
    top, target = max(pool.best), pool.target
    for size in range(top, 0, -1):
        rounds = 1 if size > _QUICK else 5
        if size in starts.best:
            pool.offer(settled(target, starts.best[size], rounds))
        if only_exact and not pool.meets(pool.best[size]):
            return
        pool.offer(shortened(target, pool.best[size], rounds))
        yield Working("Taking rotations out", 1 - (size / top) ** 3)
    top = min(top, _QUICK)
    for size in range(top):
        if not pool.meets(pool.best[size]):
            for longer in lengthened(target, pool.best[size], pool.depth):
                pool.offer(longer)
        yield Working("Moving rotations", (size / top) ** 3 / 2)
    for size in range(top, 0, -1):
        pool.offer(shortened(target, pool.best[size], 2))
        yield Working("Moving rotations", 1 - (size / top) ** 3 / 2)


def thinned(pool: Pool, room: int) -> Iterator[Working]:
    """Meshes that ignore ever smaller entries, with no fitting."""
    for step, small in enumerate(np.geomspace(1, 1e-12, 100)):
        for circuit in meshes(pool.target, small, room):
            pool.offer(circuit)
        yield Working("Thinning the exact mesh", step / 100)


def rungs(pool: Pool, budget: int, tol: float) -> Iterator[Working]:
    """The cheap search: at sizes about 1% apart, thin the mesh to that size and fit it."""
    growth, size = 1 + min(max(0.01, pool.d / 12800), 0.25), max(pool.d // 64, 1)
    last = pool.best[0]
    while size <= budget and not pool.meets(last, tol):
        few, many = 1.0, 1e-15  # thresholds that leave fewer gates than `size`, and as many
        for _ in range(12):
            middle = math.sqrt(few * many)
            full = len(mesh(pool.target, middle, 0, size)[0]) == size
            few, many = (few, middle) if full else (middle, many)
            yield Working("Fitting ever longer meshes", size / budget)
        starts = (c for small in (few, many) for c in meshes(pool.target, small, size))
        last = min((c for c in starts if c.size > last.size), key=loss_of, default=last)
        for _ in range(6):
            pool.offer(last := fitted(pool.target, last, quick_steps(pool.d)))
            yield Working("Fitting ever longer meshes", size / budget)
        size = math.ceil(size * growth)


def layered(pool: Pool) -> Iterator[Working]:
    """Full layers, one more at a time, so that a deeper circuit is never worse.

    The loss has many local minima. Each depth tries the best of the last, the ends of the meshes,
    and random angles in the two brick patterns; the more promising half is fitted further.
    """
    target, d, depth, random = pool.target, pool.d, pool.depth, np.random.default_rng(0)
    leader, whole = pool.best[0], []
    for small in (1e-13, 1e-4, 1e-2)[: 3 if d <= 64 else 1]:
        for circuit in meshes(target, small, d * d):
            whole.append(circuit)
            yield Working("Fitting ever deeper circuits", 0.0)
    for layers in range(1, depth + 1):
        starts = [_filled(target, leader, leader.layers(d), layers)]
        crops = []
        for circuit in whole:
            levels = circuit.layers(d)
            for first in {0, max(circuit.depth(d) - layers, 0)}:
                crops.append(_filled(target, circuit, levels - first, layers))
                yield Working("Fitting ever deeper circuits", (layers / depth) ** 2)
        tries = min(_WORK // (layers * d**3), 16)
        starts += sorted(crops, key=loss_of)[: 1 + tries]
        starts += [_bricks(target, layers, n % 2, random) for n in range(2 * tries)]
        for rounds in (1, 2, 4, 8) if tries else (1,):
            for n, circuit in enumerate(starts):
                starts[n] = fitted(target, circuit, 2 * rounds * quick_steps(d), 1e-9)
                yield Working("Fitting ever deeper circuits", (layers / depth) ** 2)
            starts = sorted(starts, key=loss_of)[: (len(starts) + 1) // 2]
        leader = settled(target, starts[0], 20) if tries else starts[0]
        leader = fitted(target, leader, 2000 if tries else quick_steps(d), 1e-13)
        pool.offer(leader)
        if pool.meets(leader):
            return


def quick_steps(d: int) -> int:
    """The steps of fitting between two reports of progress."""
    return min(max(2560 // d, 2), 20)


def _bricks(target: np.ndarray, layers: int, parity: int, random: np.random.Generator) -> Circuit:
    wires = np.concatenate([np.arange((n + parity) % 2, len(target) - 1, 2) for n in range(layers)])
    turns = random.normal(0, random.uniform(0.1, 1), len(wires) * target.itemsize // 8)
    return measured(target, wires, gates_of(turns.view(target.dtype)))


def _filled(target: np.ndarray, circuit: Circuit, levels: np.ndarray, layers: int) -> Circuit:
    """The gates whose level is one of the layers, and idle ones wherever there is room."""
    d, wires, gates = len(target), [], []
    last = np.full(d, -1)  # the wire of the latest gate on each row: a second there adds nothing
    for layer in range(layers):
        own = circuit.wires[levels == layer].tolist()
        free = np.ones(d, bool)
        free[own] = free[np.add(own, 1).astype(int)] = False
        for wire in range(d - 1):
            if free[wire] and free[wire + 1] and not last[wire] == last[wire + 1] == wire:
                own.append(wire)
                free[wire : wire + 2] = False
        last[own] = last[np.add(own, 1).astype(int)] = own
        wires += own
        kept = circuit.gates[levels == layer]
        gates += [kept, gates_of(np.zeros(len(own) - len(kept), target.dtype))]
    return measured(target, np.array(wires, np.int64), np.concatenate(gates))
