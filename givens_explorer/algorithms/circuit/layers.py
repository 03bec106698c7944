"""Circuits of whole layers, fitted from many starts."""

from collections.abc import Generator, Iterator

import numpy as np

from .goals import Goal, no_gates
from .moves import Circuit, fitted, gates_of, loss_of, measured, quick_steps, settled

_WORK = 4_000_000  # layers times d³, shared among the random starts of one depth
_MOST_TRIES = 16
_CROWDED = 1.5  # times the gates of an exact circuit, past which a full wall is mostly waste
_FEW_MODES = 64  # up to which thinned meshes are cropped too


class Layers:
    """Goes one layer deeper at a time, so that a deeper circuit is never worse.

    The loss has many local minima. Each depth tries the best of the last, the ends of the meshes,
    and random angles in the two brick patterns; the more promising half is fitted further.
    """

    def __init__(self, goal: Goal) -> None:
        self.depth, self.leader = 0, no_gates(goal)
        self._goal = goal
        self._meshes: list[Circuit] = []
        self._random = np.random.default_rng(0)

    @property
    def _is_crowded(self) -> bool:
        """As it soon is for a few electrons in many modes."""
        return self.depth * (self._goal.d // 2) > _CROWDED * self._goal.most

    def deepen(self) -> Iterator[None]:
        """Make `leader` the best circuit found with one more layer."""
        target, d = self._goal.target, self._goal.d
        self.depth += 1
        tries = min(_WORK // (self.depth * d**3), _MOST_TRIES)
        crops = yield from self._crops()
        levels = self.leader.layers(d)
        starts = [self._padded(self.leader, levels + shift) for shift in (0, 1)]
        starts += sorted(crops, key=loss_of)[: 1 + tries]
        starts += [self._bricks(n) for n in range(0 if self._is_crowded else 2 * tries)]
        for rounds in (1, 2, 4, 8) if tries else (1,):
            for n, circuit in enumerate(starts):
                starts[n] = fitted(target, circuit, 2 * rounds * quick_steps(d), 1e-9)
                yield None
            starts = sorted(starts, key=loss_of)[: (len(starts) + 1) // 2]
        leader = settled(target, starts[0], 20) if tries else starts[0]
        self.leader = fitted(target, leader, 2000 if tries else quick_steps(d), 1e-13)

    def _crops(self) -> Generator[None, None, list[Circuit]]:
        """The first layers of each mesh, and its last."""
        goal, crops = self._goal, []
        if not self._meshes:
            for small in (1e-13, 1e-4, 1e-2) if goal.d <= _FEW_MODES else (1e-13,):
                for circuit in goal.meshes(small, goal.most):
                    self._meshes.append(circuit)
                    yield None
        for circuit in self._meshes:
            levels = circuit.layers(goal.d)
            for first in {0, max(circuit.depth(goal.d) - self.depth, 0)}:
                crops.append(self._padded(circuit, levels - first))
                yield None
        return crops

    def _bricks(self, number: int) -> Circuit:
        """A wall with random angles. The numbers run through the patterns and starting modes."""
        target, fillings, random = self._goal.target, self._goal.fillings, self._random
        firsts = (np.arange(self.depth) + number) % 2
        wires = np.concatenate([np.arange(first, len(target) - 1, 2) for first in firsts])
        turns = random.normal(0, random.uniform(0.1, 1), len(wires) * target.itemsize // 8)
        filled = fillings[number // 2 % len(fillings)]
        return measured(target, wires, gates_of(turns.view(target.dtype)), filled)

    def _padded(self, circuit: Circuit, levels: np.ndarray) -> Circuit:
        """The gates whose level is one of the layers, and idle ones wherever there is room.

        In a crowded wall, only the first and the last layer are filled up.
        """
        target, d = self._goal.target, self._goal.d
        wires, gates = [], []
        last = np.full(d, -1)  # the wire of each row's latest gate: a second there adds nothing
        for layer in range(self.depth):
            own = circuit.wires[levels == layer].tolist()
            free = np.ones(d, bool)
            free[own] = free[np.add(own, 1).astype(int)] = False
            at_an_end = layer in (0, self.depth - 1)
            for wire in range(d - 1 if at_an_end or not self._is_crowded else 0):
                if free[wire] and free[wire + 1] and not last[wire] == last[wire + 1] == wire:
                    own.append(wire)
                    free[wire : wire + 2] = False
            last[own] = last[np.add(own, 1).astype(int)] = own
            wires += own
            kept = circuit.gates[levels == layer]
            gates += [kept, gates_of(np.zeros(len(own) - len(kept), target.dtype))]
        return measured(target, np.array(wires, np.int64), np.concatenate(gates), circuit.filled)
