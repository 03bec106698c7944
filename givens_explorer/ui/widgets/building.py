"""Building a target on a server: the memory that it takes, and off the event loop."""

import asyncio

from ...core.problem import Kind
from ...problems.sources import Function, Own
from ...problems.targets import Built, Target
from ..shell.workers import MEMORY, QUICK_DIMENSION, compute

EDGE_BYTES = 300  # of a networkx graph
_BUILT = 8  # bytes for each number of the matrix
_BUILDING = 40  # and while it is built
_EDGE_BUILDING = 150  # bytes for each edge, while its graph becomes a Laplacian
_QUICK_ROTATIONS = 10_000  # to plant


class Builder:
    """Builds a page's targets one at a time, and keeps the last in case it is wanted again."""

    def __init__(self) -> None:
        self.one_at_a_time = asyncio.Lock()  # so that one visitor holds one thread at most
        self._last: tuple[Target, Built] | None = None
        self._memory = MEMORY.reserve()

    async def build(self, target: Target) -> Built:
        async with self.one_at_a_time:
            if self._last is None or self._last[0] != target:
                built = await build(target)
                copies = 2 if target.source.kind is Kind.SYMMETRIC else 1  # with S
                self._memory.resize(copies * _BUILT * numbers_in(target) + _drawn_graph(target))
                self._last = target, built
            return self._last[1]

    def forget(self) -> None:
        self._last = None
        self._memory.release()


async def build(target: Target) -> Built:
    """May raise `InputError`, also if the server has no memory to spare."""
    building = MEMORY.reserve(memory_to_build(target))
    try:
        return await compute(target.build, long=is_slow_to_build(target))
    finally:
        building.release()


def numbers_in(target: Target) -> int:
    """How many real ones its matrix has."""
    return (2 if target.source.unitary else 1) * target.dimension**2


def memory_to_build(target: Target) -> int:
    return _BUILDING * numbers_in(target) + _EDGE_BUILDING * target.edges + _drawn_graph(target)


def is_slow_to_build(target: Target) -> bool:
    if isinstance(target.source, Function):
        return True  # for all that is known
    return target.dimension > QUICK_DIMENSION or target.values.get("k", 0) > _QUICK_ROTATIONS


def _drawn_graph(target: Target) -> int:
    """A user's own is counted by whoever holds it."""
    return 0 if isinstance(target.source, Own) else EDGE_BYTES * target.edges
