"""What a parser found, as the graph or the matrix that the caller gets."""

import networkx as nx
import numpy as np
from scipy import sparse

from ..core.checks import orthogonal_array
from ..core.errors import InputError, keyword
from .options import Options
from .records import Records, Table
from .sheets import orthonormal_side
from .text import counted


def interpret(content: Records | Table, options: Options) -> nx.Graph | np.ndarray:
    """With no `options.kind`, a table is a matrix if it is orthogonal, and otherwise a graph."""
    options.check_all_applied()
    if isinstance(content, Table):
        if (matrix := _matrix(content, options)) is not None:
            options.account.counts = f"an orthogonal matrix, {len(matrix)} x {len(matrix)}"
            return matrix
        content = content.records(options)
    elif options.kind == "matrix":
        raise InputError("This is a graph, not a matrix. Use read_graph, then graph_fourier.")
    graph = content.graph(options)
    noun = (
        "weighted edge"
        if graph.number_of_edges() and nx.is_weighted(graph, next(iter(graph.edges)))
        else "edge"
    )
    options.account.counts = (
        f"{counted(len(graph), 'node')} and {counted(graph.number_of_edges(), noun)}"
    )
    return graph


def _matrix(table: Table, options: Options) -> np.ndarray | None:
    """The table as an orthogonal matrix, or None if it is to be a graph.

    Every matrix passes through here, and `orthogonal_array` alone says which entries may stay.
    """
    values, (height, width) = table.values, table.values.shape
    asked = options.kind == "matrix"
    for_graphs = options.negative != "refuse" or options.format == "bipartite"
    if options.kind == "graph" or (not asked and (table.gap or for_graphs)):
        return None
    if table.gap:
        raise InputError(f"{table.gap} A matrix needs a number in every cell.")
    # With a negative weight it is no graph either, so what is wrong with the matrix is the news.
    must_be = asked or (options.weighted and values.real.min() < 0)
    if height != width:
        side = must_be and not sparse.issparse(values) and orthonormal_side(values.astype(complex))
        if side:
            raise InputError(
                f"The table has orthonormal {side}, but is not square: its shape is ({height}, "
                f"{width}). Save the whole basis, or complete it with scipy.linalg.null_space."
            )
        if asked:
            raise InputError(f"The matrix must be square; its shape is ({height}, {width}).")
    elif asked or _has_unit_columns(table):
        try:
            return orthogonal_array(values, options.max_dimension)
        except InputError as error:
            if asked or values.dtype.kind == "c":
                raise
            if must_be:
                advice = " To read it as a graph, use " + keyword("negative") + "."
                raise InputError(error.message + advice) from None
    return None


def _has_unit_columns(table: Table) -> bool:
    """A cheap test that spares nearly every adjacency matrix the O(d³) one."""
    sizes = abs(table.values * 1.0)
    squares = sizes.multiply(sizes) if sparse.issparse(sizes) else sizes * sizes
    return bool(np.allclose(squares.sum(axis=0), 1, atol=0.1))
