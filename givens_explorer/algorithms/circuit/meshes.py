"""Searches among the meshes that elimination gives: the exact one, and thinned ones."""

import math
from collections.abc import Iterator

import numpy as np

from ..task import Working
from .goals import Goal
from .moves import Circuit, fitted, loss_of, quick_steps
from .pool import Pool

_ROUNDING = 1e-15, 1e-14, 1e-13, 1e-12  # levels of noise that may hide a zero
_THRESHOLDS = np.geomspace(1, 1e-12, 100)
_HALVINGS = 12  # in looking for the threshold that leaves a given number of gates
_FITS = 6  # of each rung, with a report of progress after each


def exact(pool: Pool, room: int) -> Iterator[Working]:
    """Each exact mesh that fits the room. Rounding may hide the zeros that would shorten one."""
    for step, small in enumerate(_ROUNDING):
        for circuit in pool.goal.meshes(small, room):
            if pool.meets(circuit):
                pool.offer(circuit)
            yield Working("Making the exact mesh", step / len(_ROUNDING))


def thinned(pool: Pool, room: int) -> Iterator[Working]:
    """Meshes that ignore ever smaller entries, with no fitting, until they all fill the room."""
    for step, small in enumerate(_THRESHOLDS):
        circuits = list(pool.goal.meshes(small, room))
        for circuit in circuits:
            pool.offer(circuit)
        if all(circuit.size == room for circuit in circuits):
            return
        yield Working("Thinning the exact mesh", step / len(_THRESHOLDS))


def rungs(pool: Pool, budget: int, tol: float) -> Iterator[Working]:
    """The cheap search: at sizes about 1% apart, thin the mesh to that size and fit it."""
    goal, last = pool.goal, pool.best[0]
    growth = 1 + min(max(0.01, goal.d / 12800), 0.25)
    size = max(goal.d // 64, 1)
    while size <= budget and not pool.meets(last, tol):
        progress = Working("Fitting ever longer meshes", size / budget)
        few, many = 1.0, _ROUNDING[0]  # thresholds that leave fewer gates than `size`, and as many
        for _ in range(_HALVINGS):
            middle = math.sqrt(few * many)
            full = goal.mesh_size(middle, size) == size
            few, many = (few, middle) if full else (middle, many)
            yield progress
        last = _best_longer(goal, last, size, (few, many))
        for _ in range(_FITS):
            pool.offer(last := fitted(goal.target, last, quick_steps(goal.d)))
            yield progress
        size = math.ceil(size * growth)


def _best_longer(goal: Goal, last: Circuit, room: int, thresholds: tuple[float, ...]) -> Circuit:
    starts = (circuit for small in thresholds for circuit in goal.meshes(small, room))
    return min((c for c in starts if c.size > last.size), key=loss_of, default=last)
