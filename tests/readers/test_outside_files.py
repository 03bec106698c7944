import csv
import io
import json

import networkx as nx
import pytest

from givens_explorer.core.errors import InputError
from givens_explorer.readers import read_graph
from tests.readers.reading import read_any


def as_spreadsheet(text):
    """A European spreadsheet's export: a title, semicolons, decimal commas and blank rows."""
    rows = list(csv.reader(io.StringIO(text), delimiter=";" if '";"' in text else ","))
    padding = [""] * (len(rows[0]) - 1)
    rows = [[c.replace(".", ",") if c[:1].isdigit() else c for c in row] for row in rows]
    out = io.StringIO()
    csv.writer(out, delimiter=";").writerows([["My data", *padding], ["", *padding], *rows, []])
    return out.getvalue().encode("utf-8-sig")


def same(a, b):
    return list(a) == list(b) and nx.to_dict_of_dicts(a) == nx.to_dict_of_dicts(b)


def test_every_file_reads_to_its_stated_counts(outside_data):
    expected = json.loads((outside_data / "files" / "expected.json").read_text())
    assert expected
    for name, stated in expected.items():
        weighted = name != "LFAT5.mtx"
        graph = read_graph(outside_data / "files" / name, weighted=weighted)
        found = len(graph), graph.number_of_edges(), nx.number_connected_components(graph)
        assert found == (stated["nodes"], stated["edges"], stated["components"]), name
        assert nx.is_weighted(graph) == (stated["weighted"] and weighted), name


def test_a_stiffness_matrix_is_refused_as_a_weighted_graph(outside_data):
    with pytest.raises(InputError, match=r"LFAT5.mtx: Line 4: .*negative.*weighted=False"):
        read_graph(outside_data / "files" / "LFAT5.mtx")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")]
)
def test_saved_again_on_another_system(outside_data, encoding, newline):
    for path in [*(outside_data / "files").iterdir(), *(outside_data / "paper").glob("out.*")]:
        if path.suffix not in (".json", ".mat"):
            data = path.read_text("utf-8").replace("\n", newline).encode(encoding)
            weighted = path.name != "LFAT5.mtx"
            again = read_any(data, kind="graph", weighted=weighted)
            assert same(again, read_graph(path, weighted=weighted)), path.name


@pytest.mark.parametrize("name", ["crisis-edges.csv", "complex_matrix.csv", "fb-pages-food.edges"])
def test_saved_again_by_a_spreadsheet(outside_data, name):
    path = outside_data / "files" / name
    assert same(read_any(as_spreadsheet(path.read_text("utf-8"))), read_graph(path))
