"""Jacobi's rotations on a sparse symmetric matrix, a whole layer of disjoint ones in each pass.

One rotation would edit a row for each entry of its two, which costs the square of their length.
A layer rewrites every row once, so its cost is linear in the entries. Rows are not sorted.

An entry is ranked by its score, |a_ij| w_i w_j. Without `weights`, all w are 1, and numba compiles
a form that never looks them up.
"""

import math
from typing import NamedTuple

import numpy as np

from .jit import kernel, signed


class Rows(NamedTuple):
    """The entries off the diagonal. Those of row i lie from spans[i, 0] to spans[i, 1]."""

    spans: np.ndarray
    columns: np.ndarray
    values: np.ndarray
    tops: np.ndarray  # each row's highest score


class Layer(NamedTuple):
    """Row k becomes cosines[k] times itself, plus sines[k] times row partners[k]."""

    partners: np.ndarray  # k itself, if it is not turned
    cosines: np.ndarray
    sines: np.ndarray


def empty_rows(d: int, room: int, dtype: type) -> Rows:
    spans, tops = np.zeros((d, 2), np.int64), np.zeros(d, np.float32)
    return Rows(spans, np.empty(room, np.uint32), np.empty(room, dtype), tops)


def idle_layer(d: int, dtype: type) -> Layer:
    return Layer(np.arange(d, dtype=np.uint32), np.ones(d, dtype), np.zeros(d, dtype))


@kernel
def choose(
    rows: Rows,
    diagonal: np.ndarray,
    weights: np.ndarray | None,
    order: np.ndarray,
    bar: float,
    most: int,
    layer: Layer,
) -> tuple[np.ndarray, np.ndarray]:
    """Let each free row in turn zero its best entry with another, if the score reaches `bar`.

    Fills an idle layer, brings the diagonal up to date, and returns the pairs and their angles.
    """
    partners, cosines, sines = layer
    pairs, angles, count = np.empty((most, 2), np.int64), np.empty(most), 0
    for own in order:
        other, pivot, best = own, 0.0, 0.0
        for n in range(rows.spans[own, 0], rows.spans[own, 1] if partners[own] == own else 0):
            k = rows.columns[n]
            score = abs(rows.values[n]) * _weight(weights, k)
            if score > best and partners[k] == k:
                other, pivot, best = np.int64(k), rows.values[n], score
        if best * _weight(weights, own) < bar or count == most:
            continue
        i, j = min(own, other), max(own, other)
        gap = diagonal[j] - diagonal[i]
        angle = math.atan(2 * pivot / gap) / 2 if gap else math.pi / 4
        diagonal[i] -= math.tan(angle) * pivot
        diagonal[j] += math.tan(angle) * pivot
        partners[i], partners[j] = j, i
        cosines[i] = cosines[j] = math.cos(angle)
        sines[i], sines[j] = -math.sin(angle), math.sin(angle)
        pairs[count, 0], pairs[count, 1], angles[count] = i, j, angle
        count += 1
    return pairs[:count], angles[:count]


