import time

import networkx as nx
import numpy as np
import pytest

import givens_explorer as gx
from givens_explorer.algorithms import METHODS
from givens_explorer.ui import GraphFourier
from givens_explorer.ui.fourier.graph_runs import GraphRuns
from givens_explorer.ui.fourier.positions import given_positions, stress_layout
from givens_explorer.ui.fourier.scores import score_table
from givens_explorer.ui.fourier.spectral import Denoising, truncated
from givens_explorer.ui.shell.workers import MEMORY


def finished(graph, *methods):
    runs = GraphRuns(gx.graph_fourier(graph), graph, methods)
    for _ in range(12_000):
        if not runs.busy:
            return runs
        time.sleep(0.02)
    pytest.fail("The runs did not end.")


def test_an_exact_factorization_gives_the_exact_pictures():
    seen = finished(nx.path_graph(4), "elimination").look("elimination", None, 2)
    assert seen.mode.share == pytest.approx(1)
    assert np.allclose(seen.mode.approximate, seen.mode.exact)
    assert np.allclose(*seen.spectra) and np.allclose(*seen.signals[1:])


def test_a_method_that_re_chooses_the_basis_is_drawn_against_its_own():
    runs = finished(nx.star_graph(31), "best")
    entry, seen = runs.entries["best"], runs.look("best", None, 7)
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
    ring = gx.graph_fourier(nx.cycle_graph(64))  # a flat mode, then pairs
    denoising = Denoising(ring)
    assert denoising.passed in (7, 9)
    filtered = denoising.through(ring.matrix)[1]
    assert denoising.distance(filtered) < 0.6 * denoising.distance(denoising.noisy)


def test_a_failing_method_is_reported_as_text_and_spares_the_others(monkeypatch):
    monkeypatch.setitem(METHODS, "bad", METHODS["l1"])
    del METHODS["bad"]  # monkeypatch will now remove what is registered below
    gx.register_method("bad", lambda R: ["<b>"], label="<i>Bad")
    runs = finished(nx.path_graph(6), "bad", "l1")
    table = score_table(runs.entries.values(), "l1", 6)
    assert "&lt;b&gt;" in table and "&lt;i&gt;Bad" in table and "<i>" not in table
    assert runs.entries["l1"].score.speed_up > 0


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


@pytest.mark.parametrize("graph", [nx.empty_graph(2), nx.empty_graph(5), nx.star_graph(9)], ids=str)
def test_the_layout_keeps_twins_and_loners_apart(graph):
    drawn = stress_layout(gx.graph_fourier(graph).laplacian)
    gaps = np.linalg.norm(drawn[:, None] - drawn, axis=2) + np.eye(len(graph))
    assert gaps.min() > 0.1


def test_the_page_refuses_a_matrix_and_an_unknown_method():
    with pytest.raises(gx.InputError, match="no graph's Fourier basis"):
        GraphFourier(gx.hadamard(4))
    with pytest.raises(gx.InputError, match="no method 'l2'"):
        GraphFourier(methods=["l2"])
