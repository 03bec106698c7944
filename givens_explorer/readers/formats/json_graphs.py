"""JSON: nodes and links as networkx, d3, Cytoscape and their like write them, or plain rows."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...core.errors import InputError
from ..doubts import adopt
from ..options import Options
from ..records import Records, Table
from ..rules.edge_index import find_edge_index
from ..source.meter import paced
from ..table.cell_sheet import CellSheet
from ..table.cells import is_number
from ..table.headings import named_ends
from ..table.sheet import Row
from . import delimited, json_matrices, node_link
from .weighing import is_beside

_NO_GRAPH = (
    "This JSON holds no graph that can be read. Write it as networkx.node_link_data does, "
    'with lists of "nodes" and of "links" or "edges".'
)
_EDGE_KEYS = "links", "edges", "edge_index"
_NODE_KEYS = "nodes", "vertices"
_INNER_KEYS = "position", "attributes", "metadata", "properties", "data"


def parse(text: str, options: Options) -> Records | Table:
    """The first of these that the value has the form of."""
    value = root = load(text)
    for wrapper in "elements", "graph", "data":  # Cytoscape, JSON Graph Format, and many an API
        if isinstance(value, dict) and not {*_EDGE_KEYS, "adjacency"} & value.keys():
            value = value.get(wrapper) or value if "columns" not in value else value
    if isinstance(value, dict) and {"columns", "data"} <= value.keys():  # pandas' orient="split"
        return _rows(
            [
                ["", *value["columns"]],
                *([k, *row] for k, row in zip(value["index"], value["data"], strict=True)),
            ],
            options,
        )
    if _all(value, list):
        return _rows(value, options)
    if table := json_matrices.parse(value, options):
        return table
    if _all(value, dict):
        items = list(map(_flat, paced(value)))
        is_node = [
            not named_ends(list(item)) and "data" in raw
            for item, raw in zip(items, value, strict=True)
        ]
        nodes = [item for item, node in zip(items, is_node, strict=True) if node]
        return node_link.parse(
            nodes,
            [item for item, node in zip(items, is_node, strict=True) if not node],
            False,
            options,
        )
    if not isinstance(value, dict):
        raise InputError(_NO_GRAPH)
    nodes, directed = (
        _nodes(value.get("nodes") or value.get("vertices") or []),
        value.get("directed") is True,
    )
    key = next((key for key in _EDGE_KEYS if key in value), "")
    if isinstance(links := value.get(key), list):
        items = list(map(_link, paced(_as_pairs(links, key))))
        beside = {
            name: values
            for name, values in _number_lists(root, links)
            if is_beside(name, len(values), len(items), options)
        }
        return node_link.parse(nodes, items, directed, options, beside)
    lists: Any = value.get("adjacency")
    if _all(lists, list) and len(lists) == len(nodes):
        pairs = (
            (node, other) for node, others in zip(nodes, lists, strict=True) for other in others
        )
        links = [
            _flat(other) | {"source": node.get("id"), "target": _flat(other).get("id")}
            for node, other in pairs
        ]
        return node_link.parse(nodes, links, True, options)
    return _neighbours(value, options)


def load(text: str) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        if error.msg == "Extra data":
            try:
                return [json.loads(line) for line in text.split("\n") if line.strip()]
            except ValueError:
                pass
        raise InputError(
            f"Line {error.lineno}: The JSON is damaged or cut short ({error.msg})."
        ) from None
    except (RecursionError, ValueError):
        raise InputError("The JSON is nested too deeply, or has too long a number.") from None


def _all(value: Any, kind: type) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(v, kind) for v in value)


def _flat(item: Any) -> dict[str, Any]:
    """A node's or a link's own values, and those that some formats keep one level down."""
    if not isinstance(item, dict):
        return {"id": item}
    inner = (item.get(key) for key in _INNER_KEYS)
    return {
        k: v
        for part in (*inner, item)
        if isinstance(part, dict)
        for k, v in part.items()
        if not (isinstance(v, dict) and k in _INNER_KEYS)
    }


def _nodes(nodes: Any) -> node_link.Items:
    if isinstance(nodes, dict):
        return [_flat(item) | {"id": id} for id, item in nodes.items()]
    if not isinstance(nodes, list):
        raise InputError(_NO_GRAPH)
    return list(map(_flat, nodes))


def _as_pairs(links: list[Any], key: str) -> list[Any]:
    """The links, which may have come as a list of sources and a list of targets."""
    if len(links) != 2 or not _all(links, list) or len(links[0]) != len(links[1]):
        return links
    are_whole = all(type(end) is int for row in links for end in row)
    if key == "edge_index" or (are_whole and adopt(find_edge_index(np.array(links)))):
        return list(map(list, zip(*links, strict=True)))
    return links


def _number_lists(value: Any, links: list[Any]) -> Iterator[tuple[str, list[Any]]]:
    """The lists of numbers outside the nodes and the links, by their keys."""
    for key, item in value.items() if isinstance(value, dict) else ():
        if key in _NODE_KEYS or item is links:
            continue
        if not isinstance(item, list):
            yield from _number_lists(item, links)
            continue
        cells = [cell[0] if isinstance(cell, list) and len(cell) == 1 else cell for cell in item]
        if any(isinstance(cell, int | float | str) and is_number(str(cell)) for cell in cells):
            yield key, ["" if cell is None else cell for cell in cells]


def _link(link: Any) -> dict[str, Any]:
    if not isinstance(link, list):
        return _flat(link)
    more = link[2] if len(link) > 2 else {}
    return (more if isinstance(more, dict) else {"weight": more}) | dict(
        zip(("source", "target"), link, strict=False)
    )


def _neighbours(value: dict[str, Any], options: Options) -> Records:
    """Each node's neighbours, as a list or with their weights or attributes."""
    if not value or not all(isinstance(others, list | dict) for others in value.values()):
        raise InputError(_NO_GRAPH)
    links = []
    for node, others in value.items():
        pairs: Any = (
            others.items() if isinstance(others, dict) else ((other, {}) for other in others)
        )
        for other, more in pairs:
            if (
                str(node_link.node_id(other)) not in value
            ):  # so these are no nodes, but a table's columns perhaps
                raise InputError(_NO_GRAPH)
            more = more if isinstance(more, dict) else {"weight": more}
            links.append(more | {"source": node, "target": other})
    if not links:
        raise InputError(_NO_GRAPH)
    records = node_link.parse([{"id": node} for node in value], links, True, options)
    options.account.format = "a JSON adjacency list"
    return records


def _rows(rows: list[list[Any]], options: Options) -> Records | Table:
    def spelled(cell: Any) -> str:
        return (
            ""
            if cell is None
            else str(node_link.node_id(cell) if isinstance(cell, list) else cell).strip()
        )

    sheet = CellSheet([Row(k, list(map(spelled, row))) for k, row in enumerate(paced(rows), 1)])
    return delimited.parse_sheet(sheet, " in JSON", options)
