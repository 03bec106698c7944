"""What a parser hands back: edge records, or a table that may be a graph or a matrix."""

import math
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal
from unicodedata import normalize

import networkx as nx
import numpy as np
from scipy import sparse

from ..core.checks import check_dimension, check_nodes
from ..core.errors import InputError, keyword, note
from .options import Options
from .simple_graph import simple_edges
from .source.meter import PACE, expect, paced
from .table.cells import MISSING, is_failed
from .table.numerals import to_float, to_integer
from .wording import counted, shown

_RECORD_BYTES = 130  # while repeats are merged
_NODE_BYTES, _EDGE_BYTES = 700, 400  # mostly networkx's dictionaries

PATTERN_ONLY = "To read the pattern alone, use " + keyword("weighted", False) + "."
MAY_BE_EDGES = "Read as a table. If each row is an edge, use " + keyword("format", "edgelist") + "."
_SIGNED = (
    "Use "
    + keyword("negative", "drop")
    + " to leave such edges out, or "
    + keyword("negative", "abs")
    + " to take their size. "
    + PATTERN_ONLY
)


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

    def graph(self, options: Options, ascending: bool = True) -> nx.Graph:
        """The simple graph, with its nodes in their documented order."""
        if not self.ids:
            raise InputError("The file has no nodes.")
        expect_nodes(len(self.ids))
        expect_records(len(self.sources))
        ids = _numeric_ids(list(self.ids), self.spelling) or list(self.ids)
        order = sorted(set(ids)) if ascending and all(type(id) is int for id in ids) else ids
        check_nodes(len(order), options.max_dimension)
        row_of = {id: row for row, id in enumerate(order)}
        rows = np.array([row_of[id] for id in ids])
        names = {rows[k]: label for k, label in self.labels.items()}
        nodes = [names.get(row, str(id)) for row, id in enumerate(order)]
        if names and len(set(nodes)) < len(nodes):
            note("Some node labels repeat, so the nodes are named by their ids.")
            nodes = order
        elif nodes == [str(id) for id in order]:
            nodes = order
        if failed := next((id for id in ids if isinstance(id, str) and is_failed(id)), None):
            raise InputError(f"A node is called {shown(failed)}, where a formula failed. Mend it.")
        _note_lookalikes(nodes)
        upper = simple_edges(
            nodes,
            rows[np.asarray(self.sources, int)],
            rows[np.asarray(self.targets, int)],
            self._numbers(options),
            directed=self.directed,
            remedy=lambda weight: _SIGNED if weight < 0 else PATTERN_ONLY,
            place=self._place,
        )
        expect("edges", _EDGE_BYTES * upper.nnz)
        graph = nx.Graph()
        graph.add_nodes_from(nodes)
        if len(self.positions) == len(ids):
            for k, position in self.positions.items():
                graph.nodes[nodes[rows[k]]]["pos"] = position
        ends = [[nodes[k] for k in index.tolist()] for index in upper.coords]
        if (upper.data == 1).all():
            graph.add_edges_from(paced(zip(*ends, strict=True)))
        else:
            graph.add_weighted_edges_from(paced(zip(*ends, upper.data.tolist(), strict=True)))
        return graph

    def _place(self, k: int) -> str:
        return f"Line {self.lines[k]}: " if len(self.lines) and self.lines[k] else ""

    def _numbers(self, options: Options) -> np.ndarray:
        """The weights under the caller's choices, with 0 for no edge."""
        weighted = options.weighted and options.weight is not False
        weights = self._parsed(weighted) if isinstance(self.weights, list) else self.weights
        if weights.dtype.kind == "c":
            if weighted and weights.imag.any():
                raise InputError("The entries are complex. " + PATTERN_ONLY)
            weights = weights.real if weighted else np.abs(weights)
        between = np.not_equal(self.sources, self.targets)
        for lost, what in (weights == 0, "weight 0"), (np.isnan(weights) & weighted, "no weight"):
            if (lost := lost & between).any():
                entries = counted(int(lost.sum()), "edge")
                note(f"{self._place(int(lost.argmax()))}Left out {entries} with {what}.")
        if options.negative != "refuse" and (count := int((between & (weights < 0)).sum())):
            dropped = options.negative == "drop"
            weights = np.maximum(weights, 0) if dropped else np.abs(weights.astype(float))
            action = "dropping" if dropped else "taking the size of"
            options.account.details.append(f"{action} {counted(count, 'negative weight')}")
        return np.where(np.isnan(weights), 0, weights) if weighted else weights != 0

    def _parsed(self, weighted: bool) -> np.ndarray:
        weights = np.ones(len(self.weights))
        for k, weight in enumerate(paced(self.weights)):
            if weight is None:
                continue
            if (number := to_float(str(weight))) is not None:
                weights[k] = number
            elif str(weight).lower() in MISSING:
                weights[k] = np.nan
            elif weighted:
                raise InputError(
                    f"{self._place(k)}The weight {shown(weight)} is not a number. " + PATTERN_ONLY
                )
        return weights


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
    spelling: Literal["strict", "exact"] = "strict"

    def records(self, options: Options) -> Records:
        """The table as an adjacency matrix, whose rows and columns may be two sets of nodes."""
        height, width = self.values.shape
        check_size(height, width, options)
        rows = self.row_labels or range(self.first_id, self.first_id + height)
        columns = self.column_labels or rows
        if height != width and not self.column_labels:
            rows, columns = sides(rows, range(self.first_id, self.first_id + width))
        elif options.format == "bipartite" and not set(rows).isdisjoint(columns):
            rows, columns = sides(rows, columns)
        for labels in rows, columns:
            seen = set()
            for label in labels:
                if label in seen:
                    raise InputError(f"The label {shown(label)} is used twice. Rename one node.")
                seen.add(label)
        records = Records(directed=not set(rows).isdisjoint(columns), spelling=self.spelling)
        if not records.directed and options.format != "bipartite":
            note("Read as a bipartite graph: the rows and the columns are different nodes.")
        narrow_text = self.row_lines and width <= 4 and options.format is None
        if narrow_text and (not records.directed or self.values.diagonal().any()):
            note(MAY_BE_EDGES)
        row_nodes, column_nodes = (
            np.array([records.node(label) for label in labels]) for labels in (rows, columns)
        )
        if self.coordinates is not None:
            for label, (x, y) in zip(rows, self.coordinates[:, :2].tolist(), strict=True):
                records.node(label, None, x, y)
        if sparse.issparse(self.values):
            (i, j), records.weights = self.values.coords, self.values.data
        else:
            expect_records(int(np.count_nonzero(self.values)))
            i, j = self.values.nonzero()
            records.weights = self.values[i, j]
        if (gaps := np.isnan(records.weights)).any():
            note("Read NaN as no edge.")
            i, j, records.weights = i[~gaps], j[~gaps], records.weights[~gaps]
        records.sources, records.targets = row_nodes[i], column_nodes[j]
        records.lines = np.array(self.row_lines)[i] if self.row_lines else self.entry_lines
        if gaps.any() and len(self.entry_lines):
            records.lines = np.array(self.entry_lines)[~gaps]
        return records


