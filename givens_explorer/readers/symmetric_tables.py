"""A labelled table as a symmetric matrix, whose rows and columns are the same variables."""

from typing import Any

from ..core.errors import note
from ..core.repairs import symmetric_array
from ..core.symmetric import SymmetricMatrix
from .records import Table, aligned
from .wording import listed


def symmetric_matrix(table: Table, max_dimension: int) -> SymmetricMatrix:
    labels = _labels(table)
    return SymmetricMatrix(symmetric_array(aligned(table).values, max_dimension), labels)


def _labels(table: Table) -> tuple[Any, ...] | None:
    rows, columns = list(table.row_labels or ()), list(table.column_labels or ())
    if _only_count(rows) and columns and not _only_count(columns):
        rows = columns
    elif not _only_count(columns) and set(rows) & set(columns) and set(rows) != set(columns):
        strays = [label for label in columns if label not in set(rows)]
        if strays:
            note(f"Took the columns by position, since no row has the labels {listed(strays)}.")
    if len(set(rows)) < len(rows):
        note("Some labels repeat, so the rows are known by their positions alone.")
        return None
    return tuple(rows) or None


def _only_count(labels: list[Any]) -> bool:
    """As a saved index does, from 0 or 1."""
    texts = list(map(str, labels))
    return any(texts == [str(k + first) for k in range(len(texts))] for first in (0, 1))
