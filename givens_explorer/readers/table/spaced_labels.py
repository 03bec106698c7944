"""Labels that hold spaces, above columns of numbers that R or pandas has aligned at the right."""

import re
from itertools import pairwise

from .cells import is_number

GLUE = "\ue000"  # stands for a space inside a label; it is one of Unicode's private characters


def glued(text: str) -> str:
    r"""The text, with the words of each column's label joined by `GLUE`.

    >>> glued("     Life Exp Area\nmass    1.250  3.5").replace(GLUE, "_")
    '     Life_Exp Area\nmass    1.250  3.5'
    """
    lines = text.split("\n")
    return "\n".join(_glued(line, below) for line, below in pairwise([*lines, ""]))


def _glued(line: str, below: str) -> str:
    """A line of labels leaves room for the rows' labels, and each ends where its numbers do."""
    if not (line.startswith(" ") and below[:1].strip()):
        return line
    indent = len(line) - len(line.lstrip())
    words = {word.end() for word in re.finditer(r"\S+", line)}
    cells = [cell for cell in re.finditer(r"\S+", below) if cell.end() > indent]
    if not cells or not all(is_number(cell[0]) and cell.end() in words for cell in cells):
        return line
    edges = [0, *(cell.end() for cell in cells), len(line)]
    return "".join(re.sub(r"(?<=\S) (?=\S)", GLUE, line[a:b]) for a, b in pairwise(edges))
