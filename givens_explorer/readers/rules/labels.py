"""Which of a table's row labels and column labels are the same nodes."""

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...core.errors import keyword
from ..doubts import Decision
from ..records import sides
from ..table.numerals import to_float, to_integer


class Labelled(NamedTuple):
    rows: list[Any]
    columns: list[Any]
    values: np.ndarray
    bipartite: bool = False  # whether the caller has said so

    @property
    def is_square(self) -> bool:
        return len(self.rows) == len(self.columns)

    @property
    def is_hollow(self) -> bool:
        return not np.nan_to_num(self.values.diagonal()).any()

    @property
    def is_symmetric(self) -> bool:
        return self.is_square and np.array_equal(self.values, self.values.T, equal_nan=True)

    @property
    def shares_labels(self) -> bool:
        return not set(self.rows).isdisjoint(self.columns)


Matched = Decision[tuple[list[Any], list[Any]]]
"""The nodes of the rows, and those of the columns."""

Rule = Callable[[Labelled], Matched | None]


def match_labels(table: Labelled, rules: Sequence[Rule]) -> Matched:
    """By the first rule that applies, of `IN_TEXT` or `IN_FRAMES`."""
    for rule in _same_labels, *rules:
        if matched := rule(table):
            return matched
    doubt = "The rows and the columns have different labels; each label is one node."
    differ = table.shares_labels and set(table.rows) != set(table.columns)
    return Decision((table.rows, table.columns), [doubt] if differ else [])


def same_nodes(rows: list[str], columns: list[str]) -> bool:
    """Whether the labels agree, allowing for R, which makes 1 into X1 or V1 and a b into a.b."""

    def plain(label: str) -> str:
        return re.sub(r"^[xv](?=\d)|\W|_", "", label.lower())

    return set(rows) == set(columns) or list(map(plain, rows)) == list(map(plain, columns))


def _same_labels(table: Labelled) -> Matched | None:
    """In any order. A DataFrame read from CSV has the number 1 in its index, and "1" above."""
    spelled = {str(label): label for label in table.rows}
    if table.is_square and spelled.keys() == set(map(str, table.columns)):
        return Decision((table.rows, [spelled[str(label)] for label in table.columns]))
    return None


def _respelled_columns(table: Labelled) -> Matched | None:
    alike = table.is_square and same_nodes([*map(str, table.rows)], [*map(str, table.columns)])
    return Decision((table.rows, table.rows)) if alike else None


def _two_numbered_sides(table: Labelled) -> Matched | None:
    if table.is_square or None in map(to_float, table.rows + table.columns):
        return None
    return Decision(sides(table.rows, table.columns))


def _columns_named_by_r(table: Labelled) -> Matched | None:
    named = table.is_square and all(re.fullmatch(r"[VX]\d+", label) for label in table.columns)
    return Decision((table.rows, table.rows)) if named else None


def _saved_index(table: Labelled) -> Matched | None:
    """The rows are counted, from 0 by pandas or from 1 by R."""
    counted = [to_integer(label) for label in table.rows]
    indexed = table.is_square and (_counts(counted) or _counts(counted, 1)) and table.is_hollow
    return Decision((table.columns, table.columns)) if indexed else None


def _saved_column_numbers(table: Labelled) -> Matched | None:
    counted = table.columns == [str(k) for k in range(len(table.rows))]
    return Decision((table.rows, table.rows)) if counted and not table.shares_labels else None


def _default_index(table: Labelled) -> Matched | None:
    if _counts(table.rows) and table.is_square:
        return Decision((table.columns, table.columns))
    if _counts(table.rows) and table.shares_labels:
        return Decision(sides(table.rows, table.columns))
    return None


def _default_columns(table: Labelled) -> Matched | None:
    unnamed = table.is_square and _counts(table.columns)
    return Decision((table.rows, table.rows)) if unnamed else None


def _adjacency_under_other_names(table: Labelled) -> Matched | None:
    if table.bipartite or table.shares_labels or not (table.is_symmetric and table.is_hollow):
        return None
    doubt = "Read the columns as the same nodes as the rows. If not, use "
    return Decision((table.rows, table.rows), [doubt + keyword("format", "bipartite") + "."])


def _counts(labels: list[Any], first: int = 0) -> bool:
    return labels == list(range(first, first + len(labels)))


# In a DataFrame a default index is known by its type. In text it can only be guessed.
IN_FRAMES = _default_index, _default_columns, _respelled_columns, _adjacency_under_other_names
IN_TEXT = (
    _two_numbered_sides,
    _respelled_columns,
    _columns_named_by_r,
    _saved_index,
    _saved_column_numbers,
)
