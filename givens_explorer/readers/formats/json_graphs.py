"""JSON: nodes and links as networkx, d3, Cytoscape and their like write them, or plain rows."""

import json
from collections import defaultdict
from typing import Any

from ...core.errors import InputError, keyword, note
from ..options import Options, position
from ..records import Records, Table
from ..source.meter import paced
from ..table.cell_sheet import CellSheet
from ..table.headings import named_ends, paired_ends
from ..table.sheet import Row
from ..wording import shown
from . import delimited
from .weighing import weigh_by_attribute

_NO_GRAPH = (
    "This JSON holds no graph that can be read. Write it as networkx.node_link_data does, "
    'with lists of "nodes" and of "links" or "edges".'
)
_Items = list[dict[str, Any]]


def parse(text: str, options: Options) -> Records | Table:
    """The first of these that the value has the form of."""
    value = load(text)
    for wrapper in "elements", "graph", "data":  # Cytoscape, JSON Graph Format, and many an API
        if isinstance(value, dict) and not {"links", "edges", "adjacency"} & value.keys():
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
    if _all(value, dict):
        items = list(map(_flat, paced(value)))
        is_node = [
            not named_ends(list(item)) and "data" in raw
            for item, raw in zip(items, value, strict=True)
        ]
        nodes = [item for item, node in zip(items, is_node, strict=True) if node]
        return _node_link(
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
    if isinstance(links := value.get("links", value.get("edges")), list):
        return _node_link(nodes, list(map(_link, paced(links))), directed, options)
    lists: Any = value.get("adjacency")
    if _all(lists, list) and len(lists) == len(nodes):
        pairs = (
            (node, other) for node, others in zip(nodes, lists, strict=True) for other in others
        )
        links = [
            _flat(other) | {"source": node.get("id"), "target": _flat(other).get("id")}
            for node, other in pairs
        ]
        return _node_link(nodes, links, True, options)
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
    inner = (item.get(key) for key in ("position", "attributes", "metadata", "properties", "data"))
    return {
        k: v
        for part in (*inner, item)
        if isinstance(part, dict)
        for k, v in part.items()
        if not (
            isinstance(v, dict)
            and k in ("position", "attributes", "metadata", "properties", "data")
        )
    }


def _nodes(nodes: Any) -> _Items:
    if isinstance(nodes, dict):
        return [_flat(item) | {"id": id} for id, item in nodes.items()]
    if not isinstance(nodes, list):
        raise InputError(_NO_GRAPH)
    return list(map(_flat, nodes))


def _link(link: Any) -> dict[str, Any]:
    if not isinstance(link, list):
        return _flat(link)
    more = link[2] if len(link) > 2 else {}
    return (more if isinstance(more, dict) else {"weight": more}) | dict(
        zip(("source", "target"), link, strict=False)
    )


def _node_link(nodes: _Items, links: _Items, directed: bool, options: Options) -> Records:
    records = Records(directed=directed, limit=options.max_dimension)
    key = next(
        (key for key in ("id", "key", "name", "label") if all(key in n for n in nodes)), None
    )
    ids = [_id(node[key]) if key else k for k, node in enumerate(nodes)]
    options.account.format = "node-link JSON"
    names = _ends(links, options)
    ends = [[_end(link, name, key, k) for name in names] for k, link in enumerate(paced(links), 1)]
    mentioned = {end for pair in ends for end in pair}
    if len(set(map(str, ids))) == len(set(ids)):  # so 1 and "1" can only be one node
        known = {str(id): id for id in ids}
        is_known = all(str(end) in known for end in mentioned)
        if (
            nodes
            and not is_known
            and all(type(end) is int and 0 <= end < len(ids) for end in mentioned)
        ):
            options.account.details.append("with links by the nodes' positions")
            if any(str(end) in known for end in mentioned):
                note("Some links name no node's id, so all were read as positions in the list.")
            labels, ids = ids, list(range(len(ids)))
            records.labels = {k: str(label) for k, label in enumerate(labels)}
        else:
            ends = [[known.setdefault(str(end), end) for end in pair] for pair in ends]
    if len(set(ids)) < len(ids):
        note("Some nodes have the same id, and were read as one.")
    for id, node in zip(ids, nodes, strict=True):
        place = node.get("pos")
        x, y = (
            place[:2]
            if isinstance(place, list) and len(place) > 1
            else (node.get("x"), node.get("y"))
        )
        records.node(id, None, x, y)
    declared, attributes = len(records.ids), defaultdict[str, dict[int, Any]](dict)
    for k, (link, (source, target)) in enumerate(zip(links, ends, strict=True)):
        records.edge(source, target, None, 0)
        for name, value in link.items():
            if name not in names and not isinstance(value, list | dict):
                attributes[name][k] = "" if value is None else value
    if nodes and len(records.ids) > declared:
        note(f"Added {len(records.ids) - declared} nodes that only the edges mention.")
    if len({type(id) for id in records.ids}) > 1:
        records.spelling = "exact"
    weigh_by_attribute(records, attributes, options)
    return records


def _ends(links: _Items, options: Options) -> tuple[str, str]:
    keys = list(links[0]) if links else ["source", "target"]
    if options.source is not None and options.target is not None:
        asked = ("source", options.source), ("target", options.target)
        found: Any = [position(name, wanted, keys, "key") for name, wanted in asked]
        options.account.roles.update(source=found[0], target=found[1])
    elif not (found := named_ends(keys) or paired_ends(keys)):
        raise InputError(
            "The JSON's items have no source and target. If they are edges, name their keys with "
            + keyword("source")
            + " and "
            + keyword("target")
            + "."
        )
    return keys[found[0]], keys[found[1]]


def _end(link: dict[str, Any], name: str, key: str | None, number: int) -> Any:
    end = link.get(name)
    if isinstance(end, dict):  # d3's simulation puts the nodes themselves into the links
        end = end.get(key or "index")
    if end is None:
        raise InputError(f"Link {number} of the JSON has no {shown(name)}.")
    return _id(end)


def _id(value: Any) -> str | int:
    """JSON has made a list of what was a tuple."""

    def as_tuple(item: Any) -> Any:
        return tuple(map(as_tuple, item)) if isinstance(item, list) else item

    value = int(value) if isinstance(value, float) and value.is_integer() else value
    return value if type(value) is int else str(as_tuple(value))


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
            if str(_id(other)) not in value:  # so these are no nodes, but a table's columns perhaps
                raise InputError(_NO_GRAPH)
            more = more if isinstance(more, dict) else {"weight": more}
            links.append(more | {"source": node, "target": other})
    if not links:
        raise InputError(_NO_GRAPH)
    records = _node_link([{"id": node} for node in value], links, True, options)
    options.account.format = "a JSON adjacency list"
    return records


def _rows(rows: list[list[Any]], options: Options) -> Records | Table:
    def spelled(cell: Any) -> str:
        return "" if cell is None else str(_id(cell) if isinstance(cell, list) else cell).strip()

    sheet = CellSheet([Row(k, list(map(spelled, row))) for k, row in enumerate(paced(rows), 1)])
    return delimited.parse_sheet(sheet, " in JSON", options)
