import networkx as nx
import numpy as np
import pytest

from givens_explorer.core.errors import InputError
from givens_explorer.readers import read_graph
from tests.readers.reading import read_any

MM = "%%MatrixMarket matrix "


def read(text, **options):
    return read_any(text.encode(), **{"name": "in.txt", "kind": "graph", **options})


def edges(graph):
    return sorted((*sorted((u, v)), w) for u, v, w in graph.edges(data="weight", default=1))


@pytest.mark.parametrize(
    "text",
    [
        "1 2 1.5\n2 3 2",
        "3\t2\t2\n2 1\t1.5\n",
        "1 2 1,5\n2 3 2\n",
        "1, 2, 1.5,\n\n2, 3, 2,\n,,,\n",
        "sep=;\n1;2;1,5\n2;3;2",
        "1 2 1.5 # first\n# between\n2 3 2\n3 3 1\n2 1 0.5\n1 3 0",
        "1 2 {'weight': 1.5, 'kind': 'a b'}\n2 3 {'weight': np.float64(2.0)}",
        "1.000e+00 2.000e+00 1.500e+00\n2.000e+00 3.000e+00 2.000e+00",
        "% asym posweighted\n1 2 1.5 1262304001\n2 3 2 1262304002\n2 1 1 5\n3 2 1 6",
        "My roads, 2020\n\nSOURCE,TARGET,Type,Id,WEIGHT\n1,2,Directed,0,1.5\n2,3,Directed,1,2",
        "Id,Target,Source,Weight\n7,2,1,1.5\n8,3,2,2\n9,3,1,",
        'source,target,note,weight\n1,2,"two\nlines",1.5\n2,3,,2',
        ",source,target,weight\n0,1,2,1.5\n1,2,3,2",
        '"","from","to","weight"\n"1",1,2,1.5\n"2",2,3,2',
        '"from" "to" "weight"\n"1" 1 2 1.5\n"2" 2 3 2',
        ",0,1,2\n0,1,2,1.5\n1,2,3,2\n",
        "from,to,weight\n-,-,km\n1,2,1.5\n2,3,2\nTotal,,3.5",
        "i,j,distance\n1,2,1.5\n2,3,2",
        "# source, target, time, weight\n1,2,5,1.5\n2,3,6,2",
        ",1,2,3\n1,0,1.5,0\n2,1.5,0,2\n3,0,2,0",
        "id;1;2;3\n1;;1,5;\n2;;;2\n3;;;",
        ",3,1,2\n1,0,0,1.5\n2,2,1.5,0\n3,0,0,2",
        '"","V1","V2","V3"\n"1",0,1.5,0\n"2",1.5,0,2\n"3",0,2,0',
        '"V1" "V2" "V3"\n"1" 0 1.5 0\n"2" 1.5 0 2\n"3" 0 2 0',
        MM + "coordinate real symmetric\n% a comment\n3 3 2\n2 1 1.5\n3 2 2",
        MM + "coordinate real general\n3 3 3\n1 2 1.5\n1 2 1\n2 3 2.0D+00",
        MM + "array real symmetric\n3 3\n0\n1.5\n0\n0\n2\n0",
        '*Vertices 3\n*Arcs\n1 2 1.5 c Blue\n*Edges :2 "kin"\n2 3 2',
        "*Network x\n*vertices 3\n*Matrix\n0 1.5 0\n0 0\n2\n0 0 0\n*Partition p\n*Vertices 3\n1\n1",
        "graph [ node [ id 3 ] node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 value 1 ]\n"
        "edge [ source 1 target 2 value 1.5 ] edge [ source 2 target 3 weight 2 ] ]",
        '<graphml><key id="k" for="edge" attr.name="Weight"><default>2</default></key><graph>'
        '<edge source="3" target="2"/><edge source="1" target="2"><data key="k">1.5</data></edge>'
        "</graph></graphml>",
    ],
)
def test_one_weighted_path_in_many_forms(text):
    graph = read(text)
    assert list(graph) == [1, 2, 3]
    assert edges(graph) == [(1, 2, 1.5), (2, 3, 2)]


