"""Whether a text is a matrix as some program prints it, and in which style."""

import re
from enum import Enum, auto

from ..table.cells import is_number
from ..table.sheet import Row
from ..table.spaced_labels import GLUE, glued
from .file_format import OPENING

NESTED_START = re.compile(r"\[\s*\[|\{\s*\{")
LATEX_START = re.compile(
    r"\\begin\s*\{(?:(?:[pbBvV]|small)?matrix\*?\}(?:\[[lcr]\])?|array\}\s*\{(?:[^{}]|\{[^{}]*\})*\})"
)
SIZE_TITLE = re.compile(r"(\d+)\s?[×x]\s?(\d+) \S.*(?::|matrix|array|Matrix.*)")
BLOCK_TITLE = re.compile(r"Columns? (\d+)(?: (?:through|and) (\d+))?:?")
COMMON_FACTOR = re.compile(r"(?:Common scale factor is )?(\d\.\d*e[-+]\d+)\s*\*")

_OUTPUT_MARK = re.compile(r"(?m)^(?:##|#>)(?: |$)")  # of knitr and of reprex
_COMMAND = re.compile(
    r"(?:[ \t]*(?:(?:>{1,3}|julia>|octave:\d+>|In ?\[\d+\]:=?) .*|Parameter containing:)?\n)*+"
)
_NAME = re.compile(
    r"\s*(?:Out\[\d+\](?://\w+)?[:=]|<tf\.Tensor: .*numpy=|[A-Za-z_][\w.]*[ \t]*(?:=|<-))"
)
# Something that may be a factor or a call, such as `1/sqrt(2) * ` or `np.array(`.
_LEAD = r"\s*+[\w.*/+\-(){} ]{0,80}?"
_ENTRY = r"\s*(?:\(?[-+−]?[\d.]|-?(?:sqrt|Sqrt|I\b|i\b|np\.)|True|False|true|false|nan)"
_NESTED = re.compile(rf"{_LEAD}(?:Sqrt\[\d+\][ *]*)?(?:\[\s*\[|\{{\s*\{{){_ENTRY}")
_SEMICOLONS = re.compile(
    rf"{_LEAD}\[{_ENTRY}[^\[\]\"']*?(?:;[^\[\]\"']*(?:\]|\Z)|\n[^\[\],\"']*\])"
)
_LIKE_JSON = re.compile(
    r"(?:[\[\],\s]++(?:-?\d++(?:\.\d++)?(?:[eE][-+]?\d++)?|true|false|null|NaN)(?=\s*+[,\]]))*+"
)
_JSON_END = re.compile(r"[\[\],\s]*+[-+\w.]*+\s*")  # which may be in the middle of a number
_FRACTION = re.compile(r"-?\d+/\d+")
_R_INDEX = re.compile(r"(?m)^\s*\[,1\]|^\s*\[1,\]")
_PANDAS_SIZE = re.compile(r"(?m)^\[\d+ rows x \d+ columns\]$")
_LEFT_OUT = re.compile(r"(?m)[\d.] +(?:\.\.\.|…) +-?[\d.]|^\s*\[ *reached .*max\.print")


class Style(Enum):
    NESTED = auto()  # NumPy, PyTorch, JAX, SymPy, Mathematica
    SEMICOLONS = auto()  # typed into MATLAB or Julia
    LATEX = auto()
    DISPLAY = auto()  # MATLAB, Octave, Julia, R, pandas


def is_printout(text: str) -> bool:
    start = text[:OPENING]
    body = bare(start)
    named = body.strip() != start.strip()  # a command or a name shows that it was copied
    return style_of(body, named) is not None


def bare(text: str) -> str:
    r"""Without what comes along when a printout is copied. Each line keeps its number.

    >>> bare(">> eye(2)\nans =\n 1 0\n 0 1\n>> ")
    '\n\n 1 0\n 0 1\n'
    """
    text = _without_commands(text)
    if not LATEX_START.search(text, 0, OPENING):
        while name := _NAME.match(text):
            text = "\n" * name[0].count("\n") + text[name.end() :]
    return re.sub(r"\n(?:>{1,3}|julia>|octave:\d+>)\s*\Z", "\n", text)


