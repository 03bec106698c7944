"""Excel and OpenDocument workbooks. One sheet is read, by the rules for delimited text."""

import re

from ..core.errors import InputError
from . import archives, native, sheets
from .options import Options, pick
from .records import Records, Table
from .rules.vocabulary import named_ends, paired_ends
from .text import decode


def parse(data: bytes, options: Options) -> Records | Table:
    """The sheet that is asked for, or the likeliest."""
    found = native.decode("sheets", data, archives.MAX_BYTES)
    if not found:
        raise InputError("The workbook is empty.")
    names = list(found)
    best = max(range(len(names)), key=lambda k: _likelihood(names[k], found[names[k]]))
    text = found[names[pick(names, options, "sheet", best)]]
    return sheets.parse(decode(text.encode()), "", options, own_text=True)


def _likelihood(name: str, text: str) -> tuple[bool, ...]:
    """A header that names the ends counts most, then the sheet's name. The first wins a tie."""
    rows = [line.split(",") for line in text[:20_000].split("\n")[:20]]
    return (
        any(named_ends(row) or paired_ends(row) for row in rows),
        bool(re.search(r"(?i)edge|link|adjacen|matrix|network|graph", name)),
        not re.search(r"(?i)node|vertices|read ?me|note|about|info|legend|meta", name),
        any(len(row) > 1 for row in rows),
    )