@pytest.mark.parametrize(
    ("text", "nodes", "pairs"),
    [
        ("a#1 b\nb c", ["a#1", "b", "c"], 2),
        ("0 2\n1 2\n2 3", [0, 1, 2, 3], 3),
        ("0 1\n1 2", [0, 1, 2], 2),
        ("0 1 1\n1 2 1\n2 3 1", [0, 1, 2, 3], 3),
        ("0 1 0\n1 0 1\n0 1 0", [0, 1, 2], 2),
        (",1,,\n1,,1,\n,1,,1\n,,1,", [0, 1, 2, 3], 3),
        ("1 2 1 5\n2 3 1 6\n3 4 1 7\n4 1 1 8", [1, 2, 3, 4], 4),
        ("10 9\n9 100\n5 5", [5, 9, 10, 100], 2),
        ("007 7\n7 8\n8 9", ["007", "7", "8", "9"], 3),
        ("1 2 1262304001\n2 3 1262390417", [1, 2, 3], 2),
        ("1,2,2020-01-05\n2,3,2020-01-06", [1, 2, 3], 2),
        ("source,target,timestamp\n1,2,5\n2,3,6", [1, 2, 3], 2),
        ("node_1,node_2\n0,1\n1,2", [0, 1, 2], 2),
        ("person1,person2\nb,a\na,c", ["b", "a", "c"], 2),
        ("node1 node2\nnode2 node3", ["node1", "node2", "node3"], 2),
        ("source,target\n#x,#y\n#y,z\nq,", ["#x", "#y", "z", "q"], 2),
        ('"New York" Boston\nBoston O\'Hare', ["New York", "Boston", "O'Hare"], 2),
        ("New York\tLos Angeles\nNA\tNew York", ["New York", "Los Angeles", "NA"], 2),
        ("b,a,c\n0,1,0\n1,0,0\n0,0,0", ["b", "a", "c"], 1),
        ("b 0 1 0\na 1 0 0\nc 0 0 0", ["b", "a", "c"], 1),
        (",b,a,c\n0,0,1,0\n1,1,0,0\n2,0,0,0", ["b", "a", "c"], 1),
        (",x,y,z\na,1,0,1\nb,0,1,0", ["a", "b", "x", "y", "z"], 3),
        ("% bip unweighted\n2 1\n1 1", ["left 1", "left 2", "right 1"], 2),
        (MM + "coordinate pattern general\n2 1 1\n1 1", ["left 1", "left 2", "right 1"], 1),
        ('*Vertices 4\n2 "b c"\n*Edgeslist\n1 2 3', ["1", "b c", "3", "4"], 2),
        ("*Vertices 3 1\n*Matrix\n1 1", [1, 2, 3], 2),
        ('graph [ node [ id 1 label "a" ] node [ id 2 label "a" ] ]', [1, 2], 0),
        ('Creator "x"\ngraph [ node [ id 1 label "&lt;é]" ] ]', ["<é]"], 0),
    ],
)
def test_nodes_and_their_order(text, nodes, pairs):
    graph = read(text)
    assert (list(graph), graph.number_of_edges()) == (nodes, pairs)
    assert all(weight == 1 for *_, weight in edges(graph))


@pytest.mark.parametrize("weight", ["1e12", "1e-12", "1000000000000"])
def test_extreme_weights_are_kept(weight):
    assert edges(read(f"0 1 {weight}\n1 2 {weight}")) == [(k, k + 1, float(weight)) for k in (0, 1)]


def test_thousands_separators_follow_the_decimal_mark():
    assert edges(read("a;b;1.250\nb;c;2,5")) == [("a", "b", 1250), ("b", "c", 2.5)]
    assert edges(read('a,b,"1,250"\nb,c,2.5')) == [("a", "b", 1250), ("b", "c", 2.5)]


def test_each_repair_is_reported(notes):
    graph = read("% asym unweighted\n1 2\n2 3\n3 1\n1 2\n3 3")
    assert nx.utils.graphs_equal(nx.Graph(graph.edges), nx.cycle_graph([1, 2, 3]))
    for text, word in zip(notes, ["1 self-loop", "direction", "1 repeated"], strict=True):
        assert text.startswith("in.txt: ") and word in text


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml, nx.write_gexf, nx.write_pajek])
def test_what_networkx_writes(tmp_path, notes, write):
    graph = nx.les_miserables_graph()
    graph.add_node("all alone")
    write(graph, tmp_path / "graph")
    again = read_graph(tmp_path / "graph")
    assert (list(again), edges(again), notes) == (list(graph), edges(graph), [])


