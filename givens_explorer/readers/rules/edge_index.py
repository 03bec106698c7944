"""Two rows of node numbers, as in PyTorch Geometric's edge_index: sources above targets."""

import numpy as np

from ...core.errors import keyword
from ..doubts import Decision
from .layout import WIDEST_LIST

READ_SO = "Read the two rows as the edges' sources and targets, as in edge_index."
_LARGEST_ID = 2**53


def are_node_numbers(values: np.ndarray) -> bool:
    if values.dtype.kind not in "iuf":
        return False
    with np.errstate(invalid="ignore"):
        return bool(((values % 1 == 0) & (values >= 0) & (values < _LARGEST_ID)).all())


def may_be_edge_index(values: np.ndarray) -> bool:
    """Zeros and ones alone are more likely a table."""
    fits = values.ndim == 2 and len(values) == 2 and values.shape[1] > 2
    return fits and are_node_numbers(values) and bool(values.max() > 1)


def find_edge_index(values: np.ndarray) -> Decision[bool]:
    """Two short rows may as well be two edges with their weights."""
    if not may_be_edge_index(values):
        return Decision(False)
    sources, targets = values
    if len(sources) > WIDEST_LIST or _lists_both_ways(sources, targets):
        advice = " If each row is an edge, use " + keyword("format", "edgelist") + "."
        return Decision(True, [READ_SO + advice])
    has_no_gap = len(np.unique(values)) == values.max() + 1
    doubt = (
        "Read each of the two rows as an edge. If they are the edges' sources and targets, as in "
        "edge_index, transpose them."
    )
    return Decision(False, [doubt] if has_no_gap and (sources != targets).all() else [])


def _lists_both_ways(sources: np.ndarray, targets: np.ndarray) -> bool:
    arcs = list(zip(sources.tolist(), targets.tolist(), strict=True))
    return all(u != v and (v, u) in arcs for u, v in arcs)
