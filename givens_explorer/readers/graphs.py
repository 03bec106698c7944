"""A graph from a file or a DataFrame."""

import os
from typing import TYPE_CHECKING, Literal

import networkx as nx

from ..core.checks import MAX_DIMENSION
from .assembly import graph_of, records_of
from .formats import data_frames
from .options import Column, Options
from .reading import read
from .records import Table

if TYPE_CHECKING:
    from pandas import DataFrame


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
    distances: bool = False,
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
    - `distances=True` reads the numbers as lengths x, and gives the weights exp(−(x / s)²), where s
      is the mean length of an edge.

    >>> from pandas import DataFrame
    >>> read_graph(DataFrame({"from": ["a", "b"], "to": ["b", "c"]})).graph["reading"]
    "Read as a DataFrame of edges, nodes from 'from' and 'to': 3 nodes and 2 edges."
    """
    choices = format, source, target, weight, header, variable, negative
    return read(path, Options("graph", weighted, max_dimension, *choices, distances=distances))


def frame_graph(frame: "DataFrame", max_dimension: int) -> nx.Graph:
    """The graph of a DataFrame. A square one keeps the order of its rows."""
    options = Options("graph", max_dimension=max_dimension)
    content = data_frames.parse(frame, options)
    if isinstance(content, Table):
        return graph_of(records_of(content, options), options, ascending=False)
    return graph_of(content, options)
