"""Arrays and archives, and damaged files of every format."""

import bz2
import gzip
import io
import pickle
import random
import tarfile
import zipfile
from functools import partial

import networkx as nx
import numpy as np
import pytest
from scipy import sparse, stats
from scipy.io import mmwrite, savemat

from givens_explorer.core.errors import InputError
from givens_explorer.readers import read_matrix
from givens_explorer.readers.source import limits
from tests.readers.reading import read_any, saved

U = stats.ortho_group.rvs(20, random_state=0)
GRAPH = nx.Graph([(0, 1, {"weight": 2.5}), (1, 2, {"weight": 1.0}), (2, 4, {"weight": 3.0})])
GRAPH.add_edge(3, 4, weight=1.0)
W = nx.to_numpy_array(GRAPH, range(5))
EDGES = "\n".join(nx.generate_edgelist(GRAPH, data=["weight"])).encode()


def zipped(stream, files):
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)


def tarred(stream, files):
    with tarfile.open(fileobj=stream, mode="w:bz2") as archive:
        for name, data in files.items():
            item = tarfile.TarInfo(name)
            item.size = len(data)
            archive.addfile(item, io.BytesIO(data))


BINARY = {
    "a.npy": saved(np.save, np.asfortranarray(W, ">f4")),
    "edges.npy": saved(np.save, np.loadtxt(io.BytesIO(EDGES))),
    "a.npz": saved(np.savez_compressed, A=W, other=np.eye(3), names=np.array(["x"], object)),
    **{
        f"{layout}.npz": saved(sparse.save_npz, sparse.coo_array(W).asformat(layout), False)
        for layout in ("csr", "csc", "coo", "dia", "bsr")
    },
    "a.mat": saved(savemat, {"mine": W, "n": 5, "title": "text"}),
    "sparse.mat": saved(savemat, {"Problem": {"name": "x", "A": sparse.csc_array(W)}}),
    "packed.mat": saved(savemat, {"W": sparse.csc_array(W)}, do_compression=True),
    "old.mat": saved(savemat, {"W": sparse.csc_array(W), "n": 5}, format="4"),
    "a.gz": gzip.compress(EDGES, mtime=0),
    "a.bz2": bz2.compress(EDGES),
    "a.zip": saved(zipped, {"readme.html": b"x", "__MACOSX/._a.edges": b"x", "a.edges": EDGES}),
    "a.tar.bz2": saved(tarred, {"a/README.a": b"x", "a/meta.a": b"x", "a/out.a": EDGES}),
}
TEXT = {
    "a.edges": EDGES,
    "a.csv": b'Source,Target,Weight\n"0",1,2.5\n1,2,1\n2,4,3\n3,4,1\n',
    "table.csv": saved(np.savetxt, W, fmt="%g", delimiter=";"),
    "labelled.csv": b",0,1,2,3,4\n"
    + saved(np.savetxt, np.c_[range(5), W], fmt="%g", delimiter=","),
    "a.mtx": saved(mmwrite, sparse.coo_array(W)),
    "a.net": b"*Vertices 5\n1 a 0 1\n*Edges\n1 2 2.5\n2 3\n3 5 3\n*Arcslist\n4 5\n",
    **{
        f"a.{kind}": saved(lambda stream, write: write(GRAPH, stream), getattr(nx, f"write_{kind}"))
        for kind in ("gml", "graphml", "gexf")
    },
}


@pytest.mark.parametrize("name", BINARY)
def test_one_graph_in_every_container(name):
    graph = read_any(BINARY[name], name=name)
    assert list(graph) == [0, 1, 2, 3, 4]
    assert np.array_equal(nx.to_numpy_array(graph), W)


