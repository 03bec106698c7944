"""A table of scores over pairs of rows: take the best pair, rescore the rows that it touched.

Structured matrices are full of ties, and rounding must not decide them. Scores within a tolerance
of the best tie, and the lowest (i, j) wins. A best score below the tolerance is no gain.
"""

from typing import NamedTuple

import numpy as np

from .jit import kernel
from .scans import argmax

TIE = 1e-11


class Table(NamedTuple):
    scores: np.ndarray  # non-negative; the upper triangle, row after row
    tops: np.ndarray  # at least each row's largest score, and lowered only when that matters


def empty_table(d: int) -> Table:
    return Table(np.zeros(d * (d - 1) // 2), np.zeros(d))


@kernel
def place(d: int, i: int, j: int) -> int:
    """Where the pair i < j is kept."""
    return i * (2 * d - i - 3) // 2 + j - 1


@kernel
def store(scores: np.ndarray, tops: np.ndarray, i: int, fresh: np.ndarray, first: int) -> None:
    """Set the score of row i with every other row k >= first to fresh[k]."""
    d = len(tops)
    for k in range(first, i):
        scores[place(d, k, i)] = fresh[k]
        tops[k] = max(tops[k], fresh[k])
    if i < d - 1:
        own, tail = scores[place(d, i, i + 1) :], fresh[i + 1 :]
        for k in range(len(tail)):
            own[k] = tail[k]
        tops[i] = tail[argmax(tail)]


@kernel
def highest(scores: np.ndarray, tops: np.ndarray) -> tuple[int, int, float]:
    """A pair with the largest score, and that score."""
    d = len(tops)
    while True:
        i = argmax(tops[:-1])
        own = scores[place(d, i, i + 1) : place(d, i, d)]
        k = argmax(own)
        if own[k] >= tops[i]:
            return i, i + 1 + k, own[k]
        tops[i] = own[k]


@kernel
def first_above(scores: np.ndarray, tops: np.ndarray, least: float) -> tuple[int, int]:
    """The lowest pair whose score is at least `least`."""
    d = len(tops)
    for i in range(d - 1):
        if tops[i] >= least:
            own = scores[place(d, i, i + 1) : place(d, i, d)]
            for k in range(len(own)):
                if own[k] >= least:
                    return i, i + 1 + k
            tops[i] = own[argmax(own)]
    return -1, -1


@kernel
def best_pair(scores: np.ndarray, tops: np.ndarray, tie: float) -> tuple[int, int, float]:
    """The winner under the rule for ties, and the best score."""
    best = highest(scores, tops)[2]
    i, j = first_above(scores, tops, best - tie)
    return i, j, best
