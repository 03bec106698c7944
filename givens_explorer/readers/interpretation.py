"""What a parser found, as the graph or the matrix that the caller gets."""

import networkx as nx
import numpy as np
from scipy import sparse

from ..core.checks import orthogonal_array
from ..core.errors import InputError, keyword
from .formats.delimited import orthonormal_side
from .options import Options
from .records import Records, Table
from .source.meter import expect
from .wording import counted

_ENTRY_BYTES = 8
_REPAIR_COPIES = 9  # of a matrix, in its singular value decomposition
_SMALL = 1000  # rows, up to which the distance from an orthogonal matrix is quick to find


def interpret(content: Records | Table, options: Options) -> nx.Graph | np.ndarray:
    """With no `options.kind`, an orthogonal or unitary table is a matrix, and any other a graph."""
    options.check_all_applied()
    if isinstance(content, Table):
        if (matrix := _matrix(content, options)) is not None:
            kind = "a unitary" if matrix.dtype.kind == "c" else "an orthogonal"
            options.account.counts = f"{kind} matrix, {len(matrix)} x {len(matrix)}"
            options.account.is_matrix = True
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
    """The table as an orthogonal or unitary matrix, or None if it is to be a graph."""
    values, (height, width) = table.values, table.values.shape
    asked = options.kind == "matrix"
    for_graphs = options.negative != "refuse" or options.format == "bipartite"
    if options.kind == "graph" or (for_graphs and not asked):
        return None
    # With a negative or complex weight it is no graph either, so the matrix's fault is the news.
    is_complex = values.dtype.kind == "c" and abs(values.imag).max() > 0
    no_graph = options.weighted and (is_complex or (values.real < 0).sum() > 0)
    if height != width:
        side = (asked or no_graph) and not sparse.issparse(values) and orthonormal_side(values)
        if side:
            raise InputError(
                f"The table has orthonormal {side}, but is not square: its shape is ({height}, "
                f"{width}). Save the whole basis, or complete it with scipy.linalg.null_space."
            )
        if asked or (no_graph and is_complex):
            raise InputError(f"The matrix must be square; its shape is ({height}, {width}).")
        return None
    expect("lengths", 2 * _ENTRY_BYTES * values.size)
    # A cheap test, which spares nearly every adjacency matrix the O(d³) one.
    lengths = np.ravel((abs(values * 1.0) ** 2).sum(axis=0))
    unit = abs(lengths - 1) < 0.1
    scaled = lengths.max() < 1.001 * lengths.min()
    suspect = no_graph and height <= _SMALL and not table.gap
    lopsided = suspect and abs(values - values.T).max() > 0
    must_be = asked or (no_graph and (is_complex or scaled or lopsided or unit.mean() > 0.5))
    if table.gap and must_be:
        raise InputError(f"{table.gap} A matrix needs a number in every cell.")
    try:
        if must_be or (unit.all() and not table.gap):
            expect("repair", _REPAIR_COPIES * _ENTRY_BYTES * (1 + is_complex) * height**2)
            return orthogonal_array(values, options.max_dimension)
    except InputError as error:
        if asked or (must_be and is_complex):
            raise
        if must_be:
            advice = " To read it as a graph, use " + keyword("negative") + "."
            raise InputError(error.message + advice) from None
    return None
