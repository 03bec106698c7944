import io
import tarfile
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import networkx as nx
import pytest

from givens_explorer.core.errors import InputError
from givens_explorer.problems import datasets
from givens_explorer.problems.datasets import DATASETS, Dataset, dataset


@pytest.fixture(autouse=True)
def served(monkeypatch, tmp_path):
    """The files of a loopback stand-in for KONECT. The cache is empty, and `toy` is a dataset."""
    files = {}

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200 if self.path in files else 404)
            self.end_headers()
            self.wfile.write(files.get(self.path, b""))

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setattr(datasets, "KONECT_URL", f"http://127.0.0.1:{server.server_port}/{{}}")
        monkeypatch.setattr(datasets, "cache_folder", lambda: tmp_path / "cache")
        monkeypatch.setitem(DATASETS, "toy", Dataset("Toy", 3, 2, "nobody", "toy"))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.delenv("GIVENS_EXPLORER_DATA", raising=False)
        yield files
        server.shutdown()


def archive(content, member="toy/out.toy"):
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w:bz2") as tar:
        for name in "toy/README.toy", member:
            item = tarfile.TarInfo(name)
            item.size = len(content)
            tar.addfile(item, io.BytesIO(content))
    return stream.getvalue()


@pytest.mark.parametrize("name", ["karate", "les-miserables", "minnesota"])
def test_graphs_that_need_no_download(name):
    graph, entry = dataset(name), DATASETS[name]
    assert (len(graph), graph.number_of_edges()) == (entry.nodes, entry.edges)
    assert nx.is_connected(graph) and not entry.download
    assert len(nx.get_node_attributes(graph, "pos")) == (2642 if name == "minnesota" else 0)


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("email", (1133, 5451, 1)),
        ("human-protein", (3133, 6149, 210)),
        ("facebook", (2888, 2981, 1)),
    ],
)
def test_the_papers_graphs_from_a_folder(name, counts, outside_data, monkeypatch):
    monkeypatch.setenv("GIVENS_EXPLORER_DATA", str(outside_data / "paper"))
    graph = dataset(name)
    assert (len(graph), graph.number_of_edges(), nx.number_connected_components(graph)) == counts


def test_a_download_is_cached(served, tmp_path):
    served["/toy"] = archive(b"% sym unweighted\n1 2\n2 3\n")
    assert list(dataset("toy").edges) == [(1, 2), (2, 3)]
    served.clear()
    assert dataset("toy").name == "Toy"
    assert [path.name for path in (tmp_path / "cache").iterdir()] == ["out.toy"]


@pytest.mark.parametrize(
    "reply",
    [None, b"<html>", archive(b"1 2\n"), archive(b"1 2\n2 3")[:60], archive(b"1 2\n2 3", "other")],
    ids=["missing", "no archive", "wrong counts", "cut short", "wrong member"],
)
def test_a_failed_download_says_what_to_do_and_leaves_nothing(served, tmp_path, reply):
    if reply:
        served["/toy"] = reply
    with pytest.raises(InputError, match=r"Download http://127\S+toy.* put out.toy in .*cache"):
        dataset("toy")
    assert not list((tmp_path / "cache").iterdir())


def test_an_unknown_name():
    with pytest.raises(InputError, match="Choose from karate"):
        dataset("zachary")
