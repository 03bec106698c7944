"""Pajek networks and projects. networkx skips the list sections and undeclared vertices."""

import re

from ...core.checks import check_nodes
from ...core.errors import InputError, note
from ..options import Options, pick
from ..records import Records
from ..source.meter import paced
from ..table.numerals import to_float, to_integer
from ..table.splitting import numbered_lines, tokens
from ..wording import listed, shown

_EDGES = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
_OTHER_OBJECTS = ("partition", "vector", "permutation", "cluster", "hierarchy")
_HEADING = re.compile(r"\*\s*([A-Za-z]*)(.*)")


def parse(text: str, options: Options) -> Records:
    """One of the file's networks."""
    networks = _networks(text)
    if not networks:
        raise InputError("The Pajek file has no network: no *Vertices of its own.")
    _, first, last = networks[pick([name for name, *_ in networks], options, "network")]
    records, section, first_mode = Records(), "", 0
    cells: list[tuple[int, str]] = []
    for line, content in numbered_lines(text):
        if not first <= line < last or content.startswith(("%", "#")):
            continue
        if heading := _HEADING.match(content):
            _add_matrix(records, cells, first_mode)
            section = heading[1].lower()
            if section == "vertices":
                first_mode = _declare(records, heading[2], line, options)
            elif section not in _EDGES:
                raise InputError(f"Line {line}: Unknown Pajek section {shown(content)}.")
            records.directed |= section in ("arcs", "arcslist", "matrix")
        elif section == "matrix":
            cells += [(line, cell) for cell in content.split()]
        elif section == "vertices":
            id, *rest = tokens(content)
            records.node(_vertex(records, id, line), *rest[:3])
        else:
            _add_edges(records, section, tokens(content), line)
    _add_matrix(records, cells, first_mode)
    return records


def _networks(text: str) -> list[tuple[str, int, float]]:
    """Each network's name, first line and end. A project's other objects have *Vertices too."""
    starts: list[tuple[str | None, int]] = []  # None stands for another object
    line, at, previous, name, others = 1, 0, "", "", []
    for match in re.finditer(r"(?m)^[ \t]*" + _HEADING.pattern.replace(r"\s", "[ \t]"), text):
        line, at = line + text.count("\n", at, match.start()), match.start()
        section = match[1].lower()
        if section in (*_OTHER_OBJECTS, "network"):
            name = match[2].strip()
            starts.append((None, line))
            others += [name or section] if section != "network" else []
        elif section == "vertices" and previous not in _OTHER_OBJECTS:
            starts.append((name if previous == "network" else "", line))
        previous = section
    if others:
        note(f"Left out the project's data on the vertices: {listed(others)}.")
    ends = [*(line for _, line in starts[1:]), float("inf")]
    return [(n, k, end) for (n, k), end in zip(starts, ends, strict=False) if n is not None]


def _declare(records: Records, sizes: str, line: int, options: Options) -> int:
    """Add the vertices, and return how many are in the first mode of a two-mode network."""
    match = re.match(r"\s*(\d{1,30})(?:\s+(\d{1,30}))?", sizes)
    if not match or int(match[2] or 0) > int(match[1]):
        raise InputError(f"Line {line}: *Vertices must be followed by their number.")
    for id in range(check_nodes(int(match[1]), options.max_dimension)):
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
    for k, (line, cell) in enumerate(paced(cells)):
        if cell != "0":
            records.edge(k // width + 1, k % width + offset + 1, cell, line)
    cells.clear()
