import networkx as nx
import numpy as np
import pytest
from scipy import sparse

from givens_explorer.core.errors import InputError, InputWarning
from givens_explorer.problems.fourier import graph_fourier

STAR = nx.Graph([(0, 2), (1, 2), (2, 3)])


@pytest.mark.parametrize("normalized", [False, True])
@pytest.mark.parametrize(
    "graph",
    [STAR, nx.cycle_graph(8), nx.les_miserables_graph(), nx.Graph({0: [1], 2: [], 3: []})],
)
def test_the_basis_diagonalizes_the_laplacian(graph, normalized):
    problem = graph_fourier(graph, normalized=normalized)
    u = problem.matrix
    laplacian = (nx.normalized_laplacian_matrix if normalized else nx.laplacian_matrix)(graph)
    assert problem.labels == tuple(graph)
    assert np.allclose(problem.laplacian.toarray(), laplacian.toarray())
    assert np.allclose(u.T @ u, np.eye(len(graph)))
    assert np.allclose(u * problem.eigenvalues @ u.T, laplacian.toarray())
    assert np.array_equal(u, graph_fourier(graph, normalized=normalized).matrix)
    for column in u.T:
        assert next(x for x in column if abs(x) >= abs(column).max() / np.pi) > 0


@pytest.mark.parametrize("weight", [1e12, 1e-12])
@pytest.mark.parametrize("graph", [nx.path_graph(3), nx.cycle_graph(8)])
def test_the_unit_of_weight_leaves_the_basis_alone(graph, weight):
    plain, scaled = graph_fourier(graph), graph_fourier(weight * nx.to_numpy_array(graph))
    assert np.array_equal(scaled.matrix, plain.matrix)
    assert np.allclose(scaled.eigenvalues / weight, plain.eigenvalues)
    assert np.allclose(scaled.laplacian.toarray() / weight, plain.laplacian.toarray())


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_every_kind_of_input_gives_one_basis_and_is_left_alone():
    from pygsp.graphs import Graph

    graph = nx.karate_club_graph()
    dense = nx.to_numpy_array(graph)
    stored = sparse.coo_array(dense)
    for given in dense, dense.tolist(), stored, sparse.lil_matrix(dense), Graph(dense):
        assert np.array_equal(graph_fourier(given).matrix, graph_fourier(graph).matrix)
    assert np.array_equal(dense, nx.to_numpy_array(graph))
    assert np.array_equal(stored.toarray(), dense)
    assert graph_fourier(graph).name == graph.name


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        (nx.cycle_graph(3, nx.DiGraph), "direction"),
        (np.roll(np.eye(3), 1, axis=0), "direction"),
        (nx.MultiGraph([(0, 1), (1, 2), (2, 0), (0, 1)]), "repeated"),
        (np.ones((3, 3), bool), "3 self-loops"),
    ],
)
def test_the_triangle_with_a_note(graph, message):
    with pytest.warns(InputWarning, match=message):
        assert np.allclose(graph_fourier(graph).eigenvalues, [0, 3, 3])


@pytest.mark.parametrize("n", [1, 3])
def test_a_graph_without_edges(n):
    assert np.array_equal(graph_fourier(nx.empty_graph(n)).matrix, np.eye(n))


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        (nx.Graph(), "no nodes"),
        (nx.Graph([(0, 1, {"weight": "heavy"})]), "heavy"),
        ([[0, -1], [-1, 0]], "negative"),
        ([[0, np.nan], [1, 0]], "finite"),
        ([[0, 1j], [1j, 0]], "real"),
        ([[0, 1e308], [1e308, 0]], "overflow"),
        (np.ones((2, 3)), "square"),
        ("roads.csv", "read_graph"),
        (sparse.coo_array((10**7, 10**7)), "GB of memory"),
    ],
)
def test_refusals(graph, message):
    with pytest.raises(InputError, match=message):
        graph_fourier(graph)
