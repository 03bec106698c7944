"""Reading a million edges, against pandas and networkx; and how soon hopeless files are refused.

python -m benchmarks.reading
"""

import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import networkx as nx
import numpy as np
import pandas as pd

from givens_explorer import InputError, read_graph

from .measuring import in_new_process, peak_bytes, timed

EDGES, ROUNDS = 10**6, 3
Reader = Callable[[Path], object]


def by_pandas(path: Path) -> nx.Graph:
    table = pd.read_csv(path)
    return nx.from_pandas_edgelist(table, edge_attr="weight" if "weight" in table else None)


def cost(read: Reader, path: Path) -> tuple[float, int]:
    """Seconds, and bytes at the peak."""
    warnings.simplefilter("ignore")
    seconds: list[float] = []
    peak = peak_bytes(lambda: seconds.append(timed(read, path)[1]))
    return seconds[0], peak


def compare(path: Path, nodes: int, named: bool) -> None:
    rng = np.random.default_rng(0)
    table = pd.DataFrame(rng.integers(nodes, size=(EDGES, 2)), columns=["source", "target"])
    if named:
        table = table.map("node{}".format).assign(weight=rng.random(EDGES).round(4))
    table.to_csv(path, index=False)
    readers = partial(read_graph, max_dimension=nodes), by_pandas
    rounds = [[in_new_process(cost, read, path) for read in readers] for _ in range(ROUNDS)]
    (seconds, peak), (their_seconds, their_peak) = np.median(rounds, axis=0)
    print(
        f"{nodes:,} {'named nodes, weights' if named else 'numbered nodes'}: "
        f"{seconds:.1f} s against {their_seconds:.1f} s: {seconds / their_seconds:.2f}; "
        f"{peak / 1e6:.0f} MB against {their_peak / 1e6:.0f} MB: {peak / their_peak:.2f} "
        "(targets 1.5)",
        flush=True,
    )


def refuse(path: Path) -> None:
    with suppress(InputError):
        read_graph(path)
        raise AssertionError("The file was read.")


def main() -> None:
    with TemporaryDirectory() as folder:
        path = Path(folder, "edges.csv")
        for nodes in 8000, 200_000:
            for named in False, True:
                compare(path, nodes, named)
        for name, text in {
            "one line": " ".join(map(str, range(2_700_000))),
            "too many nodes": "".join(f"{k},{k + 1}\n" for k in range(1_450_000)),
        }.items():
            path.write_text(text)
            print(f"{len(text) / 1e6:.0f} MB, {name}: refused in {timed(refuse, path)[1]:.2f} s")


if __name__ == "__main__":
    main()
