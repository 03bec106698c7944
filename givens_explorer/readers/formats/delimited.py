"""Delimited text, which holds a table, an adjacency list or an edge list."""

from ...core.causes import orthonormal_side
from ...core.errors import keyword, note
from ..doubts import adopt, speak
from ..options import SHOWN_ROWS, Options
from ..records import Records, Table
from ..rules.framed import find_frame
from ..rules.header import declares_edges
from ..rules.layout import any_layout, find_layout, is_square
from ..table.cells import MISSING, numbers
from ..table.complex_text import tidied
from ..table.grid import Grid, grid_of_sheet
from ..table.sheet import Row, Sheet, filled_width
from ..table.text_sheet import TextSheet
from . import adjacency_lists, adjacency_tables, edge_index, edge_lists

_EDGE_SUFFIXES = ".edges", ".edgelist", ".ncol"
_OPENING_ROWS = 50
MARKS = {"csv": ",;|", "tsv": "\t", "spaces": " "}
DELIMITERS = {",": "commas", ";": "semicolons", "|": "bars", "\t": "tabs", None: "spaces"}


def parse(text: str, options: Options) -> Records | Table:
    sheet = _sheet(text, options)
    where = f" split at {DELIMITERS[sheet.delimiter]}"
    options.account.format = "a table" + where
    if edges := _edge_index(sheet, where, options):
        return edges
    if not options.says_edges and (table := adjacency_tables.plain_square(sheet, options)):
        return table
    return _parse_rows(sheet, where, options)


def parse_sheet(sheet: Sheet, where: str, options: Options) -> Records | Table:
    """`where` ends the format's name, as in "a table in a workbook"."""
    return _edge_index(sheet, where, options) or _parse_rows(sheet, where, options)


def _edge_index(sheet: Sheet, where: str, options: Options) -> Records | None:
    rows = sheet.only_two_rows()
    if rows and (edges := edge_index.parse(rows, options)):
        options.account.format = "an edge list" + where
        return edges
    return None


def _parse_rows(sheet: Sheet, where: str, options: Options) -> Records | Table:
    account = options.account
    account.format = "a table" + where
    account.rows = [row.cells for row in sheet.head[:SHOWN_ROWS]]
    account.columns = [""] * sheet.width
    speak(sheet.doubts)
    listed = options.suffix in _EDGE_SUFFIXES or edge_lists.konect_kind(sheet)
    has_edges = options.says_edges or listed or declares_edges(sheet)
    if not has_edges and (framed := _framed(sheet, options)):
        return framed
    if options.format == "table":
        layout = adopt(find_layout(sheet, options)) or any_layout(sheet, options)
        return adjacency_tables.parse(sheet, layout, options)
    if not has_edges:
        if found := adopt(find_layout(sheet, options)):
            return adjacency_tables.parse(sheet, found, options)
        if options.wants_matrix or _has_orthonormal_columns(sheet, options):
            return adjacency_tables.parse(sheet, any_layout(sheet, options), options)
        if options.header is None and (rows := _neighbour_rows(sheet)):
            account.format = "an adjacency list" + where
            note(
                "Read each line as a node and its neighbours. If it is one edge, use "
                + keyword("format", "edgelist")
                + "."
            )
            return adjacency_lists.from_rows(rows, options)
    account.format = "an edge list" + where
    return edge_lists.parse(sheet, options)


def _framed(sheet: Sheet, options: Options) -> Table | None:
    """A matrix that the usual layouts would not find whole."""
    if options.format == "bipartite" or is_square(sheet, find_layout(sheet, options).value):
        return None
    frame = find_frame(sheet)
    if frame is None or options.header not in (None, frame.headed):
        return None
    return adjacency_tables.parse_framed(sheet, frame, options)


def grid(text: str, options: Options, nodes: int) -> Grid:
    sheet = _sheet(text, options)
    options.account.format += f" split at {DELIMITERS[sheet.delimiter]}"
    return sheet_grid(sheet)


def sheet_grid(sheet: Sheet) -> Grid:
    speak(sheet.doubts)
    return grid_of_sheet(sheet)


def _sheet(text: str, options: Options) -> TextSheet:
    return TextSheet(tidied(text), options.max_dimension, MARKS.get(options.format or "", ""))


def _neighbour_rows(sheet: Sheet) -> list[Row]:
    """The rows, if they are of any length, and one for each node that the file names."""
    widths = {filled_width(row.cells) for row in sheet.head}
    if (
        len(widths) == 1
        or widths == {2, 3}
        or len({r.cells[0] for r in sheet.head}) < len(sheet.head)
    ):
        return []
    rows = [Row(line, [cells[0], *filter(None, cells[1:])]) for line, cells in sheet.rows()]
    return rows if adjacency_lists.is_closed(rows) else []


def _has_orthonormal_columns(sheet: Sheet, options: Options) -> bool:
    """Some columns of an orthogonal matrix are no edge list, though they may be only two."""
    ends = (cell for row in sheet.head[:_OPENING_ROWS] for cell in row.cells[:2])
    if sheet.height > options.max_dimension or not any("." in cell or "," in cell for cell in ends):
        return False
    layout = any_layout(sheet, options)
    rows = [row.cells[layout.stubbed :] for row in sheet.rows()][layout.start + layout.headed :]
    if len(set(map(len, rows))) != 1 or not rows[0]:
        return False
    values, unread = numbers([cell for row in rows for cell in row], sheet.delimiter).value
    is_numeric = all(cell.lower() in MISSING for cell in unread.values())
    return is_numeric and orthonormal_side(values.reshape(len(rows), -1)) is not None
