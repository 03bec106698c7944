"""GML. networkx refuses repeated edges, missing labels and any text outside ASCII."""

import html
import re
from collections import defaultdict
from contextlib import suppress
from typing import Any, NamedTuple

from ...core.checks import check_nodes
from ...core.errors import InputError
from ..options import Options, pick
from ..records import Records
from ..source.meter import paced
from ..wording import shown
from .weighing import weigh_by_attribute

_REST = r'|#.*|[\[\]\n"]|[^\s\[\]"]+'
# The standard has no escapes, so a string may end in a backslash. Some writers use them anyway.
_STANDARD = re.compile(r'"[^"]*"' + _REST)
_ESCAPED = re.compile(r'"(?:[^"\\]|\\"(?![ \t]*[\n\]])|\\)*+"' + _REST)


class _Block(NamedTuple):
    """What lies between two brackets: plain values, and the blocks inside with their keys."""

    line: int
    values: dict[str, str]
    blocks: list[tuple[str, Any]]

    def inside(self, key: str) -> list["_Block"]:
        return [block for name, block in self.blocks if name == key]


def parse(text: str, options: Options) -> Records:
    """One of the file's graphs."""
    graphs = _root(text, options).inside("graph")
    if not graphs:
        raise InputError("The GML file has no graph [ ... ] block.")
    names = [graph.values.get("name") or graph.values.get("label", "") for graph in graphs]
    graph = graphs[pick(names, options, "graph")]
    records = Records(directed=graph.values.get("directed") == "1", limit=options.max_dimension)
    for node in graph.inside("node"):
        label = node.values.get("label") or node.values.get("name")
        id = node.values.get("id", label)
        if id is None or id in records.ids:
            raise InputError(f"Line {node.line}: Each node needs an id of its own.")
        drawn = next(iter(node.inside("graphics")), node).values
        records.node(id, label, drawn.get("x"), drawn.get("y"))
    declared = len(records.ids)
    attributes: dict[str, dict[int, str]] = defaultdict(dict)
    for k, (line, values, _) in enumerate(graph.inside("edge")):
        if "source" not in values or "target" not in values:
            raise InputError(f"Line {line}: An edge needs a source and a target.")
        records.edge(values.pop("source"), values.pop("target"), None, line)
        for name, value in values.items():
            attributes[name][k] = value
    weigh_by_attribute(records, attributes, options)
    records.note_undeclared(declared)
    return records


def _root(text: str, options: Options) -> _Block:
    if '\\"' in text:
        with suppress(InputError):
            return _tree(text, _STANDARD, options, strict=True)
    return _tree(text, _ESCAPED, options, strict=False)


def _tree(text: str, tokens: re.Pattern[str], options: Options, strict: bool) -> _Block:
    line, key, nodes = 1, None, 0
    stack = [_Block(line, {}, [])]
    for match in paced(tokens.finditer(text)):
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
        elif key is None and strict and not token.isidentifier():
            raise InputError(f"Line {line}: {shown(token)} is no key.")
        elif key is None:
            key = token.lower()
        elif token == "[":
            nodes += key == "node" and len(stack) == 2 and len(stack[0].blocks) == 1
            if nodes > options.max_dimension and options.variable is None:
                check_nodes(nodes, options.max_dimension, so_far=True)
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
