"""What a reading tells a server about its memory, and how the server ends it."""

import gzip
import json
import threading
import tracemalloc

import networkx as nx
import numpy as np
import psutil
import pytest
from scipy import sparse
from scipy.io import mmwrite, savemat

from givens_explorer.core.errors import InputError
from givens_explorer.readers import metered
from givens_explorer.readers.signals import read_signals
from tests.readers.reading import read_any, saved, version_7_3

GRAPH = nx.gnm_random_graph(500, 5000, seed=0)
TABLE = nx.to_numpy_array(GRAPH)
FILES = {
    "repeats.gz": lambda: gzip.compress(b"1 2\n" * 100_000),
    "a.edgelist": lambda: "\n".join(nx.generate_edgelist(GRAPH)).encode(),
    "a.adjlist": lambda: "\n".join(nx.generate_adjlist(GRAPH)).encode(),
    "a.gml": lambda: "\n".join(nx.generate_gml(GRAPH)).encode(),
    "a.graphml": lambda: "\n".join(nx.generate_graphml(GRAPH)).encode(),
    "a.json": lambda: json.dumps(nx.node_link_data(GRAPH, edges="links")).encode(),
    "a.mtx": lambda: saved(mmwrite, sparse.coo_array(TABLE)),
    "a.xlsx": lambda: saved(nx.to_pandas_edgelist(GRAPH).to_excel),
    "a.txt": lambda: saved(np.savetxt, TABLE, "%g"),
    "a.npz": lambda: saved(np.savez_compressed, TABLE),
    "a.mat": lambda: saved(savemat, {"A": TABLE}, do_compression=True),
}


def refusing(bound, error):
    def callback(needed):
        if needed > bound:
            raise error

    return callback


@pytest.fixture
def peak():
    """Of the memory that the test has allocated since the last call."""

    def since_last_call():
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.clear_traces()
        return most

    tracemalloc.start()
    yield since_last_call
    tracemalloc.stop()


@pytest.mark.slow
@pytest.mark.parametrize("name", FILES)
def test_the_estimate_grows_and_covers_the_peak(name, peak):
    data, estimates = FILES[name](), []
    peak()
    with metered(estimates.append):
        read_any(data, name=name)
    assert estimates == sorted(estimates)
    assert (used := peak()) <= estimates[-1] <= 6 * used


@pytest.mark.parametrize(
    "read",
    [read_any, lambda data: read_signals(data, "a.gz", range(2))],
    ids=["graph", "signals"],
)
def test_a_small_file_is_refused_before_its_rows_take_the_memory(read, peak):
    data, full = gzip.compress(b"10 20\n" * 1_000_000), InputError("The server is full.")
    peak()
    with metered(refusing(50e6, full)), pytest.raises(InputError) as caught:
        read(data)
    assert caught.value is full
    assert peak() < 50e6


def test_no_second_reading_swallows_the_callbacks_error():
    ring = b"4 4\n2 4\n1 3\n2 4\n1 3\n"  # tried as METIS, and then as an edge list
    with metered((calls := []).append):
        read_any(ring)
    for last in range(len(calls)):
        left, turns = InputError("The visitor has left."), iter(range(len(calls)))

        def callback(_, left=left, turns=turns, last=last):
            if next(turns) == last:
                raise left

        with metered(callback), pytest.raises(InputError) as caught:
            read_any(ring)
        assert caught.value is left


def test_the_decoders_process_ends_with_the_reading():
    data = version_7_3(lambda root: root.create_dataset("A", data=TABLE))
    before, started = set(psutil.Process().children()), []

    def leave_once_it_runs(_):
        started.extend(set(psutil.Process().children()) - before)
        if started:
            raise InputError("The visitor has left.")

    with metered(leave_once_it_runs), pytest.raises(InputError, match=r"^The visitor has left"):
        read_any(data)
    assert not started[0].is_running()


def test_only_this_thread_is_metered_and_only_inside():
    graphs = []
    with metered(refusing(0, InputError("full"))):
        other = threading.Thread(target=lambda: graphs.append(read_any(b"a b\nb c\n")))
        other.start()
        other.join()
    assert list(graphs[0]) == list(read_any(b"a b\nb c\n")) == ["a", "b", "c"]
