"""A table's cells as numbers."""

import re
from contextlib import suppress

import numpy as np

from ..doubts import Decision
from ..source.meter import expect, paced
from .complex_text import is_complex, to_complex
from .numerals import to_float

CELL_BYTES = 100  # a short string, and its places in the lists that hold it
MISSING = {"", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "-"}
SHEET_ERRORS = frozenset(
    {
        "#DIV/0!",
        "#N/A",
        "#NAME?",
        "#NULL!",
        "#NUM!",
        "#REF!",
        "#VALUE!",
        "#SPILL!",
        "#CALC!",
        "#ERROR!",
    }
)
UNCOMPUTED = "=…"  # stands for a workbook's formula that has no stored value
TRUTHS = {"true": 1.0, "false": 0.0}
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,' ’])\d{3}(\1\d{3})*(?:(?!\1)([.,])\d+)?")
_TWO_WAYS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_DECIMAL_COMMAS = (
    "Read the commas in numbers as decimal marks, so that 1,200 is 1.2. If they separate "
    "thousands, these numbers are a thousand times too small: remove the commas."
)


def is_number(cell: str) -> bool:
    """Whether `numbers` can read the cell."""
    real = to_float(cell) is not None or cell.lower() in TRUTHS or _GROUPED.fullmatch(cell)
    return bool(real) or is_complex(cell)


def is_entry(cell: str) -> bool:
    """Whether the cell is a number, or says that it has none."""
    return is_number(cell) or cell.lower() in MISSING or is_failed(cell)


def is_failed(cell: str) -> bool:
    """Whether a spreadsheet has failed to compute the cell. #N/A only says that it has no value."""
    return cell == UNCOMPUTED or (cell in SHEET_ERRORS and cell != "#N/A")


def numbers(cells: list[str], delimiter: str | None) -> Decision[tuple[np.ndarray, dict[int, str]]]:
    """The cells' values under one decimal mark, and by index the cells that were left at 0."""
    expect("numbers", CELL_BYTES * len(cells) / 2)
    joined = "".join(cells)
    if "," not in joined and "_" not in joined:
        with suppress(ValueError):
            return Decision((np.array(cells, float), {}))
        with suppress(ValueError):
            if any(map(is_complex, cells)):
                return Decision((np.array([complex(cell.replace("i", "j")) for cell in cells]), {}))
    written = set(cells)
    expect("numbers", CELL_BYTES * (len(cells) + len(written)))
    distinct = {cell for cell in paced(written) if is_number(cell)}
    marks = {_decimal_mark(cell) for cell in distinct if not _TWO_WAYS.fullmatch(cell)} - {None}
    doubts: set[str] = set()
    value_of: dict[str, complex | None] = {}
    for cell in paced(distinct):
        plain = cell
        if grouped := _GROUPED.fullmatch(cell):
            if not _TWO_WAYS.fullmatch(cell) or (marks and grouped[1] not in marks):
                plain = cell.replace(grouped[1], "")
                doubts.add("Read the marks between groups of three digits as thousands separators.")
            elif not marks and grouped[1] == ",":
                if delimiter == ",":
                    continue
                doubts.add(_DECIMAL_COMMAS)
        value_of[cell] = TRUTHS.get(cell.lower(), to_complex(plain))
    unread = {k: cell for k, cell in enumerate(cells) if value_of.get(cell) is None}
    values = np.array([value_of.get(cell) or 0.0 for cell in cells])
    return Decision((values, unread), sorted(doubts))


def why_unread(cell: str) -> str:
    """The end of a sentence about a cell that `numbers` could not read."""
    if _TWO_WAYS.fullmatch(cell):
        return "may have a decimal comma or a thousands separator. Save it without the comma."
    return "is not a number."


def _decimal_mark(cell: str) -> str | None:
    if grouped := _GROUPED.fullmatch(cell):
        return grouped[3] or {",": ".", ".": ","}.get(grouped[1])
    return next((mark for mark in ".," if mark in cell), None)
