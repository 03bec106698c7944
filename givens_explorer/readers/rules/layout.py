"""Whether delimited text is a table of numbers, and which of its sides carry labels."""

import re
from typing import NamedTuple

import numpy as np

from ...core.errors import collect_notes, keyword, note
from ..options import Options
from ..records import MAY_BE_EDGES
from ..table.cells import MISSING, is_entry, is_number, numbers
from ..table.numerals import to_float
from ..table.sheet import Row, Sheet, usual_width
from .ends import Sample

_TITLE_ROWS = 10
_FEW = 8  # rows: up to here, a list of edges may happen to be as wide as it is long


class Layout(NamedTuple):
    """The table starts at the head's row `start`, with a row of labels if it is `headed`."""

    headed: bool
    stubbed: bool  # whether each row starts with its label
    start: int = 0


class _Grid:
    """The rows from one that may be a table's first."""

    def __init__(self, rows: list[Row], options: Options) -> None:
        self.rows, self.options = rows, options
        self.head, self.body = rows[0].cells, rows[1:]
        self.width = usual_width(self.body or rows)
        self.stubs = [row.cells[0] for row in self.body]
        self.named_rows = all(r.cells[0] and not is_number(r.cells[0]) for r in self.body or rows)
        words = sum(not is_entry(cell) for cell in self.head)
        self.named_columns = words >= max(1, sum(map(is_number, self.head))) or bool(options.header)


def find_layout(sheet: Sheet, options: Options) -> Layout | None:
    """The table under at most a few lines of title, or None."""
    told = options.header
    starts = range(_TITLE_ROWS) if told is None or told is True else [int(told)]
    for start in (k for k in starts if k < len(sheet.head)):
        grid = _Grid(sheet.head[start:], options)
        headed = _labels_on_both_sides, _no_corner, _labels_on_top
        unheaded = _labels_at_the_left, _bare_square
        for rule in headed + unheaded if told is None else unheaded if told is False else headed:
            if layout := rule(grid):
                if start and isinstance(told, bool | None):
                    skipped = f"Skipped the text above line {grid.rows[0].line} as a title. "
                    note(skipped + "If it is data, use " + keyword("format", "edgelist") + ".")
                return layout._replace(start=start)
        if sum(map(is_number, grid.head)) >= max(2, len(grid.head) - 1):
            break
    return None


def any_layout(sheet: Sheet, options: Options) -> Layout:
    """For text that must be a table, whatever its shape: labels are where the words are."""
    start = (
        0 if isinstance(options.header, bool | None) else min(options.header, len(sheet.head) - 1)
    )
    grid = _Grid(sheet.head[start:], options)
    headed = grid.named_columns or (not grid.head[0] and all(grid.head[1:]))
    headed = bool(grid.body) and (headed if options.header is None else options.header is not False)
    cornered = headed and (not grid.head[0] or len(grid.head) < grid.width)
    return Layout(headed, grid.named_rows or cornered, start)


def _labels_on_both_sides(grid: _Grid) -> Layout | None:
    """The same labels down as across; or an empty corner; or names beside and above numbers."""
    head, stubs, width = grid.head, grid.stubs, grid.width
    if not (grid.body and len(head) == width > 1 and _is_numeric(grid.body, 1)):
        return None
    square, distinct = len(stubs) == width - 1, len(set(stubs)) == len(stubs)
    same = square and same_nodes(stubs, head[1:]) and (grid.named_columns or distinct)
    same = same and (not is_number(head[0]) or grid.options.header is not None)
    blank_corner = not head[0] and all(head[2:]) and len(set(head[1:])) == width - 1
    blank_corner &= same or not all(re.search(r"\d[.,]\d{4}", cell) for cell in head[1:])
    named = (
        grid.named_rows and width > 3 and (square or distinct) and not all(map(is_entry, head[1:]))
    )
    if blank_corner and _is_frame_of_edges(grid):
        return None
    found = (
        (same and (width > 2 or not head[0]))
        or (blank_corner and all(stubs[1:]) and (width > 2 or same))
        or (square and not any(stubs) and width > 2 and grid.named_columns)  # the labels are lost
        or named
    )
    return Layout(True, True) if found else None


def _no_corner(grid: _Grid) -> Layout | None:
    """R leaves out the cell above the rows' labels."""
    fits = len(grid.head) == len(grid.body) == grid.width - 1 > 1 and _is_numeric(grid.body, 1)
    labelled = (grid.named_columns and grid.width > 3) or same_nodes(grid.stubs, grid.head)
    return Layout(True, True) if fits and labelled else None


def _labels_on_top(grid: _Grid) -> Layout | None:
    """Names, or the numbers from 0 or 1, above a square; or any labels above an adjacency."""
    head, width = grid.head, grid.width
    counted = head in ([str(k + first) for k in range(width)] for first in (0, 1))
    fits = len(head) == len(grid.body) == width and all(head) and _is_numeric(grid.body, 0)
    if not (fits and (grid.named_columns or counted)):
        distinct = len(set(head)) == width > 2
        return Layout(True, False) if fits and distinct and is_adjacency(grid.body) else None
    return None if _are_edges(grid, grid.body, 0, not grid.named_columns) else Layout(True, False)


