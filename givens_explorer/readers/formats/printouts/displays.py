"""Printouts in columns, as MATLAB, Octave, Julia, R and pandas make them.

A wide matrix is printed in blocks of columns, one below the other.
"""

import re

from ....core.errors import InputError
from ....core.plurals import counted
from ...rules.printouts import BLOCK_TITLE, COMMON_FACTOR, SIZE_TITLE, named_blocks
from ...source.meter import paced
from ...table.sheet import Row
from ...table.spaced_labels import GLUE, glued
from .entries import Printed, cut_short, refuse_gaps, split_at_spaces

_OMITTED = re.compile(r"\[ *reached .*max\.print.*\]")
_SIZE_BELOW = re.compile(r"\[(\d+) rows x (\d+) columns\]")
_R_COLUMN, _R_ROW = re.compile(r"\[,\d+\]"), re.compile(r"\[\d+,\]")
_OTHER_TITLE = re.compile(r"(Diagonal|Permutation) Matrix")


def read(text: str) -> Printed:
    factor, size, last_column = 1.0, None, None
    blocks: list[list[Row]] = [[]]
    for number, line in enumerate(paced(glued(text).split("\n")), 1):
        line = line.strip().removesuffix("\\")
        if omitted := _OMITTED.fullmatch(line):
            raise cut_short(number, omitted[0])
        if title := SIZE_TITLE.fullmatch(line) or _SIZE_BELOW.fullmatch(line):
            size = int(title[1]), int(title[2])
        elif common := COMMON_FACTOR.fullmatch(line):
            factor = float(common[1])
        elif title := BLOCK_TITLE.fullmatch(line):
            _check_follows(int(title[1]), blocks, number)
            last_column = int(title[2] or title[1])
            blocks.append([])
        elif line and not _OTHER_TITLE.fullmatch(line):
            blocks[-1].append(Row(number, split_at_spaces(line)))
    blocks = [block for block in blocks if block]
    for block in blocks:
        refuse_gaps(block)
    named = named_blocks(blocks[0]) if len(blocks) == 1 else []
    printed = _labelled(named) if named else Printed(_side_by_side(blocks), factor)
    _check_size(printed.rows, size or (last_column and (len(printed.rows), last_column)) or None)
    return printed


def _check_follows(first_column: int, blocks: list[list[Row]], line: int) -> None:
    so_far = sum(len(block[0].cells) for block in blocks if block)
    if first_column != so_far + 1:
        raise InputError(
            f"Line {line}: This block starts at column {first_column}, after "
            f"{counted(so_far, 'column')}. Copy the whole printout."
        )


def _side_by_side(blocks: list[list[Row]]) -> list[Row]:
    for block in blocks:
        if len(block) != len(blocks[0]):
            raise InputError(
                f"Line {block[0].line}: This block has {counted(len(block), 'row')}, and the first "
                f"has {len(blocks[0])}. Copy the whole printout."
            )
    return [
        Row(parts[0].line, [cell for part in parts for cell in part.cells])
        for parts in zip(*blocks, strict=True)
    ]


def _labelled(blocks: list[list[Row]]) -> Printed:
    """Each block has the columns' labels on top, and the rows' at the left."""
    bodies = []
    for head, *body in blocks:
        width = len(head.cells)
        if short := next((row for row in body if len(row.cells) <= width), None):
            raise InputError(
                f"Line {short.line}: {counted(len(short.cells) - 1, 'number')}, under "
                f"{counted(width, 'label')}. If the labels hold spaces, save the matrix as CSV."
            )
        bodies.append([Row(line, cells[-width:]) for line, cells in body])
    head, *body = blocks[0]
    rows = [" ".join(cells[: -len(head.cells)]) for _, cells in body]
    columns = [label.replace(GLUE, " ") for block in blocks for label in block[0].cells]
    return Printed(
        _side_by_side(bodies),
        row_labels=None if all(map(_R_ROW.fullmatch, rows)) else rows,
        column_labels=None if all(map(_R_COLUMN.fullmatch, columns)) else columns,
    )


def _check_size(rows: list[Row], size: tuple[int, int] | None) -> None:
    found = len(rows), len(rows[0].cells) if rows else 0
    if size and size != found:
        raise InputError(
            f"The printout is cut short: it speaks of {size[0]} x {size[1]} entries, and has "
            f"{found[0]} x {found[1]}."
        )
