"""Printouts in brackets: a list of rows, rows between semicolons, and LaTeX's environments."""

import re
from collections.abc import Iterator

from ....core.errors import InputError
from ...rules.printouts import LATEX_START, NESTED_START, Style
from ...source.meter import paced
from ...table.sheet import Row
from ...wording import shown
from .entries import Printed, cut_short, split_at_spaces, value_of

_UNCLOSED = "The printout is cut short: its last bracket is missing."
# Those that only make a matrix of what they are given, as `np.array(` does and `inv(` does not.
_CALLS = re.compile(
    r"(?:(?:\w+\.)*(?i:(?:as|device|nd)?array|(?:immutable|dense)*matrix(?:form)?|tensor|constant"
    r"|symmetric|hermitian|single|double|(?:float|complexf?|u?int|rational)\d*|bool)"
    r"(?:\{[\w{}, ]*\})?[(\[]?\s*)*+\Z"
)
_KEYWORDS = re.compile(r"(?:\s*+,\s*+\w+=(?:\([\d, ]*\)|[^\s,()]+))*+[\s)>;]*+(?://\s*MatrixForm)?")
_LATEX_END = re.compile(r"\\end\s*\{\w+\*?\}")
_LATEX_FRAME = re.compile(
    r"\\(?:begin|end)\{(?:equation|align|displaymath)\*?\}|\\(?:left|right)\s*[\[\]().]"
    r"|\\[\[\]()]|\$|\\displaystyle"
)
_LATEX_SPACE = re.compile(r"\\(?:[,;:! ]|q?quad\b|hline\b|h?phantom\{[^{}]*\})|~")
_LATEX_ROW_END = re.compile(r"\\\\(?:\[[^\]]*\])?|\\cr\b")


def read(text: str, style: Style | None) -> Printed:
    if style is Style.LATEX:
        return _latex(text)
    return _nested(text) if style is Style.NESTED else _with_semicolons(text)


def _nested(text: str) -> Printed:
    """`[[a b] [c d]]`, with or without commas, or the same in braces."""
    text = re.sub(r"\\\n\s*", "", text)  # Mathematica breaks a line inside a number
    start = NESTED_START.search(text)
    assert start  # see `style_of`
    opening = text[start.start()]
    closing = "]" if opening == "[" else "}"
    rows: list[Row] = []
    line, done = 1, 0
    depth, after_row = 0, start.start() + 1
    for mark in paced(
        re.compile(f"[{re.escape(opening + closing)}]").finditer(text, start.start())
    ):
        depth += 1 if mark[0] == opening else -1
        line, done = line + text.count("\n", done, mark.start()), mark.start()
        if (depth, mark[0]) in ((2, opening), (0, closing)) and rows:
            _check_between(text[after_row : mark.start()], line)
        if depth == 0:
            return Printed(rows, _factor(text[: start.start()], text[mark.end() :]))
        if depth > 2:
            raise InputError(f"Line {line}: The array has more than two dimensions.")
        if mark[0] == opening:
            row_start, row_line = mark.end(), line
        else:
            rows.append(Row(row_line, _entries(text[row_start : mark.start()])))
            after_row = mark.end()
    raise InputError(_UNCLOSED)


def _check_between(text: str, line: int) -> None:
    """Between two rows there is at most a comma."""
    if rest := text.strip(", \t\n"):
        raise cut_short(line, rest)


def _with_semicolons(text: str) -> Printed:
    """`[a b; c d]`, in which a new line also ends a row, unless `...` continues it."""
    start, end = text.index("["), text.rfind("]")
    if end < start:
        raise InputError(_UNCLOSED)
    first_line = text.count("\n", 0, start) + 1
    rows = list(_semicolon_rows(text[start + 1 : end], first_line))
    return Printed(rows, _factor(text[:start], text[end + 1 :]))


def _semicolon_rows(body: str, first_line: int) -> Iterator[Row]:
    carried = ""
    for number, line in enumerate(paced(body.split("\n")), first_line):
        line = carried + re.sub(r"[%#].*", "", line).rstrip()
        if line.endswith("...") and line != "...":
            carried = line.removesuffix("...") + " "
            continue
        carried = ""
        yield from (Row(number, _entries(part)) for part in line.split(";") if part.strip())


def _latex(text: str) -> Printed:
    text = re.sub(r"(?<!\\)%.*", "", text)
    start = LATEX_START.search(text)
    end = start and _LATEX_END.search(text, start.end())
    if not (start and end):
        raise InputError("The printout is cut short: its \\end is missing.")
    rows, line = [], text.count("\n", 0, start.end()) + 1
    for part in paced(_LATEX_ROW_END.split(text[start.end() : end.start()])):
        if cells := _LATEX_SPACE.sub("", part).replace("{,}", ".").strip():
            blank_lines = part[: len(part) - len(part.lstrip())].count("\n")
            rows.append(
                Row(line + blank_lines, [cell.strip(" \t\n$") for cell in cells.split("&")])
            )
        line += part.count("\n")
    before, after = (
        _LATEX_SPACE.sub("", _LATEX_FRAME.sub("", around))
        for around in (text[: start.start()], text[end.end() :])
    )
    return Printed(rows, _factor(before.rpartition("=")[2], after.strip().rstrip(".,")))


def _entries(row: str) -> list[str]:
    if "," not in row:
        return split_at_spaces(row)
    return [" ".join(entry.split()) for entry in row.strip().removesuffix(",").split(",")]


def _factor(before: str, after: str) -> complex:
    """What the text around the brackets multiplies them by. It may not say anything else."""
    before = _CALLS.sub("", before.strip()).strip().removesuffix("*").removesuffix(".")
    calls_end = _KEYWORDS.match(after)
    after = after[calls_end.end() if calls_end else 0 :].strip().removesuffix(";")
    written = f"({before}1)" if before in ("", "-") else f"({before})"
    value = value_of(re.sub(r"\b(np|numpy|math|torch)\.", "", written + after.lstrip(".")))
    is_product = not after or after.lstrip(".").startswith(("*", "/"))
    if value is None or not is_product:
        around = " ".join((after or before).split())
        raise InputError(f"{shown(around)} beside the brackets is not understood. Leave it out.")
    return value
