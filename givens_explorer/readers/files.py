"""From a file to a graph or a matrix: unpack it, name its format, and parse it."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, cast

import networkx as nx
import numpy as np

from ..core.checks import MAX_DIMENSION
from ..core.errors import InputError, collect_notes, keyword, note
from . import (
    adjacency_lists,
    archives,
    arrays,
    frames,
    gml,
    matlab,
    matrix_market,
    node_link,
    octave,
    pajek,
    sheets,
    workbooks,
    xml_graphs,
)
from .content import interpret
from .options import Column, Options
from .records import Records, Table
from .rules import formats
from .text import decode

if TYPE_CHECKING:
    from pandas import DataFrame

_PARSERS: dict[str, Callable[[Any, Options], Records | Table]] = {
    "npy": arrays.parse_npy,
    "npz": arrays.parse_npz,
    "mat": matlab.parse,
    "workbook": workbooks.parse,
    "adjlist": adjacency_lists.parse_adjlist,
    "multiline-adjlist": adjacency_lists.parse_multiline,
    "metis": adjacency_lists.parse_metis,
    "sif": adjacency_lists.parse_sif,
    "mtx": matrix_market.parse,
    "gml": gml.parse,
    "graphml": xml_graphs.parse,
    "gexf": xml_graphs.parse,
    "pajek": pajek.parse,
    "json": node_link.parse,
    "octave": octave.parse,
}
_BINARY = "npy", "npz", "mat", "workbook"


def read_graph(
    path: "str | os.PathLike[str] | DataFrame",
    *,
    weighted: bool = True,
    max_dimension: int = MAX_DIMENSION,
    format: str | None = None,
    source: Column | None = None,
    target: Column | None = None,
    weight: Column | None = None,
    header: bool | int | None = None,
    variable: Column | None = None,
    negative: Literal["refuse", "drop", "abs"] = "refuse",
) -> nx.Graph:
    """The simple undirected graph in a file or a DataFrame. `graph.graph["reading"]` says how.

    Nodes are in ascending order if their ids are numbers, and otherwise in the file's order.
    A keyword overrules a guess; columns and variables go by name, or by position from 0.

    - `format`: such as "edgelist", "table", "bipartite", "adjlist" or "gml".
    - `source`, `target`: the columns of an edge's two nodes.
    - `weight`: the column or the edge attribute of the weights, or False if there is none.
    - `header`: whether a row names the columns, or which one does.
    - `variable`: one of a file's arrays, sheets, graphs or packed files.
    - `negative`: what becomes of a negative weight.
    - `weighted=False` reads the pattern alone, in which weight 0 is still no edge.

    >>> from pandas import DataFrame
    >>> read_graph(DataFrame({"from": ["a", "b"], "to": ["b", "c"]})).graph["reading"]
    "Read as a DataFrame of edges, nodes from 'from' and 'to': 3 nodes and 2 edges."
    """
    choices = format, source, target, weight, header, variable, negative
    return read(path, Options("graph", weighted, max_dimension, *choices))


def read_matrix(
    path: "str | os.PathLike[str] | DataFrame",
    *,
    max_dimension: int = MAX_DIMENSION,
    format: str | None = None,
    variable: Column | None = None,
    header: bool | int | None = None,
) -> np.ndarray:
    """The orthogonal or unitary matrix in a file, repaired if it was saved with rounding.

    The keywords are those of `read_graph`.
    """
    options = Options("matrix", True, max_dimension, format, header=header, variable=variable)
    return cast(np.ndarray, read(path, options))


def read(file: Any, options: Options, name: str | None = None) -> nx.Graph | np.ndarray:
    """Read a path, a file's bytes or a DataFrame, and fill in `options.account`."""
    if not (isinstance(file, str | os.PathLike | bytes) or is_frame(file)):
        raise InputError(f"Expected the path of a file, not a {type(file).__name__}.")
    if options.format is not None:
        options = replace(options, format=formats.canonical(options.format))
    is_path = isinstance(file, str | os.PathLike)
    name = name or (
        Path(file).name or str(file) if is_path else "DataFrame" if is_frame(file) else "file"
    )
    with reporting(name):
        result = interpret(_parse(file, name, options), options)
    if isinstance(result, nx.Graph):
        result.graph.update(name=name, reading=options.account.sentence)
    return result


@contextmanager
def reporting(name: str) -> Iterator[None]:
    """Put the file's name on every note, and turn every failure into an `InputError` with it."""
    try:
        with collect_notes() as notes, np.errstate(all="ignore"):
            yield
    except InputError as error:
        raise InputError(f"{name}: " + error.message) from None
    except MemoryError:
        raise InputError(
            f"{name}: There is not enough memory to read a file of this size."
        ) from None
    except Exception as error:  # damaged binary data makes its decoders raise almost any type
        cause = str(error)[:200] or type(error).__name__
        raise InputError(
            f"{name}: The file is damaged or cut short ({cause}). Save or download it again."
        ) from error
    for text in dict.fromkeys(notes):
        note(f"{name}: " + text)


def is_frame(value: object) -> bool:
    """Whoever has a DataFrame has imported pandas, so nobody else need wait for that."""
    return "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].DataFrame)


def frame_graph(frame: "DataFrame", max_dimension: int) -> nx.Graph:
    """The graph of a DataFrame. A square one keeps the order of its rows."""
    options = Options("graph", max_dimension=max_dimension)
    content = frames.parse(frame, options)
    if isinstance(content, Table):
        return content.records(options).graph(options, ascending=False)
    return content.graph(options)


def _parse(file: Any, name: str, options: Options) -> Records | Table:
    if is_frame(file):
        return frames.parse(file, options)
    data = file if isinstance(file, bytes) else archives.load(Path(file))
    data, name, options = archives.unpack(data, name, options)
    suffix, asked = Path(name).suffix.lower(), options.format
    if binary := formats.binary_format(data, suffix) or (
        asked == "mat" and b"\0" in data[:20] and asked
    ):
        if asked not in (None, binary, *formats.SHAPES):
            raise InputError(
                f"This is {formats.TITLES[binary]}. Leave out " + keyword("format") + "."
            )
        return _parse_as(binary, data, suffix, options)
    if asked in _BINARY:
        raise InputError(
            f"This is not {formats.TITLES[asked]}. Leave out " + keyword("format") + "."
        )
    text = decode(data)
    del data  # as large as the text
    if asked in formats.SHAPES and text.lstrip()[:2] in ("[[", "[{", "[\n"):
        asked = "json"
    *unsure, last = [asked] if asked else formats.text_formats(text, suffix)
    for candidate in unsure:
        with suppress(InputError):
            return _parse_as(candidate, text, suffix, options)
    return _parse_as(last, text, suffix, options)


def _parse_as(format: str, content: Any, suffix: str, options: Options) -> Records | Table:
    if format not in _PARSERS:
        return sheets.parse(content, suffix, options)
    options.account.format = formats.TITLES[format]
    return _PARSERS[format](content, options)
