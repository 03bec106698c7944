"""GML. networkx refuses repeated edges, missing labels and any text outside ASCII."""

import html
import re
from typing import Any, NamedTuple

from ..core.errors import InputError, note
from .records import WEIGHT_NAMES, Records
from .text import shown

_TOKEN = re.compile(r'"(?:[^"\\]|\\"(?![ \t]*[\n\]])|\\)*+"|#.*|[\[\]\n"]|[^\s\[\]"]+')


class _Block(NamedTuple):
    """What lies between two brackets: plain values, and the blocks inside with their keys."""

    line: int
    values: dict[str, str]
    blocks: list[tuple[str, Any]]

    def inside(self, key: str) -> list["_Block"]:
        return [block for name, block in self.blocks if name == key]


def parse(text: str) -> Records:
    """The file's first graph."""
    graphs = _tree(text).inside("graph")
    if not graphs:
        raise InputError("The GML file has no graph [ ... ] block.")
    if len(graphs) > 1:
        note(f"Read the first of {len(graphs)} graphs.")
    graph = graphs[0]
    records = Records(directed=graph.values.get("directed") == "1")
    for node in graph.inside("node"):
        label = node.values.get("label") or node.values.get("name")
        id = node.values.get("id", label)
        if id is None or id in records.ids:
            raise InputError(f"Line {node.line}: Each node needs an id of its own.")
        drawn = next(iter(node.inside("graphics")), node).values
        records.node(id, label, drawn.get("x"), drawn.get("y"))
    declared = len(records.ids)
    for line, values, _ in graph.inside("edge"):
        if "source" not in values or "target" not in values:
            raise InputError(f"Line {line}: An edge needs a source and a target.")
        weight = next((values[name] for name in WEIGHT_NAMES if name in values), None)
        records.edge(values["source"], values["target"], weight, line)
    if len(records.ids) > declared:
        note(f"Added {len(records.ids) - declared} nodes that only the edges mention.")
    return records


def _tree(text: str) -> _Block:
    line, key = 1, None
    stack = [_Block(line, {}, [])]
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token == "\n" or token[0] == "#":
            pass
        elif token == '"':
            raise InputError(f"Line {line}: A quotation mark is never closed.")
        elif len(stack) == 1 and token.lower() == "graph":  # whatever text came before it
            key = "graph"
        elif key is None and token == "]" and len(stack) > 1:
            stack.pop()
        elif token == "]" or (key is None and token == "["):
            raise InputError(f"Line {line}: Unexpected {shown(token)}; a key or value is missing.")
        elif key is None:
            key = token.lower()
        elif token == "[":
            stack.append(_Block(line, {}, []))
            stack[-2].blocks.append((key, stack[-1]))
            key = None
        else:
            stack[-1].values[key] = html.unescape(token[1:-1]) if token[0] == '"' else token
            key = None
        line += token.count("\n")
    if len(stack) > 1:
        raise InputError(
            f"Line {stack[-1].line}: A bracket is never closed. Is the file cut short?"
        )
    return stack[0]
