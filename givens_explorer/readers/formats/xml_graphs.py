"""GraphML and GEXF, in any version. networkx knows only some of their namespaces and types."""

from collections import defaultdict
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ...core.checks import check_nodes
from ...core.errors import InputError, note
from ..options import Options, pick
from ..records import Records
from ..source.meter import PACE, tick
from ..table.numerals import to_float
from ..wording import shown
from .weighing import weigh_by_attribute

_LINE = " line"  # no XML attribute can have this name
_STRUCTURE = {_LINE, "id", "source", "target", "directed", "type", "sourceport", "targetport"}
_TITLES = {"graphml": "GraphML", "gexf": "GEXF"}
_OTHERS = {"graph": "XGMML", "gxl": "GXL", "workbook": "Excel 2003 XML", "svg": "an SVG picture"}


def parse(text: str, options: Options) -> Records:
    """One of the file's graphs, with any graphs nested in it."""
    root = _tree(text, options)
    graphs = root.findall("graph")
    if root.tag not in _TITLES or not graphs:
        raise InputError(
            f"This is {_OTHERS.get(root.tag, 'XML')}, and holds no GraphML or GEXF graph. "
            "Export the data as GraphML or CSV."
        )
    options.account.format = _TITLES[root.tag]
    graph = graphs[pick([graph.get("id", "") for graph in graphs], options, "graph")]
    if (hyperedge := graph.find(".//hyperedge")) is not None:
        raise InputError(f"Line {hyperedge.get(_LINE)}: Hyperedges cannot be read. List pairs.")
    direction = graph.get("edgedefault") or graph.get("defaultedgetype") or ""
    records = Records(directed=direction.lower() == "directed", limit=options.max_dimension)
    keys = _keys(root, "node")
    for node in graph.iter("node"):
        values = _values(node, *keys)
        label = values.get("label") or values.get("name") or node.findtext("data/*/nodelabel")
        drawn = node.findall("position") or node.findall("./data/*/geometry")  # Gephi, yEd
        place = drawn[0].attrib if drawn else values
        records.node(_required(node, "id"), label and label.strip(), place.get("x"), place.get("y"))
    declared = len(records.ids)
    keys = _keys(root, "edge")
    attributes: dict[str, dict[int, str]] = defaultdict(dict)
    for k, edge in enumerate(graph.iter("edge")):
        for name, value in _values(edge, *keys).items():
            if value and name not in _STRUCTURE:
                attributes[name][k] = value
        records.directed |= edge.get("directed") == "true" or edge.get("type") == "directed"
        ends = _required(edge, "source"), _required(edge, "target")
        records.edge(*ends, None, int(edge.attrib[_LINE]))
    weigh_by_attribute(records, attributes, options, guess=root.tag != "gexf")
    records.note_undeclared(declared)
    return records


def _tree(text: str, options: Options) -> Element:
    """The elements, in lower case and without prefixes, each with its line number."""
    builder, parser = TreeBuilder(), expat.ParserCreate("utf-8")
    seen: dict[str, int] = defaultdict(int)

    def local(tag: str) -> str:
        return tag.rpartition(":")[2].lower()

    def start(tag: str, attributes: dict[str, str]) -> None:
        seen[local(tag)] += 1
        if seen[local(tag)] % PACE == 0:
            tick()
        if seen["node"] > options.max_dimension and seen["graph"] == 1 and options.variable is None:
            check_nodes(seen["node"], options.max_dimension, so_far=True)
        builder.start(local(tag), {**attributes, _LINE: str(parser.CurrentLineNumber + skipped)})

    def refuse_entity(*_: object) -> None:  # entities let a small file expand without bound
        raise InputError(f"Line {parser.CurrentLineNumber}: XML entity definitions are not read.")

    content = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(content))
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda tag: builder.end(local(tag))
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = refuse_entity
    try:
        parser.Parse(content, True)
    except expat.ExpatError as error:
        raise InputError(
            f"Line {error.lineno + skipped}: The XML is damaged or cut short "
            f"({expat.ErrorString(error.code)})."
        ) from None
    return builder.close()


def _keys(root: Element, owner: str) -> tuple[dict[str, str], dict[str, str]]:
    """The names of the nodes' or edges' attributes by id, and their defaults by name."""
    keys = [key for key in root.findall("key") if key.get("for", "all") in (owner, "all")]
    keys += root.findall(f"./graph/attributes[@class='{owner}']/attribute")
    names, defaults = {}, {}
    for key in keys:
        id = key.get("id", "")
        names[id] = (key.get("attr.name") or key.get("title") or id).strip().lower()
        if default := key.findtext("default"):
            defaults[names[id]] = default.strip()
    return names, defaults


def _values(element: Element, names: dict[str, str], defaults: dict[str, str]) -> dict[str, str]:
    values = defaults | element.attrib
    for data in element.findall("data"):
        key = data.get("key", "")
        values[names.get(key, key.lower())] = (data.text or "").strip()
    over_time: dict[str, list[str]] = defaultdict(list)
    for data in element.findall("attvalues/*"):
        key = data.get("for") or data.get("id", "")
        over_time[names.get(key, key.lower())].append(data.get("value", ""))
    for name, history in over_time.items():
        values[name] = max(history[::-1], key=lambda value: to_float(value) or 0)
        if element.tag == "edge" and len(set(history)) > 1 and to_float(values[name]) is not None:
            note(f"The edges' {shown(name)} changes over time. Each keeps its largest.")
    return values


def _required(element: Element, name: str) -> str:
    if name not in element.attrib:
        raise InputError(f"Line {element.get(_LINE)}: The {element.tag} has no {name}.")
    return element.attrib[name].strip()
