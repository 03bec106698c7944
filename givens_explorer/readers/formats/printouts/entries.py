"""The entries of a printout: where one ends, and what it is worth."""

import re
from typing import NamedTuple

import numpy as np

from ....core.errors import InputError
from ....core.plurals import counted
from ...source.meter import paced
from ...table.cells import TRUTHS
from ...table.complex_text import to_complex
from ...table.exact_text import exact_value
from ...table.sheet import Row
from ...wording import shown

_LEFT_OUT = re.compile(r"\.\.|[…⋯⋮⋱]|\\[cdlv]?dots|<<\d+>>")
_UNSIGNED = r"[\d.]++(?:[eEf][-+]?\d++)?+"
# NumPy pads before the sign, as in `0.5 -0.5j`. To MATLAB, `0.5 -0.5i` is two entries.
_SPACED_COMPLEX = re.compile(
    rf"(?<=[\d.]) ++([-+])(?: ++(?={_UNSIGNED}(?:im|[ij])\b)|(?={_UNSIGNED}j\b))"
)
_SPELLINGS = {
    "−": "-",
    r"^[⋅·.]$": "0",  # of a sparse or triangular matrix, in Julia and R
    r"`[\d.]*": "",  # Mathematica's precision
    r"\*\^": "e",  # and its exponent
    r"(?<=[\d.])f(?=[-+]?\d)": "e",  # Julia's, for float32
    r"^(?:np|numpy)\.\w+\((.*)\)$": r"\1",
}


class Printed(NamedTuple):
    """Rows of entries as they are written, each to be multiplied by `factor`."""

    rows: list[Row]
    factor: complex = 1
    row_labels: list[str] | None = None
    column_labels: list[str] | None = None


def split_at_spaces(line: str) -> list[str]:
    """
    >>> split_at_spaces("1 -2  0.5 - 0.5i  1. +0.j")
    ['1', '-2', '0.5-0.5i', '1.+0.j']
    """
    return _SPACED_COMPLEX.sub(r"\1", line).split()


def cut_short(line: int, mark: str) -> InputError:
    return InputError(
        f"Line {line}: The printout is cut short by {shown(mark)}, so entries are missing. Print "
        "the whole matrix, or save it to a file: numpy.save, writematrix, write.csv or writedlm."
    )


def refuse_gaps(rows: list[Row]) -> None:
    for line, cells in paced(rows):
        if mark := _LEFT_OUT.search(" ".join(cells)):
            raise cut_short(line, "..." if mark[0] == ".." else mark[0])


def values_of(printed: Printed, width: int) -> np.ndarray:
    rows = []
    for number, row in enumerate(paced(printed.rows), 1):
        if len(row.cells) != width:
            found = counted(len(row.cells), "number")
            raise InputError(f"Line {row.line}: Row {number} has {found}, and others have {width}.")
        rows.append(_numbers(row))
    values = np.array(rows) * printed.factor
    return values if values.imag.any() else values.real


def value_of(entry: str) -> complex | None:
    for pattern, plain in _SPELLINGS.items():
        entry = re.sub(pattern, plain, entry)
    if entry.lower() in TRUTHS:
        return TRUTHS[entry.lower()]
    value = None if re.search(r"[\d.] +[\d.]", entry) else to_complex(entry)
    return exact_value(entry) if value is None else value


def _numbers(row: Row) -> np.ndarray:
    try:
        return np.array(row.cells, float)
    except ValueError:
        values = list(map(value_of, row.cells))
    if None in values:
        entry = row.cells[values.index(None)]
        raise InputError(f"Line {row.line}: {shown(entry)} is not a number.")
    return np.array(values)
