"""GraphML and GEXF, in any version. networkx knows only some of their namespaces and types."""

from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ..core.errors import InputError, note
from .records import WEIGHT_NAMES, Records

_LINE = " line"  # no XML attribute can have this name


def parse(text: str) -> Records:
    """The file's first graph, with any graphs nested in it."""
    root = _tree(text)
    graphs = root.findall("graph")
    if root.tag not in ("graphml", "gexf") or not graphs:
        raise InputError("This XML file holds no GraphML or GEXF graph.")
    if len(graphs) > 1:
        note(f"Read the first of {len(graphs)} graphs.")
    graph = graphs[0]
    if (hyperedge := graph.find(".//hyperedge")) is not None:
        raise InputError(f"Line {hyperedge.get(_LINE)}: Hyperedges cannot be read. List pairs.")
    direction = graph.get("edgedefault") or graph.get("defaultedgetype") or ""
    records = Records(directed=direction.lower() == "directed")
    keys = _keys(root, "node")
    for node in graph.iter("node"):
        values = _values(node, *keys)
        label = values.get("label") or values.get("name") or node.findtext("data/*/nodelabel")
        drawn = node.findall("position") or node.findall("./data/*/geometry")  # Gephi, yEd
        place = drawn[0].attrib if drawn else values
        records.node(_required(node, "id"), label and label.strip(), place.get("x"), place.get("y"))
    declared = len(records.ids)
    keys = _keys(root, "edge")
    for edge in graph.iter("edge"):
        values = _values(edge, *keys)
        weight = next((values[name] for name in WEIGHT_NAMES if values.get(name)), None)
        records.directed |= edge.get("directed") == "true" or edge.get("type") == "directed"
        ends = _required(edge, "source"), _required(edge, "target")
        records.edge(*ends, weight, int(edge.attrib[_LINE]))
    if len(records.ids) > declared:
        note(f"Added {len(records.ids) - declared} nodes that only the edges mention.")
    return records


def _tree(text: str) -> Element:
    """The elements, in lower case and without prefixes, each with its line number."""
    builder, parser = TreeBuilder(), expat.ParserCreate("utf-8")

    def local(tag: str) -> str:
        return tag.rpartition(":")[2].lower()

    def start(tag: str, attributes: dict[str, str]) -> None:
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
    for group in element.findall("attvalues"):
        for data in group:
            key = data.get("for") or data.get("id", "")
            values[names.get(key, key.lower())] = data.get("value", "")
    return values


def _required(element: Element, name: str) -> str:
    if name not in element.attrib:
        raise InputError(f"Line {element.get(_LINE)}: The {element.tag} has no {name}.")
    return element.attrib[name].strip()