@kernel
def sample_worths(rows: Rows, weights: np.ndarray | None, stride: int) -> np.ndarray:
    """What every so-manieth entry is worth keeping, as `conjugate` judges it."""
    worths = np.empty(len(rows.values) // stride + 1)
    for i in range(len(rows.tops)):
        first = -(-rows.spans[i, 0] // stride)
        for place in range(first, -(-rows.spans[i, 1] // stride)):
            n = place * stride
            worth = abs(rows.values[n]) * _worth(weights, i) * _worth(weights, rows.columns[n])
            worths[place] = worth
    return worths[: -(-rows.spans[:, 1].max() // stride)]


@kernel
def conjugate(old: Rows, layer: Layer, weights: np.ndarray | None, small: float, new: Rows) -> int:
    """Write G^T S G, less the entries worth up to `small`.

    Returns the count of entries, or -1 if room runs out.
    """
    d, end, dtype = len(old.tops), 0, old.values.dtype
    dense, other = np.zeros(d, dtype), np.zeros(d, dtype)
    columns, x, y = np.empty(d + 1, np.uint32), np.empty(d, dtype), np.empty(d, dtype)
    for i in range(d):
        j = signed(layer.partners[i])
        own, theirs = (
            slice(old.spans[i, 0], old.spans[i, 1]),
            slice(old.spans[j, 0], old.spans[j, 1]),
        )
        if end + 4 * (len(old.values[own]) + len(old.values[theirs])) + 2 > len(new.values):
            return -1
        if j == i:
            places, values = old.columns[own], old.values[own]
            end = _turn_columns(places, values, layer, weights, small, dense, new, i, end)
        elif j > i:
            count = _gather(old.columns[own], old.values[own], dense, other, columns, 0)
            count = _gather(old.columns[theirs], old.values[theirs], other, dense, columns, count)
            dense[j] = other[i] = 0  # the entry that the rotation zeroes
            c, s = layer.cosines[i], layer.sines[j]
            for n in range(count):
                k = columns[n]
                x[n], y[n] = c * dense[k] - s * other[k], s * dense[k] + c * other[k]
                dense[k] = other[k] = 0
            places = columns[:count]
            end = _turn_columns(places, x[:count], layer, weights, small, dense, new, i, end)
            end = _turn_columns(places, y[:count], layer, weights, small, dense, new, j, end)
    return end


@kernel
def _gather(
    columns: np.ndarray,
    values: np.ndarray,
    dense: np.ndarray,
    other: np.ndarray,
    union: np.ndarray,
    count: int,
) -> int:
    """Spread a row into `dense`, and add to `union` the columns that `other` lacks."""
    for n in range(len(columns)):
        dense[columns[n]], union[np.uint64(count)] = values[n], columns[n]
        count += other[columns[n]] == 0
    return count


@kernel
def _turn_columns(
    columns: np.ndarray,
    values: np.ndarray,
    layer: Layer,
    weights: np.ndarray | None,
    small: float,
    dense: np.ndarray,
    new: Rows,
    i: int,
    start: int,
) -> int:
    """Every entry is written, and only the end moves or stays: no branch could be predicted."""
    partners, cosines, sines = layer
    kept, sizes, end = new.columns, new.values, np.uint64(start)
    least = np.float32(small / _worth(weights, i))
    for n in range(len(columns)):
        dense[columns[n]] = values[n] if values[n] else np.float32(1e-30)  # zero means absent
    for n in range(len(columns)):
        k, value = columns[n], values[n]
        mate = dense[partners[k]]
        own, fill = cosines[k] * value + sines[k] * mate, -sines[k] * value
        kept[end], sizes[end] = k, own
        end += np.uint64(abs(own) * _worth(weights, k) > least)
        kept[end], sizes[end] = partners[k], fill
        end += np.uint64((mate == 0) & (abs(fill) * _worth(weights, partners[k]) > least))
    for n in range(len(columns)):
        dense[columns[n]] = 0
    places, written, most = kept[start : signed(end)], sizes[start : signed(end)], np.int32(0)
    for n in range(len(written)):  # as in `scans`
        score = np.float32(abs(written[n]) * _weight(weights, places[n]))
        most = max(most, np.float32(score).view(np.int32))
    new.spans[i, 0], new.spans[i, 1] = start, end
    new.tops[i] = np.int32(most).view(np.float32) * _weight(weights, i)
    return signed(end)


@kernel
def _weight(weights: np.ndarray | None, k: int) -> np.float32:
    if weights is None:
        return np.float32(1)
    return weights[k]


@kernel
def _worth(weights: np.ndarray | None, k: int) -> np.float32:
    """A heavy row's entries rank low, but they will count once its weight is turned away."""
    return max(_weight(weights, k), np.float32(1))
