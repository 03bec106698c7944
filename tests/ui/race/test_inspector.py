"""What the server gives a visitor who looks closer."""

import time
from contextlib import closing

import networkx as nx
import numpy as np
import pytest

import givens_explorer as gx
from givens_explorer.ui.microscope.visit import Visit
from givens_explorer.ui.race import layout
from givens_explorer.ui.race.close_up import position_of
from givens_explorer.ui.race.examples import EXAMPLES
from givens_explorer.ui.race.feed import RaceFeed


def finished_lane(problem, method, budget):
    with closing(RaceFeed(problem, [method], budget)) as feed:
        while not feed.hurry(feed.lanes):
            time.sleep(0.005)
        return feed.lanes[0]


@pytest.mark.parametrize("method", ["l1-two-sided", "jacobi", "elimination", "best"])
def test_the_microscope_has_the_lanes_residual_and_its_next_move(method, visit):
    problem = gx.random_orthogonal(6)
    lane, run = finished_lane(problem, method, 12), gx.Run(problem, method, budget=12)

    async def steps(tab):
        microscope, sides = tab.page, set()
        for count in range(12):
            microscope.set_up(position := position_of(lane, count))
            shown = np.transpose if position.transposed else np.asarray
            assert np.allclose(microscope.game.residual, shown(run.residual))
            assert microscope.game.moves == count
            assert np.array_equal(microscope.game.problem.matrix, shown(problem.matrix))
            step = run.step()
            assert np.allclose(microscope.game.after(microscope._move), shown(run.residual))
            side = {"left": "rows", "right": "columns"}[step.side]
            assert f"turns {side} {step.i} and {step.j}" in microscope._advice.html
            sides.add(side)
        assert len(sides) == 1 + (method == "l1-two-sided")

    visit(Visit, steps)


@pytest.mark.parametrize(
    ("problem", "count", "words"),
    [
        (gx.dct(4), 2, "no rotation 3"),
        (gx.dct(4), 2**53, "no rotation"),
        (gx.dct(17), 0, "small real"),
        (gx.dft(4), 0, "small real"),
    ],
)
def test_a_position_that_no_button_offers_is_refused(problem, count, words):
    with pytest.raises(gx.InputError, match=words):
        position_of(finished_lane(problem, "l1", 2), count)


@pytest.mark.parametrize("graph", [nx.empty_graph(3), nx.path_graph(2), nx.complete_graph(9)])
def test_a_layout_has_every_edge_or_says_that_it_has_not(graph, monkeypatch):
    monkeypatch.setattr(layout, "_MOST_EDGES", 20)
    entry = layout.layout_entry(nx.laplacian_matrix(graph).astype(float), graph)
    edges = set(map(tuple, entry["edges"].tolist()))
    assert edges <= set(graph.edges) and len(edges) == min(len(graph.edges), 20)
    assert entry["whole"] == (edges == set(graph.edges))
    assert len(np.unique(entry["positions"], axis=0)) == len(graph)
    assert np.abs(entry["positions"]).max() == pytest.approx(1)


def test_names_are_sent_only_if_they_are_more_than_numbers_and_are_cut_short():
    assert layout.names_of(gx.graph_fourier(nx.path_graph(3))) is None
    names = layout.names_of(gx.graph_fourier(nx.path_graph([1, 0, "x" * 10_000])))
    assert names == ["1", "0", "x" * 60 + "…"]


def test_the_grids_example_tells_the_truth():
    target = EXAMPLES["L1 finds a grid’s symmetry"].target.build()
    hops = nx.floyd_warshall_numpy(target.graph)
    places = np.array([place for _, place in target.graph.nodes(data="pos")])
    l1, greedy, jacobi = (
        gx.factorize(target.problem, method).factorization.pairs
        for method in ("l1", "greedy", "jacobi")
    )
    assert np.allclose(places[l1[:32]].mean(axis=1), places.mean(axis=0))
    assert (hops[tuple(jacobi[:32].T)] == 1).all()
    assert hops[tuple(greedy.T)].mean() > 0.85 * hops[hops > 0].mean()
