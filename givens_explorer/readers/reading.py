"""From a file to a graph or a matrix: unpack it, name its format, and parse it."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np

from ..core.errors import InputError, collect_notes, keyword, note
from .formats import (
    adjacency_lists,
    arrays,
    data_frames,
    delimited,
    gml,
    json_graphs,
    matlab,
    matrix_market,
    octave,
    pajek,
    workbooks,
    xml_graphs,
)
from .formats.data_frames import is_frame
from .interpretation import interpret
from .options import Options
from .records import Records, Table
from .rules import file_format
from .source import archives
from .source.encodings import decode

_PARSERS: dict[str, Callable[[Any, Options], Records | Table]] = {
    "npy": arrays.parse_npy,
    "npz": arrays.parse_npz,
    "mat": matlab.parse,
    "workbook": workbooks.parse,
    "adjlist": adjacency_lists.parse_adjlist,
    "multiline-adjlist": adjacency_lists.parse_multiline,
    "metis": adjacency_lists.parse_metis,
    "sif": adjacency_lists.parse_sif,
    "mtx": matrix_market.parse,
    "gml": gml.parse,
    "graphml": xml_graphs.parse,
    "gexf": xml_graphs.parse,
    "pajek": pajek.parse,
    "json": json_graphs.parse,
    "octave": octave.parse,
}
_BINARY = "npy", "npz", "mat", "workbook"


def read(file: Any, options: Options, name: str | None = None) -> nx.Graph | np.ndarray:
    """Read a path, a file's bytes or a DataFrame, and fill in `options.account`."""
    if not (isinstance(file, str | os.PathLike | bytes) or is_frame(file)):
        raise InputError(f"Expected the path of a file, not a {type(file).__name__}.")
    if options.format is not None:
        options = replace(options, format=file_format.canonical(options.format))
    is_path = isinstance(file, str | os.PathLike)
    name = name or (
        Path(file).name or str(file) if is_path else "DataFrame" if is_frame(file) else "file"
    )
    with reporting(name):
        result = interpret(_parse(file, name, options), options)
    if isinstance(result, nx.Graph):
        result.graph.update(name=name, reading=options.account.sentence)
    return result


@contextmanager
def reporting(name: str) -> Iterator[None]:
    """Put the file's name on every note, and turn every failure into an `InputError` with it."""
    try:
        with collect_notes() as notes, np.errstate(all="ignore"):
            yield
    except InputError as error:
        raise InputError(f"{name}: " + error.message) from None
    except MemoryError:
        raise InputError(
            f"{name}: There is not enough memory to read a file of this size."
        ) from None
    except Exception as error:  # damaged binary data makes its decoders raise almost any type
        cause = str(error)[:200] or type(error).__name__
        raise InputError(
            f"{name}: The file is damaged or cut short ({cause}). Save or download it again."
        ) from error
    for text in dict.fromkeys(notes):
        note(f"{name}: " + text)


def _parse(file: Any, name: str, options: Options) -> Records | Table:
    if is_frame(file):
        return data_frames.parse(file, options)
    data = file if isinstance(file, bytes) else archives.load(Path(file))
    data, name, options = archives.unpack(data, name, options)
    suffix, asked = Path(name).suffix.lower(), options.format
    if binary := file_format.binary_format(data, suffix) or (
        asked == "mat" and b"\0" in data[:20] and asked
    ):
        if asked not in (None, binary, *file_format.SHAPES):
            raise InputError(
                f"This is {file_format.TITLES[binary]}. Leave out " + keyword("format") + "."
            )
        return _parse_as(binary, data, suffix, options)
    if asked in _BINARY:
        raise InputError(
            f"This is not {file_format.TITLES[asked]}. Leave out " + keyword("format") + "."
        )
    text = decode(data)
    del data  # as large as the text
    if asked in file_format.SHAPES and text.lstrip()[:2] in ("[[", "[{", "[\n"):
        asked = "json"
    *unsure, last = [asked] if asked else file_format.text_formats(text, suffix)
    for candidate in unsure:
        with suppress(InputError):
            return _parse_as(candidate, text, suffix, options)
    return _parse_as(last, text, suffix, options)


def _parse_as(format: str, content: Any, suffix: str, options: Options) -> Records | Table:
    if format not in _PARSERS:
        return delimited.parse(content, suffix, options)
    options.account.format = file_format.TITLES[format]
    return _PARSERS[format](content, options)
