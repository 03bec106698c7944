"""A file's format: by its signature, then by its extension, and last by the shape of its lines."""

import re

from ..table.headings import named_ends, paired_ends
from ..table.splitting import is_comment
from . import foreign
from .ends import INTERACTIONS

OPENING = 20_000  # characters, in which a text must show its format
_LINES = 200  # of those, whose shape is looked at
BY_NETWORKX = re.compile(r"#.*\n# GMT .*\n#")

_GAL = re.compile(r"\s*(\d+|0 \d+ \S.*) *\n *\S+ +\d+ *\n")
_SIGNATURES = {
    "gexf": r"(?s)\s*(<[?!].*?)?<(\w+:)?gexf\b",
    "graphml": r"\s*<(\?xml|!--|!DOCTYPE|(\w+:)?graphml\b)",
    "mtx": r'(?im)(?s:.*?)^[ \t"]*+%*+[ \t]*+MatrixMarket\b',
    "pajek": r"(?im)(?s:.*?)^[ \t]*\*[ \t]*vertices\b",
    "json": r'(\s*+(//|```).*+\n)*+\s*(\{\s*["}]|\[\s*[\[{])',
    "gml": r'(?im)((?s:.*?)^[ \t]*|(\s*+\w++\s++("[^"]*+"|[\d.]++))++\s++)graph\s*\[',
    "octave": r"([#%].*\n|\n)*?[#%] name: .*\n[#%] type: ",
}


def binary_format(data: bytes, suffix: str, asked: str | None) -> str | None:
    """The format of a file that is not text."""
    if data.startswith(b"\x93NUMPY"):
        return "npy"
    if data.startswith(b"PK\x03\x04"):  # any other zip file has been unpacked
        return "npz" if b".npy" in data[30:330] else "workbook"
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return "workbook"
    if data[124:128] in (b"\0\1IM", b"\1\0MI", b"\0\2IM") or data.startswith(b"\x89HDF"):
        return "mat"
    # Version 4 has no signature, but begins with a small integer in either byte order.
    if suffix == ".mat" and (data[1:4] == b"\0\0\0" or data[:3] in (b"\0\0\3", b"\0\0\4")):
        return "mat"
    foreign.refuse(foreign.BINARY, data[:32].decode("latin-1"), suffix)
    return "mat" if asked == "mat" and b"\0" in data[:20] else None


def signed_format(start: str) -> str | None:
    """The format that a text declares in its opening."""
    foreign.refuse(foreign.TEXT, start)
    return next((name for name, sign in _SIGNATURES.items() if re.match(sign, start)), None)


def text_formats(text: str, suffix: str) -> list[str]:
    """The formats to try in turn. All but the last must prove themselves by parsing."""
    start = text[:OPENING]
    if signed := signed_format(start):
        return [signed]
    if suffix == ".mtx" and re.match(r"(%.*\n|\n)*(\d+) +\2 +\d+ *\n", start):
        return ["mtx"]
    foreign.refuse(foreign.TEXT, "", suffix)
    if suffix == ".gal":
        return ["gal"]
    return (["gal"] if _GAL.match(start) else []) + _by_lines(text, suffix)


def _by_lines(text: str, suffix: str) -> list[str]:
    start = text[:OPENING]
    lines = [
        line.strip() for line in start.split("\n")[:_LINES] if line.strip() and not is_comment(line)
    ]
    lines = lines[:-1] if len(text) > len(start) and len(lines) > 1 else lines
    if suffix == ".multiline_adjlist" or _is_multiline(lines, start):
        return ["multiline-adjlist"]
    if _is_sif(lines, suffix):
        return ["sif"]
    if suffix == ".metis":
        return ["metis"]
    if _is_adjacency_list(lines, start, suffix):
        return ["adjlist"]
    if _has_a_line_a_node(lines, text):
        return (
            ["metis"] if suffix == ".graph" and not _is_even(lines[1:]) else ["metis", "delimited"]
        )
    return ["delimited"]


def _is_multiline(lines: list[str], start: str) -> bool:
    """Lines of a node and its degree, among lines of one node and a dictionary."""
    heads = [line for line in lines if not line.endswith("}")]
    if not heads or lines[0] != heads[0] or not all(re.search(r"[\s,;|]\d+$", x) for x in heads):
        return False
    if len(heads) == len(lines):
        return False
    return bool(BY_NETWORKX.match(start)) or any(re.match(r"[^\s,;|]+[\s,;|]\{", x) for x in lines)


def _is_sif(lines: list[str], suffix: str) -> bool:
    """The extension, or Cytoscape's abbreviations; but a header makes it a table of edges."""
    rows = [line.split("\t" if "\t" in line else None) for line in lines]
    if not rows or named_ends(rows[0]) or (paired_ends(rows[0]) or (0, 0))[1] == 2:
        return False
    longer = [row for row in rows if len(row) > 1]
    if suffix == ".sif":
        return not longer or any(len(row) > 2 for row in longer)
    return (
        bool(longer)
        and all(len(row) > 2 and row[1] in INTERACTIONS for row in longer)
        and not rows[0][-1][-1].isdigit()
    )


def _is_adjacency_list(lines: list[str], start: str, suffix: str) -> bool:
    """networkx's opening comment, a colon after each first name, or the extension."""
    if not lines or any(line.endswith("}") for line in lines):
        return False
    if BY_NETWORKX.match(start) or all(re.match(r"[^\s:,;]+:(\s|$)", line) for line in lines):
        return True
    firsts = [re.split(r"[\s,;|]", line, maxsplit=1)[0] for line in lines]
    return suffix in (".adjlist", ".adjl") and (
        len(set(firsts)) == len(firsts) or not _is_even(lines)
    )


def _has_a_line_a_node(lines: list[str], text: str) -> bool:
    """As in METIS, whose first line counts them."""
    counts = (
        re.fullmatch(r"(\d{1,9})\s+[1-9]\d*(\s+[01]{1,3}(\s+\d+)?)?", lines[0]) if lines else None
    )
    if not counts or re.search(r"[^\d\s]", "".join(lines)):
        return False
    below = text.count("\n") - text.count("\n%") - text.startswith("%")
    return 0 <= below - int(counts[1]) <= 3


def _is_even(lines: list[str]) -> bool:
    return len({len(re.findall(r"[^\s,;|]+", line)) for line in lines}) == 1
