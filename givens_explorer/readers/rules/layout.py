"""Whether delimited text is a table of numbers, and which of its sides carry labels."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...core.errors import keyword
from ..doubts import Decision
from ..options import Options
from ..records import MAY_BE_EDGES
from ..table.cells import MISSING, is_entry, is_number, numbers
from ..table.numerals import to_float, to_integer
from ..table.sheet import Row, Sheet, usual_width
from .ends import Sample
from .labels import same_nodes

_TITLE_ROWS = 10
_FEW = 8  # rows: up to here, a list of edges may happen to be as wide as it is long
WIDEST_LIST = 4  # columns: a larger square of numbers is read as a table
_CORNER_ROWS, _CORNER_COLUMNS = 5, 4  # of the cells that must look like numbers
_MOSTLY = 0.75
_MEASURED = re.compile(r"\d[.,]\d{4}")  # a number with so many decimals is no label
_LETTER = re.compile(r"[^\W\d]")
_PAIR, _WEIGHTED = 2, 3  # fields in a row of an edge list
_IF_TABLE = (
    "Read as an edge list. If it is an adjacency table, use " + keyword("format", "table") + "."
)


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
        self.is_square = len(self.body) == self.width - 1  # without the head and the stubs
        self.has_distinct_stubs = len(set(self.stubs)) == len(self.stubs)
        self.named_rows = all(r.cells[0] and not is_number(r.cells[0]) for r in self.body or rows)
        words = sum(not is_entry(cell) for cell in self.head)
        self.named_columns = words >= max(1, sum(map(is_number, self.head))) or bool(options.header)


_Found = Decision[Layout | None]


def find_layout(sheet: Sheet, options: Options) -> _Found:
    """The table under at most a few lines of title, or None."""
    told = options.header
    knows_row = not isinstance(told, bool | None)
    starts = range(_TITLE_ROWS) if told is None or told is True else [int(told)]
    for start in (k for k in starts if k < len(sheet.head)):
        grid = _Grid(sheet.head[start:], options)
        for rule in _rules(told):
            layout, doubts = rule(grid)
            if layout and start and not knows_row:
                doubts = [*doubts, _skipped_title(grid)]
            if layout:
                return Decision(layout._replace(start=start), doubts)
            if doubts:  # it has taken the rows for edges
                return Decision(None, doubts)
        is_data = sum(map(is_number, grid.head)) >= max(_PAIR, len(grid.head) - 1)
        if is_data:  # and so no title
            break
    return Decision(None)


def is_square(sheet: Sheet, layout: Layout | None) -> bool:
    """Whether there is a layout, and it leaves a square of numbers."""
    if layout is None:
        return False
    body = sheet.head[layout.start + layout.headed :]
    return bool(body) and len(body) == usual_width(body) - layout.stubbed


def without_false_labels(sheet: Sheet, layout: Layout) -> Layout:
    """Spoilt numbers such as (1.2) or 50%, under a corner that is a number, are no labels."""
    first = layout.start + layout.headed
    if not (layout.stubbed and 0 < first < len(sheet.head)):
        return layout
    above, body = sheet.head[first - 1].cells, sheet.head[first:]
    stubs = [row.cells[0] for row in body]
    are_spoilt = not all(map(is_number, stubs)) and not any(map(_LETTER.search, stubs))
    if are_spoilt and all(stubs) and is_number(above[0]) and len(above) == len(body[0].cells):
        return Layout(False, False, first - 1)
    return layout


def _rules(header: bool | int | None) -> Sequence[Callable[[_Grid], _Found]]:
    """The layouts that agree with what the user has said of the header, in the order to try."""
    headed = [_labels_on_both_sides, _no_corner, _labels_on_top]
    unheaded = [_labels_at_the_left, _bare_square]
    if header is None:
        return headed + unheaded
    return unheaded if header is False else headed


def _skipped_title(grid: _Grid) -> str:
    use = keyword("format", "edgelist")
    return f"Skipped the text above line {grid.rows[0].line} as a title. If it is data, use {use}."


def any_layout(sheet: Sheet, options: Options) -> Layout:
    """For text that must be a table, whatever its shape: labels are where the words are."""
    told = options.header
    start = 0 if isinstance(told, bool | None) else min(told, len(sheet.head) - 1)
    grid = _Grid(sheet.head[start:], options)
    looks_headed = grid.named_columns or (not grid.head[0] and all(grid.head[1:]))
    headed = bool(grid.body) and (looks_headed if told is None else told is not False)
    cornered = headed and (not grid.head[0] or len(grid.head) < grid.width)
    return Layout(headed, grid.named_rows or cornered, start)


def _labels_on_both_sides(grid: _Grid) -> _Found:
    """The same labels down as across; or an empty corner; or names beside and above numbers."""
    if not (grid.body and len(grid.head) == grid.width > 1 and _is_numeric(grid.body, 1)):
        return Decision(None)
    same = _has_same_labels(grid)
    blank_corner = _has_blank_corner(grid, same)
    several = grid.width > _PAIR
    found = (
        (same and (several or not grid.head[0]))
        or (blank_corner and all(grid.stubs[1:]) and (several or same))
        or (several and grid.is_square and grid.named_columns and not any(grid.stubs))  # all lost
        or _has_names_on_both_sides(grid)
    )
    may_be_frame = blank_corner and not (same and grid.head[1] != "0")  # pandas counts from 0
    edges = _is_frame_of_edges(grid) if may_be_frame else Decision(False)
    return _unless(edges, Layout(True, True)) if found or edges.value else Decision(None)


def _has_same_labels(grid: _Grid) -> bool:
    """Down as across. A number in the corner makes them data, unless the user says otherwise."""
    if is_number(grid.head[0]) and grid.options.header is None:
        return False
    are_labels = grid.named_columns or grid.has_distinct_stubs
    return grid.is_square and are_labels and same_nodes(grid.stubs, grid.head[1:])


def _has_blank_corner(grid: _Grid, same_labels: bool) -> bool:
    """An empty cell before distinct labels, and not just a gap in a row of measurements."""
    corner, *labels = grid.head
    if corner or not all(labels[1:]) or len(set(labels)) < len(labels):
        return False
    return same_labels or not all(map(_MEASURED.search, labels))


def _has_names_on_both_sides(grid: _Grid) -> bool:
    """Words beside and above more columns than a weighted edge list has."""
    are_labels = grid.named_rows and (grid.is_square or grid.has_distinct_stubs)
    return are_labels and grid.width > _WEIGHTED and not all(map(is_entry, grid.head[1:]))


def _no_corner(grid: _Grid) -> _Found:
    """R leaves out the cell above the rows' labels."""
    fits = len(grid.head) == len(grid.body) == grid.width - 1 > 1 and _is_numeric(grid.body, 1)
    labelled = (grid.named_columns and grid.width > _WEIGHTED) or same_nodes(grid.stubs, grid.head)
    return Decision(Layout(True, True) if fits and labelled else None)


