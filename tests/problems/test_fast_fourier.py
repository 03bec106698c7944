import signal
from functools import partial
from importlib import import_module

import networkx as nx
import numpy as np
import pandas as pd
import pygsp
import pytest
from scipy import sparse
from tqdm import tqdm

import givens_explorer as gx
from givens_explorer.core.errors import collect_notes
from tests import plain

module = import_module("givens_explorer.problems.fast_fourier")


@pytest.fixture(params=["multiscale", "sweeps", "layers"])
def fast_fourier(request, monkeypatch):
    if request.param == "layers":
        monkeypatch.setattr(module, "_SWEPT", 0)
    if request.param == "multiscale":
        return gx.fast_fourier
    return partial(gx.fast_fourier, method="spectral")


@pytest.mark.parametrize("normalized", [False, True])
def test_it_diagonalises_with_no_eigenvectors(fast_fourier, normalized, monkeypatch):
    graph = gx.dataset("les-miserables")
    monkeypatch.delattr(np.linalg, "eigh")
    F = fast_fourier(graph, normalized=normalized)
    assert F.labels == tuple(graph) and len(F.angles) <= 482
    assert (np.diff(F.eigenvalues) >= 0).all()
    expected = plain.off_diagonal(graph, F, normalized)
    assert gx.off_diagonal(graph, F, normalized) == pytest.approx(expected)
    assert expected < (0.2 if fast_fourier is gx.fast_fourier else 0.05)


@pytest.mark.filterwarnings("ignore:Only 0 of")
@pytest.mark.parametrize("graph", [nx.empty_graph(1), nx.empty_graph(5), nx.path_graph(2)], ids=str)
def test_the_smallest_graphs_are_exact(fast_fourier, graph):
    assert gx.off_diagonal(graph, fast_fourier(graph)) < 1e-7


@pytest.mark.parametrize("unit", [1e-200, 1e200])
def test_the_unit_of_the_weights_does_not_matter(fast_fourier, unit):
    W = nx.to_numpy_array(nx.path_graph(9))
    F, scaled = fast_fourier(W), fast_fourier(unit * W)
    assert np.allclose(scaled.eigenvalues / unit, F.eigenvalues)
    assert gx.off_diagonal(unit * W, scaled) == pytest.approx(gx.off_diagonal(W, F))


@pytest.mark.filterwarnings("ignore:With a budget")
def test_it_takes_a_frame_and_a_budget(fast_fourier):
    frame = pd.DataFrame({"source": list("abcd"), "target": list("bcde")})
    F = fast_fourier(frame, budget=3)
    assert F.labels == tuple("abcde") and len(F.angles) == 3
    assert fast_fourier(frame, budget=0).eigenvalues.tolist() == [1, 1, 2, 2, 2]


@pytest.mark.parametrize(("moment", "is_poor"), [(0, True), (12, False)])
def test_ctrl_c_says_how_good_the_transform_is(monkeypatch, moment, is_poor):
    graph, calls = gx.random_graph("grid", 200), iter(range(10**6))
    monkeypatch.setattr(
        tqdm, "update", lambda *_: next(calls) == moment and signal.raise_signal(signal.SIGINT)
    )
    with pytest.warns(gx.InputWarning, match="Stopped early") as warned:
        F = gx.fast_fourier(graph, method="spectral")
    text = str(warned[-1].message)
    assert f"smoothing error is {gx.smoothing_error(graph, F):.2g}" in text
    assert ("too poor" in text) == is_poor


def test_ctrl_c_keeps_what_there_is(fast_fourier, monkeypatch):
    graph, calls = gx.random_graph("grid", 100), iter(range(10**6))
    handler = signal.getsignal(signal.SIGINT)
    monkeypatch.setattr(
        tqdm, "update", lambda *_: next(calls) == 12 and signal.raise_signal(signal.SIGINT)
    )
    with pytest.warns(gx.InputWarning, match="Stopped early"):
        F = fast_fourier(graph)
    assert next(calls) == 13 and len(F.angles) > 0
    assert gx.off_diagonal(graph, F) < gx.off_diagonal(
        graph, gx.fast_fourier(graph, 0, method="spectral")
    )
    assert signal.getsignal(signal.SIGINT) is handler


