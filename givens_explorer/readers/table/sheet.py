"""Rows of cells: the first ones for the rules to judge, and all of them in blocks."""

import re
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from ...core.errors import InputError
from ..source.meter import expect
from .cells import CELL_BYTES, is_number

HEAD_ROWS = 1000
TOTAL = re.compile(r"(?i)(grand )?(totals?|sum)\b:?")
_TYPICAL_ROWS = 200
_FEWEST_WITH_SUMMARIES = 4  # rows


class Row(NamedTuple):
    line: int
    cells: list[str]


class Block(NamedTuple):
    """Successive rows of one width."""

    lines: Sequence[int]
    columns: Sequence[Sequence[str]]


class Sheet(ABC):
    """The rows that hold something, without empty columns at either side."""

    delimiter: str | None  # None for runs of spaces
    sample: list[str]  # the first lines as they are written, if there is any text

    @property
    @abstractmethod
    def head(self) -> list[Row]:
        """The first rows. They are all the rows of a square table."""

    @property
    @abstractmethod
    def comments(self) -> list[tuple[int, str]]:
        """Those above the first row, with their lines."""

    @property
    @abstractmethod
    def summaries(self) -> list[int]:
        """The lines of units or totals, which are no rows."""

    @property
    @abstractmethod
    def height(self) -> int:
        """The number of rows."""

    @abstractmethod
    def last_comment(self) -> list[str]:
        """Its cells, for it may be a header."""

    @abstractmethod
    def repeats(self, word: str) -> bool:
        """Whether the word stands in more than one place."""

    @abstractmethod
    def only_two_rows(self) -> list[list[str]]:
        """Their cells, however many, if there are just two rows. Otherwise nothing."""

    @abstractmethod
    def blocks(self, start: int = 0) -> Iterator[Block]:
        """All rows from the head's row `start`."""

    @cached_property
    def width(self) -> int:
        return usual_width(self.head)

    @property
    def doubts(self) -> list[str]:
        return [f"Skipped line {line}, which holds units or totals." for line in self.summaries]

    def rows(self) -> Iterator[Row]:
        cells = 0
        for lines, columns in self.blocks():
            cells += len(lines) * (len(columns) + 2)  # a row takes as much as two cells
            expect("cells", CELL_BYTES * cells)
            yield from map(Row, lines, map(list, zip(*columns, strict=True)))


class Margins(NamedTuple):
    """The columns that the head fills."""

    left: int
    right: int

    @classmethod
    def of(cls, head: list[Row]) -> "Margins":
        left = min(next(k for k, cell in enumerate(row.cells) if cell) for row in head)
        return cls(left, max(filled_width(row.cells) for row in head))

    def trim(self, row: Row) -> Row:
        if any(row.cells[: self.left]):
            raise InputError(f"Line {row.line} has a cell in a column that is empty above it.")
        del row.cells[max(self.right, filled_width(row.cells)) :], row.cells[: self.left]
        return row


def is_full(head: list[Row]) -> bool:
    """Whether the head has enough rows, even for a square table under a title."""
    return len(head) >= max(HEAD_ROWS, 2 * len(head[-1].cells))


def has_units(head: list[Row]) -> bool:
    """Whether the second row is a spreadsheet's row of units."""
    if len(head) < _FEWEST_WITH_SUMMARIES:
        return False
    names, units = head[0].cells, head[1].cells
    if units[0] not in ("", "-") or any(map(is_number, names + units)):
        return False
    unnamed = all(re.fullmatch(r"-?|\(.*\)|\[.*\]", cell) for cell in units[:2])
    return unnamed or (not names[0] and all(names[1:]) and len(units) > 3)


def is_totals(last: list[str], head: list[Row]) -> bool:
    """Whether the last row is a spreadsheet's row of totals."""
    label, *totals = last
    if len(head) < _FEWEST_WITH_SUMMARIES or not TOTAL.fullmatch(label):
        return False
    return label not in head[0].cells and all(map(is_number, filter(None, totals)))


def usual_width(rows: Sequence[Row]) -> int:
    """The commonest number of cells. In a tie the later rows win, as titles come first."""
    widths = Counter(len(row.cells) for row in reversed(rows[:_TYPICAL_ROWS]))
    return widths.most_common(1)[0][0]


def filled_width(cells: list[str]) -> int:
    return next((k for k in range(len(cells), 0, -1) if cells[k - 1]), 0)


def grouped(rows: Iterable[Row]) -> Iterator[Block]:
    for _, alike in groupby(rows, lambda row: len(row.cells)):
        lines, cells = zip(*alike, strict=True)
        yield Block(lines, list(zip(*cells, strict=True)))
