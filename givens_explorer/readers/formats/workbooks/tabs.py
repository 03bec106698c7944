"""A workbook's sheet as it is stored, cell by cell, and those cells laid out in rows."""

from array import array
from collections.abc import Callable, Iterator
from itertools import dropwhile
from typing import NamedTuple

import numpy as np

from ....core.plurals import counted
from ...doubts import Decision
from ...source.encodings import plain_letters
from ...source.limits import admit, check_bytes
from ...source.meter import PACE, expect, paced
from ...table.cells import CELL_BYTES, SHEET_ERRORS, UNCOMPUTED
from ...table.sheet import Row
from ...wording import shown

Cell = tuple[int, int, str]
"""The row and the column, both from 0, and the text, which is never empty."""

PLACE_BYTES = 32  # of a cell's places in the lists that hold it, even if it is empty
_FAR = 100  # empty columns, past which a cell is no part of the table


class Tab(NamedTuple):
    name: str
    hidden: bool
    cells: Callable[[], Iterator[Cell]]  # which decodes no more than is asked for
    unpacked: int  # bytes
    shows_errors: bool = True  # or they come as empty cells


def spelled(value: object) -> str:
    """A cell's value as text, with every digit of a number."""
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e16 else repr(value)
    text = " ".join(str(value).splitlines())
    return (text if text.isascii() else plain_letters(text)).strip()


def error_text(text: str) -> str:
    """Programs and languages have errors of their own, and all must be known as errors."""
    return text if text in SHEET_ERRORS else "#ERROR!"


def address(row: int, column: int) -> str:
    """
    >>> address(0, 0), address(19, 27)
    ('A1', 'AB20')
    """
    letters = ""
    while column >= 0:
        column, letter = divmod(column, 26)
        letters = chr(ord("A") + letter) + letters
        column -= 1
    return f"{letters}{row + 1}"


def laid_out(tab: Tab) -> Decision[list[Row]]:
    """The rows that hold something, each from column A to the table's last."""
    check_bytes(tab.unpacked)
    places = array("i")
    texts = []
    letters = 0  # a long text that is stored once may stand in many cells
    for row, column, text in tab.cells():
        places.extend((row, column))
        texts.append(text)
        letters += len(text)
        if len(texts) % PACE == 0:
            admit("letters", letters)
            expect("texts", CELL_BYTES * len(texts))
    admit("letters", letters)
    rows, columns = np.frombuffer(places, np.intc).reshape(-1, 2).T
    near = _in_the_table(columns)
    lines, rank = np.unique(rows[near], return_inverse=True)
    width = int(columns[near].max()) + 1
    admit("places", PLACE_BYTES * len(lines) * width)
    expect("rows", 2 * CELL_BYTES * len(lines))
    cells = np.full((len(lines), width), "", object)
    cells[rank, columns[near]] = np.array(texts, object)[near]
    table = list(map(Row, (lines + 1).tolist(), cells.tolist()))
    if near.all():
        return Decision(table)
    first = address(int(rows[~near][0]), int(columns[~near][0]))
    strays = counted(int((~near).sum()), "cell")
    return Decision(table, [f"Left out {strays} far beside the table, starting at {first}."])


def faults(rows: list[Row]) -> list[str]:
    """A sentence on the cells that hold errors, and one on formulas that were never computed."""
    said = []
    if found := _holding(rows, SHEET_ERRORS):
        place, error, others = found
        said.append(f"The cell {place} holds the error {shown(error)}{others}.")
    if found := _holding(rows, frozenset([UNCOMPUTED])):
        place, _, others = found
        said.append(
            f"The cell {place} holds a formula with no stored value{others}. "
            "Open the workbook in a spreadsheet program, and save it."
        )
    return said


def unseen_errors(rows: list[Row]) -> Iterator[str]:
    """Where errors come as empty cells, any gap in the table may be one."""
    left = min(next(k for k, cell in enumerate(cells) if cell) for _, cells in rows)
    table = list(dropwhile(lambda row: not any(row.cells[left + 1 :]), rows))  # below any title
    for line, cells in table:
        start = left + (line == table[0].line)  # a table's corner is often empty
        if "" in cells[start:]:
            yield (
                f"The cell {address(line - 1, cells.index('', start))} was read as empty. In .xls "
                "and .xlsb, so is an error such as #DIV/0!. To have them told apart, save as .xlsx."
            )
            return


def _holding(rows: list[Row], texts: frozenset[str]) -> tuple[str, str, str] | None:
    """The first such cell's address and text, and the end of a sentence on the others."""
    rows = [row for row in paced(rows) if not texts.isdisjoint(row.cells)]
    if not rows:
        return None
    line, cells = rows[0]
    column = next(k for k, cell in enumerate(cells) if cell in texts)
    count = sum(cell in texts for row in rows for cell in row.cells)
    others = f", and is one of {count:,} such cells" if count > 1 else ""
    return address(line - 1, column), cells[column], others


def _in_the_table(columns: np.ndarray) -> np.ndarray:
    """Which cells lie in the fullest run of columns that no wide gap divides."""
    used = np.unique(columns)
    starts = used[1:][np.diff(used) > _FAR]
    run = np.searchsorted(starts, columns, side="right")
    return run == np.bincount(run).argmax()
