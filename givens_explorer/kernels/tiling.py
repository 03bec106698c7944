"""An order of a large product's rows and rotations that keeps its work in the cache.

A layer of rotations walks the whole signal. So rows that are turned together get nearby places,
the places are cut into tiles, and each tile is taken through as many layers as it can go alone.
"""

import numpy as np

from .jit import kernel

_GROWTH = 4  # of the largest cluster, from one pass to the next


@kernel
def nearby_places(pairs: np.ndarray, d: int) -> np.ndarray:
    """A place for each row, such that each cluster of rows has a stretch of its own.

    Rotations join clusters in their order, but each pass only up to a size, or one cluster would
    grow through the whole graph.
    """
    leader, last = np.arange(d), np.arange(d)
    size, following = np.ones(d, np.int64), np.full(d, -1)
    links, count, largest = pairs.astype(np.int32), len(pairs), _GROWTH
    while count:
        waiting = 0
        for n in range(count):
            a, b = _leader_of(links[n, 0], leader), _leader_of(links[n, 1], leader)
            if a != b and size[a] + size[b] <= largest:
                leader[b] = a
                size[a] += size[b]
                following[last[a]] = b
                last[a] = last[b]
            elif a != b:
                links[waiting, 0], links[waiting, 1] = a, b
                waiting += 1
        count, largest = waiting, largest * _GROWTH
    places, place = np.empty(d, np.int64), 0
    for first in range(d):
        row = first if leader[first] == first else -1
        while row >= 0:
            places[row] = place
            place += 1
            row = following[row]
    return places


@kernel
def tiles_of(pairs: np.ndarray, tile_of_row: np.ndarray, parts: np.ndarray) -> np.ndarray:
    """The tile with which each rotation is made: the later of its rows', which both then join.

    `parts` gives each rotation's tile in a coarser cut, and rows start afresh in each part. Within
    one a row's tile never falls, so a stable sort by part and then by tile keeps the product.
    """
    current, tiles = tile_of_row.copy(), np.empty(len(pairs), np.int64)
    part_of_row = np.full(len(tile_of_row), -1)
    for n in range(len(pairs)):
        i, j = pairs[n, 0], pairs[n, 1]
        for row in i, j:
            if part_of_row[row] != parts[n]:
                part_of_row[row], current[row] = parts[n], tile_of_row[row]
        tiles[n] = current[i] = current[j] = max(current[i], current[j])
    return tiles


@kernel
def _leader_of(row: int, leader: np.ndarray) -> int:
    while leader[row] != row:
        leader[row] = leader[leader[row]]
        row = leader[row]
    return row
