"""Any file that holds a plain table, as a grid: of numbers, or of cells that are still text."""

from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

from ...core.errors import InputError, keyword
from ..options import Options, pick
from ..rules import file_format
from ..source import archives, decoders, limits
from ..source.encodings import decode
from ..table.complex_text import tidied
from ..table.sheet import Sheet
from ..wording import joined
from . import arrays, json_graphs, matlab, matrix_market, octave
from .delimited import DELIMITERS, MARKS


def read_grid(data: bytes, name: str, options: Options, sides: int) -> tuple[np.ndarray, list[str]]:
    """The grid, and the cells of a comment just above it, where NumPy writes a header.

    Among several arrays, one with a side of length `sides` is the likeliest.
    """
    data, name, options = archives.unpack(data, name, options)
    format = file_format.binary_format(data, Path(name).suffix.lower())
    text = "" if format else decode(data)
    format = format or file_format.signed_format(text[:20_000])
    options.account.format = file_format.TITLES.get(format or "", "a table")
    if options.format not in (None, format, *(() if format else MARKS)):
        choices = joined([format] if format else list(MARKS)).replace(" and ", " or ")
        raise InputError("For this file, " + keyword("format") + f" can only be {choices}.")
    above: list[str] = []
    match format:
        case "npy":
            grid = _array(arrays.npy_variables(data, options), options, sides)
        case "npz":
            grid = _array(arrays.npz_variables(data, options), options, sides)
        case "mat":
            grid = _array(matlab.variables(data), options, sides)
        case "octave":
            grid = _array(octave.variables(text, options), options, sides)
        case "mtx":
            grid = _array({"matrix": matrix_market.parse(text, options).values}, options, sides)
        case "json":
            grid = _cells(_json_rows(json_graphs.load(text)))
        case "workbook":
            if not (found := decoders.decode("sheets", data, limits.MAX_BYTES)):
                raise InputError("The workbook is empty.")
            names = list(found)
            largest = max(range(len(names)), key=lambda k: found[names[k]].count(","))
            text = found[names[pick(names, options, "sheet", largest)]]
            grid, above, _ = _delimited(decode(text.encode()), ",", options)
        case None:
            grid, above, mark = _delimited(text, MARKS.get(options.format or "", ""), options)
            options.account.format += f" split at {DELIMITERS[mark]}"
        case _:
            raise InputError(f"This is a graph in {file_format.TITLES[format]}, not a table.")
    options.check_all_applied()
    return grid, above


def _delimited(text: str, marks: str, options: Options) -> tuple[np.ndarray, list[str], str | None]:
    sheet = Sheet(tidied(text), options.max_dimension, marks)
    rows = [row.cells for row in sheet.rows()]
    if len(rows) > 1 and all(len(row) == len(rows[0]) + 1 for row in rows[1:]):
        rows[0].insert(0, "")  # R writes no corner
    last = sheet.comments[-1][1].lstrip("#%/ ") if sheet.comments else ""
    return _cells(rows), sheet.split(last) if last.count('"') % 2 == 0 else [], sheet.delimiter


def _cells(rows: list[list[Any]]) -> np.ndarray:
    width = max(map(len, rows), default=0)
    limits.check_bytes(8 * len(rows) * width)
    if not width:
        raise InputError("The table is empty.")
    grid = np.full((len(rows), width), "", object)
    for k, row in enumerate(rows):
        grid[k, : len(row)] = ["" if cell is None else str(cell) for cell in row]
    return grid


def _array(named: dict[str, Any], options: Options, sides: int) -> np.ndarray:
    tables = {n: a for n, a in named.items() if len(a.shape) in (1, 2) and a.dtype.kind in "biufc"}
    if not tables:
        raise InputError("The file has no array of numbers with one or two dimensions.")
    names, shapes = list(tables), [array.shape for array in tables.values()]
    best = max(range(len(names)), key=lambda k: (sides in shapes[k], len(shapes[k])))
    array = tables[names[pick(names, options, "array", best)]]
    if not (size := np.prod(array.shape, dtype=float)):
        raise InputError("The table is empty.")
    limits.check_bytes(int(8 * size))
    return (array.toarray() if sparse.issparse(array) else array).reshape(array.shape[0], -1)


def _json_rows(value: Any) -> list[list[Any]]:
    """Rows, records, or values by name, as `json` and pandas write them."""
    if isinstance(value, dict) and {"columns", "data"} <= value.keys():
        rows = [value["columns"], *value["data"]]
        names = ["", *value["index"]] if "index" in value else None
        return [[name, *row] for name, row in zip(names, rows, strict=True)] if names else rows
    named = isinstance(value, dict)
    items = list(value.values() if named else value)
    if items and all(isinstance(item, dict) for item in items):
        keys = list({key: None for item in items for key in item})
        rows, corner = [keys, *([item.get(key) for key in keys] for item in items)], [""]
    else:
        rows, corner = [item if isinstance(item, list) else [item] for item in items], []
    return [[n, *row] for n, row in zip([*corner, *value], rows, strict=True)] if named else rows
