"""Random graphs through other libraries' writers. None may come back different in silence."""

import io
import json
import random
import re
from functools import partial

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import io as scipy_io
from scipy import sparse

from givens_explorer.core.errors import InputError, collect_notes
from tests.readers.reading import read_any

FIRST = ["Ann", "Bo", "Cy", "Di", "Ed", "Flo", "Gus", "Hal", "Ivy", "Jo", "Kit", "Lu", "Zoë"]
LAST = ["Lee", "Ray", "Poe", "Orr", "Fox", "Kay", "O'Hara", "Day", "May", "Roy", "Ash", "Ng", "Wu"]
NAMES = {
    "numbers": lambda k: k,
    "numbers from 1": lambda k: k + 1,
    "numbers with gaps": lambda k: 7 * k + 3,
    "letters": lambda k: "abcdefghijklm"[k],
    "words": lambda k: FIRST[k],
    "digits": lambda k: f"g{k}",
    "spaces": lambda k: f"{FIRST[k]} {LAST[k]}",
    "spaces and digits": lambda k: f"Station {k}",
    "commas": lambda k: f"{LAST[k]},{FIRST[k]}",
    "commas and spaces": lambda k: f"{LAST[k]}, {FIRST[k]}",
    "tuples": lambda k: divmod(k, 3),
    "tuples of words": lambda k: (FIRST[k], k % 2),
}
WEIGHTS = [
    None,
    lambda r: r.randint(1, 9),
    lambda r: round(r.uniform(0.1, 9), 3),
    lambda r: r.random(),
]
# A note that only reports a repair does not name a doubt.
DOUBT = re.compile(r"\w+=|quotation marks|need tabs|may be|seem")


