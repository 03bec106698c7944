"""Edges as two rows of node numbers, in an array, a DataFrame, JSON or text."""

from collections.abc import Sequence

import numpy as np

from ...core.checks import check_nodes
from ..doubts import adopt
from ..options import Options
from ..records import Records, expect_records
from ..rules.edge_index import find_edge_index


def parse(rows: Sequence[Sequence[object]] | np.ndarray, options: Options) -> Records | None:
    """The edges, if these rows are an edge index, and the caller has not said what they are."""
    told = options.format in ("edgelist", "table", "bipartite") or options.names_columns
    if len(rows) != 2 or told or options.header or options.wants_matrix:
        return None
    expect_records(len(rows[0]))
    try:
        values = np.array(rows, float)
    except (TypeError, ValueError):
        return None
    return records_of(values, options) if adopt(find_edge_index(values)) else None


def records_of(values: np.ndarray, options: Options) -> Records:
    expect_records(values.shape[1])
    ids, ends = np.unique(values.astype(np.int64), return_inverse=True)
    check_nodes(len(ids), options.max_dimension)
    records = Records(ids={id: k for k, id in enumerate(ids.tolist())}, directed=True)
    records.sources, records.targets = ends.reshape(2, -1)
    records.weights = np.ones(values.shape[1])
    options.account.details.append("with sources and targets as its two rows")
    return records
