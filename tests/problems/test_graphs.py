import networkx as nx
import pytest

from givens_explorer.core.errors import InputError
from givens_explorer.problems.graphs import MODELS, random_graph


@pytest.mark.parametrize("model", MODELS)
def test_defaults_suit_any_size(model):
    for n in [*range(2, 20), 127, 128]:
        graph = random_graph(model, n)
        assert list(graph) == list(range(n))
        assert nx.number_of_selfloops(graph) == 0
        assert nx.utils.graphs_equal(graph, random_graph(model, n))
    assert nx.is_connected(graph)
    assert "n=128" in graph.name
    drawn = model not in ("barabasi-albert", "erdos-renyi", "stochastic-block")
    assert len({tuple(xy) for _, xy in graph.nodes(data="pos") if xy}) == 128 * drawn


def test_keywords_and_seed_reach_networkx():
    graph = random_graph("barabasi-albert", 30, seed=4, m=7)
    assert graph.edges == nx.barabasi_albert_graph(30, 7, seed=4).edges
    blocks = random_graph("stochastic-block", 5, sizes=[2, 3], p=[[1, 0], [0, 1]])
    assert list(nx.connected_components(blocks)) == [{0, 1}, {2, 3, 4}]
    assert nx.is_isomorphic(random_graph("grid", 12), nx.grid_2d_graph(3, 4))


@pytest.mark.parametrize(
    ("model", "n", "keywords", "message"),
    [
        ("tree", 5, {}, "Choose from"),
        ("ring", 1, {}, "2 or more"),
        ("ring", 10**9, {}, "memory"),
        ("ring", 5, {"p": 1}, "no keyword 'p'"),
        ("star", 5, {"seed": -1}, "seed"),
        ("barabasi-albert", 5, {"m": 5}, "m < n"),
        ("erdos-renyi", 5, {"p": 2}, "probability"),
        ("stochastic-block", 5, {"sizes": [2, 2]}, "add up"),
    ],
)
def test_refusals(model, n, keywords, message):
    with pytest.raises(InputError, match=message):
        random_graph(model, n, **keywords)
