"""Nodes and links that come as dictionaries, as in JSON."""

from collections import defaultdict
from typing import Any

from ...core.errors import InputError, keyword, note
from ..options import Options, position
from ..records import Records
from ..source.meter import paced
from ..table.headings import named_ends, paired_ends
from ..wording import shown
from .weighing import Lists, weigh_by_attribute

Items = list[dict[str, Any]]


def parse(
    nodes: Items, links: Items, directed: bool, options: Options, beside: Lists | None = None
) -> Records:
    records = Records(directed=directed, limit=options.max_dimension)
    key = next(
        (key for key in ("id", "key", "name", "label") if all(key in n for n in nodes)), None
    )
    ids = [node_id(node[key]) if key else k for k, node in enumerate(nodes)]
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
    if nodes:
        records.note_undeclared(declared)
    if len({type(id) for id in records.ids}) > 1:
        records.spelling = "exact"
    weigh_by_attribute(records, attributes, options, beside=beside)
    return records


def _ends(links: Items, options: Options) -> tuple[str, str]:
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
    return node_id(end)


def node_id(value: Any) -> str | int:
    """JSON has made a list of what was a tuple."""

    def as_tuple(item: Any) -> Any:
        return tuple(map(as_tuple, item)) if isinstance(item, list) else item

    value = int(value) if isinstance(value, float) and value.is_integer() else value
    return value if type(value) is int else str(as_tuple(value))
