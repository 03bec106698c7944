"""Settings of `compare` that could be ignored, or refused with false advice."""

import networkx as nx
import pytest
from scipy import sparse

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


@pytest.mark.parametrize(
    ("target", "settings"),
    [("planted", {"d": 8193}), ("ring", {"d": [8, 8193]}), (sparse.eye_array(8193), {})],
)
def test_the_advice_past_the_size_limit_names_no_keyword_of_compare(target, settings):
    with pytest.raises(gx.InputError, match=r"past the limit of 8192.* pass a Problem") as refusal:
        gx.compare(target, **settings)
    assert "max_dimension=" not in str(refusal.value)


def test_the_advice_for_a_graph_that_is_too_large_is_the_same():
    with pytest.warns(gx.InputWarning, match=r"past the limit of 8192.* pass a Problem"):
        gx.compare(lambda seed: nx.empty_graph(8193), "l1", seeds=1)


def test_a_planted_product_has_a_limit():
    for call in lambda: gx.compare("planted", k=[4, 10**12]), lambda: gx.planted(4, 10**12):
        with pytest.raises(gx.InputError, match="past the limit of 1,000,000,000 planted"):
            call()
