import time

import networkx as nx
import numpy as np
import pygsp
import pytest
from scipy.spatial.distance import pdist

import givens_explorer as gx
from givens_explorer.algorithms import METHODS
from givens_explorer.problems.fourier import laplacian_in
from givens_explorer.problems.transform_errors import Smoothing
from givens_explorer.ui import GraphFourier
from givens_explorer.ui.fourier.comparison import Signal, compare, relative_gap, truncated
from givens_explorer.ui.fourier.filters import FILTERS, Filter, chebyshev, filter_error, leakage
from givens_explorer.ui.fourier.graph_runs import GraphRuns
from givens_explorer.ui.fourier.scores import ScoreTable
from givens_explorer.ui.shell.workers import MEMORY
from givens_explorer.ui.widgets.graph_layout import given_positions, stress_layout


def finished(graph, *methods):
    runs = GraphRuns(gx.graph_fourier(graph), graph, methods, 200)
    runs.start()
    for _ in range(12_000):
        if not runs.busy:
            return runs
        time.sleep(0.02)
    pytest.fail("The runs did not end.")


def look(runs, method, mode, signal=None):
    return compare(*runs.kept(method, None), signal or runs.noisy, Filter(runs.problem), mode)


def test_an_exact_factorization_gives_the_exact_pictures():
    seen = look(finished(nx.path_graph(4), "elimination"), "elimination", 2)
    assert seen.mode.share == pytest.approx(1)
    assert np.allclose(seen.mode.approximate, seen.mode.exact)
    assert np.allclose(*seen.spectra) and np.allclose(*seen.filtered)


def test_a_method_that_re_chooses_the_basis_is_drawn_against_its_own():
    runs = finished(nx.star_graph(31), "best")
    entry, seen = runs.by_method["best"], look(runs, "best", 7)
    assert entry.result.rebased and seen.mode.multiplicity == 30
    assert np.allclose(seen.mode.approximate, seen.mode.exact, atol=0.05)
    assert not np.allclose(seen.mode.exact, runs.problem.matrix[:, 7], atol=0.05)


@pytest.mark.parametrize("kept", [0, 1, 40])
def test_keeping_some_rotations_is_a_shorter_run(kept):
    problem = gx.graph_fourier(gx.dataset("karate"))
    fast = truncated(gx.factorize(problem), kept)
    error = np.linalg.norm(fast.toarray() - problem.matrix) / np.sqrt(34)
    assert error == pytest.approx(gx.factorize(problem, budget=kept).error)


def test_the_filter_removes_noise_and_never_splits_an_eigenspace():
    seen = look(finished(nx.cycle_graph(64), "jacobi"), "jacobi", 0)  # a flat mode, then pairs
    noisy, _, clean = seen.signal
    assert seen.filter.passed == seen.filter.gains.sum() in (7, 9)
    assert np.linalg.norm(seen.filtered[0] - clean) < 0.6 * np.linalg.norm(noisy - clean)


def test_an_offset_passes_through_a_rough_transform_untouched():
    runs, x = finished(nx.cycle_graph(64), "jacobi"), np.sin(np.arange(64))
    celsius, kelvin = (look(runs, "jacobi", 0, Signal(x + k, "mine")).filtered[1] for k in (0, 273))
    assert np.allclose(kelvin - celsius, 273)


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize("name", FILTERS)
def test_the_filter_errors_are_those_of_the_dense_matrices(name):
    graph = gx.dataset("karate")
    result = gx.factorize(gx.graph_fourier(graph), "jacobi", budget=60)
    problem, h = result.problem, Filter(result.problem, name, 40)
    exact = problem.matrix * h(problem.eigenvalues) @ problem.matrix.T

    def error(matrix):
        return np.linalg.norm(matrix - exact) / np.linalg.norm(exact)

    fast = result.factorization.filter(h, np.eye(34))
    assert filter_error(leakage(result), h) == pytest.approx(error(fast), rel=1e-4)
    smoothing = Smoothing(laplacian_in(problem))
    rival = chebyshev(problem, h, smoothing, 2000)
    theirs = pygsp.graphs.Graph(nx.to_numpy_array(graph))
    assert (rival.order, rival.multiplications) == (8, 8 * (2 * 78 + 2 * 34))
    theirs.estimate_lmax()
    weights = pygsp.filters.compute_cheby_coeff(pygsp.filters.Filter(theirs, h), m=8, N=232)
    polynomial = pygsp.filters.cheby_op(theirs, weights, np.eye(34))
    assert rival.error == pytest.approx(error(polynomial), rel=0.02)
    smooth = pygsp.filters.Filter(theirs, smoothing.gains)
    weights = pygsp.filters.compute_cheby_coeff(smooth, m=8, N=232)
    smoothed = smoothing.error(lambda x: pygsp.filters.cheby_op(theirs, weights, x))
    assert rival.smoothing_error == pytest.approx(smoothed, rel=0.02)
    assert chebyshev(problem, h, smoothing, 100) is None


