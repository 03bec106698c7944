import networkx as nx
import numpy as np
import pandas as pd
import pygsp
import pytest
from scipy import sparse

import givens_explorer as gx

GRAPH = nx.path_graph("abcd")
X = np.array([[1.0, 0], [2, 1], [4, 1], [8, 0]])


@pytest.fixture(scope="module")
def f():
    return gx.factorize(gx.graph_fourier(GRAPH), "elimination").factorization


def with_entry(value):
    x = X.copy()
    x[2, 1] = value
    return x


MASKED = np.ma.masked_equal(with_entry(-999), -999)


@pytest.mark.parametrize(
    ("x", "cause"),
    [
        (MASKED, "masked at node 'c', in column 1"),
        (MASKED[:, 1], r"masked at node 'c'\."),
        (list(MASKED), "masked at node 'c'"),
        (with_entry(np.nan), "nan at node 'c', in column 1"),
        (with_entry(-np.inf)[:, 1].tolist(), "-inf at node 'c'"),
        (sparse.csr_array(with_entry(np.nan)), "nan at node 'c'"),
        (pd.DataFrame(with_entry(np.nan), list("abcd")).convert_dtypes(), "nan at node 'c'"),
        (pd.Series([True, None, None, False], list("abcd"), "boolean"), "node 'b'.* 2 such gaps"),
    ],
)
def test_a_filter_refuses_a_gap_and_names_its_node(f, x, cause):
    with pytest.raises(gx.InputError, match=cause):
        f.filter(np.cos, x)


@pytest.mark.parametrize(
    "product",
    [
        lambda f, x: f @ x,
        lambda f, x: f @ list(x),
        lambda f, x: f.T @ x,
        lambda f, x: f * x,
        lambda f, x: f.dot(x),
        lambda f, x: f.matmat(x),
        lambda f, x: f.matvec(x[:, 1]),
        lambda f, x: f.rmatvec(x[:, 1]),
        lambda f, x: x.T @ f,
    ],
)
def test_a_product_refuses_masked_entries_only(f, product):
    with pytest.raises(gx.InputError, match="masked entries"):
        product(f, MASKED)
    np.testing.assert_array_equal(product(f, np.ma.masked_invalid(X)), product(f, X))
    assert np.isnan(product(f, with_entry(np.nan))).any()


def test_a_pygsp_filter_gives_what_pygsp_does(f):
    graph = pygsp.graphs.Graph(nx.to_numpy_array(GRAPH))
    graph.compute_fourier_basis()
    heat = pygsp.filters.Heat(graph)
    np.testing.assert_allclose(
        f.filter(heat.evaluate, X), heat.filter(X, method="exact"), atol=1e-12
    )
    with pytest.raises(gx.InputError, match="one row at a time"):
        f.filter(pygsp.filters.Heat(graph, scale=[1, 10]).evaluate, X)


def test_a_masked_gain_is_refused(f):
    with pytest.raises(gx.InputError, match="not finite at the eigenvalue 2"):
        f.filter(lambda eigenvalues: np.ma.masked_greater(eigenvalues, 1), X)


@pytest.mark.parametrize("dtypes", ["Float64", "Int32", {0: "Float32", 1: "boolean"}, {1: bool}])
def test_a_frame_of_nullable_or_mixed_numbers_is_a_signal(f, dtypes):
    frame = pd.DataFrame(X).astype(dtypes)
    np.testing.assert_array_equal(f.T @ frame, f.T @ X, strict=True)
    np.testing.assert_array_equal(f.filter(np.cos, frame), f.filter(np.cos, X), strict=True)
    with pytest.raises(gx.InputError, match="must hold numbers"):
        f @ frame.assign(name="7")


def test_a_frame_of_nullable_floats_is_a_matrix():
    u = gx.dct(4).matrix
    frame = pd.DataFrame(u.copy(), dtype="Float64")
    np.testing.assert_array_equal(gx.Problem(frame).matrix, u, strict=True)
    frame.iloc[1, 2] = pd.NA
    with pytest.raises(gx.InputError, match="row 2, column 3"):
        gx.Problem(frame)


@pytest.mark.parametrize("x", [pd.DataFrame(X.T), pd.Series(X[:, 0])], ids=["frame", "series"])
def test_pandas_on_the_left_is_told_what_works(f, x):
    for operator in f, f.T:
        with pytest.raises(gx.InputError, match=r"write \(F.T @ x.T\).T"):
            x @ operator
    np.testing.assert_allclose((f.T @ x.T).T, x.to_numpy() @ f.toarray(), atol=1e-13)


def test_numpy_and_pandas_still_hold_a_factorization_as_one_object(f):
    assert np.array([f, f.T])[0] is f
    assert pd.DataFrame({"F": [f, f.T]})["F"][0] is f
    assert pd.Series({"l1": f})["l1"] is f
    np.testing.assert_allclose(sparse.csr_array(X.T) @ f, X.T @ f.toarray(), atol=1e-13)
