"""Settings of `compare` that could be ignored, or refused with false advice."""

import networkx as nx
import pytest

import givens_explorer as gx

GRAPH = nx.lollipop_graph(4, 3)
BOTH = {"methods": "greedy", "normalized": [False, True], "budget": 5, "seeds": 1}


def errors_of_both_laplacians():
    problems = (gx.graph_fourier(GRAPH, normalized=normalized) for normalized in (False, True))
    plain, normalized = (gx.factorize(problem, "greedy", budget=5).error for problem in problems)
    assert abs(plain - normalized) > 0.01
    return [plain, normalized]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "target",
    [lambda seed: GRAPH, lambda seed, normalized: gx.graph_fourier(GRAPH, normalized=normalized)],
)
def test_normalized_reaches_the_graph_of_a_function(target):
    assert list(gx.compare(target, **BOTH)["error"]) == pytest.approx(errors_of_both_laplacians())


@pytest.mark.parametrize(
    ("target", "warning"),
    [
        (lambda seed, normalized: GRAPH, r"return graph_fourier\(graph, normalized=normalized\)"),
        (lambda seed, **settings: GRAPH, r"return graph_fourier\(graph, normalized=normalized\)"),
        (lambda seed: gx.graph_fourier(GRAPH), "normalized has no effect"),
    ],
)
def test_two_equal_rows_come_with_a_warning(target, warning):
    with pytest.warns(gx.InputWarning, match=warning):
        table = gx.compare(target, **BOTH)
    assert list(table["error"]) == pytest.approx(errors_of_both_laplacians()[:1] * 2)


def test_normalized_must_be_a_switch_unless_the_function_takes_it():
    with pytest.raises(gx.InputError, match="True or False"):
        gx.compare(lambda seed: GRAPH, normalized="False")
    assert len(gx.compare(lambda seed, normalized: gx.dct(3), "l1", normalized="rows")) == 10