def expect_records(count: int) -> None:
    expect("records", _RECORD_BYTES * count)


def expect_nodes(count: int) -> None:
    expect("nodes", _NODE_BYTES * count)


def check_size(height: int, width: int, options: Options) -> None:
    """Refuse a table's shape before its entries are read."""
    if height != width and options.kind == "matrix" and height + width > options.max_dimension:
        raise InputError(f"The matrix must be square; its shape is ({height}, {width}).")
    if min(height, width) < 1:
        raise InputError(f"The table is empty; its shape is ({height}, {width}).")
    check = check_dimension if options.kind == "matrix" else check_nodes
    check(height if height == width else height + width, options.max_dimension)


def sides(left: Sequence[Any], right: Sequence[Any]) -> tuple[list[str], list[str]]:
    """Distinct names for the two sides of a bipartite graph, which may share their ids."""
    return [f"left {id}" for id in left], [f"right {id}" for id in right]


def check_count(ids: Collection[str], limit: int) -> None:
    """Refuse a part of a file that has too many nodes already, however it spells their numbers."""
    nodes = {id if (n := to_integer(id)) is None else n for id in ids if id.lower() not in MISSING}
    check_nodes(max(len(nodes), 1), limit, so_far=True)


def _note_lookalikes(nodes: list[Any]) -> None:
    first: dict[str, str] = {}
    for name in (node for node in nodes if isinstance(node, str) and len(node) > 1):
        other = first.setdefault(normalize("NFKC", name).casefold().strip(" ."), name)
        if other != name:
            note(f"Names as alike as {shown(other)} and {shown(name)} are different nodes.")
            return


def _numeric_ids(ids: list[Any], spelling: str) -> list[Any] | None:
    """The ids as integers if they all are, unless that would confuse 007 with 7."""
    numbers = [to_integer(id) if isinstance(id, str) else id for id in ids]
    if spelling == "exact" or None in numbers:
        return None
    if len(set(numbers)) == len(ids):
        return numbers
    if spelling != "loose" or any(re.match(r"0\d", str(id)) for id in ids):
        return None
    first: dict[Any, str] = {}
    pairs = ((first.setdefault(n, id), id) for n, id in zip(numbers, ids, strict=True))
    one, other = next(pair for pair in pairs if pair[0] != pair[1])
    note(f"Read ids such as {shown(one)} and {shown(other)} as one node.")
    return numbers
