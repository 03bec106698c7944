"""What a parser hands back: edge records, or a table that may be a graph or a matrix."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from ..core.checks import check_dimension, check_nodes
from ..core.errors import InputError, keyword, note
from ..core.plurals import counted
from .options import Options
from .source.meter import PACE, expect
from .table.cells import MISSING
from .table.numerals import to_float, to_integer

_RECORD_BYTES = 130  # while repeats are merged
_NODE_BYTES = 700  # mostly networkx's dictionaries

PATTERN_ONLY = "To read the edges without their weights, use " + keyword("weighted", False) + "."
MAY_BE_EDGES = "Read as a table. If each row is an edge, use " + keyword("format", "edgelist") + "."


@dataclass
class Records:
    """Nodes and edges as a file lists them. A weight is a number, its text, or None for 1.

    Ids that all spell whole numbers become those. A `loose` spelling lets 1 and 1.0 be one node,
    as in a column that pandas has made floats of. Ids of an `exact` one stay as they are.
    """

    directed: bool = False
    limit: float = math.inf  # of the nodes
    spelling: Literal["loose", "strict", "exact"] = "strict"
    ids: dict[Any, int] = field(default_factory=dict)
    labels: dict[int, str] = field(default_factory=dict)
    positions: dict[int, tuple[float, float]] = field(default_factory=dict)
    sources: Any = field(default_factory=list)
    targets: Any = field(default_factory=list)
    weights: Any = field(default_factory=list)
    lines: Any = field(default_factory=list)  # each edge's, or 0 where the file has none
    from_table: bool = False
    quantity: str = ""  # what the file calls a table's numbers

    def node(self, id: Any, label: str | None = None, x: Any = None, y: Any = None) -> int:
        """Declare a node, and return its place in the file's order."""
        k = self.ids.setdefault(id, len(self.ids))
        if k >= self.limit:
            check_nodes(k + 1, int(self.limit), so_far=True)
        if k % PACE == 0 and k == len(self.ids) - 1:
            expect_nodes(k)
        if label:
            self.labels[k] = label
        if x is not None and y is not None:
            across, up = to_float(str(x)), to_float(str(y))
            if across is not None and up is not None and math.isfinite(across + up):
                self.positions[k] = across, up
        return k

    def edge(self, source: Any, target: Any, weight: Any, line: int) -> None:
        """Add one record, and any end of it that is new."""
        self.sources.append(self.node(source))
        self.targets.append(self.node(target))
        self.weights.append(weight)
        self.lines.append(line)
        if len(self.lines) % PACE == 0:
            expect_records(len(self.lines))

    def note_undeclared(self, declared: int) -> None:
        """Say so if the edges have added nodes to the `declared` ones."""
        if added := len(self.ids) - declared:
            note(f"Added {counted(added, 'node')} that only the edges mention.")

    def separate_sides(self) -> None:
        """Make the sources and the targets different nodes: left, then right, ascending."""
        ids, ends = list(self.ids), (self.sources, self.targets)
        orders = [
            sorted(
                np.unique(end).tolist(), key=lambda k: (to_integer(str(ids[k])) or 0, str(ids[k]))
            )
            for end in ends
        ]
        left, right = sides(*([ids[k] for k in order] for order in orders))
        self.ids = {name: k for k, name in enumerate(left + right)}
        place = np.zeros((2, len(ids)), int)
        place[0, orders[0]], place[1, orders[1]] = np.split(np.arange(len(self.ids)), [len(left)])
        self.sources, self.targets = place[0, ends[0]], place[1, ends[1]]


@dataclass
class Table:
    """A dense or COO array of numbers. `gap` tells where an empty cell was read as 0."""

    values: Any
    row_labels: Sequence[Any] | None = None
    column_labels: Sequence[Any] | None = None
    first_id: int = 0
    coordinates: np.ndarray | None = None
    row_lines: Sequence[int] | None = None
    entry_lines: Sequence[int] = ()
    gap: str = ""
    corner: str = ""  # the label above the rows' labels
    spelling: Literal["strict", "exact"] = "strict"


def aligned(table: Table) -> Table:
    """With its columns in the order of its rows, if the two have the same labels."""
    rows, columns = table.row_labels, table.column_labels
    if not rows or not columns or list(rows) == list(columns):
        return table
    if set(rows) != set(columns) or len(set(rows)) < len(rows):
        return table
    place = {label: k for k, label in enumerate(columns)}
    order = [place[label] for label in rows]
    return replace(table, values=table.values[:, order], column_labels=rows)


def expect_records(count: int) -> None:
    expect("records", _RECORD_BYTES * count)


def expect_nodes(count: int) -> None:
    expect("nodes", _NODE_BYTES * count)


def check_size(height: int, width: int, options: Options) -> None:
    """Refuse a table's shape before its entries are read."""
    if height != width and options.wants_matrix and height + width > options.max_dimension:
        raise InputError(f"The matrix must be square; its shape is ({height}, {width}).")
    if min(height, width) < 1:
        raise InputError(f"The table is empty; its shape is ({height}, {width}).")
    check = check_dimension if options.wants_matrix else check_nodes
    check(height if height == width else height + width, options.max_dimension)


def sides(left: Sequence[Any], right: Sequence[Any]) -> tuple[list[str], list[str]]:
    """Distinct names for the two sides of a bipartite graph, which may share their ids."""
    return [f"left {id}" for id in left], [f"right {id}" for id in right]


def check_count(ids: Collection[str], limit: int) -> None:
    """Refuse a part of a file that has too many nodes already, however it spells their numbers."""
    nodes = {id if (n := to_integer(id)) is None else n for id in ids if id.lower() not in MISSING}
    check_nodes(max(len(nodes), 1), limit, so_far=True)