@pytest.mark.parametrize("method", ["multiscale", "l1"])
def test_each_islands_level_passes_and_the_score_is_the_librarys(method):
    graph = nx.disjoint_union(nx.grid_2d_graph(4, 5), nx.cycle_graph(15))
    runs, kelvin = finished(graph, method), np.repeat([270.0, 300], [20, 15])
    assert np.allclose(look(runs, method, 0, Signal(kelvin, "mine")).filtered, kelvin, atol=1e-9)
    entry = runs.by_method[method]
    expected = gx.smoothing_error(graph, entry.result.factorization)
    assert entry.score.smoothing_error == pytest.approx(expected)


def test_a_step_between_islands_does_not_flatter_the_fast_filter():
    runs = finished(nx.disjoint_union(nx.path_graph(12), nx.cycle_graph(12)), "greedy")
    weather = np.random.default_rng(0).normal(size=(2, 12))
    weather = (weather - weather.mean(axis=1, keepdims=True)).ravel()
    levels = np.repeat([280, 300], 12)
    exact, fast = look(runs, "greedy", 0, Signal(weather, "weather")).filtered
    expected = np.linalg.norm(fast - exact) / np.linalg.norm(exact)
    assert expected > 0.01
    for values, gap in (levels + weather, expected), (levels + 0.0, 0):
        seen = look(runs, "greedy", 0, Signal(values, "kelvin"))
        assert relative_gap(*seen.filtered[::-1], seen.means) == pytest.approx(gap, abs=1e-9)


def test_a_failing_method_is_reported_as_text_and_spares_the_others(monkeypatch):
    monkeypatch.setitem(METHODS, "bad", METHODS["l1"])
    del METHODS["bad"]  # monkeypatch will now remove what is registered below
    gx.register_method("bad", lambda R: ["<b>"], label="<i>Bad")
    runs = finished(nx.path_graph(6), "bad", "l1")
    shown = ScoreTable(draw=print, run_again=print)
    shown.show(runs.by_method.values(), runs.scoreboard(Filter(runs.problem), None), "l1")
    table = shown.text.html
    assert "&lt;b&gt;" in table and "&lt;i&gt;Bad" in table and "<i>" not in table
    assert runs.by_method["l1"].score.speed_up > 0


def test_a_run_that_is_closed_while_it_is_being_drawn_has_nothing_to_draw():
    graph = nx.path_graph(20)
    runs = GraphRuns(gx.graph_fourier(graph), graph, ["l1"], 200)
    run = runs.by_method["l1"]
    run.is_due = lambda: not run.started
    runs.start()
    while not run.started:
        time.sleep(0.01)
    assert len(runs.kept("l1", None)[1].angles) == 0
    runs.close()
    assert runs.kept("l1", None) is None


def test_closing_gives_the_memory_back():
    runs = finished(nx.path_graph(20), "l1")
    held = MEMORY.used
    runs.close()
    assert MEMORY.used < held


def test_positions_are_used_only_if_every_node_has_them():
    graph = gx.random_graph("grid", 6)
    assert np.ptp(given_positions(graph), axis=0).tolist() == [2, 1]
    graph.nodes[3]["pos"] = "here"
    assert given_positions(graph) is None and given_positions(np.ones((3, 3))) is None


def test_the_layout_unfolds_a_grid():
    graph = nx.grid_2d_graph(15, 15)
    drawn, true = stress_layout(gx.graph_fourier(graph).laplacian), np.array(graph, float)
    distances = [np.linalg.norm(xy[:, None] - xy, axis=2).ravel() for xy in (drawn, true)]
    assert np.corrcoef(distances)[0, 1] > 0.97


def test_islands_keep_their_shapes_and_stand_apart():
    grid = nx.grid_2d_graph(8, 8)
    islands = np.split(stress_layout(nx.laplacian_matrix(nx.disjoint_union(grid, grid))), 2)
    for drawn in islands:
        assert np.corrcoef(pdist(drawn), pdist(np.array(grid, float)))[0, 1] > 0.99
    left, right = islands
    assert left[:, 0].max() < right[:, 0].min()


@pytest.mark.parametrize("graph", [nx.empty_graph(2), nx.empty_graph(5), nx.star_graph(9)], ids=str)
def test_the_layout_keeps_twins_and_loners_apart(graph):
    drawn = stress_layout(gx.graph_fourier(graph).laplacian)
    gaps = np.linalg.norm(drawn[:, None] - drawn, axis=2) + np.eye(len(graph))
    assert gaps.min() > 0.1


def test_the_page_refuses_a_matrix_and_an_unknown_method():
    with pytest.raises(gx.InputError, match="not a graph's Fourier basis"):
        GraphFourier(gx.hadamard(4))
    with pytest.raises(gx.InputError, match="no method 'l2'"):
        GraphFourier(methods=["l2"])
