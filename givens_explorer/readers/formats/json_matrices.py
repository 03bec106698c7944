"""A matrix in JSON by its columns or as records, as pandas writes one."""

from typing import Any

import numpy as np

from ...core.causes import is_hermitian
from ...core.errors import note
from ..options import Options
from ..records import Table, check_size
from ..source.meter import paced

_BY_COLUMNS = (
    "Read each outer key as a column, as pandas writes by default. If they are rows, the matrix "
    "is transposed: save it with orient='split' instead."
)


def parse(value: Any, options: Options) -> Table | None:
    """The table, if it is a full square of numbers that lists no edges or neighbours."""
    by_columns = isinstance(value, dict)
    if by_columns:
        value = {key: value[key] for key in _in_order(value)}
    lines = list(value.values()) if by_columns else value
    if not isinstance(lines, list) or len(lines) < 2 or options.says_edges:
        return None
    if (keys := _common_keys(lines)) is None or (not by_columns and isinstance(lines[0], list)):
        return None
    cells = [[line[key] for key in keys] for line in paced(lines)]
    if not all(isinstance(cell, int | float | None) for line in paced(cells) for cell in line):
        return None
    values, names = np.array(cells, float), list(map(str, keys))
    is_named = isinstance(lines[0], dict)
    if not options.wants_matrix and _may_be_a_graph(np.nan_to_num(values), by_columns and is_named):
        return None
    check_size(len(values), len(values), options)
    options.account.format = "a table in JSON"
    if not by_columns:
        return Table(values, names, names)
    if not is_hermitian(values):
        note(_BY_COLUMNS)
    return Table(values.T, names if is_named else list(value), list(value))


def _common_keys(lines: list[Any]) -> list[Any] | None:
    """Those of each line, or its positions, if they are as many as the lines."""
    if not all(isinstance(line, dict | list) and len(line) == len(lines) for line in lines):
        return None
    if all(isinstance(line, list) for line in lines):
        return list(range(len(lines)))
    same = all(isinstance(line, dict) and line.keys() == lines[0].keys() for line in lines)
    return _in_order(lines[0]) if same else None


def _in_order(line: dict[str, Any]) -> list[str]:
    """Its keys. Some writers sort them as text, which would put position 10 before position 2."""
    positions = list(map(str, range(len(line))))
    return positions if set(positions) == line.keys() else list(line)


def _may_be_a_graph(values: np.ndarray, has_weights: bool) -> bool:
    """Each node's weighted neighbours, or else lists and records that hold nodes' numbers."""
    if has_weights:
        return bool(values.min() >= 0 and not values.diagonal().any())
    are_nodes = (values >= 0) & (values % 1 == 0)
    return bool(are_nodes.all(axis=0).sum() >= 2 or are_nodes.all(axis=1).sum() >= 2)
