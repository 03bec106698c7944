"""Delimited text as a table of numbers, with or without labels."""

from itertools import islice

import numpy as np

from ...core.errors import InputError, note
from ...core.plurals import counted
from ..doubts import adopt, speak
from ..options import Options
from ..records import MAY_BE_EDGES, Table, check_size, sides
from ..rules.framed import Frame
from ..rules.labels import IN_TEXT, Labelled, match_labels
from ..rules.layout import Layout, fractions_as_labels, numbered_labels, without_false_labels
from ..source.meter import expect, paced
from ..table.cells import MISSING, numbers, why_unread
from ..table.sheet import Row, Sheet, usual_width
from ..table.text_sheet import TextSheet
from ..wording import shown

_SMALL = 16  # columns, up to which the rules must say whether a square of numbers is a table


def plain_square(sheet: TextSheet, options: Options) -> Table | None:
    """A large table of bare numbers, read without making a string of each cell."""
    if not sheet.sample or '"' in sheet.sample[0]:
        return None
    size = len(sheet.split(*next(sheet.data_lines())))
    if size <= _SMALL or not (options.header is None or options.header is False):
        return None
    places, lines = zip(*islice(sheet.data_lines(), size + 1), strict=True)
    if len(lines) >= size > options.max_dimension + 1:  # one row and one column may be labels
        check_size(size, size, options)
    if len(lines) != size:
        return None
    expect("table", 8 * size**2)
    try:
        values = np.loadtxt(paced(lines), delimiter=sheet.delimiter, ndmin=2)
    except ValueError:
        return None
    if values.shape != (size, size):
        return None
    return _described(Table(values, row_lines=places), Layout(False, False), options)


def parse(sheet: Sheet, layout: Layout, options: Options) -> Table:
    """The numbers, with the labels that the layout says there are."""
    if options.header is None:
        layout = without_false_labels(sheet, layout)
    first = layout.start + layout.headed
    body = list(islice(sheet.rows(), first, first + options.max_dimension + 1))
    width = usual_width(body) - layout.stubbed
    if len(body) > options.max_dimension:
        check_size(sheet.height - first, width, options)
    table = _values(body, layout.stubbed, width, sheet.delimiter, options)
    head, stubs = sheet.head[layout.start], [row.cells[0] for row in body]
    if layout.headed and options.header is None:
        options.account.faults.extend(fractions_as_labels(head))
    if layout.headed and len(head.cells) - width not in (0, layout.stubbed):
        labels = counted(len(head.cells), "label")
        raise InputError(f"Line {head.line}: {labels}, for {counted(width, 'column')}.")
    if layout.headed and layout.stubbed and any(stubs):
        table.corner = "".join(head.cells[:-width])
        labelled = Labelled(stubs, head.cells[-width:], table.values)
        matched = match_labels(labelled, IN_TEXT)
        table.row_labels, table.column_labels = matched.value
        speak(() if options.wants_matrix else matched.doubts)
    elif layout.headed and len(body) != width:
        table.row_labels, table.column_labels = sides(range(len(body)), head.cells[-width:])
    elif layout.headed or layout.stubbed:
        table.row_labels = head.cells[-width:] if layout.headed else stubs
    return _described(table, layout, options)


def parse_framed(sheet: Sheet, frame: Frame, options: Options) -> Table:
    """The numbers inside the frame. Its other columns are left out, but for one of labels."""
    body, width = sheet.head[frame.first :], len(frame.columns)
    inner = [Row(line, [cells[k] for k in frame.columns]) for line, cells in body]
    table = _values(inner, 0, width, sheet.delimiter, options, offset=frame.columns[0])
    if frame.label_column is not None:
        table.row_labels = [row.cells[frame.label_column] for row in body]
    if frame.headed:
        head = ["", *sheet.head[frame.first - 1].cells][-len(body[0].cells) :]  # R has no corner
        columns = [head[k] for k in frame.columns]
        is_shuffled = set(columns) == set(table.row_labels or ())
        table.row_labels = table.row_labels or columns
        table.column_labels = columns if is_shuffled or len(body) != width else None
    if frame.is_sized:
        options.account.details.append("under a line with its size")
    if beside := len(body[0].cells) - width:
        options.account.details.append(f"beside {counted(beside, 'column')} of labels")
    options.account.roles["header"] = frame.headed
    if options.kind == "graph" or (table.values.real.min() >= 0 and not options.wants_matrix):
        note(MAY_BE_EDGES)
    return table


def _described(table: Table, layout: Layout, options: Options) -> Table:
    sides = {"rows": layout.stubbed, "columns": layout.headed}
    labelled = " and ".join(side for side, has in sides.items() if has)
    options.account.details.append(
        f"with labels for its {labelled}" if labelled else "with no labels"
    )
    options.account.roles["header"] = layout.headed
    square = table.values.shape[0] == table.values.shape[1]
    if square and not labelled and options.header is None and not options.wants_matrix:
        speak(numbered_labels(table.values))
    return table


def _values(
    rows: list[Row],
    first: int,
    width: int,
    delimiter: str | None,
    options: Options,
    offset: int = 0,
) -> Table:
    """`offset` counts the file's columns that the rows have lost at their left."""
    for line, cells in rows:
        if len(cells) != width + first:
            found = counted(len(cells), "cell")
            raise InputError(f"Line {line}: {found}, where others have {width + first}.")
    check_size(len(rows), width, options)
    values, unread = adopt(numbers([cell for row in rows for cell in row.cells[first:]], delimiter))
    table = Table(values.reshape(len(rows), -1), row_lines=[row.line for row in rows])
    for k, cell in unread.items():
        down, across = divmod(k, width)
        place = f"Line {rows[down].line}, column {offset + first + across + 1}:"
        if cell.lower() not in MISSING:
            raise InputError(f"{place} {shown(cell)} {why_unread(cell)}")
        if cell:
            note(f"Read {shown(cell)} as no edge.")
        table.gap = table.gap or f"{place} The value is missing."
    return table
