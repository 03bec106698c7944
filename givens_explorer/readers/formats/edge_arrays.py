"""An array that lists edges, and the vectors beside it."""

import math
from dataclasses import replace

import numpy as np

from ...core.errors import InputError, keyword, note
from ..doubts import speak
from ..options import Options
from ..records import MAY_BE_EDGES, Records, expect_records
from ..rules.edge_index import are_node_numbers, find_edge_index
from ..source.stored import Stored, Variables
from ..wording import listed
from . import data_frames
from .weighing import is_beside, weigh_by_attribute


def may_list_edges(stored: Stored, options: Options) -> bool:
    if stored.is_sparse or options.wants_matrix or options.format == "table":
        return False
    return options.says_edges or stored.shape[0] == 2 or stored.shape[1] in (2, 3)


def parse(array: np.ndarray, others: Variables, options: Options) -> Records | None:
    """Rows of source, target and perhaps weight, or the two rows of an edge index."""
    if array.dtype.kind in "bc":
        return None
    expect_records(max(array.shape))
    is_called_so = options.account.roles["variable"] == "edge_index"
    is_index = len(array) == 2 and (array.shape[1] > 3 or is_called_so)
    edges = array.T if is_index else array
    if not (options.says_edges or is_called_so or _shows_edges(array, edges)):
        return None
    from pandas import DataFrame

    options.account.details.append("a list of edges")
    lists = {
        name: stored.load().ravel().tolist()
        for name, stored in others.items()
        if _is_vector(stored) and is_beside(name, math.prod(stored.shape), len(edges), options)
    }
    frame = DataFrame(edges.astype(edges.dtype.newbyteorder("=")))
    told = replace(options, format=options.format or "edgelist")
    if lists and edges.shape[1] > 2:
        note(f"Left out the numbers in {listed(lists)}, though there is one for each edge.")
    if not lists or edges.shape[1] > 2:
        return data_frames.edges(frame, told)
    records = data_frames.edges(frame, replace(told, weight=None))
    if len(records.sources) < len(edges):
        raise InputError("An edge lacks a node, so the numbers beside the edges cannot be matched.")
    weigh_by_attribute(records, {}, options, beside=lists)
    return records


def _shows_edges(array: np.ndarray, edges: np.ndarray) -> bool:
    """Whether an array that nothing has been said about is to be read as `edges`."""
    ends = edges[:, :2]
    if edges.shape[1] not in (2, 3) or not are_node_numbers(ends):
        return False
    if array.shape[0] == array.shape[1]:
        if array.diagonal().any() and (ends[:, 0] != ends[:, 1]).all() and array.max() > 1:
            note(MAY_BE_EDGES)
        return False
    advice = "If it is a table, use " + keyword("format", "table") + "."
    note("Read the array as a list of edges. " + advice)
    if array.shape == (2, 3):
        speak(find_edge_index(array).doubts)
    return True


def _is_vector(stored: Stored) -> bool:
    is_dense = stored.is_numeric and not stored.is_sparse
    return is_dense and max(stored.shape, default=0) == math.prod(stored.shape)