def _labels_on_top(grid: _Grid) -> _Found:
    """Names, or the numbers from 0 or 1, above a square; or any labels above an adjacency."""
    head, width = grid.head, grid.width
    counted = head in ([str(k + first) for k in range(width)] for first in (0, 1))
    fits = len(head) == len(grid.body) == width and all(head) and _is_numeric(grid.body, 0)
    if not (fits and (grid.named_columns or counted)):
        distinct = len(set(head)) == width > _PAIR
        found = fits and distinct and is_adjacency(grid.body)
        return Decision(Layout(True, False) if found else None)
    return _unless(_are_edges(grid, grid.body, 0, not grid.named_columns), Layout(True, False))


def _labels_at_the_left(grid: _Grid) -> _Found:
    """Names beside a square."""
    fits = len(grid.rows) + 1 == len(grid.head) == grid.width > _PAIR
    if not (fits and grid.named_rows and _is_numeric(grid.rows, 1)):
        return Decision(None)
    edges = _are_edges(grid, grid.rows, 1) if grid.width == _WEIGHTED else Decision(False)
    return _unless(edges, Layout(False, True))


def _bare_square(grid: _Grid) -> _Found:
    """As many rows of numbers as columns."""
    rows, width = grid.rows, grid.width
    if len(rows) != width or grid.named_columns:
        return Decision(None)
    even = all(len(row.cells) == width for row in rows)
    if width <= WIDEST_LIST and not (even and _is_numeric(rows, 0)):
        return Decision(None)
    if width > WIDEST_LIST and not _is_numeric(rows[1:], 1):
        return Decision(None)
    return _unless(_are_edges(grid, rows, 0), Layout(False, False))


def _unless(edges: Decision[bool], layout: Layout) -> _Found:
    return Decision(None if edges.value else layout, edges.doubts)


