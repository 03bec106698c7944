"""The graph models' parameters, as widgets, in the address and in the exported script."""

from types import SimpleNamespace
from urllib.parse import parse_qsl

import networkx as nx
import panel_material_ui as pmui
import pytest

import givens_explorer as gx
from givens_explorer.problems.parameters import PARAMETERS, expected_edges, with_defaults
from givens_explorer.problems.targets import target_of
from givens_explorer.ui import Race
from givens_explorer.ui.shell.page.address import Query, link
from givens_explorer.ui.widgets.parsing import read_target

GRAPH_MODELS = [name for name in PARAMETERS if name != "markov"]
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
    query = Query(texts)
    choice = read_target(query, target_of("planted"))
    return SimpleNamespace(choice=choice, complaints=query.complaints)


@pytest.mark.parametrize("model", GRAPH_MODELS)
def test_parameters_reach_the_graph_through_the_address_and_the_script(model):
    chosen, expected = CHOSEN[model]
    assert set(chosen) == set(PARAMETERS[model])
    choice = target_of(model, d=24).changed(seed=5, **chosen)
    address = dict(parse_qsl(link(**choice.query())[1:]))
    exec(choice.code(), names := {"gx": gx})
    for graph in read(**address).choice.build().graph, names["graph"]:
        assert edges(graph) == edges(expected())
    assert 0.7 < expected_edges(model, 24, chosen) / len(edges(expected())) < 4


@pytest.mark.parametrize("model", GRAPH_MODELS)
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
        settings, ring = tab.page._settings, target_of("watts-strogatz", d=16)
        settings.edit(target=ring)
        assert (tab.number("p")[1], tab.number("neighbours")[1]) == ("0.1", "4")
        tab.type("p", 0.5)
        tab.type("neighbours", 6)
        assert "from 0 to 1" in tab.type("p", 2)
        assert settings.target == ring.changed(p=0.5, neighbours=6)
        tab.type("neighbours", "")
        assert settings.target == ring.changed(p=0.5) and tab.number("neighbours")[1] == "4"
        tab.find(pmui.Select, "Graph model").value = "erdos-renyi"
        assert settings.target == target_of("erdos-renyi", d=16)
        assert (tab.number("p")[1], tab.number("neighbours")[1]) == ("0.3466", None)

    visit(Race, steps)


@pytest.mark.parametrize(
    ("name", "typed", "shown"),
    [
        ("budget", "1,000", "1000"),
        ("budget", " 12 000 ", "12000"),
        ("p", "0,5", "0.5"),
        ("p", "1e-1", "0.1"),
        ("p", ".25", "0.25"),
        *(("budget", text, None) for text in ("1,00", "1.000", "2.5", "abc", "0,100", "²")),
        *(("p", text, None) for text in ("nan", "0,1,2", "50%")),
        ("d", "", None),
    ],
)
def test_what_is_typed_is_used_or_refused_and_put_back(visit, at, name, typed, shown):
    async def steps(tab):
        before, address = tab.number(name)[1], tab.address
        refusal = tab.type(name, typed)
        assert tab.number(name)[1] == (shown or before)
        if shown:
            assert f"{name}={shown}" in tab.address and not refusal
        else:
            assert tab.address == address and typed in refusal

    at("problem=erdos-renyi&d=8")
    visit(Race, steps)


@pytest.mark.parametrize(
    ("address", "name", "values"),
    [
        ("problem=hadamard&d=4", "d", ["8", "16", "8", "4", "2", "2"]),
        ("problem=erdos-renyi&d=8&p=0.99", "p", ["1", "1", "0.99", "0.98", "0.97", "0.96"]),
        ("problem=random&d=4", "seed", ["1", "2", "1", "0", "0", "0"]),
    ],
)
def test_the_steppers_go_to_the_next_value_that_is_allowed(visit, at, address, name, values):
    async def steps(tab):
        for step, value in zip(["up"] * 2 + ["down"] * 4, values, strict=True):
            tab.send(tab.number(name)[0], {"name": name, "step": step})
            assert tab.number(name)[1] == value and not tab.page.notices.shown

    at(address)
    visit(Race, steps)
