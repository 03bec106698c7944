"""From a file to a graph or a matrix: unpack it, recognize its format, and parse it."""

import os
import re
from pathlib import Path
from typing import cast

import networkx as nx
import numpy as np
from scipy import sparse

from ..core.checks import MAX_DIMENSION, orthogonal_array, whole_number
from ..core.errors import InputError, collect_notes, note
from . import archives, arrays, gml, matlab, matrix_market, pajek, tables, xml_graphs
from .records import Options, Records, Table
from .text import decode

_FOREIGN = {
    r"\s*(\{\s*\"|\[\s*[\[{])": "JSON",
    r"(?i)\s*<(!doctype html|html)": "a web page",
    r"\s*(strict\s+)?(di)?graph\b[^\n\[]*\s*\{": "Graphviz DOT",
    r"(c\b.*\n|\n)*p +[a-z]+ +\d+ +\d+ *\n": "DIMACS",
    r"(?i)\s*dl[\s,]+n\w* *=": "UCINET DL",
    r"nodedef>": "GDF",
    r"version https://git-lfs": "a Git LFS pointer",
}


def read_graph(
    path: str | os.PathLike[str], *, weighted: bool = True, max_dimension: int = MAX_DIMENSION
) -> nx.Graph:
    """The simple undirected graph in a file. `weighted=False` reads the pattern alone.

    Nodes are in ascending order if their ids are numbers, and otherwise in the file's order.
    """
    return read_any(path, kind="graph", weighted=weighted, max_dimension=max_dimension)


def read_matrix(path: str | os.PathLike[str], *, max_dimension: int = MAX_DIMENSION) -> np.ndarray:
    """The orthogonal matrix in a file, repaired if it was saved with rounding."""
    return cast(np.ndarray, read_any(path, kind="matrix", max_dimension=max_dimension))


def read_any(
    source: str | os.PathLike[str] | bytes,
    *,
    name: str | None = None,
    kind: str | None = None,
    weighted: bool = True,
    max_dimension: int = MAX_DIMENSION,
) -> nx.Graph | np.ndarray:
    """Read a path or a file's bytes. With no `kind`, only an orthogonal table is a matrix."""
    if kind not in (None, "graph", "matrix"):
        raise InputError(f"kind must be 'graph' or 'matrix', not {kind!r}.")
    if not isinstance(source, str | os.PathLike | bytes):
        raise InputError(f"Expected the path of a file, not a {type(source).__name__}.")
    options = Options(kind, weighted, whole_number("max_dimension", max_dimension, 1))
    name = name or ("file" if isinstance(source, bytes) else Path(source).name or str(source))
    try:
        with collect_notes() as notes, np.errstate(all="ignore"):
            data = source if isinstance(source, bytes) else archives.load(Path(source))
            result = _interpret(_parse(*archives.unpack(data, name), options), options)
    except InputError as error:
        raise InputError(f"{name}: " + error.message) from None
    except Exception as error:  # damaged binary data makes its decoders raise almost any type
        cause = str(error)[:200] or type(error).__name__
        raise InputError(
            f"{name}: The file is damaged or cut short ({cause}). Save or download it again."
        ) from error
    for text in dict.fromkeys(notes):
        note(f"{name}: {text}")
    if isinstance(result, nx.Graph):
        result.name = name
    return result


def _parse(data: bytes, name: str, options: Options) -> Records | Table:
    if data.startswith(b"\x93NUMPY"):
        return arrays.parse_npy(data, options)
    if data.startswith(b"PK\x03\x04"):  # any other zip file has been unpacked
        return arrays.parse_npz(data, options)
    if matlab.recognizes(data, name):
        return arrays.choose(matlab.variables(data), options)
    if re.match(rb"\x80[\x02-\x05]", data):
        raise InputError("This is a pickle, which could run code. Save it with numpy.save.")
    text = decode(data)
    start, suffix = text[:20_000], Path(name).suffix.lower()
    for pattern, format_name in _FOREIGN.items():
        if re.match(pattern, start):
            raise InputError(
                f"This is {format_name}, not a format that can be read. "
                "Save the data as an edge list, GraphML or Matrix Market."
            )
    if re.match(r"\s*<(\?xml|!--|!DOCTYPE|(\w+:)?(graphml|gexf)\b)", start):
        return xml_graphs.parse(text)
    if matrix_market.recognizes(start, suffix):
        return matrix_market.parse(text, options)
    if re.search(r"(?im)^[ \t]*\*[ \t]*vertices\b", start):
        return pajek.parse(text, options)
    if re.search(r"(?im)^[ \t]*graph\s*\[", start):
        return gml.parse(text)
    return tables.parse(text, suffix, options)


def _interpret(content: Records | Table, options: Options) -> nx.Graph | np.ndarray:
    if isinstance(content, Records):
        if options.kind == "matrix":
            raise InputError("This is a graph, not a matrix. Use read_graph, then graph_fourier.")
        return content.graph(options)
    if options.kind == "matrix":
        if content.gap:
            raise InputError(f"{content.gap} A matrix needs a number in every cell.")
        return orthogonal_array(content.values, options.max_dimension)
    if options.kind is None and not content.gap and _has_unit_columns(content):
        try:
            return orthogonal_array(content.values, options.max_dimension)
        except InputError:
            if options.weighted and content.values.min() < 0:  # so it is no graph either
                raise
    return content.records(options).graph(options)


def _has_unit_columns(table: Table) -> bool:
    """A cheap test that spares nearly every adjacency matrix the O(d³) one."""
    values = table.values
    if values.shape[0] != values.shape[1] or values.dtype.kind == "c":
        return False
    values = values.astype(float)
    squares = values.multiply(values) if sparse.issparse(values) else values * values
    return bool(np.allclose(squares.sum(axis=0), 1, atol=0.1))
