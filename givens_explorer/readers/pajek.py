"""Pajek networks and projects. networkx skips the list sections and undeclared vertices."""

import re

from ..core.checks import check_dimension
from ..core.errors import InputError, note
from .delimited import tokens
from .records import Options, Records
from .text import numbered_lines, shown, to_float, to_integer

_EDGES = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
_OTHER_OBJECTS = ("partition", "vector", "permutation", "cluster", "hierarchy")


def parse(text: str, options: Options) -> Records:
    """The file's first network."""
    records, section, first_mode = Records(), "", 0
    cells: list[tuple[int, str]] = []
    for line, content in numbered_lines(text):
        if content.startswith(("%", "#")):
            continue
        if heading := re.match(r"\*\s*([A-Za-z]*)(.*)", content):
            _add_matrix(records, cells, first_mode)
            section = heading[1].lower()
            if records.ids and section in ("network", "vertices", *_OTHER_OBJECTS):
                note(f"Read the first network only, which ends at line {line}.")
                break
            if section == "vertices":
                first_mode = _declare(records, heading[2], line, options)
            elif records.ids and section not in _EDGES:
                raise InputError(f"Line {line}: Unknown Pajek section {shown(content)}.")
            records.directed |= section in ("arcs", "arcslist", "matrix")
        elif section == "matrix":
            cells += [(line, cell) for cell in content.split()]
        elif section == "vertices":
            id, *rest = tokens(content)
            records.node(_vertex(records, id, line), *rest[:3])
        elif section in _EDGES:
            _add_edges(records, section, tokens(content), line)
    _add_matrix(records, cells, first_mode)
    return records


def _declare(records: Records, sizes: str, line: int, options: Options) -> int:
    """Add the vertices, and return how many are in the first mode of a two-mode network."""
    match = re.match(r"\s*(\d{1,30})(?:\s+(\d{1,30}))?", sizes)
    if not match or int(match[2] or 0) > int(match[1]):
        raise InputError(f"Line {line}: *Vertices must be followed by their number.")
    for id in range(check_dimension(int(match[1]), options.max_dimension)):
        records.node(id + 1)
    return int(match[2] or 0)


def _vertex(records: Records, token: str, line: int) -> int:
    id = abs(to_integer(token) or 0)  # lists may mark a vertex with a minus sign
    if id not in records.ids:
        raise InputError(
            f"Line {line}: {shown(token)} is not a vertex number from 1 to {len(records.ids)}."
        )
    return id


def _add_edges(records: Records, section: str, fields: list[str], line: int) -> None:
    if fields[0].endswith(":") and len(fields) > 1:  # the number of a relation
        fields = fields[1:]
    source = _vertex(records, fields[0], line)
    if section.endswith("list"):
        for target in fields[1:]:
            records.edge(source, _vertex(records, target, line), None, line)
    elif len(fields) < 2:
        raise InputError(f"Line {line}: An edge needs two vertices.")
    else:
        # Drawing options such as `c Blue`, or a time span, may stand where the weight would.
        weight = fields[2] if len(fields) > 2 else None
        if weight and to_float(weight) is None and re.match(r"[A-Za-z]+$|\[", weight):
            weight = None
        records.edge(source, _vertex(records, fields[1], line), weight, line)


def _add_matrix(records: Records, cells: list[tuple[int, str]], first_mode: int) -> None:
    """Turn the gathered cells, whose rows may wrap over several lines, into edges."""
    if not cells:
        return
    n = len(records.ids)
    offset = first_mode if len(cells) != n * n else 0
    height, width = offset or n, n - offset
    if len(cells) != height * width:
        raise InputError(
            f"Line {cells[-1][0]}: The matrix ends after {len(cells)} entries, "
            f"not {height} x {width}."
        )
    for k, (line, cell) in enumerate(cells):
        if cell != "0":
            records.edge(k // width + 1, k % width + offset + 1, cell, line)
    cells.clear()
