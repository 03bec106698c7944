"""Excel and OpenDocument workbooks. One sheet is read, by the rules for any rows of cells."""

from collections import defaultdict
from collections.abc import Callable
from io import BytesIO
from itertools import islice
from typing import Any
from zipfile import ZipFile

from ....core.errors import InputError, note
from ...doubts import adopt, speak
from ...options import Options, pick
from ...records import Records, Table
from ...rules.variables import sheet_likelihood
from ...table.cell_sheet import CellSheet
from ...table.grid import Grid
from ...wording import shown
from .. import delimited
from . import ods, xls, xlsx
from .tabs import Tab, faults, laid_out, unseen_errors

_GLANCE = 2000  # cells of each sheet, by which the likeliest is chosen
_COUNTED = 50_000  # cells of each sheet, by which the largest is chosen


def parse(data: bytes, options: Options) -> Records | Table:
    """The sheet that is asked for, or the likeliest."""
    sheet = _chosen(data, options, lambda tab: sheet_likelihood(tab.name, _first_rows(tab)))
    return delimited.parse_sheet(sheet, " in a workbook", options)


def grid(data: bytes, options: Options, nodes: int) -> Grid:
    """The sheet that is asked for, or the largest."""
    return delimited.sheet_grid(_chosen(data, options, _size))


def _chosen(data: bytes, options: Options, merit: Callable[[Tab], Any]) -> CellSheet:
    """A hidden sheet is read only if it is asked for, or if no other holds anything."""
    tabs = [tab for tab in _tabs(data) if any(tab.cells())]
    if not tabs:
        raise InputError("The workbook is empty.")
    visible = [tab for tab in tabs if not tab.hidden] or tabs
    is_settled = len(visible) == 1 or options.variable is not None
    best = visible[0] if is_settled else max(visible, key=merit)
    tab = tabs[pick([tab.name for tab in tabs], options, "sheet", tabs.index(best))]
    if tab.hidden and options.variable is None:
        note(f"The sheet {shown(tab.name)} is hidden, but no visible one holds anything.")
    rows = adopt(laid_out(tab))
    options.account.faults = faults(rows)
    speak(options.account.faults)
    if not tab.shows_errors:
        speak(unseen_errors(rows))
    return CellSheet(rows)


def _tabs(data: bytes) -> list[Tab]:
    if not data.startswith(b"PK"):
        return xls.tabs(data, len(data))
    archive = ZipFile(BytesIO(data))
    if "content.xml" in archive.namelist():
        return ods.tabs(archive)
    if "xl/workbook.bin" in archive.namelist():
        return xls.tabs(data, sum(item.file_size for item in archive.infolist()))
    return xlsx.tabs(archive)


def _first_rows(tab: Tab) -> list[list[str]]:
    rows: dict[int, list[str]] = defaultdict(list)
    for row, _, text in islice(tab.cells(), _GLANCE):
        rows[row].append(text)
    return list(rows.values())


def _size(tab: Tab) -> tuple[int, int]:
    """Its cells, and its bytes if those are too many to count. The first of equals is taken."""
    count = sum(1 for _ in islice(tab.cells(), _COUNTED))
    return count, tab.unpacked if count == _COUNTED else 0
