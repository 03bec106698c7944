"""Jacobi level by level: each keeps the smoothest quarter of its coordinates for the next."""

import math
import threading
from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...core.smoothing import typical_degree
from ..sparse_jacobi import SparseJacobi, Weigh, fill_for
from ..spectral import Diagonalising
from .coarse import Level, coarse_matrix
from .flat import Block, gifts_needed, handed, heads, to_heads, to_nearby, turned

_SHRINK = 4
_COARSEST = 8  # coordinates
_GROWTH = 2  # of a coordinate's rotations, from one level to the next
_WIDTH = 0.14  # of a layer: tuning makes up for its rotations being chosen in more haste
_FILL, _MOST_FILL = 48, 192  # entries a row
_SPARE = 0.1  # of the budget
_LEAST = 1e-12  # of a level's typical eigenvalue: only a flat mode has 0
_NEGLIGIBLE = 1e-3  # of a typical eigenvalue: lower ones all rank alike


class Plan(NamedTuple):
    """A product and its columns' eigenvalues. `bound` marks the rotations that hand down."""

    found: Diagonalising
    bound: np.ndarray
    levels: np.ndarray  # of each rotation, from 0 for the finest


class Levels:
    """A product that is built from the fine levels to the coarse.

    If the budget has them, the rotations that hand the flat vector down are set aside first.
    `descend` and `finish` yield the share of the other rotations that is spent.
    """

    def __init__(self, graph: Block, budget: int, stopping: threading.Event) -> None:
        d, gifts = len(graph.flat), gifts_needed(graph.components)
        self.plan: Plan | None = None  # once finished
        self.held = 1.0  # the share of the flat vector in what the first level kept
        self.given_up = False
        self._stopping = stopping
        self._gathers = budget >= gifts
        self._free = self._left = budget - gifts if self._gathers else budget
        self._parts: list[tuple[np.ndarray, ...]] = []
        self._values = np.zeros(d)
        self._held_up = False
        self._level = 0
        self._unit = 1.0  # of the block's matrix
        self._narrow(graph, np.arange(d))
        self._record(np.empty((0, 2), np.int64), np.empty(0), bound=False)

    @property
    def can_descend(self) -> bool:
        return self._gathers and len(self._places) > _COARSEST and not self._stopping.is_set()

    def descend(self, least_held: float = 0) -> Iterator[float]:
        """Make one level, or give levels up if `held` comes out under `least_held`.

        A level that is stopped holds little, and yet it is the best that there is.
        """
        block = self._block
        count = _share(len(self._places), self._left)
        jacobi = yield from self._rotate(count, _for_a_level, self._fill(last=False))
        found = jacobi.found()
        before = turned(block.flat, found)
        kept = _smoothest(found.diagonal, before, block.components)
        if self._level == 0:
            self.held = float(np.sum(before[kept] ** 2) / np.sum(before**2))
        self.given_up = self.held < least_held and not self._stopping.is_set()
        if self.given_up:
            return
        gifts = to_nearby(block, found, before, kept)
        angles, after = handed(before, gifts)
        self._record(gifts, angles, bound=True)

        remembered = jacobi.entries(np.flatnonzero(kept))
        del jacobi  # the largest thing in memory
        level = Level(self._level, block, found, kept, remembered, gifts, before, after)
        forming = coarse_matrix(level, nodes=len(self._values))
        matrix = yield from self._unless_stopped(forming, found.diagonal[kept])
        self._narrow(Block(matrix, after[kept], block.components[kept]), self._places[kept])
        self._level += 1

    def finish(self, *, plainly: bool = False) -> Iterator[float]:
        """Spend what is left on the block, and gather each component's flat vector.

        `plainly` ranks the entries by their size alone, as Jacobi does.
        """
        if len(self._places):
            weigh = None if plainly else _for_the_last
            jacobi = yield from self._rotate(self._left, weigh, self._fill(last=True))
            if self._gathers:
                flat = turned(self._block.flat, jacobi.found())
                gifts = to_heads(flat, self._block.components)
                self._record(gifts, handed(flat, gifts)[0], bound=True)
                self._values[self._places[heads(flat, self._block.components)]] = 0
        self._use_the_rest()
        pairs, angles, bound, levels = map(np.concatenate, zip(*self._parts, strict=True))
        self.plan = Plan(Diagonalising(pairs, angles, self._values, self._held_up), bound, levels)
        self._parts.clear()

    def _use_the_rest(self) -> None:
        """A last block may be diagonal with a few rotations to spare, which tuning can use.

        They are idle for now, on the first level's first pairs, and follow that level's own.
        """
        if self._level and not self._stopping.is_set() and self._left <= _SPARE * self._free:
            pairs, angles, bound, levels = (column[: self._left] for column in self._parts[1])
            self._parts.insert(2, (pairs, np.zeros_like(angles), bound, levels))

    def _fill(self, last: bool) -> int:
        """A level that makes more rotations a row, as a coarse or last one does, remembers more."""
        fill = min(_FILL * 2 ** (self._level + last), _MOST_FILL)
        return fill_for(self._block.matrix, fill) if self._level == 0 else fill

    def _spent(self, more: float = 0) -> float:
        return (self._free - self._left + more) / max(self._free, 1)

    def _rotate(
        self, count: int, weigh: Weigh | None, fill: int
    ) -> Generator[float, None, SparseJacobi]:
        jacobi = SparseJacobi(self._block.matrix, weigh, fill)
        for fraction in jacobi.spend(count, self._stopping, _WIDTH):
            yield self._spent(fraction * count)
        found = jacobi.found()
        self._record(found.pairs, found.turns, bound=False)
        self._left -= len(found.turns)
        self._held_up |= found.held_up
        self._values[self._places] = np.maximum(found.diagonal, _LEAST) * self._unit
        return jacobi

    def _unless_stopped(
        self, forming: Generator[None, None, sparse.csr_array], diagonal: np.ndarray
    ) -> Generator[float, None, sparse.csr_array]:
        """The matrix that is being formed, or if the search is stopped, only its diagonal."""
        while not self._stopping.is_set():
            try:
                next(forming)
            except StopIteration as end:
                return end.value
            yield self._spent()
        return sparse.diags_array(diagonal, format="csr")

    def _record(self, pairs: np.ndarray, angles: np.ndarray, bound: bool) -> None:
        levels = np.full(len(angles), self._level, np.uint8)
        self._parts.append((self._places[pairs], angles, np.full(len(angles), bound), levels))

    def _narrow(self, block: Block, places: np.ndarray) -> None:
        """Go on with `block`, less each coordinate that is alone in its component: a flat mode.

        `places` are its coordinates' numbers among all.
        """
        shared = np.bincount(block.components)[block.components] > 1
        self._values[places[~shared]] = 0
        matrix = block.matrix if shared.all() else block.matrix[shared][:, shared]
        unit = typical_degree(matrix)
        self._block = Block(matrix / unit, block.flat[shared], block.components[shared])
        self._places = places[shared]
        self._unit *= unit


