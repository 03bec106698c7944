"""A matrix inside a frame that no usual layout has: a line with its size, or odd columns of labels.

The shape alone cannot tell such a table from a list of edges, so its numbers must.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from ...core.causes import are_perpendicular, is_hermitian, orthonormal_side
from ..table.cells import is_entry, is_number, numbers
from ..table.numerals import to_integer
from ..table.sheet import Row, Sheet, usual_width

_MOST_ABOVE = 3  # rows: a title, a size and a header
_MOST_BESIDE = 4  # columns
_LEAST_PLAIN = 5  # rows: a smaller square may be the columns of a few edges by chance
_TYPICAL_ROWS = 8


class Frame(NamedTuple):
    """The matrix is in the head's rows from `first`, and in these columns."""

    first: int
    columns: list[int]
    label_column: int | None
    headed: bool
    is_sized: bool


def find_frame(sheet: Sheet) -> Frame | None:
    rows = sheet.head
    width = usual_width(rows)
    if len(rows) > width + _MOST_ABOVE and not _is_tall_block(sheet):
        return None
    for first in range(min(_MOST_ABOVE + 1, len(rows) - 1)):
        if frame := _frame_from(first, rows, width, sheet.delimiter):
            return frame
        if _is_data(rows[first].cells, width):  # and so no line of the frame
            return None
    return None


def _is_tall_block(sheet: Sheet) -> bool:
    """Whether it could be a few whole columns of an orthogonal matrix."""
    last = sheet.head[-1].cells
    fractions = sum("." in cell and is_entry(cell) for cell in last)
    return fractions > 1 and len(sheet.head) == sheet.height


def _frame_from(first: int, rows: list[Row], width: int, delimiter: str | None) -> Frame | None:
    above, body = rows[:first], rows[first:]
    if any(len(row.cells) != width for row in body):
        return None
    typical = [row.cells for row in body[:_TYPICAL_ROWS]]
    worded = [
        k for k in range(width) if 2 * sum(is_entry(row[k]) for row in typical) < len(typical)
    ]
    columns = [k for k in range(width) if k not in worded]
    if len(worded) > _MOST_BESIDE or len(columns) < 2:
        return None
    if 2 * sum(is_number(body[0].cells[k]) for k in columns) <= len(columns):
        return None  # it is a title, or a header
    flat, _ = numbers([row.cells[k] for row in body for k in columns], delimiter).value
    values = np.nan_to_num(flat).reshape(len(body), -1)
    is_sized = any(_gives_size(row.cells, len(body)) for row in above)
    headed = bool(above) and width - len(above[-1].cells) in (0, 1)
    headed = headed and not _gives_size(above[-1].cells, len(body))
    is_named_alike = headed and worded == [width - 1] and _ends_in_names(above[-1].cells, body)
    for spare in range(min(_MOST_BESIDE - len(worded), len(columns) - 2) + 1):
        labels = [*worded, *columns[:spare][::-1]]
        may_be_edges = _share_nodes(body, labels)
        if is_named_alike or _is_plainly_a_matrix(values[:, spare:], is_sized, may_be_edges):
            distinct = (k for k in labels if len({row.cells[k] for row in body}) == len(body))
            return Frame(first, columns[spare:], next(distinct, None), headed, is_sized)
        if not _are_labels(values[:, spare]):
            break
    return None


def _is_data(cells: list[str], width: int) -> bool:
    """Whether it is a whole row that ends in fractions, as no header of numbers does."""
    end = cells[-2:]
    return len(cells) == width and all(map(is_entry, end)) and None in map(to_integer, end)


def _gives_size(cells: list[str], size: int) -> bool:
    return [to_integer(cell) for cell in cells if cell] in ([size], [size, size])


def _are_labels(column: np.ndarray) -> bool:
    """Numbers that name the rows are whole, or run one way as wavelengths or maturities do."""
    steps = np.diff(column.real)
    return bool(not (column.real % 1).any() or (steps > 0).all() or (steps < 0).all())


def _ends_in_names(head: list[str], body: list[Row]) -> bool:
    """Whether the last column has the names of all the others, in any order."""
    return sorted(head[:-1]) == sorted(row.cells[-1] for row in body)


def _share_nodes(body: list[Row], columns: list[int]) -> bool:
    """Whether two of these columns have a name in common, as the two ends of edges do."""
    names = [{row.cells[k] for row in body} for k in columns]
    return any(one & other for one, other in combinations(names, 2))


def _is_plainly_a_matrix(values: np.ndarray, is_sized: bool, may_be_edges: bool) -> bool:
    height, width = values.shape
    fractions = np.count_nonzero(values.real % 1) + np.count_nonzero(values.imag)
    if height != width:
        return bool(fractions) and orthonormal_side(values) is not None
    is_measured = 2 * fractions > values.size and values.real.min() < 0
    if is_measured and height >= _LEAST_PLAIN and not may_be_edges:
        return True
    if not fractions and height < _LEAST_PLAIN - is_sized:
        return False
    is_coupled = np.count_nonzero(values) > height
    return is_coupled and (is_hermitian(values) or are_perpendicular(values))
