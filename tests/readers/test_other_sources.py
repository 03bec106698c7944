"""Workbooks, MATLAB 7.3, JSON, SIF and DataFrames."""

import io
import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import givens_explorer as gx
from tests.readers.reading import read_any, version_7_3

EDGES = pd.DataFrame({"Source": ["a", "b"], "Target": ["b", "c"], "Weight": [1.5, 2]})
PATH = {"a": {"b": {"weight": 1.5}}, "b": {"a": {"weight": 1.5}, "c": {"weight": 2}}}
PATH["c"] = {"b": {"weight": 2}}
SQUARE = nx.to_pandas_adjacency(nx.Graph(PATH))


def workbook(engine, **sheets):
    with pd.ExcelWriter(file := io.BytesIO(), engine=engine) as book:
        for name, frame in sheets.items():
            frame.to_excel(book, sheet_name=name, index=frame is SQUARE, startrow=1, startcol=1)
    return file.getvalue()


@pytest.mark.parametrize("engine", ["openpyxl", "odf"])
def test_a_workbook_gives_its_likeliest_sheet_or_the_one_asked_for(engine, notes):
    nodes = pd.DataFrame({"Id": ["a", "b", "c"], "Label": ["A", "B", "C"]})
    data = workbook(engine, Nodes=nodes, Ties=EDGES, Table=SQUARE)
    assert nx.to_dict_of_dicts(read_any(data)) == PATH
    assert "Read the sheet 'Ties', and left out 'Nodes' and 'Table'" in notes[0]
    table = read_any(data, variable="Table")
    assert nx.to_dict_of_dicts(table) == PATH and "a table in a workbook" in table.graph["reading"]
    with pytest.raises(gx.InputError, match="damaged"):
        read_any(data[:-200], name="cut.xlsx")


def test_a_workbook_keeps_every_digit_of_a_matrix():
    u = gx.random_orthogonal(6).matrix
    assert np.allclose(read_any(workbook("openpyxl", U=pd.DataFrame(u))), u, rtol=0, atol=1e-15)


def test_matlab_7_3_dense_and_sparse_in_a_struct():
    u, w = gx.random_orthogonal(4).matrix, sparse.csc_array(SQUARE.to_numpy())
    assert np.array_equal(read_any(version_7_3(lambda f: f.create_dataset("U", data=u.T))), u)

    def struct(root):
        group = root.create_group("Problem/A")
        group.attrs["MATLAB_sparse"] = np.uint64(3)
        group.update(data=w.data, ir=w.indices.astype("u8"), jc=w.indptr.astype("u8"))

    assert np.array_equal(nx.to_numpy_array(read_any(version_7_3(struct))), w.toarray())


@pytest.mark.parametrize(
    "links",
    [
        [{"source": "a", "target": "b", "value": 1.5}, {"source": "b", "target": "c", "value": 2}],
        [{"source": 0, "target": 1, "value": 1.5}, {"source": 1, "target": 2, "value": 2}],
    ],
)
@pytest.mark.parametrize("key", ["id", "name"])
def test_d3_links_by_name_or_by_position(links, key):
    nodes = [{key: name, "group": 1} for name in "abcd"]
    graph = read_any(json.dumps({"nodes": nodes, "links": links}).encode())
    assert nx.to_dict_of_dicts(graph) == PATH | {"d": {}}


def test_json_that_is_no_graph():
    with pytest.raises(gx.InputError, match="holds no graph"):
        read_any(b'{"title": "x", "year": 2020}')


def test_sif_has_several_targets_lone_nodes_and_spaces_between_tabs():
    graph = read_any(b"Ann Lee\tknows\tBo\tCy Poe\nDi\n", name="a.sif")
    assert nx.to_dict_of_lists(graph) == {
        "Ann Lee": ["Bo", "Cy Poe"],
        "Bo": ["Ann Lee"],
        "Cy Poe": ["Ann Lee"],
        "Di": [],
    }


@pytest.mark.parametrize("frame", [EDGES, SQUARE, SQUARE[["c", "a", "b"]], SQUARE.reset_index()])
def test_a_data_frame_is_read_by_its_labels(frame):
    assert nx.to_dict_of_dicts(gx.read_graph(frame)) == PATH
    problem = gx.graph_fourier(frame)
    assert problem.labels == ("a", "b", "c")
    assert np.array_equal(
        problem.laplacian.toarray(), nx.laplacian_matrix(nx.Graph(PATH)).toarray()
    )
