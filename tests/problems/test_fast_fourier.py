import signal
from importlib import import_module

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import givens_explorer as gx
from givens_explorer.core.errors import collect_notes

module = import_module("givens_explorer.problems.fast_fourier")


@pytest.fixture(params=["sweeps", "layers"])
def path(request, monkeypatch):
    if request.param == "layers":
        monkeypatch.setattr(module, "_SWEPT", 0)


def plain_off_diagonal(graph, F, normalized=False):
    build = nx.normalized_laplacian_matrix if normalized else nx.laplacian_matrix
    L, V = build(graph, F.labels).toarray(), F.toarray()
    return np.linalg.norm(L @ V - V * F.eigenvalues) / np.linalg.norm(L)


@pytest.mark.parametrize("normalized", [False, True])
def test_it_diagonalises_with_no_eigenvectors(path, normalized, monkeypatch):
    graph = gx.dataset("les-miserables")
    monkeypatch.delattr(np.linalg, "eigh")
    F = gx.fast_fourier(graph, normalized=normalized)
    assert F.labels == tuple(graph) and len(F.angles) <= 482
    assert (np.diff(F.eigenvalues) >= 0).all()
    expected = plain_off_diagonal(graph, F, normalized)
    assert gx.off_diagonal(graph, F, normalized) == pytest.approx(expected) and expected < 0.05


@pytest.mark.parametrize("graph", [nx.empty_graph(1), nx.empty_graph(5), nx.path_graph(2)], ids=str)
def test_the_smallest_graphs_are_exact(path, graph):
    assert gx.off_diagonal(graph, gx.fast_fourier(graph)) < 1e-7


@pytest.mark.parametrize("unit", [1e-200, 1e200])
def test_the_unit_of_the_weights_does_not_matter(path, unit):
    W = nx.to_numpy_array(nx.path_graph(9))
    F, scaled = gx.fast_fourier(W), gx.fast_fourier(unit * W)
    assert np.allclose(scaled.eigenvalues / unit, F.eigenvalues)
    assert gx.off_diagonal(unit * W, scaled) == pytest.approx(gx.off_diagonal(W, F))


def test_it_takes_a_frame_and_a_budget(path):
    frame = pd.DataFrame({"source": list("abcd"), "target": list("bcde")})
    F = gx.fast_fourier(frame, budget=3)
    assert F.labels == tuple("abcde") and len(F.angles) == 3
    assert gx.fast_fourier(frame, budget=0).eigenvalues.tolist() == [1, 1, 2, 2, 2]


def test_ctrl_c_keeps_what_there_is(path, monkeypatch):
    graph, calls = gx.random_graph("grid", 100), iter(range(10**6))
    monkeypatch.setattr(
        module.tqdm, "update", lambda *_: next(calls) == 12 and signal.raise_signal(signal.SIGINT)
    )
    with pytest.warns(gx.InputWarning, match="Stopped early"):
        F = gx.fast_fourier(graph)
    assert next(calls) == 13 and len(F.angles) > 0
    assert gx.off_diagonal(graph, F) < gx.off_diagonal(graph, gx.fast_fourier(graph, 0))
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_too_large_a_graph_is_refused_at_once():
    with pytest.raises(gx.InputError, match="past the limit of 1,048,576"):
        gx.fast_fourier(sparse.coo_array((10**9, 10**9)))
    with pytest.raises(gx.InputError, match="fast_fourier"):
        gx.graph_fourier(sparse.coo_array((10**4, 10**4)))


@pytest.mark.parametrize(
    "graph",
    [nx.grid_2d_graph(30, 30), nx.barabasi_albert_graph(900, 3, 0), nx.star_graph(899)],
    ids=["grid", "hubs", "star"],
)
def test_the_estimate_is_within_three_percent(graph, monkeypatch):
    monkeypatch.setattr(module, "_SWEPT", 0)
    monkeypatch.setattr(module, "_PROBES", 899)
    F = gx.fast_fourier(graph, budget=4000)
    estimate, exact = gx.off_diagonal(graph, F), plain_off_diagonal(graph, F)
    assert estimate == pytest.approx(exact, rel=0.03) and estimate != pytest.approx(exact, rel=1e-9)


def test_off_diagonal_matches_nodes_by_name():
    graph = nx.path_graph("abcde")
    F, shuffled = gx.fast_fourier(graph, 4), nx.empty_graph("caebd")
    shuffled.add_edges_from(graph.edges)
    assert gx.off_diagonal(shuffled, F) == pytest.approx(gx.off_diagonal(graph, F))
    with pytest.raises(gx.InputError, match="lacks the factorization's nodes 'e'"):
        gx.off_diagonal(nx.path_graph("abcdf"), F)
    with pytest.raises(gx.InputError, match="4 nodes"):
        gx.off_diagonal(nx.path_graph(4), F)


@pytest.mark.parametrize("shape", [(6,), (6, 6), (6, 2)])
def test_filter_is_its_formula(shape):
    F, x = gx.fast_fourier(nx.path_graph(6), 5), np.random.default_rng(0).normal(size=shape)
    V = F.toarray()
    assert np.allclose(F.filter(np.cos, x), V @ np.diag(np.cos(F.eigenvalues)) @ V.T @ x)


@pytest.mark.parametrize(
    ("h", "cause"),
    [
        (np.ones(3), "function"),
        (lambda x: x[:2], "3 numbers"),
        (lambda x: x + np.inf, "not finite"),
    ],
)
def test_a_bad_filter_is_refused(h, cause):
    with pytest.raises(gx.InputError, match=cause):
        gx.fast_fourier(nx.path_graph(3)).filter(h, np.ones(3))
    with pytest.raises(gx.InputError, match="only a graph's"):
        gx.factorize(gx.hadamard(4)).factorization.filter(h, np.ones(4))


@pytest.mark.parametrize("normalized", [False, True])
def test_measuring_against_the_other_laplacian_is_pointed_out(normalized):
    graph = gx.dataset("karate")
    f = gx.fast_fourier(graph, budget=20, normalized=normalized)
    with collect_notes() as notes:
        gx.off_diagonal(graph, f, normalized)
        assert not notes
        gx.off_diagonal(graph, f, not normalized)
    assert notes == [f"F seems to be for the other Laplacian: try normalized={normalized}."]


def test_a_pandas_signal_in_another_order_is_pointed_out():
    f = gx.fast_fourier(nx.path_graph("abc"))
    signal = pd.Series([1.0, 2, 4], list("cab"))
    with collect_notes() as notes:
        f.filter(np.exp, signal.loc[list(f.labels)])
        assert not notes
        assert np.array_equal(f.T @ signal, f.T @ signal.to_numpy())
    assert "x.loc[list(F.labels)]" in notes[0]
