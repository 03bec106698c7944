"""pandas DataFrames: a table of edges, or an adjacency table with its labels."""

import sys
from typing import TYPE_CHECKING, Any

import numpy as np

from ...core.errors import InputError, keyword, note
from ..doubts import adopt, speak
from ..options import Options
from ..records import MAY_BE_EDGES, PATTERN_ONLY, Records, Table, check_size, expect_records
from ..rules.ends import Sample, find_ends
from ..rules.labels import IN_FRAMES, Labelled, match_labels, same_nodes
from ..rules.layout import WIDEST_LIST
from ..table.headings import WEIGHT_NAMES, named_ends, paired_ends, plain
from ..table.sheet import HEAD_ROWS
from ..wording import shown
from . import edge_index
from .weighing import weight_column

if TYPE_CHECKING:
    from pandas import DataFrame


def is_frame(value: object) -> bool:
    """Whoever has a DataFrame has imported pandas, so nobody else need wait for that."""
    return "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].DataFrame)


def parse(frame: "DataFrame", options: Options) -> Records | Table:
    """The nodes stay the objects that they are, but for whole floats, which become ints."""
    if frame.empty:
        raise InputError(f"The table is empty; its shape is {frame.shape}.")
    is_bare = len(frame) == 2 and _is_default(frame.columns)
    if is_bare and (records := edge_index.parse(frame.to_numpy(), options)):
        options.account.format = "a DataFrame of edges"
        return records
    if not options.says_edges and (table := _table(frame, options)):
        options.account.format = (
            "an adjacency DataFrame" if options.kind == "graph" else "a DataFrame"
        )
        return table
    options.account.format = "a DataFrame of edges"
    return edges(frame.reset_index() if frame.index.nlevels > 1 else frame, options)


def edges(frame: "DataFrame", options: Options) -> Records:
    """One edge a row."""
    import pandas as pd

    if frame.shape[1] < 2:
        raise InputError("An edge needs two nodes, but the table has one column.")
    names = [""] * frame.shape[1] if _is_default(frame.columns) else list(map(str, frame.columns))
    head = frame.head(HEAD_ROWS).astype(object)
    rows = head.where(head.notna(), "").to_numpy().tolist()
    sample = Sample(names, [[str(_node(cell)) for cell in row] for row in rows])
    ends = adopt(find_ends(sample, options))
    told = options.says_edges or named_ends(names)
    if not told and any(frame.dtypes.iloc[k].kind == "f" and not sample.is_whole(k) for k in ends):
        raise InputError(
            f"The table is not square, and its columns hold fractions; its shape is {frame.shape}. "
            "If its rows are edges, use " + keyword("source") + " and " + keyword("target") + "."
        )
    options.account.roles.update(source=ends[0], target=ends[1], header=any(names))
    options.account.details.append(
        f"nodes from {sample.title(ends[0])} and {sample.title(ends[1])}"
    )
    column = weight_column(sample, ends, options)
    expect_records(2 * len(frame))  # once more for the ends as objects
    codes, ids = pd.factorize(frame.iloc[:, list(ends)].to_numpy(object).ravel())
    codes = codes.reshape(-1, 2)
    whole = (codes >= 0).all(axis=1)
    if not whole.all():
        note(f"A row without two nodes, as row {shown(frame.index[whole.argmin()])}, is no edge.")
    records = Records(ids={_node(id): k for k, id in enumerate(ids)}, spelling="exact")
    records.sources, records.targets = codes[whole].T
    records.weights = np.ones(whole.sum())
    if column is not None and column < len(names):
        cells = frame.iloc[whole, column]
        numbers = pd.to_numeric(cells, errors="coerce")
        if options.weighted and (unread := cells[numbers.isna() & cells.notna()]).size:
            raise InputError(f"The weight {shown(unread.iloc[0])} is not a number. " + PATTERN_ONLY)
        records.weights = _numbers(numbers)
    if options.format == "bipartite":
        records.separate_sides()
    return records


def _table(frame: "DataFrame", options: Options) -> Table | None:
    """The frame as a table, if it has only numbers and its labels or its shape say so."""
    frame = _indexed(frame)
    rows = list(map(_node, frame.index[: options.max_dimension + 1]))
    columns = list(map(_node, frame.columns))
    spelled = set(map(str, rows))
    square = frame.shape[0] == frame.shape[1]
    same = square and spelled == set(map(str, columns))
    numbered = frame.index.dtype.kind in "iu"
    told = options.wants_matrix or options.format == "table"
    if not (same or told) and _looks_like_edges(frame):
        return None
    if not (square or told) and (numbered or len(spelled) < len(rows)):
        return None
    check_size(len(frame), len(columns), options)
    try:
        table = Table(_numbers(frame), rows, columns, spelling="exact")
    except (TypeError, ValueError):
        if told or (same and not _is_default(frame.index)):
            raise InputError("The table has a cell that is not a number.") from None
        return None
    labelled = Labelled(rows, columns, table.values, options.format == "bipartite")
    small = square and numbered and len(rows) <= WIDEST_LIST
    if small and not (told or labelled.is_symmetric):
        note(MAY_BE_EDGES)
    matched = match_labels(labelled, IN_FRAMES)
    table.row_labels, table.column_labels = matched.value
    speak(() if options.wants_matrix else matched.doubts)
    return table


def _indexed(frame: "DataFrame") -> "DataFrame":
    """A table that was read without `index_col` has its rows' labels in its first column."""
    names = list(map(str, frame.columns))
    if _is_default(frame.index) and same_nodes(list(map(str, frame.iloc[:, 0])), names[1:]):
        return frame.set_index(frame.columns[0])
    return frame


def _looks_like_edges(frame: "DataFrame") -> bool:
    """By an index of pairs, or by headings for the ends or a weight."""
    names = list(map(str, frame.columns))
    has_weights = not set(WEIGHT_NAMES).isdisjoint(plain(names))
    has_pair = len(names) < WIDEST_LIST and paired_ends(names)
    return bool(frame.index.nlevels > 1 or named_ends(names) or has_weights or has_pair)


def _numbers(values: Any) -> np.ndarray:
    kinds = {dtype.kind for dtype in np.atleast_1d(values.dtypes)}
    if kinds & set("mM"):
        raise TypeError
    return values.to_numpy(complex if "c" in kinds else float, na_value=np.nan)


def _is_default(index: Any) -> bool:
    return index.dtype.kind in "iu" and np.array_equal(index, np.arange(len(index)))


def _node(label: Any) -> Any:
    label = label.item() if isinstance(label, np.number) else label
    return int(label) if isinstance(label, float) and label.is_integer() else label
