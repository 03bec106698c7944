"""The elements of a MATLAB file of versions 5 to 7: a type, a length and that many bytes."""

import struct
import zlib
from collections.abc import Iterator

import numpy as np

from ...core.errors import InputError
from ..source.meter import tick

COMPRESSED = 15
CUT_SHORT = "The MATLAB file is damaged or cut short. Save or download it again."
_PACKED_CHUNK = 1024  # bytes, which inflate to a thousand times as many at most
_LONGEST_HEADING = 1 << 20  # bytes of an array's shape, name or names of fields


class Stream:
    """One of the file's elements, inflated only as far as it is read. What is skipped is let go."""

    def __init__(self, body: memoryview, compressed: bool, order: str) -> None:
        self.at = 0
        self.order = order
        self._chunks = _inflated(body) if compressed else iter([body])
        self._rest = memoryview(b"")

    def read(self, size: int) -> bytearray:
        content = bytearray()
        for piece in self._pieces(size):
            content += piece
        return content

    def skip_to(self, place: int) -> None:
        for _ in self._pieces(place - self.at):
            pass

    def verify(self) -> None:
        """Go to the end, where the checksum is."""
        for _ in self._chunks:
            pass

    def tag(self) -> tuple[int, int]:
        """The type and the length of the next element."""
        [kind] = struct.unpack(self.order + "I", self.read(4))
        if kind >> 16:  # up to four bytes share the eight of their tag
            return kind & 0xFFFF, min(kind >> 16, 4)
        return kind, struct.unpack(self.order + "I", self.read(4))[0]

    def heading(self) -> bytearray:
        """The next element, which is one of the short ones that open an array."""
        start = self.at
        _, size = self.tag()
        if size > _LONGEST_HEADING:
            raise InputError(CUT_SHORT)
        content = self.read(size)
        self.skip_to(self.at + (start - self.at) % 8)
        return content

    def integers(self) -> list[int]:
        return np.frombuffer(self.heading(), self.order + "i4").tolist()

    def _pieces(self, size: int) -> Iterator[memoryview]:
        end = self.at + size
        while self.at < end:
            if not self._rest:
                if (chunk := next(self._chunks, None)) is None:
                    raise InputError(CUT_SHORT)
                self._rest = chunk
            piece, self._rest = self._rest[: end - self.at], self._rest[end - self.at :]
            self.at += len(piece)
            yield piece


def _inflated(body: memoryview) -> Iterator[memoryview]:
    inflater = zlib.decompressobj()
    for start in range(0, len(body), _PACKED_CHUNK):
        tick()
        yield memoryview(inflater.decompress(body[start : start + _PACKED_CHUNK]))
    if not inflater.eof:
        raise InputError(CUT_SHORT)


def elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    at = 0
    while at + 8 <= len(data):
        kind, size = struct.unpack_from(order + "II", data, at)
        if kind >> 16:  # up to four bytes share the eight of their tag
            yield kind & 0xFFFF, data[at + 4 : at + 4 + min(kind >> 16, 4)]
            at += 8
        elif at + 8 + size > len(data):
            raise InputError(CUT_SHORT)
        else:
            yield kind, data[at + 8 : at + 8 + size]
            at += 8 + size + (0 if kind == COMPRESSED else -size % 8)
