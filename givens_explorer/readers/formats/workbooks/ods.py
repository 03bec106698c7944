"""OpenDocument's .ods, which stores a run of equal cells or rows once.

calamine gives an error as an empty cell, and spells out every run of every sheet.
"""

import re
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple
from zipfile import ZipFile

from ...source.meter import PACE, expect
from ...table.cells import CELL_BYTES, SHEET_ERRORS, UNCOMPUTED
from .tabs import PLACE_BYTES, Cell, Tab, error_text, spelled
from .xml_parts import TEXT, events

_CELLS = "table-cell", "covered-table-cell"
_SPACES = "s", "tab", "line-break"
_NO_VALUES = "annotation", "frame", "custom-shape"  # what may be attached to a cell
_MOST_SPACES = 20  # in a run, whose length the file merely declares
_Events = Iterator[tuple[str, Any]]


class _Run(NamedTuple):
    rows: range
    columns: range
    text: str


def tabs(archive: ZipFile) -> list[Tab]:
    """The sheets, with their runs not yet spelled out. All lie in one part of the archive."""
    found: list[Tab] = []
    hidden_styles, style = set(), None
    stream = events(archive, "content.xml")
    for tag, attributes in stream:
        if tag == "style":
            style = attributes.get("style:name")
        elif tag == "table-properties" and attributes.get("table:display") == "false":
            hidden_styles.add(style)
        elif tag == "table":
            runs = _runs(stream, f"sheet {len(found)}")
            hidden = attributes.get("table:style-name", "") in hidden_styles
            size = PLACE_BYTES * sum(len(run.rows) * len(run.columns) for run in runs)
            found.append(Tab(attributes.get("table:name", ""), hidden, partial(_cells, runs), size))
    return found


def _cells(runs: list[_Run]) -> Iterator[Cell]:
    return ((row, column, run.text) for run in runs for row in run.rows for column in run.columns)


def _runs(stream: _Events, part: str) -> list[_Run]:
    """Of one sheet, without the empty ones."""
    runs: list[_Run] = []
    rows = columns = range(0)
    for tag, attributes in stream:
        if tag == "table-row":
            rows = _after(rows, attributes.get("table:number-rows-repeated", "1"))
            columns = range(0)
        elif tag in _CELLS:
            columns = _after(columns, attributes.get("table:number-columns-repeated", "1"))
            if text := _text(attributes, _shown(stream, "/" + tag)):
                runs.append(_Run(rows, columns, text))
                if len(runs) % PACE == 0:
                    expect(part, 2 * CELL_BYTES * len(runs))
        elif tag == "/table":
            break
    return runs


def _after(previous: range, repeats: str) -> range:
    return range(previous.stop, previous.stop + max(int(repeats), 1))


def _shown(stream: _Events, end: str) -> str:
    """The text of a cell's paragraphs."""
    pieces = []
    in_paragraph = False
    for tag, text in stream:
        if tag == end:
            break
        if tag in _NO_VALUES:
            next(closing for closing, _ in stream if closing == "/" + tag)
        elif tag in ("p", "/p"):
            in_paragraph = tag == "p"
            pieces.append(" " if in_paragraph else "")
        elif tag in _SPACES:
            pieces.append(" " * min(int(text.get("text:c", "1")), _MOST_SPACES))
        elif tag == TEXT and in_paragraph:
            pieces.append(text)
    return spelled("".join(pieces))


def _text(attributes: dict[str, str], shown: str) -> str:
    is_formula = "table:formula" in attributes
    if attributes.get("calcext:value-type") == "error" or (is_formula and shown in SHEET_ERRORS):
        return error_text(shown)
    if "office:value" in attributes:
        return spelled(float(attributes["office:value"]))
    if "office:boolean-value" in attributes:
        return attributes["office:boolean-value"].capitalize()
    if "office:date-value" in attributes:
        return attributes["office:date-value"].replace("T", " ")
    if time := re.fullmatch(r"PT(\d+)H(\d+)M([\d.]+)S", attributes.get("office:time-value", "")):
        return ":".join(time.groups())
    text = spelled(attributes.get("office:string-value", "")) or shown
    is_stored = text or attributes.get("office:value-type") == "string"
    return UNCOMPUTED if is_formula and not is_stored else text
