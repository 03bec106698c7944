"""Slow, plain versions of the definitions, to hold the fast kernels to."""

import math
from itertools import combinations

import networkx as nx
import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.special import xlogy

TIE = 1e-11


def givens(d, i, j, angle, phase=0):
    s = math.sin(angle) * (np.exp(1j * phase) if phase else 1)
    g = np.eye(d, dtype=type(s))
    g[i, i] = g[j, j] = math.cos(angle)
    g[i, j], g[j, i] = s, -np.conj(s)
    return g


def rebuild(f):
    """The matrix of anything with pairs, angles, phases, permutation and signs."""
    d = len(f.signs)
    product = np.eye(d)
    phases = getattr(f, "phases", np.zeros(len(f.angles)))
    for (i, j), angle, phase in zip(f.pairs, f.angles, phases, strict=True):
        product = product @ givens(d, i, j, angle, phase)
    p = np.zeros((d, d), np.asarray(f.signs).dtype)
    p[f.permutation, np.arange(d)] = f.signs
    return product @ p


def nearest_permutation(r):
    rows, columns = linear_sum_assignment(np.abs(r), maximize=True)
    p = np.zeros_like(r)
    p[rows, columns] = np.where(r[rows, columns] == 0, 1, np.sign(r[rows, columns]))
    return p


def error(r, method=None):
    if method == "circuit":
        return np.linalg.norm(np.abs(r) - np.eye(len(r))) / math.sqrt(len(r))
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


def complex_turn(x, y):
    """Zero the smaller entry of each of the four heaviest points; the gain, and (angle, phase)."""
    moves = [(0.0, (0.0, 0.0))]
    weights = (np.abs(x) ** 2 + np.abs(y) ** 2).round(12)
    for k in np.argsort(-weights, kind="stable")[: min(4, np.count_nonzero(weights))]:
        small, large = sorted([abs(x[k]), abs(y[k])])
        sense = 1 if abs(x[k]) <= abs(y[k]) + 1e-13 else -1
        move = math.atan2(small, large), np.angle(sense * x[k] * np.conj(y[k]))
        turned = givens(2, 0, 1, *move).conj().T @ [x, y]
        assert np.abs(turned[:, k]).min() < 1e-12
        moves.append((np.abs([x, y]).sum() - np.abs(turned).sum(), move))
    top = max(gain for gain, _ in moves)
    return top, next(move for gain, move in moves if gain >= top - TIE)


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


def off_diagonal(graph, F, normalized=False):
    build = nx.normalized_laplacian_matrix if normalized else nx.laplacian_matrix
    L, V = build(graph, F.labels).toarray(), F.toarray()
    return np.linalg.norm(L @ V - V * F.eigenvalues) / np.linalg.norm(L)


def power_potential(sizes, p):
    """Next to p = 2 the formula has no digits left, and its limit stands in."""
    if abs(p - 2) < 1e-6:
        return -xlogy(sizes**2, sizes)
    return (sizes**p - sizes**2) / (2 - p)


def off_diagonal_of(basis, matrix):
    """The share of the matrix that the dense basis leaves off the diagonal."""
    turned = basis.conj().T @ matrix @ basis
    return np.linalg.norm(turned - np.diag(turned.diagonal())) / np.linalg.norm(matrix)
