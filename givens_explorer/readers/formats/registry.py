"""The one table of formats, for graphs, matrices and signals alike."""

import re
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from ...core.errors import InputError, keyword
from ..options import Options
from ..records import Records, Table
from ..rules.file_format import binary_format
from ..source.archives import unpack
from ..source.encodings import decode
from ..source.meter import expect
from ..table.grid import Grid
from ..wording import joined
from . import (
    adjacency_lists,
    arrays,
    delimited,
    gal,
    gml,
    json_graphs,
    json_grids,
    matlab,
    matrix_market,
    numpy_files,
    octave,
    pajek,
    printouts,
    workbooks,
    xml_graphs,
)


@dataclass(frozen=True)
class Format:
    """Its readers take the bytes of a binary file, and the text of any other."""

    title: str
    parse: Callable[[Any, Options], Records | Table]  # for a graph or a matrix
    grid: Callable[[Any, Options, int], Grid] | None = None  # for signals on so many nodes
    aliases: tuple[str, ...] = ()
    binary: bool = False
    cost: Mapping[str, int] = field(default_factory=dict)  # bytes of memory for each such letter

    def announce(self, content: Any) -> None:
        """Tell the meter what parsing will take. Formats without a `cost` do so as they go."""
        if self.cost:
            marks = sum(size * content.count(letter) for letter, size in self.cost.items())
            expect("parsing", 2 * sys.getsizeof(content) + marks)


_WORDS = dict.fromkeys(" \t,;|", 110) | {"\n": 350}
_PRINTED = dict.fromkeys(" \t,&", 110) | {"\n": 350}
_ELEMENTS = {"<": 350, "=": 100}
_BRACKETS = {"[": 500, " ": 30, "\n": 60}
_VALUES = {"{": 500, "[": 400, ",": 150}


def _delimited(title: str, *aliases: str) -> Format:
    return Format(title, delimited.parse, delimited.grid, aliases)


FORMATS = {
    "edgelist": _delimited("an edge list", "edges", "ncol"),
    "table": _delimited("a table", "adjacency", "matrix", "adjacencymatrix"),
    "bipartite": _delimited("a table"),
    "csv": _delimited("delimited text"),
    "tsv": _delimited("delimited text"),
    "spaces": _delimited("delimited text"),
    "adjlist": Format(
        "an adjacency list", adjacency_lists.parse_adjlist, aliases=("adjacencylist",), cost=_WORDS
    ),
    "multiline-adjlist": Format(
        "a multiline adjacency list", adjacency_lists.parse_multiline, cost=_WORDS
    ),
    "metis": Format("METIS", adjacency_lists.parse_metis, cost=_WORDS),
    "sif": Format("Cytoscape SIF", adjacency_lists.parse_sif, cost=_WORDS),
    "mtx": Format(
        "Matrix Market", matrix_market.parse, matrix_market.grid, ("matrixmarket",), cost=_WORDS
    ),
    "gml": Format("GML", gml.parse, cost=_BRACKETS),
    "graphml": Format("GraphML", xml_graphs.parse, cost=_ELEMENTS),
    "gexf": Format("GEXF", xml_graphs.parse, cost=_ELEMENTS),
    "pajek": Format("Pajek", pajek.parse, aliases=("net", "paj"), cost=_WORDS),
    "json": Format("JSON", json_graphs.parse, json_grids.grid, ("nodelink",), cost=_VALUES),
    "octave": Format("Octave text", *arrays.readers(octave.variables), cost=_WORDS),
    "mat": Format("a MATLAB file", *arrays.readers(matlab.variables), ("matlab",), binary=True),
    "npy": Format("a NumPy array", *arrays.readers(numpy_files.npy_variables), binary=True),
    "npz": Format("a NumPy archive", *arrays.readers(numpy_files.npz_variables), binary=True),
    "workbook": Format(
        "a workbook",
        workbooks.parse,
        workbooks.grid,
        ("excel", "xlsx", "xlsm", "xlsb", "xls", "ods"),
        binary=True,
    ),
    "gal": Format("GAL", gal.parse, cost=_WORDS),
    "printout": Format("a printed matrix", printouts.parse, cost=_PRINTED),
    "delimited": _delimited("a table"),
}

_ONLY_DETECTED = "gal", "printout", "delimited"
TITLES = {name: format.title for name, format in FORMATS.items() if name not in _ONLY_DETECTED}
"""By the name that `format=` takes."""

SHAPES = "edgelist", "table", "bipartite"  # these also say what an array or a sheet holds


class Opened(NamedTuple):
    """A file out of its archives: bytes in a known `binary` format, or else text."""

    content: Any
    binary: str | None
    options: Options  # those that the archives have left for it


def open_file(data: bytes, name: str, options: Options) -> Opened:
    data, name, options = unpack(data, name, options)
    options = replace(options, suffix=Path(name).suffix.lower())
    binary = binary_format(data, options.suffix, options.format)
    return Opened(data if binary else _unfenced(decode(data)), binary, options)


def _unfenced(text: str) -> str:
    """Without the Markdown fence that comes along from a chat. Each line keeps its number."""
    opening = re.match(r"\s*```\w*(?=\n)", text)
    if not (opening and text[-100:].rstrip().endswith("\n```")):
        return text
    return "\n" * opening[0].count("\n") + text[opening.end() : text.rindex("```")]


def canonical(name: str) -> str:
    """The key of `TITLES` that the caller means."""
    wanted = re.sub(r"[\W_]", "", name.lower())
    for known in TITLES:
        if wanted == known.replace("-", "") or wanted in FORMATS[known].aliases:
            return known
    choices = joined(list(TITLES), most=len(TITLES))
    raise InputError(keyword("format") + f" must be one of {choices}, not {name!r}.")
