"""`symmetric` and `markov`, against NumPy on S itself."""

import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.linalg
from scipy import sparse

import givens_explorer as gx
from tests.plain import off_diagonal_of

_real, _imaginary = np.random.default_rng(0).standard_normal((2, 12, 12))
MATRICES = {
    "indefinite": _real + _real.T,
    "singular": _real[:, :4] @ _real[:, :4].T,
    "Hermitian": _real + _real.T + 1j * (_imaginary - _imaginary.T),
    "negative": -_real @ _real.T,
}
S = MATRICES["indefinite"]
each_matrix = pytest.mark.parametrize("matrix", MATRICES.values(), ids=MATRICES)


@each_matrix
@pytest.mark.parametrize("form", [np.array, sparse.csr_array, sparse.coo_matrix, pd.DataFrame])
def test_the_target_is_the_eigenvectors(matrix, form):
    problem = gx.symmetric(form(matrix), name="mine")
    u, values = problem.matrix, problem.eigenvalues
    np.testing.assert_allclose(values, np.linalg.eigvalsh(matrix), atol=1e-12)
    np.testing.assert_allclose(u * values @ u.conj().T, matrix, atol=1e-12)
    assert (problem.name, problem.laplacian) == ("mine", None)


@each_matrix
@pytest.mark.parametrize("method", ["jacobi", "spectral", "l1", "l1-two-sided", "best", "circuit"])
def test_the_reported_measures_are_those_of_numpy(matrix, method):
    result = gx.factorize(gx.symmetric(matrix), method, budget=20)
    f, u = result.factorization.toarray(), result.problem.matrix
    assert result.off_diagonal == pytest.approx(off_diagonal_of(f, matrix), abs=1e-9)
    assert result.error == pytest.approx(np.linalg.norm(f - u) / 12**0.5, abs=1e-9)
    np.testing.assert_allclose(matrix @ u, u * result.problem.eigenvalues, atol=1e-11)


@each_matrix
def test_jacobi_zeroes_the_largest_entry_of_the_matrix_itself(matrix):
    turned = matrix
    for step in gx.Run(gx.symmetric(matrix), "jacobi", budget=10):
        sizes = np.abs(np.triu(turned, 1))
        assert (step.i, step.j) == np.unravel_index(sizes.argmax(), sizes.shape)
        parts = [(step.i, step.j)], [step.angle], range(12), np.ones(12)
        g = gx.Factorization(*parts, phases=[step.phase]).toarray()
        turned = g.conj().T @ turned @ g
        assert abs(turned[step.i, step.j]) < 1e-12
        assert step.off_diagonal == pytest.approx(off_diagonal_of(np.eye(12), turned))


@each_matrix
def test_a_filter_is_a_function_of_the_matrix(matrix):
    f = gx.factorize(gx.symmetric(matrix), "elimination", budget=66).factorization
    x = _imaginary[:, :3]
    expected = scipy.linalg.expm(matrix / 10) @ x
    np.testing.assert_allclose(f.filter(lambda values: np.exp(values / 10), x), expected)


def test_a_singular_covariance_has_no_negative_variance():
    problem = gx.symmetric(MATRICES["singular"])
    assert problem.eigenvalues[:8].tolist() == [0] * 8
    assert "8 repeated eigenvalues" in repr(problem)


def test_variables_in_small_units_do_not_count_as_repeated():
    assert "repeated" not in repr(gx.symmetric(np.diag([1, 2, 1e10])))


@pytest.mark.parametrize(
    "disguise",
    [lambda s: s + 1e7 * np.eye(12), lambda s: s * 1e-200, lambda s: s * 1e200],
)
def test_spectral_minds_neither_a_shift_nor_the_unit(disguise):
    plain = gx.factorize(gx.symmetric(S), "spectral").off_diagonal
    f = gx.factorize(gx.symmetric(disguise(S)), "spectral").factorization
    assert off_diagonal_of(f.toarray(), S) < 1.3 * plain


@each_matrix
def test_polishing_lowers_the_off_diagonal_norm_of_the_matrix(matrix):
    problem = gx.symmetric(matrix)
    rough = gx.factorize(problem, "jacobi", budget=20)
    polished = gx.polish(rough.factorization, problem, measure="off_diagonal")
    assert off_diagonal_of(polished.factorization.toarray(), matrix) < 0.98 * rough.off_diagonal


@pytest.mark.parametrize("matrix", [[[3]], np.zeros((3, 3)), np.eye(4), np.diag([2, -1, 0])])
@pytest.mark.parametrize("method", ["jacobi", "spectral", "l1"])
def test_a_diagonal_matrix_needs_no_rotation(matrix, method):
    result = gx.factorize(gx.symmetric(matrix), method)
    assert (len(result.factorization.angles), result.off_diagonal) == (0, 0)


