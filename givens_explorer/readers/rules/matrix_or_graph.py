"""Whether a table of numbers is the matrix itself, a symmetric matrix, or a graph's adjacency."""

from enum import Enum, auto

import numpy as np
from scipy import sparse

from ...core.causes import SOME_COLUMNS, is_hermitian, largest_cosine, orthonormal_side
from ...core.errors import InputError
from ..options import Options
from ..records import Table, aligned
from .quantities import is_laplacian

_NEARLY_UNIT = 0.1  # how far from 1 a column's squared length may be
_SAME_LENGTH = 1.001  # the ratio of two columns' squared lengths
_SMALL = 1000  # rows, up to which the distance from an orthogonal matrix is quick to find


class Claim(Enum):
    """How strongly a table asks to be a matrix."""

    NONE = auto()
    POSSIBLE = auto()  # if it is not orthogonal after all, it is a graph
    LIKELY = auto()  # its negative entries would be refused in a graph
    CERTAIN = auto()
    SYMMETRIC = auto()  # it is to be diagonalised


def claim_to_be_matrix(table: Table, options: Options) -> Claim:
    """A cheap test, which spares nearly every adjacency matrix the O(d³) one."""
    values, (height, width) = table.values, table.values.shape
    asked = options.wants_matrix
    for_graphs = options.negative != "refuse" or options.format == "bipartite" or options.distances
    if options.kind == "graph" or (for_graphs and not asked):
        return Claim.NONE
    # With a negative or complex weight it is no graph either, so the matrix's fault is the news.
    is_complex = values.dtype.kind == "c" and abs(values.imag).max() > 0
    no_graph = options.weighted and (is_complex or (values.real < 0).sum() > 0)
    if height != width:
        if asked or no_graph:
            _refuse_shape(table, options, certain=asked or is_complex)
        return Claim.NONE
    if no_graph and not (asked or is_complex) and _is_laplacian(table):
        return Claim.NONE
    if options.kind == "symmetric" or (no_graph and not asked and _is_to_diagonalise(table)):
        _refuse_gap(table)
        return Claim.SYMMETRIC
    lengths = np.ravel((abs(values * 1.0) ** 2).sum(axis=0))
    unit = abs(lengths - 1) < _NEARLY_UNIT
    scaled = lengths.max() < _SAME_LENGTH * lengths.min()
    suspect = no_graph and height <= _SMALL and not table.gap
    lopsided = suspect and abs(values - values.T).max() > 0
    certain = asked or (no_graph and is_complex)
    likely = no_graph and (scaled or lopsided or 2 * unit.sum() > height)
    if certain or likely:
        _refuse_gap(table)
        return Claim.CERTAIN if certain else Claim.LIKELY
    return Claim.POSSIBLE if unit.all() and not table.gap else Claim.NONE


def may_be_covariance(table: Table) -> bool:
    """Whether a graph's table is symmetric, and has a diagonal that a graph would lose."""
    values = table.values
    if values.shape[0] != values.shape[1] or not _has_diagonal(table):
        return False
    values = values * 1.0
    entries = values.data if sparse.issparse(values) else values
    is_pattern = np.isin(entries, (0, 1)).all()
    return not is_pattern and is_hermitian(values) and not _is_laplacian(table)


def _refuse_shape(table: Table, options: Options, certain: bool) -> None:
    height, width = table.values.shape
    if not sparse.issparse(table.values) and (side := orthonormal_side(table.values)):
        raise InputError(
            f"The table has orthonormal {side}, but is not square: its shape is ({height}, "
            f"{width}). {SOME_COLUMNS}"
        )
    if certain:
        of_samples = " If its rows are samples, save their covariance instead."
        advice = of_samples if options.kind == "symmetric" else ""
        raise InputError(f"The matrix must be square; its shape is ({height}, {width}).{advice}")


def _refuse_gap(table: Table) -> None:
    if table.gap:
        raise InputError(f"{table.gap} A matrix needs a number in every cell.")


def _is_to_diagonalise(table: Table) -> bool:
    """Of a square that is no graph. A real one with no diagonal is likelier a signed network."""
    values = aligned(table).values
    values = values if sparse.issparse(values) else np.nan_to_num(values, posinf=0, neginf=0)
    if not (_has_diagonal(aligned(table)) or values.dtype.kind == "c") or not is_hermitian(values):
        return False
    return not _is_reflection((values.toarray() if sparse.issparse(values) else values) * 1.0)


def _is_reflection(values: np.ndarray) -> bool:
    """Whether a symmetric matrix is also orthogonal, roughly or up to a scale, as Hadamard's is.

    A weak correlation is nearly orthogonal too, but has no negative eigenvalue to lower its trace.
    """
    lengths = np.linalg.norm(values, axis=0)
    if np.ptp(lengths) > _NEARLY_UNIT * lengths.max() or largest_cosine(values) > _NEARLY_UNIT:
        return False
    return bool(abs(values.trace()) < lengths.sum() - lengths.mean())


def _has_diagonal(table: Table) -> bool:
    return bool(2 * np.count_nonzero(table.values.diagonal()) > table.values.shape[0])


def _is_laplacian(table: Table) -> bool:
    if table.values.diagonal().real.min() < 0:  # as in nearly every orthogonal matrix
        return False
    entries = sparse.coo_array(table.values.real * 1.0)
    return is_laplacian(entries.row, entries.col, entries.data)