def _is_frame_of_edges(grid: _Grid) -> Decision[bool]:
    """pandas' index beside two columns of node numbers, which a table has only 0s and 1s in."""
    if _is_told_table(grid.options):
        return Decision(False)
    sample = Sample(grid.head, [row.cells for row in grid.body])
    if grid.head in (["", "0", "1"], ["", "0", "1", "2"]) and not grid.is_square:
        return Decision(True)
    if not (_PAIR < grid.width <= _FEW and all(map(sample.is_whole, (0, 1, 2)))):
        return Decision(False)
    if grid.is_square:
        return _are_edges(grid, grid.body, 1, sure=True)
    edges = sample.counts_rows(0) and not {*sample.cells(1), *sample.cells(2)} <= {"0", "1"}
    return Decision(edges, [_IF_TABLE] if edges else [])


def _is_told_table(options: Options) -> bool:
    return options.wants_matrix or options.format in ("table", "bipartite")


def _are_edges(grid: _Grid, rows: list[Row], first: int, sure: bool = False) -> Decision[bool]:
    """A few edges of as many fields also make a square. If both may be meant, a doubt says so."""
    values = None if _is_told_table(grid.options) else _possible_edges(rows, first)
    if values is None:
        return Decision(False)
    pairs = {frozenset(pair) for pair in values[:, :_PAIR].tolist() if pair[0] != pair[1]}
    simple = len(pairs) == len(rows)  # no loop, and no edge twice
    if _is_unlike_a_table(values, sure):
        is_plain = first == 0 and rows is grid.body and grid.named_columns and simple
        return Decision(True, [] if is_plain else [_IF_TABLE])
    has_weights = values[:, _PAIR:_WEIGHTED].all()
    return Decision(False, [MAY_BE_EDGES] if simple and has_weights else [])


def _possible_edges(rows: list[Row], first: int) -> np.ndarray | None:
    """The small real square from column `first` on, if each row starts with two nodes' numbers."""
    size = len(rows)
    if not _PAIR <= size <= _FEW or any(len(row.cells) != size + first for row in rows):
        return None
    flat, unread = numbers([cell for row in rows for cell in row.cells[first:]], None).value
    if flat.dtype.kind == "c" or any(cell.lower() not in MISSING for cell in unread.values()):
        return None
    values = np.nan_to_num(flat).reshape(size, size)
    ends = values[:, :_PAIR]
    if (ends < 0).any() or (ends % 1).any():
        return None
    is_orthogonal = np.allclose(values.T @ values, np.eye(size))
    return None if is_orthogonal else values


def _is_unlike_a_table(values: np.ndarray, sure: bool) -> bool:
    """A table has a zero diagonal, or is symmetric or binary; `sure` asks for two of these."""
    size = len(values)
    if size > WIDEST_LIST:
        return False
    hollow = not values.diagonal().any()
    symmetric = (values == values.T).all()
    binary = np.isin(values, (0, 1)).all()
    if sure or size == _PAIR:
        return not (hollow and (symmetric or binary))
    if hollow or symmetric or binary:
        return False
    return size == _WEIGHTED or bool(values[:, _PAIR:].all())


def is_adjacency(rows: list[Row]) -> bool:
    """Whether the rows end in a symmetric square of numbers with zeros on its diagonal."""
    square = [row.cells[-len(rows) :] for row in rows]
    hollow = all(len(row) == len(rows) and to_float(row[k]) == 0 for k, row in enumerate(square))
    return hollow and square == [list(column) for column in zip(*square, strict=True)]


def numbered_labels(values: np.ndarray) -> Iterator[str]:
    """The same ascending whole numbers along the top and down the side may be labels."""
    top = values[0, 1:].real
    ascending = len(top) > 1 and (np.diff(top) > 0).all() and not (top % 1).any()
    if ascending and (top == values[1:, 0]).all():
        use = keyword("header", True)
        yield "Read the first row and column as weights. If they are labels, use " + use + "."


def fractions_as_labels(head: Row) -> Iterator[str]:
    """A first cell that is empty or spoilt makes a row of values look like labels."""
    labels = head.cells[1:]
    if all(map(is_number, labels)) and any(to_integer(label) is None for label in labels):
        use = keyword("header", False)
        yield f"Line {head.line} was read as labels, by its first cell. If it is data, use {use}."


def _is_numeric(rows: list[Row], first: int) -> bool:
    """Whether the table's top left is mostly numeric: a stray word there deserves a message."""
    corner = [
        cell for row in rows[:_CORNER_ROWS] for cell in row.cells[first : first + _CORNER_COLUMNS]
    ]
    return sum(map(is_entry, corner)) > _MOSTLY * len(corner)
