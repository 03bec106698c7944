"""A matrix as a program prints it, or as it is typed into one.

`literals` has those in brackets, `displays` those that are laid out in columns, and `entries` the
numbers of both. `rules/printouts.py` says whether a text is one.
"""

from ....core.errors import InputError
from ...options import SHOWN_ROWS, Options
from ...records import Records, Table, check_size
from ...rules.printouts import Style, bare, style_of
from ...table.cell_sheet import CellSheet
from ...table.sheet import Row, usual_width
from .. import delimited
from . import displays, literals
from .entries import Printed, refuse_gaps, values_of


def parse(text: str, options: Options) -> Records | Table:
    """A square is a table. Other rows may still be edges, as in any other text."""
    text = bare(text)
    style = style_of(text)
    printed = displays.read(text) if style is Style.DISPLAY else literals.read(text, style)
    rows = printed.rows
    options.account.rows = _first_rows(printed)
    refuse_gaps(rows)
    if not rows:
        raise InputError("The printout has no rows.")
    width = usual_width(rows)
    if len(rows) == width and not options.says_edges:
        check_size(width, width, options)
    values = values_of(printed, width)
    if (len(rows) != width and not printed.row_labels) or options.says_edges:
        cells = ([f"{value:.17g}" for value in line] for line in values.tolist())
        sheet = CellSheet([Row(row.line, line) for row, line in zip(rows, cells, strict=True)])
        return delimited.parse_sheet(sheet, " in a printout", options)
    if printed.row_labels or printed.column_labels:
        options.account.details.append("with labels")
    if options.header in (None, headed := bool(printed.column_labels)):  # or else it is refused
        options.account.roles["header"] = headed
    return Table(
        values,
        printed.row_labels or printed.column_labels,
        printed.column_labels,
        row_lines=[row.line for row in rows],
    )


def _first_rows(printed: Printed) -> list[list[str]]:
    """For the form."""
    rows = [row.cells for row in printed.rows[:SHOWN_ROWS]]
    if printed.row_labels:
        rows = [[label, *row] for label, row in zip(printed.row_labels, rows, strict=False)]
    corner = [""] if printed.row_labels else []
    return [[*corner, *printed.column_labels], *rows] if printed.column_labels else rows
