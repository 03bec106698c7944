"""What a parser found, as the graph or the matrix that the caller gets."""

from typing import TypeAlias

import networkx as nx
import numpy as np

from ..core.causes import is_hermitian
from ..core.errors import InputError, keyword, note
from ..core.plurals import counted
from ..core.repairs import orthogonal_array
from ..core.symmetric import SymmetricMatrix
from .assembly import graph_of, records_of
from .options import Options
from .records import Records, Table, aligned
from .rules.matrix_or_graph import Claim, claim_to_be_matrix, may_be_covariance
from .source.meter import expect
from .symmetric_tables import symmetric_matrix

_ENTRY_BYTES = 8
_REPAIR_COPIES = 9  # of a matrix, in its singular value decomposition
_IF_COVARIANCE = (
    "If the table is a covariance or another symmetric matrix, use "
    + keyword(
        "kind",
        "symmetric",
        written="read_matrix(path, symmetric=True), or --as symmetric on the command line",
    )
    + "."
)
_NOT_A_GRAPH = (
    "Read as a symmetric matrix, whose eigenvectors will be factorized. "
    "For a graph with negative weights, use " + keyword("negative") + "."
)

Content: TypeAlias = nx.Graph | np.ndarray | SymmetricMatrix


def interpret(content: Records | Table, options: Options) -> Content:
    """With no `options.kind`, a table is a matrix if it is orthogonal or unitary.

    Any other is a graph, unless it is symmetric with entries that no graph can have.
    """
    options.check_all_applied()
    if isinstance(content, Records):
        if options.wants_matrix:
            raise InputError("This is a graph, not a matrix. Use read_graph, then graph_fourier.")
        return _graph(content, options)
    if (matrix := _matrix(content, options)) is not None:
        options.account.counts = f"{_kind_of(matrix)}, {len(matrix)} x {len(matrix)}"
        options.account.is_matrix = True
        options.account.is_symmetric = isinstance(matrix, SymmetricMatrix)
        return matrix
    _mind_symmetry(content, options)
    return _graph(records_of(content, options), options)


def _kind_of(matrix: np.ndarray | SymmetricMatrix) -> str:
    if isinstance(matrix, SymmetricMatrix):
        return "a Hermitian matrix" if matrix.values.dtype.kind == "c" else "a symmetric matrix"
    return "a unitary matrix" if matrix.dtype.kind == "c" else "an orthogonal matrix"


def _mind_symmetry(table: Table, options: Options) -> None:
    """Name the other reading of a graph's table: in a warning, and after any refusal."""
    if not options.weighted or options.negative != "refuse" or options.distances:
        return
    table, (height, width) = aligned(table), table.values.shape
    if may_be_covariance(table):
        note("Read as a graph, which ignores the diagonal. " + _IF_COVARIANCE)
    if height == width and table.values.real.min() < 0 and is_hermitian(table.values):
        options.account.faults.append(_IF_COVARIANCE)


def _graph(records: Records, options: Options) -> nx.Graph:
    graph = graph_of(records, options)
    noun = (
        "weighted edge"
        if graph.number_of_edges() and nx.is_weighted(graph, next(iter(graph.edges)))
        else "edge"
    )
    options.account.counts = (
        f"{counted(len(graph), 'node')} and {counted(graph.number_of_edges(), noun)}"
    )
    return graph


def _matrix(table: Table, options: Options) -> np.ndarray | SymmetricMatrix | None:
    """The table as a matrix, or None if it is to be a graph."""
    values = table.values
    expect("lengths", 2 * _ENTRY_BYTES * values.size)
    claim = claim_to_be_matrix(table, options)
    if claim is Claim.NONE:
        return None
    entry_bytes = _ENTRY_BYTES * (2 if values.dtype.kind == "c" else 1)
    expect("repair", _REPAIR_COPIES * entry_bytes * values.shape[0] ** 2)
    try:
        if claim is Claim.SYMMETRIC:
            if not options.wants_matrix:
                note(_NOT_A_GRAPH)
            return symmetric_matrix(table, options.max_dimension)
        return orthogonal_array(values, options.max_dimension)
    except InputError as error:
        if claim is Claim.CERTAIN or options.wants_matrix:
            raise
        if claim is not Claim.POSSIBLE:
            advice = " To read it as a graph, use " + keyword("negative") + "."
            raise InputError(error.message + advice) from None
    return None
