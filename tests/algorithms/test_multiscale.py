import dataclasses
import threading

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import givens_explorer as gx
from givens_explorer.algorithms.multiscale import coarse, flat, search
from givens_explorer.core.errors import collect_notes

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def archipelago(side):
    """A mesh, a graph with hubs, a star, a pair and two isolated nodes, weighted and shuffled."""
    parts = [nx.grid_2d_graph(side, side), nx.barabasi_albert_graph(40, 2, 0), nx.star_graph(6)]
    whole = nx.disjoint_union_all([*parts, nx.path_graph(2), nx.empty_graph(2)])
    random = np.random.default_rng(0)
    graph = nx.empty_graph(random.permutation(len(whole)).tolist())
    graph.add_weighted_edges_from((u, v, random.lognormal()) for u, v in whole.edges)
    return graph


def assert_flat_modes_pass(graph, F, normalized=False):
    components = list(nx.connected_components(graph))
    modes = np.array([[node in part for part in components] for node in F.labels], float)
    if normalized:
        modes *= [[(graph.degree(node, "weight") or 1) ** 0.5] for node in F.labels]
    assert np.count_nonzero(F.eigenvalues == 0) == len(components)
    assert np.abs(F.filter(lambda values: values == 0, modes) - modes).max() < 1e-9


@pytest.fixture(params=["exact", "cut", "remembered"])
def coarse_form(request, monkeypatch):
    """Levels alone, with the coarse blocks formed as for a small graph, a mesh or an expander."""
    monkeypatch.setattr(search, "_CHEAP", 0)
    monkeypatch.setattr(search, "_SURELY_ONE", 0)
    monkeypatch.setattr(search, "_SURELY_LEVELS", 0)
    if request.param != "exact":
        monkeypatch.setattr(coarse, "_EXACTLY", 0)
        monkeypatch.setattr(coarse, "_EXACTLY_A_NODE", 0)
    if request.param == "remembered":
        monkeypatch.setattr(coarse, "_PRODUCTS", 0)


@pytest.mark.parametrize("normalized", [False, True])
def test_each_flat_mode_passes_however_the_levels_are_formed(coarse_form, normalized):
    graph = archipelago(14)
    F = gx.fast_fourier(graph, normalized=normalized)
    assert_flat_modes_pass(graph, F, normalized)
    assert gx.smoothing_error(graph, F, normalized=normalized) < 0.06


@pytest.mark.slow
@pytest.mark.parametrize("normalized", [False, True])
@pytest.mark.parametrize("side", [5, 65])
@pytest.mark.parametrize("budget", ["d - 1", "usual"])
def test_each_flat_mode_passes_in_small_and_large_graphs(side, budget, normalized):
    graph = archipelago(side)
    budget = len(graph) - 1 if budget == "d - 1" else None
    with collect_notes() as notes:
        F = gx.fast_fourier(graph, budget, normalized)
    assert not notes and len(F.angles) <= (budget or len(graph) * np.log2(len(graph)))
    assert_flat_modes_pass(graph, F, normalized)


@pytest.mark.parametrize("normalized", [False, True])
def test_as_a_method_it_makes_the_same_rotations_and_passes_the_flat_modes(normalized):
    graph = nx.disjoint_union_all([nx.grid_2d_graph(6, 7), nx.path_graph(9), nx.empty_graph(1)])
    problem = gx.graph_fourier(graph, normalized=normalized)
    F = gx.factorize(problem, "multiscale").factorization
    assert np.array_equal(F.angles, gx.fast_fourier(graph, normalized=normalized).angles)
    assert_flat_modes_pass(graph, F, normalized)
    assert gx.smoothing_error(graph, F, normalized=normalized) < 0.05

    rebuilt = dataclasses.replace(problem, name="put together")
    assert_flat_modes_pass(graph, gx.factorize(rebuilt, "multiscale").factorization, normalized)


def test_the_flat_mode_passes_where_eigenvalues_are_lost_in_rounding():
    graph = nx.grid_2d_graph(5, 6)
    graph.add_weighted_edges_from(((k, k), f"far {k}", 1e-30) for k in range(5))
    F = gx.factorize(gx.graph_fourier(graph), "multiscale").factorization
    assert np.allclose(F.filter(lambda values: values == 0, np.ones(35)), 1, rtol=0, atol=1e-9)


