"""Files that a guesser reads wrongly. Each stands for a kind."""

import io
import re
import struct
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from scipy.io import savemat

import givens_explorer as gx
from givens_explorer.readers.formats import registry
from tests.readers.reading import FAILING, read_any, spelled

FOLDER = Path(__file__).parents[1] / "data" / "misread"

# The edges, each with any weight, and then any isolated nodes; and what a note must say.
READ = {
    "string-header.tsv": ("A-B 0.9, B-C 0.5", "line 1 as a header"),
    "unknown-header.csv": ("g1-g2, g2-g3", "line 1 as a header. .*header=False"),
    "id-first.csv": ("a-b, b-c", "header"),
    "na-isolates.csv": ("1-2, 3, 4", "Its one node is kept"),
    "nan-weight.csv": ("a-b, c", "Line 3: Left out 1 edge with no weight"),
    "named.sif": ("a-b, b-c", None),
    "short.adjlist": ("1-2, 1-3, 2-3, 3-4, 3-5, 4-5", None),
    "size-line.txt": ("1-2, 1-4, 2-3, 3-4", "counts of nodes and edges.*header=True"),
    "zero-corner.csv": ("0-1, 0-2 2, 0-3 3, 0-4 4, 1-2, 2-3, 3-4", "labels, use header=True"),
    "other-weight.graphml": ("a-b 40, b-c 2", "'number_of_fibers' as the weights"),
    "dynamic-weight.gexf": ("a-b 9", "changes over time"),
    "zero-count.gexf": ("a-b", "Left out the numbers in 'count'"),
    "text-ids.graphml": ("1-2, 1.0-2", None),
    "partition-first.paj": ("a-b, b-c", "Left out .*'side'"),
    "one-line.gml": ("1-2", None),
    "metis-ring6.graph": ("1-2, 1-6, 2-3, 3-4, 4-5, 5-6", "METIS.*format='edgelist'"),
    "star.multiline_adjlist": ("0-1, 0-2, 0-3", None),
    "octave-text.mat": ("0-1, 1-2", "left out 'xy'"),
    "tuple-nodes.edgelist": ("(0, 0)-(1, 0), (0, 0)-(0, 1)", None),
    "adjacency-no-row-labels.csv": (
        "Aston-Bexley 1.5, Aston-Carlow 3, Aston-Elgin 0.75, Bexley-Carlow 2.25, "
        "Carlow-Dunmore 1250.5, Dunmore-Elgin 4",
        None,
    ),
}
REFUSED = {
    "commented.dot": "This is Graphviz DOT.*gv2gml",
    "spaced-names.edgelist": "two names, but this line has 4.*quotation marks",
    "thin-loadings.csv": "orthonormal columns, but is not square",
    "matrix-error-first-cell.csv": "Line 1, column 1: '#DIV/0!'",
}


def mat(variables, **keywords):
    savemat(file := io.BytesIO(), variables, **keywords)
    return file.getvalue()


@pytest.mark.parametrize("name", sorted(path.name for path in FOLDER.iterdir()))
def test_each_file_is_read_rightly_or_refused_for_its_cause(name, notes):
    if name in REFUSED:
        with pytest.raises(gx.InputError, match=REFUSED[name]):
            read_any(FOLDER / name)
        return
    edges, doubt = READ[name]
    graph = gx.read_graph(FOLDER / name)
    assert spelled(graph) == edges
    assert re.search(doubt, " ".join(notes)) if doubt else not notes
    assert re.fullmatch(
        rf"Read as .*: {len(graph)} nodes and \d.* edges?\.", graph.graph["reading"]
    )