def style_of(text: str, named: bool = True) -> Style | None:
    """Of a `bare` text. `named` says whether it stood after a name, as in `ans =`."""
    start = text[:OPENING]
    if LATEX_START.search(start):
        return Style.LATEX
    if _NESTED.match(start):
        return Style.NESTED if named or not _is_json(start) else None
    if _SEMICOLONS.match(start):
        return Style.SEMICOLONS
    return Style.DISPLAY if _is_display(start, named) else None


def named_blocks(rows: list[Row]) -> list[list[Row]]:
    """A display that has labels, cut before each line of its columns' labels. Or else nothing."""
    if len(rows) < 2 or len(rows[1].cells) <= len(rows[0].cells):
        return []
    label = rows[1].cells[: -len(rows[0].cells)]
    starts = [k for k in range(len(rows) - 1) if rows[k + 1].cells[: -len(rows[k].cells)] == label]
    return [rows[a:b] for a, b in zip(starts, [*starts[1:], len(rows)], strict=True)]


def _without_commands(text: str) -> str:
    lines = [line for line in text[:OPENING].split("\n") if line.strip()]
    if lines and all(map(_OUTPUT_MARK.match, lines[:-1] or lines)):
        text = _OUTPUT_MARK.sub("", text)
    commands = _COMMAND.match(text)
    return "\n" * commands[0].count("\n") + text[commands.end() :] if commands else text


def _is_json(start: str) -> bool:
    """Whether it is, as far as it goes. JSON has its own reader, since it may list edges."""
    if not start.lstrip().startswith("["):
        return False
    if '"' in start:
        return True
    matched = _LIKE_JSON.match(start)
    rest = start[matched.end() if matched else 0 :]
    return bool(_JSON_END.fullmatch(rest)) and not re.search(r",\s*\]", start)


def _is_display(start: str, named: bool) -> bool:
    lines = [line.strip() for line in start.split("\n") if line.strip()]
    if not lines or "," in re.sub(r"\[,\d+\]|\[\d+,\]|\{.*\}|\(.*\)", "", "".join(lines[:2])):
        return False
    if any(title.fullmatch(lines[0]) for title in (SIZE_TITLE, BLOCK_TITLE, COMMON_FACTOR)):
        return True
    if _R_INDEX.search(start) or _PANDAS_SIZE.search(start) or _LEFT_OUT.search(start):
        return True
    rows = [Row(0, line.removesuffix("\\").split()) for line in lines]
    if named and all(_ends_in_a_number(row) for row in rows[1:-1] or rows[1:]):
        return len(rows) > 1
    return _is_square_of_fractions(rows) or _is_wrapped(named_blocks(rows)) or _has_spaced(start)


def _has_spaced(start: str) -> bool:
    """Whether it is a square under labels that hold spaces, which no delimiter could split."""
    if GLUE not in (text := glued(start)):
        return False
    blocks = named_blocks([Row(0, line.split()) for line in text.split("\n") if line.strip()])
    return bool(blocks) and sum(len(head.cells) for head, *_ in blocks) == len(blocks[0]) - 1


def _ends_in_a_number(row: Row) -> bool:
    last = row.cells[-1]
    return is_number(last.removesuffix("i")) or bool(_FRACTION.fullmatch(last))


def _is_square_of_fractions(rows: list[Row]) -> bool:
    cells = [cell for row in rows for cell in row.cells]
    others = [cell for cell in cells if not _FRACTION.fullmatch(cell)]
    is_square = all(len(row.cells) == len(rows) for row in rows)
    return is_square and len(others) < len(cells) and all(map(is_number, others))


def _is_wrapped(blocks: list[list[Row]]) -> bool:
    """Whether the same labelled rows of numbers come again, under other labels."""
    if len(blocks) < 2 or len(blocks[0]) < 3:
        return False
    (head, *first), (_, *second) = blocks[:2]
    labels = [row.cells[0] for row in first]
    is_even = len({len(row.cells) for row in second}) == 1 and len(set(labels)) == len(labels)
    are_numbers = all(is_number(cell) for row in first for cell in row.cells[-len(head.cells) :])
    return is_even and are_numbers and labels == [row.cells[0] for row in second]
