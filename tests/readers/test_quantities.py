"""Numbers that are no plain weights: lengths, Laplacians, edge indices, and lists beside edges."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.io import mmwrite, savemat

import givens_explorer as gx
from tests.readers.reading import FAILING, read_any, saved, spelled

RING = nx.cycle_graph(5)
LAPLACIAN = nx.laplacian_matrix(RING).toarray()
INDEX = np.array([[0, 1, 2, 3, 4], [1, 2, 3, 4, 0]])


def weights(graph):
    return [weight for *_, weight in graph.edges(data="weight")]


def test_lengths_are_pointed_out_and_then_give_near_nodes_large_weights(notes):
    assert spelled(gx.read_graph(FAILING / "distances.csv")) == "a-b, b-c 90, c-d"
    assert "large weight means near" in notes[-1] and "distances=True" in notes[-1]
    notes.clear()
    graph = gx.read_graph(FAILING / "distances.csv", distances=True)
    assert np.allclose(weights(graph), np.exp(-((np.array([1, 90, 1]) * 3 / 92) ** 2)))
    assert not notes


def test_a_table_of_distances_is_known_by_its_triangles(notes):
    lengths = np.loadtxt(FAILING / "distance-table.csv", delimiter=",")
    gx.read_graph(FAILING / "distance-table.csv")
    assert "distances=True" in notes.pop()
    right = np.exp(-((lengths / (lengths.sum() / 30)) ** 2)) - np.eye(6)
    graph = gx.read_graph(FAILING / "distance-table.csv", distances=True)
    assert np.allclose(nx.to_numpy_array(graph), right)
    read_any(saved(np.save, right))
    assert "distances" not in " ".join(notes)


@pytest.mark.parametrize("name", ["Distance (km)", "length", "km", "travel_cost"])
def test_a_length_is_known_by_its_name_in_any_format(name, notes):
    frame = pd.DataFrame({"source": [1, 2], "target": [2, 3], name: [1.0, 3.0]})
    graphml = "".join(nx.generate_graphml(nx.from_pandas_edgelist(frame, edge_attr=True)))
    table = f"{name},a,b,c\na,0,1,0\nb,1,0,3\nc,0,3,0"
    for file in frame, frame.to_csv().encode(), graphml.encode(), table.encode():
        notes.clear()
        read_any(file)
        assert "distances=True" in " ".join(notes)
        assert np.allclose(weights(read_any(file, distances=True)), np.exp([-0.25, -2.25]))


def test_lengths_go_before_weights_and_no_edge_is_lost():
    text = b"from,to,weight,km\na,b,7,0\nb,c,7,4\nc,b,7,2\nc,d,7,inf\n"
    assert np.allclose(weights(read_any(text, distances=True)), [1, np.exp(-4)])
    chain = "".join(f"{k} {k + 1} {1e6 if k == 50 else 1}\n" for k in range(100))
    assert nx.is_connected(read_any(chain.encode(), distances=True))


def test_an_edge_without_a_length_is_not_given_one(notes):
    assert spelled(read_any(b"a b {'km': 0}\nb c {}\n", distances=True)) == "a-b, c"
    assert "Left out 1 edge with no weight" in notes[0]


@pytest.mark.parametrize(
    ("text", "keywords", "cause"),
    [
        (b"a b\nb c\n", {}, "no lengths"),
        (b"a b 1\nb c -2\n", {}, "negative"),
        (b"a b 1\nb c 2\n", {"weighted": False}, "read with its weights"),
    ],
)
def test_what_cannot_be_lengths_is_refused(text, keywords, cause):
    with pytest.raises(gx.InputError, match=cause):
        read_any(text, distances=True, **keywords)


@pytest.mark.parametrize("keywords", [{}, {"kind": "graph"}, {"negative": "drop"}])
def test_a_laplacian_gives_its_graph(keywords, notes):
    assert spelled(read_any(FAILING / "laplacian.csv", **keywords)) == "0-1, 1-2, 2-3"
    assert len(notes) == 1 and "Laplacian" in notes[0]
    for file in (
        saved(np.savetxt, LAPLACIAN / 3, "%.4f"),
        saved(mmwrite, sparse.coo_array(LAPLACIAN)),
        saved(savemat, {"L": sparse.csc_array(LAPLACIAN * 1.0)}),
        pd.DataFrame(LAPLACIAN),
    ):
        assert nx.is_isomorphic(read_any(file, **keywords), RING)


@pytest.mark.parametrize("form", [np.array, sparse.csr_array, pd.DataFrame])
def test_a_laplacian_may_be_passed_in_python(form, notes):
    assert np.array_equal(gx.graph_fourier(form(LAPLACIAN)).laplacian.toarray(), LAPLACIAN)
    assert len(notes) == 1 and "Laplacian" in notes[0]


def test_a_normalized_laplacian_is_not_told_to_drop_all_its_edges():
    normalized = nx.normalized_laplacian_matrix(nx.path_graph(5)).toarray()
    with pytest.raises(gx.InputError, match="normalized Laplacian") as caught:
        read_any(saved(np.save, normalized), kind="graph")
    assert "drop" not in str(caught.value)


@pytest.mark.parametrize(
    "file",
    [
        saved(np.save, INDEX),
        saved(np.savez, edge_index=INDEX, x=np.eye(5)),
        saved(np.savetxt, INDEX),
        saved(np.savetxt, INDEX, "%d", ","),
        json.dumps(INDEX.tolist()).encode(),
        json.dumps({"edge_index": INDEX.tolist()}).encode(),
        json.dumps({"edges": INDEX.tolist()}).encode(),
        pd.DataFrame(INDEX),
    ],
    ids=["npy", "npz", "spaces", "commas", "json", "by name", "as edges", "frame"],
)
def test_two_long_rows_are_sources_and_targets(file):
    assert spelled(read_any(file)) == spelled(RING)


def test_an_edge_index_may_be_longer_than_any_row_of_a_table():
    index = np.tile(INDEX, 10_000)
    assert spelled(read_any(saved(np.savetxt, index, "%d"))) == spelled(RING)


def test_an_edge_index_may_be_passed_in_python(notes):
    both_ways = np.hstack([INDEX, INDEX[::-1]])
    assert np.array_equal(gx.graph_fourier(both_ways).laplacian.toarray(), LAPLACIAN)
    assert len(notes) == 1 and "edge_index" in notes[0]


def test_two_short_rows_stay_two_edges_and_the_other_reading_is_named(notes):
    assert spelled(read_any(b"0 1 2\n1 2 3\n")) == "0-1 2, 1-2 3"
    assert "edge_index" in " ".join(notes)
    assert spelled(read_any(b"0 1 1 2\n1 0 2 1\n")) == "0-1, 1-2"
    assert spelled(read_any(b"0 1 5 3 4\n1 2 6 4 0\n", format="edgelist")) == "0-1 5, 1-2 6"


def test_weights_beside_the_edges_are_used():
    assert gx.read_graph(FAILING / "weights-beside.json").size("weight") == pytest.approx(10.1)
    arrays = {"edge_index": INDEX, "edge_weight": np.arange(2.0, 7)}
    as_json = json.dumps({name: array.tolist() for name, array in arrays.items()}).encode()
    for file in as_json, saved(np.savez, **arrays), saved(savemat, arrays):
        assert spelled(read_any(file)) == "0-1 2, 0-4 6, 1-2 3, 2-3 4, 3-4 5"


def test_other_numbers_beside_the_edges_are_named_and_can_be_chosen(notes):
    data = b'{"graph": {"edges": [[0, 1], [1, 2]]}, "extra": {"flow": [[2], [3]]}}'
    assert spelled(read_any(data)) == "0-1, 1-2" and "weight='flow'" in notes[0]
    assert spelled(read_any(data, weight="flow")) == "0-1 2, 1-2 3"
    with pytest.raises(gx.InputError, match="'weights' has 3 values for 2 edges"):
        read_any(b'{"edges": [[0, 1], [1, 2]], "weights": [1, 2, 3]}')


def test_a_data_frame_of_nullable_floats():
    table = pd.DataFrame([[None, 1.5, None], [1.5, None, 2], [None, 2, None]], dtype="Float64")
    edges = pd.DataFrame(
        {"u": [0, 1, 0], "v": [1, 2, 2], "weight": [1.5, 2, None]}, dtype="Float64"
    )
    for frame in table, edges:
        assert spelled(gx.read_graph(frame)) == "0-1 1.5, 1-2 2"
        assert gx.graph_fourier(frame).laplacian.diagonal().tolist() == [1.5, 3.5, 2]
    turn = pd.DataFrame([[0.6, -0.8], [0.8, 0.6]], dtype="Float64")
    assert np.allclose(gx.read_matrix(turn), [[0.6, -0.8], [0.8, 0.6]])