def test_too_large_a_graph_is_refused_at_once():
    with pytest.raises(gx.InputError, match="past the limit of 1,048,576"):
        gx.fast_fourier(sparse.coo_array((10**9, 10**9)))
    with pytest.raises(gx.InputError, match="fast_fourier"):
        gx.graph_fourier(sparse.coo_array((10**4, 10**4)))


def test_another_method_is_refused_with_the_way_to_it():
    with pytest.raises(gx.InputError, match=r"not 'l1'.*factorize"):
        gx.fast_fourier(nx.path_graph(3), method="l1")


@pytest.mark.slow
@pytest.mark.parametrize("weight", [67, 1e6, 1e12])
def test_one_heavy_edge_hardly_matters(fast_fourier, weight):
    plain_ring, ring = nx.cycle_graph(200), nx.cycle_graph(200)
    ring.add_edge(7, 8, weight=weight)
    F, usual = fast_fourier(ring), fast_fourier(plain_ring)
    assert len(F.angles) > 0.95 * len(usual.angles)
    assert gx.smoothing_error(ring, F) < 1.3 * gx.smoothing_error(plain_ring, usual)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["multiscale", "spectral"])
def test_one_heavy_edge_hardly_matters_in_a_large_ring(method):
    ring, errors = nx.cycle_graph(4097), []
    for weight in 1, 67, 1e6:
        ring.add_edge(7, 8, weight=weight)
        F = gx.fast_fourier(ring, 20_000, method=method)
        assert len(F.angles) > 19_900
        errors.append(gx.smoothing_error(ring, F))
    assert max(errors) < 1.15 * errors[0]


def test_light_edges_outlast_the_heavy_ones(fast_fourier):
    """Every node has a heavy edge, and half a rotation a node is all that those need."""
    ring = nx.cycle_graph(128)
    ring.add_edges_from(((k, k + 1) for k in range(0, 128, 2)), weight=1e9)
    F = fast_fourier(ring)
    assert len(F.angles) > 800 and F.eigenvalues[:8].max() < 0.3


@pytest.mark.filterwarnings("ignore:Only", "error::RuntimeWarning")
def test_weights_past_double_precision_are_pointed_out(fast_fourier):
    ring = nx.cycle_graph(40)
    ring.add_edge(7, 8, weight=1e60)
    with pytest.warns(gx.InputWarning, match="lighter edges near it are lost in rounding"):
        fast_fourier(ring)


def test_an_unspent_budget_is_explained(fast_fourier):
    with pytest.warns(gx.InputWarning, match="Only 1 of the 10 rotations.*is diagonal"):
        fast_fourier(nx.path_graph(2), 10)


@pytest.mark.parametrize("method", ["multiscale", "spectral"])
def test_a_budget_that_hubs_hold_up_is_explained(method, monkeypatch):
    monkeypatch.setattr(module, "_SWEPT", 0)
    monkeypatch.setattr("givens_explorer.algorithms.sparse_jacobi._ROW_COST", 10_000)
    with pytest.warns(gx.InputWarning, match="of the 3,000 rotations.*a few hubs"):
        gx.fast_fourier(nx.star_graph(400), 3000, method=method)


def test_a_pygsp_graph_with_the_other_laplacian_is_pointed_out():
    graph = pygsp.graphs.Graph(nx.to_numpy_array(nx.path_graph(6)), lap_type="normalized")
    for call in gx.fast_fourier, gx.graph_fourier:
        with pytest.warns(gx.InputWarning, match="pass normalized=True"):
            call(graph)
    with collect_notes() as notes:
        laplacian = gx.graph_fourier(graph, normalized=True).laplacian
    assert not notes and np.allclose(laplacian.toarray(), graph.L.toarray())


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


def test_a_pandas_signal_in_another_order_is_pointed_out():
    f = gx.fast_fourier(nx.path_graph("abc"))
    signal = pd.Series([1.0, 2, 4], list("cab"))
    with collect_notes() as notes:
        f.filter(np.exp, signal.loc[list(f.labels)])
        assert not notes
        assert np.array_equal(f.T @ signal, f.T @ signal.to_numpy())
    assert "x.loc[list(F.labels)]" in notes[0]
