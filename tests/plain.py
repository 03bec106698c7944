"""Slow, plain versions of the definitions, to hold the fast kernels to."""

import math
from itertools import combinations

import numpy as np
from scipy.optimize import linear_sum_assignment

TIE = 1e-11


def givens(d, i, j, angle):
    g = np.eye(d)
    g[i, i] = g[j, j] = math.cos(angle)
    g[i, j], g[j, i] = math.sin(angle), -math.sin(angle)
    return g


def rebuild(f):
    """The matrix of anything with pairs, angles, permutation and signs."""
    d = len(f.signs)
    product = np.eye(d)
    for (i, j), angle in zip(f.pairs, f.angles, strict=True):
        product = product @ givens(d, i, j, angle)
    p = np.zeros((d, d))
    p[f.permutation, np.arange(d)] = f.signs
    return product @ p


def nearest_permutation(r):
    rows, columns = linear_sum_assignment(np.abs(r), maximize=True)
    p = np.zeros_like(r)
    p[rows, columns] = np.where(r[rows, columns] < 0, -1, 1)
    return p


def error(r):
    return np.linalg.norm(r - nearest_permutation(r)) / math.sqrt(len(r))


def best_turn(x, y):
    """Try every angle that puts a point on an axis."""
    kinks = np.arctan2(x, y)[np.hypot(x, y) > 0]
    if not len(kinks):
        return 0.0, 0.0
    kinks = math.pi / 4 - (math.pi / 4 - kinks + 1e-12) % (math.pi / 2) + 1e-12
    c, s = np.cos(kinks)[:, None], np.sin(kinks)[:, None]
    gains = (np.abs(x) + np.abs(y)).sum() - (np.abs(c * x - s * y) + np.abs(s * x + c * y)).sum(1)
    return gains.max(), kinks[gains >= gains.max() - TIE].max()


def best_move(d, judge):
    """The lowest pair among those that tie for the best (gain, angle) under `judge`."""
    moves = {pair: judge(*pair) for pair in combinations(range(d), 2)}
    top = max(gain for gain, _ in moves.values())
    if top < TIE:
        return None
    return next((*pair, angle) for pair, (gain, angle) in moves.items() if gain >= top - TIE)


def l1_move(r):
    return best_move(len(r), lambda i, j: best_turn(r[i], r[j]))


def greedy_move(r):
    m = r @ nearest_permutation(r).T

    def judge(i, j):
        t, u = m[i, i] + m[j, j], m[i, j] - m[j, i]
        return math.hypot(t, u) - t, math.atan2(u, t)

    return best_move(len(r), judge)
