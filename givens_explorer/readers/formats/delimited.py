"""Delimited text, which holds a table, an adjacency list or an edge list."""

from contextlib import suppress

import numpy as np

from ...core.errors import InputError, collect_notes, keyword, note
from ..options import Options
from ..records import Records, Table
from ..rules.header import declares_edges
from ..rules.layout import any_layout, find_layout
from ..table.complex_text import tidied
from ..table.grid import Grid, grid_of_sheet
from ..table.sheet import Row, Sheet, filled_width
from . import adjacency_lists, adjacency_tables, edge_lists

MARKS = {"csv": ",;|", "tsv": "\t", "spaces": " "}
DELIMITERS = {",": "commas", ";": "semicolons", "|": "bars", "\t": "tabs", None: "spaces"}


def parse(text: str, options: Options, own_text: bool = False) -> Records | Table:
    """`own_text` is CSV that was made here, from a workbook's or a JSON file's rows."""
    account = options.account
    sheet = Sheet(
        tidied(text),
        options.max_dimension,
        "," if own_text else MARKS.get(options.format or "", ""),
    )
    where = f" in {account.format}" if own_text else f" split at {DELIMITERS[sheet.delimiter]}"
    account.format = "a table" + where
    asked = options.format == "edgelist" or options.names_columns
    if not asked and (table := adjacency_tables.plain_square(sheet, options)):
        return table
    account.rows = [row.cells for row in sheet.head[:6]]
    account.columns = [""] * sheet.width
    if options.format == "table":
        return adjacency_tables.parse(
            sheet, find_layout(sheet, options) or any_layout(sheet, options), options
        )
    listed = options.suffix in (".edges", ".edgelist", ".ncol") or edge_lists.konect_kind(sheet)
    if not (asked or listed or declares_edges(sheet)):
        if layout := find_layout(sheet, options):
            return adjacency_tables.parse(sheet, layout, options)
        if options.kind == "matrix" or _has_orthonormal_columns(sheet, options):
            return adjacency_tables.parse(sheet, any_layout(sheet, options), options)
        if options.header is None and _lists_neighbours(sheet):
            account.format = "an adjacency list" + where
            note(
                "Read each line as a node and its neighbours. If it is one edge, use "
                + keyword("format", "edgelist")
                + "."
            )
            return adjacency_lists.parse_adjlist(text, options)
    account.format = "an edge list" + where
    return edge_lists.parse(sheet, options.suffix, options)


def grid(text: str, options: Options, nodes: int) -> Grid:
    sheet = Sheet(tidied(text), options.max_dimension, MARKS.get(options.format or "", ""))
    options.account.format += f" split at {DELIMITERS[sheet.delimiter]}"
    return grid_of_sheet(sheet)


def _lists_neighbours(sheet: Sheet) -> bool:
    """Lines of any length, one for each node that the file names."""
    widths = {filled_width(row.cells) for row in sheet.head}
    if (
        len(widths) == 1
        or widths == {2, 3}
        or len({r.cells[0] for r in sheet.head}) < len(sheet.head)
    ):
        return False
    rows = [Row(line, [cells[0], *filter(None, cells[1:])]) for line, cells in sheet.rows()]
    return adjacency_lists.is_closed(rows)


def _has_orthonormal_columns(sheet: Sheet, options: Options) -> bool:
    """Some columns of an orthogonal matrix are no edge list, though they may be only two."""
    fractions = any("." in cell or "," in cell for row in sheet.head[:50] for cell in row.cells[:2])
    if fractions and sheet.height <= options.max_dimension:
        with suppress(InputError), collect_notes():
            values = adjacency_tables.parse(
                sheet, any_layout(sheet, options), Options(kind="matrix")
            ).values
            return orthonormal_side(values) is not None
    return False


def orthonormal_side(values: np.ndarray) -> str | None:
    """Whether the "columns" or the "rows" of a table that is not square are orthonormal."""
    upright = len(values) > values.shape[1]
    tall = (values if upright else values.T).astype(complex)
    lengths = (abs(tall) ** 2).sum(axis=0)
    if tall.shape[0] == tall.shape[1] or not np.allclose(lengths, 1, atol=0.01):
        return None
    if not np.allclose(tall.conj().T @ tall, np.eye(tall.shape[1]), atol=0.01):
        return None
    return "columns" if upright else "rows"
