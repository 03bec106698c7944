import io

import h5py
import networkx as nx
import numpy as np

from givens_explorer.readers import Options, read


def read_any(file, *, name=None, **keywords):
    """With no `kind`, only an orthogonal table is a matrix."""
    return read(file, Options(**keywords), name)


def spelled(graph):
    edges = graph.edges(data="weight", default=1)
    links = [f"{u}-{v}" + f" {weight:g}" * (weight != 1) for u, v, weight in edges]
    return ", ".join([*links, *map(str, nx.isolates(graph))])


def saved(write, *args, **keywords):
    stream = io.BytesIO()
    write(stream, *args, **keywords)
    return stream.getvalue()


def version_7_3(fill):
    """As MATLAB lays it out: a header block, arrays transposed, and each one's class."""
    with h5py.File(file := io.BytesIO(), "w", userblock_size=512) as root:
        fill(root)
        root.visititems(lambda _, item: item.attrs.modify("MATLAB_class", np.bytes_("double")))
    return b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM" + file.getvalue()[128:]