@pytest.mark.parametrize(
    ("name", "keywords", "edges"),
    [
        ("unknown-header.csv", {"header": False}, "TF-Target, g1-g2, g2-g3"),
        ("size-line.txt", {"header": True}, "1-2, 1-4, 2-3"),
        ("zero-corner.csv", {"header": True}, "1-2, 2-3, 3-4"),
        ("id-first.csv", {"source": "id", "target": 2}, "1-b, 2-c"),
        ("string-header.tsv", {"weight": False}, "A-B, B-C"),
        ("string-header.tsv", {"weight": 2}, "A-B 4.4e+06, B-C 4.4e+06"),
        ("other-weight.graphml", {"weight": False}, "a-b, b-c"),
        ("zero-count.gexf", {"weight": "count"}, "a, b"),
        ("metis-ring6.graph", {"format": "edgelist"}, "1-3, 1-5, 2-4, 2-6, 3-5, 4-6"),
    ],
)
def test_a_keyword_overrules_the_guess(name, keywords, edges):
    assert spelled(gx.read_graph(FOLDER / name, **keywords)) == edges


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"source": "gene"}, "no column 'gene' for source=: choose from 'id', 'node1'"),
        ({"source": 1, "target": "node1"}, "name the same column"),
        ({"variable": "W"}, "variable= does not apply to an edge list"),
        ({"format": "dot"}, "format= must be one of edgelist"),
        ({"negative": "keep"}, "negative= must be 'refuse', 'drop' or 'abs'"),
    ],
)
def test_a_keyword_that_does_not_fit_is_refused(keywords, message):
    with pytest.raises(gx.InputError, match=message):
        gx.read_graph(FOLDER / "id-first.csv", **keywords)


def test_among_names_na_is_namibia():
    assert spelled(read_any(b"from,to\nZA,NA\nNA,AO\n")) == "ZA-NA, NA-AO"


def test_a_gml_string_may_end_in_a_backslash():
    text = (
        b'graph [ node [ id 1 label "C:\\" ] node [ id 2 label "b" ] edge [ source 1 target 2 ] ]'
    )
    assert spelled(read_any(text)) == "C:\\-b"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("LEDA", "\n".join(["LEDA.GRAPH", "void", "int", "-2", "2", "|{}|", "|{}|", "1", "1 2 0"])),
        ("LGL", "# a\nb 1.5\nc 2\n# b\nc 1\n"),
        ("graph6", nx.to_graph6_bytes(nx.petersen_graph(), header=False).decode()),
        ("sparse6", nx.to_sparse6_bytes(nx.petersen_graph()).decode()),
        ("UCINET DL", "dl n=3\nformat = edgelist1\ndata:\n1 2\n2 3\n"),
        ("DIMACS", "c a path\np edge 3 2\ne 1 2\ne 2 3\n"),
        ("Parquet", "PAR1\x15\0\0"),
    ],
)
def test_other_formats_are_refused_by_name_with_a_way_out(name, text):
    with pytest.raises(gx.InputError, match=rf"This is {name}\. It cannot be read here\. \w"):
        read_any(text.encode(), name="graph.txt")


def test_an_entry_that_is_stored_twice_is_the_sum():
    twice = sparse.coo_array(([1.0, 2.0, 3.0], ([0, 0, 1], [1, 1, 0])), shape=(2, 2))
    sparse.save_npz(file := io.BytesIO(), twice)
    assert spelled(read_any(file.getvalue())) == "0-1 3"
    for array in twice, twice.tocsr():
        assert np.allclose(gx.graph_fourier(array).eigenvalues, [0, 6])
    assert twice.nnz == 3


def test_a_toolbox_struct_gives_its_weights_and_variable_chooses_among_graphs():
    def toolbox(weight):
        w = np.array([[0, weight], [weight, 0]])
        return {"A": w > 0, "W": sparse.csc_array(w), "L": np.diag(w.sum(0)) - w, "N": 2}

    assert spelled(read_any(mat({"G": toolbox(2.5)}))) == "0-1 2.5"
    both = mat({"G1": toolbox(2.5), "G2": toolbox(7.0)})
    with pytest.raises(gx.InputError, match=r"G1\.W.*G2\.W.*variable= chooses"):
        read_any(both)
    assert spelled(read_any(both, variable="G2")) == "0-1 7"
    assert spelled(read_any(both, variable="G2.A", kind="graph")) == "0-1"


def test_big_endian_version_4():
    data = struct.pack(">5i2s4d", 1000, 2, 2, 0, 2, b"W\0", 0, 2.5, 2.5, 0)
    assert spelled(read_any(data, name="old.mat")) == "0-1 2.5"


