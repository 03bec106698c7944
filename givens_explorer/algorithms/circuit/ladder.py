"""Searches that go a gate at a time.

They start from a long circuit, since growing from nothing fails: carrying amplitude along the line
takes gates that gain nothing alone.
"""

from collections.abc import Iterator

from ..task import Working
from .moves import Circuit, lengthened, settled, shortened
from .pool import Pool

QUICK = 130  # gates, up to which a step is cheap enough to take many times over
_PATIENCE = 3  # steps for which a circuit may trail the pool's before it is given up
_NEW = 0.999  # the share of the loss under which a circuit is not just the old one, fitted further


def ladder(pool: Pool, starts: Pool, only_exact: bool = False) -> Iterator[Working]:
    """From the pool's longest circuit to none. Each of `starts` competes at its own size."""
    top, target = max(pool.best), pool.goal.target
    for size in range(top, 0, -1):
        if size in starts.best:
            pool.offer(settled(target, starts.best[size], _rounds(size)))
        if size not in pool.best:  # a state's gates may go several at once
            continue
        if only_exact and not pool.meets(pool.best[size]):
            return
        pool.offer(shortened(target, pool.best[size], _rounds(size)))
        yield Working("Taking rotations out", 1 - (size / top) ** 3)


def pruned(pool: Pool, circuit: Circuit, floor: int) -> Iterator[Circuit]:
    """Shorten one circuit, down to `floor` gates or until the pool's own stay ahead of it."""
    trailing = 0
    while circuit.size > floor and trailing < _PATIENCE:
        circuit = shortened(pool.goal.target, circuit, _rounds(circuit.size))
        trailing = 0 if _is_new(circuit, pool.best) else trailing + 1
        pool.offer(circuit)
        yield circuit


class Mover:
    """Moves gates, by putting one into each of a pool's short circuits and then taking one out."""

    def __init__(self, pool: Pool) -> None:
        self._pool = pool
        self._lengthened: dict[int, Circuit] = {}  # by size: those that need not be tried again
        self._shortened: dict[int, Circuit] = {}

    def sweep(self) -> Iterator[float]:
        """Up through the sizes, and down again. Yields the share done."""
        pool, target = self._pool, self._pool.goal.target
        top = min(max(pool.best), QUICK)
        for size in range(top):
            circuit = self._untried(size, self._lengthened)
            if circuit and not pool.meets(circuit):
                for longer in lengthened(target, circuit, pool.depth):
                    pool.offer(longer)
            yield (size / top) ** 3 / 2
        for size in range(top, 0, -1):
            if circuit := self._untried(size, self._shortened):
                pool.offer(shortened(target, circuit, 2))
            yield 1 - (size / top) ** 3 / 2

    def _untried(self, size: int, tried: dict[int, Circuit]) -> Circuit | None:
        circuit = self._pool.best.get(size)
        if circuit is None or not _is_new(circuit, tried):
            return None
        tried[size] = circuit
        return circuit


def _is_new(circuit: Circuit, known: dict[int, Circuit]) -> bool:
    return circuit.size not in known or circuit.loss < _NEW * known[circuit.size].loss


def _rounds(size: int) -> int:
    return 1 if size > QUICK else 5
