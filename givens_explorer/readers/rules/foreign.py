"""Formats that are known but not read. Each is refused by its name, with a way out."""

import re
from typing import NamedTuple

from ...core.errors import InputError

_EXPORT = "Export the data as CSV, GraphML or Matrix Market."
_UNPACK = "Unpack it first."


def _by_networkx(reader: str) -> str:
    return f"Read it with networkx.{reader}, and save it with networkx.write_graphml."


def _by_pandas(reader: str) -> str:
    return f"Read it with pandas.{reader}, and pass the DataFrame, or save it as CSV."


_BY_IGRAPH = "igraph and Gephi convert such files: save it as GraphML."
_BY_R = "In R, save the table with write.csv, or the graph with write_graph as GraphML."


class Foreign(NamedTuple):
    name: str
    opening: str  # a pattern for the start of the file
    way_out: str = _EXPORT
    suffixes: tuple[str, ...] = ()


BINARY = (
    Foreign("a pickle, which could run code", r"\x80[\x02-\x05]", "Save it with numpy.save."),
    Foreign("Parquet", r"PAR1\x15", _by_pandas("read_parquet")),
    Foreign("Feather or Arrow", r"ARROW1\0|FEA1\0", _by_pandas("read_feather")),
    Foreign("Stata data", r"<stata_dta>", _by_pandas("read_stata")),
    Foreign("SPSS data", r"\$FL[23]@", _by_pandas("read_spss")),
    Foreign("an SQLite database", r"SQLite format 3\0", _by_pandas("read_sql")),
    Foreign("R data", r"RD[XA][23]\n|X\n\0\0\0", _BY_R, (".rds", ".rda", ".rdata")),
    Foreign("NetCDF", r"CDF[\x01\x02\x05]"),
    Foreign("graph-tool's own format", r"\xe2\x9b\xbe gt", "Save it from graph-tool as GraphML."),
    Foreign("a PDF document", r"%PDF-\d"),
    Foreign("a picture", r"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*"),
    Foreign("a 7-Zip archive", r"7z\xbc\xaf", _UNPACK),
    Foreign("a RAR archive", r"Rar!\x1a", _UNPACK),
    Foreign("a Zstandard archive", r"\x28\xb5\x2f\xfd", _UNPACK),
)

_REMARKS = r"(?:\s|/\*(?s:.*?)\*/|(?://|#).*\n)*+"
# A comment names a node, and the lines below it its neighbours, each perhaps with a weight.
_LGL = r"(# \d+\n(\d+( \S+)?\n)+){2}|(# \S+\n(([^#\s]\S*|[^#\d\s]\S* [\d.]+)(\n|\Z))+){2}"
TEXT = (
    Foreign("a web page", r"(?i)\s*<(!doctype html|html)", "Download the raw file instead."),
    Foreign("a Git LFS pointer", r"version https://git-lfs", "Fetch the file with git lfs pull."),
    Foreign(
        "Graphviz DOT",
        rf"(?i){_REMARKS}(strict\s+)?(di)?graph\b[^\n\[{{]*+\s*+\{{",
        "Convert it with Graphviz's gv2gml.",
    ),
    Foreign("Mermaid", r"\s*(graph|flowchart) +(T[DB]|BT|LR|RL);?\s*\n"),
    Foreign("DIMACS", r"(c\b.*\n|\n)*+p +[a-z]+ +\d+ +\d+ *\n", _BY_IGRAPH),
    Foreign("UCINET DL", r"(?i)\s*dl[\s,]+(n[rcm]? *[= ] *\d|format\b)", _BY_IGRAPH, (".dl",)),
    Foreign("NetDraw VNA", r"(?i)\s*\*(node|tie) data", _BY_IGRAPH),
    Foreign("Network Workbench", r"(?i)(#.*\n|\n)*+\*nodes\b"),
    Foreign("GDF", r"(?i)\s*(node|edge)def>", _BY_IGRAPH),
    Foreign("Tulip TLP", r"\s*\(tlp\b", _BY_IGRAPH),
    Foreign("LEDA", r"(#.*\n|\s)*+LEDA\.GRAPH", _by_networkx("read_leda")),
    Foreign(
        "LGL",
        _LGL,
        _BY_IGRAPH,
        (".lgl",),
    ),
    Foreign(
        "graph6",
        r">>(di)?graph6<<|&?(?=\w*[^\w\s])[?-~]{2,}\n?\Z",
        _by_networkx("read_graph6"),
        (".g6", ".d6", ".graph6"),
    ),
    Foreign("sparse6", r">>sparse6<<|:[?-~]+\n?\Z", _by_networkx("read_sparse6"), (".s6",)),
    Foreign(
        "Trivial Graph Format",
        r"(\d+( \D.*)?\n)+#\n\d+ \d+",
        "Save it from yEd as GraphML.",
        (".tgf",),
    ),
    Foreign("TSPLIB", r"NAME ?:.*\n(.*\n){0,5}DIMENSION ?:"),
    Foreign(
        "Harwell-Boeing",
        r".*\n( +\d+){4,5} *\n(?i:[rcpi][suhzr][ae]) +\d+ +\d+ +\d+",
        "Read it with scipy.io.hb_read, or download it as Matrix Market.",
    ),
    Foreign(
        "a mesh", r"C?OFF\s*\n|ply\nformat ", "List its edges.", (".obj", ".off", ".ply", ".stl")
    ),
    Foreign("RDF", r"\s*@(prefix|base)\s", "List subjects and objects.", (".ttl", ".n3")),
    Foreign("a Newick tree", r"\s*\(.*\)[^,\s()]*;\s*\Z", "List its edges.", (".nwk", ".newick")),
    Foreign("YAML", r"%YAML|---\n\S+:|!!python", "Save it as node-link JSON.", (".yaml", ".yml")),
    Foreign(
        "a pickle, which could run code", r"\([dl]p0\n|ccopy_reg\n", "Save it with numpy.save."
    ),
    Foreign(
        "a list as Python prints it",
        r"\s*(\[\s*\(|\{'|\[\[?'|array\(|(\([^()\n]*,[^()\n]*\),?\n){2})",
        "Save it with networkx.write_edgelist or numpy.savetxt.",
    ),
)


def refuse(candidates: tuple[Foreign, ...], start: str, suffix: str = "") -> None:
    """Raise if the file's start, or else its extension, shows one of these formats."""
    found = next((entry for entry in candidates if re.match(entry.opening, start)), None)
    found = found or next((entry for entry in candidates if suffix in entry.suffixes), None)
    if found:
        raise InputError(f"This is {found.name}. It cannot be read here. {found.way_out}")
