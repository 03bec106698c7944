"""Excel's binary .xls and .xlsb, which calamine decodes in a process of its own."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from ....core.errors import InputError
from ...source import decoders
from ...source.limits import check_bytes
from .tabs import PLACE_BYTES, Cell, Tab, spelled

_LEAST_MEMORY = 150 * 10**6
_MEMORY_PER_BYTE = 60  # a number may take six bytes of the file


def tabs(data: bytes, unpacked: int) -> list[Tab]:
    """calamine allocates each sheet up to its farthest cell, so its memory is capped."""
    check_bytes(unpacked)
    try:
        sheets = decoders.decode("sheets", data, _LEAST_MEMORY + _MEMORY_PER_BYTE * unpacked)
    except MemoryError:
        raise InputError(
            "A sheet spans too many cells for its size, as when one cell lies far from the others. "
            "Delete that cell, or save the workbook as .xlsx."
        ) from None
    return [
        Tab(name, hidden, partial(_cells, values), PLACE_BYTES * len(values), shows_errors=False)
        for name, hidden, values in sheets
    ]


def _cells(values: list[tuple[int, int, Any]]) -> Iterator[Cell]:
    return ((row, column, text) for row, column, value in values if (text := spelled(value)))
