"""From a table to edge records, and from those to a networkx graph."""

import re
from typing import Any
from unicodedata import normalize

import networkx as nx
import numpy as np
from scipy import sparse

from ..core.checks import check_nodes
from ..core.errors import InputError, keyword, note
from ..core.plurals import counted
from .options import Options
from .records import (
    MAY_BE_EDGES,
    PATTERN_ONLY,
    Records,
    Table,
    check_size,
    expect_nodes,
    expect_records,
    sides,
)
from .rules.layout import WIDEST_LIST
from .rules.quantities import FAR_IS_NEAR, LAPLACIAN, are_distances, is_laplacian, nearness
from .simple_graph import simple_edges
from .source.meter import expect, paced
from .table.cells import MISSING, is_failed
from .table.headings import is_length
from .table.numerals import to_float, to_integer
from .wording import shown

_EDGE_BYTES = 330  # mostly networkx's dictionaries
_SIGNED = (
    "Use "
    + keyword("negative", "drop")
    + " to leave such edges out, or "
    + keyword("negative", "abs")
    + " to take their size. "
    + PATTERN_ONLY
)
_ALL_NEGATIVE = (
    "No weight is positive. If this is a normalized Laplacian, give the adjacency matrix or "
    "L = D − W instead. To take the weights' size, use "
    + keyword("negative", "abs")
    + ". "
    + PATTERN_ONLY
)


def records_of(table: Table, options: Options) -> Records:
    """The table as an adjacency matrix, whose rows and columns may be two sets of nodes."""
    height, width = table.values.shape
    check_size(height, width, options)
    rows = table.row_labels or range(table.first_id, table.first_id + height)
    columns = table.column_labels or rows
    if height != width and not table.column_labels:
        rows, columns = sides(rows, range(table.first_id, table.first_id + width))
    elif options.format == "bipartite" and not set(rows).isdisjoint(columns):
        rows, columns = sides(rows, columns)
    for labels in rows, columns:
        seen = set()
        for label in labels:
            if label in seen:
                raise InputError(f"The label {shown(label)} is used twice. Rename one node.")
            seen.add(label)
    records = Records(directed=not set(rows).isdisjoint(columns), spelling=table.spelling)
    records.from_table = True
    records.quantity = table.corner or options.account.roles.get("variable", "")
    if not records.directed and options.format != "bipartite":
        note("Read as a bipartite graph: the rows and the columns are different nodes.")
    is_odd = not records.directed or table.values.diagonal().any()
    if is_odd and options.format is None and _could_list_edges(table):
        note(MAY_BE_EDGES)
    row_nodes, column_nodes = (
        np.array([records.node(label) for label in labels]) for labels in (rows, columns)
    )
    if table.coordinates is not None:
        for label, (x, y) in zip(rows, table.coordinates[:, :2].tolist(), strict=True):
            records.node(label, None, x, y)
    if sparse.issparse(table.values):
        (i, j), records.weights = table.values.coords, table.values.data
    else:
        expect_records(int(np.count_nonzero(table.values)))
        i, j = table.values.nonzero()
        records.weights = table.values[i, j]
    if (gaps := np.isnan(records.weights)).any():
        note("Read NaN as no edge.")
        i, j, records.weights = i[~gaps], j[~gaps], records.weights[~gaps]
    records.sources, records.targets = row_nodes[i], column_nodes[j]
    records.lines = np.array(table.row_lines)[i] if table.row_lines else table.entry_lines
    if gaps.any() and len(table.entry_lines):
        records.lines = np.array(table.entry_lines)[~gaps]
    return records


def _could_list_edges(table: Table) -> bool:
    """Whether it is narrow text, and its first two columns could be nodes' numbers."""
    if not (table.row_lines and table.values.shape[1] <= WIDEST_LIST):
        return False
    ends = np.nan_to_num(table.values[:, :2].real)
    return not ((ends < 0).any() or (ends % 1).any())


