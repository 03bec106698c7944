"""From a file to a graph or a matrix: unpack it, name its format, and parse it."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np

from ..core.errors import InputError, Message, collect_notes, keyword, note
from .formats import data_frames
from .formats.data_frames import is_frame
from .formats.registry import FORMATS, SHAPES, canonical, open_file
from .interpretation import Content, interpret
from .options import Account, Options
from .records import Records, Table
from .rules import file_format
from .rules.printouts import is_printout
from .source import archives
from .source.meter import one_reading


def read(file: Any, options: Options, name: str | None = None) -> Content:
    """Read a path, a file's bytes or a DataFrame, and fill in `options.account`."""
    if not (isinstance(file, str | os.PathLike | bytes) or is_frame(file)):
        raise InputError(f"Expected the path of a file, not a {type(file).__name__}.")
    if options.format is not None:
        options = replace(options, format=canonical(options.format))
    is_path = isinstance(file, str | os.PathLike)
    name = name or (
        Path(file).name or str(file) if is_path else "DataFrame" if is_frame(file) else "file"
    )
    with reporting(name, options.account):
        result = interpret(_parse(file, name, options), options)
    if isinstance(result, nx.Graph):
        result.graph.update(name=name, reading=options.account.sentence)
    return result


@contextmanager
def reporting(name: str, account: Account) -> Iterator[None]:
    """One reading, with the file's name on every note and on any failure."""
    with (
        one_reading(),
        _refusing(name, account),
        collect_notes() as notes,
        np.errstate(all="ignore"),
    ):
        yield
    for text in dict.fromkeys(notes):
        note(f"{name}: " + text)


@contextmanager
def _refusing(name: str, account: Account) -> Iterator[None]:
    """Turn every failure into an `InputError`."""
    try:
        yield
    except InputError as error:
        faults = Message(*(" " + fault for fault in account.faults))
        raise InputError(f"{name}: " + error.message + faults) from None
    except MemoryError:
        raise InputError(
            f"{name}: There is not enough memory to read a file of this size."
        ) from None
    except Exception as error:  # damaged binary data makes its decoders raise almost any type
        cause = str(error)[:200] or type(error).__name__
        if isinstance(error, ImportError) or (isinstance(error, OSError) and error.errno):
            raise InputError(f"{name}: This computer could not read the file ({cause}).") from error
        raise InputError(
            f"{name}: The file is damaged or cut short ({cause}). Save or download it again."
        ) from error


def _parse(file: Any, name: str, options: Options) -> Records | Table:
    if is_frame(file):
        return data_frames.parse(file, options)
    content, binary, options = open_file(
        file if isinstance(file, bytes) else archives.load(Path(file)), name, options
    )
    *unsure, last = _candidates(content, binary, options)
    for format in unsure:
        with suppress(InputError):
            return _parse_as(format, content, options)
    return _parse_as(last, content, options)


def _candidates(content: Any, binary: str | None, options: Options) -> list[str]:
    """The formats to try in turn. All but the last must prove themselves by parsing."""
    asked = options.format
    leave_out = "Leave out " + keyword("format") + "."
    if binary and asked not in (None, binary, *SHAPES):
        raise InputError(f"This is {FORMATS[binary].title}. " + leave_out)
    if binary:
        return [binary]
    if asked and FORMATS[asked].binary:
        raise InputError(f"This is not {FORMATS[asked].title}. " + leave_out)
    if asked and options.suffix == ".gal":
        raise InputError("This is GAL, which lists the neighbours of regions. " + leave_out)
    names_a_row = not isinstance(options.header, bool | None)
    if asked in (None, *SHAPES) and not names_a_row and is_printout(content):
        return ["printout"]
    if asked in SHAPES and content.lstrip()[:2] in ("[[", "[{", "[\n"):
        return ["json"]
    return [asked] if asked else file_format.text_formats(content, options.suffix)


def _parse_as(format: str, content: Any, options: Options) -> Records | Table:
    options.account.format = FORMATS[format].title
    FORMATS[format].announce(content)
    return FORMATS[format].parse(content, options)
