"""Some columns of a product V = G_1 ... G_N, found by running back through its rotations."""

import math

import numpy as np

from .jit import kernel, signed

_RAISE = 1.3  # a row's cut, each time that too many entries pass it
_NOTHING = 1e-100  # the lowest cut, since one of 0 could not be raised


@kernel
def dominant_columns(pairs: np.ndarray, angles: np.ndarray, strengths: np.ndarray) -> np.ndarray:
    """For each row, the column k with the largest strengths[k] |V[row, k]|, or -1 if there is none.

    An entry is a sum over the paths through the rotations, and the strongest path stands for it.
    """
    strengths = strengths.copy()
    owners = np.where(strengths > 0, np.arange(len(strengths)), -1)
    for n in range(len(angles) - 1, -1, -1):
        i, j = pairs[n, 0], pairs[n, 1]
        c, s = abs(math.cos(angles[n])), abs(math.sin(angles[n]))
        x, y, upper, lower = strengths[i], strengths[j], owners[i], owners[j]
        strengths[i], owners[i] = (c * x, upper) if c * x >= s * y else (s * y, lower)
        strengths[j], owners[j] = (c * y, lower) if c * y >= s * x else (s * x, upper)
    return owners


@kernel
def cut_product(
    pairs: np.ndarray,
    angles: np.ndarray,
    start: tuple[np.ndarray, np.ndarray, np.ndarray],
    width: int,
    share: float,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """V times the matrix `start`. Both are in SciPy's compressed rows: values, columns, bounds.

    After each rotation, a row keeps at most `width` entries, and none under `share` of its largest.
    The cut is relative so that the ends of a heavy edge, whose rows are alike, lose the same ones.
    """
    given, places, bounds = start
    d = len(bounds) - 1
    rows = np.empty((d, width + 1)), np.empty((d, width + 1), np.uint32), np.zeros(d, np.int64)
    values, columns, counts = rows
    for i in range(d):
        span = slice(bounds[i], bounds[i + 1])
        _store(rows, i, places[span], given[span], share)

    union, x, y = np.empty(2 * width + 1, np.uint32), np.empty(2 * width), np.empty(2 * width)
    slots = np.zeros(d, np.uint32)  # one more than a column's place in the union, or 0
    for n in range(len(angles) - 1, -1, -1):
        i, j, c, s = pairs[n, 0], pairs[n, 1], math.cos(angles[n]), math.sin(angles[n])
        x[:], y[:], count = 0, 0, np.uint32(counts[i])
        for m in range(counts[i]):
            union[m], slots[columns[i, m]] = columns[i, m], m + 1
            x[m], y[m] = c * values[i, m], -s * values[i, m]
        for m in range(counts[j]):
            known = slots[columns[j, m]]
            slot = np.uint32(known - 1) if known else count
            union[count] = columns[j, m]
            count = np.uint32(count + (known == 0))
            x[slot] += s * values[j, m]
            y[slot] += c * values[j, m]
        for m in range(counts[i]):
            slots[union[m]] = 0
        _store(rows, i, union[:count], x[:count], share)
        _store(rows, j, union[:count], y[:count], share)

    ends, flat_values, flat_columns = np.zeros(d + 1, np.int64), values.ravel(), columns.ravel()
    for i in range(d):  # close the gaps, in place
        ends[i + 1] = ends[i] + counts[i]
        for m in range(counts[i]):
            flat_values[ends[i] + m], flat_columns[ends[i] + m] = values[i, m], columns[i, m]
    return flat_values[: ends[d]], flat_columns[: ends[d]], ends


@kernel
def _store(
    rows: tuple[np.ndarray, np.ndarray, np.ndarray],
    i: int,
    places: np.ndarray,
    entries: np.ndarray,
    share: float,
) -> None:
    values, columns, counts = rows
    most = np.int64(0)
    for m in range(len(entries)):  # as in `scans`
        most = max(most, np.float64(abs(entries[m])).view(np.int64))
    cut = max(share * np.int64(most).view(np.float64), _NOTHING)
    while _count_above(entries, cut) >= values.shape[1]:
        cut *= _RAISE
    end = np.uint64(0)
    for m in range(len(entries)):  # every entry is written, and only the end moves or stays
        values[i, end], columns[i, end] = entries[m], places[m]
        end += np.uint64(abs(entries[m]) > cut)
    counts[i] = signed(end)


@kernel
def _count_above(entries: np.ndarray, cut: float) -> int:
    count = 0
    for m in range(len(entries)):
        count += abs(entries[m]) > cut
    return count
