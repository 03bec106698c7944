import threading

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import givens_explorer as gx
from givens_explorer.algorithms import sparse_jacobi
from givens_explorer.algorithms.spectral import SpectralDraft
from givens_explorer.core.factorization import from_turns
from givens_explorer.kernels import column_log, hermitian, sparse_layers
from givens_explorer.kernels.spectral_fit import SpectralFit, best_angle, judge


def product(d, pairs, turns):
    return from_turns(np.array(pairs), np.array(turns), np.arange(d), np.ones(d)).toarray()


def draw(random, kind, *shape):
    return random.normal(size=shape) + (1j * random.normal(size=shape) if kind is complex else 0)


def held(random, kind, d):
    matrix, m = draw(random, kind, d, d), hermitian.hermitian(d, kind)
    matrix = (matrix + matrix.conj().T) / 4
    m.diagonal[:], m.rows[:] = matrix.diagonal().real, matrix - np.diag(matrix.diagonal())
    return matrix, m


def some_pairs(random, d, count):
    return np.sort([random.choice(d, 2, replace=False) for _ in range(count)], axis=1)


@pytest.mark.parametrize("kind", [float, complex])
def test_the_logged_columns_give_the_plain_conjugate(kind):
    random = np.random.default_rng(0)
    (matrix, m), pairs, turns = (
        held(random, kind, 7),
        some_pairs(random, 7, 300),
        draw(random, kind, 300),
    )
    hermitian.conjugate_all(m, pairs, turns)  # more than the log holds
    v = product(7, pairs, turns)
    assert column_log.flush(m) == pytest.approx(np.linalg.norm(m.rows) ** 2)
    assert np.allclose(m.rows + np.diag(m.diagonal), v.conj().T @ matrix @ v)


def test_no_angle_on_a_fine_grid_gains_more():
    a = np.linspace(-np.pi, np.pi, 2001)
    terms = np.array([np.cos(a) - 1, np.sin(a), np.cos(2 * a) - 1, np.sin(2 * a)])
    random = np.random.default_rng(0)
    for weights in random.normal(size=(300, 4)) * (random.random((300, 4)) > 0.2):
        gain, angle = best_angle(*weights)
        assert gain == pytest.approx((weights @ terms).max(), abs=2e-3)
        assert gain == pytest.approx(np.interp(angle, a, weights @ terms), abs=1e-4)


@pytest.mark.parametrize("kind", [float, complex])
def test_a_gain_is_the_rise_in_the_trace(kind):
    random = np.random.default_rng(1)
    (a, one), (b, other) = held(random, kind, 9), held(random, kind, 9)
    fit = SpectralFit(one, other, np.zeros(9), np.zeros((9, 2), np.int64))
    for i, j in some_pairs(random, 9, 20).tolist():
        gain, turn = judge(fit, i, j, kind(0))
        g = product(9, [(i, j)], [turn])
        assert 0 < gain == pytest.approx(np.trace(g.conj().T @ a @ g @ b - a @ b).real)


@pytest.mark.parametrize("kind", [float, complex])
def test_a_sweep_with_no_price_never_loses(kind):
    random = np.random.default_rng(2)
    matrix = held(random, kind, 12)[0]
    draft = SpectralDraft(matrix, some_pairs(random, 12, 30), draw(random, kind, 30))
    spreads = [draft.spread]
    for _ in range(6):
        list(draft.sweep())
        spreads.append(draft.spread)
    v = product(12, draft.pairs, draft.turns)
    turned = v.conj().T @ matrix @ v
    assert spreads[-1] == pytest.approx(np.linalg.norm(turned - np.diag(turned.diagonal())) ** 2)
    assert (np.diff(spreads) < 1e-12).all() and spreads[-1] < spreads[0] / 3


@pytest.mark.parametrize(
    "problem",
    [gx.graph_fourier(gx.random_graph("random-geometric", 96)), gx.planted(32, 160, unitary=True)],
    ids=["graph", "unitary"],
)
def test_spectral_is_well_ahead_of_jacobi(problem):
    ours, theirs = (gx.factorize(problem, method) for method in ("spectral", "jacobi"))
    assert len(ours.factorization.angles) <= len(theirs.factorization.angles)
    assert ours.off_diagonal < 0.8 * theirs.off_diagonal


@pytest.mark.parametrize("small", [1e-9, 0.2])
@pytest.mark.parametrize(("dtype", "weighted"), [(np.float32, False), (np.float64, True)])
def test_a_sparse_layer_gives_the_plain_conjugate_without_its_small_entries(small, dtype, weighted):
    random, d = np.random.default_rng(3), 30
    off = np.triu(random.normal(size=(d, d)) * (random.random((d, d)) < 0.15), 1)
    off, diagonal = sparse.csr_array(off + off.T), random.normal(size=d)
    weights = random.uniform(0.5, 2, d).astype(np.float32) if weighted else None
    ranks = np.outer(weights, weights) if weighted else np.ones((d, d))
    worths = np.outer(*[np.maximum(ranks.diagonal(), 1) ** 0.5] * 2)
    matrix, rows = off.toarray() + np.diag(diagonal), sparse_jacobi._rows(off.astype(dtype))
    layer, new = sparse_layers.idle_layer(d, dtype), sparse_layers.empty_rows(d, 4 * d * d, dtype)
    pairs, angles = sparse_layers.choose(rows, diagonal, weights, np.arange(d), 0.5, d, layer)
    assert len(np.unique(pairs)) == pairs.size > 10
    assert (abs(matrix) * ranks)[tuple(pairs.T)].min() >= 0.5
    cramped = sparse_layers.empty_rows(d, 50, dtype)
    assert sparse_layers.conjugate(rows, layer, weights, small, cramped) == -1
    count = sparse_layers.conjugate(rows, layer, weights, small, new)

    found, v = np.zeros((d, d)), product(d, pairs, angles)
    for i, (start, end) in enumerate(new.spans):
        found[i, new.columns[start:end]] = new.values[start:end]
    expected = v.T @ matrix @ v - np.diag(diagonal)
    assert np.allclose(found, expected * (abs(expected) * worths > small), atol=1e-5)
    assert count == np.count_nonzero(found)
    assert np.allclose(new.tops, (abs(found) * ranks).max(axis=1), rtol=1e-6, atol=0)
    every = sparse_layers.sample_worths(new, weights, 1)
    assert np.allclose(np.sort(every), np.sort((abs(found) * worths)[found != 0]))
    assert np.array_equal(sparse_layers.sample_worths(new, weights, 7), every[::7])


def test_layers_are_about_as_good_as_jacobi(monkeypatch):
    graph = gx.random_graph("random-geometric", 400)
    monkeypatch.setattr("givens_explorer.problems.fast_fourier._SWEPT", 0)
    dense = gx.factorize(gx.graph_fourier(graph), "jacobi").off_diagonal
    assert gx.off_diagonal(graph, gx.fast_fourier(graph, method="spectral")) < 1.1 * dense


def test_a_star_does_not_take_a_layer_for_each_rotation():
    star = sparse.csr_array(nx.laplacian_matrix(nx.star_graph(1500)), dtype=float)
    assert len(list(sparse_jacobi.diagonalise_sparse(star, 3000, threading.Event()))) < 300