def test_labels_follow_the_rows_to_the_saved_file(tmp_path):
    names = list("abcdefghijkl")
    frame = pd.DataFrame(S, names, names)
    problem = gx.symmetric(frame[names[::-1]])
    np.testing.assert_array_equal(problem.matrix, gx.symmetric(S).matrix)
    gx.factorize(problem, "jacobi").factorization.save(tmp_path / "f.npz")
    assert gx.Factorization.load(tmp_path / "f.npz").labels == tuple(names)
    assert gx.symmetric(frame.reset_index()).labels == tuple(names)
    assert gx.symmetric(frame.reset_index(drop=True)).labels == tuple(names)
    assert gx.symmetric(S).labels is None


def test_columns_with_the_names_of_other_things_are_only_variables():
    names = ["source", "target", "weight", "adj", "W"]
    assert gx.symmetric(pd.DataFrame(S[:5, :5], names, names)).labels == tuple(names)


def test_the_matrix_is_copied_and_survives_a_pickle():
    given = S.copy()
    problem = pickle.loads(pickle.dumps(gx.symmetric(given)))
    given[:] = 0
    f = gx.factorize(problem, "jacobi", budget=300).factorization
    assert off_diagonal_of(f.toarray(), S) < 1e-8


@pytest.mark.parametrize(
    "rounded",
    [
        S + 1e-7 * _imaginary,
        (S + 1e-7 * _imaginary).astype(np.float32),
        (S + 2e-4 * _imaginary).round(3),
        (S + 1e-4 * _imaginary).astype(np.float16),
        MATRICES["Hermitian"] + 1e-8j * np.eye(12),
    ],
)
def test_rounding_is_repaired_with_a_warning(rounded):
    with pytest.warns(gx.InputWarning, match="(symmetric|Hermitian) only to rounding.* away"):
        problem = gx.symmetric(rounded)
    nearest = (rounded.astype(complex) + rounded.conj().T) / 2
    np.testing.assert_allclose(problem.eigenvalues, np.linalg.eigvalsh(nearest), atol=1e-12)


def test_what_float64_leaves_needs_no_warning(recwarn):
    u = gx.random_orthogonal(12).matrix
    product = u * np.arange(12) @ u.T
    assert (product != product.T).any()
    gx.symmetric(product)
    assert not recwarn


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ([[1, 2], [4, 1]], r"not symmetric: it is 1\.41 from .* row 1, column 2"),
        ([[0.01, 0.02], [0.01, 0.03]], "not symmetric"),
        ([[100, 101], [102, 100]], "not symmetric"),
        (scipy.linalg.block_diag(1e9, [[1, 2], [3, 4]]), "not symmetric"),
        (np.triu(S), "Only one triangle"),
        (S + 1j * S, "not Hermitian.*not its conjugate transpose"),
        (_real - _real.T, "antisymmetric"),
        (gx.dct(4).matrix, "factorize it as it is"),
        (_real[:, :3], r"square.*numpy\.cov"),
        (pd.DataFrame(_real[:, :3]), "square.*covariance"),
        ([[1, np.nan], [np.nan, 1]], "NaN"),
        (np.full((2, 2), 1e308), "overflow"),
        (nx.path_graph(3), "graph_fourier"),
        (gx.dct(4), "already a Problem"),
    ],
)
def test_anything_else_is_refused_with_its_cause(given, cause):
    with pytest.raises(gx.InputError, match=cause):
        gx.symmetric(given)


def test_multiscale_is_for_graphs():
    with pytest.raises(gx.InputError, match="is a symmetric matrix, and multiscale needs a graph"):
        gx.factorize(gx.markov(8), "multiscale")


@pytest.mark.parametrize("rho", [0.95, -0.5, 0, 1])
def test_markov_is_the_covariance_of_its_definition(rho):
    problem = gx.markov(6, rho)
    expected = [[rho ** abs(i - j) for j in range(6)] for i in range(6)]
    found = problem.matrix * problem.eigenvalues @ problem.matrix.T
    np.testing.assert_allclose(found, expected, atol=1e-13)


@pytest.mark.parametrize("rho", [1.01, np.nan, "0.5", True, 0.5j])
def test_markov_refuses_what_is_no_correlation(rho):
    with pytest.raises(gx.InputError, match="rho must be a number from -1 to 1"):
        gx.markov(4, rho)


def test_compare_varies_rho():
    table = gx.compare("markov", ["jacobi"], d=8, rho=[0.5, 0.9], seeds=1)
    expected = [gx.factorize(gx.markov(8, rho), "jacobi").off_diagonal for rho in (0.5, 0.9)]
    assert table["off_diagonal"].tolist() == pytest.approx(expected)
