"""What the player is told of a graph: its nodes' names and places, and its edges."""

from typing import Any

import numpy as np
from scipy import sparse

from ...core.problem import Problem
from ..widgets.graph_layout import node_positions
from .wire import Entry

_MOST_EDGES = 60_000  # past this, only a sample is sent, and the player counts no paths
_LONGEST_NAME = 60  # characters


def names_of(problem: Problem) -> list[str] | None:
    """The rows' names, unless they are only their numbers."""
    names = [str(label) for label in problem.labels or ()]
    if all(name == str(row) for row, name in enumerate(names)):
        return None
    return [name if len(name) <= _LONGEST_NAME else f"{name[:_LONGEST_NAME]}…" for name in names]


def layout_bytes(laplacian: Any) -> int:
    """About the most that the names and the layout pack into."""
    return (8 + _LONGEST_NAME) * laplacian.shape[0] + 4 * min(laplacian.nnz // 2, _MOST_EDGES)


def layout_entry(laplacian: Any, graph: Any) -> Entry:
    """The edges are shuffled, so that any first few are a fair sample."""
    ends = np.column_stack(sparse.triu(laplacian, 1).nonzero())
    sample = np.random.default_rng(0).choice(len(ends), min(len(ends), _MOST_EDGES), replace=False)
    return {
        "type": "layout",
        "positions": node_positions(laplacian, graph),
        "edges": ends[sample],
        "whole": len(ends) <= _MOST_EDGES,
    }