@pytest.mark.parametrize(
    "text",
    [
        '*Vertices 1\n1 "a" 0.5 2 0.5',
        'graph [ node [ id 1 label "a" graphics [ x 0.5 y 2 ] ] ]',
        '<gexf><graph><nodes><node id="1" label="a"><viz:position x="0.5" y="2"/></node></nodes>'
        "</graph></gexf>",
        '<graphml><graph><node id="n0"><data key="d"><y:ShapeNode><y:Geometry x="0.5" y="2"/>'
        "<y:NodeLabel>a</y:NodeLabel></y:ShapeNode></data></node></graph></graphml>",
    ],
)
def test_coordinates_are_kept(text):
    assert dict(read(text).nodes(data="pos")) == {"a": (0.5, 2)}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(encoding):
    assert list(read_any("Zoë,José\rJosé,Ann".encode(encoding))) == ["Zoë", "José", "Ann"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" \n", "empty"),
        ("# nothing", "no data"),
        ("1 2\n2 3\n4", "Line 3: An edge needs two nodes"),
        ("1 2 1\n2 3 -1", "Line 2: .*negative.*weighted=False"),
        ("1 2 1\n2 3 inf", "Line 2: .*not a finite"),
        ("source,target,weight\n1,2,1\n2,3,x", "Line 3: The weight 'x'"),
        ('source,target,weight\n1,2,"1,250"', "Line 2: .*decimal comma or a thousands"),
        ("source,target,weight\n1,2,1,5", "Line 2: More cells"),
        ('a,b\nb,"c\nc,d', "Line 2: A quotation mark"),
        ("1 2 3 4 5\n2 1\n3 1 4", "Line .*cells"),
        (",a,a\na,0,1\na,1,0", "'a' is used twice"),
        (",a,b,c\na,0,#REF!,1\nb,1,0,1\nc,1,1,0", "Line 2, column 3: '#REF!'"),
        ("a,,b,c\n0,a,1,1\n1,b,0,1\n1,c,1,0", "Line 1: .*labels"),
        (MM + "coordinate real general\n3 3 2\n1 2 1", "Line 2 announces 2"),
        (MM + "coordinate real general\n3 3 1\n1 4 1", "Line 3: .*outside"),
        (MM + "coordinate complex general\n2 2 1\n1 2 1 1", "complex"),
        (MM + "coordinate real general\n9999999999 9999999999 0", "GB of memory"),
        ("*Vertices 9999999999", "GB of memory"),
        ("*Vertices 2\n*Edges\n1 3", "Line 3: '3' is not a vertex"),
        ("Id,Label\n1,a\n2,b\n3,c", "Line 1: .*source and target"),
        ("graph [\nnode [ id 1", "Line 2: A bracket"),
        ("<graphml>\n<graph>", "Line 2: The XML"),
        ('<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "entity"),
        ("<!DOCTYPE html><html>Not found", "web page"),
        ('{"nodes": []}', "JSON"),
    ],
)
def test_refusals_name_the_file_and_the_cause(text, message):
    with pytest.raises(InputError, match=f"^in.txt: .*(?:{message})"):
        read(text)


def test_a_stray_byte_leaves_the_rest_utf8():
    assert list(read_any("Zoë,José\n".encode() + b"Ann,Ren\xe9")) == ["Zoë", "José", "Ann", "René"]


def test_the_pattern_alone():
    assert edges(read("1 2 -3\n2 3 5", weighted=False)) == [(1, 2, 1), (2, 3, 1)]


def test_the_limit_can_be_moved():
    with pytest.raises(InputError, match="past the limit of 2"):
        read("a b\nb c", max_dimension=2)
    assert len(read("*Vertices 9000", max_dimension=9000)) == 9000


def test_a_square_table_is_a_matrix_only_if_orthogonal():
    assert np.array_equal(read("0 1\n1 0", kind=None), [[0, 1], [1, 0]])
    assert edges(read("0 1\n1 0", kind="graph")) == [(0, 1, 1)]
    assert edges(read("0 2\n2 0", kind=None)) == [(0, 1, 2)]


def test_paths_that_are_no_file(tmp_path):
    for path, message in (tmp_path, "folder"), (tmp_path / "x", "Cannot open"), (3, "path"):
        with pytest.raises(InputError, match=message):
            read_graph(path)


@pytest.mark.parametrize(("more", "said"), [("", "1 node that"), ("c", "2 nodes that")])
def test_nodes_that_were_not_declared_are_counted(more, said, notes):
    links = "".join(f'<edge source="a" target="{end}"/>' for end in "b" + more)
    graph = read(f'<graphml><graph><node id="a"/>{links}</graph></graphml>')
    assert "".join(graph) == "ab" + more
    assert f"in.txt: Added {said} only the edges mention." in notes


@pytest.mark.parametrize("corner", ["", "n/a", "about 0.6"])
def test_a_spoilt_first_cell_is_named_when_a_matrix_is_refused(corner):
    text = f"{corner},-0.8,0\n0.8,0.6,0\n0,0,1"
    with pytest.raises(InputError, match=r"Line 1 was read as labels.*header=False"):
        read(text, kind="matrix")
    with pytest.raises(InputError, match="Line 1, column 1"):
        read(text, kind="matrix", header=False)
