import networkx as nx
import numpy as np
import pytest

import givens_explorer as gx
from givens_explorer.core.errors import collect_notes
from givens_explorer.problems import transform_errors
from tests import plain


def dense_smoothing_error(graph, F, strength, normalized):
    build = nx.normalized_laplacian_matrix if normalized else nx.laplacian_matrix
    L, V = build(graph, F.labels).toarray(), F.toarray()
    values, modes = np.linalg.eigh(L)
    unit = np.median(L.diagonal()[L.diagonal() > 0])
    rough = modes[:, nx.number_connected_components(graph) :]
    white = rough @ rough.T @ np.random.default_rng(0).standard_normal((len(L), 16))
    signals = modes / (1 + 100 * values / unit) @ modes.T @ white
    exact = modes / (1 + strength * values / unit) @ modes.T @ signals
    fast = V / (1 + strength * F.eigenvalues / unit) @ V.T @ signals
    return np.linalg.norm(fast - exact) / np.linalg.norm(exact)


@pytest.mark.parametrize("normalized", [False, True])
@pytest.mark.parametrize("strength", [0.5, 10, 1000])
@pytest.mark.parametrize("heaviest", [1, 1e6])
def test_the_smoothing_error_is_the_dense_figure(heaviest, strength, normalized):
    graph = nx.union(gx.dataset("les-miserables"), nx.path_graph(9))
    graph.add_node("alone")
    graph.add_edge(3, 4, weight=heaviest)
    problem = gx.graph_fourier(graph, normalized=normalized)
    F = gx.factorize(problem, "jacobi", budget=300).factorization
    expected = dense_smoothing_error(graph, F, strength, normalized)
    assert gx.smoothing_error(graph, F, strength, normalized) == pytest.approx(expected, rel=1e-4)
    assert expected > 0.005


def test_an_exact_transform_has_no_smoothing_error():
    graph = nx.path_graph(8)
    F = gx.factorize(gx.graph_fourier(graph), "elimination", budget=28).factorization
    assert gx.smoothing_error(graph, F) < 1e-6
    assert gx.smoothing_error(nx.empty_graph(3), gx.fast_fourier(nx.empty_graph(3), 0)) == 0


def test_bad_arguments_are_refused_and_slow_solving_is_said(monkeypatch):
    graph = nx.path_graph(60)
    F = gx.fast_fourier(graph)
    with pytest.raises(gx.InputError, match="strength must be a number above zero"):
        gx.smoothing_error(graph, F, strength=-1)
    with pytest.raises(gx.InputError, match="F must be a graph's"):
        gx.smoothing_error(F, graph)
    monkeypatch.setattr(transform_errors, "_MOST_ROUNDS", 1)
    with pytest.warns(gx.InputWarning, match="only rough"):
        gx.smoothing_error(graph, F)


@pytest.mark.parametrize(
    "graph",
    [nx.grid_2d_graph(30, 30), nx.barabasi_albert_graph(900, 3, 0), nx.star_graph(899)],
    ids=["grid", "hubs", "star"],
)
def test_the_off_diagonal_estimate_is_within_three_percent(graph, monkeypatch):
    monkeypatch.setattr("givens_explorer.problems.fast_fourier._SWEPT", 0)
    monkeypatch.setattr(transform_errors, "_PROBES", 899)
    F = gx.fast_fourier(graph, budget=600, method="spectral")
    estimate, exact = gx.off_diagonal(graph, F), plain.off_diagonal(graph, F)
    assert estimate == pytest.approx(exact, rel=0.03) and estimate != pytest.approx(exact, rel=1e-9)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("measure", [gx.off_diagonal, gx.smoothing_error])
def test_nodes_are_matched_by_name(measure):
    graph = nx.path_graph("abcde")
    F, shuffled = gx.fast_fourier(graph, 4), nx.empty_graph("caebd")
    shuffled.add_edges_from(graph.edges)
    assert measure(shuffled, F) == pytest.approx(measure(graph, F))
    with pytest.raises(gx.InputError, match="lacks the factorization's nodes 'e'"):
        measure(nx.path_graph("abcdf"), F)
    with pytest.raises(gx.InputError, match="4 nodes"):
        measure(nx.path_graph(4), F)


@pytest.mark.parametrize("measure", [gx.off_diagonal, gx.smoothing_error])
def test_the_order_taken_for_numbered_nodes_is_said(measure):
    graph = nx.path_graph([3, 0, 4, 1, 2])
    F, in_its_order = gx.fast_fourier(graph), nx.to_scipy_sparse_array(graph)
    with pytest.warns(gx.InputWarning, match="matrix's row k was taken as node k"):
        by_number = measure(nx.to_scipy_sparse_array(graph, range(5)), F)
    with pytest.warns(gx.InputWarning, match="pass the graph itself"):
        assert measure(in_its_order, F) > 3 * by_number
    with pytest.warns(gx.InputWarning, match="F's row k was taken as node k"):
        measure(graph, gx.fast_fourier(in_its_order))
    with collect_notes() as notes:
        assert measure(graph, F) == pytest.approx(by_number)
    assert not notes


@pytest.mark.parametrize("method", ["multiscale", "spectral"])
@pytest.mark.parametrize("normalized", [False, True])
def test_measuring_against_the_other_laplacian_is_pointed_out(normalized, method):
    graph = gx.dataset("karate")
    f = gx.fast_fourier(graph, budget=40, normalized=normalized, method=method)
    with collect_notes() as notes:
        gx.off_diagonal(graph, f, normalized)
        assert not notes
        gx.off_diagonal(graph, f, not normalized)
    assert notes == [f"F seems to be for the other Laplacian: try normalized={normalized}."]
