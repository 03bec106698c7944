"""Delimited text as a table of numbers, with or without labels, or else as an edge list."""

import re
from contextlib import suppress

import numpy as np

from ..core.errors import InputError, note
from . import edge_lists
from .delimited import MISSING, Row, Sheet, is_number, numbers, usual_width, why_unread
from .records import Options, Records, Table, check_size, sides
from .text import shown, to_float, to_integer

_TITLE_ROWS = 10


def parse(text: str, suffix: str, options: Options) -> Records | Table:
    """Tell a table from an edge list by its header, its shape and its entries."""
    sheet = Sheet(text)
    if table := _plain_square(sheet, options):
        return table
    rows = sheet.rows()
    listed = suffix in (".edges", ".edgelist", ".ncol") or edge_lists.is_declared(sheet, rows)
    if not listed:
        for start, row in enumerate(rows[:_TITLE_ROWS]):
            if table := _table(rows[start:], sheet.delimiter, options):
                if start:
                    note(f"Skipped the text above line {row.line} as a title.")
                return table
            if sum(map(is_number, row.cells)) >= max(2, len(row.cells) - 1):
                break
        if options.kind == "matrix":
            raise InputError(_why_not_square(rows))
    return edge_lists.parse(sheet, rows, options)


def _plain_square(sheet: Sheet, options: Options) -> Table | None:
    """A large table of bare numbers, read without making a string of each cell."""
    size = len(sheet.lines)
    if size > 16 and len(sheet.split(sheet.lines[0][1])) == size:
        if size > options.max_dimension + 1:  # one row and one column may be labels
            check_size(size, size, options)
        with suppress(ValueError):
            lines = [line for _, line in sheet.lines]
            values = np.loadtxt(lines, delimiter=sheet.delimiter, ndmin=2)
            if values.shape == (size, size):
                return Table(values, row_lines=[number for number, _ in sheet.lines])
    return None


def _table(rows: list[Row], delimiter: str | None, options: Options) -> Table | None:
    """The table that starts at the first row, if the rows have the form of one."""
    head, body = rows[0].cells, rows[1:]
    width = usual_width(body or rows)
    stubs = [row.cells[0] for row in body]
    named_rows = all(row.cells[0] and not is_number(row.cells[0]) for row in body or rows)
    named_columns = sum(not _is_entry(cell) for cell in head) >= max(1, sum(map(is_number, head)))
    if body and len(head) == width > 1 and _is_numeric(body, 1):
        same = len(body) == width - 1 and _same_nodes(stubs, head[1:]) and not is_number(head[0])
        same = same and (named_columns or len(set(stubs)) == len(stubs))
        square = len(body) == width - 1 > 2 and named_rows
        wide = named_rows and width > 3 and len(set(stubs)) == len(stubs)
        blank_corner = not head[0] and all(head[2:]) and len(set(head[1:])) == width - 1
        if head in (["", "0", "1"], ["", "0", "1", "2"]) and len(body) != width - 1:
            return None  # a data frame of edges, with its default index and column names
        if (
            (same and (width > 2 or not head[0]))
            or (blank_corner and all(stubs[1:]) and (width > 2 or same))
            or ((square or wide) and not all(map(_is_entry, head[1:])))
        ):
            return _labelled(_values(body, 1, width, delimiter, options), stubs, head[1:])
    cornerless = len(head) == len(body) == width - 1 > 1 and _is_numeric(body, 1)  # as R writes
    if cornerless and (_same_nodes(stubs, head) or (named_columns and width > 3)):
        return _labelled(_values(body, 1, width, delimiter, options), stubs, head)
    counted = head in ([str(k + first) for k in range(width)] for first in (0, 1))
    if len(head) == len(body) == width and (named_columns or counted) and _is_numeric(body, 0):
        table = _values(body, 0, width, delimiter, options)
        if all(head) and not _is_short_edge_list(table, options, sure=not named_columns):
            table.row_labels = head
            return table
    if len(rows) == width - 1 > 1 and named_rows and _is_numeric(rows, 1) and len(head) == width:
        table = _values(rows, 1, width, delimiter, options)
        table.row_labels = [head[0], *stubs]
        return None if width == 3 and _is_short_edge_list(table, options) else table
    if len(rows) == width and not named_columns and (width > 4 or _is_numeric(rows, 0)):
        if width < 5 and any(len(row.cells) != width for row in rows):
            return None
        table = _values(rows, 0, width, delimiter, options)
        if not _is_short_edge_list(table, options):
            return table
        note("Read as an edge list. If it is an adjacency table, label its rows and columns.")
    return None