def test_other_targets_are_refused_by_name():
    with pytest.raises(gx.InputError, match=r"'Hadamard.*multiscale needs a graph"):
        gx.factorize(gx.hadamard(8), "multiscale")
    no_graph = gx.Problem(np.eye(2), name="mine", laplacian=np.diag([1, 2]), eigenvalues=[1, 2])
    with pytest.raises(gx.InputError, match="'mine' is not the Fourier basis"):
        gx.Run(no_graph, "multiscale")


def test_too_small_a_budget_gets_a_note():
    graph = nx.path_graph(20)
    with pytest.warns(gx.InputWarning, match="exactly with 19 rotations"):
        assert len(gx.fast_fourier(graph, 18).angles) == 18
    with pytest.warns(gx.InputWarning, match="exactly with 19 rotations"):
        gx.factorize(gx.graph_fourier(graph), "multiscale", budget=18)


@pytest.mark.parametrize("moments", [0, 5, 60, 400, 900])
def test_a_stopped_search_still_passes_the_flat_modes(moments):
    graph, stopping = archipelago(8), threading.Event()
    laplacian = sparse.csr_array(nx.laplacian_matrix(graph))
    finding = search.find(laplacian, np.ones(len(graph)), 700, stopping)
    for _ in range(moments):
        next(finding)
    stopping.set()
    with pytest.raises(StopIteration) as end:
        for _ in range(10):
            next(finding)
    pairs, angles, values, _ = end.value.value
    order, signs = np.argsort(values), np.ones(len(graph))
    F = gx.Factorization(pairs, angles, order, signs, labels=graph, eigenvalues=values[order])
    assert_flat_modes_pass(graph, F)


def test_a_large_search_that_is_stopped_in_its_first_level_keeps_that_work(monkeypatch):
    monkeypatch.setattr(search, "_CHEAP", 0)
    laplacian = sparse.csr_array(nx.laplacian_matrix(nx.grid_2d_graph(20, 20)), dtype=float)
    stopping = threading.Event()
    finding = search.find(laplacian, np.ones(400), 3000, stopping)
    next(finding)
    stopping.set()
    with pytest.raises(StopIteration) as end:
        next(finding)
    assert len(end.value.value.turns) > 399  # which hand the flat vector down


def test_a_long_gathering_goes_by_groups(monkeypatch):
    monkeypatch.setattr(flat, "_CHAIN", 4)
    values, islands = np.random.default_rng(0).normal(size=60), np.arange(60) % 2
    pairs = flat.to_heads(values, islands)
    gathered = flat.handed(values, pairs)[1]
    assert len(pairs) == 58 and (islands[pairs[:, 0]] == islands[pairs[:, 1]]).all()
    assert np.flatnonzero(gathered).tolist() == np.unique(flat.heads(values, islands)).tolist()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("graph", "bound"),
    [(gx.random_graph("grid", 400), 0.2), (nx.barabasi_albert_graph(300, 3, 0), 0.9)],
    ids=["mesh", "hubs"],
)
def test_it_denoises_nearer_to_the_exact_filter_than_spectral(graph, bound):
    """By a filter and a signal that it was not tuned on."""
    problem, random = gx.graph_fourier(graph), np.random.default_rng(0)
    basis, values = problem.matrix, problem.eigenvalues
    noisy = basis[:, 1:9] @ random.normal(size=(8, 5)) + random.normal(size=(len(graph), 5)) / 30

    def heat(eigenvalues):
        return np.exp(-eigenvalues / values[20])

    exact = basis @ (heat(values)[:, None] * (basis.T @ noisy))
    ours, theirs = (
        np.linalg.norm(gx.fast_fourier(graph, method=method).filter(heat, noisy) - exact)
        for method in ("multiscale", "spectral")
    )
    assert ours < bound * theirs


@pytest.mark.parametrize(
    "graph", [nx.hypercube_graph(4), nx.star_graph(30), nx.complete_graph(16)], ids=str
)
def test_some_graphs_get_an_exact_transform(graph):
    with collect_notes():
        assert gx.off_diagonal(graph, gx.fast_fourier(graph)) < 1e-6


def test_a_large_budget_is_exact():
    result = gx.factorize(gx.graph_fourier(gx.dataset("karate")), "multiscale", budget=10**9)
    assert result.off_diagonal < 1e-9 and len(result.factorization.angles) < 5000
