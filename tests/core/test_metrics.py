from itertools import permutations, product

import networkx as nx
import numpy as np
import pytest
from scipy.linalg import block_diag

import givens_explorer as gx


def test_sym_frobenius_is_the_least_over_all_signed_permutations():
    u, v = np.random.default_rng(0).standard_normal((2, 4, 4))
    least = min(
        np.linalg.norm(u - v[:, order] * signs)
        for order, signs in product(permutations(range(4)), product([-1, 1], repeat=4))
    )
    assert gx.sym_frobenius(u, v) == pytest.approx(least)
    with pytest.raises(gx.InputError, match="the same shape"):
        gx.sym_frobenius(u, np.eye(3))


def test_any_basis_of_an_eigenspace_has_no_eigenspace_error():
    star = gx.graph_fourier(nx.star_graph(7))
    other = star.matrix @ block_diag(1, gx.random_orthogonal(6).matrix, 1)
    f = gx.factorize(other, "elimination", budget=28).factorization
    assert gx.sym_frobenius(star, f) > 1
    assert gx.eigenspace_error(star, f) < 1e-13


def test_mixing_two_eigenspaces_counts_in_full():
    star = gx.graph_fourier(nx.star_graph(7))
    turn = gx.Factorization([(0, 7)], [0.3], range(8), [1] * 8).toarray()
    f = gx.factorize(star.matrix @ turn, "elimination", budget=28).factorization
    assert gx.eigenspace_error(star, f) == pytest.approx(np.linalg.norm(turn - np.eye(8)) / 8**0.5)


@pytest.mark.parametrize("budget", [0, 10, 60])
def test_the_eigenspace_error_is_never_above_the_error(budget):
    grid = gx.factorize(gx.graph_fourier(nx.grid_2d_graph(5, 5)), budget=budget)
    assert gx.eigenspace_error(grid.problem, grid.factorization) < grid.error
    path = gx.factorize(gx.graph_fourier(nx.path_graph(25)), budget=budget)
    assert gx.eigenspace_error(path.problem, path.factorization) == pytest.approx(path.error)


def test_notebook_displays_give_the_figures_and_keep_names_as_text():
    graph = nx.star_graph(7)
    graph.name = "<img src=x>"
    result = gx.factorize(gx.graph_fourier(graph), budget=5)
    for html in result._repr_html_(), result.problem._repr_html_():
        assert "&lt;img src=x&gt;" in html
        assert "<img" not in html
    assert "eigenspace error" in result._repr_html_()
    assert f"{result.error:.3g}" in repr(result)
    assert "20, against 64" in result.factorization._repr_html_()
