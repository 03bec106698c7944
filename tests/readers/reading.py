import io
import zipfile
from pathlib import Path

import h5py
import networkx as nx
import numpy as np

from givens_explorer.readers import Options, read

FAILING = Path(__file__).parents[1] / "data" / "failing"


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


def ods_row(*cells, repeats=1):
    """Each cell is a number, a text, or its own XML."""

    def written(cell):
        if not isinstance(cell, str):
            return f'<table:table-cell office:value-type="float" office:value="{cell}"/>'
        text = f'<table:table-cell office:value-type="string"><text:p>{cell}</text:p>'
        return cell if cell.startswith("<") else text + "</table:table-cell>"

    opening = f'<table:table-row table:number-rows-repeated="{repeats}">'
    return opening + "".join(map(written, cells)) + "</table:table-row>"


def ods(**sheets):
    """Each sheet has a style of its own name, and the style Hidden hides it."""
    style = '<style:style style:name="Hidden"><style:table-properties table:display="false"/>'
    tables = "".join(
        f'<table:table table:name="{name}" table:style-name="{name}">{rows}</table:table>'
        for name, rows in sheets.items()
    )
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", f"<document>{style}</style:style>{tables}</document>")
    return file.getvalue()
