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
    """Read a graph from a file or a DataFrame.

    The file may hold a list of edges or an adjacency table, as text or in a workbook. It may also
    be in a format such as GML, GraphML, GEXF, Pajek, JSON, Matrix Market, MATLAB or NumPy, and it
    may be compressed. The format and the meaning of the columns are guessed, and each keyword
    overrules one guess. Give a column or a variable by its name, or by its position from 0.

    The graph is made simple and undirected. Directions and self-loops are dropped, and repeated
    edges merge to their largest weight. A weight of 0 is no edge.

    Parameters
    ----------
    path : str, path-like or DataFrame
        What to read.
    weighted : bool, default True
        With False, read only which nodes are joined. A weight of 0 is still no edge.
    max_dimension : int, default 8192
        The most nodes that the graph may have. Raise it to read a large graph for `fast_fourier`.
    format : str, optional
        The name of a format, such as "edgelist", "table", "bipartite", "adjlist" or "gml".
    source, target : str or int, optional
        The columns that hold the two nodes of an edge.
    weight : str, int or False, optional
        The column or the edge attribute that holds the weights, or False if there is none.
    header : bool or int, optional
        Whether a row names the columns, or the position of the row that does.
    variable : str or int, optional
        Which of the file's arrays, sheets, graphs or packed files to read.
    negative : {"refuse", "drop", "abs"}, default "refuse"
        What to do about a negative weight: raise an error, leave the edge out, or take the absolute
        value.
    distances : bool, default False
        Whether the numbers are lengths, so that a small one means near. A length x then gives the
        weight exp(−(x / s)²), where s is the mean length of an edge.

    Returns
    -------
    networkx.Graph
        Its nodes are in ascending order if their ids are whole numbers, and otherwise in the order
        of the file. `graph.graph["reading"]` is a sentence that says how the file was read.

    Raises
    ------
    InputError
        If the file cannot be opened, if it cannot safely be read as a graph, or if a keyword does
        not apply to it. The message names the file and the cause, and for text the line.

    Warns
    -----
    InputWarning
        If something was repaired or left out, or if another reading is plausible. The message then
        names the keyword that chooses it.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> import pandas as pd
    >>> graph = gx.read_graph(pd.DataFrame({"from": ["a", "b"], "to": ["b", "c"]}))
    >>> graph.graph["reading"]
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
