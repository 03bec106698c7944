"""Delimited text as a table of numbers, with or without labels."""

import re
from contextlib import suppress
from itertools import islice

import numpy as np

from ...core.errors import InputError, note
from ..options import Options
from ..records import Table, check_size, sides
from ..rules.layout import Layout, note_numbered_labels, same_nodes
from ..source.meter import expect
from ..table.cells import MISSING, numbers, why_unread
from ..table.numerals import to_float, to_integer
from ..table.sheet import Row, Sheet, usual_width
from ..wording import shown


def plain_square(sheet: Sheet, options: Options) -> Table | None:
    """A large table of bare numbers, read without making a string of each cell."""
    size = len(sheet.split(sheet.sample[0])) if sheet.sample and '"' not in sheet.sample[0] else 0
    if size <= 16 or options.header not in (None, False):
        return None
    lines = list(islice(sheet.data_lines(), size + 1))
    if len(lines) >= size > options.max_dimension + 1:  # one row and one column may be labels
        check_size(size, size, options)
    expect("table", 8 * len(lines) * size)
    with suppress(ValueError):
        values = (
            np.loadtxt(lines, delimiter=sheet.delimiter, ndmin=2) if len(lines) == size else None
        )
        if values is not None and values.shape == (size, size):
            found = re.finditer(r"(?m)^.*", sheet.text)
            at = [k for k, line in enumerate(found, 1) if re.match(r"\s*[^\s#%/]", line[0][:200])]
            return _described(Table(values, row_lines=at), Layout(False, False), options)
    return None


def parse(sheet: Sheet, layout: Layout, options: Options) -> Table:
    """The numbers, with the labels that the layout says there are."""
    first = layout.start + layout.headed
    body = list(islice(sheet.rows(), first, first + options.max_dimension + 1))
    width = usual_width(body) - layout.stubbed
    if len(body) > options.max_dimension:
        check_size(sheet.height - first, width, options)
    table = _values(body, layout.stubbed, width, sheet.delimiter, options)
    head, stubs = sheet.head[layout.start], [row.cells[0] for row in body]
    if layout.headed and len(head.cells) - width not in (0, layout.stubbed):
        raise InputError(f"Line {head.line}: {len(head.cells)} labels, for {width} columns.")
    if layout.headed and layout.stubbed and any(stubs):
        label(table, stubs, head.cells[-width:])
    elif layout.headed and len(body) != width:
        table.row_labels, table.column_labels = sides(range(len(body)), head.cells[-width:])
    elif layout.headed or layout.stubbed:
        table.row_labels = head.cells[-width:] if layout.headed else stubs
    return _described(table, layout, options)


def label(table: Table, rows: list[str], columns: list[str]) -> None:
    """Decide which of the rows' and the columns' labels are the same nodes."""
    table.row_labels, table.column_labels = rows, columns
    counted = [to_integer(label) for label in rows]
    indexed = any(counted == list(range(first, first + len(rows))) for first in (0, 1))
    if len(rows) != len(columns):
        if all(to_float(label) is not None for label in rows + columns):
            table.row_labels, table.column_labels = sides(rows, columns)
    elif set(rows) == set(columns):
        pass
    elif same_nodes(rows, columns) or all(re.fullmatch(r"[VX]\d+", c) for c in columns):
        table.column_labels = rows
    elif indexed and not np.nan_to_num(table.values.diagonal()).any():  # a data frame's own index
        table.row_labels = columns
    elif columns == [str(k) for k in range(len(rows))] and not set(rows) & set(columns):
        table.column_labels = rows
    across, down = set(table.column_labels or ()), set(table.row_labels or ())
    if across != down and across & down:
        note("The rows and the columns have different labels; each label is one node.")


def _described(table: Table, layout: Layout, options: Options) -> Table:
    sides = {"rows": layout.stubbed, "columns": layout.headed}
    labelled = " and ".join(side for side, has in sides.items() if has)
    options.account.details.append(
        f"with labels for its {labelled}" if labelled else "with no labels"
    )
    options.account.roles["header"] = layout.headed
    square = table.values.shape[0] == table.values.shape[1]
    if square and not labelled and options.header is None and options.kind != "matrix":
        note_numbered_labels(table.values)
    return table


def _values(
    rows: list[Row], first: int, width: int, delimiter: str | None, options: Options
) -> Table:
    for line, cells in rows:
        if len(cells) != width + first:
            raise InputError(f"Line {line}: {len(cells)} cells, where others have {width + first}.")
    check_size(len(rows), width, options)
    values, unread = numbers([cell for row in rows for cell in row.cells[first:]], delimiter)
    table = Table(values.reshape(len(rows), -1), row_lines=[row.line for row in rows])
    for k, cell in unread.items():
        down, across = divmod(k, width)
        place = f"Line {rows[down].line}, column {across + first + 1}:"
        if cell.lower() not in MISSING:
            raise InputError(f"{place} {shown(cell)} {why_unread(cell)}")
        if cell:
            note(f"Read {shown(cell)} as no edge.")
        table.gap = table.gap or f"{place} The value is missing."
    return table
