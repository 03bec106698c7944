"""Handing the flat vector down, so that in the end one coordinate holds each component's."""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from ...kernels.angle_descent import Chain, bind
from ...kernels.kept_columns import dominant_columns
from ..spectral import Diagonalising

_CHAIN = 1024  # coordinates gathered one after another: a longer chain is better, but deeper
_EMPTY = 1e-4  # of the flat vector's largest entry: a smaller one may be noise, and takes nothing


class Block(NamedTuple):
    """The coordinates that a level works on."""

    matrix: sparse.csr_array  # the Laplacian as they see it
    flat: np.ndarray  # the flat vector in them
    components: np.ndarray  # the component of each


def gifts_needed(components: np.ndarray) -> int:
    """The rotations that gather each component's flat vector in one coordinate."""
    return len(components) - len(np.unique(components))


def chain_of(pairs: np.ndarray, angles: np.ndarray, bound: np.ndarray | bool) -> Chain:
    blocks = np.column_stack([np.cos(angles), np.sin(angles)])
    return Chain(pairs.astype(np.uint32), blocks, np.full(len(angles), bound))


def angles_of(chain: Chain) -> np.ndarray:
    return np.arctan2(chain.blocks[:, 1], chain.blocks[:, 0])


def turned(flat: np.ndarray, found: Diagonalising) -> np.ndarray:
    """The flat vector after free rotations."""
    bind(chain_of(found.pairs, found.turns, False), flat := flat.copy())
    return flat


def handed(flat: np.ndarray, pairs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The angles by which each pair's first gives its entry to its second, and the vector then."""
    bind(chain := chain_of(pairs, np.zeros(len(pairs)), True), flat := flat.copy())
    return angles_of(chain), flat


def heads(flat: np.ndarray, components: np.ndarray) -> np.ndarray:
    """For each coordinate, the one of its component that holds the most of the flat vector."""
    order = np.lexsort((-np.abs(flat), components))
    return order[np.searchsorted(components[order], components)]


def to_nearby(block: Block, found: Diagonalising, flat: np.ndarray, kept: np.ndarray) -> np.ndarray:
    """Pairs of each coordinate that is left behind and a kept one nearby, after `found`.

    A column that gives to a neighbour sees nothing of a signal that is flat around the two.
    """
    tops = heads(flat, block.components)
    takes = kept & (np.abs(flat) >= _EMPTY * np.abs(flat[tops]))
    owners = dominant_columns(found.pairs, found.turns, np.abs(flat) * takes)
    if (lost := (owners < 0) & ~kept).any():  # no rotation joins them to a kept coordinate
        lengths = abs(block.matrix).power(-1)
        owned = np.flatnonzero(owners >= 0)
        nearest = dijkstra(lengths, indices=owned, min_only=True, return_predecessors=True)[2][lost]
        owners[lost] = np.where(nearest >= 0, owners[np.maximum(nearest, 0)], tops[lost])
    return np.column_stack([np.flatnonzero(~kept), owners[~kept]])


def to_heads(flat: np.ndarray, components: np.ndarray) -> np.ndarray:
    """Pairs that gather each component's flat vector in one coordinate.

    Giving from the largest entry down keeps the angles small, and so the columns as they were.
    """
    givers = np.lexsort((-np.abs(flat), components))
    pairs = [np.empty((0, 2), np.int64)]
    while True:
        ranks = np.arange(len(givers)) - np.searchsorted(components[givers], components[givers])
        if not ranks.any():
            return np.concatenate(pairs)
        behind = ranks % _CHAIN
        takers = givers[np.arange(len(givers)) - behind]
        pairs.append(np.column_stack([givers, takers])[behind > 0])
        givers = givers[behind == 0]
