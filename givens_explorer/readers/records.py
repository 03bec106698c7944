"""What a parser hands back: edge records, or a table that may be a graph or a matrix."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse

from ..core.checks import check_dimension
from ..core.errors import InputError, keyword, note
from .simple_graph import simple_edges
from .text import shown, to_float, to_integer

WEIGHT_NAMES = ("weight", "weights", "value", "w", "strength", "count")
PATTERN_ONLY = "To read the pattern alone, use " + keyword("weighted", False) + "."


@dataclass(frozen=True)
class Options:
    """The caller's choices."""

    kind: str | None
    weighted: bool
    max_dimension: int


@dataclass
class Records:
    """Nodes and edges as a file lists them. A weight is a number, its text, or None for 1."""

    directed: bool = False
    ids: dict[Any, int] = field(default_factory=dict)
    labels: dict[int, str] = field(default_factory=dict)
    positions: dict[int, tuple[float, float]] = field(default_factory=dict)
    sources: Any = field(default_factory=list)
    targets: Any = field(default_factory=list)
    weights: Any = field(default_factory=list)
    lines: Any = field(default_factory=list)

    def node(self, id: Any, label: str | None = None, x: Any = None, y: Any = None) -> int:
        """Declare a node, and return its place in the file's order."""
        k = self.ids.setdefault(id, len(self.ids))
        if label:
            self.labels[k] = label
        if x is not None and y is not None:
            across, up = to_float(str(x)), to_float(str(y))
            if across is not None and up is not None and math.isfinite(across + up):
                self.positions[k] = across, up
        return k

    def edge(self, source: Any, target: Any, weight: Any, line: int) -> None:
        """Add one record, and any end of it that is new."""
        self.sources.append(self.ids.setdefault(source, len(self.ids)))
        self.targets.append(self.ids.setdefault(target, len(self.ids)))
        self.weights.append(weight)
        self.lines.append(line)

    def graph(self, options: Options) -> nx.Graph:
        """The simple graph, with its nodes in their documented order."""
        if not self.ids:
            raise InputError("The file has no nodes.")
        ids = _numeric_ids(list(self.ids)) or list(self.ids)
        order = sorted(set(ids)) if isinstance(ids[0], int) else ids
        check_dimension(len(order), options.max_dimension)
        row_of = {id: row for row, id in enumerate(order)}
        rows = np.array([row_of[id] for id in ids])
        names = {rows[k]: label for k, label in self.labels.items()}
        nodes = [names.get(row, str(id)) for row, id in enumerate(order)]
        if len(set(nodes)) < len(nodes):
            note("Some node labels repeat, so the nodes are named by their ids.")
            nodes = order
        elif nodes == [str(id) for id in order]:
            nodes = order
        upper = simple_edges(
            nodes,
            rows[np.asarray(self.sources, int)],
            rows[np.asarray(self.targets, int)],
            self._numbers(options.weighted),
            directed=self.directed,
            remedy=PATTERN_ONLY,
            place=lambda k: f"Line {self.lines[k]}: " if len(self.lines) else "",
        )
        graph = nx.Graph()
        graph.add_nodes_from(nodes)
        if len(self.positions) == len(ids):
            for k, position in self.positions.items():
                graph.nodes[nodes[rows[k]]]["pos"] = position
        ends = [[nodes[k] for k in index.tolist()] for index in upper.coords]
        if (upper.data == 1).all():
            graph.add_edges_from(zip(*ends, strict=True))
        else:
            graph.add_weighted_edges_from(zip(*ends, upper.data.tolist(), strict=True))
        return graph

    def _numbers(self, weighted: bool) -> np.ndarray:
        weights = self.weights
        if isinstance(weights, list):
            weights = np.ones(len(weights))
            for k, weight in enumerate(self.weights):
                number = to_float(weight) if isinstance(weight, str) else weight
                if number is not None:
                    weights[k] = number
                elif weighted and weight is not None:
                    raise InputError(
                        f"Line {self.lines[k]}: The weight {shown(weight)} is not a number. "
                        + PATTERN_ONLY
                    )
        if weighted and weights.dtype.kind == "c":
            raise InputError(f"The entries are complex. {PATTERN_ONLY}")
        return weights if weighted else weights != 0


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

    def records(self, options: Options) -> Records:
        """The table as an adjacency matrix, whose rows and columns may be two sets of nodes."""
        height, width = self.values.shape
        check_size(height, width, options)
        rows = self.row_labels or range(self.first_id, self.first_id + height)
        columns = self.column_labels or rows
        if height != width and not self.column_labels:
            rows, columns = sides(rows, range(self.first_id, self.first_id + width))
        for labels in rows, columns:
            seen = set()
            for label in labels:
                if label in seen:
                    raise InputError(f"The label {shown(label)} is used twice. Rename one node.")
                seen.add(label)
        records = Records(directed=not set(rows).isdisjoint(columns))
        if not records.directed:
            note("Read as a bipartite graph: the rows and the columns are different nodes.")
        row_nodes, column_nodes = (
            np.array([records.node(label) for label in labels]) for labels in (rows, columns)
        )
        if self.coordinates is not None:
            for label, (x, y) in zip(rows, self.coordinates[:, :2].tolist(), strict=True):
                records.node(label, None, x, y)
        if sparse.issparse(self.values):
            (i, j), records.weights = self.values.coords, self.values.data
        else:
            i, j = self.values.nonzero()
            records.weights = self.values[i, j]
        records.sources, records.targets = row_nodes[i], column_nodes[j]
        records.lines = np.array(self.row_lines)[i] if self.row_lines else self.entry_lines
        return records


def check_size(height: int, width: int, options: Options) -> None:
    """Refuse a table's shape before its entries are read."""
    if height != width and options.kind == "matrix":
        raise InputError(f"The matrix must be square; its shape is ({height}, {width}).")
    if min(height, width) < 1:
        raise InputError(f"The table is empty; its shape is ({height}, {width}).")
    check_dimension(height if height == width else height + width, options.max_dimension)


def sides(left: Sequence[Any], right: Sequence[Any]) -> tuple[list[str], list[str]]:
    """Distinct names for the two sides of a bipartite graph, which may share their ids."""
    return [f"left {id}" for id in left], [f"right {id}" for id in right]


def _numeric_ids(ids: list[Any]) -> list[Any] | None:
    """The ids as integers if they all are, unless that would confuse 007 with 7."""
    numbers = [to_integer(id) if isinstance(id, str) else id for id in ids]
    if None in numbers:
        return None
    padded = any(re.match(r"0\d", str(id)) for id in ids)
    return None if padded and len(set(numbers)) < len(ids) else numbers
