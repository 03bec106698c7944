"""An argument that is true or false refuses text, which Python would count as true."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import givens_explorer as gx

PATH = nx.path_graph(4)
EDGES = pd.DataFrame({"from": ["a", "b"], "to": ["b", "c"], "weight": [2.0, 3.0]})
F = gx.Factorization([], [], range(4), np.ones(4), eigenvalues=[1, 2, 2, 1])
CALLS = {
    "normalized of graph_fourier": lambda **given: gx.graph_fourier(PATH, **given),
    "normalized of fast_fourier": lambda **given: gx.fast_fourier(PATH, **given),
    "normalized of smoothing_error": lambda **given: gx.smoothing_error(PATH, F, **given),
    "normalized of off_diagonal": lambda **given: gx.off_diagonal(PATH, F, **given),
    "normalized of compare": lambda **given: gx.compare("ring", ["l1"], d=4, **given),
    "progress of fast_fourier": lambda **given: gx.fast_fourier(PATH, **given),
    "progress of factorize": lambda **given: gx.factorize(np.eye(4), **given),
    "progress of polish": lambda **given: gx.polish(F, np.eye(4), **given),
    "progress of slater": lambda **given: gx.slater([0.6, 0.8], **given),
    "progress of compare": lambda **given: gx.compare("ring", ["l1"], d=4, **given),
    "unitary of planted": lambda **given: gx.planted(4, 2, **given),
    "weighted of read_graph": lambda **given: gx.read_graph(EDGES, **given),
    "distances of read_graph": lambda **given: gx.read_graph(EDGES, **given),
    "directed of a model": lambda **given: gx.random_graph("erdos-renyi", 8, **given),
    "sparse of a model": lambda **given: gx.random_graph("stochastic-block", 8, **given),
    "periodic of a model": lambda **given: gx.random_graph("grid", 9, **given),
}


@pytest.mark.parametrize("value", ["False", "", 2])
@pytest.mark.parametrize("case", CALLS)
def test_what_is_neither_true_nor_false_is_refused(case, value):
    name = case.split()[0]
    with pytest.raises(gx.InputError, match=f"{name} must be True or False, not {value!r}"):
        CALLS[case](**{name: value})


def test_a_method_in_the_place_of_normalized_is_pointed_out():
    with pytest.raises(gx.InputError, match="write method='spectral'"):
        gx.fast_fourier(PATH, 172, "spectral")


@pytest.mark.parametrize("value", [False, 0, np.False_, None, True, 1, np.True_, np.int64(1)])
def test_zero_one_and_numpys_booleans_work(value):
    trace = gx.graph_fourier(PATH, normalized=value).eigenvalues.sum()
    assert trace == pytest.approx(4 if value else 6)
    assert gx.read_graph(EDGES, weighted=value).size("weight") == (5 if value else 2)
    assert gx.random_graph("grid", 9, periodic=value).size() == (18 if value else 12)
    assert gx.random_graph("grid", 9, periodic=(value, False)).size() == (15 if value else 12)
