"""Matrix Market. SciPy's reader can crash on a damaged file, and adds up repeated edges."""

import re

import numpy as np
from scipy import sparse

from ...core.errors import InputError, note
from ..options import Options
from ..records import Table, check_size
from ..source.meter import paced
from ..source.stored import Stored
from ..table.grid import Grid
from ..table.numerals import to_float, to_integer
from ..table.splitting import numbered_lines
from ..wording import shown
from . import arrays

_BANNER = re.compile(r'(?im)^[ \t"]*+%*+[ \t]*+MatrixMarket\b(.*)')
Lines = list[tuple[int, list[str]]]


def parse(text: str, options: Options) -> Table:
    """The coordinate or the array form, with its symmetry filled in."""
    banner = _BANNER.search(text)
    words = set(re.findall(r"[a-z]+", banner[1].lower())) if banner else set()
    opening = text.count("\n", 0, banner.start()) + 1 if banner else 0
    lines = (
        (number, fields)
        for number, line in numbered_lines(text)
        if number > opening and not line.startswith(("%", "#", '"%')) and (fields := _fields(line))
    )
    at, fields = next(lines, (0, []))
    if not fields:
        raise InputError("The Matrix Market file has no size line.")
    sizes = [size for size in map(to_integer, fields) if size is not None and size >= 0]
    dense = "array" in words
    if not len(sizes) == len(fields) == (2 if dense else 3):
        expected = "rows and columns" if dense else "rows, columns and entries"
        raise InputError(f"Line {at}: Expected the numbers of {expected}.")
    height, width = sizes[:2]
    check_size(height, width, options)
    entries = list(lines)
    skew, mirrored = "skew" in words, bool(words & {"symmetric", "hermitian"})
    if mirrored and height != width:
        raise InputError(f"Line {at}: A symmetric matrix must be square.")
    triangle = height * (height + (-1 if skew else 1)) // 2
    count = sizes[2] if not dense else triangle if mirrored else height * width
    if len(entries) != count:
        mismatch = f"Line {at} announces {count} entries, but the file has {len(entries)}."
        if dense or len(entries) < count:
            raise InputError(f"{mismatch} It may be cut short: download it again.")
        note(f"{mismatch} All were read.")
    if not dense:
        rows, columns = _indices(entries, height, width)
    elif mirrored:
        columns, rows = np.triu_indices(height, int(skew))
    else:
        columns, rows = np.divmod(np.arange(count), height)
    first = 0 if dense else 2
    bare = "pattern" in words or all(len(fields) == first for _, fields in entries)
    values = np.ones(len(entries)) if bare else _column(entries, first)
    if "complex" in words:
        values = values + 1j * _column(entries, first + 1)
    numbers = np.array([number for number, _ in entries], int)
    if mirrored:
        off = rows != columns
        rows, columns = np.append(rows, columns[off]), np.append(columns, rows[off])
        mirror = values[off].conj() if "hermitian" in words else values[off]
        values = np.append(values, -mirror if skew else mirror)
        numbers = np.append(numbers, numbers[off])
    matrix = sparse.coo_array((values, (rows, columns)), shape=(height, width))
    return Table(matrix, first_id=1, entry_lines=numbers.tolist())


def grid(text: str, options: Options, nodes: int) -> Grid:
    return arrays.grid({"matrix": Stored.of(parse(text, options).values)}, options, nodes)


def _fields(line: str) -> list[str]:
    fields = line.replace(";", " ").replace('"', "").strip(", ").split()
    return fields[0].split(",") if len(fields) == 1 and line.count(",") > 1 else fields


def _column(entries: Lines, k: int) -> np.ndarray:
    values = np.empty(len(entries))
    for index, (line, fields) in enumerate(paced(entries)):
        value = to_float(fields[k]) if k < len(fields) else None
        if value is None:
            raise InputError(
                f"Line {line}: Expected a number as field {k + 1} of {shown(' '.join(fields))}."
            )
        values[index] = value
    return values


def _indices(entries: Lines, height: int, width: int) -> tuple[np.ndarray, np.ndarray]:
    pairs = np.column_stack([_column(entries, 0), _column(entries, 1)])
    if (pairs == 0).any() and (pairs < (height, width)).all():
        note("The indices count from 0, not from 1 as the format prescribes.")
    else:
        pairs -= 1
    outside = ~((pairs >= 0) & (pairs < (height, width)) & (pairs % 1 == 0)).all(axis=1)
    if outside.any():
        line, fields = entries[outside.argmax()]
        raise InputError(
            f"Line {line}: {shown(' '.join(fields[:2]))} is outside a {height} x {width} matrix."
        )
    return pairs[:, 0].astype(int), pairs[:, 1].astype(int)