def _labels_at_the_left(grid: _Grid) -> Layout | None:
    """Names beside a square."""
    fits = len(grid.rows) + 1 == len(grid.head) == grid.width > 2 and _is_numeric(grid.rows, 1)
    if not (fits and grid.named_rows):
        return None
    return None if grid.width == 3 and _are_edges(grid, grid.rows, 1) else Layout(False, True)


def _bare_square(grid: _Grid) -> Layout | None:
    """As many rows of numbers as columns."""
    rows, width = grid.rows, grid.width
    if len(rows) != width or grid.named_columns:
        return None
    even = all(len(row.cells) == width for row in rows)
    if width < 5 and not (even and _is_numeric(rows, 0)):
        return None
    if width > 4 and not _is_numeric(rows[1:], 1):
        return None
    return None if _are_edges(grid, rows, 0) else Layout(False, False)


def _is_frame_of_edges(grid: _Grid) -> bool:
    """pandas' index beside two columns of node numbers, which a table has only 0s and 1s in."""
    if grid.options.kind == "matrix" or grid.options.format in ("table", "bipartite"):
        return False
    sample = Sample(grid.head, [row.cells for row in grid.body])
    square = len(grid.body) == grid.width - 1
    if grid.head in (["", "0", "1"], ["", "0", "1", "2"]) and not square:
        return True
    if not (3 <= grid.width <= _FEW and all(map(sample.is_whole, (0, 1, 2)))):
        return False
    if square:
        return _are_edges(grid, grid.body, 1, sure=True)
    if edges := sample.counts_rows(0) and not {*sample.cells(1), *sample.cells(2)} <= {"0", "1"}:
        note("Read as an edge list. " + _if_table())
    return edges


def _are_edges(grid: _Grid, rows: list[Row], first: int, sure: bool = False) -> bool:
    """A few edges of as many fields also make a square. Where both may be meant, a note says so.

    A table has a zero diagonal, or is symmetric or binary; `sure` asks for two of these.
    """
    size, options = len(rows), grid.options
    told = options.kind == "matrix" or options.format in ("table", "bipartite")
    if told or not 2 <= size <= _FEW or any(len(row.cells) != size + first for row in rows):
        return False
    with collect_notes():
        flat, unread = numbers([cell for row in rows for cell in row.cells[first:]], None)
    if flat.dtype.kind == "c":
        return False
    values = np.nan_to_num(flat).reshape(size, size)
    ends = values[:, :2]
    if any(cell.lower() not in MISSING for cell in unread.values()) or (ends < 0).any():
        return False
    if (ends % 1).any() or np.allclose(values.T @ values, np.eye(size)):
        return False
    hollow, symmetric = not values.diagonal().any(), (values == values.T).all()
    binary = np.isin(values, (0, 1)).all()
    if size > 4:
        edges = False
    elif sure or size == 2:
        edges = not (hollow and (symmetric or binary))
    else:
        edges = not (hollow or binary or symmetric) and (size == 3 or values[:, 2:].all())
    simple = len({frozenset(pair) for pair in ends.tolist() if pair[0] != pair[1]}) == size
    if edges and not (first == 0 and rows is grid.body and grid.named_columns and simple):
        note("Read as an edge list. " + _if_table())
    elif not edges and simple and values[:, 2:3].all():
        note(MAY_BE_EDGES)
    return bool(edges)


def is_adjacency(rows: list[Row]) -> bool:
    """Whether the rows end in a symmetric square of numbers with zeros on its diagonal."""
    square = [row.cells[-len(rows) :] for row in rows]
    hollow = all(len(row) == len(rows) and to_float(row[k]) == 0 for k, row in enumerate(square))
    return hollow and square == [list(column) for column in zip(*square, strict=True)]


def note_numbered_labels(values: np.ndarray) -> None:
    """The same ascending whole numbers along the top and down the side may be labels."""
    top = values[0, 1:].real
    ascending = len(top) > 1 and (np.diff(top) > 0).all() and not (top % 1).any()
    if ascending and (top == values[1:, 0]).all():
        use = keyword("header", True)
        note("Read the first row and column as weights. If they are labels, use " + use + ".")


def same_nodes(rows: list[str], columns: list[str]) -> bool:
    """Whether the labels agree, allowing for R, which makes 1 into X1 or V1 and a b into a.b."""

    def plain(label: str) -> str:
        return re.sub(r"^[xv](?=\d)|\W|_", "", label.lower())

    return set(rows) == set(columns) or list(map(plain, rows)) == list(map(plain, columns))


def _is_numeric(rows: list[Row], first: int) -> bool:
    """Whether the table's top left is mostly numeric: a stray word there deserves a message."""
    corner = [cell for row in rows[:5] for cell in row.cells[first : first + 4]]
    return 4 * sum(map(is_entry, corner)) > 3 * len(corner)


def _if_table() -> str:
    return "If it is an adjacency table, use " + keyword("format", "table") + "."
