"""How much longer ten times the edges take to read, in each text format."""

import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import networkx as nx
from scipy.io import mmwrite

from givens_explorer.readers import read_graph

EDGES = 20_000, 200_000
WRITERS: dict[str, Callable[[nx.Graph, Path], None]] = {
    "csv": partial(nx.write_edgelist, delimiter=",", data=False),
    "mtx": lambda graph, path: mmwrite(path, nx.to_scipy_sparse_array(graph)),
    "net": nx.write_pajek,
    "gml": nx.write_gml,
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
}


def seconds(path: Path) -> float:
    """The best of three readings."""
    times = []
    for _ in range(3):
        start = time.perf_counter()
        read_graph(path)
        times.append(time.perf_counter() - start)
    return min(times)


def main() -> None:
    graphs = [nx.gnm_random_graph(edges // 25, edges, seed=0) for edges in EDGES]
    print(f"{'format':8}{EDGES[0]:>10,}{EDGES[1]:>10,}{'ratio':>8}")
    with TemporaryDirectory() as folder:
        for suffix, write in WRITERS.items():
            path, times = Path(folder, f"graph.{suffix}"), []
            for graph in graphs:
                write(graph, path)
                times.append(seconds(path))
            print(f"{suffix:8}{times[0]:9.3f}s{times[1]:9.3f}s{times[1] / times[0]:8.1f}")


if __name__ == "__main__":
    main()