def _share(n: int, budget: int) -> int:
    """The rotations for a level of n coordinates, out of those for it and all the coarser ones.

    A coarser level has no use for more than one a pair.
    """
    sizes = [n]
    while sizes[-1] > _COARSEST:
        sizes.append(sizes[-1] // _SHRINK)
    claims = [size * _GROWTH**level for level, size in enumerate(sizes)]
    for level in range(len(sizes) - 1, 0, -1):
        fair = budget * claims[level] / sum(claims[: level + 1])
        budget -= min(int(fair), math.comb(sizes[level], 2))
    return budget


def _smoothest(diagonal: np.ndarray, flat: np.ndarray, components: np.ndarray) -> np.ndarray:
    """Which coordinates to keep. Every component keeps one, and ties fall evenly over the graph."""
    ties = np.random.default_rng(0).random(len(diagonal))
    kept = np.zeros(len(diagonal), bool)
    kept[np.lexsort((ties, diagonal))[: len(diagonal) // _SHRINK]] = True
    kept[heads(flat, components)] = True
    return kept


def _for_a_level(diagonal: np.ndarray) -> np.ndarray:
    """Heavy rows take no more than their share, and the smooth ones can wait for their level."""
    return ((np.maximum(diagonal, 0) + 1) / 2) ** -0.5


def _for_the_last(diagonal: np.ndarray) -> np.ndarray:
    """No level follows, so here the smooth rows come first.

    A heavy row has the power -1/2, which makes the greedy step for the sum of the diagonal's
    logarithms (Cao and Bouman, NIPS 2008). A light one has -3/4.
    """
    return (np.maximum(diagonal, 0) + _NEGLIGIBLE) ** -0.75 * _for_a_level(diagonal) ** -0.5
