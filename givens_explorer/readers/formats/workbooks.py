"""Excel and OpenDocument workbooks. One sheet is read, by the rules for delimited text."""

import re

from ...core.errors import InputError
from ..options import Options, pick
from ..records import Records, Table
from ..source import decoders, limits
from ..source.encodings import decode
from ..table.complex_text import tidied
from ..table.grid import Grid
from ..table.headings import named_ends, paired_ends
from ..table.text_sheet import TextSheet
from . import delimited


def parse(data: bytes, options: Options) -> Records | Table:
    """The sheet that is asked for, or the likeliest."""
    found = decoders.decode("sheets", data, limits.MAX_BYTES)
    if not found:
        raise InputError("The workbook is empty.")
    names = list(found)
    best = max(range(len(names)), key=lambda k: _likelihood(names[k], found[names[k]]))
    text = found[names[pick(names, options, "sheet", best)]]
    return delimited.parse(decode(text.encode()), options, own_text=True)


def grid(data: bytes, options: Options, nodes: int) -> Grid:
    if not (found := decoders.decode("sheets", data, limits.MAX_BYTES)):
        raise InputError("The workbook is empty.")
    names = list(found)
    largest = max(range(len(names)), key=lambda k: found[names[k]].count(","))
    text = found[names[pick(names, options, "sheet", largest)]]
    return delimited.sheet_grid(
        TextSheet(tidied(decode(text.encode())), options.max_dimension, ",")
    )


def _likelihood(name: str, text: str) -> tuple[bool, ...]:
    """A header that names the ends counts most, then the sheet's name. The first wins a tie."""
    rows = [line.split(",") for line in text[:20_000].split("\n")[:20]]
    return (
        any(named_ends(row) or paired_ends(row) for row in rows),
        bool(re.search(r"(?i)edge|link|adjacen|matrix|network|graph", name)),
        not re.search(r"(?i)node|vertices|read ?me|note|about|info|legend|meta", name),
        any(len(row) > 1 for row in rows),
    )