def random_graph(chance):
    n = chance.choice([2, 3, 3, 4, 4, 5, 6, 9, 13])
    graph = nx.gnm_random_graph(n, chance.randint(1, min(2 * n, n * (n - 1) // 2)), chance)
    styles = chance.sample(list(NAMES.values()), chance.choice([1, 1, 1, 2]))
    names = [chance.choice(styles)(k) for k in range(n)]
    if len(set(map(str, names))) == n:
        graph = nx.relabel_nodes(graph, dict(enumerate(chance.sample(names, n))))
    if weight := chance.choice(WEIGHTS):
        nx.set_edge_attributes(graph, {edge: weight(chance) for edge in graph.edges}, "weight")
    return graph


def by_networkx(write, **keywords):
    return lambda graph, file: write(graph, file, **keywords)


def as_json(convert):
    return lambda graph, file: file.write(json.dumps(convert(graph)).encode())


def edge_frame(graph, names=("source", "target")):
    return nx.to_pandas_edgelist(graph, *names)


def bare_frame(graph):
    return pd.DataFrame([(u, v, *data.values()) for u, v, data in graph.edges(data=True)])


def square_frame(graph):
    labels = pd.Index(list(graph), tupleize_cols=False)
    return pd.DataFrame(nx.to_numpy_array(graph), labels, labels)


def by_pandas(convert, method="to_csv", **keywords):
    return lambda graph, file: getattr(convert(graph), method)(file, **keywords)


def by_scipy(write, convert=nx.to_scipy_sparse_array):
    return lambda graph, file: write(file, convert(graph))


# What a format cannot hold: isolated nodes, weights, or names.
EDGES, PAIRS, PATTERN, NUMBERED, WHOLE = (
    {"lone"},
    {"lone", "weights"},
    {"weights"},
    {"names"},
    set(),
)
unheard_of = partial(edge_frame, names=("who", "whom"))
WRITERS = {
    **{
        f"{name} {delimiter!r}.{suffix}": (by_networkx(write, delimiter=delimiter), lost)
        for name, write, own, lost in [
            ("dictionaries", nx.write_edgelist, "edgelist", EDGES),
            ("pairs", partial(nx.write_edgelist, data=False), "edgelist", PAIRS),
            ("weighted", nx.write_weighted_edgelist, "edgelist", EDGES),
            ("neighbours", nx.write_adjlist, "adjlist", PATTERN),
            ("multiline", nx.write_multiline_adjlist, "multiline_adjlist", WHOLE),
        ]
        for delimiter, suffix in [(" ", own), (" ", "txt"), (",", "csv"), ("\t", "txt")]
    },
    "a.gml": (by_networkx(nx.write_gml, stringizer=str), WHOLE),
    "a.graphml": (nx.write_graphml, WHOLE),
    "a.gexf": (nx.write_gexf, WHOLE),
    "a.net": (nx.write_pajek, WHOLE),
    "edges.json": (as_json(partial(nx.node_link_data, edges="edges")), WHOLE),
    "links.json": (as_json(partial(nx.node_link_data, edges="links")), WHOLE),
    "adjacency.json": (as_json(nx.adjacency_data), WHOLE),
    "cytoscape.json": (as_json(nx.cytoscape_data), WHOLE),
    "records.json": (
        by_pandas(edge_frame, "to_json", orient="records", double_precision=15),
        EDGES,
    ),
    **{
        f"{name} {sep!r} index={index} header={header}.csv": (
            by_pandas(convert, sep=sep, index=index, header=header),
            (NUMBERED if not (index or header) else WHOLE) if name == "square" else EDGES,
        )
        for name, convert in [
            ("edges", edge_frame),
            ("unheard of", unheard_of),
            ("bare", bare_frame),
            ("square", square_frame),
        ]
        for sep in ",\t "
        for index in (False, True)
        for header in (False, True)
        if header or name in ("edges", "square")
    },
    "sparse.mtx": (by_scipy(scipy_io.mmwrite), NUMBERED),
    "dense.mtx": (by_scipy(scipy_io.mmwrite, nx.to_numpy_array), NUMBERED),
    "a.npz": (by_scipy(sparse.save_npz), NUMBERED),
    "a.mat": (by_scipy(lambda file, w: scipy_io.savemat(file, {"W": w})), NUMBERED),
    "4.mat": (by_scipy(lambda f, w: scipy_io.savemat(f, {"W": w * 1.0}, format="4")), NUMBERED),
}


def written(write, graph):
    write(graph, file := io.BytesIO())
    return file.getvalue()


def essence(graph, lost):
    """The nodes and weighted edges, as far as the format can hold them."""

    def name(node):  # networkx writes a tuple into GML without spaces
        return re.sub(r"^\(.*\)$", lambda match: match[0].replace(" ", ""), str(node))

    label = {node: k if "names" in lost else name(node) for k, node in enumerate(graph)}
    nodes = {label[node] for node in graph if graph[node] or "lone" not in lost}
    return nodes, {
        frozenset((label[u], label[v])): 1 if "weights" in lost else round(weight, 9)
        for u, v, weight in graph.edges(data="weight", default=1)
    }


def is_twin(data, again):
    """Whether the file is also exactly how the graph that came back is written as an edge list.

    `Ann 1 2` is so, for the nodes `Ann 1` and `2`. No reader could tell.
    """

    def rows(lines):
        return sorted(sorted(re.split("[ ,]", line)) for line in lines)

    triples = again.edges(data="weight")
    lines = (f"{u} {v}" if w is None else f"{u} {v} {w:g}" for u, v, w in triples)
    return not re.search(b"[,\t]", data) and rows(data.decode().splitlines()) == rows(lines)


def outcome(name, graph):
    write, lost = WRITERS[name]
    data = written(write, graph)
    with collect_notes() as notes:
        try:
            again = read_any(data, name=f"graph.{name.rpartition('.')[2]}", kind="graph")
        except InputError as error:
            assert error.__cause__ is None, data
            return "refused"
    if essence(again, lost) == essence(graph, lost):
        return "same"
    if any(map(DOUBT.search, notes)) or is_twin(data, again):
        return "doubted"
    pytest.fail(f"{data.decode(errors='replace')}\n{again.graph['reading']}\n{notes}")


@pytest.mark.slow
@pytest.mark.parametrize("name", WRITERS)
def test_a_graph_comes_back_or_is_refused_or_doubted(name):
    chance = random.Random(name)
    outcomes = [outcome(name, random_graph(chance)) for _ in range(60)]
    # Refusing everything would pass too. Only delimited text without a header may be unclear.
    clear = not re.search(r"\.(txt|csv|edgelist|adjlist)$", name) or re.match(
        "edges.*header=True", name
    )
    unlabelled = re.search("index=True header=False|bare", name)  # often a doubt, and rightly
    assert outcomes.count("same") >= (60 if clear else 1 if unlabelled else 20)


@pytest.mark.parametrize("convert", [edge_frame, unheard_of, square_frame])
def test_a_data_frame_keeps_its_nodes(convert):
    chance = random.Random(0)
    for graph in (random_graph(chance) for _ in range(100)):
        with collect_notes() as notes:
            again = read_any(convert(graph), kind="graph")
        if not any(map(DOUBT.search, notes)) or convert is not unheard_of:
            assert set(again) <= set(graph)
            assert np.allclose(*(nx.to_numpy_array(g, list(again)) for g in (graph, again)))
            assert again.number_of_edges() == graph.number_of_edges()
