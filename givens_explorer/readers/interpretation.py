"""What a parser found, as the graph or the matrix that the caller gets."""

import networkx as nx
import numpy as np

from ..core.checks import orthogonal_array
from ..core.errors import InputError, keyword
from ..core.plurals import counted
from .assembly import graph_of, records_of
from .options import Options
from .records import Records, Table
from .rules.matrix_or_graph import Claim, claim_to_be_matrix
from .source.meter import expect

_ENTRY_BYTES = 8
_REPAIR_COPIES = 9  # of a matrix, in its singular value decomposition


def interpret(content: Records | Table, options: Options) -> nx.Graph | np.ndarray:
    """With no `options.kind`, an orthogonal or unitary table is a matrix, and any other a graph."""
    options.check_all_applied()
    if isinstance(content, Table):
        if (matrix := _matrix(content, options)) is not None:
            kind = "a unitary" if matrix.dtype.kind == "c" else "an orthogonal"
            options.account.counts = f"{kind} matrix, {len(matrix)} x {len(matrix)}"
            options.account.is_matrix = True
            return matrix
        content = records_of(content, options)
    elif options.kind == "matrix":
        raise InputError("This is a graph, not a matrix. Use read_graph, then graph_fourier.")
    graph = graph_of(content, options)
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
    values = table.values
    expect("lengths", 2 * _ENTRY_BYTES * values.size)
    claim = claim_to_be_matrix(table, options)
    if claim is Claim.NONE:
        return None
    entry_bytes = _ENTRY_BYTES * (2 if values.dtype.kind == "c" else 1)
    expect("repair", _REPAIR_COPIES * entry_bytes * values.shape[0] ** 2)
    try:
        return orthogonal_array(values, options.max_dimension)
    except InputError as error:
        if claim is Claim.CERTAIN:
            raise
        if claim is Claim.LIKELY:
            advice = " To read it as a graph, use " + keyword("negative") + "."
            raise InputError(error.message + advice) from None
    return None