def test_negative_weights_are_refused_dropped_or_made_positive():
    table = b",a,b,c\na,0,0.5,-0.25\nb,0.5,0,0\nc,-0.25,0,0\n"
    with pytest.raises(gx.InputError, match=r"negative='drop'.*negative='abs'"):
        read_any(table, kind="graph")
    assert spelled(read_any(table, negative="drop")) == "a-b 0.5, c"
    assert spelled(read_any(table, negative="abs")) == "a-b 0.5, a-c 0.25"


@pytest.mark.parametrize("mark", " ,\t;")
def test_one_endless_line_is_refused(mark):
    with pytest.raises(gx.InputError, match="Line 1 has more than 20,000 cells"):
        read_any(mark.join(map(str, range(300_000))).encode())


def test_too_many_nodes_are_refused_before_the_rest_is_parsed():
    text = "".join(f"{k} {k + 1}\n" for k in range(100_000)) + "a line that would be refused\n"
    with pytest.raises(gx.InputError, match=r"at least .*max_dimension"):
        read_any(text.encode(), max_dimension=100)


def test_running_out_of_memory_is_not_called_damage(monkeypatch):
    def decode(data):
        raise MemoryError

    monkeypatch.setattr(registry, "decode", decode)
    with pytest.raises(gx.InputError, match="not enough memory"):
        read_any(b"1 2\n")


def test_names_that_differ_only_in_case_are_pointed_out(notes):
    assert len(read_any(b"from,to\nTP53,MDM2\nTp53,EGFR\n")) == 4
    assert notes == [
        "file: Read 'TP53' and 'Tp53' as different nodes, though the names are nearly the same."
    ]


def test_a_bad_weight_in_the_first_row_does_not_make_it_a_header():
    with pytest.raises(gx.InputError, match="Line 2: The weight '#REF!' is not a number"):
        read_any(b"who,whom,weight\na,b,#REF!\nb,c,2\nc,a,3\n")


def test_a_quoted_name_between_tabs_may_hold_a_line_break():
    assert spelled(read_any(b'from\tto\n"a\nb"\tc\nc\td\nd\te\n')) == "a\nb-c, c-d, d-e"


@pytest.mark.parametrize(
    ("cell", "cause"), [("", "column 1: The value is missing"), ("NaN", "NaN")]
)
def test_a_hole_in_an_orthogonal_matrix_is_not_called_a_negative_weight(cell, cause):
    text = (FOLDER / "matrix-error-first-cell.csv").read_text().replace("#DIV/0!", cell)
    with pytest.raises(gx.InputError, match=cause):
        read_any(text.encode())


@pytest.mark.parametrize("name", ["regions.gal", "regions.txt"])
def test_the_neighbours_of_regions(name):
    data = (FAILING / "regions.gal").read_bytes()
    assert spelled(read_any(data, name=name)) == "0-1, 0-2, 1-2, 1-3, 2-4"
    with_an_island = b"0 3 counties FIPS\n37 1\n41\n39 0\n\n41 1\n37\n"
    assert spelled(read_any(with_an_island, name=name)) == "37-41, 39"


def test_gal_is_not_misread_when_cut_short_or_called_something_else():
    with pytest.raises(gx.InputError, match="announces '3' regions, but has 2"):
        read_any(b"3\n0 1\n1\n1 1\n0\n", name="a.gal")
    with pytest.raises(gx.InputError, match="This is GAL"):
        gx.read_graph(FAILING / "regions.gal", format="adjlist")


def test_numbered_labels_under_an_empty_corner_are_no_weights():
    assert spelled(read_any(b",1,2,3\n1,0,1,1\n2,1,1,0\n3,1,0,0\n")) == "1-2, 1-3"


def test_a_failed_formula_is_no_node():
    with pytest.raises(gx.InputError, match="A node is called '#REF!'"):
        read_any(b"from,to\na,b\nb,#REF!\n")
    assert spelled(read_any(b"from,to\na,b\nb,#N/A\nc,#N/A\n")) == "a-b, c"
