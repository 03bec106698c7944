"""Whether a table of numbers is the matrix itself, or a graph's adjacency."""

from enum import Enum, auto

import numpy as np
from scipy import sparse

from ...core.errors import InputError
from ..options import Options
from ..records import Table
from .quantities import is_laplacian

_ROUNDING = 0.01  # in an inner product
_NEARLY_UNIT = 0.1  # how far from 1 a column's squared length may be
_SAME_LENGTH = 1.001  # the ratio of two columns' squared lengths
_SMALL = 1000  # rows, up to which the distance from an orthogonal matrix is quick to find


class Claim(Enum):
    """How strongly a table asks to be a matrix."""

    NONE = auto()
    POSSIBLE = auto()  # if it is not orthogonal after all, it is a graph
    LIKELY = auto()  # its negative entries would be refused in a graph
    CERTAIN = auto()


def claim_to_be_matrix(table: Table, options: Options) -> Claim:
    """A cheap test, which spares nearly every adjacency matrix the O(d³) one."""
    values, (height, width) = table.values, table.values.shape
    asked = options.kind == "matrix"
    for_graphs = options.negative != "refuse" or options.format == "bipartite" or options.distances
    if options.kind == "graph" or (for_graphs and not asked):
        return Claim.NONE
    # With a negative or complex weight it is no graph either, so the matrix's fault is the news.
    is_complex = values.dtype.kind == "c" and abs(values.imag).max() > 0
    no_graph = options.weighted and (is_complex or (values.real < 0).sum() > 0)
    if height != width:
        side = (asked or no_graph) and not sparse.issparse(values) and orthonormal_side(values)
        if side:
            raise InputError(
                f"The table has orthonormal {side}, but is not square: its shape is ({height}, "
                f"{width}). Save the whole basis, or complete it with scipy.linalg.null_space. "
                "To prepare the state of these orbitals, call givens_explorer.slater in Python."
            )
        if asked or (no_graph and is_complex):
            raise InputError(f"The matrix must be square; its shape is ({height}, {width}).")
        return Claim.NONE
    if no_graph and not (asked or is_complex) and _is_laplacian(table):
        return Claim.NONE
    lengths = np.ravel((abs(values * 1.0) ** 2).sum(axis=0))
    unit = abs(lengths - 1) < _NEARLY_UNIT
    scaled = lengths.max() < _SAME_LENGTH * lengths.min()
    suspect = no_graph and height <= _SMALL and not table.gap
    lopsided = suspect and abs(values - values.T).max() > 0
    certain = asked or (no_graph and is_complex)
    likely = no_graph and (scaled or lopsided or 2 * unit.sum() > height)
    if table.gap and (certain or likely):
        raise InputError(f"{table.gap} A matrix needs a number in every cell.")
    if certain or likely:
        return Claim.CERTAIN if certain else Claim.LIKELY
    return Claim.POSSIBLE if unit.all() and not table.gap else Claim.NONE


def _is_laplacian(table: Table) -> bool:
    if table.values.diagonal().real.min() < 0:  # as in nearly every orthogonal matrix
        return False
    entries = sparse.coo_array(table.values.real * 1.0)
    return is_laplacian(entries.row, entries.col, entries.data)


def orthonormal_side(values: np.ndarray) -> str | None:
    """Whether the "columns" or the "rows" of a table that is not square are orthonormal."""
    upright = len(values) > values.shape[1]
    tall = (values if upright else values.T).astype(complex)
    lengths = (abs(tall) ** 2).sum(axis=0)
    if tall.shape[0] == tall.shape[1] or not np.allclose(lengths, 1, atol=_ROUNDING):
        return None
    if not np.allclose(tall.conj().T @ tall, np.eye(tall.shape[1]), atol=_ROUNDING):
        return None
    return "columns" if upright else "rows"
