"""`update`, against NumPy on the changed matrix."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.linalg
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import givens_explorer as gx
from tests.plain import off_diagonal_of

MARKOV = scipy.linalg.toeplitz(0.9 ** np.arange(32))


def fitted(matrix, method="spectral", **options):
    return gx.factorize(gx.symmetric(matrix), method, **options).factorization


def turned(matrix, size):
    generator = np.random.default_rng(0).standard_normal(matrix.shape)
    turn = scipy.linalg.expm(size * (generator - generator.T))
    return turn @ matrix @ turn.T


def random_matrix(d, seed, hermitian):
    real, imaginary = np.random.default_rng(seed).standard_normal((2, d, d))
    matrix = real + 1j * imaginary if hermitian else real
    return matrix + matrix.conj().T


def check(old, new, matrix):
    dense = new.toarray()
    np.testing.assert_allclose(
        new.eigenvalues, (dense.conj().T @ matrix @ dense).diagonal().real, atol=1e-11
    )
    assert (np.diff(new.eigenvalues) >= 0).all() and len(new.angles) == len(old.angles)
    assert off_diagonal_of(dense, matrix) <= off_diagonal_of(old.toarray(), matrix) + 1e-14


@given(
    d=st.integers(1, 10),
    seeds=st.tuples(st.integers(0, 2), st.integers(0, 2)),
    kinds=st.tuples(st.booleans(), st.booleans()),
    budget=st.integers(0, 50),
    sweeps=st.integers(0, 4),
)
def test_it_is_never_worse_and_has_the_new_diagonal(d, seeds, kinds, budget, sweeps):
    before, after = (random_matrix(d, *draw) for draw in zip(seeds, kinds, strict=True))
    old = fitted(before, "jacobi", budget=budget)
    check(old, gx.update(old, after, sweeps), after)


def test_thirty_updates_stay_near_a_fresh_run_with_no_eigendecomposition(monkeypatch):
    first = latest = fitted(MARKOV)
    final = turned(MARKOV, 30 * 0.001)
    fresh = off_diagonal_of(fitted(final).toarray(), final)
    for module in np.linalg, scipy.linalg:
        for name in "eig", "eigh", "eigvalsh", "svd":
            monkeypatch.setattr(module, name, None)
    for step in range(1, 31):
        latest = gx.update(latest, turned(MARKOV, step * 0.001))
    assert off_diagonal_of(latest.toarray(), final) < 1.3 * fresh
    assert off_diagonal_of(first.toarray(), final) > 5 * fresh


def test_the_leading_scores_keep_their_signs():
    old = gx.update(fitted(MARKOV), MARKOV, sweeps=0)
    new = gx.update(old, turned(MARKOV, 0.002))
    assert ((old.toarray() * new.toarray()).sum(axis=0)[-4:] > 0.9).all()


def test_the_old_factorization_is_not_changed():
    old = fitted(MARKOV)
    dense = old.toarray()
    gx.update(old, turned(MARKOV, 0.01))
    rebuilt = gx.Factorization(old.pairs, old.angles, old.permutation, old.signs)
    np.testing.assert_array_equal(rebuilt.toarray(), dense)


@pytest.mark.parametrize("form", [sparse.csr_array, pd.DataFrame, gx.symmetric, np.ndarray.tolist])
def test_each_form_of_the_matrix_gives_the_same(form):
    old, matrix = fitted(MARKOV, "jacobi"), scipy.linalg.toeplitz(0.8 ** np.arange(32))
    assert np.array_equal(gx.update(old, form(matrix)).angles, gx.update(old, matrix).angles)


def test_a_frame_is_matched_by_name():
    names = [f"x{k}" for k in range(32)]
    old, matrix = fitted(pd.DataFrame(MARKOV, names, names)), turned(MARKOV, 0.01)
    frame = pd.DataFrame(matrix, names, names)
    new = gx.update(old, frame.sample(frac=1, random_state=0))
    check(old, new, matrix)
    assert new.labels == tuple(names)
    with pytest.raises(gx.InputError, match="lacks the factorization's labels 'x3'"):
        gx.update(old, frame.rename(index={"x3": "y"}, columns={"x3": "y"}))


@pytest.mark.parametrize("normalized", [False, True])
def test_a_graph_stands_for_its_laplacian(normalized):
    graph = gx.dataset("les-miserables")
    problem = gx.graph_fourier(graph, normalized=normalized)
    old = gx.factorize(problem, "jacobi").factorization
    changed = nx.Graph(reversed(list(graph.edges(data=True))))
    changed.add_edge("Napoleon", "Cosette", weight=20)
    new = gx.update(old, changed, normalized=normalized)
    laplacian = nx.normalized_laplacian_matrix if normalized else nx.laplacian_matrix
    check(old, new, laplacian(changed, old.labels).toarray())
    assert gx.off_diagonal(changed, new, normalized) < 0.9 * gx.off_diagonal(
        changed, old, normalized
    )
    check(old, gx.update(old, problem), problem.laplacian.toarray())


def test_what_may_not_be_meant_is_warned_of():
    graph = nx.grid_2d_graph(6, 6)
    old = gx.factorize(gx.graph_fourier(graph), "jacobi").factorization
    with pytest.warns(gx.InputWarning, match="looks like an adjacency matrix"):
        gx.update(old, nx.to_numpy_array(graph))
    with pytest.warns(gx.InputWarning, match="other Laplacian"):
        gx.update(old, graph, normalized=True)
    with pytest.warns(gx.InputWarning, match="kept a constant signal exactly"):
        gx.update(gx.fast_fourier(graph), graph)


def test_a_circuit_keeps_its_wiring():
    matrix = random_matrix(6, 0, True)
    old = fitted(matrix, "circuit", budget=15)
    new = gx.update(old, turned(matrix, 0.01))
    check(old, new, turned(matrix, 0.01))
    assert np.array_equal(new.pairs, old.pairs) and new.to_qasm() != old.to_qasm()
    with pytest.warns(gx.InputWarning, match="no longer be exported as a circuit"):
        check(old, gx.update(old, -matrix), -matrix)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda f: gx.update(MARKOV, f), "Expected a Factorization"),
        (lambda f: gx.update(f, np.eye(3)), "S has 3 rows, and the factorization 32"),
        (lambda f: gx.update(f, np.triu(MARKOV)), "not symmetric"),
        (lambda f: gx.update(f, gx.dct(32)), "use polish"),
        (lambda f: gx.update(f, MARKOV, sweeps=-1), "sweeps"),
        (lambda f: gx.update(f, MARKOV, normalized=True), "is for a networkx"),
        (lambda f: gx.update(f, nx.path_graph(32), max_dimension=8), "fast_fourier afresh"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(gx.InputError, match=cause):
        call(fitted(MARKOV, "jacobi"))
