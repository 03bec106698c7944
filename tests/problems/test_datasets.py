import hashlib
import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import networkx as nx
import pytest

from givens_explorer.core.errors import InputError
from givens_explorer.problems import konect
from givens_explorer.problems.datasets import DATASETS, Dataset, dataset

TOY = b"% sym unweighted\n1 2\n2 3\n"


@pytest.fixture(autouse=True)
def served(monkeypatch, tmp_path):
    """Files on loopback, behind a dead first address. The cache is empty; `toy` is a dataset."""
    files = {}

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200 if self.path in files else 404)
            self.end_headers()
            self.wfile.write(files.get(self.path, b""))

    with HTTPServer(("127.0.0.1", 0), Handler) as server, socket.socket() as dead:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        dead.bind(("127.0.0.1", 0))  # ours, and not listening
        live = f"http://127.0.0.1:{server.server_port}"
        first = f"http://127.0.0.1:{dead.getsockname()[1]}/out.{{}}"
        monkeypatch.setattr(konect, "ADDRESSES", (first, live + "/out.{}", live + "/copy/out.{}"))
        monkeypatch.setattr(konect, "cache_folder", lambda: tmp_path / "cache")
        checksum = hashlib.sha256(TOY).hexdigest()
        monkeypatch.setitem(DATASETS, "toy", Dataset("Toy", 3, 2, "nobody", "toy", checksum))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.delenv("GIVENS_EXPLORER_DATA", raising=False)
        yield files
        server.shutdown()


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


@pytest.mark.parametrize("name", ["email", "human-protein", "facebook"])
def test_the_papers_graphs_have_the_known_checksums(name, outside_data, served):
    file = f"out.{DATASETS[name].konect}"
    served[f"/{file}"] = (outside_data / "paper" / file).read_bytes()
    assert len(dataset(name)) == DATASETS[name].nodes


@pytest.mark.parametrize(
    "files",
    [{"/out.toy": TOY}, {"/out.toy": b"1 3\n2 3\n", "/copy/out.toy": TOY}],
    ids=["past a dead address", "past a wrong checksum too"],
)
def test_a_download_is_cached(served, tmp_path, files):
    served.update(files)
    assert list(dataset("toy").edges) == [(1, 2), (2, 3)]
    served.clear()
    assert dataset("toy").name == "Toy"
    assert [path.name for path in (tmp_path / "cache").iterdir()] == ["out.toy"]


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (None, "HTTPError"),
        (b"<html>", "wrong checksum"),
        (b"1 3\n2 3\n", "wrong checksum"),
        (TOY[:-2], "wrong checksum"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_failed_download_says_what_to_do_and_leaves_nothing(served, tmp_path, reply, cause):
    if reply:
        served["/copy/out.toy"] = reply
    with pytest.raises(
        InputError, match=f"ConnectionError.*copy/out.toy .*{cause}.* put out.toy in .*cache"
    ):
        dataset("toy")
    assert not list((tmp_path / "cache").iterdir())


def test_a_wrong_file_in_the_users_folder_is_named(tmp_path, monkeypatch):
    (tmp_path / "out.toy").write_text("1 2\n")
    monkeypatch.setenv("GIVENS_EXPLORER_DATA", str(tmp_path))
    with pytest.raises(InputError, match=r"2 nodes and 1 edges, not 3 and 2\. Replace or delete"):
        dataset("toy")


def test_an_unknown_name():
    with pytest.raises(InputError, match="Choose from karate"):
        dataset("zachary")
