"""An XML file in a zip archive, as a stream of events. No tree is built."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any
from xml.parsers import expat
from zipfile import ZipFile

from ....core.errors import InputError
from ...source.archives import open_member
from ...source.limits import check_bytes
from ...source.meter import expect

TEXT = ""
_CHUNK = 1 << 14  # bytes
_DEEPEST = 200  # elements inside each other


def events(archive: ZipFile, part: str) -> Iterator[tuple[str, Any]]:
    """("c", attributes) opens an element, ("/c", None) closes it, and (TEXT, text) lies between.

    Tags come without their prefixes.
    """
    found: list[tuple[str, Any]] = []
    depth = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        found.append((_local(tag), attributes))

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        found.append(_closing(tag))

    def refuse_entity(*_: object) -> None:  # entities let a small file expand without bound
        raise InputError("The workbook has XML entity definitions, which are not read.")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = lambda text: found.append((TEXT, text))
    parser.EntityDeclHandler = refuse_entity
    with open_member(archive, archive.getinfo(part)) as stream:
        while chunk := stream.read(_CHUNK):
            check_bytes(stream.tell())
            expect(part, stream.tell())  # all of it may be text that is kept
            parser.Parse(chunk)
            if depth > _DEEPEST:
                raise ValueError("its XML is nested too deeply")
            yield from found
            found.clear()
    parser.Parse(b"", True)
    yield from found


@lru_cache(maxsize=256)
def _closing(tag: str) -> tuple[str, None]:
    return "/" + _local(tag), None


@lru_cache(maxsize=256)
def _local(tag: str) -> str:
    return tag.rpartition(":")[2]
