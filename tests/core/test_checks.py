import networkx as nx
import numpy as np
import pytest

import givens_explorer as gx

EYE = np.eye(3)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: gx.factorize(np.ones((3, 3))), r"not orthogonal: it is 2\.45 from"),
        (lambda: gx.factorize(EYE * 1e300), "not orthogonal"),
        (lambda: gx.factorize(np.ones((2, 3))), "square"),
        (lambda: gx.factorize(np.empty((0, 0))), "empty"),
        (lambda: gx.factorize([[1, 0], [0]]), "equally long"),
        (lambda: gx.factorize(EYE * np.nan), "NaN"),
        (lambda: gx.factorize("matrix.csv"), "not a str"),
        (lambda: gx.factorize(nx.path_graph(3)), "graph_fourier"),
        (lambda: gx.factorize(EYE, "L2"), "Choose from l1, greedy"),
        (lambda: gx.factorize(EYE, budget=-1), "budget"),
        (lambda: gx.factorize(EYE, budget=2.5), "budget"),
        (lambda: gx.factorize(EYE, tol=float("nan")), "tol"),
        (lambda: gx.factorize(EYE, polish=True), "polish"),
        (lambda: gx.factorize(EYE, max_dimension=2), "limit of 2"),
        (lambda: gx.planted(10**6, 1), "48,000.0 GB"),
        (lambda: gx.planted(0, 1), "dimension"),
        (lambda: gx.planted(1, 1), "two rows"),
        (lambda: gx.planted(4, 1, seed=-1), "seed"),
        (lambda: gx.hadamard(12), "8 or 16"),
        (lambda: gx.polish(gx.factorize(EYE), EYE), "result.factorization"),
        (lambda: gx.polish(gx.factorize(EYE).factorization, np.eye(4)), "dimension 3"),
        (lambda: gx.Run(EYE).subscribe(None), "function"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(gx.InputError, match=cause):
        call()


@pytest.mark.parametrize("rounded", [lambda u: u.astype(np.float32), lambda u: u.round(4)])
@pytest.mark.parametrize("d", [2, 100])
def test_a_rounded_matrix_is_repaired_with_a_warning(rounded, d):
    u = gx.random_orthogonal(d).matrix
    with pytest.warns(gx.InputWarning, match="away"):
        repaired = gx.Problem(rounded(u)).matrix
    np.testing.assert_allclose(repaired.T @ repaired, np.eye(d), atol=1e-13)
    np.testing.assert_allclose(repaired, u, atol=2e-4)
