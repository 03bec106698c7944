"""The graph models' parameters, as widgets, in the address and in the exported script."""

from types import SimpleNamespace

import networkx as nx
import panel_material_ui as pmui
import pytest

import givens_explorer as gx
from givens_explorer.problems.parameters import PARAMETERS, expected_edges, with_defaults
from givens_explorer.problems.targets import target_of
from givens_explorer.ui import Race
from givens_explorer.ui.shell.page.address import Url
from givens_explorer.ui.widgets.parsing import read_target

CHOSEN = {
    "barabasi-albert": ({"m": 7}, lambda: nx.barabasi_albert_graph(24, 7, 5)),
    "erdos-renyi": ({"p": 0.5}, lambda: nx.erdos_renyi_graph(24, 0.5, 5)),
    "watts-strogatz": ({"p": 0.0, "neighbours": 6}, lambda: nx.watts_strogatz_graph(24, 6, 0, 5)),
    "stochastic-block": (
        {"blocks": 2, "p": 0.9, "q": 0.1},
        lambda: nx.stochastic_block_model([12, 12], [[0.9, 0.1], [0.1, 0.9]], seed=5),
    ),
    "random-geometric": (
        {"dim": 3, "radius": 0.6},
        lambda: nx.random_geometric_graph(24, 0.6, 3, seed=5),
    ),
    "grid": (
        {"m": 3, "periodic": True},
        lambda: nx.convert_node_labels_to_integers(nx.grid_2d_graph(3, 8, True)),
    ),
}


def edges(graph):
    return set(map(frozenset, graph.edges))


def read(**texts):
    url = Url((complaints := []).append)
    url._given = texts
    return SimpleNamespace(choice=read_target(url, target_of("planted")), complaints=complaints)


@pytest.mark.parametrize("model", PARAMETERS)
def test_parameters_reach_the_graph_through_the_address_and_the_script(model):
    chosen, expected = CHOSEN[model]
    assert set(chosen) == set(PARAMETERS[model])
    choice = target_of(model, d=24).changed(seed=5, **chosen)
    url = Url(pytest.fail)
    url.write(**choice.query())
    exec(choice.code(), names := {"gx": gx})
    for graph in read(**url._state).choice.build().graph, names["graph"]:
        assert edges(graph) == edges(expected())
    assert 0.7 < expected_edges(model, 24, chosen) / len(edges(expected())) < 4


@pytest.mark.parametrize("model", PARAMETERS)
def test_the_defaults_on_show_are_those_of_the_model(model):
    shown = target_of(model, d=30).changed(**with_defaults(model, 30, {}))
    assert edges(shown.build().graph) == edges(gx.random_graph(model, 30))


@pytest.mark.parametrize("text", ["1.5", "nan", "-0.1", "<b>"])
def test_a_bad_parameter_in_the_address_falls_back(text):
    found = read(problem="erdos-renyi", p=text)
    assert (
        "p" not in found.choice.values and "p must be a number from 0 to 1" in found.complaints[0]
    )


def test_the_fields_set_parameters_within_the_servers_bounds(visit):
    async def steps(tab):
        chooser = tab.page._chooser
        chooser.choice = target_of("watts-strogatz", d=16)
        chance, neighbours = tab.find(pmui.FloatInput, "Chance"), tab.find(pmui.IntInput, "Neigh")
        assert (chance.value, neighbours.value) == (0.1, 4)
        tab.set(chance, value=0.5)
        tab.set(neighbours, value=6)
        await tab.until(lambda: "neighbours" in chooser.choice.values)
        tab.set(chance, end=9, value=2)
        await tab.until(lambda: "from 0 to 1" in "".join(tab.page.notices.shown))
        assert chooser.choice == target_of("watts-strogatz", d=16, p=0.5, neighbours=6)
        tab.set(neighbours, value=None)
        await tab.until(lambda: neighbours.value == 4)
        assert chooser.choice == target_of("watts-strogatz", d=16, p=0.5)
        tab.find(pmui.Select, "Graph model").value = "erdos-renyi"
        assert chooser.choice == target_of("erdos-renyi", d=16) and chance.value == 0.3466
        assert not neighbours.visible

    visit(Race, steps)