def _is_entry(cell: str) -> bool:
    return is_number(cell) or cell.lower() in MISSING


def _is_numeric(rows: list[Row], first: int) -> bool:
    """Whether the table's top left is mostly numeric: a stray word there deserves a message."""
    corner = [cell for row in rows[:5] for cell in row.cells[first : first + 4]]
    return 4 * sum(map(_is_entry, corner)) > 3 * len(corner)


def _is_short_edge_list(table: Table, options: Options, sure: bool = False) -> bool:
    """Two, three or four records of as many fields also make a square."""
    values = table.values
    ends = values[:, :2]
    if options.kind == "matrix" or not 2 <= len(values) <= 4:
        return False
    if (ends < 0).any() or (ends % 1).any() or np.allclose(values.T @ values, np.eye(len(values))):
        return False
    hollow, symmetric = not values.diagonal().any(), (values == values.T).all()
    binary = np.isin(values, (0, 1)).all()
    if sure or len(values) == 2:
        return not (hollow and (symmetric or binary))
    return not (hollow or binary or symmetric) and (len(values) == 3 or values[:, 2:].all())


def _values(
    rows: list[Row], first: int, width: int, delimiter: str | None, options: Options
) -> Table:
    check_size(len(rows), width - first, options)
    for row in rows:
        if len(row.cells) != width:
            raise InputError(f"Line {row.line}: {len(row.cells)} cells, where others have {width}.")
    values, unread = numbers([cell for row in rows for cell in row.cells[first:]], delimiter)
    table = Table(values.reshape(len(rows), -1), row_lines=[row.line for row in rows])
    for k, cell in unread.items():
        down, across = divmod(k, width - first)
        place = f"Line {rows[down].line}, column {across + first + 1}:"
        if cell.lower() not in MISSING:
            raise InputError(f"{place} {shown(cell)} {why_unread(cell)}")
        if cell:
            note(f"Read {shown(cell)} as no edge.")
        table.gap = table.gap or f"{place} The value is missing."
    return table


def _same_nodes(rows: list[str], columns: list[str]) -> bool:
    """Whether the labels agree, allowing for R, which makes 1 into X1 or V1 and a b into a.b."""

    def plain(label: str) -> str:
        return re.sub(r"^[xv](?=\d)|\W|_", "", label.lower())

    return set(rows) == set(columns) or list(map(plain, rows)) == list(map(plain, columns))


def _labelled(table: Table, rows: list[str], columns: list[str]) -> Table:
    table.row_labels, table.column_labels = rows, columns
    counted = [to_integer(label) for label in rows]
    indexed = any(counted == list(range(first, first + len(rows))) for first in (0, 1))
    if len(rows) != len(columns):
        if all(to_float(label) is not None for label in rows + columns):
            table.row_labels, table.column_labels = sides(rows, columns)
    elif set(rows) == set(columns):
        pass
    elif _same_nodes(rows, columns) or all(re.fullmatch(r"[VX]\d+", c) for c in columns):
        table.column_labels = rows
    elif indexed and not table.values.diagonal().any():  # a data frame's default index
        table.row_labels = columns
    across, down = set(table.column_labels or ()), set(table.row_labels or ())
    if across != down and across & down:
        note("The rows and the columns have different labels; each label is one node.")
    return table


def _why_not_square(rows: list[Row]) -> str:
    width = usual_width(rows)
    for row in rows:
        if len(row.cells) != width:
            return f"Line {row.line}: {len(row.cells)} cells, where others have {width}."
    for row in rows[1:]:
        for cell in row.cells[1:]:
            if not _is_entry(cell):
                return f"Line {row.line}: {shown(cell)} is not a real number."
    return f"The matrix must be a square of real numbers, not {len(rows)} rows of {width} cells."