def graph_of(records: Records, options: Options, ascending: bool = True) -> nx.Graph:
    """The simple graph, with its nodes in their documented order."""
    if not records.ids:
        raise InputError("The file has no nodes.")
    expect_nodes(len(records.ids))
    expect_records(len(records.sources))
    ids = _numeric_ids(list(records.ids), records.spelling) or list(records.ids)
    order = sorted(set(ids)) if ascending and all(type(id) is int for id in ids) else ids
    check_nodes(len(order), options.max_dimension)
    row_of = {id: row for row, id in enumerate(order)}
    rows = np.array([row_of[id] for id in ids], np.intc)
    names = {rows[k]: label for k, label in records.labels.items()}
    nodes = [names.get(row, str(id)) for row, id in enumerate(order)]
    if names and len(set(nodes)) < len(nodes):
        note("Some node labels repeat, so the nodes are named by their ids.")
        nodes = order
    elif nodes == [str(id) for id in order]:
        nodes = order
    if failed := next((id for id in ids if isinstance(id, str) and is_failed(id)), None):
        raise InputError(f"A node is called {shown(failed)}, where a formula failed. Mend it.")
    _note_lookalikes(nodes)
    sources = rows[np.asarray(records.sources, int)]
    targets = rows[np.asarray(records.targets, int)]
    weights = _weights(records, sources, targets, options)
    signed = _SIGNED if (weights[sources != targets] > 0).any() else _ALL_NEGATIVE
    upper = simple_edges(
        nodes,
        sources,
        targets,
        weights,
        directed=records.directed,
        remedy=lambda weight: signed if weight < 0 else PATTERN_ONLY,
        place=lambda k: _place(records, k),
    )
    if records.from_table and not options.distances and _holds_lengths(records, upper):
        note("The table looks like one of distances. " + FAR_IS_NEAR)
    expect("edges", _EDGE_BYTES * upper.nnz)
    graph = nx.Graph()
    graph.add_nodes_from(nodes)
    if len(records.positions) == len(ids):
        for k, position in records.positions.items():
            graph.nodes[nodes[rows[k]]]["pos"] = position
    ends = [[nodes[k] for k in index.tolist()] for index in upper.coords]
    if (upper.data == 1).all():
        graph.add_edges_from(paced(zip(*ends, strict=True)))
    else:
        graph.add_weighted_edges_from(paced(zip(*ends, upper.data.tolist(), strict=True)))
    return graph


def _place(records: Records, k: int) -> str:
    return f"Line {records.lines[k]}: " if len(records.lines) and records.lines[k] else ""


def _holds_lengths(records: Records, upper: sparse.coo_array) -> bool:
    if is_length(records.quantity):
        return bool((upper.data != 1).any())
    return are_distances(upper)


def _weights(
    records: Records, sources: np.ndarray, targets: np.ndarray, options: Options
) -> np.ndarray:
    """The weights under the caller's choices, with 0 for no edge."""
    weighted = options.weighted and options.weight is not False
    weights = records.weights
    if isinstance(weights, list):
        weights = _parsed(records, weighted, np.nan if options.distances else 1.0)
    if weights.dtype.kind == "c":
        if weighted and weights.imag.any():
            raise InputError("The entries are complex. " + PATTERN_ONLY)
        weights = weights.real if weighted else np.abs(weights)
    between = sources != targets
    if not options.distances and is_laplacian(sources, targets, weights):
        note(LAPLACIAN)
        weights = np.where(between, -weights.astype(float), 0)
    else:
        _note_lost(records, between & (weights == 0) & (not options.distances), "weight 0")
    _note_lost(records, between & np.isnan(weights) & weighted, "no weight")
    if options.negative != "refuse" and (count := int((between & (weights < 0)).sum())):
        dropped = options.negative == "drop"
        action = "dropping" if dropped else "taking the size of"
        options.account.details.append(f"{action} {counted(count, 'negative weight')}")
        if dropped and not (weights[between] > 0).any():
            note("No edge is left. " + _ALL_NEGATIVE)
        no_edge = np.nan if options.distances else 0
        weights = np.where(weights < 0, no_edge, weights) if dropped else abs(weights.astype(float))
    if options.distances:
        return _from_lengths(records, sources, targets, weights.astype(float), options)
    return np.where(np.isnan(weights), 0, weights) if weighted else weights != 0


def _from_lengths(
    records: Records,
    sources: np.ndarray,
    targets: np.ndarray,
    lengths: np.ndarray,
    options: Options,
) -> np.ndarray:
    has_column = records.from_table or options.account.roles.get("weight") is not None
    if not has_column and ((lengths == 1) | np.isnan(lengths)).all():
        raise InputError(
            "The edges have no lengths for " + keyword("distances") + ". If a column or an "
            "attribute holds them, choose it with " + keyword("weight") + "."
        )
    if records.from_table:  # in which 0 is how a missing edge is written
        lengths[lengths == 0] = np.nan
    options.account.details.append("with each length x as the weight exp(-(x / mean)^2)")
    return nearness(sources, targets, lengths)


def _note_lost(records: Records, lost: np.ndarray, cause: str) -> None:
    if lost.any():
        edges = counted(int(lost.sum()), "edge")
        note(f"{_place(records, int(lost.argmax()))}Left out {edges} with {cause}.")


def _parsed(records: Records, weighted: bool, default: float) -> np.ndarray:
    weights = np.full(len(records.weights), default)
    for k, weight in enumerate(paced(records.weights)):
        if weight is None:
            continue
        if (number := to_float(str(weight))) is not None:
            weights[k] = number
        elif str(weight).lower() in MISSING:
            weights[k] = np.nan
        elif weighted:
            raise InputError(
                f"{_place(records, k)}The weight {shown(weight)} is not a number. " + PATTERN_ONLY
            )
    return weights


def _note_lookalikes(nodes: list[Any]) -> None:
    first: dict[str, str] = {}
    for name in (node for node in nodes if isinstance(node, str) and len(node) > 1):
        other = first.setdefault(normalize("NFKC", name).casefold().strip(" ."), name)
        if other != name:
            note(
                f"Read {shown(other)} and {shown(name)} as different nodes, though the names are "
                "nearly the same."
            )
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
