"""Cells that come already apart, from a workbook or from JSON, as a sheet."""

from collections.abc import Iterator
from itertools import islice

from ...core.errors import InputError
from ..source.meter import PACE, paced, tick
from .cells import is_number
from .complex_text import OPENING, is_complex_table, without_spaces
from .sheet import HEAD_ROWS, Block, Margins, Row, Sheet, grouped, has_units, is_totals
from .splitting import is_comment

_LONGEST_NUMBER = 80  # characters


class CellSheet(Sheet):
    """A row is a comment only if its marked cell stands alone: `% change` may be a node."""

    delimiter = ","  # a cell that holds the text 1,234 is as doubtful as between commas

    def __init__(self, rows: list[Row]) -> None:
        self.sample = []
        rows = [row for row in paced(rows) if any(row.cells)]
        self._remarks = [row for row in paced(rows) if _is_remark(row.cells)]
        rows = [row for row in paced(rows) if not _is_remark(row.cells)]
        self._header = rows.pop(0) if len(rows) > 1 and _is_marked_header(rows[0].cells) else None
        if not rows:
            raise InputError("The file has no data, only comments or empty cells.")
        self._summaries = [rows[1].line] if has_units(rows) else []
        if is_totals(rows[-1].cells, rows):
            self._summaries.append(rows[-1].line)
        rows = [row for row in rows if row.line not in self._summaries]
        opening = islice((cell[:_LONGEST_NUMBER] for row in rows for cell in row.cells), OPENING)
        if is_complex_table(",".join(opening)):
            rows = [Row(line, list(map(without_spaces, cells))) for line, cells in paced(rows)]
        self._rows = list(map(Margins.of(rows).trim, paced(rows)))
        self._head = self._rows[: max(HEAD_ROWS, 2 * max(len(row.cells) for row in rows))]

    @property
    def head(self) -> list[Row]:
        return self._head

    @property
    def comments(self) -> list[tuple[int, str]]:
        marked = [*self._remarks, *filter(None, [self._header])]
        return [(line, cells[0]) for line, cells in marked if line < self._rows[0].line]

    @property
    def summaries(self) -> list[int]:
        return self._summaries

    @property
    def height(self) -> int:
        return len(self._rows)

    @property
    def doubts(self) -> list[str]:
        among = [line for line, _ in self._remarks if line > self._rows[0].line]
        skipped = [f"Skipped line {line} and any like it as comments." for line in among[:1]]
        return super().doubts + skipped

    def last_comment(self) -> list[str]:
        if self._header is None:
            return [text.lstrip("#%/ ") for _, text in self.comments[-1:]]
        first, *others = self._header.cells
        return [first.lstrip("#%/ "), *others]

    def repeats(self, word: str) -> bool:
        return sum(row.cells.count(word) for row in self._rows) > 1

    def only_two_rows(self) -> list[list[str]]:
        return [row.cells for row in self._rows] if len(self._rows) == 2 else []

    def blocks(self, start: int = 0) -> Iterator[Block]:
        for first in range(start, len(self._rows), PACE):
            tick()
            yield from grouped(self._rows[first : first + PACE])


def _is_remark(cells: list[str]) -> bool:
    return is_comment(cells[0]) and not any(cells[1:])


def _is_marked_header(cells: list[str]) -> bool:
    """As NumPy writes one, and a spreadsheet keeps it."""
    return cells[0].startswith("# ") and not any(map(is_number, cells))
