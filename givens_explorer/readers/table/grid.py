"""A plain table, in which nothing is yet known to be a name or a value."""

from typing import Any, NamedTuple

import numpy as np

from ...core.errors import InputError
from ..source.limits import admit
from .sheet import Sheet


class Grid(NamedTuple):
    cells: np.ndarray  # numbers, or objects that are still text
    above: tuple[str, ...] = ()  # the cells of a comment just above, where NumPy writes a header


def grid_of_sheet(sheet: Sheet) -> Grid:
    rows = [row.cells for row in sheet.rows()]
    if len(rows) > 1 and rows[0][-1] and all(len(row) == len(rows[0]) + 1 for row in rows[1:]):
        rows[0].insert(0, "")  # R writes no corner
    return Grid(padded(rows), tuple(sheet.last_comment()))


def padded(rows: list[list[Any]]) -> np.ndarray:
    width = max(map(len, rows), default=0)
    admit("grid", 8 * len(rows) * width, copies=6)
    if not width:
        raise InputError("The table is empty.")
    grid = np.full((len(rows), width), "", object)
    for k, row in enumerate(rows):
        grid[k, : len(row)] = ["" if cell is None else str(cell) for cell in row]
    return grid