@pytest.mark.parametrize("name", [*BINARY, *TEXT])
def test_damage_raises_nothing_but_input_errors(name):
    whole, chance, refused = (BINARY | TEXT)[name], random.Random(name), 0
    assert read_any(whole, name=name).number_of_edges() == 4
    pieces = [b"", b"\n", b'"', b"-", b",", b" ", b"]", b"0", b"9" * 30, b"1e999", b"\xff\xff\xff"]
    for _ in range(80):
        data = bytearray(whole)
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(data) + 1)
            piece = chance.choice([*pieces, *(chance.randbytes(1) for _ in range(6))])
            data[at : at + chance.choice([len(piece), len(piece), 0, 5, len(data)])] = piece
        try:
            result = read_any(bytes(data), name=name, kind=chance.choice([None, "graph", "matrix"]))
        except InputError as error:
            refused += 1
            assert str(error).startswith(f"{name}: ")
            # The text parsers must name each fault themselves, not leave it to the last resort.
            assert name in BINARY or error.__cause__ is None, bytes(data)
        else:
            assert isinstance(result, np.ndarray) or nx.number_of_selfloops(result) == 0
    assert refused


@pytest.mark.parametrize(
    "write",
    [
        np.save,
        np.savez,
        np.savetxt,
        mmwrite,
        partial(np.savetxt, delimiter=",", header=",".join(map(str, range(20))), comments=""),
        lambda stream, u: savemat(stream, {"L": np.ones((20, 20)), "U": u}),
        lambda stream, u: mmwrite(stream, sparse.coo_array(u)),
        lambda stream, u: stream.write(saved(np.savetxt, u, delimiter=";").replace(b".", b",")),
    ],
)
def test_one_matrix_in_every_format(tmp_path, write):
    (tmp_path / "u").write_bytes(saved(write, U))
    assert np.array_equal(read_matrix(tmp_path / "u"), U)
    assert np.array_equal(read_any(tmp_path / "u"), U)


@pytest.mark.parametrize("data", [saved(np.savetxt, U, "%.4f"), saved(np.save, U.astype("f4"))])
def test_a_rounded_matrix_is_repaired(data, notes):
    matrix = read_any(data)
    assert np.abs(matrix.T @ matrix - np.eye(20)).max() < 1e-13
    assert np.abs(matrix - U).max() < 1e-4
    assert "nearest orthogonal" in notes[0]


@pytest.mark.parametrize("kind", [None, "matrix"])
def test_eigenvectors_that_are_not_orthogonal_are_refused(kind):
    star = nx.laplacian_matrix(nx.Graph([(0, 2), (1, 2), (2, 3)]), range(4)).toarray()
    vectors = np.linalg.eigh(star)[1]
    vectors[:, 1] = (vectors[:, 1] + vectors[:, 2]) / 2**0.5  # as eig may leave an eigenspace
    with pytest.raises(InputError, match="eigh"):
        read_any(saved(np.savetxt, vectors), kind=kind)


HUGE = {"descr": "<f8", "fortran_order": False, "shape": (10**6, 10**6)}
WRONG_INDEX = {"data": [1.0], "indices": [10**6], "indptr": [0, 1, 1], "shape": [2, 2]}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (saved(np.save, np.ones((2, 3))), "square"),
        (b"1 0 0\n0 1 0", "square"),
        (b"1 0\n0 nan", "NaN"),
        (b"1,0\n,1", "Line 2, column 1"),
        (saved(np.save, np.eye(2, dtype=object)), "unpickling"),
        (pickle.dumps(np.eye(2)), "pickle"),
        (saved(np.lib.format.write_array_header_1_0, HUGE), "GB of memory"),
        (saved(np.savez, **WRONG_INDEX), "damaged"),
        (saved(np.savez, x=np.eye(2), y=np.eye(3)), r"x \(2, 2\), y \(3, 3\)"),
        (saved(zipped, {"a.csv": EDGES, "b.csv": EDGES}), "several data files"),
        (saved(zipped, {"[Content_Types].xml": b""}), "CSV"),
        (b"MATLAB 7.3".ljust(124) + b"\0\2IM", "-v7"),
        (TEXT["a.gml"], "graph, not a matrix"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_orthogonal_matrix(data, message):
    with pytest.raises(InputError, match=message):
        read_any(data, kind="matrix")


def test_a_small_file_cannot_unpack_past_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 10_000)
    large = b"1 2\n" * 10_000
    for data in (
        gzip.compress(large),
        saved(zipped, {"a": large}),
        saved(tarred, {"a": large}),
        saved(np.savez_compressed, np.eye(100)),
        saved(savemat, {"A": np.eye(100)}, do_compression=True),
    ):
        assert len(data) < 10_000
        with pytest.raises(InputError, match="Unpacked"):
            read_any(data)
